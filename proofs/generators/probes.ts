// Small actions that do one or two things each: whatever a law may have forgotten that an action can do.
import { isDeclared } from '../../theories/abstract/operator';
import { range } from '../../theories/collections';
import { catching, faulting, throwTo } from '../../theories/extensions/escapes';
import { call } from '../../theories/extensions/scope';
import { contents, div, update } from '../../theories/s';
import type { Signature } from '../../theories/signature';
import type { Action } from '../../theories/terms/action';
import { bind, choice, consuming, fix, pass, produce, recur, sequence, sequenceOf } from '../../theories/terms/build';
import { integers, truths } from '../../theories/terms/domain';
import type { Domains, Sort } from '../../theories/terms/sort';
import { computed, integer, variableOf, type Value, type Variable } from '../../theories/terms/value';
import { valueOperators, type ValueOperator } from '../../theories/terms/value-operators';
import { ActionGenerator, type ActionEnvironment } from './actions';
import type { Draw } from './draw';
import { about, discarding, primitivesOf } from './pieces';

/** Binds a source to variables that hide none of those around. */
function binding(source: Domains, around: readonly Variable[], body: (variables: Variable[]) => Action): Action {
  const taken = (name: string): boolean => around.some((x) => x.name === name);
  return consuming(source, (xs) => body([...around, ...xs]), taken);
}

const [Z, T] = [integers.letter, truths.letter];

export function probe(sort: Sort, around: ActionEnvironment, signature: Signature, draw: Draw): Action {
  const { choices } = draw;
  const generator = new ActionGenerator(choices, signature, draw);
  const giving = (domain: string): ValueOperator[] =>
    signature.valueOperators.filter(({ source, target }) => target === domain && source.replaceAll(Z, '') === '');

  return binding(sort.source, around.variables, (variables) => {
    const value = (domain: string): Action => produce(generator.value(domain, variables, draw.size > 1 ? 1 : 0));
    const fed = (action: Action): Action =>
      action.source === '' ? action : pass(sequenceOf([...action.source].map(value)), action);
    const command = (action: Action): Action => discarding(fed(action));
    const updating = (): Action => draw.use(update);
    const applying = (action: Action, make: (z: Value) => Value): Action =>
      pass(action, bind(variableOf(Z), produce(make(variableOf(Z)))));

    function result(domain: string): Action {
      if (domain === T && choices.rarely(3)) return fewTimes();
      if (draw.size > 1 && giving(domain).length > 0 && choices.rarely(4)) return calculated(domain);
      if ((domain !== Z && domain !== T) || !choices.rarely(3)) return value(domain);
      const relation = valueOperators[choices.among(['eq', '<'] as const)];
      const cell = draw.use(contents);
      return domain === Z ? cell : applying(cell, (z) => computed(relation, [z, integer(draw.integer())]));
    }
    /** From cells, since an operator on constants may be folded before it is ever run. */
    function calculated(domain: string): Action {
      const operator = choices.among(giving(domain));
      const compute = consuming(operator.source, (xs) => produce(computed(operator, xs)));
      return pass(sequenceOf([...operator.source].map(() => draw.use(contents))), compute);
    }
    /** A test that is true a few times and then false, so that a loop goes round and ends. */
    function fewTimes(): Action {
      const [cell, bound] = [draw.name('cell'), integer(BigInt(2 + choices.below(4)))];
      const below = applying(about(contents, cell), (z) => computed(valueOperators['<'], [z, bound]));
      return sequence(count(cell), below);
    }
    function count(cell = draw.name('cell')): Action {
      const next = applying(about(contents, cell), (z) => computed(valueOperators.su, [z]));
      return pass(next, about(update, cell));
    }
    function leave(): Action {
      const { name, carried } = choices.among([
        ...draw.mentions.catches,
        ...draw.favoured.catches,
        { name: 'k', carried: '' },
      ]);
      return fed(about(throwTo, name, { annotation: { source: carried, target: '' } }));
    }
    function caught(): Action {
      const source = choices.among(['', Z, T + Z]);
      const thrown = fed(about(throwTo, 'j', { annotation: { source, target: '' } }));
      const handler = binding(source, variables, (seen) => pass(produce(generator.value(Z, seen, 1)), updating()));
      return about(catching, 'j', { operands: [thrown, handler] });
    }
    const primitive = (): Action => command(draw.use(choices.among(primitivesOf(signature))));
    function declared(): Action {
      const use = fed(generator.use({ ...around, variables }, draw.size));
      return use.target === Z && choices.rarely(2) ? pass(use, updating()) : discarding(use);
    }
    function onHeap(): Action {
      const use = generator.heapUse({ ...around, declared: draw.mentions.variableDomains });
      return use === undefined ? primitive() : use.target === Z ? pass(fed(use), updating()) : command(use);
    }
    const escapes = [leave, caught, () => (choices.rarely(2) ? draw.use(faulting) : leave())];
    const effects = [
      () => command(updating()),
      () => pass(result(Z), updating()),
      count,
      primitive,
      primitive,
      () => (choices.rarely(3) ? fix('a', recur('a')) : command(draw.use(div))),
      ...(signature.operators.includes(throwTo) ? escapes : []),
      ...(signature.operators.some(isDeclared) ? range(6).map(() => declared) : []),
      ...(signature.heap ? range(8).map(() => onHeap) : []),
      ...draw.mentions.procedures.map((callee) => () => {
        const called = about(call, callee.name, { annotation: callee });
        return called.target === Z ? pass(fed(called), updating()) : command(called);
      }),
      ...around.recursions.flatMap((callee) => range(2).map(() => () => command(recur(callee.name, callee)))),
    ];
    const effect = (): Action => {
      const chosen = choices.among(effects)();
      const guarded = choices.rarely(chosen.calls.size > 0 ? 2 : 5);
      return guarded ? pass(result(T), choice(sequence(count(), chosen), sequenceOf([]))) : chosen;
    };
    return sequenceOf([...range(choices.among([0, 1, 1, 2])).map(effect), ...[...sort.target].map(result)]);
  });
}
