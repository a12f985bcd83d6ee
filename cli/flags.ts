// The flags that several commands share.
import { InvalidArgumentError, Option } from 'commander';

export function wholeNumber(text: string): number {
  const value = /^\d[\d_]*$|^\d+e\d+$/.test(text) ? Number(text.replaceAll('_', '')) : NaN;
  if (!Number.isSafeInteger(value)) throw new InvalidArgumentError('Expected a whole number below 2^53.');
  return value;
}

export type Setting = readonly [name: string, value: bigint];

function setting(text: string, earlier: readonly Setting[] = []): Setting[] {
  const [, name, value] = /^\s*(\S.*?)\s*=\s*([-+]?\d+)\s*$/.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Expected a name and an integer, as in x=5.');
  return [...earlier, [name.normalize(), BigInt(value)]];
}

export const languageFlag = (): Option =>
  new Option('--lang <def>', "the program's language: a .sem file or a bundled name");

export const setFlag = (): Option =>
  new Option('--set <x=5>', "a cell's first value, or an element's: a[2]=5; repeatable").argParser(setting);

export const stepsFlag = (): Option =>
  new Option('--steps <n>', 'stop with status 3 after this many loop rounds and calls').argParser(wholeNumber);

export const optimiseFlag = (): Option =>
  new Option('-O <level>', '0 turns the optimiser off, and 1 on').choices(['0', '1']);

export function optimisedBy({ O }: { readonly O?: string }): boolean | undefined {
  return O === undefined ? undefined : O === '1';
}

export function examples(...lines: string[]): string {
  return `\nExample${lines.length === 1 ? '' : 's'}:\n${lines.map((line) => `  semimp ${line}`).join('\n')}`;
}
