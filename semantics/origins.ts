// What it takes to speak to the author of a program in terms of its phrases, and not of the definition's actions.
import { present } from '../theories/collections';
import { call, procedure } from '../theories/extensions/scope';
import { isOperation, type Action, type Index, type Origin } from '../theories/terms/action';
import { fill, type Filling } from '../theories/terms/fill';
import type { Sort } from '../theories/terms/sort';
import { operationsIn } from '../theories/terms/subjects';
import { rejection, type Diagnostic } from '../theories/text/diagnostic';
import { showPosition } from '../theories/text/source';
import { counted } from '../theories/text/wording';
import { hasPart, visit } from '../theories/traverse';
import { sortAtLength, varyingOperands } from './equation';
import type { Compound, Construct, Language } from './language';
import type { OperandSorts } from './templates';
import { statedOf } from './unrolling';

/** The definition passed its check, so it is the lengths of this phrase's lists that do not fit. */
export function mismatch(phrase: Compound, language: Language, sorts: OperandSorts): Diagnostic {
  const { construct } = phrase;
  const varying = varyingOperands(construct, language);
  const parts = construct.operands.flatMap(({ name, of }, i) => {
    const sort = sorts[i];
    if (sort === undefined || !varying.includes(name)) return [];
    // What a program calls a value may be several on the stack.
    const one = sortAtLength(present(language.sorts.get(of)), 1);
    const values = (side: keyof Sort): string =>
      counted(Math.ceil(sort[side].length / (one[side].length || 1)), 'value');
    const verbs = [
      sort.source === '' ? [] : [`takes ${values('source')}`],
      sort.target === '' && sort.source !== '' ? [] : [`gives ${values('target')}`],
    ];
    return `${name} ${verbs.flat().join(' and ')}`;
  });
  const equation = `The equation for [[ ${statedOf(construct).written} ]] is at ${showPosition(construct.at)}.`;
  const why = construct.unrolled ? 'its parts are not repeated as its equation needs' : parts.join(', and ');
  return rejection(`the numbers of values do not match: ${why}`, phrase.at, equation);
}

/** The operands that give a call its arguments, or take a procedure's, if each has as many values. */
function argumentsIn(
  construct: Construct,
  language: Language,
  sorts: OperandSorts,
  side: keyof Sort,
): Origin['arguments'] {
  const listed = construct.operands.flatMap(({ of }, i) => {
    const [sort, declared] = [sorts[i], language.sorts.get(of)];
    const width = declared === undefined ? 0 : sortAtLength(declared, 1)[side].length;
    return sort === undefined || width === 0 ? [] : [{ count: sort[side].length / width, width }];
  });
  const [first] = listed;
  if (first === undefined || listed.some(({ width }) => width !== first.width)) return undefined;
  return { count: listed.reduce((sum, { count }) => sum + count, 0), width: first.width };
}

/** What the origins of a right side's operations say besides where their phrase stands. */
export function originsIn(
  rightSide: Action,
  construct: Construct,
  language: Language,
  sorts: OperandSorts,
): Filling['originOf'] {
  const details = new Map<Action, Partial<Origin>>();
  const isToken = ({ text, quoted }: Index): boolean => !quoted && construct.operands.some(({ name }) => name === text);
  const note = (action: Action, inHelper: boolean): void => {
    const side = isOperation(action, procedure) ? 'source' : isOperation(action, call) ? 'target' : undefined;
    if (inHelper || side)
      details.set(action, { inHelper, arguments: side && argumentsIn(construct, language, sorts, side) });
  };
  visit(rightSide, (action) => {
    if (!isOperation(action, procedure) || action.indices.some(isToken)) return (note(action, false), action.operands);
    for (const operation of operationsIn(action)) note(operation, true);
    return [];
  });
  return (operation, at) => {
    const own = details.get(operation);
    if (own === undefined) return at;
    const { source, start, end, phrase }: Origin = at;
    return { source, start, end, phrase, inHelper: own.inHelper, arguments: own.arguments };
  };
}

/** The bodies of a right side's own procedures that are the same in every phrase, each filled once. */
export function helpersIn(
  rightSide: Action,
  { operands, at }: Construct,
  originOf: Filling['originOf'],
): Filling['ready'] {
  const isOperand = ({ text, quoted }: Index): boolean => !quoted && operands.some(({ name }) => name === text);
  const varies = (part: Action): boolean =>
    part.kind === 'hole' ||
    (part.kind === 'operation' && part.indices.some(isOperand)) ||
    (part.kind === 'produce' && hasPart(part.value, ({ kind }) => kind === 'hole'));
  const bodies = operationsIn(rightSide).flatMap((part) =>
    part.operator === procedure && !hasPart<Action>(part, varies) ? part.operands : [],
  );
  const filled = (body: Action): Action =>
    fill(body, { action: () => undefined, token: () => undefined, at, originOf });
  return bodies.length === 0 ? undefined : new Map(bodies.map((body) => [body, filled(body)]));
}
