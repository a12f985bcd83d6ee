// What the server and its analysts both know.
import type { Verdict } from '../../proofs/suite';

/** All that an answer depends on, besides the disk. */
export interface Editing {
  readonly roots: readonly string[];
  readonly documents: readonly { readonly uri: string; readonly path: string; readonly text: string }[];
}

export interface Question {
  readonly editing: Editing;
  readonly job: string;
  readonly given: readonly unknown[];
}

/** An analyst says that it is `ready` once, and then replies to each question. */
export type Reply = 'ready' | { readonly answer?: unknown } | { readonly bug: string };

/** A law is known by its name, and by that of its theory or language. */
export interface LawName {
  readonly owner: string;
  readonly name: string;
}

export interface LawResult {
  readonly verdict: Verdict;
  /** As `check` prints it. */
  readonly report: string;
}

export const tokenTypes = [
  'keyword',
  'operator',
  'number',
  'string',
  'comment',
  'variable',
  'function',
  'type',
] as const;
export type TokenType = (typeof tokenTypes)[number];

/** Whether a file is in our notation, and so is no program. */
export const isNotation = (path: string): boolean => /\.(sem|laws)$/i.test(path);
