// One construct in Coq: its constructor, its semantic equation and its derived equation.
import { fittingSide, sampleOf, varyingOperands } from '../../semantics/equation';
import type { Construct, Language, Repeats } from '../../semantics/language';
import { evenly, unroll } from '../../semantics/unrolling';
import { entry, last, present, product, range } from '../../theories/collections';
import type { Action } from '../../theories/terms/action';
import type { Domains, Sort } from '../../theories/terms/sort';
import { operationsIn } from '../../theories/terms/subjects';
import type { Value } from '../../theories/terms/value';
import { reject, stop } from '../../theories/text/diagnostic';
import { fold, operandsOf, partsOf } from '../../theories/traverse';
import { actionTerm, generalTerm } from './actions';
import { constantField, fieldsOf, sides, varies, type Field } from './fields';
import { apply, bare, list, Identifiers, show, tuple, type Gallina } from './gallina';
import { samplesOf, sortsOf } from './samples';

export type Derive = (meaning: Action) => Action;

interface Deriving {
  readonly language: Language;
  readonly derive: Derive;
  /** Of the right side, at some length. */
  readonly size: number;
}

export interface Equation {
  readonly construct: Construct;
  /** That of its constructor. */
  readonly name: string;
  readonly fields: readonly Field[];
  /** The right sides. */
  readonly sem: string;
  readonly comp: string;
}

/** Code is written out for lists up to this long, as far as the cases are few and together not large. */
const [longest, mostCases, mostNodes] = [8, 81, 1500];

/** Coq's parser and tactics recurse on its own stack. */
const deepest = 1000;

function valueHolesIn(action: Action): string[] {
  const values = partsOf(action).flatMap((part) => (part.kind === 'produce' ? partsOf<Value>(part.value) : []));
  return values.flatMap((value) => (value.kind === 'hole' ? value.name : []));
}

const indicesIn = (action: Action): string[] =>
  operationsIn(action).flatMap(({ indices }) => indices.flatMap(({ text, quoted }) => (quoted ? [] : text)));

const depthOf = (action: Action): number =>
  fold<Action, number>(action, operandsOf, (_, depths) => 1 + Math.max(0, ...depths));

const declaredLength = (row: Domains): Gallina => (row.includes('*') ? 'None' : apply('Some', String(row.length)));

function matching(subjects: readonly string[], cases: readonly (readonly [string, string])[], indent: string): string {
  const otherwise = [subjects.map(() => '_').join(', '), 'None'] as const;
  const lines = [...cases, otherwise].map(([pattern, result]) => `${indent}| ${pattern} => ${result}`);
  return [`match ${subjects.join(', ')} with`, ...lines, `${indent}end`].join('\n');
}

/** The code of a plain equation, by the lengths of its operands. The case that `derive` prints comes first. */
function codeByLengths(
  plain: Construct,
  fields: readonly Field[],
  { language, derive, size }: Deriving,
  indent: string,
): string | undefined {
  const operands = fields.filter(({ kind }) => kind !== 'constant');
  const code = (meaning: Action): string => `Some ${show(actionTerm(derive(meaning), fields), indent.length + 4)}`;
  const choices = (length: number): (Sort | undefined)[][] =>
    operands.map((field) => (field.kind === 'phrase' ? sortsOf(field, length) : [undefined]));
  const varying = operands.flatMap((field, i) =>
    field.kind === 'phrase' ? sides.filter((side) => varies(field, side)).map((side) => ({ field, side, i })) : [],
  );
  if (varying.length === 0) {
    const meaning = fittingSide(plain, language, choices(1).flat());
    return meaning && code(meaning);
  }
  const count = (length: number): number => choices(length).reduce((n, sorts) => n * sorts.length, 1);
  const affordable = Math.max(4, Math.min(mostCases, mostNodes / size));
  const length = range(longest + 1).findLast((each) => count(each) <= affordable) ?? 0;
  const cases = new Map<string, string>();
  const printed = plain.unrolled && !language.constructs.includes(plain) ? [] : [sampleOf(plain, language).sorts];
  for (const sorts of [...printed, ...product(choices(length))]) {
    const meaning = fittingSide(plain, language, sorts);
    const pattern = varying.map(({ side, i }) => sorts[i]?.[side].length).join(', ');
    if (meaning !== undefined) entry(cases, pattern, () => code(meaning));
  }
  const subjects = varying.map(({ field, side }) => `${side} ${field.variable}`);
  return cases.size === 0 ? undefined : matching(subjects, [...cases], indent);
}

/** Deals out the operands of a plain equation, in the order of the text, to the parts of the stated one. */
export function regrouped<Item>(
  fields: readonly Field[],
  repeats: Repeats,
  next: (field: Field) => Item,
  part: (field: Field, repetitions: Item[][]) => Item,
): Item[] {
  let parts = 0;
  return fields.map((field) =>
    field.kind === 'part'
      ? part(
          field,
          repeats[parts++].map((inner) => regrouped(field.fields, inner, next, part)),
        )
      : next(field),
  );
}

/** The code of an equation with braces, for each number of repetitions that `derive` prints, and for one more. */
function codeByRepeats(stated: Construct, fields: readonly Field[], names: Identifiers, deriving: Deriving): string {
  const { language } = deriving;
  const printed = language.constructs.filter(({ unrolled }) => unrolled?.from === stated);
  const plainOnes = new Set([...printed, unroll(stated, evenly(stated.pattern, 3, true))]);
  const cases = [...plainOnes].flatMap((plain) => {
    const [operands, plainFields] = [fieldsOf(plain, language, names), [] as Field[]];
    const next = (field: Field): Gallina => {
      const { name, variable } = field.kind === 'constant' ? field : present(operands.shift());
      return (plainFields.push({ ...field, name, variable }), variable);
    };
    const patterns = regrouped(fields, plain.unrolled?.repeats ?? [], next, (_, each) => list(each.map(tuple)));
    const code = codeByLengths(plain, plainFields, deriving, '      ');
    const pattern = patterns.filter((_, i) => fields[i].kind === 'part').map((each) => bare(each));
    return code === undefined ? [] : [[pattern.join(', '), code] as const];
  });
  const parts = fields.flatMap(({ kind, variable }) => (kind === 'part' ? variable : []));
  return matching(parts, cases, '    ');
}

export function equationOf(construct: Construct, name: string, language: Language, derive: Derive): Equation {
  const names = new Identifiers();
  const samples = samplesOf(construct, fieldsOf(construct, language, names), language);
  if (samples.length === 0) reject('this equation is well sorted for too few lengths to be exported');
  const meanings = samples.map(({ meaning }) => meaning);
  if (depthOf(last(meanings)) > deepest)
    stop(`this equation is nested more than ${deepest} deep, which is too much for Coq`);
  const constants = [...new Set(meanings.flatMap(valueHolesIn))].filter((hole) =>
    construct.operands.every((operand) => operand.name !== hole),
  );
  const fields = [
    ...fieldsOf(construct, language, names, new Set(meanings.flatMap(indicesIn))),
    ...constants.map((constant) => constantField(constant, names)),
  ];
  const general = construct.unrolls === true || varyingOperands(construct, language).length > 0;
  const own = { construct, name, fields };
  const sem = generalTerm(samples, fields);
  if (!general) return { ...own, sem: bare(sem), comp: bare(actionTerm(derive(meanings[0]), fields)) };

  const deriving = { language, derive, size: last(meanings).size };
  const written = construct.unrolls
    ? codeByRepeats(construct, fields, names, deriving)
    : codeByLengths(construct, fields, deriving, '    ');
  const stated = show(apply(`sem_${name}`, ...fields.map(({ variable }) => variable)));
  return {
    ...own,
    sem: bare(apply('fitting', ...sides.map((side) => declaredLength(construct.sort[side])), sem)),
    comp: `or_derive\n    ${written ?? 'None'}\n    ${stated}`,
  };
}
