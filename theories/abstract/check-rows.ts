// That an implementation has one well-sorted equation for everything that needs one.
import { circleAmong, entry } from '../collections';
import { inhabitation, instancesOf, showSorts } from '../laws/coverage';
import type { LawCase } from '../laws/law';
import { schemaOf } from '../laws/templates';
import type { Form, ValueForm } from '../notation/forms';
import { usageOf } from '../notation/metavariable';
import { contents, update } from '../s';
import type { Signature } from '../signature';
import type { Action, Operator } from '../terms/action';
import { variableOf } from '../terms/value';
import { amending, attemptEach, reject, rejectAll } from '../text/diagnostic';
import type { Span } from '../text/source';
import { partsOf } from '../traverse';
import { rejectStrangers } from './named';
import { isDeclared, usesOf, type DeclaredOperator } from './operator';
import { keysOfConstant, keysOfOperator, type RowKey } from './pattern';
import { Translation, type Row, type Rows } from './translation';

const serves = (row: Row, keys: readonly RowKey[], { rows }: Rows): boolean =>
  keys.find((key) => rows.has(key)) === row.pattern.key;

/** The patterns that a row of a table stands for: one for each operator or domain of its class. */
function formsOf(row: Row, table: Rows, source: Signature): Form[] {
  const { form, key, ofValue } = row.pattern;
  const { at } = form;
  const operators = source.valueOperators.filter((operator) => serves(row, keysOfOperator(operator), table));
  if (!ofValue)
    return operators.length === 0 ? [form] : operators.map(({ name }) => ({ kind: 'word', name, operands: [], at }));

  const producing = (value: ValueForm): Form => ({ kind: 'produce', value, operands: [], at });
  const word = (name: string): ValueForm => ({ kind: 'word', name, operands: [], at });
  const domains = source.domains.filter(
    ({ letter }) => key === 'variable' || serves(row, keysOfConstant(letter), table),
  );
  return [
    ...operators.map((operator) =>
      producing({ kind: 'computed', operator, operands: row.pattern.terms.map(word), at }),
    ),
    ...domains.map(({ letter }) => producing(word(key === 'variable' ? variableOf(letter).name : 'V'))),
  ];
}

/** The laws that equate a row's left side with itself. Their instances are all that the row applies to. */
export function casesOf(row: Row, table: Rows, source: Signature): LawCase[] {
  const { key } = row.pattern;
  if (typeof key !== 'string' && 'meaning' in key && isDeclared(key)) return [usesOf(key)];
  return formsOf(row, table, source).map((form) => ({ left: form, right: form, conditions: [] }));
}

const samples = new WeakMap<DeclaredOperator, Action>();

/** One use of an operator, with holes for its operands and unknowns for its names. */
export function sampleOf(operator: DeclaredOperator, signature: Signature): Action {
  return entry(samples, operator, () => {
    const found = inhabitation(schemaOf(usesOf(operator), signature));
    return found.kind === 'inhabited'
      ? found.sides[0]
      : reject(`no operands meet the conditions of ${operator.name}`, operator.at);
  });
}

function checkSorts(row: Row, table: Rows, source: Signature): void {
  const translation = new Translation(table);
  for (const schema of casesOf(row, table, source).map((lawCase) => schemaOf(lawCase, source))) {
    const first = inhabitation(schema);
    const longest = Math.max(2, first.kind === 'inhabited' ? first.shortest : 0);
    for (const { template, sides } of instancesOf(schema, { longest, mixed: true }, 300).found) {
      const sorts = showSorts(template);
      const advice = table.isTable ? [] : ['Its operator can require other sorts, as in: when target A = T'];
      const notes = sorts === '' ? [] : [`That is with ${sorts}.`, ...advice];
      amending(
        ({ message, at = row.sides[1], notes: own = [] }) => ({
          kind: 'input',
          message,
          at,
          notes: message.startsWith('ill-sorted') ? [...own, ...notes] : own,
        }),
        () => translation.of(sides[0]),
      );
    }
  }
}

function rejectCircle({ rows }: Rows): void {
  const used = (row: Row): Row[] =>
    partsOf(row.right()).flatMap((form) => (form.kind === 'word' && form.operator && rows.get(form.operator)) || []);
  const circle = circleAmong([...rows.values()], used);
  if (circle === undefined) return;
  const names = [...circle, circle[0]].map(({ pattern }) => (pattern.key as Operator).name);
  reject(
    `an implementation cannot be recursive: ${names.join(' uses ')}`,
    circle[0].sides[1],
    'For recursion, write fix a. …',
  );
}

/** Each thing that a table needs a row for, as the paper writes it, with the rows that would serve. */
function neededByTable(source: Signature): [string, readonly RowKey[]][] {
  const forms = {
    skip: 'skip',
    sequence: 'A1 ; A2',
    produce: 'V!',
    ...(source.variables && { bind: 'X. A' }),
    ...(source.stack ? { push: 'A1 ->[n] A2' } : { pass: 'A1 >-[n] A2', variable: 'X' }),
    choice: 'tt? A1 / ff? A2',
    fix: 'fix Y. A',
    recur: 'Y',
  };
  const operators = source.valueOperators.map((operator): [string, RowKey[]] => {
    const keys = keysOfOperator(operator);
    const name = String(keys[1]);
    return [source.stack ? name : operator.source.length === 1 ? `${name} V` : `V1 ${name} V2`, keys];
  });
  return [
    ...Object.entries(forms).map(([key, text]): [string, RowKey[]] => [text, [key]]),
    ...[contents, update].map((operator): [string, RowKey[]] => [`${operator.name}(Id)`, [operator]]),
    ...(source.stack ? [] : source.domains).map(({ letter }): [string, RowKey[]] => [
      String(keysOfConstant(letter)[0]),
      keysOfConstant(letter),
    ]),
    ...operators,
  ];
}

export function checkRows(
  table: Rows & { name: string; at: Span },
  source: Signature,
  implemented: readonly DeclaredOperator[],
): void {
  const needed = table.isTable
    ? neededByTable(source)
    : implemented.map((operator) => [usageOf(operator), [operator]] as const);
  const missing = new Set(
    needed.filter(([, keys]) => !keys.some((key) => table.rows.has(key))).map(([text]) => `imp[[ ${text} ]]`),
  );
  if (missing.size > 0) reject(`the implementation ${table.name} lacks ${[...missing].join(' and ')}`, table.at);

  const rows = [...table.rows.values()];
  const read = ({ pattern, sides, right }: Row): Form => {
    const { terms, names, variable = '', key } = pattern;
    const operands = typeof key === 'string' && /^op[12]$/.test(key) ? ['X1', 'X2'] : [];
    rejectStrangers(sides[1], [...terms, ...names, variable, ...operands], 'this equation');
    return right();
  };
  rejectAll(attemptEach(rows, read)[0]);
  if (!table.isTable) rejectCircle(table);
  rejectAll(attemptEach(rows, (row) => checkSorts(row, table, source))[0]);
}
