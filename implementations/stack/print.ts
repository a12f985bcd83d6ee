import { reals } from '../../theories/extensions/reals';
import { showName } from '../../theories/notation/print';
import { Constructed } from '../../theories/terms/constructors';
import { datumOf, domainOf, onHeap } from '../../theories/terms/domain';
import { showSort } from '../../theories/terms/sort';
import { quote } from '../../theories/text/quoting';
import type { Annotate } from '../../theories/text/source';
import { representationOf } from '../installed';
import type { Instruction, InstructionOf, StackProgram } from './code';

const shuffleNames = new Map(Object.entries({ '1:': 'pop', '1: 0 0': 'copy', '2: 1 0': 'switch' }));

function showShuffle({ takes, order }: InstructionOf<'shuffle'>): string {
  const picture = [`${takes}:`, ...order].join(' ');
  return shuffleNames.get(picture) ?? `shuffle ${picture}`;
}

function showInstruction(instruction: Instruction, program: StackProgram): string {
  switch (instruction.op) {
    case 'push':
      if (onHeap(instruction.domain)) return 'push blank';
      return `push ${domainOf(instruction.domain).show(representationOf(instruction.domain).decode(instruction.word))}`;
    case 'load':
    case 'store':
      return `${instruction.op === 'load' ? 'contents' : 'update'} ${showName(program.cells[instruction.cell])}`;
    case 'compute':
      return instruction.operator.name;
    case 'shuffle':
      return showShuffle(instruction);
    case 'primitive': {
      const { name, subject } = instruction.primitive.operator;
      if (subject === undefined) return name;
      return `${name} ${subject === 'array' ? showName(program.arrays[instruction.subject]) : quote(program.texts[instruction.subject])}`;
    }
    case 'label':
      return `L${instruction.label}:`;
    case 'loop':
      return `L${instruction.label}: loop`;
    case 'jump':
      return `jump L${instruction.label}`;
    case 'unless':
      return `jump-if-false L${instruction.label}`;
    case 'call':
      return `call ${routineName(program, instruction.routine)}`;
    case 'enact':
      return `enact ${instruction.sort.source.length - 1}`;
    case 'heap':
      return (
        instruction.operation.name +
        (instruction.routine === undefined ? '' : ` ${routineName(program, instruction.routine)}`)
      );
    case 'return':
      return 'return';
    case 'fault':
      return `fault ${quote(instruction.message)}${instruction.shown === '' ? '' : ` ${instruction.shown.length}`}`;
  }
}

function routineName({ routines }: StackProgram, index: number): string {
  return index === 0 ? 'main' : `${showName(routines[index].name)}.${index}`;
}

/** One line for each address. */
export function stackLines(program: StackProgram, annotate: Annotate = (code) => code): string[] {
  return program.code.map((instruction, address) => {
    const owner = program.owners[address];
    const { start, sort, privates } = program.routines[owner];
    if (address === start) {
      const own =
        privates.length === 0 ? '' : `, private ${privates.map((cell) => showName(program.cells[cell])).join(' ')}`;
      return `routine ${routineName(program, owner)} : ${showSort(sort)}${own}`;
    }
    const indent = instruction.op === 'label' || instruction.op === 'loop' ? '' : '    ';
    return indent + annotate(showInstruction(instruction, program), instruction.at);
  });
}

/** What the stack machine holds in one place. Only the top of a heap value is shown, since it may hold itself. */
export function showWord(word: unknown, depth = 3): string {
  if (typeof word !== 'object' || word === null)
    return typeof word === 'string' ? quote(word) : typeof word === 'number' ? reals.show(datumOf(word)) : String(word);
  const inside = (parts: readonly unknown[]): string =>
    depth === 0
      ? '…'
      : [...parts.slice(0, 8).map((part) => showWord(part, depth - 1)), ...(parts.length > 8 ? ['…'] : [])].join(', ');
  if (Array.isArray(word)) return `[${inside(word)}]`;
  if (word instanceof Map) return `map of ${word.size}`;
  if ('value' in word) return `ref(${inside([word.value])})`;
  if ('routine' in word) return `closure.${word.routine}`;
  const { maker, fields } = word as Constructed;
  return fields.length === 0 ? maker.name : `${maker.name}(${inside(fields)})`;
}
