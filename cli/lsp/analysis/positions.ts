// Between our spans and the protocol's positions. Both count UTF-16 units, but a source has lost its byte order mark.
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Location, Position, Range } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { entry } from '../../../theories/collections';
import { isBundled, type Source, type Span } from '../../../theories/text/source';
import { installed } from '../../installed';
import { openAt } from './workspace';

const documents = new WeakMap<Source, TextDocument>();

const linesOf = (source: Source): TextDocument =>
  entry(documents, source, () => TextDocument.create('', '', 0, source.text));

/** How far the editor's columns are ahead of ours in a line. */
const shift = ({ name }: Source, line: number): number => Number(line === 0 && openAt(name)?.text[0] === '\uFEFF');

export function offsetOf(source: Source, { line, character }: Position): number {
  return linesOf(source).offsetAt({ line, character: Math.max(0, character - shift(source, line)) });
}

export function positionOf(source: Source, offset: number): Position {
  const { line, character } = linesOf(source).positionAt(offset);
  return { line, character: character + shift(source, line) };
}

/** The span of a stray character may end within a surrogate pair. */
export function rangeOf({ source, start, end }: Span): Range {
  const splits = (source.text.codePointAt(end - 1) ?? 0) > 0xffff;
  return { start: positionOf(source, start), end: positionOf(source, end + Number(splits)) };
}

export function locationOf(at: Span): Location {
  const path = isBundled(at.source) ? installed('bundled', basename(at.source.name)) : at.source.name;
  return { uri: openAt(path)?.uri ?? pathToFileURL(path).href, range: rangeOf(at) };
}

/** The cursor may stand just after what it is on. */
export const touches = ({ start, end }: Pick<Span, 'start' | 'end'>, offset: number): boolean =>
  start <= offset && offset <= end;

/** The shortest of the items that hold an offset, and the first of those. One that only ends there is a last resort. */
export function innermost<Item>(items: Iterable<Item>, spanOf: (item: Item) => Span, offset: number): Item | undefined {
  let [best, least]: [Item | undefined, number] = [undefined, Infinity];
  for (const item of items) {
    const at = spanOf(item);
    const size = at.end - at.start + (at.end === offset ? at.source.text.length : 0);
    if (touches(at, offset) && size < least) [best, least] = [item, size];
  }
  return best;
}
