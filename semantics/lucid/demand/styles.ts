// Two ways to instantiate the equations of variables and operators: a copy at each use, which is fast; or one copy that
// takes its numbers as arguments, which keeps a program of thousands of equations small.
import type { Action } from '../../../theories/terms/action';
import { dispatch } from '../actions/link';
import { strictAction, type Hooks } from '../actions/pointwise';
import { argument, notation, type Arguments } from '../actions/template';
import { binaries, type Strict } from '../syntax/tree';
import { equations } from './equations';
import type { Memo } from './memos';
import { addresses } from './store';

export interface Style {
  readonly use: (memo: Memo) => Action;
  readonly operator: (operator: Strict, numbers: Arguments) => Action;
  /** Given each variable with the action of its definition, in the order of their numbers. */
  readonly procedures: (definitions: readonly (readonly [Memo, Action])[]) => Action[];
}

export function addressed({ store, parts }: Pick<Memo, 'store' | 'parts'>): Arguments {
  return { ...parts, Address: addresses[store](parts) };
}

/** `common` holds the parts that are the same for all variables. */
export function inline(hooks: Hooks, common: Arguments): Style {
  return {
    use: (memo) => equations.variable({ ...addressed(memo), Miss: equations.defined(memo.parts) }),
    operator: (operator, numbers) => strictAction(operator, hooks, numbers),
    procedures: (definitions) =>
      definitions.map(([{ parts, at }, E]) =>
        equations.definition({ ...parts, Miss: equations.miss({ ...common, ...parts, E }, at) }),
      ),
  };
}

const read = notation({ E: 'context -> item', Bodies: 'int context -> item', Binary: 'item item -> item' });

const sharing = {
  use: read(
    '(Number! ; Width! ; Offset! ; Alarm! ; Site!) >- call(Store, "#value")[int int int int int context -> item]',
  ),
  value: read('procedure(Store, "#value", number. width. offset. alarm. site. E)'),
  body: read('Number! >- Bodies'),
  apply: read('(Site! ; Refusal!) >- call("#", Operator)[int int item item -> item]'),
  operator: read('procedure("#", Operator, site. refusal. Binary)'),
};

/** The parts in which one variable differs from another of its store. */
const varying = { Number: argument, Width: argument, Offset: argument, Alarm: argument, Site: argument } as const;

export function shared(hooks: Hooks, common: Arguments): Style {
  const operators = new Set<Strict>();
  const value = (definitions: readonly (readonly [Memo, Action])[]): Action => {
    const [{ store, parts: own }] = definitions[0];
    const parts = { ...own, ...varying };
    const E = sharing.body({ ...parts, Bodies: dispatch(definitions.map(([{ number }, body]) => [number, body])) });
    const Miss = equations.miss({ ...common, ...parts, E });
    return sharing.value({ Store: store, E: equations.variable({ ...addressed({ store, parts }), Miss }) });
  };
  const general = (Operator: Strict): Action =>
    sharing.operator({ Operator, Binary: strictAction(Operator, hooks, { Site: argument, Refusal: argument }) });
  return {
    use: ({ parts }) => sharing.use(parts),
    operator: (Operator, numbers) => {
      if (!binaries.some((binary) => binary === Operator)) return strictAction(Operator, hooks, numbers);
      operators.add(Operator);
      return sharing.apply({ ...numbers, Operator });
    },
    procedures: (definitions) => [
      ...Object.keys(addresses)
        .map((name) => definitions.filter(([{ store }]) => store === name))
        .flatMap((own) => (own.length === 0 ? [] : [value(own)])),
      ...[...operators].map(general),
    ],
  };
}
