// Compares how a run ended with the files beside its program.
import { isUtf8 } from 'node:buffer';
import { structuredPatch } from 'diff';
import { decode } from '../../theories/text/decode';
import { abridged } from '../../theories/text/wording';
import { status } from '../status';
import { contentOf, type Ending } from './child';
import type { Case } from './cases';

export interface Judgement {
  /** What is wrong, line by line. A case that passes has nothing here. */
  readonly complaints: readonly string[];
  /** The files that would make it pass, if writing them is all that it takes and loses nothing else. */
  readonly updates?: readonly (readonly [path: string, content: Buffer])[];
}

const mostLines = 40;
/** Finding the least difference takes quadratic time, and nobody reads a longer one. */
const mostEdits = 1000;

/** As an editor or a shell on any system may have saved it. */
const textOf = (saved: Buffer): string =>
  decode(saved)
    .replace(/^\uFEFF/, '')
    .replaceAll('\r\n', '\n');

const agree = (expected: Buffer, actual: Buffer): boolean =>
  expected.equals(actual) || (isUtf8(actual) && textOf(expected) === actual.toString());

/** One line need only be a part of the error. */
function errorAgrees(expected: Buffer, actual: Buffer): boolean {
  const line = textOf(expected).trim();
  return agree(expected, actual) || (/^.+$/.test(line) && actual.toString().includes(line));
}

/** Shows what could not be seen otherwise: a control character, and spaces at the end. */
function visible(line: string): string {
  const shown = line.length > 200 ? `${line.slice(0, 200)}…` : line;
  const spaces = shown.length - Math.max(1, shown.trimEnd().length);
  const marked = shown.replace(/[^\P{Cc}\t]/gu, (code) => `\\x${code.charCodeAt(0).toString(16).padStart(2, '0')}`);
  return spaces > 0 && shown.endsWith(' ') ? `${marked}$` : marked;
}

const capped = (lines: readonly string[]): string[] =>
  lines.length > mostLines
    ? [...lines.slice(0, mostLines), `… and ${lines.length - mostLines} more lines`]
    : [...lines];

function difference(path: string, expected: Buffer, actual: Buffer): string[] {
  const [before, after] = [textOf(expected), decode(actual)];
  const patch = structuredPatch('', '', before, after, '', '', { context: 2, maxEditLength: mostEdits });
  const firstChange = (): string[] => {
    const [old, now] = [before.split('\n'), after.split('\n')];
    const line = [...old, undefined].findIndex((text, i) => text !== now[i]);
    return [`@@ line ${line + 1}, and many more @@`, `-${old[line] ?? ''}`, `+${now[line] ?? ''}`];
  };
  const changes = patch?.hunks.flatMap(({ oldStart, lines }) => [`@@ line ${oldStart} @@`, ...lines]) ?? firstChange();
  const shown = changes.length > 0 ? capped(changes).map(visible) : ['They differ in their encoding.'];
  return [`--- ${path}`, '+++ this run', ...shown];
}

/** A C compiler's `a.out` is nobody's expected output. */
const isExecutable = (content?: Buffer): boolean => /^(7f454c46|cffaedfe)/.test(content?.toString('hex', 0, 4) ?? '');

export function judge(files: Case, { status: ended, stdout, stderr }: Ending): Judgement {
  const [out, err] = [contentOf(files.out), contentOf(files.err)];
  const failed = ended !== status.success;
  const error = capped(stderr.toString().trimEnd().split('\n'));
  // Such a message is about the command or the machine. One about the program has a position.
  if (ended === status.input && stderr.toString().startsWith('semimp: ')) return { complaints: error };
  if (isExecutable(out)) return { complaints: [`${files.out} is an executable, and no expected output`] };
  if (err !== undefined && !failed)
    return { complaints: [`it succeeds, but ${files.err} expects an error: ${abridged(textOf(err).trim())}`] };
  if (err === undefined && failed && out !== undefined)
    return { complaints: [`it ends with status ${ended}, and there is no ${files.err} to expect that:`, ...error] };

  const isNew = out === undefined && err === undefined;
  const stale: [string, Buffer | undefined, Buffer][] = [];
  if (out === undefined ? isNew && (!failed || stdout.length > 0) : !agree(out, stdout))
    stale.push([files.out, out, stdout]);
  if (failed && (err === undefined || !errorAgrees(err, stderr))) stale.push([files.err, err, stderr]);
  return {
    complaints: stale.flatMap(([path, expected, actual]) =>
      expected === undefined ? [`there is no ${path}; --update writes it`] : difference(path, expected, actual),
    ),
    // A limit, or a bug of ours, says nothing of the language.
    updates: ended === status.limit ? undefined : stale.map(([path, , actual]) => [path, actual]),
  };
}
