// The pieces of a schedule are written in the action notation, with capitalised words for what varies.
import { lazy } from '../../../theories/collections';
import { readAction } from '../../../theories/notation/read-action';
import type { Action } from '../../../theories/terms/action';
import { hole } from '../../../theories/terms/build';
import { integers, truths } from '../../../theories/terms/domain';
import { fill, type TokenValue } from '../../../theories/terms/fill';
import { rowOf, showDomains, type Domains } from '../../../theories/terms/sort';
import { constant, valueHole } from '../../../theories/terms/value';
import { sourceOf, type Span } from '../../../theories/text/source';

/**
 * An item travels as two integers: its kind, then its datum. A truth value's datum is 0 or 1. That of an undefined
 * value is its reason: a site of the program, plus `Sites` times the time. A value that is not yet known is Pending.
 */
export const kinds = { Pending: 0n, Integer: 1n, Truth: 2n, Eod: 3n, Undefined: 4n } as const;

/** The words in which templates give sorts. */
export const rows = {
  int: rowOf(integers),
  truth: rowOf(truths),
  item: rowOf(integers, integers),
} as const;

const rowWords = new RegExp(Object.keys(rows).join('|'), 'g');
const rowNamed = (word: string): Domains => rows[word as keyof typeof rows];

/** A reason that only says to try again later. */
const interruptions = { OutOfTurn: -1n } as const;

const constants = new Map(Object.entries({ ...kinds, ...interruptions, Sites: 2n ** 24n, Word: 2n ** 62n }));

/** A word stands for an action, an integer or a name. */
export type Arguments = Readonly<Record<string, Action | bigint | number | string>>;

/** A word that is given no part stays in the action as an unknown. */
export type ActionTemplate = (parts?: Arguments, at?: Span) => Action;

/** An action that is all the code of one spot of the program. */
export function placed(action: Action, at: Span): Action {
  return fill(action, { action: () => undefined, token: () => undefined, at });
}

function tokenOf(part: Arguments[string] | undefined): TokenValue | undefined {
  if (typeof part === 'string') return { text: part, quoted: false };
  const integer = typeof part === 'number' || typeof part === 'bigint' ? BigInt(part) : undefined;
  return integer === undefined ? undefined : { text: `${integer}`, quoted: false, integer };
}

function schemaOf(text: string, sorts: Readonly<Record<string, string>>): Action {
  const holes = Object.entries(sorts).map(([name, sort]) => {
    const [source, target] = sort.replace(rowWords, rowNamed).replaceAll(' ', '').split('->');
    return [name, hole(name, { source, target })] as const;
  });
  const values = (text.match(/\b[A-Z][a-z]\w*/g) ?? []).map((name) => {
    const known = constants.get(name);
    return [name, known === undefined ? valueHole(name, integers.letter) : constant(integers.letter, known)] as const;
  });
  const spelled = text.replace(/\[.*?\]/g, (sort) => sort.replace(rowWords, (word) => showDomains(rowNamed(word))));
  return readAction(sourceOf('Lucid', spelled), { assignment: { actions: new Map(holes), values: new Map(values) } });
}

/** Gives a reader of templates in which the given words are actions, each with its sort, such as `int -> item`. */
export function notation(sorts: Readonly<Record<string, string>> = {}): (text: string) => ActionTemplate {
  return (text) => {
    const schema = lazy(() => schemaOf(text, sorts));
    return (parts = {}, at) => {
      const action = (name: string): Action | undefined => (typeof parts[name] === 'object' ? parts[name] : undefined);
      return fill(schema(), { action, token: (name) => tokenOf(parts[name]), at });
    };
  };
}
