// A signature as the rows of a table. Forms and conditions are in the notation; d, s and t are sequences of domains.
import { isDeclared, showRow, type DeclaredOperator } from '../../theories/abstract/operator';
import { entry, product, range } from '../../theories/collections';
import { usageOf } from '../../theories/notation/metavariable';
import type { Signature } from '../../theories/signature';
import type { Operator } from '../../theories/terms/action';
import { hole } from '../../theories/terms/build';
import { constructorsOf } from '../../theories/terms/constructors';
import { structureOf, type Constructor } from '../../theories/terms/domain';
import { showDomains, type Sort } from '../../theories/terms/sort';
import { isFunction, type ValueOperator } from '../../theories/terms/value-operators';
import { attempt } from '../../theories/text/diagnostic';

export interface OperatorRow {
  /** All of one sort. */
  readonly forms: readonly string[];
  readonly source: string;
  readonly target: string;
  readonly conditions: readonly string[];
}

function row(form: string, source: string, target: string, ...conditions: string[]): OperatorRow {
  return { forms: [form], source, target, conditions };
}

/** Rows that differ only in their forms become one. */
function merged(rows: readonly OperatorRow[]): OperatorRow[] {
  const groups = new Map<string, OperatorRow[]>();
  for (const each of rows) entry(groups, [each.source, each.target, ...each.conditions].join(), () => []).push(each);
  return [...groups.values()].map((group) => ({ ...group[0], forms: group.flatMap(({ forms }) => forms) }));
}

const when = (present: boolean, ...rows: OperatorRow[]): OperatorRow[] => (present ? rows : []);

function transfer(sign: string, produced: string): OperatorRow {
  return row(
    `A1 ${sign}[n] A2`,
    'source A1 s',
    't target A2',
    `target A1 = ${produced}`,
    'source A2 = d s',
    'n = length d',
  );
}

function coreRows({ stack, variables }: Signature): OperatorRow[] {
  return [
    row('skip', '()', '()'),
    row('A1 ; A2', 'source A1 source A2', 'target A1 target A2'),
    row('V!', '()', 'domain V'),
    ...when(variables, row('X. A', 'domain X source A', 'target A')),
    stack ? transfer('->', 't reverse d') : transfer('>-', 'd t'),
    row('tt? A1 / ff? A2', 'T source A1', 'target A1', 'source A2 = source A1', 'target A2 = target A1'),
    row('fix Y. A', 'source Y', 'target Y', 'source A = source Y', 'target A = target Y'),
    row('Y', 'source Y', 'target Y'),
  ];
}

const combinatorRows: readonly OperatorRow[] = [
  row('pop[d]', 'd', '()', 'length d = 1'),
  row('copy[d]', 'd', 'd d', 'length d = 1'),
  row('up[d, s]', 'reverse s d', 's d', 'length d = 1'),
  row('down[d, s]', 'd reverse s', 'd s', 'length d = 1'),
  row('flip[n, d s]', 'reverse s reverse d', 's reverse d', 'n = length d'),
];

/** An unknown sequence of domains, as a sort rule sees it. It may hold a T, unless it stands for integers. */
const unknown = (name: string, integers = false): string => `<${name}>${integers ? '' : 'T'}`;

function named(domains: string): string {
  const parts = Array.from(domains.matchAll(/<(.*?)>T?|./g), ([letter, name]) => name ?? letter);
  return parts.join(' ') || '()';
}

/** Where a rule finds the sort, the row is the most general choice of operands that the rule accepts. */
function sortByRule(
  rule: Exclude<Operator['sort'], Sort>,
  operator: Operator,
  operands: readonly string[],
): OperatorRow {
  const slots = operands.flatMap((operand) => [`source ${operand}`, `target ${operand}`]);
  const choices = slots.map((slot, i) => [
    unknown(slot),
    ...slots.slice(0, i).map((earlier) => unknown(earlier)),
    unknown('Z*', true),
    ...['Z', 'T', ''],
  ]);
  for (const chosen of product(choices)) {
    const holes = operands.map((name, i) => hole(name, { source: chosen[2 * i], target: chosen[2 * i + 1] }));
    const usual = operands.length > 0 ? operator.annotation?.(holes) : undefined;
    const sort = attempt(() => rule(holes, usual ?? { source: unknown('s'), target: unknown('t') }));
    if (sort._tag === 'Left') continue;
    const conditions = slots.flatMap((slot, i) =>
      chosen[i] === unknown(slot) ? [] : [`${slot} = ${named(chosen[i])}`],
    );
    return row('', named(sort.right.source), named(sort.right.target), ...conditions);
  }
  return row('', 's', 't');
}

function declaredRow(operator: DeclaredOperator): OperatorRow {
  const { schema } = operator;
  const conditions = schema.conditions.map(({ left, right }) => `${showRow(left)} = ${showRow(right)}`);
  return row(usageOf(operator), showRow(schema.source), showRow(schema.target), ...conditions);
}

function operatorRow(operator: Operator): OperatorRow {
  const { name, subject, arity, sort, annotation } = operator;
  const operands = arity === 1 ? ['A'] : range(arity).map((i) => `A${i + 1}`);
  const parts = [...(subject === undefined ? [] : [subject === 'text' ? 'Text' : 'Id']), ...operands];
  const form = `${name}${parts.length === 0 ? '' : `(${parts.join(', ')})`}${annotation && arity === 0 ? '[s -> t]' : ''}`;
  return typeof sort === 'function'
    ? { ...sortByRule(sort, operator, operands), forms: [form] }
    : row(form, showDomains(sort.source), showDomains(sort.target));
}

function valueRow(operator: ValueOperator): OperatorRow {
  const [{ sign }, source, target] = [operator, Array.from(operator.source, showDomains), showDomains(operator.target)];
  const operands = source.length === 1 ? ['V'] : source.map((_, i) => `V${i + 1}`);
  if (isFunction(operator))
    return row(
      source.length === 0 ? sign : `${sign}(${operands.join(', ')})`,
      '',
      target,
      ...source.map((domain, i) => `domain ${operands[i]} = ${domain}`),
    );
  return source.length === 1
    ? row(`${sign} V`, '', target, `domain V = ${source[0]}`)
    : row(`V1 ${sign} V2`, '', target, `domain V1 = domain V2 = ${source[0]}`);
}

/** What serves at many domains, by name. d and k are any domains, and c is a constructor of d with the fields s. */
const genericRows: Readonly<Record<string, readonly OperatorRow[]>> = {
  case: [row('case(c)', 'd', 'T d')],
  from: [row('from(c)', 'd', 's')],
  as: [row('as(c)', 'd', 's')],
  record: [row('record', 'd*', 'Record[d]')],
  new: [row('new', 'd', 'Ref[d]')],
  array: [row('array[d]', '()', 'Array[d]')],
  map: [row('map[k, d]', '()', 'Map[k, d]')],
  get: ['Ref[d]', 'Array[d] Z', 'Record[d] Z', 'Map[k, d] k'].map((source) => row('get', source, 'd')),
  set: ['Ref[d] d', 'Array[d] Z d', 'Record[d] Z d', 'Map[k, d] k d'].map((source) => row('set', source, '()')),
  size: ['Array[d]', 'Record[d]', 'Map[k, d]'].map((source) => row('size', source, 'Z')),
  append: [row('append', 'Array[d] d', '()')],
  has: [row('has', 'Map[k, d] k', 'T')],
  remove: ['Array[d]', 'Map[k, d] k'].map((source) => row('remove', source, '()')),
  let: [row('let(Id)', 'd', '()')],
  lookup: [row('lookup(Id)[d]', '()', 'd')],
  assign: [row('assign(Id)', 'd', '()')],
  defined: [row('defined(Id)[d]', '()', 'T')],
  hand: [row('hand(Id)', 'd', '()')],
  close: [row('close(A)', '()', 'Closure[source A -> target A]')],
  enact: [row('enact', 'Closure[s -> t] s', 't')],
};

const familyRows: Readonly<Record<string, readonly OperatorRow[]>> = {
  show: [row('show(V)', '', 'Text')],
  eq: [{ ...row('', '', 'T', 'domain V1 = domain V2 = Ref[d]'), forms: ['V1 eq V2', 'V1 ne V2'] }],
  arity: [row('arity(V)', '', 'Z', 'domain V = Closure[s -> t]')],
};

/** Each data type, with its alternatives. */
export function dataOf({ domains }: Signature): (readonly [name: string, alternatives: string[]])[] {
  const alternative = ({ name, fields }: Constructor): string =>
    fields === '' ? name : `${name}(${Array.from(fields, showDomains).join(', ')})`;
  return domains.flatMap(({ name, letter }) =>
    structureOf(letter, 'data') ? [[name, constructorsOf(letter).map(alternative)] as const] : [],
  );
}

export function signatureOf(signature: Signature): { actions: OperatorRow[]; values: OperatorRow[] } {
  const { stack, variables, combinators, operators } = signature;
  const computing = signature.valueOperators;
  const instructions = computing.map(({ name, source, target }) => row(name, showDomains(source), target));
  return {
    actions: [
      ...coreRows(signature),
      ...merged(operators.filter((operator) => !isDeclared(operator) && !operator.inference).map(operatorRow)),
      ...operators.flatMap(({ name, inference }) => (inference ? genericRows[name] : [])),
      ...operators.filter(isDeclared).map(declaredRow),
      ...when(stack, row('switch', 'Z Z', 'Z Z'), ...merged(instructions)),
      ...when(combinators, ...combinatorRows),
    ],
    values: [
      ...when(variables, row('X', '', 'domain X')),
      row('numeral', '', 'Z'),
      { ...row('', '', 'T'), forms: ['tt', 'ff'] },
      ...(stack ? [] : merged(computing.map(valueRow))),
      ...(signature.families ?? []).flatMap(({ sign }) => familyRows[sign] ?? []),
    ],
  };
}
