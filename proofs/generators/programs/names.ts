// The names of a program that is being generated. What an equation does with a name says which ones would be right.
import { call, constantCell, declared, procedure, variableCell } from '../../../theories/extensions/scope';
import { announce, letVariable, variableDomain } from '../../../theories/extensions/variables';
import { update } from '../../../theories/s';
import type { Operation, Operator } from '../../../theories/terms/action';
import { sameSort } from '../../../theories/terms/sort';
import type { Choices } from '../choices';

const declaring: readonly Operator[] = [variableCell, constantCell, procedure, announce, letVariable];

/** The first few spellings are never declared. They are the cells, arrays and labels that need no declaration. */
const undeclared = 3;

interface Mention {
  readonly name: string;
  readonly declaration?: Operation;
  readonly earlier?: Mention;
}

/** What a place in the program knows. It never changes, so an attempt that fails leaves no trace. */
export interface NamesInScope {
  /** Those of the innermost scope, latest first. A use counts, since no declaration of its name may follow it. */
  readonly mentions?: Mention;
  readonly outer?: NamesInScope;
}

function* mentionsIn({ mentions }: NamesInScope): Generator<Mention> {
  for (let mention = mentions; mention !== undefined; mention = mention.earlier) yield mention;
}

function visible(names: NamesInScope): Map<string, Operation> {
  const found = new Map<string, Operation>();
  for (let scope: NamesInScope | undefined = names; scope !== undefined; scope = scope.outer) {
    for (const { name, declaration } of mentionsIn(scope))
      if (declaration !== undefined && !found.has(name)) found.set(name, declaration);
  }
  return found;
}

export function mentioning(names: NamesInScope, name: string, use?: Operation): NamesInScope {
  const declaration = use !== undefined && declaring.includes(use.operator) ? use : undefined;
  return { ...names, mentions: { name, declaration, earlier: names.mentions } };
}

/** What is known after an inner scope has ended. */
export function leaving(inner: NamesInScope, outer: NamesInScope): NamesInScope {
  return [...mentionsIn(inner)].reduce((names, { name }) => mentioning(names, name), outer);
}

export function isVisible(name: string, names: NamesInScope): boolean {
  return visible(names).has(name);
}

function suits(declaration: Operation, use: Operation): boolean {
  if (declaration.operator === letVariable)
    return use.operator === declared || variableDomain(use) === variableDomain(declaration);
  if (use.operator.subject === 'variable') return false;
  if (use.operator === call) return declaration.operator === procedure && sameSort(declaration.operands[0], use);
  return declaration.operator === variableCell || (declaration.operator === constantCell && use.operator !== update);
}

/** A name for a token that an equation puts to these uses, if there is one. */
export function chooseName(
  choices: Choices,
  spellings: readonly string[],
  uses: readonly Operation[],
  names: NamesInScope,
): string | undefined {
  const known = visible(names);
  if (uses.some(({ operator }) => declaring.includes(operator))) {
    const taken = new Set([...mentionsIn(names)].map(({ name }) => name));
    const free = spellings.slice(undeclared).filter((name) => !taken.has(name));
    const shadows = choices.rarely(4);
    return free.find((name) => known.has(name) === shadows) ?? free[0];
  }
  const scoped = uses.filter(
    ({ operator }) => operator.subject === 'cell' || operator.subject === 'variable' || operator === call,
  );
  const suited = [...known].filter(
    ([name, found]) => spellings.includes(name) && scoped.length > 0 && scoped.every((use) => suits(found, use)),
  );
  // A variable that nothing declares is most likely a fault, which cuts the run short.
  const mustBeDeclared = uses.some(
    ({ operator }) => operator === declared || operator === call || operator.subject === 'variable',
  );
  const candidates = [...suited.map(([name]) => name), ...(mustBeDeclared ? [] : spellings.slice(0, undeclared))];
  return candidates.length === 0 ? undefined : choices.among(candidates);
}
