// The one abstract syntax that Hoffmann's, Farah's and pLucid's spellings share.
import type { Diagnostic } from '../../../theories/text/diagnostic';
import type { Span } from '../../../theories/text/source';
import { nil, type Item } from '../items';

const comparisons = ['eq', 'ne', 'lt', 'le', 'gt', 'ge'] as const;

/** The strict operators that need nothing but integers and truth values. */
const wholes = [
  'error',
  'neg',
  'abs',
  'not',
  'isnumber',
  'iseod',
  '+',
  '-',
  '*',
  'div',
  'mod',
  '**',
  ...comparisons,
] as const;

const onReals = ['sqrt', 'sin', 'cos', 'tan', 'log', 'log10'] as const;
const predicates = ['isnull', 'isatom', 'islist', 'isword', 'isstring', 'iserror'] as const;
export const dataPrefixes = [...onReals, ...predicates, 'hd', 'tl', 'length', 'mkword', 'mkstring'] as const;
const others = [...dataPrefixes, '/', '::', '<>', '^', 'substr'] as const;

/** The pointwise operators that need every operand. */
export type Strict = Whole | (typeof others)[number];
export type Whole = (typeof wholes)[number];
export type Connective = 'and' | 'or';
export type Standard = Strict | Connective | 'if';
export type Special = 'index' | 'first' | 'next' | 'fby' | 'asa' | 'attime' | 'latest' | 'latest^-1';

const strict = new Set<string>([...wholes, ...others]);

export const isStrict = (operator: string): operator is Strict => strict.has(operator);
export const needsData = (operator: string): boolean => others.some((other) => other === operator);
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

export type Where = Expression & { readonly kind: 'where' };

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

/** As Farah spells them. The other spellings have only the words in full. */
const truthWords = new Map(Object.entries({ true: true, false: false, T: true, F: false }));

/** What a name means if the program does not define it. */
export function predefined(name: string, spelling: Spelling): Item | 'index' | 'error' | undefined {
  if (name === 'eod' || name === 'index' || name === 'error') return name;
  if (name === 'nil') return nil;
  return spelling === 'farah' || name.length > 1 ? truthWords.get(name) : undefined;
}
