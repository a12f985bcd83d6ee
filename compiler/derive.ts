// The compiler that a definition gives: `imp` after `sem`, equation by equation, with the variables eliminated.
import { sampleOf, varyingOperands } from '../semantics/equation';
import type { Construct, Language } from '../semantics/language';
import { showAction } from '../theories/notation/print';
import type { Action } from '../theories/terms/action';
import { deriveAction } from './pipeline';

export interface DerivedEquation {
  /** The construct: its sort, and its pattern as written. */
  readonly sort: string;
  readonly pattern: string;
  /** The right side of the semantic equation, in S, with holes for the operands. */
  readonly meaning: Action;
  /** The right side of the derived equation, in Tx' without variables. */
  readonly code: Action;
  /** Present if the code depends on how many values some operands carry. It is then given for one length. */
  readonly varies?: { readonly operands: readonly string[]; readonly length: number };
}

function deriveConstruct(construct: Construct, language: Language): DerivedEquation {
  const operands = varyingOperands(construct, language);
  const { length, meaning } = sampleOf(construct, language);
  const varies = operands.length === 0 ? undefined : { operands, length };
  return { sort: construct.sort.name, pattern: construct.written, meaning, code: deriveAction(meaning), varies };
}

/** One equation for each construct, sort by sort. */
export function derive(language: Language): DerivedEquation[] {
  const sorts = [...language.sorts.keys()];
  return language.constructs
    .map((construct) => deriveConstruct(construct, language))
    .sort((a, b) => sorts.indexOf(a.sort) - sorts.indexOf(b.sort));
}

export function showCode(action: Action): string {
  return showAction(action, (name) => `comp[[ ${name} ]]`);
}

export function showMeaning(action: Action): string {
  return showAction(action, (name) => `sem[[ ${name} ]]`);
}

export function caveat({ varies }: DerivedEquation): string | undefined {
  if (varies === undefined) return undefined;
  const { operands, length } = varies;
  return `Shown for ${length} in ${operands.join(' and ')}: this equation cannot lose its variables until the program is known.`;
}

/** Each rewrite from `imp` of the semantic equation to the derived one, with its law. */
export function rewrites({ meaning }: DerivedEquation): { law: string; result: Action }[] {
  const steps: { law: string; result: Action }[] = [];
  const code = deriveAction(meaning, (law, result) => steps.push({ law, result }));
  return steps.length === 0 ? [{ law: 'imp, Table 7', result: code }] : steps;
}

function explanation(equation: DerivedEquation): string[] {
  return [
    `comp[[ ${equation.pattern} ]]`,
    '    -- by comp = imp after sem',
    `  = imp[[ ${showMeaning(equation.meaning)} ]]`,
    ...rewrites(equation).flatMap(({ law, result }) => [`    -- by ${law}`, `  = ${showCode(result)}`]),
    '',
  ];
}

const comment = (text?: string): string[] => (text === undefined ? [] : [`-- ${text}`]);

export function showDerived(equations: readonly DerivedEquation[], explain = false): string {
  const lines = equations.flatMap((equation, i) => [
    ...(equation.sort === equations[i - 1]?.sort ? [] : [...(i === 0 || explain ? [] : ['']), `-- ${equation.sort}`]),
    ...comment(caveat(equation)),
    ...(explain ? explanation(equation) : [`comp[[ ${equation.pattern} ]] = ${showCode(equation.code)}`]),
  ]);
  return `${lines.join('\n').trimEnd()}\n`;
}

/** A language's equations, with what a reader needs to know beside them. */
export interface Derivation {
  readonly name: string;
  readonly equations: readonly DerivedEquation[];
  /** Sentences that go before the equations. */
  readonly legend?: readonly string[];
  /** Absent if the equations come from no `.sem` file. */
  readonly language?: Language;
}

export function showDerivation({ equations, legend }: Derivation, explain: boolean): string {
  return (legend === undefined ? '' : `${legend.flatMap(comment).join('\n')}\n\n`) + showDerived(equations, explain);
}
