// Testing a model against an algebra's laws, on the elements that ground terms denote.
import fc from 'fast-check';
import { present } from '../../theories/collections';
import { fold, operandsOf, partsOf } from '../../theories/traverse';
import type { Choices } from '../generators/choices';
import type { Claim, Suite } from '../suite';
import { conduct, type Experiment, type Judgement } from '../testing/experiment';
import { eachEntry, eachReplaced } from '../testing/shrink';
import type { Algebra, AlgebraTerm, Axiom, Operators, Profile } from './algebra';

/** The elements of one sort. By default they are shown in full, and are equal if they look it. */
export interface SortModel<Element> {
  readonly show?: (element: Element) => string;
  readonly equal?: (a: Element, b: Element) => boolean;
}

type Taken<Sorts extends string, Elements> = Sorts extends `${infer Sort} ${infer Rest}`
  ? Sort extends keyof Elements
    ? [Elements[Sort], ...Taken<Rest, Elements>]
    : []
  : [];

type Given<Sorts extends string, Elements> = Sorts extends `${string}-> ${infer Sort extends keyof Elements & string}`
  ? Elements[Sort]
  : never;

/** `Elements` gives the type of each sort, and so of each operator. */
export interface Model<O extends Operators, Elements> {
  readonly name: string;
  readonly carriers?: { readonly [Sort in keyof Elements]?: SortModel<Elements[Sort]> };
  readonly operators: {
    readonly [Name in keyof O]: (...operands: Taken<O[Name], Elements>) => Given<O[Name], Elements>;
  };
}

interface GroundAxiom {
  readonly equation: Axiom;
  readonly terms: ReadonlyMap<string, AlgebraTerm>;
}

/** A smallest ground term of each sort that has one. */
function leastTerms(profiles: readonly Profile[]): Map<string, AlgebraTerm> {
  const least = new Map<string, AlgebraTerm>();
  for (let known = -1; known < least.size;) {
    known = least.size;
    for (const { name, takes, gives } of profiles.filter(({ takes }) => takes.every((sort) => least.has(sort)))) {
      if (!least.has(gives))
        least.set(gives, { name, sort: gives, operands: takes.map((sort) => present(least.get(sort))) });
    }
  }
  return least;
}

function show(root: AlgebraTerm, terms?: GroundAxiom['terms']): string {
  return fold<AlgebraTerm, string>(root, operandsOf, ({ name }, operands) => {
    const term = terms?.get(name);
    return term !== undefined ? show(term) : operands.length === 0 ? name : `${name}(${operands.join(', ')})`;
  });
}

function experimentOn<O extends Operators, Elements>(
  algebra: Algebra<O>,
  model: Model<O, Elements>,
  cases: readonly Axiom[],
): Experiment<GroundAxiom> {
  // The types were checked against the sorts where the model was written.
  const operators = new Map(Object.entries(model.operators) as [string, (...operands: unknown[]) => unknown][]);
  const carriers = new Map(Object.entries(model.carriers ?? {}) as [string, SortModel<unknown>][]);
  const least = leastTerms([...algebra.profiles.values()]);
  const usable = [...algebra.profiles.values()].filter(({ takes }) => takes.every((sort) => least.has(sort)));

  const shown = (sort: string, element: unknown): string => (carriers.get(sort)?.show ?? fc.stringify)(element);
  const equal = (sort: string, a: unknown, b: unknown): boolean =>
    carriers.get(sort)?.equal?.(a, b) ?? shown(sort, a) === shown(sort, b);
  const meaning = (root: AlgebraTerm, terms: GroundAxiom['terms']): unknown =>
    fold<AlgebraTerm, unknown>(root, operandsOf, ({ name }, operands) => {
      const term = terms.get(name);
      return term === undefined ? present(operators.get(name))(...operands) : meaning(term, terms);
    });

  function ground(sort: string, depth: number, choices: Choices): AlgebraTerm {
    const options = usable.filter(({ takes, gives }) => gives === sort && (depth > 0 || takes.length === 0));
    if (options.length === 0 || choices.exhausted) return present(least.get(sort));
    // Constants are passed over once, or most terms would be one.
    const first = choices.among(options);
    const { name, takes } = first.takes.length === 0 ? choices.among(options) : first;
    return { name, sort, operands: takes.map((inner) => ground(inner, depth - 1, choices)) };
  }

  function* smallerTerms(term: AlgebraTerm): Generator<AlgebraTerm> {
    yield present(least.get(term.sort));
    yield* term.operands.flatMap((operand) => partsOf(operand)).filter(({ sort }) => sort === term.sort);
    for (const operands of eachReplaced(term.operands, smallerTerms)) yield { ...term, operands };
  }

  function judge({ equation: { sides, variables, distinct }, terms }: GroundAxiom): Judgement {
    const outcome = (term: AlgebraTerm): { element: unknown } | { error: string } => {
      try {
        return { element: meaning(term, terms) };
      } catch (error) {
        return { error: String(error) };
      }
    };
    const elements = new Map([...terms].map(([name, term]) => [name, outcome(term)]));
    const same = (sort: string, a?: ReturnType<typeof outcome>, b?: ReturnType<typeof outcome>): boolean =>
      a !== undefined && b !== undefined && 'element' in a && 'element' in b && equal(sort, a.element, b.element);
    const clash = distinct.some(([a, b]) => same(present(variables.get(a)), elements.get(a), elements.get(b)));
    const results = sides.map(outcome);
    // An operator that throws is partial: a law says nothing where neither side is defined.
    const undefinedHere =
      [...elements.values()].some((each) => 'error' in each) || results.every((each) => 'error' in each);
    if (clash || undefinedHere) return { kind: 'discarded' };
    if (same(sides[0].sort, results[0], results[1])) return { kind: 'agreed' };
    const [left, right] = results.map((each) =>
      'error' in each ? `throws ${each.error}` : `is ${shown(sides[0].sort, each.element)}`,
    );
    return { kind: 'differ', left, right };
  }

  return {
    generate: (choices, size) => {
      const equation = choices.among(cases);
      if ([...equation.variables.values()].some((sort) => !least.has(sort))) return undefined;
      const any = (sort: string): AlgebraTerm => ground(sort, choices.below(2 * size + 2), choices);
      return { equation, terms: new Map([...equation.variables].map(([name, sort]) => [name, any(sort)])) };
    },
    judge,
    *smaller({ equation, terms }) {
      for (const smaller of eachEntry(terms, smallerTerms)) yield { equation, terms: smaller };
    },
    describe: ({ equation, terms }) => ({
      instance: equation.sides.map((side) => show(side, terms)).join(' = '),
      where: [...terms].map(([name, term]) => [name, show(term)]),
    }),
  };
}

/** That a model satisfies each law of an algebra. Its operators are arbitrary code, so this is tested and never proved. */
export function modelSuite<O extends Operators, Elements>(algebra: Algebra<O>, model: Model<O, Elements>): Suite {
  const name = `${algebra.name} in ${model.name}`;
  const claimOf = (law: Algebra['laws'][number]): Claim => ({
    name: law.name,
    check: (settings) => conduct(experimentOn(algebra, model, law.cases), settings),
  });
  return { name, title: name, claims: () => algebra.laws.map(claimOf) };
}
