// text --parse--> phrase --sem--> S --optimise--> S --imp--> Tx' --eliminate--> --flatten--> stack code
import * as E from 'fp-ts/Either';
import { pipe } from 'fp-ts/function';
import { deriveAction } from '../implementations/derive';
import { eliminate } from '../implementations/eliminate';
import { imp } from '../implementations/imp';
import { optimise } from '../implementations/optimiser';
import type { StackProgram } from '../implementations/stack/code';
import { flatten } from '../implementations/stack/flatten';
import type { Language, Phrase } from '../semantics/language';
import { programMeaning } from '../semantics/sem';
import { lazy } from '../theories/collections';
import { checkNames } from '../theories/names/check';
import { rename } from '../theories/names/rename';
import type { Action } from '../theories/terms/action';
import type { Staged, TheoryStage } from '../theories/terms/stages';
import { attempt, orThrow, type Diagnostic } from '../theories/text/diagnostic';
import type { Source } from '../theories/text/source';
import { sizeOf } from '../theories/traverse';
import { programFrom, type Program, type Show } from './program';

/** In phrases; it is some 15,000 statements. */
const hugeSize = 100_000;

const semantic = (rightSide: Staged<'S'>): Staged<'S'> => rightSide;

/** A phrase's action, by the semantic equations or by the derived ones. All its errors come back together. */
function meaningOf<Theory extends TheoryStage>(
  language: Language,
  phrase: Phrase,
  equations: (rightSide: Staged<'S'>) => Staged<Theory>,
): E.Either<Diagnostic, Staged<Theory, 'checked'>> {
  return pipe(
    attempt(() => programMeaning(language, phrase, equations)),
    E.flatMap(({ action, errors }) => checkNames(action, errors)),
  );
}

/** Either form shows the errors and the cells, so only the one that will be compiled is made at once. */
function programOfPhrase(language: Language, phrase: Phrase): E.Either<Diagnostic, Program> {
  const show = { store: language.options.has('show store'), arrays: language.options.has('show arrays') };
  const action = lazy(() => meaningOf(language, phrase, semantic));
  const derived = lazy(() => meaningOf(language, phrase, deriveAction));
  const huge = sizeOf(phrase) > hugeSize;
  const program = (): Program =>
    programFrom({ action: () => orThrow(action()), code: () => orThrow(derived()) }, show, huge);
  return pipe(huge ? derived() : action(), E.map<Action, Program>(program));
}

export function readProgram(language: Language, source: Source): E.Either<Diagnostic, Program> {
  return pipe(
    attempt(() => language.parse(source)),
    E.flatMap((phrase) => programOfPhrase(language, phrase)),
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
export function stackCode(program: Program, optimised = !program.huge, metered = false): StackProgram {
  if (!optimised || program.heap) return flatten(program.derived(), false, program.heap);
  return pipe(
    program.resolved,
    (action) => optimise(action, metered),
    imp,
    eliminate,
    rename,
    (action) => flatten(action, true, false),
  );
}
