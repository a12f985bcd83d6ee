// What the code for an operator can ask of the C file that it is emitted into.

import { fold } from '../../../theories/traverse';
import type { Width } from '../../runtime/arrays';

/** Some C that a file holds once, after the pieces that it needs, and only if something uses it. */
export interface Piece {
  readonly needs?: readonly Piece[];
  readonly text: string | ((options: COptions) => string);
}

type Insertion = string | number | ((options: COptions) => string | number | undefined);

/** A tag for the text of a piece, which starts on a line of its own. Backslashes in it are C's. */
export function piece(...needs: Piece[]): (parts: TemplateStringsArray, ...insertions: Insertion[]) => Piece {
  return (parts, ...insertions) => ({
    needs,
    text: (options) =>
      String.raw(parts, ...insertions.map((it) => (typeof it === 'function' ? it(options) : it))).slice(1),
  });
}

export interface COptions {
  /** Whether `run --via c` is in charge. It is told the results on descriptor 3 and the input on 4, and holds 5 open. */
  readonly hosted: boolean;
  readonly steps?: number;
  readonly arrays: number;
  readonly width?: Width;
  readonly heap?: boolean;
}

export interface CExpression {
  readonly text: string;
  /** Whether it needs brackets beside an operator. */
  readonly loose?: boolean;
}

export interface CContext {
  readonly need: (piece: Piece) => void;
  /** Makes sure of a piece, and gives a call of a function in it. */
  readonly call: (piece: Piece, name: string, ...operands: string[]) => string;
  /** A string literal that says where in the source an instruction comes from. */
  readonly position: (address: number) => string;
  /** The name of an array: in a routine, of its own copy; in `main`, of a member of `arrays`. */
  readonly array: (array: number) => string;
  /** That of the elements of every array, if not 8. */
  readonly width?: Width;
  /** A string literal, a comma, and its length in bytes. */
  readonly text: (text: number) => string;
}

/** The position of the latest call of one of the definition's own procedures. */
export const caller = piece()`
static const char *caller = "";

static inline void called_from(const char *position) {
  caller = position;
}`;

/** A string literal. Whatever is not plain ASCII is written as bytes, so a user's text stays data. */
export function cString(text: string): string {
  const letters = Array.from(new TextEncoder().encode(text), (byte) => {
    const letter = String.fromCharCode(byte);
    if (letter === '\n') return '\\n';
    return /[ -~]/.test(letter) && !/["\\?]/.test(letter) ? letter : `\\${byte.toString(8).padStart(3, '0')}`;
  });
  return `"${letters.join('')}"`;
}

/** A string literal, a comma, and its length in bytes, for text that may hold NUL. */
export function cText(text: string): string {
  return `${cString(text)}, ${new TextEncoder().encode(text).length}`;
}

/** Each piece once, after those that it needs. */
export function textsOf(pieces: Iterable<Piece>, options: COptions): string[] {
  const ordered = new Set<Piece>();
  const needsOf = ({ needs = [] }: Piece): readonly Piece[] => needs;
  for (const root of pieces) fold(root, needsOf, (piece) => ordered.add(piece));
  return [...ordered].map(({ text }) => (typeof text === 'string' ? text : text(options)));
}
