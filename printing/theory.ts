// The table of a theory as plain text.
import { isWritten, type Implementation } from '../theories/abstract/theory';
import type { NamedAction } from '../theories/notation/expand';
import type { Theory } from '../theories/theory';
import { dataOf, signatureOf, type OperatorRow } from './latex/signature';
import { writtenAction, writtenLaws, writtenRow, writtenText } from './latex/written';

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

const actionLines = (actions: readonly NamedAction[]): string[] =>
  actions.map((action) => `action ${writtenAction(action).join(' = ')}`);

function implementationLines({ at, actions, invariants, rows }: Implementation): string[] {
  return [
    writtenText(at),
    ...actionLines(actions),
    ...invariants.map((invariant) => writtenText(invariant.at)),
    ...[...rows.values()].map(writtenRow).map(({ map, left, right }) => `${map}[[ ${left} ]] = ${right}`),
  ];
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
  const written = isWritten(theory) ? theory : undefined;
  const sections = [
    [
      `theory ${theory.name}`,
      ...dataOf(theory).map(([name, alternatives]) => `data ${name} = ${alternatives.join(' | ')}`),
    ],
    ['-- actions', ...signatureLines(actions)],
    ['-- values', ...signatureLines(values)],
    ...(written?.actions.length ? [['-- named actions', ...actionLines(written.actions)]] : []),
    ['-- equations', ...laws],
    ...(written?.implementations.map(implementationLines) ?? []),
  ];
  return `${sections.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}
