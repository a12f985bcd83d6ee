// Terms in the notation of conditions. Whatever is printed here reads back.
import { entry, present } from '../../theories/collections';
import { truths } from '../../theories/terms/domain';
import { levels } from '../../theories/terms/value-operators';
import { quote } from '../../theories/text/quoting';
import { operandsOf } from '../../theories/traverse';
import { application, atLevel, bottomUp, sharedAmong, word, type Printed } from '../trace/dag';
import { keywords, namePattern } from './conditions';
import { dividesPartially, isDivision, type PlaceTerm, type Term, type TermOf } from './terms';

/** `=>` is looser than any value operator, and what extends as far right as it can is looser still. */
const [openLevel, impliesLevel] = [levels.or - 2, levels.or - 1];

/** In a term with more nodes than this, the parts that recur are named with `let`. */
const largestTree = 400;

const plainName = new RegExp(`^(?!(?:su|pr|tt|ff|not|even)$)${namePattern}$`, 'u');

export const showPlace = (name: string): string => (plainName.test(name) ? name : quote(name));

/**
 * Spells the names of one text. A place of the store keeps its name. A quantifier's variable, a place in an arbitrary
 * round and a `let` each get one that nothing else has, so that none captures another.
 */
class Namer {
  private readonly taken: Set<string>;
  private readonly chosen = new Map<string, string>();
  private readonly serials = new Map<string, number>();

  constructor(nodes: readonly Term[], reserved: Iterable<string>) {
    const places = nodes.filter((node): node is PlaceTerm => 'origin' in node);
    const from = (origin: PlaceTerm['origin']): PlaceTerm[] => places.filter((place) => place.origin === origin);
    this.taken = new Set([...keywords, ...reserved, ...from('initial').map(({ name }) => name)]);
    // The user wrote the variables, so they have the first choice.
    for (const place of [...from('bound'), ...from('arbitrary')]) this.of(place);
  }

  of({ name, origin }: PlaceTerm): string {
    if (origin === 'initial') return showPlace(name);
    return entry(this.chosen, `${origin} ${name}`, () => {
      const wanted = plainName.test(name) ? name : origin === 'bound' ? 'k' : "z'";
      if (this.take(wanted)) return wanted;
      return origin === 'bound' ? this.numbered(wanted) : this.numbered(wanted.replace(/\d+$/, ''), 2);
    });
  }

  numbered(stem: string, first = 1): string {
    let serial = this.serials.get(stem) ?? first;
    while (!this.take(stem + serial)) serial++;
    this.serials.set(stem, serial);
    return stem + serial;
  }

  private take(name: string): boolean {
    return this.taken.size < this.taken.add(name).size;
  }
}

/** What is added comes before what is subtracted. */
function showSum({ coefficients, offset, operands }: TermOf<'sum'>, printed: readonly Printed[]): Printed {
  const scaled = (n: bigint, i: number): Printed => {
    if (n === 1n) return printed[i];
    if (n === -1n) return application('-', levels.prefix, [printed[i]]);
    // `2 * x * y` needs no brackets, but `2 * x div y` would divide the product.
    const { kind, operands: factors } = operands[i];
    const associates = kind === 'product' && !isDivision(factors[0]) && factors[0].kind !== 'product';
    const factor = atLevel(associates ? levels.product : levels.prefix, printed[i]);
    return { text: `${n} * ${factor}`, level: levels.product };
  };
  const parts = coefficients.map((n, i) => ({ n, show: (factor: bigint) => scaled(factor, i) }));
  const constant = { n: offset, show: (n: bigint) => word(String(n)) };
  const [added, subtracted] = [parts.filter(({ n }) => n > 0n), parts.filter(({ n }) => n < 0n)];
  const ordered = added.length === 0 && offset > 0n ? [constant, ...subtracted] : [...added, ...subtracted, constant];
  const [first, ...rest] = ordered.filter(({ n }) => n !== 0n);
  return rest.reduce(
    (left, { n, show }) => application(n < 0n ? '-' : '+', levels.sum, [left, show(n < 0n ? -n : n)]),
    first.show(first.n),
  );
}

function showNode(term: Term, operands: readonly Printed[], spelling: Namer): Printed {
  const [a, b, c] = operands;
  switch (term.kind) {
    case 'constant':
      return word(term.domain.show(term.datum));
    case 'cell':
      return word(spelling.of(term));
    case 'element':
      return word(`${spelling.of(term)}[${a.text}]`);
    case 'sum':
      return showSum(term, operands);
    case 'product':
      return operands.reduce((left, right) => application('*', levels.product, [left, right]));
    case 'conditional':
      return { text: `if ${a.text} then ${atLevel(levels.or, b)} else ${c.text}`, level: openLevel };
    case 'relation':
      return application(term.name, levels.relation, operands);
    case 'application':
      return application(term.operator.sign, term.operator.level, operands);
    case 'not':
      return application('not', levels.not, operands);
    case 'and':
    case 'or': {
      const level = levels[term.kind];
      return { text: `${atLevel(level, a)} ${term.kind} ${atLevel(level, b)}`, level };
    }
    case '=>':
      return { text: `${atLevel(levels.or, a)} => ${atLevel(impliesLevel, b)}`, level: impliesLevel };
    case 'quantifier':
      return { text: `${term.name} ${a.text}. ${b.text}`, level: openLevel };
  }
}

/** The texts of some terms, and the `let`s that must come before them. No new name is one of the `reserved`. */
export function showTerms(roots: readonly Term[], reserved: Iterable<string> = []): { lets: string; texts: string[] } {
  const nodes = bottomUp(roots, operandsOf);
  const sharing = roots.some(({ size }) => size > largestTree);
  const mentioned = (node: Term): readonly Term[] =>
    dividesPartially(node, node.operands) ? [...node.operands, node.operands[1]] : node.operands;
  const shared = sharing ? sharedAmong(nodes, mentioned) : new Set<Term>();
  const spelling = new Namer(nodes, reserved);
  const [printed, definitions] = [new Map<Term, Printed>(), new Map<Term, string>()];
  const letsOf = (terms: readonly Term[]): string =>
    terms.reduce((text, term) => text + (definitions.get(term) ?? ''), '');

  for (const node of nodes) {
    const operands = node.operands.map((operand) => present(printed.get(operand)));
    if (node.kind === 'quantifier' && sharing) {
      const [variable, body] = node.operands;
      const [own] = variable.open;
      const here = ({ open }: Term): boolean => open.has(own) && [...open].every((name) => body.open.has(name));
      const lets = letsOf(bottomUp([body], (part) => (part.open.has(own) ? part.operands : [])).filter(here));
      operands[1] = { text: lets + operands[1].text, level: openLevel };
    }
    let whole = showNode(node, operands, spelling);
    // A `let` is evaluated ahead of the test that guards its divisions.
    if (sharing && dividesPartially(node, node.operands))
      whole = { text: `if ${atLevel(levels.sum, operands[1])} eq 0 then 0 else ${whole.text}`, level: openLevel };
    if (node.size > 3 && shared.has(node)) {
      const name = spelling.numbered('z');
      const value = node.domain !== truths ? whole.text : `if ${whole.text} then 1 else 0`;
      definitions.set(node, `let ${name} = ${value} in\n`);
      whole = node.domain !== truths ? word(name) : { text: `${name} eq 1`, level: levels.relation };
    }
    printed.set(node, whole);
  }
  const texts = roots.map((root) => present(printed.get(root)).text);
  return { lets: letsOf(nodes.filter(({ open }) => open.size === 0)), texts };
}

export function showTerm(term: Term, reserved?: Iterable<string>): string {
  const { lets, texts } = showTerms([term], reserved);
  return lets + texts[0];
}
