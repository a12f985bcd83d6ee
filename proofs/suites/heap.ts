// The theories of heap values: their laws, and the machines that implement them.
import { printable } from '../../compiler/execute';
import { programOf, stackCode } from '../../compiler/pipeline';
import { runJs } from '../../implementations/backends/js/run';
import { runStack } from '../../implementations/stack/machine';
import { heapTheories, semanticSignature } from '../../theories/bundled';
import { lazy, present } from '../../theories/collections';
import { close, closureOf, type ClosureDatum } from '../../theories/extensions/closures';
import { Data, DataOnLists, withData } from '../../theories/extensions/data';
import { reals } from '../../theories/extensions/reals';
import {
  append,
  arrayOf,
  mapOf,
  newArray,
  newMap,
  newRef,
  refOf,
  set,
  type HeapObject,
} from '../../theories/extensions/references';
import { texts } from '../../theories/extensions/texts';
import { letVariable, variableDomain } from '../../theories/extensions/variables';
import { runModel } from '../../theories/model/scott';
import { checkNames } from '../../theories/names/check';
import type { Signature } from '../../theories/signature';
import { subjectOf, type Action } from '../../theories/terms/action';
import { bind, named, pass, produce, revised, sequenceOf, withOperands } from '../../theories/terms/build';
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
import { orThrow } from '../../theories/text/diagnostic';
import { combine, readLaws } from '../../theories/theory';
import { fold, operandsOf } from '../../theories/traverse';
import { at } from '../generators/heap';
import { about, plainest } from '../generators/pieces';
import { lawClaim } from '../laws/claim';
import type { Claim, Suite } from '../suite';
import type { Runner } from '../testing/observe';
import { theorySuite } from './laws';

/** The metavariables of a law range over its own theory with every first-order extension. */
export const heapTheorySuites: readonly Suite[] = heapTheories.map((theory) => ({
  ...theorySuite(theory),
  claims: () => {
    const stated = theory === Data ? DataOnLists() : theory;
    return theorySuite(stated, combine(theory.name, [semanticSignature, stated])).claims();
  },
}));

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
      mapOf(texts.letter, any),
      closureOf({ source: any, target: any }, true),
    ];
    return [rows.map((fields, i) => [`any${i}`, fields] as const)];
  });
  return withData(combine('S', [semanticSignature, ...heapTheories]), group);
});

/** An action that makes an object or a closure like a sample, which no program can spell. */
function making(domain: Letter, datum: Datum): Action {
  const structure = present(structureOf(domain, 'ref', 'array', 'map', 'closure'));
  if (structure.kind === 'closure')
    return about(close, undefined, {
      operands: [spelledOut(elementOf<ClosureDatum>(datum).body())],
      annotation: { source: '', target: domain },
    });
  const elements = present(elementOf<HeapObject>(datum).sample)().filter(([{ name }]) => name === 'element');
  const giving = (of: Letter, given: Datum): Action => spelledOut(produce(constant(of, given)));
  if (structure.kind === 'ref')
    return pass(giving(structure.element, elements[0][2]), at(newRef, structure.element)[0]);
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
function spelledOut(root: Action): Action {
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
      if (!structureOf(value.domain, 'ref', 'array', 'map', 'closure')) return value;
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

/** That a way to run programs with heap values agrees with the model. */
export function heapAgreement(name: string, run: Runner): Claim {
  const signature = richSignature();
  const [law] = readLaws('law same: A = A when source A = ()', signature);
  const model: Runner = (action, setup) => printable(runModel(action, setup), action.target);
  const ways = [
    { name: 'model', translate: asHeapProgram, run: model },
    { name, translate: asHeapProgram, run },
  ] as const;
  return {
    ...lawClaim(law, signature, { ways, testedOnly: true, depth: 6 }),
    name: `${name} agrees with the model on heap values`,
  };
}

export function heapMachineClaims(): Claim[] {
  return Object.entries({ stack: runStack, js: runJs }).map(([name, run]) =>
    heapAgreement(name, (action, setup) => run(stackCode(orThrow(programOf(action))), setup)),
  );
}
