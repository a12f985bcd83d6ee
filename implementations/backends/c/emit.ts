import { range } from '../../../theories/collections';
import { reject } from '../../../theories/text/diagnostic';
import { showPosition, type Annotate } from '../../../theories/text/source';
import { emitting } from '../../heap-code';
import { greatestHeight, isCall, type StackProgram } from '../../stack/code';
import { identifier } from '../identifiers';
import type { Shown } from '../shown';
import { touchedBy, Units, type CodeUnit } from '../unit';
import { caller, cString, cText, textsOf, type COptions } from './context';
import { emitMain } from './main';
import { cellName, emitRoutine, resultType, signatureOf, type CEnvironment } from './routine';
import { split } from './split';
import { widthOf } from './width';

/** A static structure with a member for each number, if there are any. */
function structure(name: string, numbers: readonly number[], member: (number: number) => string): string[] {
  return numbers.length === 0 ? [] : [`static struct {\n${numbers.map((i) => `  ${member(i)};\n`).join('')}} ${name};`];
}

function leadingToRecursion(routines: readonly number[], units: Units): number[] {
  const reached = new Map(routines.map((routine) => [routine, units.calledBy(units.routine(routine))]));
  // A routine's call of itself may have gone with some dead code, so its own word on recursion will not do.
  const recursive = new Set(routines.filter((routine) => reached.get(routine)?.includes(units.routine(routine))));
  return routines.filter((routine) => reached.get(routine)?.some((unit) => recursive.has(unit.routine)));
}

/** A whole C program. It needs POSIX, and the overflow built-ins of GCC or Clang. */
export function emitC(
  whole: StackProgram,
  shown: Shown,
  hosting?: { readonly steps?: number },
  annotate?: Annotate,
): string {
  const { program, huge, originOf } = split(whole);
  const [main] = program.routines;
  if (main.sort.source !== '') reject('an action that consumes values cannot be a C program');
  const options: COptions = {
    hosted: hosting !== undefined,
    steps: hosting?.steps,
    arrays: program.arrays.length,
    width: widthOf(whole),
    heap: program.heap,
  };
  const units = new Units(program);
  const callees = units.calledBy(units.routine(0));
  const routines = [...callees.map(({ routine }) => routine), 0];
  const deep = new Set(program.heap ? routines : leadingToRecursion(routines, units));

  const arrayName = (array: number): string => `${identifier(program.arrays[array], array)}_array`;
  const { pieces, ...context } = emitting(program.tested);
  const env: CEnvironment = {
    program,
    deep,
    huge,
    annotate,
    metered: options.steps !== undefined,
    ...context,
    position: (address) => {
      const { at } = program.code[address];
      if (at?.inHelper) return (context.need(caller), 'caller');
      return cString(options.hosted ? `${originOf(address)} ` : at ? `${showPosition(at)}: ` : '');
    },
    array: arrayName,
    width: options.width,
    text: (text) => cText(program.texts[text]),
  };

  const shared = touchedBy(callees).cells;
  const cached = [...units.routine(0).cells].filter((cell) => !shared.has(cell));
  const stored = [...cached, ...shared].sort((a, b) => a - b);
  const cachedBy = (unit: CodeUnit): number[] => {
    const { cells } = touchedBy(units.calledBy(unit));
    return [...unit.cells].filter((cell) => !cells.has(cell));
  };
  const functions = routines.map((routine) =>
    emitRoutine(routine, routine === 0 ? cached : huge.has(routine) ? cachedBy(units.routine(routine)) : [], env),
  );

  // A C compiler may inline a routine's callees into its frame, so all of them are counted. Among closures that would
  // be far too many, and the stack's own address is checked as well.
  const wordsOf = ({ routine, from, to }: CodeUnit): number =>
    greatestHeight(program, from, to) + program.routines[routine].privates.length;
  const bytesOf = (together: readonly CodeUnit[]): number =>
    together.reduce((bytes, unit) => bytes + 16 * wordsOf(unit), 256);
  const frameSize = program.heap
    ? callees.reduce((most, unit) => Math.max(most, bytesOf([unit])), 256)
    : bytesOf(callees.filter(({ routine }) => !huge.has(routine)));
  const entry = emitMain(program, { stored, shown, frameSize: deep.has(0) ? frameSize : undefined }, options, env);

  const widths = [...program.routines.slice(1), ...program.code.filter(isCall)].map(({ sort }) => sort.target.length);
  const data = [
    ...structure('cells', stored, (cell) => `Z ${cellName(program, cell)}`),
    ...structure('arrays', range(options.arrays), (array) => `struct array ${arrayName(array)}`),
    ...(main.sort.target === '' ? [] : [`static Z values[${main.sort.target.length}];`]),
    ...[...new Set(widths)].filter((width) => width > 1).map((width) => `${resultType(width)} { Z value[${width}]; };`),
    ...callees.map(({ routine }) => `${signatureOf(routine, env)};`),
  ];
  const parts = [
    '/* Compiled by semimp. Build it with: cc -O2 -pthread FILE.c\n   Arguments of the form name=value set cells. */',
    ...textsOf(pieces, options),
    '/* The program. */',
    data.join('\n'),
    ...functions,
    entry,
  ];
  return `${parts.filter((part) => part !== '').join('\n\n')}\n`;
}
