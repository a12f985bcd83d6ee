// Gives each remaining variable a cell: its home, if nothing else needs that while it lives, or else a temporary.
// One walk from the end of the unit to its start finds what is live, and hands out the temporaries.
import { entry } from '../../theories/collections';
import { isCase, isVariable, type Atom, type Block, type KidVariable, type Statement } from '../../theories/kid/term';
import { VariableMap } from '../../theories/kid/variable-map';
import { subjectOf } from '../../theories/terms/action';
import type { Trees } from './trees';
import { isEffect, roleOf, type Unit, type Variables } from './unit';

export interface Places {
  /** A cell's name, or a temporary's number. */
  readonly of: VariableMap<string | number>;
  readonly temporaries: number;
}

class Allocation {
  private readonly of: VariableMap<string | number>;
  /** Each temporary with the time of its latest definition, earliest first. Time runs against the program. */
  private readonly temporaries: { readonly number: number; readonly taken: number }[] = [];
  private readonly live: VariableMap<true>;
  private readonly occupants = new Map<string, Set<KidVariable>>();
  private readonly lastUse: VariableMap<number>;
  private readonly evicted: VariableMap<true>;
  /** The variables that have become live, in order. */
  private readonly log: KidVariable[] = [];
  private readonly free = new Map<Block, ReadonlySet<Atom>>();
  private time = 0;

  constructor(
    private readonly unit: Unit,
    private readonly trees: Trees,
  ) {
    this.of = new VariableMap(unit.first);
    this.live = new VariableMap(unit.first);
    this.lastUse = new VariableMap(unit.first);
    this.evicted = new VariableMap(unit.first);
  }

  private homeOf(atom: Atom): string | undefined {
    return this.evicted.has(atom) ? undefined : this.unit.homes.get(atom);
  }

  private markLive(atom: Atom): void {
    if (!isVariable(atom) || this.live.has(atom) || this.unit.named.has(atom) || this.trees.has(atom)) return;
    this.live.set(atom, true);
    this.log.push(atom);
    if (!this.lastUse.has(atom)) this.lastUse.set(atom, this.time);
    const home = this.homeOf(atom);
    if (home !== undefined) entry(this.occupants, home, () => new Set()).add(atom);
  }

  private kill(atom: KidVariable): void {
    this.live.set(atom, undefined);
    const home = this.homeOf(atom);
    if (home !== undefined) this.occupants.get(home)?.delete(atom);
  }

  private evict(cell: string, spared?: Atom): void {
    const occupants = this.occupants.get(cell) ?? new Set();
    for (const occupant of occupants)
      if (occupant !== spared && occupants.delete(occupant)) this.evicted.set(occupant, true);
    if (occupants.size === 0) this.occupants.delete(cell);
  }

  /** The variables are written here, so they cannot have a home in which something else still lives. */
  private define(targets: Variables, loaded = false): Variables {
    const written = targets.filter((target) => this.live.has(target));
    for (const target of written) {
      this.kill(target);
      const home = this.homeOf(target);
      if (!loaded && home !== undefined && this.occupants.get(home)?.size) this.evicted.set(target, true);
    }
    return written;
  }

  /** Their lives start here. Each takes the temporary that came free last. */
  private place(written: Variables): void {
    const { temporaries } = this;
    const taken = ++this.time;
    for (const target of written) {
      const home = this.homeOf(target);
      if (home !== undefined) {
        this.of.set(target, home);
        continue;
      }
      const needed = this.lastUse.get(target) ?? taken;
      let [low, high] = [0, temporaries.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (temporaries[middle].taken <= needed) low = middle + 1;
        else high = middle;
      }
      const number = low === 0 ? temporaries.length : temporaries.splice(low - 1, 1)[0].number;
      temporaries.push({ number, taken });
      this.of.set(target, number);
    }
  }

  private use(atoms: readonly Atom[]): void {
    for (const atom of atoms) this.markLive(atom);
    for (let i = atoms.length - 1; i >= 0; i--) {
      const tree = this.trees.get(atoms[i]);
      if (tree !== undefined) this.statement(tree);
    }
  }

  private arms([first, second]: readonly Block[]): void {
    const mark = this.log.length;
    this.block(second);
    const needed = this.log.splice(mark).filter((atom) => this.live.has(atom));
    for (const atom of needed) this.kill(atom);
    this.block(first);
    for (const atom of needed) this.markLive(atom);
  }

  /** Each block is looked through once, however many loops lie around it. */
  private freeIn(body: Block): ReadonlySet<Atom> {
    return entry(this.free, body, () => {
      const used = new Set(body.results);
      for (let i = body.statements.length - 1; i >= 0; i--) {
        const { targets, blocks, atoms } = body.statements[i];
        targets.forEach((target) => used.delete(target));
        blocks.forEach((inner) => this.freeIn(inner).forEach((atom) => used.add(atom)));
        atoms.forEach((atom) => isVariable(atom) && used.add(atom));
      }
      body.parameters.forEach((parameter) => used.delete(parameter));
      return used;
    });
  }

  /** A parameter is written before each round and read after the last, whether or not the body uses it. */
  private loop(body: Block): void {
    const circulating = body.parameters.slice(0, -1);
    for (const parameter of circulating) this.lastUse.set(parameter, this.time);
    for (const atom of this.freeIn(body)) this.markLive(atom);
    this.block(body);
    for (const parameter of circulating) this.markLive(parameter);
    this.place(this.define(circulating));
  }

  private statement(statement: Statement): void {
    const role = roleOf(statement);
    const written = this.define(statement.targets, role === 'load');
    if (isCase(statement)) this.arms(statement.blocks);
    this.place(written);
    if (statement.form === 'WLoop') this.loop(statement.blocks[0]);
    if (role === 'opaque') for (const cell of this.occupants.keys()) this.evict(cell);
    if (isEffect(statement) && role === 'save' && statement.action.kind === 'operation') {
      this.evict(subjectOf(statement.action), statement.atoms[0]);
    }
    this.use(statement.atoms);
  }

  private block({ statements, results }: Block): void {
    this.use(results);
    for (let i = statements.length - 1; i >= 0; i--) {
      if (!this.trees.has(statements[i].targets[0])) this.statement(statements[i]);
    }
  }

  whole(): Places {
    this.block(this.unit.body);
    this.place(this.define(this.unit.body.parameters));
    return { of: this.of, temporaries: this.temporaries.length };
  }
}

export function allocate(unit: Unit, trees: Trees): Places {
  return new Allocation(unit, trees).whole();
}
