// The branches of a choice or a `match`, where sorts are inferred. One that never gives results takes the others' sort.
import { as, caseOf } from '../extensions/data';
import { escapeTo, faulting, throwTo } from '../extensions/escapes';
import type { Action, Operator } from '../terms/action';
import { choice, consuming, named, operation, pass, revised, sequence, skip, withOperands } from '../terms/build';
import { truths, type Constructor } from '../terms/domain';
import { sameSort, showSort, type Domains, type Sort } from '../terms/sort';
import { reject } from '../text/diagnostic';
import type { Span } from '../text/source';

/** The same action with another target, if it ends in a fault or an escape whichever way it goes. */
function retargeted(action: Action, target: Domains): Action | undefined {
  if (action.kind === 'operation')
    return [faulting, throwTo, escapeTo].some((operator) => operator === action.operator)
      ? revised(action, { annotation: { source: action.source, target } })
      : undefined;
  if (!['bind', 'choice', 'sequence', 'pass'].includes(action.kind)) return undefined;
  const operands = action.operands.map((operand, i) =>
    action.kind === 'choice' || i === action.operands.length - 1 ? retargeted(operand, target) : operand,
  );
  return operands.every((operand) => operand !== undefined) ? withOperands(action, operands) : undefined;
}

/** Takes values, and does nothing with them. */
const dropping = (row: Domains): Action => consuming(row, () => skip);

/** The action at this sort, if it can be, and otherwise as it is. */
export function fitted(action: Action, { source, target }: Sort): Action {
  if (action.target !== '' || !source.startsWith(action.source) || sameSort(action, { source, target })) return action;
  const [ended, rest] = [retargeted(action, target), source.slice(action.source.length)];
  return ended === undefined ? action : rest === '' ? ended : sequence(ended, dropping(rest));
}

/** Branches that should have one sort, but for the `own` values that each takes first. */
export function aligned(branches: readonly Action[], own: readonly Domains[] = []): Action[] {
  const sorts = branches.map(({ source, target }, i) => ({ source: source.slice(own[i]?.length), target }));
  const { source, target } =
    sorts[branches.findIndex((branch) => branch.target !== '' || !retargeted(branch, ''))] ?? sorts[0];
  return branches.map((branch, i) => fitted(branch, { source: (own[i] ?? '') + source, target }));
}

/** `case(c) >- tt? from(c) >- A / ff? …`, for each constructor in turn. The last needs no test, unless an `else` follows. */
export function matching(makers: readonly Constructor[], given: readonly Action[], at: Span): Action {
  const [{ domain }] = makers;
  const branches = aligned(
    given,
    makers.map(({ fields }) => fields),
  );
  const about = (operator: Operator, { name }: Constructor, target: Domains): Action =>
    operation(operator, { indices: named(name), annotation: { source: domain, target }, at });
  const cases = branches.map((branch, i) =>
    i < makers.length ? pass(about(as, makers[i], makers[i].fields), branch) : sequence(dropping(domain), branch),
  );
  const odd = cases.findIndex((each) => !sameSort(each, cases[0]));
  if (odd >= 0) {
    const [first, other] = [0, odd].map((i) => `${makers[i]?.name ?? 'else'} has sort ${showSort(cases[i])}`);
    reject(`ill-sorted: in this match, the case for ${first}, but that for ${other}`, at);
  }
  return cases.reduceRight((rest, own, i) =>
    pass(about(caseOf, makers[i], truths.letter + domain), choice(own, rest, at)),
  );
}
