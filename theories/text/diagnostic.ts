import type { Either } from 'fp-ts/Either';
import { locate, showPosition, type Span } from './source';
import { alternatives, suggestion } from './wording';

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

/** For the options of the library, which need not come from TypeScript. */
export function requireWhole(options: Readonly<Record<string, number | undefined>>): void {
  for (const [name, value = 0] of Object.entries(options)) {
    if (!Number.isSafeInteger(value) || value < 0) reject(`${name} must be a whole number`);
  }
}

export function requireOneOf(name: string, given: string | undefined, choices: readonly string[]): void {
  if (given !== undefined && !choices.includes(given))
    reject(`${name} must be ${alternatives(choices)}${suggestion(String(given), choices)}`);
}

export function fault(message: string, at?: Span): never {
  throw new Failure({ kind: 'fault', message, at });
}

export function stop(message: string, at?: Span): never {
  throw new Failure({ kind: 'limit', message, at });
}

// Eithers are spelled out here, so that a run of the command does not wait for fp-ts to load.
function caught(error: unknown): Either<Diagnostic, never> {
  if (error instanceof Failure) return { _tag: 'Left', left: error.diagnostic };
  throw error;
}

/** The boundary between code that throws a `Failure` and callers who get an `Either`. */
export function attempt<Result>(compute: () => Result): Either<Diagnostic, Result> {
  try {
    return { _tag: 'Right', right: compute() };
  } catch (error) {
    return caught(error);
  }
}

export async function attemptLater<Result>(compute: () => Promise<Result>): Promise<Either<Diagnostic, Result>> {
  try {
    return { _tag: 'Right', right: await compute() };
  } catch (error) {
    return caught(error);
  }
}

/** Runs `compute`, and passes a diagnostic that it throws through `amend`. */
export function amending<Result>(amend: (diagnostic: Diagnostic) => Diagnostic, compute: () => Result): Result {
  const result = attempt(compute);
  if (result._tag === 'Left') throw new Failure(amend(result.left));
  return result.right;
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
