// What an open action needs before it can run: values for its variables, and actions for whatever it calls.
import { entry, lookUp, type Bindings } from '../../theories/collections';
import { store as storeElement } from '../../theories/extensions/arrays';
import { call, declarationsIn, hoistedIn, opensScope, procedure } from '../../theories/extensions/scope';
import { assign, letVariable, lookup, variableDomain } from '../../theories/extensions/variables';
import type { Sides } from '../../theories/laws/law';
import { showValue } from '../../theories/notation/print';
import { update } from '../../theories/s';
import { isOperation, subjectOf, type Action } from '../../theories/terms/action';
import { operation, pass, produce, push, sequenceOf } from '../../theories/terms/build';
import { domainOf, integers, type Datum } from '../../theories/terms/domain';
import { sameSort, showData, type Sort } from '../../theories/terms/sort';
import { operationsIn } from '../../theories/terms/subjects';
import { freeVariables, substitute } from '../../theories/terms/substitute';
import { constant, zero, type Value, type Variable } from '../../theories/terms/value';
import { reject } from '../../theories/text/diagnostic';
import { quote } from '../../theories/text/quoting';
import { visit } from '../../theories/traverse';
import { mentionsOf, type Draw } from '../generators/draw';
import { about, plainest, scoped } from '../generators/pieces';
import { showStore, type Start } from './observe';
import { actionInLaw } from './written';

export interface Context extends Start {
  readonly variables: ReadonlyMap<string, Value>;
  /** For each free action variable, and each procedure that is called but not declared. */
  readonly callees: ReadonlyMap<string, Action>;
  /** Whether what the sides declare is used at the end. That can also hide what the sides did. */
  readonly exercised: boolean;
}

const freeIn = (sides: Sides): Variable[] => [
  ...new Map(sides.flatMap(freeVariables).map((x) => [x.name, x])).values(),
];

const dataOf = (variables: Context['variables']): Datum[] =>
  [...variables.values()].flatMap((value) => (value.kind === 'constant' ? [value.datum] : []));

/** The sort of each free action variable, and of each `call NAME` that finds no procedure. */
export function calleesOf(sides: readonly Action[]): Map<string, Sort> {
  const callees = new Map<string, Sort>();
  const within = (body: Action, outer: Bindings<Sort>): Bindings<Sort> =>
    declarationsIn(body)
      .filter(({ operator }) => operator === procedure)
      .reduce((rest, found) => ({ name: `call ${subjectOf(found)}`, item: found.operands[0], outer: rest }), outer);
  for (const side of sides) {
    visit({ action: side, known: within(side, undefined) }, ({ action, known }) => {
      const name =
        action.kind === 'recur' ? action.variable : isOperation(action, call) ? `call ${subjectOf(action)}` : '';
      if (name !== '' && !sameSort(lookUp(known, name) ?? entry(callees, name, () => action), action))
        reject(`${name} has two sorts`);
      const opens = opensScope(action);
      const inner = action.kind === 'fix' ? { name: action.variable, item: action, outer: known } : known;
      return action.operands.map((operand) => ({ action: operand, known: opens ? within(operand, known) : inner }));
    });
  }
  return callees;
}

const inputs = ['', '1 2 3 4 5 6', '7', ' -4 x', '12 -7 99999999999999999999 3 ', ' \n', 'ab', '0 0 1'];

function generateInput(draw: Draw): string {
  const { choices, mentions } = draw;
  const digits = (): string => String(draw.integer('numeral'));
  const bytes = (...codes: readonly bigint[]): string =>
    String.fromCharCode(...codes.map((code) => Number(code & 255n)));
  if (choices.rarely(2)) return choices.among(inputs);
  return choices.among([
    () => `${digits()} ${digits()}`,
    () => `${digits()} ${digits()}`,
    () => bytes(draw.integer(), draw.integer()),
    () => bytes(...mentions.integers.slice(0, 16)),
    () => digits() + bytes(draw.integer()),
  ])();
}

export function generateContext(sides: Sides, draw: Draw, callee: (sort: Sort) => Action): Context {
  const { choices } = draw;
  const callees = new Map([...calleesOf(sides)].map(([name, sort]) => [name, callee(sort)]));
  const { names } = mentionsOf([...sides, ...callees.values()]);
  const integer = (name = ''): bigint => draw.integer(name);
  const store = new Map([...(names.get('cell') ?? [])].map((cell) => [cell, integer(`cell ${cell}`)]));
  const values = [...sides[0].source].map((domain, i) => draw.datum(domain, `input ${i}`));
  const variables = new Map(
    freeIn(sides).map(({ name, domain }) => [name, constant(domain, draw.datum(domain, `variable ${name}`))]),
  );

  const likely = [0n, 1n, ...store.values(), ...values, ...dataOf(variables), ...draw.mentions.integers.slice(0, 8)];
  const element = (index: Datum): [bigint, bigint][] =>
    typeof index === 'bigint' && choices.rarely(2) ? [[index, integer('select')]] : [];
  const elements = (): Map<bigint, bigint> => new Map([integer(), ...likely].flatMap(element));
  const arrays = new Map([...(names.get('array') ?? [])].map((array) => [array, elements()]));
  return { values, variables, store, arrays, input: generateInput(draw), callees, exercised: choices.rarely(2) };
}

/** The sides, followed by uses of what they declare. Only in a scope does it show that one side has a cell of its own. */
function exercising(sides: Sides, stack: boolean): Sides {
  const declarations = sides.map((side) => hoistedIn(side));
  const uses = new Map<string, Action>();
  let uneven = false;
  for (const [i, own] of declarations.entries()) {
    for (const found of own) {
      const [name, kind, [body]] = [subjectOf(found), found.operator.subject, found.operands];
      const other = declarations[1 - i].findLast((each) => each.operator.subject === kind && subjectOf(each) === name);
      uneven ||= other === undefined;
      if (found.operator !== procedure) {
        if (other === undefined) uses.set(`cell ${name}`, fed([2n], about(update, name), stack));
      } else if (other === undefined || sameSort(body, other.operands[0])) {
        const data = [...body.source].map((domain, j) =>
          domain === integers.letter ? BigInt(j + 2) : domainOf(domain).simplest[1 - (j % 2)],
        );
        const annotation = { source: body.source, target: body.target };
        uses.set(`call ${name}`, fed(data, about(call, name, { annotation }), stack));
      }
    }
  }
  // A variable that nothing has defined ends most runs at once.
  const named = sides.flatMap(operationsIn).filter(({ operator }) => operator === lookup || operator === assign);
  const globals = [...new Map(named.map((use) => [variableDomain(use) + subjectOf(use), use])).values()].map(
    (use, i) => {
      const [source, { indices }] = [variableDomain(use), use];
      return fed(
        [domainOf(source).simplest[1 - (i % 2)]],
        operation(letVariable, { indices, annotation: { source, target: '' } }),
        stack,
      );
    },
  );
  const [left, right] = sides.map((side) =>
    sequenceOf([...globals, (uneven ? scoped : sequenceOf)([side, ...uses.values()])]),
  );
  return [left, right];
}

/** A context gives nothing for what was not there when it was made; 0 and the plainest action then serve. */
export function withCallees(bare: Sides, { callees, exercised }: Context, stack: boolean): Sides {
  const sides = exercised ? exercising(bare, stack) : bare;
  const given = [...calleesOf(sides)].map(([name, sort]) => {
    const action = callees.get(name);
    return [name, action !== undefined && sameSort(action, sort) ? action : plainest(sort)] as const;
  });
  const declarations = given.flatMap(([name, body]) =>
    name.startsWith('call ') ? [about(procedure, name.slice('call '.length), { operands: [body] })] : [],
  );
  const complete = (side: Action): Action =>
    sequenceOf([...declarations, substitute(side, { actions: new Map(given) })]);
  return [complete(sides[0]), complete(sides[1])];
}

export function withVariables(action: Action, { variables }: Context): Action {
  const values = freeVariables(action).map(({ name, domain }) => [name, variables.get(name) ?? zero(domain)] as const);
  return substitute(action, { values: new Map(values) });
}

function fed(data: readonly Datum[], action: Action, stack: boolean): Action {
  if (data.length === 0) return action;
  const values = data.map((datum, i) => produce(constant(action.source[i], datum)));
  return stack ? push(sequenceOf(values.toReversed()), action) : pass(sequenceOf(values), action);
}

/** The action with its context written into it, all but the input. */
export function pinned(action: Action, context: Context, stack: boolean): Action {
  const cells = [...context.store].map(([name, value]) => fed([value], about(update, name), stack));
  const storing = (name: string, pair: readonly bigint[]): Action =>
    fed(stack ? pair.toReversed() : pair, about(storeElement, name, { stacked: stack }), stack);
  const elements = [...context.arrays].flatMap(([name, array]) => [...array].map((pair) => storing(name, pair)));
  const body = fed(context.values, withVariables(action, context), stack);
  return sequenceOf([...cells, ...elements, body]);
}

/** Whether a context has a number that testing is not sure to come upon again. */
export function isRare({ values, variables, store, arrays }: Context): boolean {
  const elements = [...arrays.values()].flatMap((array) => [...array].flat());
  const data = [...values, ...dataOf(variables), ...store.values(), ...elements];
  const others = data.filter((datum) => typeof datum === 'bigint' && datum !== 0n);
  return others.length > 2 || others.some((n) => n !== 1n && n !== -1n && n !== 2n);
}

export function showContext(context: Context, sides: Sides): [string, string][] {
  const used = calleesOf(sides);
  const label = (name: string): string => (['given', 'store', 'input'].includes(name) ? `variable ${name}` : name);
  const callees = [...context.callees].filter(([name]) => used.has(name));
  const valueOf = ({ name, domain }: Variable): Value => context.variables.get(name) ?? zero(domain);
  const lines: [string, string][] = [
    ...callees.map(([name, action]): [string, string] => [label(name), actionInLaw(action)]),
    ...freeIn(sides).map((x): [string, string] => [label(x.name), showValue(valueOf(x))]),
    ['given', showData(sides[0].source, context.values).join(' ')],
    ['store', showStore(context.store, context.arrays)],
    ['input', context.input && quote(context.input)],
  ];
  return lines.filter(([, text]) => text !== '');
}
