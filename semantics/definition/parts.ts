// The checks on an equation that unrolls, and the plain equations that stand for it where all cannot be listed.
import { hand } from '../../theories/extensions/statics';
import type { Form } from '../../theories/notation/forms';
import { isBraces } from '../../theories/notation/repetition';
import { amending, attemptEach, Failure, reject } from '../../theories/text/diagnostic';
import { textOf } from '../../theories/text/source';
import { hasPart, partsOf } from '../../theories/traverse';
import { fittingSide, lengthsToTry, operandSorts } from '../equation';
import type { Construct, PatternItem, Vocabulary } from '../language';
import { evenly, someRepeats, unroll } from '../unrolling';
import type { EquationText } from './declarations';

/** Whether a part is more than a list of phrases: it holds a token, several operands, or another part. */
export function isCompound(item: PatternItem): boolean {
  if (item.kind !== 'group') return false;
  const operands = item.items.filter(({ kind }) => kind !== 'terminal');
  return item.nested !== undefined || operands.length > 1 || operands[0]?.kind === 'token';
}

export function mustUnroll({ right, at }: EquationText, pattern: readonly PatternItem[]): boolean {
  if (!pattern.some(({ kind }) => kind === 'group')) return false;
  if (pattern.some(isCompound) && right.kind !== 'form')
    reject(
      `a part that holds a token, several operands or another part needs an action in the notation, not ${right.kind === 'phrase' ? 'sugar' : 'a function'}`,
      at,
      'Give that part a sort and an equation of its own.',
    );
  // A bundled right side is not read unless it has to be.
  return (
    pattern.some(isCompound) ||
    (right.kind === 'form' &&
      textOf({ ...right.entry, start: at.start }).includes('{') &&
      hasPart(right.form(), isBraces))
  );
}

export const isHanding = (form: Form): boolean => form.kind === 'word' && form.name === hand.name;

/** A phrase has one constant of each name, which each repetition would overwrite. */
export function rejectRepeatedConstants(form: Form): void {
  const handing = partsOf(form)
    .filter(isBraces)
    .flatMap((braces) => partsOf(braces))
    .find(isHanding);
  if (handing !== undefined)
    reject(
      'a constant belongs to the whole phrase, so it cannot be handed between braces',
      handing.at,
      'Give that part a sort and an equation of its own.',
    );
}

const countsToTry = [2, 1];

const evenOnes = (stated: Construct, count: number): Construct[] =>
  [true, false].map((optional) => unroll(stated, evenly(stated.pattern, count, optional)));

/** It must be well sorted for some number of repetitions, both with its optional parts and without. */
export function checkUnrolled(stated: Construct, check: (plain: Construct) => void): void {
  const [errors, fitting] = attemptEach(countsToTry, (count) => {
    for (const plain of evenOnes(stated, count)) {
      const note = `That is with its parts written out as [[ ${plain.written} ]].`;
      amending(
        (error) =>
          error.message.startsWith('ill-sorted') ? { ...error, notes: [note, ...(error.notes ?? [])] } : error,
        () => check(plain),
      );
    }
  });
  if (fitting.length === 0) throw new Failure(errors[0]);
}

/** What `derive` prints and `check` certifies of an equation, and what generated phrases are made of. */
export function samplesOf(stated: Construct, names: Vocabulary): Construct[] {
  if (!stated.unrolls) return [stated];
  const some = someRepeats(stated.pattern).map((repeats) => unroll(stated, repeats));
  // Sugar has no meaning until there is a parser, which is made from these.
  const fits = (plain: Construct): boolean =>
    plain.sugar !== undefined ||
    lengthsToTry(plain, names).some((length) => fittingSide(plain, names, operandSorts(plain, names, length)));
  const checked = countsToTry.map((count) => evenOnes(stated, count)).findLast((pair) => pair.every(fits));
  const samples = [...new Set([...some.filter(fits), ...(checked ?? [])])];
  return samples.length > 0
    ? samples
    : reject('ill-sorted equation: no number of repetitions up to 2 fits it', stated.at);
}
