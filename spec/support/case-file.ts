// Reads case files, and makes a test of each question in them. spec/README.md describes the format.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sourceOf, type Source } from '../../theories/text/source';
import { matches } from './transcript';

/** What the sections before a question have given. */
export interface Given {
  /** The text of a definition, or the name of a bundled one. */
  readonly definition?: Source | string;
  readonly subject?: { readonly kind: string; readonly source: Source };
  readonly input: string;
  /** All that the case file holds, by name. */
  readonly files: ReadonlyMap<string, Source>;
}

export interface Case extends Given {
  /** The rest of the question's heading. */
  readonly argument: string;
  readonly expected: string;
}

/** Several answers, such as one for each route, must all be the expected one. */
type Answer = string | readonly string[];

export type Questions = Readonly<Record<string, (asked: Case) => Answer | Promise<Answer>>>;

export interface Check extends Case {
  readonly title: string;
  readonly kind: string;
}

const definitions = ['definition', 'language'];
const subjects = ['program', 'action', 'theory'];

/** Throws if a section is unknown, or if nothing is asserted of the file, a definition or a subject. */
export function checksIn(text: string, questions: Questions): Check[] {
  const checks: Check[] = [];
  const files = new Map<string, Source>();
  let given: Given = { input: '', files };
  let title = '';
  let unchecked: string | undefined = 'file';

  for (const section of text.matchAll(/^=== (\S+) *(.*)\n((?:(?!=== ).*\n)*)/gm)) {
    const [, kind, argument, lines] = section;
    const [body, line] = [lines.trimEnd(), text.slice(0, section.index).split('\n').length];
    if (definitions.includes(kind)) {
      if (unchecked !== undefined && unchecked !== 'file') break;
      const definition = kind === 'language' ? argument : sourceOf(argument || 'd.sem', body);
      if (typeof definition !== 'string') files.set(definition.name, definition);
      [given, title, unchecked] = [{ definition, input: '', files }, argument, 'definition'];
    } else if (subjects.includes(kind)) {
      if (subjects.includes(unchecked ?? '')) break;
      given = { ...given, subject: { kind, source: sourceOf('p', body) }, input: '' };
      [title, unchecked] = [argument || body.split('\n')[kind === 'theory' ? 1 : 0], kind];
    } else if (kind === 'file') files.set(argument, sourceOf(argument, body));
    else if (kind === 'input') given = { ...given, input: body };
    else if (kind === 'note') title = argument;
    else if (Object.hasOwn(questions, kind)) {
      const words = [kind, argument, title].filter((word) => word !== '').join(' ');
      checks.push({ ...given, title: `line ${line}: ${words}`, kind, argument, expected: body });
      unchecked = undefined;
    } else throw new Error(`line ${line}: unknown section ${kind}`);
  }
  if (unchecked !== undefined) throw new Error(`nothing is asserted of a ${unchecked}`);
  return checks;
}

/** Makes a test of each question in each `.txt` file of a folder. */
export function testCaseFiles(folder: string, questions: Questions): void {
  describe.each(readdirSync(folder).filter((file) => file.endsWith('.txt')))('%s', (file) => {
    for (const check of checksIn(readFileSync(join(folder, file), 'utf8'), questions)) {
      test(check.title, async () => {
        const { expected } = check;
        const answers = [await questions[check.kind](check)].flat();
        const shown = answers.map((answer) =>
          expected.includes('…') && matches(expected, answer) ? expected : answer,
        );
        expect([...new Set(shown)]).toEqual([expected]);
      });
    }
  });
}
