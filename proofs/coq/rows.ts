// Instances of Table 7 as semimp applies it. Coq compares each with what the library's `imp` gives.
import { imp } from '../../implementations/imp';
import { product, range } from '../../theories/collections';
import { S } from '../../theories/s';
import type { Action } from '../../theories/terms/action';
import {
  bind,
  choice,
  fix,
  hole,
  named,
  operation,
  pass,
  produce,
  recur,
  sequence,
  skip,
} from '../../theories/terms/build';
import { integers } from '../../theories/terms/domain';
import { command, type Sort } from '../../theories/terms/sort';
import { computed, integer, truth, variableOf } from '../../theories/terms/value';
import { sourceOf, whole } from '../../theories/text/source';
import { actionTerm } from './actions';
import type { Field } from './fields';
import { bare, file, show } from './gallina';

const longest = 3;

const sortOf = (source: number, target: number): Sort => ({
  source: integers.letter.repeat(source),
  target: integers.letter.repeat(target),
});

function instances(): Action[] {
  const [A1, A2, z] = [hole('A1', command), hole('A2', command), variableOf(integers.letter)];
  const passes = [...product([range(longest + 1), range(longest + 1)])].flatMap(([given, taken]) =>
    range(Math.min(given, taken) + 1).map((n) => pass(hole('A1', sortOf(1, given)), hole('A2', sortOf(taken, 1)), n)),
  );
  const values = S.valueOperators.map((operator) =>
    computed(
      operator,
      Array.from(operator.source, (domain, i) => variableOf(domain, i + 1)),
    ),
  );
  return [
    ...[skip, sequence(A1, A2), bind(z, A1), choice(A1, A2), fix('a', A1), recur('a')],
    ...passes,
    ...[z, integer(7n), truth(true), ...values].map((value) => produce(value)),
    ...S.operators.map((operator) => operation(operator, { indices: operator.subject ? named('x') : [] })),
  ];
}

export function rowsFile(translate: (action: Action) => Action = imp): string {
  const sort = { ...command, name: 'A', at: whole(sourceOf('', '')) };
  const fields = ['A1', 'A2'].map((name): Field => ({ kind: 'phrase', name, variable: name, sort }));
  const rows = instances().map((action, i) => {
    const [left, right] = [show(actionTerm(action, fields)), bare(actionTerm(translate(action), fields))];
    return `Example row${i + 1} (A1 A2 : action) :\n  imp ${left} =\n  (${right}).\nProof. reflexivity. Qed.`;
  });
  return file(
    'On the right of each equation is what semimp makes of the action on the left.',
    ['From Semimp Require Import Imp.'],
    rows,
  );
}
