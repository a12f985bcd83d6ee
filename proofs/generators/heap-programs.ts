// Generated actions over all the theories of heap values, as programs that a machine can run.
import fc from 'fast-check';
import { heapTheories, semanticSignature } from '../../theories/bundled';
import { lazy, present } from '../../theories/collections';
import { close, closureOf, type ClosureDatum } from '../../theories/extensions/closures';
import { withData } from '../../theories/extensions/data';
import { clock, reals } from '../../theories/extensions/reals';
import {
  append,
  arrayOf,
  mapOf,
  newArray,
  newMap,
  newRecord,
  newRef,
  objectKinds,
  recordOf,
  refOf,
  set,
  type HeapObject,
} from '../../theories/extensions/references';
import { Statics } from '../../theories/extensions/statics';
import { show, texts, write } from '../../theories/extensions/texts';
import { letVariable, variableDomain } from '../../theories/extensions/variables';
import { plain, resultsIn } from '../../theories/model/scott';
import { Carrier, World } from '../../theories/model/world';
import { checkNames } from '../../theories/names/check';
import type { Signature } from '../../theories/signature';
import { subjectOf, type Action } from '../../theories/terms/action';
import { bind, consuming, named, pass, produce, revised, sequenceOf, withOperands } from '../../theories/terms/build';
import { operatorsOf, type Constructed } from '../../theories/terms/constructors';
import { declareData } from '../../theories/terms/data-types';
import {
  domainOf,
  elementOf,
  integers,
  structureOf,
  truths,
  type Datum,
  type Letter,
} from '../../theories/terms/domain';
import { operationsIn } from '../../theories/terms/subjects';
import {
  computed,
  constant,
  variableOf,
  withValueOperands,
  type Value,
  type Variable,
} from '../../theories/terms/value';
import { attempt, stop } from '../../theories/text/diagnostic';
import { combine } from '../../theories/theory';
import { fold, operandsOf } from '../../theories/traverse';
import { ActionGenerator, closed } from './actions';
import { chosen } from './choices';
import { at } from './heap';
import { about, plainest } from './pieces';

/** Every theory, with a data type that has a constructor for each way in which a machine lays one out. */
export const richSignature = lazy((): Signature => {
  const [Z, T] = [integers.letter, truths.letter];
  const group = declareData(['Any'], ([{ letter: any }]) => {
    const rows = [
      '',
      T,
      Z,
      reals.letter,
      texts.letter,
      any + any,
      refOf(any),
      arrayOf(any),
      recordOf(any),
      mapOf(texts.letter, any),
      closureOf({ source: any, target: any }, true),
    ];
    return [rows.map((fields, i) => [`any${i}`, fields] as const)];
  });
  return withData(combine('S', [semanticSignature, ...heapTheories.filter((theory) => theory !== Statics)]), group);
});

/** An action that makes an object or a closure like a sample, which no program can spell. */
function making(domain: Letter, datum: Datum): Action {
  const structure = present(structureOf(domain, ...objectKinds, 'closure'));
  if (structure.kind === 'closure')
    return about(close, undefined, {
      operands: [spelledOut(elementOf<ClosureDatum>(datum).body())],
      annotation: { source: '', target: domain },
    });
  const elements = present(elementOf<HeapObject>(datum).sample)().filter(([{ name }]) => name === 'element');
  const giving = (of: Letter, given: Datum): Action => spelledOut(produce(constant(of, given)));
  if (structure.kind === 'ref')
    return pass(giving(structure.element, elements[0][2]), at(newRef, structure.element)[0]);
  if (structure.kind === 'record') {
    const fields = sequenceOf(elements.map(([, , field]) => giving(structure.element, field)));
    return pass(fields, at(newRecord, fields.target, structure.element)[0]);
  }
  const [object, key] = [variableOf(domain), structure.kind === 'map' ? structure.key : ''];
  const filling = elements.map(([, index, element]) => {
    const operands = [
      produce(object),
      ...(key === '' ? [] : [giving(key, present(index))]),
      giving(structure.element, element),
    ];
    return pass(sequenceOf(operands), at(key === '' ? append : set, domain)[0]);
  });
  return pass(
    at(key === '' ? newArray : newMap, '', key + structure.element)[0],
    bind(object, sequenceOf([...filling, produce(object)])),
  );
}

/** The action without samples, and with a name of its own for the variables of each domain. */
export function spelledOut(root: Action): Action {
  return fold<Action, Action>(root, operandsOf, (action, operands) => {
    if (action.kind === 'operation' && action.operator.subject === 'variable')
      return revised(action, { indices: named(`${subjectOf(action)}${variableDomain(action).charCodeAt(0)}`) });
    if (action.kind !== 'produce') return withOperands(action, operands);
    const made: (readonly [Variable, Action])[] = [];
    const spelled = (value: Value): Value => {
      if (value.kind !== 'constant') return withValueOperands(value, value.operands.map(spelled));
      if (structureOf(value.domain, 'data')) {
        const { maker, fields } = elementOf<Constructed>(value.datum);
        return computed(
          operatorsOf(maker).make,
          fields.map((field, i) => spelled(constant(maker.fields[i], field))),
        );
      }
      if (!structureOf(value.domain, ...objectKinds, 'closure')) return value;
      made.push([variableOf(value.domain, `made${made.length}`), making(value.domain, value.datum)]);
      return made[made.length - 1][0];
    };
    const given = produce(spelled(action.value));
    return made.reduceRight((rest, [x, maker]) => pass(maker, bind(x, rest)), given);
  });
}

/** A generated action as a program, in which most globals have been defined. One that misuses a name does nothing. */
export function asHeapProgram(action: Action): Action {
  const uses = operationsIn(action).filter((use) => use.operator.subject === 'variable' && subjectOf(use) !== 'y');
  const globals = uses.map((use) => {
    const domain = variableDomain(use);
    return pass(
      produce(constant(domain, domainOf(domain).simplest[1])),
      at(letVariable, domain, '', subjectOf(use))[0],
    );
  });
  const program = spelledOut(sequenceOf([...globals, action]));
  return checkNames(program)._tag === 'Right' ? program : spelledOut(plainest(action));
}

const narrow: Carrier<Datum> = {
  ...plain,
  computed: (result) =>
    typeof result === 'bigint' && BigInt.asIntN(64, result) !== result ? stop('too large') : result,
};

/** Many actions in a row, each of which writes its results, and by itself ends well and within 64 bits. */
export function longHeapProgram(seed: number, length: number): Action {
  const signature = {
    ...richSignature(),
    operators: richSignature().operators.filter((operator) => operator !== clock),
  };
  const written = (x: Variable): Action =>
    pass(produce(computed(present(show.instance(x.domain)), [x])), about(write, undefined));
  const actions = chosen(400, (choices) => {
    const generator = new ActionGenerator(choices, signature, {
      integer: () => BigInt(choices.below(7) - 2),
      names: () => ['x', 'y'],
    });
    const target = generator.domains(2);
    return asHeapProgram(
      pass(
        generator.action({ source: '', target }, closed, 5),
        consuming(target, (xs) => sequenceOf(xs.map(written))),
      ),
    );
  });
  const endsWell = (action: Action): boolean =>
    attempt(() => resultsIn(action, [], new World(narrow, { steps: 200 })))._tag === 'Right';
  const drawn = fc.sample(fc.noBias(actions), { seed, numRuns: 3 * length });
  return sequenceOf(drawn.filter(endsWell).slice(0, length));
}
