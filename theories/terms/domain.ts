// A domain is a set of values that actions hand on. A theory declares it, and an implementation represents it.
import { present } from '../collections';

/**
 * An element of a domain. Those of Z and T are all that the library's users meet, so they give the type. Another domain
 * keeps what it likes in one, and only its own records look inside.
 */
export type Datum = bigint | boolean;

/** An element of any other domain, and back. */
export const datumOf = (element: unknown): Datum => element as Datum;
export const elementOf = <Element>(datum: Datum): Element => datum as Element;

/** One character that stands for a domain, so that a row of domains can be a string. */
export type Letter = string;

/** A term or a sort of SMT-LIB. */
export type Smt = string;

/** An answer of the solver: an atom or a list. */
export type SmtAnswer = string | readonly SmtAnswer[];

/** What a generator draws on. 0 is the simplest choice. */
export interface Randomness {
  readonly below: (bound: number) => number;
  /** Favours the integers that the law in hand mentions. */
  readonly integer: () => bigint;
}

/** One alternative of a data type. */
export interface Constructor {
  readonly name: string;
  /** Its place among the alternatives. */
  readonly tag: number;
  readonly fields: string;
  readonly domain: Letter;
}

/** What the elements of a domain are made of, where they are heap values and not integer words. */
export type Structure =
  | { readonly kind: 'real' | 'text' }
  | { readonly kind: 'data'; readonly constructors: readonly Constructor[] }
  | { readonly kind: 'ref' | 'array' | 'record'; readonly element: Letter }
  | { readonly kind: 'map'; readonly key: Letter; readonly element: Letter }
  /** One that is `variadic` takes any number of its source's one domain. Each closure takes some fixed number. */
  | { readonly kind: 'closure'; readonly source: string; readonly target: string; readonly variadic: boolean };

export interface DomainDescription<Element> {
  readonly name: string;
  readonly structure?: Structure;
  /** The simplest element, and the next simplest. */
  readonly simplest: readonly [Element, Element];
  readonly generate: (random: Randomness) => Element;
  /** Simpler elements, to shrink a counterexample with. */
  readonly smaller: (element: Element) => readonly Element[];
  /** An element as one word or numeral of the notation; and the element that a word or numeral spells, if any. */
  readonly show: (element: Element) => string;
  readonly read: (word: string) => Element | undefined;
  /** An element as a run prints it. */
  readonly print: (element: Element) => string;
  /** The solver's sort may have more elements than the domain, but must tell all of the domain's apart. */
  readonly solver: {
    readonly sort: Smt;
    /** The commands that declare the sort, after those of the sorts in it. */
    readonly declarations?: () => readonly Smt[];
    readonly write: (element: Element) => Smt;
    readonly read: (answer: SmtAnswer) => Element | undefined;
  };
}

export interface Domain extends DomainDescription<Datum> {
  readonly letter: Letter;
  /** How the names of its variables begin. */
  readonly stem: string;
}

const declared = new Map<Letter, Domain>();

/** Letters are allotted from here, well clear of those that the law checker takes for unknown domains. */
const firstLetter = 0xa000;

export function domain<Element>(
  description: DomainDescription<Element>,
  letter = String.fromCharCode(firstLetter + declared.size),
): Domain {
  const erased = description as unknown as DomainDescription<Datum>;
  declared.set(letter, { ...erased, letter, stem: description.name.replace(/\[.*/, '').toLowerCase() });
  return domainOf(letter);
}

export function domainOf(letter: Letter): Domain {
  return present(declared.get(letter));
}

export function isDomain(letter: Letter): boolean {
  return declared.has(letter);
}

/** Whether some domain of a row has heap values. A row may hold a `*`, or an unknown domain. */
export function onHeap(row: string): boolean {
  // A tall stack is nearly always of integers.
  for (let i = row.length < 8 ? 0 : row.search(/[^ZT]/); i >= 0 && i < row.length; i++)
    if (declared.get(row[i])?.structure) return true;
  return false;
}

/** The structure of a domain, if it is of one of these kinds. */
export function structureOf<Kind extends Structure['kind']>(
  letter: Letter | undefined,
  ...kinds: Kind[]
): (Structure & { readonly kind: Kind }) | undefined {
  const structure = declared.get(letter ?? '')?.structure;
  return structure !== undefined && kinds.includes(structure.kind as Kind)
    ? (structure as Structure & { readonly kind: Kind })
    : undefined;
}

const magnitude = (n: bigint): bigint => (n < 0n ? 1n - 2n * n : 2n * n);

const readNatural = (word: SmtAnswer): bigint | undefined =>
  typeof word === 'string' && /^\d+$/.test(word) ? BigInt(word) : undefined;

export const integers = domain<bigint>(
  {
    name: 'Z',
    simplest: [0n, 1n],
    generate: (random) => random.integer(),
    smaller: (n) => {
      const nearer = [0n, 1n, 2n, -1n, -n, n / 16n, n / 2n, n - n / 8n, n - (n < 0n ? -1n : 1n)];
      return [...new Set(nearer)].filter((other) => magnitude(other) < magnitude(n));
    },
    show: String,
    read: readNatural,
    print: String,
    solver: {
      sort: 'Int',
      write: (n) => (n < 0n ? `(- ${-n})` : String(n)),
      read: (answer) => {
        const negated = typeof answer !== 'string' && answer[0] === '-' ? readNatural(answer[1]) : undefined;
        return negated === undefined ? readNatural(answer) : -negated;
      },
    },
  },
  'Z',
);

const readTruth =
  (yes: string, no: string) =>
  (word: SmtAnswer): boolean | undefined =>
    word === yes || word === no ? word === yes : undefined;

export const truths = domain<boolean>(
  {
    name: 'T',
    simplest: [false, true],
    generate: (random) => random.below(2) === 1,
    smaller: (truth) => (truth ? [false] : []),
    show: (truth) => (truth ? 'tt' : 'ff'),
    read: readTruth('tt', 'ff'),
    print: String,
    solver: { sort: 'Bool', write: String, read: readTruth('true', 'false') },
  },
  'T',
);

/** The domain of a datum that comes from the library's user, or from Kid. */
export function basicDomainOf(datum: Datum): Domain {
  return typeof datum === 'boolean' ? truths : integers;
}
