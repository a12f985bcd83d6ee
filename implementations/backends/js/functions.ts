// A program with heap values as JavaScript: a function for each routine, on the engine's own stack and heap.
import { range } from '../../../theories/collections';
import { isHidden } from '../../../theories/terms/action';
import { integers } from '../../../theories/terms/domain';
import { emitting } from '../../heap-code';
import { isAccess, isCall, isJump, type StackProgram } from '../../stack/code';
import { textsOf } from '../c/context';
import { identifier } from '../identifiers';
import { stackRoom } from './deep-calls';
import { prelude } from './prelude';
import { emitFunction, fromWord, routineName, together, wordOf } from './routine';

/** As `emitJs`, but the run can only start at the beginning, and never pauses. */
export function emitFunctions(program: StackProgram, metered: boolean): string {
  const { code, routines, addresses } = program;
  const context = emitting(program.tested);
  const loops = new Set<number>();
  code.forEach((it, address) => isJump(it) && addresses[it.label] <= address && loops.add(it.label));
  const callers = new Set(program.owners.filter((_, address) => isCall(code[address])));
  const names: string[] = [];
  const cell = (index: number): string => (names[index] ??= identifier(program.cells[index], index));
  const functions = routines.map((_, routine) =>
    emitFunction(routine, { program, context, metered, loops, callers, cellName: cell }),
  );

  const privates = new Set(routines.flatMap((routine) => routine.privates));
  const globals = [...new Set(code.filter(isAccess).map(({ cell }) => cell))].filter((cell) => !privates.has(cell));
  const { source, target } = routines[0].sort;
  const inputs = [...source].reverse().map((domain, i) => fromWord(domain, `slots[${i}]`, context));
  const results = range(target.length).map((i) => `r${i}`);
  const run = [
    'fuel = state.fuel;',
    ...globals.map((index) => `${cell(index)} = ${fromWord(integers.letter, `state.cells[${index}]`, context)};`),
    `${target === '' ? '' : `const ${together(results)} = `}${routineName(program, 0)}(${[stackRoom, ...inputs].join(', ')});`,
    ...results.map((result, i) => `state.stack.push(${wordOf(target[i], result)});`),
    ...globals.flatMap((index) =>
      isHidden(program.cells[index]) ? [] : `state.cells[${index}] = BigInt(${cell(index)});`,
    ),
  ];
  return [
    prelude,
    `var ${['fuel', ...globals.map(cell)].join(', ')};`,
    ...functions,
    ...textsOf(context.pieces, { hosted: false, arrays: 0 }),
    'return function run(state, label, slots) {',
    ...run.map((line) => `  ${line}`),
    '};',
  ].join('\n');
}
