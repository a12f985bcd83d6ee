// A definition and its compiler, like Mosses's Tables 1, 3 and 9.
import { rewrites, type DerivedEquation } from '../../implementations/derive';
import { operandNamed } from '../../semantics/definition/pattern';
import type { Language, PatternItem } from '../../semantics/language';
import { entry } from '../../theories/collections';
import { S } from '../../theories/s';
import type { Action } from '../../theories/terms/action';
import { showDomains, type Sort } from '../../theories/terms/sort';
import { quote } from '../../theories/text/quoting';
import { partsOf } from '../../theories/traverse';
import { caveat, showCode, showMeaning, type DerivedCompiler } from '../derived';
import { aligned, document, macro, row, type Table } from './document';
import { prose, styled } from './escape';
import { lawLines } from './laws';
import { condition, formula, variable } from './notation';

const terminal = (text: string): string =>
  styled(
    'semterminal',
    text.replace(/[^\S ]/g, (blank) => quote(blank).slice(1, -1)),
  );
const spaced = (items: readonly string[]): string => items.join(' \\semspace ');

function patternItem(item: PatternItem): string {
  if (item.kind !== 'group') return item.kind === 'terminal' ? terminal(item.text) : variable(item.name);
  const inside = spaced(item.items.map(patternItem));
  const alone = item.items.length === 1 && item.items[0].kind !== 'terminal' && !inside.includes("'");
  const separator = item.separator === undefined ? '' : `\\mkern1mu${terminal(item.separator)}`;
  return `${alone ? inside : `(${inside})`}${separator}^{${item.repeat}}`;
}

/** A phrase that comes as text, as in a law. */
function phrase(text: string, isOperand: (word: string) => boolean): string {
  const part = (piece: string): string => (isOperand(piece) ? variable(piece) : terminal(piece));
  const words = text.match(/(?:"(?:[^"\\]|\\.)*"|\S)+/g) ?? [];
  return spaced(
    words.map((word) => (word.match(/".*"|[\p{L}_][\p{L}\p{M}\p{N}_']*|[^\p{L}_]+/gu) ?? []).map(part).join(' ')),
  );
}

interface TypesetEquation extends DerivedEquation {
  /** The pattern, typeset. */
  readonly left: string;
}

function equationsBySort({ equations, language }: DerivedCompiler): Map<string, TypesetEquation[]> {
  const patterns = new Map(
    language?.constructs.map(({ sort, written, pattern }) => [`${sort.name} ${written}`, pattern]),
  );
  const rows = new Map<string, TypesetEquation[]>();
  for (const equation of equations) {
    const items = patterns.get(`${equation.sort} ${equation.pattern}`);
    // Without a grammar, operands are told by their capitals.
    const left = items ? spaced(items.map(patternItem)) : phrase(equation.pattern, (word) => /^\p{Lu}/u.test(word));
    entry(rows, equation.sort, () => []).push({ ...equation, left });
  }
  return rows;
}

function syntaxTable(name: string, sorts: ReadonlyMap<string, readonly TypesetEquation[]>): Table {
  const alternatives = (rows: readonly TypesetEquation[]): string =>
    rows.map(({ left }) => left || '\\varepsilon').join(' \\penalty0\\;\\mid\\; ');
  const lines = aligned([...sorts].map(([sort, rows]) => row(variable(sort), '{::=}', alternatives(rows))));
  return { caption: `Abstract syntax of ${name}`, lines: ['\\renewcommand{\\semhang}{1.9em}\\smallskip', ...lines] };
}

const sortOf = ({ source, target }: Sort): string => {
  const row = (domains: string): string => condition(showDomains(domains));
  return `\\sigma A = ${row(source)}, \\quad \\tau A = ${row(target)}`;
};

const heading = (map: string, sort: string): string =>
  macro('semheading', `$${macro('semapply', map, variable(sort))}$ equations`);

function equationLines(
  map: 'sem' | 'comp',
  sorts: ReadonlyMap<string, readonly TypesetEquation[]>,
  language?: Language,
): string[] {
  const operators = [...sorts].map(([sort, [{ meaning }]]) =>
    row(
      `A \\Leftarrow ${macro('semapply', map, variable(sort))}`,
      '\\quad',
      sortOf(language?.sorts.get(sort) ?? meaning),
    ),
  );
  const lines = (equation: TypesetEquation): string[] => {
    const [right, note] = map === 'sem' ? [showMeaning(equation.meaning)] : [showCode(equation.code), caveat(equation)];
    const line = row(macro('semapply', map, equation.left), '{=}', formula(right));
    return note === undefined ? [line] : [line, macro('semnote', prose(note))];
  };
  const equations = [...sorts].flatMap(([sort, rows]) => [heading(map, sort), ...aligned(rows.flatMap(lines))]);
  return [macro('semheading', 'operators'), ...aligned(operators), ...equations];
}

function explanationLines(sorts: ReadonlyMap<string, readonly TypesetEquation[]>): string[] {
  return [...sorts].flatMap(([sort, rows]) => [
    heading('comp', sort),
    ...rows.flatMap((equation) => [
      `${macro('semline', macro('semapply', 'comp', equation.left))}\\nobreak`,
      macro(
        'semstep',
        macro('semapply', 'imp', formula(showMeaning(equation.meaning))),
        '$\\semop{comp} = \\semop{imp} \\circ \\semop{sem}$',
      ),
      ...rewrites(equation).map(({ law, result }) => macro('semstep', formula(showCode(result)), prose(law))),
      '\\medskip',
    ]),
  ]);
}

function lawTables(name: string, language?: Language): Table[] {
  if (language === undefined || language.laws.length === 0) return [];
  const side = (text: string): string =>
    macro(
      'semapply',
      'sem',
      phrase(text, (word) => operandNamed(word, language) !== undefined),
    );
  const lines = language.laws.flatMap((law) => ('cases' in law ? lawLines(law) : lawLines(law, side)));
  return [{ caption: `Laws stated for ${name}`, lines: ['\\smallskip', ...aligned(lines)] }];
}

/** The least of the paper's theories that has these actions. */
function theoryOf(actions: readonly Action[], least: 'S' | 'T'): string {
  const parts = actions.flatMap(partsOf);
  const name = parts.some((part) => part.kind === 'shuffle' && part.name !== 'switch') ? "Tx$'$" : least;
  const extended = parts.some((part) => part.kind === 'operation' && !S.operators.includes(part.operator));
  return extended ? `${name}, with extensions` : name;
}

export function typesetDerivation(derivation: DerivedCompiler, explain = false): string {
  const { equations, language, legend = [] } = derivation;
  const [meanings, codes] = [equations.map(({ meaning }) => meaning), equations.map(({ code }) => code)];
  const [name, sorts] = [prose(derivation.name), equationsBySort(derivation)];
  const explanation = (): Table => ({
    caption: `Derivation of the compiler for ${name}. The reasons cite the tables of Mosses.`,
    lines: explanationLines(sorts),
  });
  const preface = legend.length === 0 ? [] : ['\\smallskip', prose(legend.join(' '))];
  return document([
    syntaxTable(name, sorts),
    {
      caption: `Standard semantics for ${name} using ${theoryOf(meanings, 'S')}`,
      lines: [...preface, ...equationLines('sem', sorts, language)],
    },
    ...lawTables(name, language),
    { caption: `Compiler from ${name} to ${theoryOf(codes, 'T')}`, lines: equationLines('comp', sorts, language) },
    ...(explain ? [explanation()] : []),
  ]);
}
