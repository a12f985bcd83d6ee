// The message for a phrase with two readings.
import { reject } from '../../theories/text/diagnostic';
import { quote } from '../../theories/text/quoting';
import { showPosition, textOf, type Span } from '../../theories/text/source';
import { abridged, counted } from '../../theories/text/wording';
import { fold, operandsOf } from '../../theories/traverse';
import type { Construct, Phrase } from '../language';

/** A phrase's text, with brackets around each compound phrase inside it. */
function grouped(root: Phrase, whole: Span): string {
  const { text } = whole.source;
  return fold<Phrase, string>(root, operandsOf, (phrase, operands) => {
    const { start, end } = phrase === root ? whole : phrase.at;
    let [result, offset] = ['', start];
    phrase.operands.forEach(({ kind, at, operands: parts }, i) => {
      if (at.end === at.start) return;
      const bracketed = text[at.start - 1] === '(' && text[at.end] === ')';
      const compound = kind === 'construct' && parts.some((part) => part.at.end - part.at.start < at.end - at.start);
      result += text.slice(offset, at.start) + (compound && !bracketed ? `(${operands[i]})` : operands[i]);
      offset = at.end;
    });
    return result + text.slice(offset, end);
  });
}

function outermost(phrase: Phrase): Construct | undefined {
  return phrase.kind === 'construct'
    ? phrase.construct
    : phrase.operands.map(outermost).find((construct) => construct !== undefined);
}

const equationOf = ({ sort, written, at }: Construct): string => `${sort.name} [[ ${written} ]] at ${showPosition(at)}`;

/** What an operand of this sort is in one reading, leaving aside the phrases within it. */
function outline(phrase: Phrase, sort: string): string {
  const { operands, at } = phrase;
  if (phrase.kind === 'list' && operands.length === 0) return `no ${sort}`;
  if (phrase.kind === 'list' && operands.length > 1) return `${counted(operands.length, 'phrase')} of ${sort}`;
  const what = at.start === at.end ? `an empty ${sort}` : `${quote(abridged(textOf(at)))} as ${sort}`;
  return phrase.kind === 'construct' ? `${what}, by ${equationOf(phrase.construct)}` : what;
}

/** The outermost operand in which two readings differ, as each of them has it. */
function difference(readings: readonly Phrase[], sort: string): string[] | undefined {
  const pending = [{ pair: readings, sort }];
  for (const { pair, sort } of pending) {
    const [one, other] = pair;
    const outlines = pair.map((phrase) => outline(phrase, sort));
    if (outlines[0] !== outlines[1]) return outlines;
    one.operands.forEach((operand, i) => {
      const of = one.kind === 'construct' ? one.construct.operands[i].of : sort;
      pending.push({ pair: [operand, other.operands[i]], sort: of });
    });
  }
  return undefined;
}

export function rejectAmbiguity(at: Span, readings: readonly Phrase[]): never {
  const constructs = readings.map(outermost);
  const lines = readings.map((phrase, i) => {
    const construct = constructs[i];
    return `  ${abridged(grouped(phrase, at), 120)}${construct ? `    by ${equationOf(construct)}` : ''}`;
  });
  const message = `ambiguous phrase: ${quote(abridged(textOf(at)))} can be read in two ways`;
  const ranks = 'Use brackets here, or rank the constructs in the definition with left, right or none.';
  if (lines[0] !== lines[1]) reject(message, at, ...lines, ranks);
  const details = difference(readings, constructs[0]?.sort.name ?? 'phrase');
  const alike = [lines[0], 'The two differ only in which optional or repeated part of a pattern takes a terminal.'];
  const notes = details?.map((detail, i) => `${lines[i]}, with ${detail}`) ?? alike;
  return reject(message, at, ...notes, 'Change the definition so that only one of them fits.');
}
