// A case file is a series of sections, each under a line `=== KIND [argument]`:
//
//   definition [FILE]  a definition, which the programs after it use; or `language NAME` for a bundled one
//   file FILE          a definition that the next ones may extend
//   program [TITLE]    a program, with its standard input in an `input` section after it
//   tree               the program's phrase, with brackets around each compound phrase
//   prints             what `run` prints by every route, with a fault last on a line that starts with `!`
//   error              the diagnostic for the definition or the program just before; its first lines will do
//   errors             the first line of every error in the definition or the program
//
// Text before the first section is a comment. Blank lines at the end of a section do not count.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { routes } from '../../compiler/execute';
import type { Language, Phrase } from '../../semantics/language';
import { loadLanguage } from '../../semantics/load';
import { lazy } from '../../theories/collections';
import { sourceOf, textOf, type Source } from '../../theories/text/source';
import { bundled, printed } from '../languages/support';
import { errorOf } from '../support/notation';
import { readProgram } from '../support/programs';

function tree(phrase: Phrase, outermost = true): string {
  if (phrase.kind === 'list') return `[${phrase.operands.map((operand) => tree(operand)).join(', ')}]`;
  if (phrase.kind !== 'construct') return textOf(phrase.at);
  const operands = phrase.operands.map((operand) => tree(operand, outermost && phrase.construct.pattern.length === 1));
  const words = phrase.construct.pattern.flatMap((item) => {
    if (item.kind === 'terminal') return item.text;
    return item.kind === 'group' && item.items.every(({ kind }) => kind === 'terminal') ? [] : operands.splice(0, 1);
  });
  return words.length === 1 || (outermost && words.length > 0) ? words.join(' ') : `(${words.join(' ')})`;
}

interface Check {
  readonly title: string;
  readonly actual: () => string[];
  readonly expected: string;
}

/** Throws if a section is unknown, or if nothing is asserted of the file, a definition or a program. */
export function checksIn(text: string): Check[] {
  const checks: Check[] = [];
  const files = new Map<string, Source>();
  let language: () => Language;
  let program: Source | undefined;
  let [input, title] = ['', ''];
  let unchecked: string | undefined = 'file';

  for (const section of text.matchAll(/^=== (\S+) *(.*)\n((?:(?!=== ).*\n)*)/gm)) {
    const [, kind, argument, lines] = section;
    const [body, line] = [lines.trimEnd(), text.slice(0, section.index).split('\n').length];
    const [source, given] = [program as Source, input];
    const expecting = (actual: (language: () => Language) => string[]) => {
      checks.push({ title: `line ${line}: ${kind} ${title}`, actual: actual.bind(null, language), expected: body });
      unchecked = undefined;
    };
    if (['definition', 'language', 'program'].includes(kind)) {
      if (unchecked === 'program' || (unchecked === 'definition' && kind !== 'program')) break;
      [program, input, title, unchecked] = [undefined, '', argument, kind === 'program' ? kind : 'definition'];
    }
    if (kind === 'file' || kind === 'definition') {
      const definition = sourceOf(argument || 'd.sem', body);
      files.set(definition.name, definition);
      if (kind === 'definition') language = lazy(() => loadLanguage(definition, (name) => files.get(`${name}.sem`)));
    } else if (kind === 'language') language = () => bundled(argument);
    else if (kind === 'program') program = sourceOf('p', body);
    else if (kind === 'input') input = body;
    else if (kind === 'tree') expecting((language) => [tree(language().parse(source))]);
    else if (kind === 'prints') {
      expecting((language) => {
        const read = readProgram(language(), source);
        return routes.flatMap((route) => [true, false].map((level) => printed(read, route, given, level).trimEnd()));
      });
    } else if (kind === 'error') {
      expecting((language) => {
        const loaded = source && language();
        const message = errorOf(() => (loaded ? readProgram(loaded, source) : language()));
        return [message.split('\n', body.split('\n').length).join('\n')];
      });
    } else if (kind === 'errors') {
      expecting((language) => [
        errorOf(() => (source ? readProgram(language(), source) : language()))
          .match(source ? /^p:.*/gm : /^\S+\.sem:.*/gm)
          ?.join('\n') ?? '',
      ]);
    } else throw new Error(`line ${line}: unknown section ${kind}`);
  }
  if (unchecked !== undefined) throw new Error(`nothing is asserted of a ${unchecked}`);
  return checks;
}

/** Makes a test of each assertion in each case file of a folder. */
export function testCaseFiles(folder: string): void {
  describe.each(readdirSync(folder))('%s', (file) => {
    test.each(checksIn(readFileSync(join(folder, file), 'utf8')))('$title', ({ actual, expected }) => {
      expect([...new Set(actual())]).toEqual([expected]);
    });
  });
}
