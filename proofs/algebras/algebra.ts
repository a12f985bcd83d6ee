// A many-sorted theory of the user's own, which need have nothing to do with actions.
import type { LawCase } from '../../theories/laws/law';
import type { Form } from '../../theories/notation/forms';
import { S } from '../../theories/s';
import { reject } from '../../theories/text/diagnostic';
import { between } from '../../theories/text/source';
import { counted, suggestion } from '../../theories/text/wording';
import { readLaws } from '../../theories/theory';
import { fold, operandsOf } from '../../theories/traverse';

/** Each operator's sorts, as in `'Item Queue -> Queue'`, or `'-> Queue'` for a constant. */
export type Operators = Readonly<Record<string, `${string}-> ${string}`>>;

export interface AlgebraDescription<O extends Operators> {
  readonly name: string;
  readonly operators: O;
  /** `law` lines. A sort's name, with any digits or primes, is a variable of that sort. */
  readonly laws: string;
}

export interface Profile {
  readonly name: string;
  readonly takes: readonly string[];
  readonly gives: string;
}

/** An operator applied to terms, or a variable. */
export interface AlgebraTerm {
  readonly name: string;
  readonly sort: string;
  readonly operands: readonly AlgebraTerm[];
}

export interface Axiom {
  readonly sides: readonly [AlgebraTerm, AlgebraTerm];
  /** Each with its sort. */
  readonly variables: ReadonlyMap<string, string>;
  readonly distinct: readonly (readonly [string, string])[];
}

export interface Algebra<O extends Operators = Operators> {
  readonly name: string;
  readonly operators: O;
  readonly profiles: ReadonlyMap<string, Profile>;
  readonly laws: readonly { readonly name: string; readonly cases: readonly Axiom[] }[];
}

function profileOf(name: string, written: string): Profile {
  const [, takes, gives] = /^([\p{L}\s]*)->\s*(\p{L}+)\s*$/u.exec(written) ?? [];
  if (gives === undefined) reject(`the sorts of ${name} are written as in "Item Queue -> Queue"`);
  return { name, takes: takes.match(/\S+/g) ?? [], gives };
}

function equationOf({ left, right, conditions }: LawCase, profiles: ReadonlyMap<string, Profile>): Axiom {
  const sorts = new Set([...profiles.values()].flatMap(({ takes, gives }) => [...takes, gives]));
  const variables = new Map<string, string>();

  function termOf(form: Form, operands: readonly AlgebraTerm[]): AlgebraTerm {
    if (form.kind !== 'word' || form.annotation !== undefined) reject('expected an operator or a variable', form.at);
    const { name, at } = form;
    const stem = name.replace(/\d*'*$/, '');
    const profile = profiles.get(name) ?? (sorts.has(stem) ? { takes: [], gives: stem } : undefined);
    const hint = (): string => suggestion(name, [...profiles.keys(), ...sorts]);
    if (profile === undefined) reject(`${name} is neither an operator nor a sort's variable${hint()}`, at);
    if (operands.length !== profile.takes.length)
      reject(`${name} takes ${counted(profile.takes.length, 'operand')}, but is given ${operands.length}`, at);
    operands.forEach(({ sort }, i) => {
      if (sort !== profile.takes[i])
        reject(`ill-sorted: ${name} takes ${profile.takes[i]} here, but is given ${sort}`, form.operands[i].at);
    });
    if (!profiles.has(name)) variables.set(name, stem);
    return { name, sort: profile.gives, operands };
  }

  const [a, b] = [left, right].map((side) => fold(side, operandsOf, termOf));
  if (a.sort !== b.sort)
    reject(`ill-sorted: the left side has sort ${a.sort}, but the right has ${b.sort}`, between(left.at, right.at));
  const distinct = conditions.map((condition) => {
    const pair = condition.kind === 'distinct' ? [condition.left, condition.right] : [];
    const [x, y] = pair.filter(({ text, quoted }) => !quoted && variables.has(text)).map(({ text }) => text);
    if (y === undefined || variables.get(x) !== variables.get(y))
      reject('expected two variables of this law and of one sort, as in Item1 ne Item2', condition.at);
    return [x, y] as const;
  });
  return { sides: [a, b], variables, distinct };
}

export function describedAlgebra<O extends Operators>({ name, operators, laws }: AlgebraDescription<O>): Algebra<O> {
  const profiles = new Map(Object.entries(operators).map(([word, written]) => [word, profileOf(word, written)]));
  // The text stands in a program, so its `law` lines may be indented.
  const read = readLaws(laws.replace(/^[^\S\n]+(?=law\s)/gm, ''), { ...S, name });
  const sorted = read.map((law) => ({ name: law.name, cases: law.cases.map((each) => equationOf(each, profiles)) }));
  return { name, operators, profiles, laws: sorted };
}
