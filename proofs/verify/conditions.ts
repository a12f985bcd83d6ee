// Pre- and postconditions. Whatever the program's language, they are the Boolean expressions of While, so that they
// read like its invariants, and a real run can evaluate them.
import type { Language } from '../../semantics/language';
import { loadLanguage } from '../../semantics/load';
import { sem } from '../../semantics/sem';
import { entry } from '../../theories/collections';
import { resolve } from '../../theories/names/rename';
import { subjectOf, type Action } from '../../theories/terms/action';
import { named, revised, withOperands } from '../../theories/terms/build';
import { sourceOf, type Source } from '../../theories/text/source';
import { suggestion } from '../../theories/text/wording';
import { fold, operandsOf } from '../../theories/traverse';
import { placesIn } from './triple';

export const namePattern = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_']*`;

const definition = `
language Condition extends While
program BExp
token Id = /${namePattern}/
AExp [[ AExp1 quot AExp2 ]]       left 3 = (AExp1 ; AExp2) >- quot
AExp [[ AExp1 rem AExp2 ]]        left 3 = (AExp1 ; AExp2) >- rem
AExp [[ String ]]                        = contents(String)
AExp [[ String[AExp] ]]                  = AExp >- fetch(String)
BExp [[ let Id = AExp in BExp ]] right 1 = AExp >- scope(constant(Id) ; BExp)
`;

export const keywords: readonly string[] =
  'and assert div do else eq even exists false ff forall if in invariant let mod ne not or pr quot rem skip su then true tt while'.split(
    ' ',
  );

const languages = new Map<string, Language>();

/** A program may have a cell or an array whose name is a keyword here. */
function languageFor(program: Action): Language {
  const { cell: cells, array: arrays } = placesIn(program);
  const equations = keywords.flatMap((word) => [
    ...(cells.has(word) ? [`AExp [[ ${word} ]] = contents("${word}")`] : []),
    ...(arrays.has(word) ? [`AExp [[ ${word} "[" AExp "]" ]] = AExp >- fetch("${word}")`] : []),
  ]);
  const text = definition + equations.join('\n');
  return entry(languages, text, () => loadLanguage(sourceOf('<semimp>/condition.sem', text)));
}

/** A condition on the store of a program, as an action of sort () -> T. */
export function readCondition(source: Source, program: Action): Action {
  const language = languageFor(program);
  const { spellings } = placesIn(program);
  return fold<Action, Action>(resolve(sem(language, language.parse(source))), operandsOf, (action, operands) => {
    const name = action.kind === 'operation' && action.operator.subject && spellings.get(subjectOf(action));
    return name ? revised(action, { indices: named(name), operands }) : withOperands(action, operands);
  });
}

/** A name that only the postcondition has could be a logical constant, but is more likely a slip. */
export function strayNames(post: Action, others: readonly Action[]): string[] {
  return (['cell', 'array'] as const).flatMap((kind) => {
    const known = new Set(others.flatMap((other) => [...placesIn(other)[kind]]));
    return [...placesIn(post)[kind]]
      .filter((name) => !known.has(name))
      .map((name) => `the program has no ${kind} ${name}, so it may hold anything${suggestion(name, known)}`);
  });
}
