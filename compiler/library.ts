// The library: the commands as functions. Whatever can be rejected gives an `Either`.
import { bimap, filterOrElse, flatMap, map, mapLeft, right, traverseArray, type Either } from 'fp-ts/Either';
import { pipe } from 'fp-ts/function';
import * as t from 'io-ts';
import { eliminate as eliminatePass } from '../implementations/eliminate';
import { imp as impPass } from '../implementations/imp';
import type { RewriteObserver } from '../implementations/rewrite';
import { describedLanguage, type LanguageDescription } from '../semantics/definition/embedded';
import type { Language } from '../semantics/language';
import { bundledDefinition, loadLanguage } from '../semantics/load';
import type { Finder } from '../theories/abstract/library';
import { semanticSignature, stackSignature } from '../theories/bundled';
import { alphaEquivalent } from '../theories/kid/alpha';
import { readKid } from '../theories/kid/read';
import { showKid } from '../theories/kid/show';
import { optimiseKid } from '../theories/kid/strategy';
import { memoryHost, type Host, type Setup } from '../theories/model/run';
import { readAction } from '../theories/notation/read-action';
import type { Action } from '../theories/terms/action';
import { basicDomainOf, type Datum } from '../theories/terms/domain';
import { rowOf, showDomains, type Domains } from '../theories/terms/sort';
import { attempt, rejection, type Diagnostic } from '../theories/text/diagnostic';
import { sourceOf } from '../theories/text/source';
import { execute, memoryOf, resultsOf, routes, usualRoute, type Route } from './execute';
import { answerOf, type KidAnswer, type KidProgram } from './kid';
import { lucidProgram, readLucid, type LucidOptions } from './lucid';
import { decoded, Flag, Input, Integer, oneOf, Whole } from './options';
import { programOf, readProgram } from './pipeline';
import type { Program } from './program';
import type { Report } from './report';
import { targets, type Target } from './targets';

export function bundledLanguage(name: string): Either<Diagnostic, Language> {
  return attempt(() => loadLanguage(bundledDefinition(name)));
}

export function finderBy(find?: (name: string) => string | undefined): Finder {
  return (name) => {
    const found = find?.(name);
    return found === undefined ? undefined : sourceOf(name, found);
  };
}

/** `find` gives the text of a definition that this one extends, or of a theory that it uses, unless that is bundled. */
export function parseDefinition(
  text: string,
  { file = 'definition', find }: { readonly file?: string; readonly find?: (name: string) => string | undefined } = {},
): Either<Diagnostic, Language> {
  return attempt(() => loadLanguage(sourceOf(file, text), finderBy(find)));
}

export function defineLanguage<const Sorts extends Record<string, readonly [Domains, Domains]>>(
  description: LanguageDescription<Sorts>,
): Either<Diagnostic, Language> {
  return attempt(() => describedLanguage(description));
}

export function parseProgram(language: Language, text: string, { file = 'program' } = {}): Either<Diagnostic, Program> {
  return readProgram(language, sourceOf(file, text));
}

/** A program in any of Lucid's three spellings, ready for `run` and `compile`. It writes its values, one a line. */
export function parseLucid(
  text: string,
  options: LucidOptions & { readonly file?: string } = {},
): Either<Diagnostic, Program & { readonly warnings: readonly Diagnostic[] }> {
  return pipe(
    decoded(t.type({ strategy: oneOf(['schedule', 'demand']), take: Whole, keepGoing: Flag }), options),
    flatMap(({ file = 'program' }) => attempt(() => readLucid(sourceOf(file, text), options))),
    flatMap((lucid) => attempt(() => ({ ...lucidProgram(lucid, options.strategy), warnings: lucid.tree.warnings }))),
  );
}

/** Reads a closed action in the notation. Both theories come with every extension. */
export function parseAction(text: string, theory: 'S' | "Tx'" = 'S'): Either<Diagnostic, Action> {
  const signature = theory === 'S' ? semanticSignature : stackSignature;
  return pipe(
    decoded(t.type({ 'the theory': oneOf(['S', "Tx'"]) }), { 'the theory': theory }),
    flatMap(() => attempt(() => readAction(sourceOf('action', text), { signature }))),
  );
}

export function asProgram(subject: Program | Action): Either<Diagnostic, Program> {
  return 'kind' in subject ? programOf(subject, { store: true }) : right(subject);
}

export interface RunOptions {
  readonly via?: Route;
  /** The first values of cells, and of array elements named as `a[3]`. */
  readonly store?: Readonly<Record<string, bigint>> | ReadonlyMap<string, bigint>;
  /** The values that an action consumes. */
  readonly values?: readonly Datum[];
  readonly input?: string | Uint8Array;
  /** Takes the place of `input`, and is given the output as it comes; the report then has none. */
  readonly host?: Host;
  readonly steps?: number;
  readonly optimise?: boolean;
}

const Run = t.type({ via: oneOf(routes), steps: Whole, input: Input });

export interface Prepared {
  readonly program: Program;
  readonly setup: Setup;
  /** What the run has written so far. */
  readonly output: () => string;
}

export function prepared(subject: Program | Action, options: RunOptions): Either<Diagnostic, Prepared> {
  const { store = {}, values = [], steps, input, host } = options;
  const settings: [string, bigint][] = store instanceof Map ? [...store] : Object.entries(store);
  const integers = values
    .filter((datum) => typeof datum !== 'boolean')
    .map((datum) => ['an integer among the values', datum] as const);
  const given = rowOf(...values.map(basicDomainOf));
  return pipe(
    decoded(Run, { ...options, input: input ?? undefined }),
    flatMap(() =>
      traverseArray(([name, value]: readonly [string, unknown]) =>
        decoded(t.type({ [name]: Integer }), { [name]: value ?? null }),
      )([...settings, ...integers]),
    ),
    flatMap(() => asProgram(subject)),
    filterOrElse(
      ({ action }) => action.source === given,
      ({ action }) =>
        rejection(`the action consumes ${showDomains(action.source)}, but is given ${showDomains(given)}`),
    ),
    map((program) => {
      const kept = memoryHost(input);
      const output = (): string => new TextDecoder('utf-8', { ignoreBOM: true }).decode(kept.written());
      return { program, setup: { ...memoryOf(settings), values, steps, host: host ?? kept }, output };
    }),
  );
}

/** A run that fails still gives the output that it had written. */
export function run(
  subject: Program | Action,
  options: RunOptions = {},
): Either<Diagnostic & { readonly output: string }, Report> {
  const { via, optimise } = options;
  return pipe(
    prepared(subject, options),
    mapLeft((diagnostic) => ({ ...diagnostic, output: '' })),
    flatMap(({ program, setup, output }) =>
      pipe(
        attempt(() => resultsOf(program, execute(program, via ?? usualRoute(program), setup, optimise))),
        bimap(
          (diagnostic) => ({ ...diagnostic, output: output() }),
          (results) => ({ output: output(), ...results }),
        ),
      ),
    ),
  );
}

/** Gives bytes for `wasm`, and text for every other target. */
export function compile<To extends Target>(
  subject: Program | Action,
  target: To,
  { optimise }: { readonly optimise?: boolean } = {},
): Either<Diagnostic, ReturnType<(typeof targets)[To]>> {
  return pipe(
    decoded(t.type({ 'the target': oneOf(Object.keys(targets)) }), { 'the target': String(target) }),
    flatMap(() => asProgram(subject)),
    flatMap((program) => attempt(() => targets[target](program, optimise) as ReturnType<(typeof targets)[To]>)),
  );
}

/** A Kid program is opaque: it is read, run, optimised, compared and shown. */
export const kid = {
  parse: (text: string, { file = 'program' } = {}): Either<Diagnostic, KidProgram> =>
    attempt(() => readKid(sourceOf(file, text))),
  /** With `steps`, a run that has not ended by then gives the part of the answer that it has. */
  run: (program: KidProgram, { steps }: { readonly steps?: number } = {}): Either<Diagnostic, KidAnswer> =>
    pipe(
      decoded(t.type({ steps: Whole }), { steps }),
      flatMap(() => attempt(() => answerOf(program, steps))),
    ),
  optimise: (program: KidProgram): Either<Diagnostic, KidProgram> => attempt(() => optimiseKid(program)),
  alphaEquivalent,
  show: showKid,
} as const;

// The passes' stages are in their types, which a user of the library has no need to follow.
export const imp: (action: Action, observe?: RewriteObserver) => Action = impPass;
export const eliminate: (action: Action, observe?: RewriteObserver) => Action = eliminatePass;
