// Printed code that knows which part of the program each piece came from.
import type { Annotate } from '../../theories/text/source';
import type { Range } from '../workspace';
import { rangeIn } from './subject';

/** A piece of a listing, and its source. */
export interface SourceLink extends Range {
  readonly source: Range;
}

export interface Listing {
  readonly text: string;
  readonly origins: readonly SourceLink[];
}

/**
 * The printer's pieces are put between control characters, which are then taken out again. Every printer escapes the
 * user's own control characters, so none is mistaken for ours.
 */
export function listingOf(print: (annotate: Annotate) => string): Listing {
  const sources: Range[] = [];
  const marked = print((code, at) => {
    const source = rangeIn('program', at);
    return source === undefined ? code : `\x01${(sources.push(source) - 1).toString(36)}\x02${code}\x03`;
  });

  const origins: SourceLink[] = [];
  const open: Omit<SourceLink, 'to'>[] = [];
  let removed = 0;
  // eslint-disable-next-line no-control-regex
  const text = marked.replace(/\x01(\w+)\x02|\x03/g, (mark, number: string | undefined, offset: number) => {
    const here = offset - removed;
    const opened = number === undefined ? open.pop() : undefined;
    if (number !== undefined) open.push({ from: here, source: sources[parseInt(number, 36)] });
    if (opened !== undefined && opened.from < here) origins.push({ ...opened, to: here });
    removed += mark.length;
    return '';
  });
  return { text: text.trimEnd(), origins };
}
