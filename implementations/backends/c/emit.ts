import { range } from '../../../theories/collections';
import { reject } from '../../../theories/text/diagnostic';
import { showPosition, type Annotate } from '../../../theories/text/source';
import { fold } from '../../../theories/traverse';
import { greatestHeight, type StackProgram } from '../../stack/code';
import { identifier } from '../identifiers';
import type { Shown } from '../shown';
import { touchedBy, Units, type CodeUnit } from '../unit';
import { caller, cString, cText, type COptions, type Piece } from './context';
import { emitMain } from './main';
import { cellName, emitRoutine, signatureOf, resultType, type CEnvironment } from './routine';

/** Each piece once, after those that it needs. */
function textsOf(pieces: Iterable<Piece>, options: COptions): string[] {
  const ordered = new Set<Piece>();
  const needsOf = ({ needs = [] }: Piece): readonly Piece[] => needs;
  for (const root of pieces) fold(root, needsOf, (piece) => ordered.add(piece));
  return [...ordered].map(({ text }) => (typeof text === 'string' ? text : text(options)));
}

/** A static structure with a member for each number, if there are any. */
function structure(name: string, numbers: readonly number[], member: (number: number) => string): string[] {
  return numbers.length === 0 ? [] : [`static struct {\n${numbers.map((i) => `  ${member(i)};\n`).join('')}} ${name};`];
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
  const env: CEnvironment = {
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
    array: arrayName,
    text: (text) => cText(program.texts[text]),
  };

  const shared = touchedBy(callees).cells;
  const cached = [...units.routine(0).cells].filter((cell) => !shared.has(cell));
  const stored = [...cached, ...shared].sort((a, b) => a - b);
  const functions = routines.map((routine) => emitRoutine(routine, routine === 0 ? cached : [], env));

  // A C compiler may inline a routine's callees into its frame, so all of them are counted.
  const wordsOf = ({ routine, from, to }: CodeUnit): number =>
    greatestHeight(program, from, to) + program.routines[routine].privates.length;
  const frameSize = callees.reduce((bytes, callee) => bytes + 16 * wordsOf(callee), 256);
  const entry = emitMain(program, { stored, shown, frameSize: deep.has(0) ? frameSize : undefined }, options, env);

  const widths = callees.map(({ routine }) => program.routines[routine].sort.target.length);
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
