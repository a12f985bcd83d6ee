import { reject } from '../../../theories/text/diagnostic';
import { showPosition, type Annotate } from '../../../theories/text/source';
import { fold } from '../../../theories/traverse';
import type { StackProgram } from '../../stack/code';
import { identifier } from '../identifiers';
import type { Shown } from '../shown';
import { touchedBy, Units } from '../unit';
import { caller, cString, cText, type COptions, type Piece } from './context';
import { emitMain } from './main';
import { cellName, emitRoutine, heading, resultType, type CEnvironment } from './routine';

/** Each piece once, after those that it needs. */
function spelledOut(pieces: Iterable<Piece>, options: COptions): string[] {
  const ordered = new Set<Piece>();
  for (const root of pieces)
    fold(
      root,
      ({ needs = [] }) => needs,
      (piece) => ordered.add(piece),
    );
  return [...ordered].map(({ text }) => (typeof text === 'string' ? text : text(options)));
}

/** A whole C program. It needs POSIX, and the overflow built-ins of GCC or Clang. */
export function emitC(
  program: StackProgram,
  shown: Shown,
  hosting?: { readonly steps?: number },
  annotate?: Annotate,
): string {
  const [main] = program.routines;
  if (main.sort.source !== '') reject('an action that consumes values cannot be a C program');
  const options: COptions = { hosted: hosting !== undefined, steps: hosting?.steps, arrays: program.arrays.length };
  const units = new Units(program);
  const callees = units.calledBy(units.routine(0));
  const routines = [...callees.map(({ routine }) => routine), 0];
  const reached = new Map(routines.map((routine) => [routine, units.calledBy(units.routine(routine))]));
  // A routine's call of itself may have gone with some dead code, so its own word on recursion will not do.
  const recursive = new Set(routines.filter((routine) => reached.get(routine)?.includes(units.routine(routine))));
  const deep = new Set(routines.filter((routine) => reached.get(routine)?.some((unit) => recursive.has(unit.routine))));

  const arrayName = (array: number): string => `${identifier(program.arrays[array], array)}_array`;
  const pieces = new Set<Piece>();
  const around: CEnvironment = {
    program,
    deep,
    annotate,
    metered: options.steps !== undefined,
    need: (piece) => void pieces.add(piece),
    call: (piece, name, ...operands) => (pieces.add(piece), `${name}(${operands.join(', ')})`),
    position: (address) => {
      const { at } = program.code[address];
      if (at?.inHelper) return (pieces.add(caller), 'caller');
      return cString(options.hosted ? `${address} ` : at ? `${showPosition(at)}: ` : '');
    },
    array: (array) => arrayName(array),
    text: (text) => cText(program.texts[text]),
  };

  const shared = touchedBy(callees).cells;
  const borrowed = [...units.routine(0).cells].filter((cell) => !shared.has(cell));
  const stored = [...borrowed, ...shared].sort((a, b) => a - b);
  const functions = routines.map((routine) => emitRoutine(routine, routine === 0 ? borrowed : [], around));

  // A C compiler may inline a routine's callees into its frame, so all of them are counted.
  const frameSize = callees.reduce((bytes, { routine, from, to }) => {
    const tallest = program.heights.slice(from, to).reduce((most, height) => Math.max(most, height));
    return bytes + 16 * (tallest + program.routines[routine].privates.length);
  }, 256);
  const entry = emitMain(program, { stored, shown, frameSize: deep.has(0) ? frameSize : undefined }, options, around);

  const widths = new Set(
    callees.map(({ routine }) => program.routines[routine].sort.target.length).filter((width) => width > 1),
  );
  const data = [
    ...(stored.length === 0
      ? []
      : [`static struct {\n${stored.map((cell) => `  Z ${cellName(program, cell)};\n`).join('')}} cells;`]),
    ...(options.arrays === 0
      ? []
      : [
          `static struct {\n${program.arrays.map((_, array) => `  struct array ${arrayName(array)};\n`).join('')}} arrays;`,
        ]),
    ...(main.sort.target === '' ? [] : [`static Z values[${main.sort.target.length}];`]),
    ...[...widths].map((width) => `${resultType(width)} { Z value[${width}]; };`),
    ...callees.map(({ routine }) => `${heading(routine, around)};`),
  ];
  return `${[
    '/* Compiled by semimp. Build it with: cc -O2 -pthread FILE.c\n   Arguments of the form name=value set cells. */',
    ...spelledOut(pieces, options),
    '/* The program. */',
    data.join('\n'),
    ...functions,
    entry,
  ]
    .filter((part) => part !== '')
    .join('\n\n')}\n`;
}
