// A state of the verifier, as the meaning of an operator sees it.
import { lookUp } from '../../theories/collections';
import type { Interpretation } from '../../theories/model/step';
import { subjectOf, type Operation } from '../../theories/terms/action';
import type { Datum, Domain } from '../../theories/terms/domain';
import type { Scan, State } from '../../theories/terms/meaning';
import { reject, stop } from '../../theories/text/diagnostic';
import { applied } from './logic';
import type { Cell, Cells, Obligation, PathState } from './state';
import { arrayOf, contentsOf, elementOf, extended } from './state';
import { is, type Term } from './terms';

export function cellNamed(name: string, { cells }: Cells): Cell {
  return lookUp(cells, name) ?? name;
}

export function beyondVerifier({ at }: Pick<Operation, 'at'>): never {
  return stop('the verifier does not cover heap values: reals, texts, data, objects, closures and their variables', at);
}

/** Takes one step, changing the state in place. */
export class Operations implements Interpretation<Term, Cells>, State<Term> {
  /** Whether some run gets past this step. */
  alive = true;
  readonly apply = applied;
  private action!: Operation;
  private scope!: Cells;

  constructor(
    private readonly state: PathState,
    private readonly oblige: (obligation: Obligation) => void,
  ) {}

  stateFor(action: Operation, scope: Cells): State<Term> {
    [this.action, this.scope] = [action, scope];
    return this;
  }

  unknown({ name }: { readonly name: string }): never {
    return reject(`${name} has no value`);
  }

  constant(domain: Domain, datum: Datum): Term {
    return this.state.path.test.table.constant(datum, domain);
  }

  /** Runs go on only if the test holds; the others fault. */
  require(holds: Term, what: string, kind: 'fault' | 'uncovered' = 'fault'): void {
    if (!this.alive) return;
    this.oblige({ kind, path: this.state.path, holds, at: this.action.at, what });
    this.state.path = extended(this.state.path, holds);
    this.alive = !is(false, holds);
  }

  contents(): Term {
    return contentsOf(this.state, cellNamed(subjectOf(this.action), this.scope));
  }

  assign(value: Term): void {
    this.state.cells.set(cellNamed(subjectOf(this.action), this.scope), value);
  }

  element(index: Term): Term {
    return elementOf(arrayOf(this.state, subjectOf(this.action)), index);
  }

  store(index: Term, value: Term): void {
    const name = subjectOf(this.action);
    this.state.arrays.set(name, { kind: 'written', before: arrayOf(this.state, name), index, value });
  }

  /** A run must depend on its initial store alone. */
  read({ domain }: Scan): Term {
    this.require(this.state.path.test.table.constant(false), this.action.operator.name, 'uncovered');
    return this.constant(domain, domain.simplest[0]);
  }

  heap(): never {
    return beyondVerifier(this.action);
  }

  // A condition cannot speak of output.
  write(): void {}
  writeText(): void {}
}
