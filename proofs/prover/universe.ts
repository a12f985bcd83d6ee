// What the two sides of a goal share, once it is settled which of its names coincide.
import { entry, present } from '../../theories/collections';
import { opensScope, procedure, scope as scoping } from '../../theories/extensions/scope';
import type { Action, Operation } from '../../theories/terms/action';
import { operation } from '../../theories/terms/build';
import { integers } from '../../theories/terms/domain';
import { noNames } from '../../theories/terms/names';
import { showSort } from '../../theories/terms/sort';
import { spellingOf } from '../../theories/terms/spelling';
import { operationsIn } from '../../theories/terms/subjects';
import { hasPart, visit } from '../../theories/traverse';
import { keyOf, type Aliasing } from './aliasing';
import { scopesFrom, streams, type Location, type SymbolicScope } from './configuration';
import type { Goal } from './goal';
import { arrays, Terms, type Term } from './terms';

interface Declarations extends Omit<SymbolicScope, 'cells' | 'outer'> {
  readonly cells: readonly string[];
}

export class Universe {
  readonly terms = new Terms();
  /** The locations that every action can reach. */
  readonly globals: readonly Location[];
  /** The cells whose local namesakes are out of reach of every unknown action. */
  readonly sealed: ReadonlySet<string>;
  private readonly declared = new Map<Action, Declarations>();
  private locals = 0;

  constructor(
    readonly goal: Goal,
    private readonly aliasing: Aliasing,
  ) {
    const memory = [...new Set([...aliasing.values(), ...(goal.relation?.loose ?? [])])].filter((key) =>
      /^(cell|array)/.test(key),
    );
    this.globals = [...Object.values(streams), ...memory];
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
    return new Map(
      this.globals.map((key) => [key, this.terms.symbol(key, key.startsWith('array') ? arrays : integers.letter)]),
    );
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
    return { ...rest, outer, cells: new Map(outer && cells.map((cell) => [cell, `local ${++this.locals}`])) };
  }

  /** The procedures that an unknown action in a scope may come to call. What stands around the goal may call any of the outermost. */
  callable(scope: SymbolicScope): { name: string; body: Action; scope: SymbolicScope }[] {
    const uncalled = this.unnamed('procedure');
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
    if (cells.length === 0 || sides.some((side) => hasPart(side, leadsOn))) return noNames;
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
        found.procedures.set(this.subject(action), operation(scoping, { operands }));
        listed.push(`${this.subject(action)}: ${showSort(operands[0])}`);
      }
      return opensScope(action) ? [] : operands;
    });
    return { ...found, cells: [...found.cells], declarations: JSON.stringify(listed) };
  }
}
