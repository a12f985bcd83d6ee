// Section 3: quiescence, the mappings φ and τ, qualified names and their defining terms.
import { entry, reachable } from '../../../theories/collections';
import type { Span } from '../../../theories/text/source';
import { partsOf, recurse, visit, type Recursive } from '../../../theories/traverse';
import { applies, type Flat, type FlatTerm, type StreamVariable } from '../flat';
import type { Item } from '../items';
import type { Special, Standard } from '../syntax/tree';

/** If fixed, X·i: the value of X at time i. Otherwise X[i]: its value i steps from now. */
export interface Name {
  readonly variable: StreamVariable;
  readonly fixed: boolean;
  readonly index: number;
}

export type Extended = { readonly operands: readonly Extended[]; readonly at: Span } & (
  | { readonly kind: 'constant'; readonly item: Item }
  | { readonly kind: 'name'; readonly name: Name }
  | { readonly kind: 'operation'; readonly operator: Standard | Special }
);

export type Qualify = (variable: StreamVariable, fixed: boolean, index: number) => Name;

function* mapped(term: FlatTerm, fixed: boolean, n: number, qualify: Qualify): Recursive<Extended> {
  const { at } = term;
  if (term.kind === 'constant') return { kind: 'constant', item: term.item, operands: [], at };
  if (term.kind === 'variable') return { kind: 'name', name: qualify(term.variable, fixed, n), operands: [], at };
  if (term.kind !== 'operation') throw new Error(`φ and τ do not apply to ${term.kind}`);
  const { operator } = term;
  const [f, g] = term.operands;
  if (operator === 'first') return yield mapped(f, true, 0, qualify);
  if (operator === 'next') return yield mapped(f, fixed, n + 1, qualify);
  if (operator === 'fby' && n > 0) return yield mapped(g, fixed, n - 1, qualify);
  if (operator === 'fby' && fixed) return yield mapped(f, true, 0, qualify);
  const operands: Extended[] = [];
  for (const [i, operand] of term.operands.entries()) {
    if (operator === 'fby' || operator === 'asa')
      operands.push(yield mapped(operand, operator === 'fby' && i === 0, 0, qualify));
    else operands.push(yield mapped(operand, fixed, n, qualify));
  }
  return { kind: 'operation', operator, operands, at };
}

/** φn(E) has at all times the value that E has at time n (Theorem 3.1). */
export function phi(n: number, term: FlatTerm, qualify: Qualify): Extended {
  return recurse(mapped(term, true, n, qualify));
}

/** τn(E) has at time t the value that E has at time t + n. */
export function tau(n: number, term: FlatTerm, qualify: Qualify): Extended {
  return recurse(mapped(term, false, n, qualify));
}

export function isGoal({ term }: StreamVariable): boolean {
  return applies(term, 'asa');
}

/** The variables that are the same at all times, as far as their definitions show. The program has passed the check. */
export function quiescentIn({ variables }: Flat): Set<StreamVariable> {
  const users = new Map<StreamVariable, StreamVariable[]>();
  const moving: StreamVariable[] = [];
  for (const variable of variables) {
    visit(variable.term, (term) => {
      if (term.kind === 'variable') entry(users, term.variable, () => []).push(variable);
      if (term.kind === 'input' || applies(term, 'fby')) moving.push(variable);
      return applies(term, 'first', 'asa') ? [] : term.operands;
    });
  }
  const changing = reachable(moving, (variable) => users.get(variable) ?? []);
  return new Set(variables.filter((variable) => !changing.has(variable)));
}

/** Equal names are one object, and X·0 stands for every name of a quiescent X. */
export function qualifier(quiescent: ReadonlySet<StreamVariable>): Qualify {
  const names = new Map<StreamVariable, Map<number, Name>>();
  return (variable, fixed, index) => {
    const name = quiescent.has(variable) ? { variable, fixed: true, index: 0 } : { variable, fixed, index };
    const own = entry(names, variable, () => new Map<number, Name>());
    return entry(own, name.fixed ? -1 - name.index : name.index, () => name);
  };
}

/** def(α). An input and a goal have none: the one is read, and the other has a loop of its own (section 5). */
export function definingTerm({ variable, fixed, index }: Name, qualify: Qualify): Extended | undefined {
  const { term } = variable;
  if (term.kind === 'input' || isGoal(variable)) return undefined;
  return (fixed || (index === 0 && applies(term, 'fby')) ? phi : tau)(index, term, qualify);
}

export function namesIn(root: Extended): Name[] {
  return [...new Set(partsOf(root).flatMap((term) => (term.kind === 'name' ? [term.name] : [])))];
}
