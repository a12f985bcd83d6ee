// The one abstract syntax that Hoffmann's, Farah's and pLucid's spellings share.
import type { Diagnostic } from '../../../theories/text/diagnostic';
import type { Span } from '../../../theories/text/source';

/** What a stream may hold at one time. */
export type Item = bigint | boolean | 'eod';

export const unaries = ['neg', 'abs', 'not', 'isnumber', 'iseod'] as const;
export const binaries = ['+', '-', '*', '/', 'mod', '**', 'eq', 'ne', 'lt', 'le', 'gt', 'ge'] as const;

/** The pointwise operators that need every operand. */
export type Strict = (typeof unaries)[number] | (typeof binaries)[number] | 'error';
export type Connective = 'and' | 'or';
export type Standard = Strict | Connective | 'if';
export type Special = 'index' | 'first' | 'next' | 'fby' | 'asa' | 'attime' | 'latest' | 'latest^-1';

const strict = new Set<string>([...unaries, ...binaries, 'error']);

export const isStrict = (operator: string): operator is Strict => strict.has(operator);
export const isLogical = (operator: string): boolean => ['not', 'and', 'or'].includes(operator);

/** Short for a pair of equations. */
export type Filter = 'wvr' | 'upon';

export type Expression = { readonly at: Span; readonly operands: readonly Expression[] } & (
  | { readonly kind: 'constant'; readonly item: Item }
  /** A variable; or, with operands, a call. */
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'operation'; readonly operator: Standard | Special | Filter }
  /** Its operand is its subject. */
  | { readonly kind: 'where'; readonly definitions: readonly Definition[] }
);

export interface Definition {
  readonly name: string;
  readonly at: Span;
  readonly parameters: readonly { readonly name: string; readonly at: Span }[];
  /** Whether it is a declaration, `name is current body`. */
  readonly current: boolean;
  readonly body: Expression;
  /** If so, its error is already known, and the uses of its name are not judged. */
  readonly faulty?: boolean;
}

export type Spelling = 'hoffmann' | 'farah' | 'plucid';

/** The times at which a run prints the output. Without a count, it goes on until `eod`. */
export interface Times {
  readonly from: bigint;
  readonly count?: bigint;
}

export interface LucidProgram {
  readonly spelling: Spelling;
  readonly output: Expression;
  readonly times: Times;
  readonly warnings: readonly Diagnostic[];
  /** Of its definitions. They are reported along with those of the names that it uses. */
  readonly errors: readonly Diagnostic[];
}

/** As the input and Farah spell them. The other spellings have only the words in full. */
export const truthWords = new Map(Object.entries({ true: true, false: false, T: true, F: false }));

/** What a name means if the program does not define it. */
export function predefined(name: string, spelling: Spelling): Item | 'index' | 'error' | undefined {
  if (name === 'eod' || name === 'index' || name === 'error') return name;
  return spelling === 'farah' || name.length > 1 ? truthWords.get(name) : undefined;
}
