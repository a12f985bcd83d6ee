// The terms of every action theory. A theory's signature says which of these forms it admits.
import type { Span } from '../text/source';
import { hasPart } from '../traverse';
import type { Meaning } from './meaning';
import type { Names } from './names';
import type { Domains, Sort } from './sort';
import type { Value } from './value';
import type { ValueOperator } from './value-operators';

/** The text that an action came from, and what a message about it needs to know. */
export interface Origin extends Span {
  /** Whether it is in a procedure of the definition's own. A fault there is shown at the phrase that made the call. */
  readonly inHelper?: boolean;
  /** Whether it declares or calls a procedure that only stands for an operand, to save copying that. */
  readonly shared?: boolean;
  /** In a static action: the phrase itself, to which constants are handed. */
  readonly phrase?: object;
  /** For a call or a procedure: how many phrases are its arguments, and how many values each is made of. */
  readonly arguments?: { readonly count: number; readonly width: number };
}

interface Common extends Sort {
  readonly operands: readonly Action[];
  /** Free value variables. */
  readonly free: Names;
  /** Free action variables. */
  readonly calls: Names;
  /** Whether a value variable is bound anywhere inside. */
  readonly binds: boolean;
  /** Whether it leaves a declaration to the scope around it. */
  readonly declares: boolean;
  /** The number of nodes, counting a shared one at each use. */
  readonly size: number;
  readonly at: Origin | undefined;
}

export type Shape =
  | { readonly kind: 'skip' }
  /** `A1 ; A2` */
  | { readonly kind: 'sequence' }
  /** `A1 >-[count] A2`, of S: A2 takes the first values of A1. */
  | { readonly kind: 'pass'; readonly count: number }
  /** `A1 ->[count] A2`, of T: A2 takes the last values of A1, last first. */
  | { readonly kind: 'push'; readonly count: number }
  /** `V!` */
  | { readonly kind: 'produce'; readonly value: Value }
  /** `X. A` */
  | { readonly kind: 'bind'; readonly variable: string }
  /** `tt? A1 / ff? A2` */
  | { readonly kind: 'choice' }
  /** `fix Y. A` */
  | { readonly kind: 'fix'; readonly variable: string }
  /** `Y` */
  | { readonly kind: 'recur'; readonly variable: string }
  /** A named operator. If `stacked`, as in T, it consumes its last argument first. */
  | {
      readonly kind: 'operation';
      readonly operator: Operator;
      readonly indices: readonly Index[];
      readonly annotation: Sort;
      readonly stacked: boolean;
    }
  /** A value operator as an action of T, with its last operand on top. */
  | { readonly kind: 'compute'; readonly operator: ValueOperator }
  /** A combinator of Table 6. Its result i is input `picks[i]`, counted in the order consumed. */
  | {
      readonly kind: 'shuffle';
      readonly name: ShuffleName;
      readonly indices: readonly (Domains | number)[];
      readonly picks: readonly number[];
    }
  /** An unknown action, such as `Cmd1` in an equation. It may depend on `values` and may call its operands. */
  | { readonly kind: 'hole'; readonly name: string; readonly values: readonly Value[] };

export type Action = Common & Shape;
export type ActionOf<Kind extends Shape['kind']> = Common & Extract<Shape, { kind: Kind }>;
export type Operation = ActionOf<'operation'>;

export type ShuffleName = 'switch' | 'pop' | 'copy' | 'up' | 'down' | 'flip';

/** A piece of an operation's subject: a name, or quoted text. In an equation, a name may stand for a token. */
export interface Index {
  readonly text: string;
  readonly quoted: boolean;
  /** Whether it is a metavariable of a law, named by its text. */
  readonly unknown?: boolean;
  /** Whether it makes the subject an implementation's own, which nothing but that implementation can name. */
  readonly owned?: boolean;
}

export interface Inference {
  /** `written` are the domains in its square brackets. If a whole sort stands there, `offered` is `exact`. */
  readonly annotation: (use: {
    readonly offered: Domains;
    readonly exact: boolean;
    readonly written: Domains;
    readonly subject: string;
    readonly operands: readonly Action[];
  }) => Sort;
  /** The domains that must be written, since what is offered does not tell them. */
  readonly written?: (annotation: Sort) => Domains;
}

/** A named operator of a signature, written `name(indices…, operands…)[annotation]`. */
export interface Operator<Arity extends number = number> {
  readonly name: string;
  /** What its indices spell, when joined. */
  readonly subject?: 'cell' | 'array' | 'label' | 'procedure' | 'variable' | 'text';
  /**
   * For an operator that is declared in a theory's text: its parameters, such as `Id`, `V` and `A1`. Each name is an
   * index by itself, and each value an operand `V!`.
   */
  readonly parameters?: readonly string[];
  /** How many actions it takes as operands. */
  readonly arity: Arity;
  /** A fixed sort; or the rule that finds the sort, and rejects operands that do not fit. */
  readonly sort: Sort | ((operands: readonly Action[], annotation: Sort) => Sort);
  /** For an operator that takes an annotation: the one that is meant when none is written. */
  readonly annotation?: (operands: readonly Action[]) => Sort;
  /** For an operator that serves at many domains: how the annotation follows from what it is offered. */
  readonly inference?: Inference;
  /** For a declaration: what it declares its subject to be. `let` holds from there on, the others throughout the scope. */
  readonly declares?: 'variable' | 'constant' | 'procedure' | 'let';
  /** Whether its one operand is a scope; and if so, whether that is also a routine, which an `escape` cannot leave. */
  readonly opens?: 'scope' | 'routine';
  readonly meaning: Meaning;
}

/** The cell, array, label, procedure or text that an operation is about. */
export function subjectOf({ indices }: { readonly indices: readonly Pick<Index, 'text'>[] }): string {
  return indices.length === 1 ? indices[0].text : indices.map((index) => index.text).join('');
}

export function isOperation(action: Action, operator: Operator): action is Operation {
  return action.kind === 'operation' && action.operator === operator;
}

/** Whether an unknown action stands anywhere in it. */
export function hasHole(action: Action): boolean {
  return hasPart(action, ({ kind }) => kind === 'hole');
}

export function isOwned({ indices }: Operation): boolean {
  return indices.some(({ owned }) => owned);
}

/** A name with `#` in it belongs to a definition or to the compiler. A run's report leaves it out. */
export function isHidden(name: string): boolean {
  return name.includes('#');
}

/** A name as the author of a program might know it: `x` for `x#seen`, and `break` for `#break`. */
export function plainName(name: string): string {
  return /[^#]+/.exec(name)?.[0] ?? 'this';
}
