// What must be proved of a law over phrases: that it holds for any actions which they could mean.
import type { Language, PhraseLaw } from '../../semantics/language';
import { sem } from '../../semantics/sem';
import { present } from '../../theories/collections';
import { scope } from '../../theories/extensions/scope';
import type { Condition } from '../../theories/laws/law';
import { isOperation, type Action, type Index } from '../../theories/terms/action';
import { revised, sequence, sequenceOf, withOperands } from '../../theories/terms/build';
import { showSort } from '../../theories/terms/sort';
import { stop } from '../../theories/text/diagnostic';
import { fold, hasPart, operandsOf } from '../../theories/traverse';
import type { ProofPlan } from '../conjecture';
import { mentionsOf } from '../generators/draw';
import { declaredWords, namesApart, notFreeIn, type Proviso } from '../laws/provisos';
import type { EffectSummary } from '../prover/goal';
import { demandsOf, unknownsOf, type Unknowns } from './conditions';
import { declarersOf, summaryOf } from './effects';
import { Helpers, helpersFor } from './helpers';

const usesNames = (root: Action): boolean =>
  hasPart(root, (part) =>
    part.kind === 'operation'
      ? ['cell', 'procedure', 'variable'].includes(part.operator.subject ?? '')
      : part.kind === 'hole' || part.kind === 'recur',
  );

/**
 * Moves what starts a scope, and uses no name, out in front of it. Both sides must enter a scope together if an unknown
 * phrase declares for it, and so they need not if it is left at once.
 */
function narrowed(root: Action): Action {
  return fold<Action, Action>(root, operandsOf, (action, operands) => {
    if (!isOperation(action, scope)) return withOperands(action, operands);
    const before: Action[] = [];
    let [body] = operands;
    for (; body.kind === 'sequence' && !usesNames(body.operands[0]); body = body.operands[1])
      before.push(body.operands[0]);
    return before.reduceRight((rest, first) => sequence(first, rest), revised(action, { operands: [body] }));
  });
}

const mostHelpers = 4;

const phrasesAmong = (unknowns: Unknowns): string[] =>
  [...unknowns].flatMap(([name, { kind }]) => (kind === 'phrase' ? [name] : []));

export function planFor(law: PhraseLaw, language: Language, provisos: readonly Condition[] = []): ProofPlan {
  const unknowns = unknownsOf(law);
  const { distinct, undeclaring, unused } = demandsOf([...law.conditions, ...provisos], unknowns, language);
  const summaries = new Map<string, EffectSummary>();
  const phrases = phrasesAmong(unknowns);
  for (const name of phrases) {
    const { of } = present(unknowns.get(name));
    if (showSort(present(language.sorts.get(of))).includes('*')) stop(`the sort of ${name} varies`);
    const declares = !undeclaring.has(name) && declarersOf(of, language).length > 0;
    const summary = declares ? ({ kind: 'declaring' } as const) : summaryOf(of, language);
    if (summary !== undefined) summaries.set(name, summary);
  }
  const sides = [law.left, law.right].map((side) => sem(language, side));
  const helpers = new Helpers(language);
  const called = [...helpersFor(sides, (name) => helpers.certain(name)).values()];
  // Each is compared at every unknown action, which for a whole library takes minutes. Left out, they may be anything.
  const declarations = language.signature.heap && called.length > mostHelpers ? [] : called;
  const [left, right] = sides.map((side) => sequenceOf([...declarations, narrowed(side)]));
  const shuns = (phrase: string, { text, unknown }: Index): boolean =>
    unused.some(([name, user]) => user === phrase && name.text === text && name.unknown === unknown);
  const unnamed = unused.map(([name]) => name).filter((name) => phrases.every((phrase) => shuns(phrase, name)));
  return { goals: [{ left, right, distinct, summaries, unnamed, heap: language.signature.heap }] };
}

/** That no phrase declares anything or uses a name that the law declares, and that no two names meet. */
export function provisosFor(law: PhraseLaw, language: Language): Proviso[] {
  const unknowns = [...unknownsOf(law)];
  const { at } = law;
  const sides = [sem(language, law.left), sem(language, law.right)] as const;
  const { names, reserved } = mentionsOf(sides);
  const tokens = unknowns.flatMap(([name, { kind, of }]) =>
    kind === 'token' && language.tokens.get(of)?.kind === 'name' ? [name] : [],
  );
  const places = [...names].flatMap(([kind, each]) => (kind === 'text' ? [] : [...each]));
  const written = places.filter((name) => !reserved.has(name));
  return [
    ...unknowns
      .filter(([, { kind, of }]) => kind === 'phrase' && declarersOf(of, language).length > 0)
      .map(([term]) => ({ kind: 'declares nothing', term, at, written: `${term} declares nothing` }) as const),
    ...namesApart(tokens, written, at),
    ...phrasesAmong(new Map(unknowns)).flatMap((term) => notFreeIn(term, declaredWords(sides), at)),
  ];
}
