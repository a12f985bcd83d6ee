// Where a program never asks for the constructors of a type, one that has a single field may as well be that field.
// To leave those out from the start spares every later pass much of a typed program.
import { concatMap, reachable } from '../../theories/collections';
import { constructorsOf, isDataOperator, type Constructed } from '../../theories/terms/constructors';
import { elementOf, structureOf, type Constructor, type Letter } from '../../theories/terms/domain';
import type { Instruction } from '../stack/code';
import { constantOf } from '../stack/constants';
import type { Body } from '../stack/draft';
import { operatorOf } from './graph';

function dataIn(instruction: Instruction): Constructed | undefined {
  if (instruction.op !== 'heap') return undefined;
  const { constant, sort } = instruction.operation;
  return constant !== undefined && structureOf(sort.target, 'data') ? elementOf<Constructed>(constant) : undefined;
}

export function unwrapped(bodies: readonly Body[]): Body[] {
  const [tested, given] = [new Set<Letter>(), new Set<Letter>(bodies[0].sort.source)];
  for (const { code } of bodies) {
    for (const it of code) {
      if (it.op === 'heap') it.operation.tests?.forEach((domain) => tested.add(domain));
      for (const domain of dataIn(it)?.maker.fields ?? '') given.add(domain);
    }
  }
  // The program's inputs stay as they are given, and so do the fields of its constants.
  const inner = reachable(given, (domain) => constructorsOf(domain).flatMap(({ fields }) => [...fields]));
  const isWrapper = ({ domain, fields }: Constructor): boolean =>
    fields.length === 1 && !tested.has(domain) && !inner.has(domain);
  const plain = (it: Instruction): Instruction[] => {
    const operator = operatorOf(it);
    if (isDataOperator(operator) && isWrapper(operator.maker)) return [];
    const data = dataIn(it);
    return [data && isWrapper(data.maker) ? constantOf(data.maker.fields, data.fields[0], it.at) : it];
  };
  return bodies.map((body) => ({ ...body, code: concatMap(body.code, plain) }));
}
