import * as E from 'fp-ts/Either';
import { locate, showPosition, type Span } from './source';

export interface Diagnostic {
  /** Bad input; a fault in the running program; or a limit that was reached. */
  readonly kind: 'input' | 'fault' | 'limit';
  readonly message: string;
  readonly at?: Span;
  /** Further lines, shown beneath the caret. */
  readonly notes?: readonly string[];
  /** The errors that were found along with it, and that stand later in the text. */
  readonly others?: readonly Diagnostic[];
}

/** Carries a diagnostic up to the nearest `attempt`. */
export class Failure extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

export function rejection(message: string, at?: Span, ...notes: string[]): Diagnostic {
  return { kind: 'input', message, at, notes };
}

export function reject(message: string, at?: Span, ...notes: string[]): never {
  throw new Failure(rejection(message, at, ...notes));
}

/** A diagnostic and its others, one by one. */
export function separately({ others = [], ...first }: Diagnostic): Diagnostic[] {
  return [first, ...others];
}

/** Several errors as one: each once, in the order of the text. There must be at least one. */
export function together(errors: readonly Diagnostic[]): Diagnostic {
  const distinct = new Map(errors.flatMap(separately).map((error) => [`${error.at?.start} ${error.message}`, error]));
  const [first, ...others] = [...distinct.values()].sort((a, b) => (a.at?.start ?? 0) - (b.at?.start ?? 0));
  return others.length === 0 ? first : { ...first, others };
}

export function rejectAll(errors: readonly Diagnostic[]): void {
  if (errors.length > 0) throw new Failure(together(errors));
}

export function fault(message: string, at?: Span): never {
  throw new Failure({ kind: 'fault', message, at });
}

export function stop(message: string, at?: Span): never {
  throw new Failure({ kind: 'limit', message, at });
}

function caught(error: unknown): E.Either<Diagnostic, never> {
  if (error instanceof Failure) return E.left(error.diagnostic);
  throw error;
}

/** The boundary between code that throws a `Failure` and callers who get an `Either`. */
export function attempt<Result>(compute: () => Result): E.Either<Diagnostic, Result> {
  try {
    return E.right(compute());
  } catch (error) {
    return caught(error);
  }
}

export function attemptLater<Result>(compute: () => Promise<Result>): Promise<E.Either<Diagnostic, Result>> {
  return Promise.resolve().then(compute).then(E.right, caught);
}

/** Computes something for every item, and parts the failures from the results. */
export function attemptEach<Item, Result>(
  items: readonly Item[],
  compute: (item: Item) => Result,
): [Diagnostic[], Result[]] {
  const tried = items.map((item) => attempt(() => compute(item)));
  return [tried.filter(E.isLeft).map(({ left }) => left), tried.filter(E.isRight).map(({ right }) => right)];
}

/** The same boundary, crossed the other way. */
export function orThrow<Result>(result: E.Either<Diagnostic, Result>): Result {
  if (E.isLeft(result)) throw new Failure(result.left);
  return result.right;
}

/** Runs `compute`, and passes a diagnostic that it throws through `amend`. */
export function amending<Result>(amend: (diagnostic: Diagnostic) => Diagnostic, compute: () => Result): Result {
  return orThrow(E.mapLeft(amend)(attempt(compute)));
}

/** Gives a position to a diagnostic that has none. */
export function blaming<Result>(at: Span | undefined, compute: () => Result): Result {
  return amending((diagnostic) => ({ ...diagnostic, at: diagnostic.at ?? at }), compute);
}

const contextWidth = 80;

function excerpt(at: Span): string[] {
  const { text } = at.source;
  const { lineStart } = locate(at);
  const lineEnd = text.indexOf('\n', at.start);
  const printable = (part: string): string[] => [...part.replace(/[^\P{Cc}\t]/gu, '\uFFFD')];
  // More than can be shown, even in surrogate pairs. Many errors may share one very long line.
  const reach = 5 * contextWidth;
  const before = printable(text.slice(lineStart, at.start).slice(-reach));
  const after = printable(text.slice(at.start, lineEnd < 0 ? undefined : lineEnd).slice(0, reach));
  const head = before.length > 2 * contextWidth ? ['…', ...before.slice(-contextWidth)] : before;
  const tail = after.length > 2 * contextWidth ? [...after.slice(0, contextWidth), '…'] : after;
  return [head.join('') + tail.join(''), head.map((letter) => (letter === '\t' ? '\t' : ' ')).join('') + '^'];
}

/** `file:line:column: message`, then the line and a caret. */
export function showDiagnostic({ message, at, notes = [], others = [] }: Diagnostic): string {
  const opening = at === undefined ? [message] : [`${showPosition(at)}: ${message}`, ...excerpt(at)];
  return [...opening, ...notes, ...others.map(showDiagnostic)].join('\n');
}
