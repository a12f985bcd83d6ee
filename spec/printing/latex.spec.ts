import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { derive } from '../../compiler/derive';
import { bundledTables } from '../../implementations/tables';
import { typesetDerivation } from '../../printing/latex/language';
import { typesetTheories } from '../../printing/latex/theory';
import { showTheory } from '../../printing/theory';
import { bundledDefinition, bundledDefinitions, loadLanguage } from '../../semantics/load';
import { readTheories } from '../../theories/abstract/library';
import { theories } from '../../theories/bundled';
import { range } from '../../theories/collections';
import { sourceOf, type Source } from '../../theories/text/source';
import { scratch, semimp, spawn } from '../support/cli';
import { exampleLanguage, exampleSource, examplesWith, exampleTheories } from '../support/examples';

function typeset(source: Source, explain = false) {
  const language = loadLanguage(source);
  return typesetDerivation({ equations: derive(language), language }, explain);
}
const squeezed = (latex: string) => latex.replace(/\s+/g, '');
const awkward = sourceOf('awkward.sem', readFileSync(join(__dirname, 'awkward.sem'), 'utf8'));
const theoryText = (name: string) => showTheory(theories.filter((theory) => theory.name === name)[0]);

describe('tables', () => {
  test("L has the equations of Mosses's Tables 3 and 9, and its rewrites only on request", () => {
    const latex = squeezed(typeset(bundledDefinition('L')));
    const left = String.raw`{\semname{Id}\semspace\semterminal{:=}\semspace\semname{AExp}}}{{=}}`;
    const update = String.raw`\semop{update}_{\semname{Id}}`;
    expect(latex).toContain(String.raw`{sem}${left}{\semapply{sem}{\semname{AExp}}\sempass${update}}`);
    expect(latex).toContain(String.raw`{comp}${left}{\semapply{comp}{\semname{AExp}}\sempush${update}}`);
    expect(latex).toContain('{CompilerfromLtoT}');
    expect(latex).not.toContain('Table7');
    expect(squeezed(typeset(bundledDefinition('L'), true))).toContain('Table7');
  });

  test('static actions have a table, and a law about them says so', () => {
    const latex = squeezed(typeset(exampleSource('typed/typed.sem')));
    const of = (map: string) => String.raw`\semapply{${map}}{\semterminal{true}}}{{=}}`;
    expect(latex.split('StaticsemanticsforTyped').map((part) => part.includes(of('static')))).toEqual([false, true]);
    expect(latex).toContain(of('sem'));
    expect(latex).toContain(String.raw`{\semname{same-rule}}{}{\semapply{static}{\semname{Exp}_{1}`);
    expect(typeset(bundledDefinition('L'))).not.toContain('Static semantics');
  });

  test('a signature has only its own forms', () => {
    expect(theoryText('T')).not.toMatch(/^(X\. A|pop|A1 >-)/m);
    expect(theoryText("Tx'")).toMatch(/^X\. A[^]*^pop/m);
  });
});

const hasLatex = process.env.CI === 'true' || spawn('pdflatex', ['--version']).status === 0;

(hasLatex ? describe : describe.skip)('pdflatex (skipped where it is not installed)', () => {
  const body = (latex: string) => latex.slice(latex.indexOf('\\semcaption{'), latex.lastIndexOf('\\end{document}'));
  const macros = (latex: string) => /% ---- begin semimp macros[^]*% ---- end semimp macros\n/.exec(latex)?.[0];

  function complaints(latex: string) {
    expect(latex).toMatch(/^[\n -~]*$/);
    const cwd = scratch({ 'out.tex': latex });
    const { status } = spawn('pdflatex', ['-interaction=batchmode', '-halt-on-error', '-draftmode', 'out.tex'], {
      cwd,
    });
    const log = readFileSync(join(cwd, 'out.log'), 'utf8');
    return [...(log.match(/^(!|Overfull|Missing character).*\n.*/gm) ?? []), ...(status === 0 ? [] : [status])];
  }

  test('sets every bundled language and theory within the margins', () => {
    const [first, ...others] = [
      typeset(bundledDefinition('L'), true),
      semimp(['derive', 'lucid', '--latex']).stdout,
      ...[...bundledDefinitions.values()].map((source) => typeset(source)),
      ...theories.map((theory) => typesetTheories([theory])),
    ];
    expect(others[0]).toContain('Compiler from Lucid');
    expect(complaints(first.replace('\\end{document}', (end) => others.map(body).join('') + end))).toEqual([]);
  });

  test('sets the tables, and each example with its theories and their implementations', () => {
    const [first, ...others] = [
      ...[...bundledTables.values()].map((source) => typesetTheories(readTheories(source))),
      ...examplesWith('.laws').map((file) => typesetTheories(exampleTheories(file))),
      ...examplesWith('.sem')
        .map(exampleLanguage)
        .map((language) => typesetDerivation({ equations: derive(language), language }, true)),
    ];
    expect(others.join()).toContain('Unwinding: an implementation of Handlers by Stack');
    expect(complaints(first.replace('\\end{document}', (end) => others.map(body).join('') + end))).toEqual([]);
  });

  test('sets awkward names, terminals and texts', () => expect(complaints(typeset(awkward, true))).toEqual([]));

  test('sets any character, and laws that nothing has checked', () => {
    const codes = [...range(0x500), ...range(0x900).map((i) => 0x2000 + i)];
    const text = codes.map((code) => `\\u${code.toString(16).padStart(4, '0')}`).join('');
    const name = String.fromCharCode(...codes).replace(/[\s:]/g, '');
    const laws = `theory X_1' extends S
law ${name}: writetext("${text}") = A1[2] ; A'[Z -> Z] ; contents(a)[1, Z] ; fix Y1'[-> Z]. update(A ; A) ; catch(k)
law long: pop[${'Z '.repeat(300)}] = ${'A ; '.repeat(3000)} A{Y <- (A){X <- (V)}} when ${'X not free in A, '.repeat(30)} Id ne Id`;
    expect(complaints(typesetTheories(readTheories(sourceOf('x.laws', laws))))).toEqual([]);
  });

  test('a table can be lifted into a float of a paper in two columns', () => {
    const latex = typeset(bundledDefinition('L'));
    const table = latex.slice(latex.lastIndexOf('\\begin{semtable}'), latex.lastIndexOf('\\end{document}'));
    const paper = String.raw`\documentclass[twocolumn]{article}${macros(latex)}
      \begin{document}Text.\begin{table}\caption{Ours}${table}\end{table}\end{document}`;
    expect(complaints(paper)).toEqual([]);
  });
});
