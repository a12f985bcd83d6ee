// A definition and its compiler, like Mosses's Tables 1, 3 and 9.
import { rewrites, type DerivedEquation } from '../../implementations/derive';
import { constructKey, operandNamed } from '../../semantics/definition/pattern';
import { sampleOf, statedSide as sideOf } from '../../semantics/equation';
import type { Construct, Language, PatternItem } from '../../semantics/language';
import { itemsOf, statedOf } from '../../semantics/unrolling';
import { entry } from '../../theories/collections';
import { showAction } from '../../theories/notation/print';
import { S } from '../../theories/s';
import type { Action } from '../../theories/terms/action';
import { showDomains, type Sort } from '../../theories/terms/sort';
import { quote } from '../../theories/text/quoting';
import { partsOf } from '../../theories/traverse';
import { caveat, descents, showCode, showMeaning, type DerivedCompiler } from '../derived';
import { aligned, document, macro, row, type Table } from './document';
import { prose, styled } from './escape';
import { implementationTable } from './implementation';
import { lawLines } from './laws';
import { condition, formula, variable } from './notation';
import { dataLines, theoryTable } from './theory';

const terminal = (text: string): string =>
  styled(
    'semterminal',
    text.replace(/[^\S ]/g, (blank) => quote(blank).slice(1, -1)),
  );
const spaced = (items: readonly string[]): string => items.join(' \\semspace ');

function patternItem(item: PatternItem): string {
  if (item.kind !== 'group') return item.kind === 'terminal' ? terminal(item.text) : variable(item.name);
  const inside = spaced(itemsOf(item).map(patternItem));
  const alone = !item.nested && item.items.length === 1 && item.items[0].kind !== 'terminal' && !inside.includes("'");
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
  /** The same as its definition has it, if it is unrolled. */
  readonly stated?: string;
}

function equationsBySort({ equations, language }: DerivedCompiler): Map<string, TypesetEquation[]> {
  const constructs = new Map(language.constructs.map((each) => [`${each.sort.name} ${each.written}`, each]));
  const rows = new Map<string, TypesetEquation[]>();
  for (const equation of equations) {
    const construct = constructs.get(`${equation.sort} ${equation.pattern}`);
    const items = construct?.pattern;
    // Without a grammar, operands are told by their capitals.
    const left = items ? spaced(items.map(patternItem)) : phrase(equation.pattern, (word) => /^\p{Lu}/u.test(word));
    const stated = construct?.unrolled && spaced(statedOf(construct).pattern.map(patternItem));
    entry(rows, equation.sort, () => []).push({ ...equation, left, stated });
  }
  return rows;
}

function syntaxTable(name: string, sorts: ReadonlyMap<string, readonly TypesetEquation[]>): Table {
  const alternatives = (rows: readonly TypesetEquation[]): string =>
    [...new Set(rows.map(({ left, stated = left }) => stated || '\\varepsilon'))].join(' \\penalty0\\;\\mid\\; ');
  const lines = aligned([...sorts].map(([sort, rows]) => row(variable(sort), '{::=}', alternatives(rows))));
  return { caption: `Abstract syntax of ${name}`, lines: ['\\renewcommand{\\semhang}{1.9em}\\smallskip', ...lines] };
}

const sortOf = ({ source, target }: Sort): string => {
  const row = (domains: string): string => condition(showDomains(domains));
  return `\\sigma A = ${row(source)}, \\quad \\tau A = ${row(target)}`;
};

const heading = (map: string, sort: string): string =>
  macro('semheading', `$${macro('semapply', map, variable(sort))}$ equations`);

const phraseIn = (language: Language, text: string): string =>
  phrase(text, (word) => operandNamed(word, language) !== undefined);

/** An action that may have operators of the theories that a language uses. */
const formulaIn = (language: Language, action: Action): string =>
  formula(
    showMeaning(action),
    false,
    language.lowering || language.signature.heap ? language.lexicon.signature : undefined,
  );

const codeIn = (language: Language, code: Action): string =>
  formula(showCode(code), false, language.signature.heap ? language.signature : undefined);

function statedSide({ sugar, stages, meaning }: DerivedEquation, language: Language): string {
  return sugar === undefined
    ? formulaIn(language, stages?.[0].before ?? meaning)
    : macro('semapply', 'sem', phraseIn(language, sugar));
}

function equationLines(
  map: 'sem' | 'comp',
  sorts: ReadonlyMap<string, readonly TypesetEquation[]>,
  language: Language,
): string[] {
  const operators = [...sorts].map(([sort, [{ meaning }]]) =>
    row(
      `A \\Leftarrow ${macro('semapply', map, variable(sort))}`,
      '\\quad',
      sortOf(language.sorts.get(sort) ?? meaning),
    ),
  );
  const lines = (equation: TypesetEquation): string[] => {
    const [right, note] =
      map === 'sem' ? [statedSide(equation, language)] : [codeIn(language, equation.code), caveat(equation)];
    const line = row(macro('semapply', map, equation.left), '{=}', right);
    return note === undefined ? [line] : [line, macro('semnote', prose(note))];
  };
  const equations = [...sorts].flatMap(([sort, rows]) => [heading(map, sort), ...aligned(rows.flatMap(lines))]);
  return [macro('semheading', 'operators'), ...aligned(operators), ...equations];
}

function descentLines(equation: DerivedEquation, language: Language): string[] {
  const { sugar } = equation;
  const steps = descents(equation).map(({ reason, maps, action }, i) => {
    const names = maps.map((map) => styled('semop', map));
    const result = names.reduceRight(
      (inner, name) => `${name}\\semopen\\mkern1mu ${inner}\\mkern1mu\\semclose`,
      formulaIn(language, action),
    );
    return macro(
      'semstep',
      result,
      i === 0 ? `$\\semop{comp} = ${names.join(' \\circ ')} \\circ \\semop{sem}$` : prose(reason),
    );
  });
  return sugar === undefined
    ? steps
    : [macro('semstep', macro('semapply', 'comp', phraseIn(language, sugar)), 'its definition'), ...steps];
}

function explanationLines(sorts: ReadonlyMap<string, readonly TypesetEquation[]>, language: Language): string[] {
  return [...sorts].flatMap(([sort, rows]) => [
    heading('comp', sort),
    ...rows.flatMap((equation) => [
      `${macro('semline', macro('semapply', 'comp', equation.left))}\\nobreak`,
      ...descentLines(equation, language),
      ...rewrites(equation).map(({ law, result }) => macro('semstep', codeIn(language, result), prose(law))),
      '\\medskip',
    ]),
  ]);
}

function dataTables(name: string, language: Language): Table[] {
  const lines = dataLines(language.signature);
  return lines.length === 0 ? [] : [{ caption: `Data of ${name}`, lines: ['\\smallskip', ...aligned(lines)] }];
}

/** A construct that has the default static action is left out. */
function staticTables(name: string, dynamic?: Language): Table[] {
  if (dynamic?.statics === undefined) return [];
  const { language, written } = dynamic.statics;
  const stated = language.constructs.filter((construct) => written.has(constructKey(construct)));
  const line = (construct: Construct): string => {
    const action = sideOf(construct, language, sampleOf(construct, language).sorts);
    const right = showAction(action, (operand) => `static[[ ${operand} ]]`);
    const left = macro('semapply', 'static', spaced(construct.pattern.map(patternItem)));
    return row(left, '{=}', formula(right, false, language.lexicon.signature));
  };
  const sorts = [...language.sorts].map(([sort, stated]) =>
    row(`A \\Leftarrow ${macro('semapply', 'static', variable(sort))}`, '\\quad', sortOf(stated)),
  );
  const equations = [...language.sorts.keys()].flatMap((sort) => {
    const own = stated.filter((construct) => construct.sort.name === sort);
    return own.length === 0 ? [] : [heading('static', sort), ...aligned(own.map(line))];
  });
  const lines = [macro('semheading', 'operators'), ...aligned(sorts), ...equations];
  return [{ caption: `Static semantics for ${name}`, lines }];
}

function lawTables(name: string, language: Language): Table[] {
  if (language.laws.length === 0) return [];
  const side = (map: string) => (text: string) => macro('semapply', map, phraseIn(language, text));
  const action = (text: string): string => formula(text, false, language.lexicon.signature);
  const lines = language.laws.flatMap((law) =>
    lawLines(law, 'cases' in law ? action : side(law.isStatic ? 'static' : 'sem')),
  );
  return [{ caption: `Laws stated for ${name}`, lines: ['\\smallskip', ...aligned(lines)] }];
}

/** Each theory on the way to S, and the implementation that the language goes by. */
function implementationTables(language: Language): Table[] {
  const links = language.chain;
  return links.flatMap(({ theory, implementation }, i) => {
    const earlier = links.slice(0, i);
    const isNew = implementation !== undefined && !earlier.some((link) => link.implementation === implementation);
    return [
      ...(earlier.some((link) => link.theory === theory) ? [] : [theoryTable(theory)]),
      ...(isNew ? [implementationTable(theory, implementation)] : []),
    ];
  });
}

/** The least of the paper's theories that has these actions. */
function theoryOf(actions: readonly Action[], least: 'S' | 'T'): string {
  const parts = actions.flatMap(partsOf);
  const name = parts.some((part) => part.kind === 'shuffle' && part.name !== 'switch') ? "Tx$'$" : least;
  const extended = parts.some((part) => part.kind === 'operation' && !S.operators.includes(part.operator));
  return extended ? `${name}, with extensions` : name;
}

export function typesetDerivation(derivation: DerivedCompiler, explain = false): string {
  const { equations, language } = derivation;
  const [meanings, codes] = [equations.map(({ meaning }) => meaning), equations.map(({ code }) => code)];
  const [name, sorts] = [prose(language.name), equationsBySort(derivation)];
  const explanation = (): Table => ({
    caption: `Derivation of the compiler for ${name}. The reasons cite the tables of Mosses.`,
    lines: explanationLines(sorts, language),
  });
  const used = language.uses.map(({ theory }) => prose(theory.name));
  return document([
    syntaxTable(name, sorts),
    ...dataTables(name, language),
    {
      caption: `Standard semantics for ${name} using ${[...used, theoryOf(meanings, 'S')].join(' and ')}`,
      lines: equationLines('sem', sorts, language),
    },
    ...staticTables(name, language),
    ...lawTables(name, language),
    ...implementationTables(language),
    { caption: `Compiler from ${name} to ${theoryOf(codes, 'T')}`, lines: equationLines('comp', sorts, language) },
    ...(explain ? [explanation()] : []),
  ]);
}
