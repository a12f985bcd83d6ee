import { lazy } from '../../theories/collections';
import { compileTimeOperators } from '../../theories/extensions/statics';
import type { Assignment } from '../../theories/notation/assignment';
import { fitted } from '../../theories/notation/branches';
import { elaborate, type Elaboration } from '../../theories/notation/elaborate';
import { expand, type Lexicon } from '../../theories/notation/expand';
import { Action } from '../../theories/terms/action';
import { domainOf } from '../../theories/terms/domain';
import { showSort } from '../../theories/terms/sort';
import { operationsIn } from '../../theories/terms/subjects';
import { attemptEach, Failure, reject } from '../../theories/text/diagnostic';
import { isBundled, textOf, type Span } from '../../theories/text/source';
import { alternatives, suggestion } from '../../theories/text/wording';
import { hasPart } from '../../theories/traverse';
import { fitsSort, lengthsToTry, operandSorts, rightSide } from '../equation';
import type { Construct, PatternItem, PhraseSort, Syntax, Vocabulary } from '../language';
import type { Parser } from '../syntax/parser';
import type { EquationText, Word } from './declarations';
import { checkUnrolled, isHanding, mustUnroll, rejectRepeatedConstants } from './parts';
import { operandNamed, readPattern, simpleItemsOf } from './pattern';
import { readSugar } from './sugar';

export function sortNamed({ text, at }: Word, { sorts }: Pick<Syntax, 'sorts'>): PhraseSort {
  return sorts.get(text) ?? reject(`${text} is not a declared sort${suggestion(text, sorts.keys())}`, at);
}

function operandsIn(pattern: readonly PatternItem[]): Construct['operands'] {
  return pattern.flatMap((item) => {
    if (item.kind === 'group') return operandsIn(item.items).map((operand) => ({ ...operand, group: item }));
    return item.kind === 'terminal' ? [] : [item];
  });
}

/** A terminal that is spelled like a sort, and is used as an action, was meant to be an operand. */
function rejectUndeclaredSort(name: string, at: Span, pattern: readonly PatternItem[], { sorts }: Vocabulary): void {
  const isTerminal = simpleItemsOf(pattern).some((item) => item.kind === 'terminal' && item.text === name);
  if (!isTerminal || !/^\p{Lu}\p{Ll}/u.test(name)) return;
  const sort = name.replace(/\d*'*$/, '');
  reject(
    `${sort} is not a declared sort${suggestion(sort, sorts.keys())}`,
    at,
    `So in the pattern, ${name} is a terminal.`,
  );
}

/** Explains a word that looks like an operand, but is none or is out of its place. */
function vetting(pattern: readonly PatternItem[], names: Vocabulary): Elaboration['vet'] {
  const operands = operandsIn(pattern);
  return (name, at, place, given) => {
    const own = operands.find((operand) => operand.name === name);
    if (own?.kind === 'phrase' && place === 'value')
      reject(`${name} is an action, not a value; name its result: ${name} >- z. …`, at);
    if (own?.kind === 'phrase') reject(`${name} is a phrase, not a name or a text`, at);
    if (own?.group !== undefined && !given.names?.has(name))
      reject(`${name} is in a repeated or optional part, so it needs braces for that part: { … ${name} … }`, at);
    if (own !== undefined && place === 'value' && names.tokens.get(own.of)?.kind === 'real')
      reject(`${name} is a token for a real, which is a value only with "uses Reals"`, at);
    if (own !== undefined)
      reject(`${name} is a token for a name or a text, as in contents(${name}), so it is no ${place}`, at);
    if (operandNamed(name, names) === undefined) {
      if (place === 'action') rejectUndeclaredSort(name, at, pattern, names);
      return;
    }
    const others =
      operands.length === 0 ? 'it has none' : `expected ${alternatives(operands.map((operand) => operand.name))}`;
    const slips = pattern.flatMap((item) => {
      const hint = item.kind === 'terminal' ? suggestion(item.text, [name]) : '';
      return item.kind === 'terminal' && hint !== '' ? `In the pattern, ${item.text} is a terminal${hint}` : [];
    });
    reject(`the pattern has no operand ${name}; ${others}`, at, ...slips);
  };
}

/** An equation with lists must be well sorted for some length. A program that has another is then at fault. */
export function checkSort(construct: Construct, names: Vocabulary, at: Span): void {
  if (construct.unrolls) return checkUnrolled(construct, (plain) => checkSort(plain, names, at));
  const { sort } = construct;
  const [errors, fitting] = attemptEach(lengthsToTry(construct, names), (length) => {
    const action = rightSide(construct, names, operandSorts(construct, names, length));
    const early = construct.isStatic
      ? undefined
      : operationsIn(action).find(({ operator }) => compileTimeOperators.includes(operator));
    if (early !== undefined)
      reject(`${early.operator.name} is for compile time, so it belongs after the word static`, early.at ?? at);
    if (fitsSort(action, sort)) return;
    const declared = showSort(sort).replaceAll(' *', '*');
    const unpassed = action.source.length > sort.source.length && action.target.length > sort.target.length;
    reject(
      construct.isStatic
        ? `ill-sorted equation: ${sort.name} has the static sort ${declared}, but this action has sort ${showSort(action)}`
        : `ill-sorted equation: ${sort.name} has sort ${declared}, but the right side has sort ${showSort(action)}`,
      at,
      ...(unpassed ? ['A1 ; A2 passes no values. To give those of A1 to A2, write A1 >- A2.'] : []),
    );
  });
  if (fitting.length === 0) throw new Failure({ at, ...errors[0] });
}

function meaningIn(
  { right }: EquationText,
  sort: PhraseSort,
  pattern: readonly PatternItem[],
  names: Vocabulary,
  lexicon: Lexicon,
): Pick<Construct, 'meaning' | 'mayHand'> {
  const [{ signature }, vet] = [lexicon, vetting(pattern, names)];
  const known = (given: Assignment): Assignment => ({
    ...given,
    parts: given.parts?.map((part) => ({ ...part, repetitions: part.repetitions.map(known) })),
    values: new Map([...(given.values ?? [])].filter(([, { domain }]) => signature.domains.includes(domainOf(domain)))),
  });
  if (right.kind === 'function')
    return { meaning: (given) => right.meaning({ signature, assignment: known(given), vet }) };
  if (right.kind === 'phrase')
    return { meaning: () => reject('sugar has no meaning until its language has a grammar') };
  const operands = new Set(operandsIn(pattern).map(({ name }) => name));
  const form = lazy(() => {
    const [expanded] = expand([right.form()], right.entry, lexicon, { operands }).forms;
    if (pattern.some(({ kind }) => kind === 'group')) rejectRepeatedConstants(expanded);
    return expanded;
  });
  const varies = showSort(sort).includes('*');
  const meaning = (given: Assignment): Action => {
    const action = elaborate(form(), {
      signature,
      assignment: known(given),
      vet,
      ambient: sort.source.split(/.\*/)[0],
    });
    return signature.heap && !varies ? fitted(action, sort) : action;
  };
  return { meaning, mayHand: () => hasPart(form(), isHanding) };
}

/** Sugar is read later, by the `parser` of the whole language, and is checked then. */
export function constructOf(
  equation: EquationText,
  names: Vocabulary,
  lexicon: Lexicon,
  parser: () => Parser,
  /** What it has to do with the static side, given its sort and pattern. */
  statics: (construct: Pick<Construct, 'sort' | 'pattern'>) => Pick<Construct, 'constants' | 'isStatic'> = () => ({}),
): Construct {
  const sort = sortNamed(equation.sort, names);
  const pattern = readPattern(equation.pattern, names);
  const operands = operandsIn(pattern);
  const twice = operands.find(({ name }, i) => operands.findIndex((other) => other.name === name) < i);
  if (twice !== undefined) {
    reject(
      `the pattern has two operands named ${twice.name}; number them, as ${twice.of}1 and ${twice.of}2`,
      equation.sort.at,
    );
  }
  const { right } = equation;
  const construct: Construct = {
    sort,
    pattern,
    operands,
    written: textOf(equation.pattern)
      .trim()
      .replace(/\s*\n\s*/g, ' '),
    rank: equation.rank,
    ...(mustUnroll(equation, pattern) && { unrolls: true }),
    ...statics({ sort, pattern }),
    ...meaningIn(equation, sort, pattern, names, lexicon),
    sugar:
      right.kind === 'phrase'
        ? { text: right.text, phrase: lazy(() => readSugar(right.text, construct, parser())) }
        : undefined,
    at: equation.sort.at,
  };
  // A run reads only those of the bundled equations that its program needs.
  if (construct.sugar === undefined && !isBundled(construct.at.source)) checkSort(construct, names, equation.at);
  return construct;
}
