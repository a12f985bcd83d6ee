// The `main` of a C program: it reads the settings, runs the program and prints the results.
import { isHidden } from '../../../theories/terms/action';
import { onHeap } from '../../../theories/terms/domain';
import type { StackProgram } from '../../stack/code';
import type { Shown } from '../shown';
import { arrayPieces } from './arrays';
import { channelPieces } from './channels';
import { collector } from './collector';
import { cString, cText, type CContext, type COptions } from './context';
import { printerOf } from './printers';
import { cellName } from './routine';
import { deepStack, lifeline, output } from './runtime';
import { settings, warning } from './settings';
import { cTexts } from './texts';

export interface MainParts {
  /** The cells that live in the structure `cells`. */
  readonly stored: readonly number[];
  readonly shown: Shown;
  /** An upper bound on the bytes of a routine's frame, if the program recurses. */
  readonly frameSize?: number;
}

/** No argument can hold NUL. */
const fitsArgument = (name: string): boolean => !isHidden(name) && !name.includes('\0');

export function emitMain(program: StackProgram, entry: MainParts, { hosted }: COptions, context: CContext): string {
  const { stored, shown, frameSize } = entry;
  const { target } = program.routines[0].sort;
  const cell = (index: number): string => `cells.${cellName(program, index)}`;
  const array = (index: number): string => `arrays.${context.array(index)}`;
  const numbers = new Map(stored.map((index) => [program.cells[index], index]));
  const text = (words: string): string => context.call(channelPieces.writeText, 'write_text', cText(words));
  const integer = (value: string): string => context.call(channelPieces.writeInt, 'write_int', value);
  // The host reads a result from each line.
  const label = (name: string): string => (hosted ? name.replace(/[%\n]/g, encodeURIComponent) : name);
  const list = (kind: 'cell' | 'array'): string =>
    `static const char *const ${kind}_names[] = {${[...shown.settable(kind).filter(fitsArgument).map(cString), 'NULL'].join(', ')}};`;

  // A cell that the code never names still shows the value that it was set to.
  const idle = shown.cells.filter((name) => !numbers.has(name));
  const places = new Map([
    ...[...numbers].map(([name, index]) => [name, cell(index)] as const),
    ...idle.map((name, i) => [name, `idle[${i}]`] as const),
  ]);
  const setters = [
    ...[...places]
      .filter(([name]) => fitsArgument(name))
      .map(([name, place]) => `if (strcmp(name, ${cString(name)}) == 0) ${place} = value;`),
    ...program.arrays.flatMap((name, i) =>
      isHidden(name)
        ? []
        : `${context.call(arrayPieces.setting, 'set_element', array(i), cString(name), 'name', 'value')};`,
    ),
    // The host has warned already.
    ...(hosted ? [] : [`${context.call(warning, 'check_name', 'name', 'cell_names', 'array_names')};`]),
  ];
  const showCells = (): string[] => [
    'static const struct { const char *label; size_t length; const Z *value; } shown[] = {',
    ...shown.cells.map((name) => `  {${cText(`${label(name)} = `)}, &${places.get(name)}},`),
    '};',
    `for (size_t i = 0; i < ${shown.cells.length}; i++) write_text(shown[i].label, shown[i].length), ${integer('*shown[i].value')}, ${text('\n')};`,
  ];
  const results = [
    ...Array.from(target, (domain, i) => {
      if (onHeap(target[i])) return `${context.call(cTexts.result, 'print_result', `values[${i}]`)};`;
      const written = context.call(channelPieces.writeText, 'write_text', 'text', 'strlen(text)');
      return `{ const char *text = ${printerOf(domain, context)}(values[${i}]); ${written}, ${text('\n')}; }`;
    }),
    ...(shown.cells.length === 0 ? [] : showCells()),
    ...shown.arrays.flatMap((name) => {
      const i = program.arrays.indexOf(name);
      return i >= 0 ? `${context.call(arrayPieces.showing, 'show_elements', array(i), cText(label(name)))};` : [];
    }),
  ];
  const lines = [
    ...(idle.length === 0 ? [] : [`static Z idle[${idle.length}];`]),
    ...(hosted ? [`${context.call(lifeline, 'hold_lifeline')};`] : [list('cell'), list('array')]),
    `${context.call(output, 'open_output', hosted ? 'getenv("SEMIMP_WATCHED") != NULL' : 'isatty(1)')};`,
    ...program.arrays.map((_, i) => `${array(i)} = ${context.call(arrayPieces.structure, 'open_array')};`),
    'for (int i = 1; i < count; i++) {',
    '  char *name = arguments[i];',
    '  if (strcmp(name, "--set") == 0) continue;',
    '  if (strncmp(name, "--set=", 6) == 0) name += 6;',
    `  Z value = ${context.call(settings, 'setting', 'name')};`,
    ...['(void)value;', ...setters].map((line) => `  ${line}`),
    '}',
    frameSize === undefined ? 'program();' : `${context.call(deepStack, 'on_deep_stack', 'start', String(frameSize))};`,
    ...(hosted ? ['flush();', 'output.descriptor = 3;'] : []),
    ...(hosted || results.length === 0 ? [] : ['flush();', `if (output.mid_line) ${text('\n')};`]),
    ...results,
    'flush();',
    'return 0;',
  ];
  const roots = stored.length === 0 ? ['NULL', '0'] : ['&cells', 'sizeof cells'];
  const opening = program.heap
    ? [
        'char *base = __builtin_frame_address(0);',
        'stack_end = base - stack_size + (4 << 20);',
        `${context.call(collector, 'open_heap', ...roots, 'base')};`,
      ]
    : [];
  const steps = [
    'pthread_sigmask(SIG_SETMASK, &usual_mask, NULL);',
    ...opening,
    'program(*(long *)room);',
    'return NULL;',
  ];
  const start = `static void *start(void *room) {\n${steps.map((line) => `  ${line}\n`).join('')}}\n\n`;
  return `${frameSize === undefined ? '' : start}int main(int count, char **arguments) {\n${lines.map((line) => `  ${line}\n`).join('')}}`;
}
