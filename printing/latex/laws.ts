// Laws, as they were written.
import type { PhraseLaw } from '../../semantics/language';
import type { Law } from '../../theories/laws/law';
import { macro, measurable, row } from './document';
import { prose, styled } from './escape';
import { condition, formula } from './notation';
import { writtenLaws } from './written';

function proviso(conditions: readonly string[]): string {
  const all = conditions.map(condition).join('\\semcomma ');
  return measurable(all) ? macro('semfor', all) : `\\quad\\text{for } ${all}`;
}

/** `side` typesets each side of a law over phrases. */
export function lawLines(law: Law | PhraseLaw, side: (text: string) => string = formula): string[] {
  const { shown, remark } = writtenLaws(law);
  const label = /^\d+$/.test(law.name) ? styled('text', `${law.name}.`) : styled('semname', law.name);
  const lines = shown.map(({ left, right, conditions }, i) => {
    const equation = `${side(left)} \\semequals ${side(right)}`;
    return row(i === 0 ? label : '', '', conditions.length === 0 ? equation : `${equation} ${proviso(conditions)}`);
  });
  return remark === undefined ? lines : [...lines, macro('semnote', prose(remark))];
}
