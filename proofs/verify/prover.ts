// Asks the solver whether a term can be true, and in which initial store.
import { entry, lazy, present, range } from '../../theories/collections';
import type { Memory } from '../../theories/model/run';
import { integers, type Smt } from '../../theories/terms/domain';
import { valueOperators } from '../../theories/terms/value-operators';
import { operandsOf } from '../../theories/traverse';
import type { Solver } from '../solver/solver';
import { bottomUp } from '../trace/dag';
import type { PlaceTerm, Term } from './terms';

export type Decision =
  | { readonly kind: 'never' | 'unknown' }
  /** Under a quantifier the solver may mean more elements than are given here, so only a run can confirm it. */
  | { readonly kind: 'possible'; readonly memory: Memory };

/** Elements this near to 0 are read from a model even if the term does not name them. */
const nearby = 40;

const numeral = integers.solver.write;

class Encoding {
  readonly commands: Smt[] = [];
  /** The solver's names for the initial cells and arrays, and its terms for their subscripts. */
  readonly cells = new Map<string, Smt>();
  readonly arrays = new Map<string, { readonly name: Smt; readonly indices: Smt[] }>();
  private readonly symbols = new Map<string, Smt>();

  /** With `largest`, no initial value is larger in size, and an element whose index is larger is 0. */
  constructor(private readonly largest?: number) {}

  /** Each term is defined once, as a function of the bound variables in it, so the text is flat and linear in size. */
  define(term: Term): void {
    if (term.kind === 'constant') return;
    if (term.kind === 'cell') return void this.reference(term);
    const parameters = [...term.open].map((name) => `(${this.variable(name)} Int)`).join(' ');
    this.commands.push(`(define-fun t${term.id} (${parameters}) ${term.domain.solver.sort} ${this.body(term)})`);
  }

  reference(term: Term): Smt {
    if (term.kind === 'constant') return term.domain.solver.write(term.datum);
    if (term.kind === 'cell') return term.origin === 'bound' ? this.variable(term.name) : this.unknown(term);
    const variables = [...term.open].map((name) => this.variable(name));
    return variables.length === 0 ? `t${term.id}` : `(t${term.id} ${variables.join(' ')})`;
  }

  private variable(name: string): Smt {
    return entry(this.symbols, `bound ${name}`, () => `k${this.symbols.size}`);
  }

  private unknown({ kind, name, origin, domain }: PlaceTerm): Smt {
    return entry(this.symbols, `${kind} ${origin} ${name}`, () => {
      const symbol = `u${this.symbols.size}`;
      const largest = origin === 'initial' ? this.largest : undefined;
      const small = (value: Smt): Smt => `(<= (- ${largest}) ${value} ${largest})`;
      if (origin === 'initial' && kind === 'cell') this.cells.set(name, symbol);
      if (origin === 'initial' && kind === 'element') this.arrays.set(name, { name: symbol, indices: [] });
      this.commands.push(
        kind === 'cell'
          ? `(declare-const ${symbol} ${domain.solver.sort})${largest ? `(assert ${small(symbol)})` : ''}`
          : largest
            ? `(declare-fun ${symbol}f (Int) Int)(define-fun ${symbol} ((i Int)) Int (ite (and ${small('i')} ${small(`(${symbol}f i)`)}) (${symbol}f i) 0))`
            : `(declare-fun ${symbol} (Int) Int)`,
      );
      return symbol;
    });
  }

  private body(term: Term): Smt {
    const operands = term.operands.map((operand) => this.reference(operand));
    const [a, b] = operands;
    switch (term.kind) {
      case 'constant':
      case 'cell':
        return this.reference(term);
      case 'element': {
        const array = this.unknown(term);
        if (term.origin === 'initial' && term.open.size === 0) this.arrays.get(term.name)?.indices.push(a);
        return `(${array} ${a})`;
      }
      case 'sum':
        return `(+ ${numeral(term.offset)} ${operands.map((part, i) => `(* ${numeral(term.coefficients[i])} ${part})`).join(' ')})`;
      case 'relation':
        return present(valueOperators[term.name].smt)(a, b);
      case 'quantifier':
        return `(${term.name} ((${a} Int)) ${b})`;
      case 'product':
        return `(* ${operands.join(' ')})`;
      case 'conditional':
        return `(ite ${operands.join(' ')})`;
      case 'application':
        return present(term.operator.smt)(a, b);
      case 'not':
      case 'and':
      case 'or':
      case '=>':
        return `(${term.kind} ${operands.join(' ')})`;
    }
  }
}

export class Prover {
  private readonly deadline = lazy(() => Date.now() + this.milliseconds);

  /** All questions together have so many milliseconds, from the first. */
  constructor(
    private readonly solver: Solver,
    private readonly milliseconds: number,
  ) {}

  get outOfTime(): boolean {
    return Date.now() >= this.deadline();
  }

  /** One question has only a `share` of the time, so that a hard one leaves some for the rest. */
  async find(term: Term, { share = 1 / 3, largest }: { share?: number; largest?: number } = {}): Promise<Decision> {
    if (term.kind === 'constant')
      return term.datum ? { kind: 'possible', memory: { store: new Map(), arrays: new Map() } } : { kind: 'never' };
    if (this.outOfTime) return { kind: 'unknown' };

    const encoding = new Encoding(largest);
    const nodes = bottomUp<Term>([term], operandsOf);
    for (const node of nodes) encoding.define(node);
    const quantifies = nodes.some(({ kind }) => kind === 'quantifier');
    const reach = quantifies ? (largest ?? nearby) : -1;
    const window = range(Math.max(0, 2 * reach + 1)).map((i) => numeral(BigInt(i - reach)));
    const elements = [...encoding.arrays].flatMap(([array, { name, indices }]) =>
      [...indices, ...window].map((index) => ({ array, terms: [index, `(${name} ${index})`] })),
    );
    const answer = await this.solver.ask({
      commands: `${encoding.commands.join('\n')}\n(assert ${encoding.reference(term)})`,
      values: [...encoding.cells.values(), ...elements.flatMap(({ terms }) => terms)],
      milliseconds: Math.max(1, Math.min(this.milliseconds * share, this.deadline() - Date.now())),
    });
    if (answer.kind !== 'sat') return { kind: answer.kind === 'unsat' ? 'never' : 'unknown' };

    let taken = 0;
    const next = (): bigint => BigInt(integers.solver.read(answer.values[taken++]) ?? 0n);
    const store = new Map([...encoding.cells.keys()].map((name) => [name, next()]));
    const arrays = new Map<string, Map<bigint, bigint>>();
    for (const { array } of elements) entry(arrays, array, () => new Map()).set(next(), next());
    return { kind: 'possible', memory: { store, arrays } };
  }
}
