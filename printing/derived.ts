// Derived equations as text.
import { rewrites, type DerivedEquation } from '../implementations/derive';
import type { Language } from '../semantics/language';
import { showAction } from '../theories/notation/print';
import type { Action } from '../theories/terms/action';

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
export interface DerivedCompiler {
  readonly name: string;
  readonly equations: readonly DerivedEquation[];
  /** Sentences that go before the equations. */
  readonly legend?: readonly string[];
  /** Absent if the equations come from no `.sem` file. */
  readonly language?: Language;
}

export function showDerivation({ equations, legend }: DerivedCompiler, explain: boolean): string {
  return (legend === undefined ? '' : `${legend.flatMap(comment).join('\n')}\n\n`) + showDerived(equations, explain);
}
