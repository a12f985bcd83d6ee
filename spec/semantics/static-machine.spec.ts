// The static machine must find just what the model finds.
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { programTexts } from '../../proofs/generators/programs';
import type { Language } from '../../semantics/language';
import { bundledDefinition, loadLanguage } from '../../semantics/load';
import type { StaticFindings } from '../../semantics/static/compile-time';
import { instanceOf } from '../../semantics/static/instances';
import { performStatic, staticAction, staticFindings, withoutSugar } from '../../semantics/statics';
import { present } from '../../theories/collections';
import { showValue } from '../../theories/notation/print';
import { attempt } from '../../theories/text/diagnostic';
import { sourceOf } from '../../theories/text/source';
import { partsOf } from '../../theories/traverse';

const read = (...path: string[]) => readFileSync(join(__dirname, ...path), 'utf8');

/** Tells whether the text was a program, and so was compared. */
function agrees(language: Language, text: string): boolean {
  const parsed = attempt(() => withoutSugar(language.parse(sourceOf('p', text)), language));
  if (parsed._tag === 'Left') return false;
  const [phrase, statics] = [parsed.right, present(language.statics)];
  const summary = ({ errors, warnings, constants }: StaticFindings) => ({
    reports: [errors, warnings].map((all) => all.map(({ message, at }) => [message, at?.start, at?.end])),
    constants: partsOf(phrase).map((part) =>
      [...(constants.get(part) ?? [])].map(([name, it]) => [name, showValue(it)]),
    ),
  });
  const action = staticAction(statics, phrase);
  expect(instanceOf(statics, phrase)?.size).toBe(action.size);
  expect(summary(staticFindings(statics, phrase))).toEqual(summary(performStatic(action)));
  return true;
}

test.each(['tiger', 'mincaml'])('on the programs of the cases for %s', (name) => {
  const language = loadLanguage(bundledDefinition(name));
  const sections = read('..', 'languages', 'cases', `${name}.txt`).matchAll(/^=== program.*\n((?:(?!=== ).*\n)*)/gm);
  expect([...sections].filter(([, text]) => agrees(language, text)).length).toBeGreaterThan(10);
});

test.each([
  ['tiger', bundledDefinition('tiger')],
  ['mincaml', bundledDefinition('mincaml')],
  ['control', sourceOf('control.sem', read('control.sem'))],
])('on generated programs of %s', (_, definition) => {
  const language = loadLanguage(definition);
  const texts = fc.sample(programTexts(language), { seed: 1, numRuns: 100 });
  expect(texts.filter((text) => agrees(language, text)).length).toBeGreaterThan(50);
});

test('a declaration that an operand leaves to the scope around it is left to the model', () => {
  const text = `language Hoisting
uses Statics
sort Cmd : () -> ()
program Cmd
Cmd [[ def Id ]]             = skip    static procedure(Id, warn("called ", Id))
Cmd [[ use Id ]]             = skip    static call(Id)
Cmd [[ Cmd1 ; Cmd2 ]] left 1 = skip`;
  const language = loadLanguage(sourceOf('d.sem', text));
  const phrase = language.parse(sourceOf('p', 'use f; def f'));
  expect(instanceOf(present(language.statics), phrase)).toBeUndefined();
  expect(staticFindings(present(language.statics), phrase).warnings.map(({ message }) => message)).toEqual([
    'called f',
  ]);
});
