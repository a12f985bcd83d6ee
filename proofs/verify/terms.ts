// Values over the cells and elements of an initial store. Equal terms are one object, so parts are always shared.
import { entry } from '../../theories/collections';
import { basicDomainOf, domainOf, integers, truths, type Datum, type Domain } from '../../theories/terms/domain';
import type { Quantifier } from '../../theories/terms/meaning';
import { noNames, union, without, type Names } from '../../theories/terms/names';
import { quotients, type ValueOperator } from '../../theories/terms/value-operators';
import { stop } from '../../theories/text/diagnostic';

export type Relation = 'eq' | 'ne' | '<' | '<=' | '>' | '>=';

/** What a name stands for: a place at the start, a place in any round of a loop, or a quantifier's variable. */
export type NameKind = 'initial' | 'arbitrary' | 'bound';

export type FormulaNode =
  | { readonly kind: 'constant'; readonly datum: Datum; readonly domain: Domain }
  /** A cell; or an element, whose operand is its subscript. */
  | { readonly kind: 'cell' | 'element'; readonly name: string; readonly origin: NameKind; readonly domain: Domain }
  /** Each operand times its coefficient, and the offset. */
  | { readonly kind: 'sum'; readonly coefficients: readonly bigint[]; readonly offset: bigint }
  | { readonly kind: 'relation'; readonly name: Relation }
  /** Its operands are the variable and the body. */
  | { readonly kind: 'quantifier'; readonly name: Quantifier }
  /** A division, or an operator for which the simplifier has no normal form. */
  | { readonly kind: 'application'; readonly operator: ValueOperator }
  /** A `conditional` chooses between two values that are no truth values. */
  | { readonly kind: 'product' | 'conditional' | 'not' | 'and' | 'or' | '=>' };

export type Term = FormulaNode & {
  readonly table: TermTable;
  readonly id: number;
  readonly domain: Domain;
  readonly operands: readonly Term[];
  /** The variables in it that no quantifier in it binds. */
  readonly open: Names;
  /** Whether it mentions an arbitrary round of a loop. */
  readonly arbitrary: boolean;
  /** Whether it has a division whose divisor may be zero. */
  readonly partial: boolean;
  /** The number of its nodes as a tree. */
  readonly size: number;
};

export type TermOf<Kind> = Extract<Term, { kind: Kind }>;
export type PlaceTerm = Extract<Term, { kind: 'cell' | 'element' }>;

function domainOfTerm(shape: FormulaNode, operands: readonly Term[]): Domain {
  if ('domain' in shape) return shape.domain;
  if (shape.kind === 'application') return domainOf(shape.operator.target);
  if (shape.kind === 'conditional') return operands[1].domain;
  return shape.kind === 'sum' || shape.kind === 'product' ? integers : truths;
}

/** Two terms with one key are equal. The order of the parts of a sum or a product does not count. */
function keyOf(shape: FormulaNode, operands: readonly Term[]): string {
  const ids = operands.map(({ id }, i) => (shape.kind === 'sum' ? `${id}*${shape.coefficients[i].toString(16)}` : id));
  if (shape.kind === 'constant')
    return shape.domain === integers ? shape.datum.toString(16) : shape.domain.letter + shape.domain.show(shape.datum);
  if (shape.kind === 'application') return `application ${ids} ${shape.operator.name}`;
  if (shape.kind === 'sum') return `sum ${shape.offset.toString(16)} ${ids.sort()}`;
  if (shape.kind === 'product') return `product ${ids.sort()}`;
  return `${shape.kind} ${ids} ${'origin' in shape ? shape.origin : ''} ${'name' in shape ? shape.name : ''}`;
}

export function isDivision(shape: FormulaNode): boolean {
  return shape.kind === 'application' && Object.values(quotients).includes(shape.operator);
}

export function dividesPartially(shape: FormulaNode, [, divisor]: readonly Term[]): boolean {
  return isDivision(shape) && (divisor.kind !== 'constant' || divisor.datum === 0n);
}

/** The terms of one analysis, and the account of its work. */
export class TermTable {
  private readonly terms = new Map<string, Term>();

  constructor(private allowance: number) {}

  spend(work: number): void {
    if ((this.allowance -= work) < 0) stop('the program has too many paths or steps to follow them all');
  }

  /** For when the program has been followed to its end. */
  unlimit(): void {
    this.allowance = Infinity;
  }

  /** Makes a term as it stands. Those in arithmetic.ts and logic.ts simplify. */
  term(shape: FormulaNode, operands: readonly Term[] = []): Term {
    const key = keyOf(shape, operands);
    this.spend(1 + key.length / 64);
    return entry(this.terms, key, () => {
      const origin = 'origin' in shape ? shape.origin : undefined;
      const own = shape.kind === 'cell' && origin === 'bound' ? new Set([shape.name]) : noNames;
      const open = operands.reduce((names, operand) => union(names, operand.open), own);
      const common = {
        table: this,
        id: this.terms.size,
        domain: domainOfTerm(shape, operands),
        operands,
        open: shape.kind === 'quantifier' ? without(open, [...operands[0].open][0]) : open,
        arbitrary: origin === 'arbitrary' || operands.some((operand) => operand.arbitrary),
        partial: dividesPartially(shape, operands) || operands.some((operand) => operand.partial),
        size: operands.reduce((size, operand) => size + operand.size, 1),
      } as const;
      return Object.assign(common, shape);
    });
  }

  constant(datum: Datum, domain = basicDomainOf(datum)): Term {
    return this.term({ kind: 'constant', datum, domain });
  }

  cell(name: string, origin: NameKind, domain = integers): Term {
    return this.term({ kind: 'cell', name, origin, domain });
  }
}

export function is(datum: Datum, term: Term): boolean {
  return term.kind === 'constant' && term.datum === datum;
}

export function integerOf(term: Term): bigint | undefined {
  return term.kind === 'constant' && typeof term.datum === 'bigint' ? term.datum : undefined;
}
