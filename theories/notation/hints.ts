// What people write from habit of other notations, and what to tell them.
import type { Signature } from '../signature';
import { matchAt, type Span } from '../text/source';

const partial = (name: string): string => `${name} can fault, so it is an action: write (z1! ; z2!) >- ${name}`;

const hints: readonly (readonly [RegExp, string])[] = [
  [/\/=|!=|<>/y, 'In a value, write ne.'],
  [/==?/y, 'In a value, write eq.'],
  [/&/y, 'In a value, write and.'],
  [/\|/y, 'In a value, write or.'],
  [/\/|div\b/y, partial('div')],
  [/%|mod\b/y, partial('mod')],
];

/** Advice on a sign that stands where an operator of values might. */
export function operatorAdvice({ source, start }: Span): string[] {
  const hint = hints.find(([pattern]) => matchAt(pattern, source.text, start) !== undefined);
  return hint === undefined ? [] : [hint[1]];
}

/** Advice on a named action that stands where a value is needed. A value reads `t-int` as a difference. */
export function actionAdvice({ source, start }: Span, { named }: Signature): string[] {
  const name = matchAt(/[\p{L}\p{N}_'-]+/uy, source.text, start) ?? '';
  return named?.has(name)
    ? [`${name} is an action, and a value is needed here. Bind its result first: ${name} >- x. …`]
    : [];
}
