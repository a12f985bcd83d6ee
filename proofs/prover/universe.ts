// What the two sides of a goal share, once it is settled which of its names coincide.
import { heapPartOf } from '../../theories/bundled';
import { entry, present } from '../../theories/collections';
import { close } from '../../theories/extensions/closures';
import { call, opensScope, procedure, scope as scoping } from '../../theories/extensions/scope';
import type { Action, Operation } from '../../theories/terms/action';
import { isOperation } from '../../theories/terms/action';
import { operation } from '../../theories/terms/build';
import { integers } from '../../theories/terms/domain';
import { noNames } from '../../theories/terms/names';
import { showSort } from '../../theories/terms/sort';
import { spellingOf } from '../../theories/terms/spelling';
import { operationsIn } from '../../theories/terms/subjects';
import { hasPart, visit } from '../../theories/traverse';
import { keyOf, type Aliasing } from './aliasing';
import { TransparentClosures } from './closures';
import { scopesFrom, streams, type Location, type SymbolicScope } from './configuration';
import type { Goal } from './goal';
import { heapLocations } from './heap';
import { arrays, Terms, type Term } from './terms';

interface Declarations extends Omit<SymbolicScope, 'cells' | 'outer' | 'variables' | 'inherited'> {
  readonly cells: readonly string[];
}

const outermostVariables: Location = 'variables';

export function isAboutHeap({ heap, left, right }: Goal): boolean {
  return heap === true || (heapPartOf(left) ?? heapPartOf(right)) !== undefined;
}

export class Universe {
  readonly terms = new Terms();
  /** The locations that every action can reach. */
  readonly globals: readonly Location[];
  /** The cells whose local namesakes are out of reach of every unknown action. */
  readonly sealed: ReadonlySet<string>;
  /** Whether the goal is about the heap; and if so, the closures that are seen into. Any other is an unknown action. */
  readonly heap: boolean;
  readonly closures?: TransparentClosures;
  /** The actions that stand for the bodies of procedures, which see the variables from before their scope. */
  readonly procedureBodies = new Set<Action>();
  private readonly heapSorts: ReadonlyMap<Location, string>;
  private readonly declared = new Map<Action, Declarations>();
  private locals = 0;

  constructor(
    readonly goal: Goal,
    private readonly aliasing: Aliasing,
    transparent = false,
  ) {
    this.heap = isAboutHeap(goal);
    this.heapSorts = this.heap ? heapLocations([goal.left, goal.right]) : new Map();
    if (transparent) this.closures = new TransparentClosures(this.terms);
    const memory = [...new Set([...aliasing.values(), ...(goal.relation?.loose ?? [])])].filter((key) =>
      /^(cell|array)/.test(key),
    );
    this.globals = [...Object.values(streams), ...memory, ...this.heapSorts.keys()];
    this.sealed = this.sealedCells();
  }

  /** One string for all the spellings of an operation's subject. */
  subject(action: Operation): string {
    const key = keyOf(action.operator.subject ?? '', spellingOf(action.indices));
    return this.aliasing.get(key) ?? key;
  }

  channel(action: Operation): string {
    return `${action.annotation.source} ${this.subject(action)}`;
  }

  initialState(): Map<Location, Term> {
    const sortOf = (key: Location): string =>
      this.heapSorts.get(key) ?? (key.startsWith('array') ? arrays : integers.letter);
    const keys = [...this.globals, ...(this.heap ? [outermostVariables] : [])];
    return new Map(keys.map((key) => [key, this.terms.symbol(key, sortOf(key))]));
  }

  /** Where the variables of a scope, and of those around it, are recorded. */
  variablesOf(scope: SymbolicScope): Location[] {
    return scopesFrom(scope).flatMap(({ variables }) => variables ?? []);
  }

  /** What a global location's name means in a scope. */
  locate(name: Location, scope: SymbolicScope): Location {
    return present(scopesFrom(scope).find(({ cells, outer }) => cells.has(name) || !outer)).cells.get(name) ?? name;
  }

  /** The locations that an action in this scope can reach, if only by way of a call. */
  reach(scope: SymbolicScope, but: ReadonlySet<string> = noNames): Location[] {
    const locals = scopesFrom(scope).flatMap(({ cells }) => [...cells].filter(([name]) => !but.has(name)));
    return [...this.globals, ...locals.map(([, location]) => location)];
  }

  /** The scope of a body. The cells of the outermost one are those of the store. */
  open(body: Action, outer?: SymbolicScope): SymbolicScope {
    const { cells, ...rest } = entry(this.declared, body, () => this.declarationsIn(body));
    const variables = !this.heap ? undefined : outer ? `variables ${++this.locals}` : outermostVariables;
    return {
      ...rest,
      outer,
      variables,
      inherited: variables && outer && `${variables} at first`,
      cells: new Map(outer && cells.map((cell) => [cell, `local ${++this.locals}`])),
    };
  }

  /** The procedures that an unknown action in a scope may come to call. What stands around the goal may call any of the outermost. */
  callable(scope: SymbolicScope): { name: string; body: Action; scope: SymbolicScope }[] {
    // In an opaque scope the goal's own calls are unknown actions too, and they may name any procedure.
    const uncalled = scopesFrom(scope).some(({ opaque }) => opaque) ? [] : this.unnamed('procedure');
    return scopesFrom(scope).flatMap((home) =>
      [...home.procedures]
        .filter(([name]) => home.outer === undefined || !uncalled.includes(name))
        .map(([name, body]) => ({ name, body, scope: home })),
    );
  }

  /** An unknown action cannot tell apart two scopes with one description, if their cells and procedures are equal. */
  describe(scope: SymbolicScope): string {
    if (scope.outer === undefined) return '';
    const callable = this.callable(scope);
    const parts = scopesFrom(scope).map((home) => [
      ...(home.opaque ? [home.declarations] : []),
      ...[...home.cells.keys()].filter((name) => !this.sealed.has(name)),
      ...callable.filter((other) => other.scope === home).map(({ name, body }) => `${name}: ${showSort(body)}`),
    ]);
    const inner = parts.slice(0, -1).filter((part) => part.length > 0);
    return inner.length === 0 ? '' : JSON.stringify(inner);
  }

  private unnamed(kind: 'cell' | 'procedure'): string[] {
    const keys = this.goal.unnamed?.map((index) => keyOf(kind, spellingOf([index]))) ?? [];
    return keys.map((key) => this.aliasing.get(key) ?? key);
  }

  /** A hole that does not name a cell can still reach it through a procedure that does, or by going round a loop. */
  private sealedCells(): ReadonlySet<string> {
    const [cells, sides] = [this.unnamed('cell'), [this.goal.left, this.goal.right]];
    const leadsOn = (part: Action): boolean =>
      part.kind === 'hole' && (part.operands.length > 0 || this.goal.summaries?.get(part.name)?.kind === 'declaring');
    if (cells.length === 0 || this.heap || sides.some((side) => hasPart(side, leadsOn))) return noNames;
    const procedures = sides.flatMap(operationsIn).filter(({ operator }) => operator === procedure);
    const used = procedures.flatMap(operationsIn).map((action) => this.subject(action));
    return new Set(cells.filter((cell) => !used.includes(cell)));
  }

  private declarationsIn(body: Action): Declarations {
    const found = { cells: new Set<string>(), procedures: new Map<string, Action>(), opaque: false };
    const listed: string[] = [];
    visit(body, (action) => {
      if (action.kind === 'hole' && this.goal.summaries?.get(action.name)?.kind === 'declaring') {
        found.opaque = true;
        // Of two declarations of a name, the later counts.
        if (listed.includes(action.name)) listed.splice(listed.indexOf(action.name), 1);
        listed.push(action.name);
      }
      if (action.kind !== 'operation') return action.operands;
      const { operator, operands } = action;
      if (operator.declares === 'variable' || operator.declares === 'constant') {
        found.cells.add(this.subject(action));
        listed.push(`${operator.name} ${this.subject(action)}`);
      } else if (operator.declares === 'procedure') {
        const wrapped = operation(scoping, { operands });
        found.procedures.set(this.subject(action), wrapped);
        this.procedureBodies.add(wrapped);
        listed.push(`${this.subject(action)}: ${showSort(operands[0])}`);
      }
      return opensScope(action) ? [] : operands;
    });
    // A closure can use what a scope declares long after, so both sides must leave that scope alike.
    const mayCapture = (part: Action): boolean =>
      part.kind === 'hole' || isOperation(part, close) || isOperation(part, call) || part.kind === 'recur';
    found.opaque ||= this.heap && listed.length > 0 && hasPart(body, mayCapture);
    return { ...found, cells: [...found.cells], declarations: JSON.stringify(listed) };
  }
}
