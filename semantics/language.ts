import type { Link } from '../theories/abstract/chain';
import type { Lowering } from '../theories/abstract/lowering';
import type { Implementation, WrittenTheory } from '../theories/abstract/theory';
import type { Condition, Law } from '../theories/laws/law';
import type { Assignment } from '../theories/notation/assignment';
import type { Lexicon } from '../theories/notation/expand';
import type { Signature } from '../theories/signature';
import type { Action } from '../theories/terms/action';
import { Letter } from '../theories/terms/domain';
import type { TokenValue } from '../theories/terms/fill';
import type { Sort } from '../theories/terms/sort';
import type { Diagnostic } from '../theories/text/diagnostic';
import type { Source, Span } from '../theories/text/source';

/** A sort of phrases. In the sort of their actions, `Z*` stands for any number of Z. */
export interface PhraseSort extends Sort {
  readonly name: string;
  readonly at: Span;
}

export interface TokenClass {
  readonly name: string;
  /** What a token stands for in an equation. A character is an integer that is written as a text. */
  readonly kind: 'name' | 'integer' | 'real' | 'text' | 'character';
  /** Sticky. Its group named `content`, if it has one, is the part of a token that counts. */
  readonly pattern: RegExp;
  /** Whether it is an integer that is written in unary: it stands for the number of characters in its content. */
  readonly tally?: boolean;
  /** For an integer in another base than ten, what JavaScript writes before its digits. */
  readonly base?: '0x' | '0o' | '0b';
  /** Whether it is a text without backslash escapes, in which the closing quote is written twice. */
  readonly verbatim?: boolean;
}

export interface Terminal {
  readonly kind: 'terminal';
  readonly text: string;
  /** A warning, if it looks like a misspelt operand. A run that goes well never asks. */
  readonly doubt?: () => Diagnostic | undefined;
}

export interface Operand {
  readonly kind: 'phrase' | 'token';
  readonly name: string;
  /** Its sort, or its class of tokens. */
  readonly of: string;
}

/** `Stmt*`, `Exp,+` or `(else Stmt)?`. Unless its equation unrolls, it holds at most one operand, a phrase, and no group. */
export interface Group {
  readonly kind: 'group';
  readonly items: readonly (Terminal | Operand)[];
  /** If groups stand within it, what it holds as that is written. `items` then has their items too. */
  readonly nested?: readonly PatternItem[];
  readonly repeat: '?' | '*' | '+';
  readonly separator?: string;
}

export type PatternItem = Terminal | Operand | Group;

/** For each group of a pattern that is unrolled, its repetitions; and for each of those, the same of the groups within. */
export type Repeats = readonly (readonly Repeats[])[];

export interface Rank {
  readonly side: 'left' | 'right' | 'none';
  readonly level: number;
}

/** One equation: the syntax of a construct, and its meaning. */
export interface Construct {
  readonly sort: PhraseSort;
  readonly pattern: readonly PatternItem[];
  /** The pattern as it was written. */
  readonly written: string;
  readonly operands: readonly (Operand & { readonly group?: Group })[];
  readonly rank?: Rank;
  /** The right side, given what the operands stand for. */
  readonly meaning: (assignment: Assignment) => Action;
  /** The constants that its static action hands to the right side, with their domains. */
  readonly constants?: () => ReadonlyMap<string, Letter>;
  /** For a static action: whether it might hand any. That is known much sooner than which. */
  readonly mayHand?: () => boolean;
  /** Whether it is a static action, and not a right side. */
  readonly isStatic?: boolean;
  /** Whether it stands for a plain equation for each number of repetitions. Only those are in phrases and languages. */
  readonly unrolls?: boolean;
  /** Present if it is such a plain equation. */
  readonly unrolled?: { readonly from: Construct; readonly repeats: Repeats };
  /** Present if the right side is a phrase of other constructs. */
  readonly sugar?: { readonly text: Span; readonly phrase: () => Phrase };
  readonly at: Span;
}

export type Phrase = { readonly at: Span; readonly operands: readonly Phrase[] } & (
  | { readonly kind: 'construct'; readonly construct: Construct }
  /** What a group matched. */
  | { readonly kind: 'list' }
  | { readonly kind: 'token'; readonly value: TokenValue }
  /** A metavariable of a law, such as `Cmd1`. */
  | { readonly kind: 'hole'; readonly name: string; readonly of: string }
);

export type Compound = Extract<Phrase, { kind: 'construct' }>;

export interface PhraseLaw {
  readonly name: string;
  readonly left: Phrase;
  readonly right: Phrase;
  /** The sides as phrases of each sort at which the law is claimed. The first are `left` and `right`. */
  readonly readings?: readonly { readonly sort: string; readonly left: Phrase; readonly right: Phrase }[];
  /** Whether it is about the static actions of its sides. */
  readonly isStatic?: boolean;
  readonly conditions: readonly Condition[];
  readonly at: Span;
}

export interface Comment {
  readonly open: string;
  /** If absent, it runs to the end of the line. */
  readonly close?: string;
  readonly nested?: boolean;
}

export interface Brackets {
  readonly open: string;
  readonly close: string;
  /** The sorts that they group; if absent, all. */
  readonly sorts?: readonly string[];
}

/** The terminals that stand for line ends and indentation. */
export interface Layout {
  readonly newline: string;
  readonly blocks?: { readonly indent: string; readonly dedent: string };
  /** The brackets directly within which lines are joined. */
  readonly joining: readonly Brackets[];
  readonly at: Span;
}

export const options = [
  'show store',
  'show arrays',
  'keywords ignore case',
  'names ignore case',
  'ignore other characters',
] as const;

export type Option = (typeof options)[number];

/** All that a parser is made from. */
export interface Syntax {
  readonly sorts: ReadonlyMap<string, PhraseSort>;
  readonly tokens: ReadonlyMap<string, TokenClass>;
  readonly constructs: readonly Construct[];
  readonly comments: readonly Comment[];
  readonly brackets: readonly Brackets[];
  readonly options: ReadonlySet<Option>;
  readonly layout?: Layout;
  /** Further names for phrases in laws, each with its sort. */
  readonly metavariables?: ReadonlyMap<string, string>;
}

/** The names that a pattern may use for its operands. */
export type Vocabulary = Pick<Syntax, 'sorts' | 'tokens'>;

export interface Use {
  readonly theory: WrittenTheory;
  readonly by?: Implementation;
  readonly at: Span;
}

/** A checked definition, with all that it inherits. */
export interface Language extends Syntax {
  readonly name: string;
  /** Where its definition names it. */
  readonly at: Span;
  /** Of its programs' files, with the dot. */
  readonly extensions: readonly string[];
  /** What its programs' actions may use. */
  readonly signature: Signature;
  /** What its right sides may use besides: the operators of the theories that it uses, and named actions. */
  readonly lexicon: Lexicon;
  readonly uses: readonly Use[];
  /** The implementations of those theories, and all of them as one function. */
  readonly chain: readonly Link[];
  readonly lowering?: Lowering;
  readonly program: PhraseSort;
  readonly laws: readonly (Law | PhraseLaw)[];
  readonly parse: (program: Source) => Phrase;
  readonly statics?: StaticSide;
}

/** The static side of a definition is a second language with the same syntax. */
export interface StaticSide {
  readonly language: Language;
  /** Its construct for each of the first. Sugar without a static action of its own has none. */
  readonly counterpart: (construct: Construct) => Construct | undefined;
  /** Those that are written out, by their sorts and patterns, for an heir. */
  readonly written: ReadonlyMap<string, Construct>;
}
