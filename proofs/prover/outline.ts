// A configuration is an outline, which says where the run stands, and the terms that it can still use.
import { entry, lookUp, present } from '../../theories/collections';
import type { Action } from '../../theories/terms/action';
import { freeVariables } from '../../theories/terms/substitute';
import {
  framesOf,
  scopesFrom,
  type Configuration,
  type Control,
  type Frames,
  type Location,
  type SymbolicEnvironment,
  type SymbolicFrame,
  type SymbolicScope,
  type SymbolicTask,
} from './configuration';
import type { Term } from './terms';
import type { Universe } from './universe';

const numbers = new WeakMap<object, number>();
let numbered = 0;

const numberOf = (item: object): number => entry(numbers, item, () => numbered++);

/** Copies a configuration with its terms replaced, leaving out what is dead, and notes its outline on the way. */
export class Outline {
  readonly notes: (string | number)[] = [];
  private readonly locations = new Map<Location, number>();

  constructor(
    private readonly universe: Universe,
    private readonly replace: (term: Term) => Term,
  ) {}

  /** `observed` are the locations that are compared when the run ends. */
  configuration(original: Configuration, observed: readonly Location[]): Configuration {
    observed.forEach((location) => this.location(location));
    const control = this.control(original.control);
    const frames = framesOf(original)
      .map((frame) => this.frame(frame))
      .reduceRight<Frames>((below, frame) => ({ frame, below }), undefined);
    const live = [...this.locations.keys()];
    return { control, frames, state: new Map(live.map((at) => [at, this.replace(present(original.state.get(at)))])) };
  }

  private location(location: Location): void {
    this.notes.push(entry(this.locations, location, () => this.locations.size));
  }

  private terms(terms: readonly Term[]): Term[] {
    this.notes.push(terms.map(({ sort }) => sort).join(''));
    return terms.map(this.replace);
  }

  private scope(innermost: SymbolicScope): void {
    for (const { procedures, cells, variables, inherited } of scopesFrom(innermost)) {
      // Two activations of one body share its table of procedures.
      this.notes.push('scope', numberOf(procedures));
      cells.forEach((location) => this.location(location));
      for (const record of [variables, inherited]) if (record !== undefined) this.location(record);
    }
  }

  private environment({ values, recursions, scope }: SymbolicEnvironment, user: Action): SymbolicEnvironment {
    this.scope(scope);
    let live: SymbolicEnvironment = { values: undefined, recursions: undefined, scope };
    for (const { name, domain } of freeVariables(user)) {
      const term = lookUp(values, name) ?? this.universe.terms.symbol(`variable ${name}`, domain);
      live = { ...live, values: { name, item: this.replace(term), outer: live.values } };
    }
    for (const name of user.calls) {
      const closure = lookUp(recursions, name);
      this.notes.push(closure === undefined ? 'free' : numberOf(closure.action));
      if (closure === undefined) continue;
      const item = { action: closure.action, environment: this.environment(closure.environment, closure.action) };
      live = { ...live, recursions: { name, item, outer: live.recursions } };
    }
    return live;
  }

  private task<T extends SymbolicTask>(task: T, user = task.action): T {
    this.notes.push(numberOf(task.action));
    return { ...task, values: this.terms(task.values), environment: this.environment(task.environment, user) };
  }

  private control(control: Control): Control {
    this.notes.push(control.kind);
    switch (control.kind) {
      case 'perform':
      case 'enter':
      case 'unknown':
        return this.task(control);
      case 'give':
      case 'escape':
      case 'fault':
        this.notes.push(JSON.stringify({ ...control, values: [] }));
        return { ...control, values: this.terms(control.values) };
      case 'boundary':
        this.notes.push(JSON.stringify(control.name));
        this.scope(control.scope);
        return { ...control, next: this.control(control.next) };
    }
  }

  private frame(frame: SymbolicFrame): SymbolicFrame {
    this.notes.push(frame.kind);
    switch (frame.kind) {
      case 'pair':
      case 'guard':
        return this.task(frame, frame.action.operands[1]);
      case 'kept':
        return { ...frame, values: this.terms(frame.values) };
      case 'boundary':
        this.scope(frame.scope);
        if (frame.inner !== undefined) this.scope(frame.inner);
        return frame;
    }
  }
}
