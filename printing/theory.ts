// The table of a theory as plain text.
import type { Theory } from '../theories/theory';
import { signatureOf, type OperatorRow } from './latex/signature';
import { writtenLaws } from './latex/written';

const clause = (word: string, conditions: readonly string[]): string =>
  conditions.length === 0 ? '' : `   ${word} ${conditions.join(', ')}`;

/** `source A1 source A2` is hard to read without a sign between its parts. */
const dotted = (text: string): string =>
  text.replace(/(?<=\b(?:[AVXY]\d?|[dstTZ])) (?=(?:source|target|reverse|[dst])\b)/g, ' · ');

function signatureLines(rows: readonly OperatorRow[]): string[] {
  const width = rows.reduce((widest, { forms }) => Math.max(widest, forms.length === 1 ? forms[0].length : 0), 0);
  return rows.map(({ forms, source, target, conditions }) => {
    const sort = source === '' ? target : `${source} -> ${target}`;
    return `${forms.join(', ').padEnd(width)} : ${dotted(sort + clause('where', conditions))}`;
  });
}

export function showTheory(theory: Theory): string {
  const { actions, values } = signatureOf(theory);
  const laws = theory.laws().flatMap((law) => {
    const { shown, remark } = writtenLaws(law);
    const lines = shown.map(
      ({ left, right, conditions }) => `law ${law.name}: ${left} = ${right}${clause('when', conditions)}`,
    );
    return remark === undefined ? lines : [...lines, `  -- ${remark}`];
  });
  const sections = [
    [`theory ${theory.name}`],
    ['-- actions', ...signatureLines(actions)],
    ['-- values', ...signatureLines(values)],
    ['-- equations', ...laws],
  ];
  return `${sections.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}
