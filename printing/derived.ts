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

/** A step from an equation towards `imp` of its meaning in S. `maps` are still to be applied to the action, outermost first. */
export interface Descent {
  readonly reason: string;
  readonly maps: readonly string[];
  readonly action: Action;
}

export function descents({ meaning, stages = [] }: DerivedEquation): Descent[] {
  const mapsFrom = (stage: number): string[] => [
    'imp',
    ...stages
      .slice(stage)
      .map(({ implementation }) => implementation)
      .reverse(),
  ];
  return [...stages.map(({ before }) => before), meaning].map((action, i) => ({
    reason:
      i === 0
        ? `comp = ${[...mapsFrom(0), 'sem'].join(' after ')}`
        : `${stages[i - 1].implementation}, which implements ${stages[i - 1].theory}`,
    maps: mapsFrom(i),
    action,
  }));
}

function explanation(equation: DerivedEquation): string[] {
  const step = (reason: string, result: string): string[] => [`    -- by ${reason}`, `  = ${result}`];
  return [
    `comp[[ ${equation.pattern} ]]`,
    ...(equation.sugar === undefined ? [] : step('its definition', `comp[[ ${equation.sugar} ]]`)),
    ...descents(equation).flatMap(({ reason, maps, action }) =>
      step(
        reason,
        maps.reduceRight((inner, map) => `${map}[[ ${inner} ]]`, showMeaning(action)),
      ),
    ),
    ...rewrites(equation).flatMap(({ law, result }) => step(law, showCode(result))),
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

/** A language with its derived equations. */
export interface DerivedCompiler {
  readonly language: Language;
  readonly equations: readonly DerivedEquation[];
}
