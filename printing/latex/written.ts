// The parts of a law, a named action or an implementation, in its author's own spelling.
import type { PhraseLaw } from '../../semantics/language';
import type { Row } from '../../theories/abstract/translation';
import { present } from '../../theories/collections';
import type { Law } from '../../theories/laws/law';
import { entriesOf } from '../../theories/notation/entries';
import type { NamedAction } from '../../theories/notation/expand';
import { insideOf, Tokens } from '../../theories/notation/tokens';
import { textOf, type Span } from '../../theories/text/source';

interface WrittenCase {
  readonly left: string;
  readonly right: string;
  readonly conditions: readonly string[];
}

/** Up to a word or a sign, on one line and without comments. A phrase comes without its brackets. */
function readUntil(tokens: Tokens, end = ''): string {
  let text = '';
  for (let depth = 0; tokens.peek().kind !== 'end' && !(depth === 0 && tokens.accept(end));) {
    depth += Number(tokens.sees('[')) - Number(tokens.sees(']'));
    const [before, token] = [tokens.peek(-1), tokens.next()];
    if (text === '' && token.kind === 'phrase') text = textOf(insideOf(token)).trim();
    else text += (text === '' || before.at.end === token.at.start ? '' : ' ') + textOf(token.at);
  }
  return text;
}

export function writtenText(text: Span): string {
  return readUntil(new Tokens(text));
}

export function writtenAction({ at }: NamedAction): [head: string, body: string] {
  const tokens = new Tokens(at);
  tokens.next();
  return [readUntil(tokens, '='), readUntil(tokens)];
}

export function writtenRow({ at, sides }: Row): { map: string; left: string; right: string } {
  return { map: new Tokens(at).peek().text, left: writtenText(sides[0]), right: writtenText(sides[1]) };
}

function writtenCase(entry: Span): WrittenCase {
  const tokens = new Tokens({ ...entry, start: entry.start + textOf(entry).indexOf(':') + 1 });
  const side = (end: string): string => {
    if (tokens.peek(1).kind === 'phrase') tokens.accept('static');
    return readUntil(tokens, end);
  };
  const [left, right] = [side('='), side('when')];
  const conditions: string[] = [];
  while (tokens.peek().kind !== 'end') conditions.push(readUntil(tokens, ','));
  return { left, right, conditions };
}

/** Of a law with many cases, the first ones say little; so one from well inside stands for all. */
export function writtenLaws(law: Law | PhraseLaw): { shown: WrittenCase[]; remark?: string } {
  if (!('cases' in law) || law.cases.length === 1) return { shown: [writtenCase(law.at)] };
  const { cases } = law;
  const entries = entriesOf(law.at.source);
  const chosen = cases.length <= 2 ? cases : [cases[Math.floor((2 * cases.length) / 3)]];
  const shown = chosen.map(({ left }) => writtenCase(present(entries.find(({ end }) => left.at.start < end))));
  return {
    shown,
    remark: chosen === cases ? undefined : `One of ${cases.length} cases, which differ in their indices.`,
  };
}
