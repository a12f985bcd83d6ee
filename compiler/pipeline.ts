// text --parse--> phrase --static, sem--> S --optimise--> S --imp--> Tx' --eliminate--> --flatten--> stack code
import * as E from 'fp-ts/Either';
import { pipe } from 'fp-ts/function';
import { deriveAction } from '../implementations/derive';
import { eliminate } from '../implementations/eliminate';
import { imp } from '../implementations/imp';
import { optimiseForStack } from '../implementations/optimiser';
import type { StackProgram } from '../implementations/stack/code';
import { flatten } from '../implementations/stack/flatten';
import type { Language, Phrase, StaticSide } from '../semantics/language';
import { programMeaning } from '../semantics/sem';
import type { StaticFindings } from '../semantics/static/compile-time';
import { staticAction, staticFindings, withoutSugar } from '../semantics/statics';
import { lazy } from '../theories/collections';
import { checkNames } from '../theories/names/check';
import type { Action } from '../theories/terms/action';
import { command, sameSort } from '../theories/terms/sort';
import type { Staged, TheoryStage } from '../theories/terms/stages';
import { attempt, orThrow, reject, separately, together, type Diagnostic } from '../theories/text/diagnostic';
import { isBundled, type Source } from '../theories/text/source';
import { sizeOf } from '../theories/traverse';
import { programFrom, type Program, type Show } from './program';

/** In phrases: some 140,000 statements for the optimiser's memory, and 2,500 dense lines for the time of the heap's simplifier. */
const hugeSize = { plain: 1_500_000, heap: 40_000 };

const semantic = (rightSide: Staged<'S'>): Staged<'S'> => rightSide;

type CheckedMeaning<Theory extends TheoryStage> = E.Either<Diagnostic, Staged<Theory, 'checked'>>;

/** A phrase's action, by the semantic equations or by the derived ones. All its errors come back together. */
function meaningOf<Theory extends TheoryStage>(
  language: Language,
  phrase: Phrase,
  equations: (rightSide: Staged<'S'>) => Staged<Theory>,
  found?: StaticFindings,
): CheckedMeaning<Theory> {
  return pipe(
    attempt(() => programMeaning(language, phrase, equations, found?.constants)),
    E.flatMap(({ action, errors }) => checkNames(action, found?.errors.length ? found.errors : errors)),
  );
}

/** Either form shows the errors and the cells, so only the one that will be compiled is made at once. */
function programOfPhrase(language: Language, phrase: Phrase, found?: StaticFindings): E.Either<Diagnostic, Program> {
  const show = { store: language.options.has('show store'), arrays: language.options.has('show arrays') };
  const action = lazy(() => meaningOf(language, phrase, semantic, found));
  const derived = lazy(() => meaningOf(language, phrase, deriveAction, found));
  const huge = sizeOf(phrase) > hugeSize[language.signature.heap ? 'heap' : 'plain'];
  const early = huge || language.signature.heap === true;
  const program = (): Program =>
    programFrom({ action: () => orThrow(action()), code: () => orThrow(derived()), early }, show, huge);
  return pipe(early ? derived() : action(), E.map<Action, Program>(program));
}

/** A phrase that is ready for its right sides, with what its static side has found. */
interface Checked {
  readonly phrase: Phrase;
  readonly found?: StaticFindings;
}

/** A static side with sorts of its own is taken to check names too, so that nothing is reported twice. */
function staticallyChecked(language: Language, statics: StaticSide, written: Phrase): E.Either<Diagnostic, Checked> {
  const isTrusted = statics.language.constructs.every(({ at }) => isBundled(at.source));
  const isComplete = [...statics.language.sorts.values()].some((sort) => !sameSort(sort, command));
  const namesChecked = (phrase: Phrase): E.Either<Diagnostic, unknown> =>
    pipe(
      attempt(() => staticAction(statics, phrase)),
      E.flatMap((action) => checkNames<'S'>(action)),
    );
  return pipe(
    attempt(() => withoutSugar(written, language)),
    E.bindTo('phrase'),
    // A complete static side has only names of its own, and the tests check those of a bundled one.
    E.tap(({ phrase }) => (isComplete && isTrusted ? E.right(undefined) : namesChecked(phrase))),
    E.bind('found', ({ phrase }) => attempt(() => staticFindings(statics, phrase))),
    E.filterOrElse(
      ({ found }) => found.errors.length === 0 || !isComplete,
      ({ found }) => together(found.errors),
    ),
  );
}

function checked(language: Language, phrase: Phrase): E.Either<Diagnostic, Checked> {
  return language.statics ? staticallyChecked(language, language.statics, phrase) : E.right({ phrase });
}

const warningsOf = ({ warnings }: StaticFindings): Diagnostic[] =>
  warnings.length === 0 ? [] : separately(together(warnings));

/** The static action of a program, as a program of its own. */
export function staticProgram(language: Language, source: Source): E.Either<Diagnostic, Program> {
  const actionOf = (statics: StaticSide): Action =>
    staticAction(statics, withoutSugar(language.parse(source), language));
  return E.flatMap(
    attempt(() => actionOf(language.statics ?? reject(`${language.name} has no static side`))),
    (action) => programOf(action),
  );
}

export function phraseProgram(language: Language, written: Phrase): E.Either<Diagnostic, Program> {
  return E.flatMap(checked(language, written), ({ phrase, found }) =>
    pipe(
      programOfPhrase(language, phrase, found),
      E.map((program) => Object.assign(program, found && { warnings: warningsOf(found) })),
    ),
  );
}

export function readProgram(language: Language, source: Source): E.Either<Diagnostic, Program> {
  return pipe(
    attempt(() => language.parse(source)),
    E.flatMap((phrase) => phraseProgram(language, phrase)),
  );
}

/** The errors of `readProgram`, or else its warnings. It is quicker, since it makes no code. */
export function diagnose(language: Language, source: Source): E.Either<Diagnostic, readonly Diagnostic[]> {
  return pipe(
    attempt(() => language.parse(source)),
    E.flatMap((phrase) => checked(language, phrase)),
    E.tap(({ phrase, found }) => meaningOf(language, phrase, semantic, found)),
    E.map(({ found }) => (found ? warningsOf(found) : [])),
  );
}

/** A closed action as a program. */
export function programOf(action: Staged<'S', 'unchecked'>, show: Show = {}): E.Either<Diagnostic, Program> {
  return pipe(
    checkNames(action),
    E.map((checked) => programFrom({ action: () => checked, code: () => eliminate(imp(checked)) }, show)),
  );
}

/** Code that is to run under a limit on steps is `metered`: it takes just as many as the model. */
export function stackCode(program: Program, optimised?: boolean, metered = false): StackProgram {
  const thorough = optimised ?? !program.huge;
  if (program.heap)
    return flatten(program.derived(), { heap: true, trusting: optimised ?? true, simplifying: thorough });
  if (!thorough) return flatten(program.derived(), { heap: false });
  return pipe(
    program.resolved,
    (action) => optimiseForStack(action, metered),
    eliminate,
    (action) => flatten(action, { heap: false, trusting: true, simplifying: true }),
  );
}
