// The implementations that the passes and the machines go by. Each record is found by the identity of what it
// implements, so one that is installed changes nothing for a language that does not use its theory.
import { entry } from '../theories/collections';
import type { Operator } from '../theories/terms/action';
import { domainOf, elementOf, integers, onHeap, type Domain, type Letter } from '../theories/terms/domain';
import { levels, valueOperator, type ValueOperator } from '../theories/terms/value-operators';
import { reject } from '../theories/text/diagnostic';
import { arrays } from './extensions/arrays';
import { assertions } from './extensions/assertions';
import { closureCode } from './extensions/closures';
import { dataCode } from './extensions/data';
import { escapes } from './extensions/escapes';
import { io } from './extensions/io';
import { realCode } from './extensions/reals';
import { referenceCode } from './extensions/references';
import { s } from './extensions/s';
import { scopes } from './extensions/scope';
import { textCode } from './extensions/texts';
import { sameWord } from './extensions/values';
import { variableCode } from './extensions/variables';
import { HeapOperation } from './heap-code';
import type { OperatorCode, TheoryImplementation } from './implementation';
import { HeapValueCode } from './implementation';
import type { Computation, Representation, ValueCode } from './machine-code';

const records = new Map(
  [
    s,
    io,
    arrays,
    escapes,
    scopes,
    assertions,
    realCode,
    textCode,
    dataCode,
    referenceCode,
    variableCode,
    closureCode,
  ].flatMap((implementation) => [...implementation]),
);

export function install(implementation: TheoryImplementation): void {
  implementation.forEach((record, member) => records.set(member, record));
}

function recordOf(member: Domain | ValueOperator | Operator): unknown {
  return (
    records.get(('family' in member && member.family) || member) ??
    reject(`${member.name} has no implementation on the stack machine`)
  );
}

/** The stack machine holds a heap value as it is. Only a text is ever handed back to be printed. */
const onTheHeap: Representation = { encode: elementOf, decode: (word) => word, js: (word) => word, c: (word) => word };

export function representationOf(domain: Letter): Representation {
  return onHeap(domain) ? onTheHeap : (recordOf(domainOf(domain)) as Representation);
}

export function codeOf(operator: Operator): OperatorCode {
  return recordOf(operator) as OperatorCode;
}

const computations = new Map<ValueOperator, Computation>();

export function computationOf(operator: ValueOperator): Computation {
  return entry(computations, operator, () => {
    const [first, second = first] = Array.from(operator.source, representationOf);
    const result = representationOf(operator.target);
    const run = (a: bigint, b = a): bigint => result.encode(operator.compute(first.decode(a), second.decode(b)));
    return { ...operator, ...(recordOf(operator) as ValueCode), run };
  });
}

const heapOperations = new Map<ValueOperator, HeapOperation>();

export function heapOperationOf(operator: ValueOperator): HeapOperation {
  return entry(heapOperations, operator, () => {
    const { name, source, target, compute } = operator;
    const [record, operands, result] = [
      recordOf(operator) as HeapValueCode,
      Array.from(source, representationOf),
      representationOf(target),
    ];
    const run = (_: unknown, ...words: bigint[]): bigint =>
      result.encode(compute(...words.map((word, i) => operands[i].decode(word))));
    const text = typeof record === 'function' ? record(operator) : record;
    return { name, sort: { source, target }, role: { kind: 'value', operator }, run, ...text };
  });
}

const casts = new Map<Letter, readonly ValueOperator[]>();

/** From a domain to its words and back, so that a cell can hold any value. Neither costs anything on a machine. */
export function castsOf(letter: Letter): readonly ValueOperator[] {
  return entry(casts, letter, () => {
    const [domain, { encode, decode }] = [domainOf(letter), representationOf(letter)];
    const opaque = (): never => reject('the solver knows nothing of words');
    const both = [
      valueOperator('word', levels.prefix, [[domain], integers], encode, opaque),
      valueOperator(`as${domain.name}`, levels.prefix, [[integers], domain], decode, opaque),
    ];
    for (const cast of both) records.set(cast, sameWord);
    return both;
  });
}
