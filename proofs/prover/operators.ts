// The symbolic meaning of each named operator. One that is not listed is treated as an unknown action.
import { fetch, store } from '../../theories/extensions/arrays';
import { cannotQuantify, exists, forall, invariant } from '../../theories/extensions/assertions';
import { catching, escapeTo, faulting, throwTo } from '../../theories/extensions/escapes';
import * as io from '../../theories/extensions/io';
import { call, constantCell, declared, procedure, scope, variableCell } from '../../theories/extensions/scope';
import { contents, div, divisionByZero, mod, quot, rem, update } from '../../theories/s';
import type { Operation, Operator } from '../../theories/terms/action';
import { sameSort, showSort } from '../../theories/terms/sort';
import { valueOperators, type DivisionName } from '../../theories/terms/value-operators';
import { spellingOf } from './aliasing';
import { scopesFrom, streams } from './configuration';
import { across, decide, fail, give, proceed, read, write, type Branch, type Rule } from './step';
import type { Term } from './terms';
import type { World } from './world';

const unknown: Rule<Operation> = (task, branch, world) => {
  const { operator, annotation } = task.action;
  const name = `${operator.name}(${world.subject(task.action)})[${showSort(annotation)}]`;
  return [proceed(branch, { ...task, kind: 'unknown', name })];
};

const nothing: Rule<Operation> = (_, branch) => give(branch);

const fetchCell: Rule<Operation> = ({ action, environment }, branch, world) =>
  give(branch, read(branch, world.locate(world.subject(action), environment.scope)));

const assign: Rule<Operation> = ({ action, inputs, environment }, branch, world) =>
  give(write(branch, world.locate(world.subject(action), environment.scope), inputs[0]));

const divide: Rule<Operation> = ({ action, inputs: [dividend, divisor] }, branch, { terms }) =>
  decide(branch, terms.equal(divisor, terms.constant(0n)), (zero, next) =>
    zero
      ? fail(next, divisionByZero)
      : give(next, terms.divide(action.operator.name as DivisionName, dividend, divisor)),
  );

const fetchElement: Rule<Operation> = ({ action, inputs: [index] }, branch, world) =>
  give(branch, world.terms.select(read(branch, world.subject(action)), index));

const storeElement: Rule<Operation> = ({ action, inputs: [index, element] }, branch, world) => {
  const array = world.subject(action);
  return give(write(branch, array, world.terms.store(read(branch, array), index, element)));
};

// The input is a position in a stream of which nothing is known, except that skipping blanks twice skips no more.
function skipBlanks(branch: Branch, { terms }: World): Term {
  const input = read(branch, streams.input);
  return input.name === 'after blanks' ? input : terms.symbol('after blanks', 'Z', [input]);
}

const endOfInput: Rule<Operation> = (_, branch, world) => {
  const input = skipBlanks(branch, world);
  return give(write(branch, streams.input, input), world.terms.symbol('ended', 'T', [input]));
};

const readInt: Rule<Operation> = (_, branch, world) => {
  const input = skipBlanks(branch, world);
  const at = (name: string, sort: 'Z' | 'T'): Term => world.terms.symbol(name, sort, [input]);
  const numeral = (found: boolean, next: Branch): Branch[] =>
    found
      ? give(write(next, streams.input, at('after numeral', 'Z')), at('numeral', 'Z'))
      : fail(next, io.inputFaults.malformed);
  return decide(branch, at('ended', 'T'), (ended, next) =>
    ended ? fail(next, io.inputFaults.ended) : decide(next, at('has numeral', 'T'), numeral),
  );
};

const readByte: Rule<Operation> = (_, branch, { terms }) => {
  const at = (name: string): Term => terms.symbol(name, 'Z', [read(branch, streams.input)]);
  const byte = terms.compute(valueOperators.pr, [terms.divide('mod', at('byte'), terms.constant(257n))]);
  return give(write(branch, streams.input, at('after byte')), byte);
};

/** The output is whatever it was, with bytes, unknown numerals and unknown texts put after it. */
type Piece = readonly [kind: 'byte' | 'numeral' | 'text', term: Term];

function writer(pieces: (action: Operation, value: Term, world: World) => Piece[]): Rule<Operation> {
  return ({ action, inputs: [value] }, branch, world) => {
    const put = (output: Term, [kind, term]: Piece): Term => world.terms.symbol(`with ${kind}`, 'Z', [output, term]);
    return give(write(branch, streams.output, pieces(action, value, world).reduce(put, read(branch, streams.output))));
  };
}

const bytes = (text: string, { terms }: World): Piece[] =>
  Array.from(new TextEncoder().encode(text), (byte) => ['byte', terms.constant(BigInt(byte))]);

const writeInt = writer((_, value, world) =>
  value.datum === undefined ? [['numeral', value]] : bytes(String(value.datum), world),
);

const writeByte = writer((_, value, { terms }) => [['byte', terms.divide('mod', value, terms.constant(256n))]]);

const writeText = writer((action, _, world) =>
  spellingOf(action.indices).flatMap((piece): Piece[] =>
    typeof piece === 'string' ? bytes(piece, world) : [['text', world.terms.symbol(`text ${piece.unknown}`, 'Z')]],
  ),
);

const leave: Rule<Operation> = ({ action, inputs }, branch, world) => [
  proceed(branch, { kind: 'escape', channel: world.channel(action), values: inputs }),
];

const guard: Rule<Operation> = ({ action, inputs, environment }, branch, world) => {
  const [body] = action.operands;
  const [own, setAside] = [inputs.slice(0, body.source.length), inputs.slice(body.source.length)];
  const frame = { kind: 'catch', channel: world.channel(action), action, inputs: setAside, environment } as const;
  return [proceed(branch, { kind: 'perform', action: body, inputs: own, environment }, frame)];
};

const fault: Rule<Operation> = ({ action, inputs }, branch, world) => [
  proceed(branch, { kind: 'fault', message: world.subject(action), values: inputs }),
];

const enterScope: Rule<Operation> = ({ action, inputs, environment }, branch, world) => {
  const [body] = action.operands;
  const inner = world.open(body, environment.scope);
  const entered = [...inner.cells.values()].reduce((next, cell) => write(next, cell, world.terms.constant(0n)), branch);
  const next = { kind: 'perform', action: body, inputs, environment: { ...environment, scope: inner } } as const;
  return across(entered, environment.scope, inner, next, world);
};

/** The callee is unknown if the goal does not declare it, or if a hole might. */
const callProcedure: Rule<Operation> = (task, branch, world) => {
  const name = world.subject(task.action);
  const home = scopesFrom(task.environment.scope).find(({ opaque, procedures }) => opaque || procedures.has(name));
  const body = home?.procedures.get(name);
  if (home === undefined || home.opaque || body === undefined || !sameSort(body, task.action))
    return unknown(task, branch, world);
  const environment = { values: undefined, recursions: undefined, scope: home };
  return [proceed(branch, { kind: 'enter', action: body, inputs: task.inputs, environment })];
};

const quantify: Rule<Operation> = (_, branch) => fail(branch, cannotQuantify);

const rules = new Map<Operator, Rule<Operation>>([
  [contents, fetchCell],
  [update, assign],
  ...[div, mod, quot, rem].map((operator) => [operator, divide] as const),
  [fetch, fetchElement],
  [store, storeElement],
  [io.endOfInput, endOfInput],
  [io.readInt, readInt],
  [io.readByte, readByte],
  [io.writeInt, writeInt],
  [io.writeByte, writeByte],
  [io.writeText, writeText],
  [throwTo, leave],
  [escapeTo, leave],
  [catching, guard],
  [faulting, fault],
  [scope, enterScope],
  [variableCell, nothing],
  [constantCell, assign],
  [declared, nothing],
  [procedure, nothing],
  [call, callProcedure],
  [invariant, nothing],
  ...[forall, exists].map((operator) => [operator, quantify] as const),
]);

export const operate: Rule<Operation> = (task, branch, world) => {
  const { action, inputs } = task;
  const rule = rules.get(action.operator) ?? unknown;
  return rule(action.stacked ? { ...task, inputs: inputs.toReversed() } : task, branch, world);
};
