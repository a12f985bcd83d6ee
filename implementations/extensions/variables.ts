// After `rename`, a variable of an inner scope is a cell with a name of its own. A global has a second cell, which tells
// whether it has been defined.
import { undefinedVariable, variableName, Variables } from '../../theories/extensions/variables';
import type { Operation } from '../../theories/terms/action';
import { truths } from '../../theories/terms/domain';
import { implementOnHeap, type Expansion } from '../implementation';
import { setting, type Instruction } from '../stack/code';
import type { Drafting } from '../stack/draft';

/** `flag` is absent for a variable of an inner scope. */
function access(
  code: (action: Operation, cell: number, flag: number | undefined, drafting: Drafting) => Instruction[],
): Expansion {
  return {
    emit: (action, { draft }, drafting) => {
      const cell = drafting.cells.of(variableName(action));
      const flag = drafting.locals.has(cell) ? undefined : drafting.cells.of(`${variableName(action)}#defined`);
      draft.code.push(...code(action, cell, flag, drafting));
    },
  };
}

function ifDefined(
  flag: number | undefined,
  then: Instruction[],
  otherwise: Instruction,
  drafting: Drafting,
): Instruction[] {
  if (flag === undefined) return then;
  const [missing, end] = [drafting.label(), drafting.label()];
  return [
    { op: 'load', cell: flag },
    { op: 'unless', label: missing },
    ...then,
    { op: 'jump', label: end },
    { op: 'label', label: missing },
    otherwise,
    { op: 'label', label: end },
  ];
}

const using = (op: 'load' | 'store'): Expansion =>
  access(({ at }, cell, flag, drafting) => [
    ...ifDefined(flag, [], { op: 'fault', message: undefinedVariable, shown: '', at }, drafting),
    { op, cell, at },
  ]);

export const variableCode = implementOnHeap(Variables, {
  letVariable: access(({ at }, cell, flag) => [
    { op: 'store', cell, declares: true, at },
    ...(flag === undefined ? [] : setting(flag, 1)),
  ]),
  lookup: using('load'),
  assign: using('store'),
  defined: access((_, __, flag, drafting) =>
    ifDefined(flag, [drafting.constant(truths.letter, true)], drafting.constant(truths.letter, false), drafting),
  ),
  announce: { emit: () => undefined },
});
