// One pass over a term, in the manner of section 5.2: a block is rewritten until nothing more applies, and only then
// are its lambdas and arms entered. On the way it flattens blocks, substitutes atoms and propagates ⊤ (section 3.2).
import { entry, reachable } from '../collections';
import { recurse, visit, type Recursive } from '../traverse';
import { libraryFunction } from './library';
import { top } from './primitives';
import { byForm, placeOf, stores, type Rule, type RuleContext } from './rule';
import {
  altered,
  binding,
  block,
  expressionKey,
  freeVariables,
  isCase,
  isPure,
  isVariable,
  type Atom,
  type Block,
  type Constructor,
  type Statement,
} from './term';

export interface Firing {
  readonly rule: Rule;
  readonly before: Statement;
  readonly after: readonly Statement[];
}

export interface Policy {
  readonly rules: readonly Rule[];
  /** Whether a block's own statements are rewritten only after the blocks inside them. */
  readonly insideOut?: boolean;
  readonly mayRefine?: boolean;
  /** Sees each redex, and says whether to contract it. */
  readonly accept?: (firing: Firing) => boolean;
}

/** A place in a block. A statement that has been rewritten leaves its replacements there. */
interface Slot {
  statement: Statement | undefined;
  readonly replacements: Slot[];
  queued: boolean;
  /** Whether those who use its variables have seen it as it is now. */
  announced: boolean;
}

const largest = 1n << 65_536n;
const smallest = -largest;

function contents(slots: readonly Slot[]): Slot[] {
  const found: Slot[] = [];
  for (const root of slots) visit(root, (slot) => (slot.statement && found.push(slot), slot.replacements));
  return found;
}

class Sweep implements RuleContext {
  readonly mayRefine: boolean;
  private readonly rules: ReadonlyMap<Constructor, readonly Rule[]>;
  private readonly definitions = new Map<Atom, Slot>();
  /** The stores and the pure expressions of the blocks around the current one, by place and by key. */
  private readonly visible = new Map<string, Slot>();
  private readonly recursive = new Map<Atom, boolean>();
  private current: Slot | undefined;
  private arms = 0;

  constructor(
    private readonly policy: Policy,
    private readonly substitution: Map<Atom, Atom>,
  ) {
    this.rules = byForm(policy.rules);
    this.mayRefine = policy.mayRefine === true;
  }

  fits = (integer: bigint): boolean => integer < largest && integer > smallest;

  resolve = (atom: Atom): Atom => {
    let end = atom;
    for (let next; (next = this.substitution.get(end)) !== undefined;) end = next;
    for (let at = atom, next; at !== end && (next = this.substitution.get(at)) !== undefined; at = next) {
      this.substitution.set(at, end);
    }
    return end;
  };

  private resolved(statement: Statement): Statement {
    const stale = statement.atoms.some((atom) => this.substitution.has(atom));
    return stale ? altered(statement, { atoms: statement.atoms.map(this.resolve) }) : statement;
  }

  definition = (atom: Atom): Statement | undefined => {
    if (typeof atom !== 'object') return undefined;
    const statement = isVariable(atom) ? this.definitions.get(atom)?.statement : libraryFunction(atom);
    return statement && this.resolved(statement);
  };

  private other(key: string | undefined): Statement | undefined {
    const slot = key === undefined ? undefined : this.visible.get(key);
    return slot === this.current ? undefined : slot?.statement;
  }

  common = (statement: Statement): Statement | undefined => this.other(expressionKey(statement));
  store = (statement: Statement): Statement | undefined => this.other(placeOf(statement));

  speculative = (callee: Atom): boolean => {
    const uses = (atom: Atom): Atom[] => {
      const definition = this.definition(atom);
      return freeVariables(block(definition ? [altered(definition, { targets: [] })] : [], [])).map(this.resolve);
    };
    return this.arms > 0 && entry(this.recursive, callee, () => reachable(uses(callee), uses).has(callee));
  };

  private contraction(before: Statement): readonly Statement[] | undefined {
    for (const rule of this.rules.get(before.form) ?? []) {
      const after = rule.rewrite(before, this);
      if (after !== undefined && this.policy.accept?.({ rule, before, after }) !== false) return after;
    }
    return undefined;
  }

  /** The block flattening and multivariable rules. */
  private flattened({ form, targets, atoms, blocks }: Statement): readonly Statement[] | undefined {
    if (form === 'block') return [...blocks[0].statements, binding(targets, 'atoms', blocks[0].results)];
    if (form !== 'atoms' || targets.length === 1) return undefined;
    return targets.map((target, i) => binding([target], 'atoms', [atoms[i]]));
  }

  /** Rewrites a block's own statements until none can be. Gives false if the block has become ⊤. */
  private settle(slots: readonly Slot[], keys: string[], rewriting: boolean): boolean {
    const queue: Slot[] = [];
    const waiting = new Map<Atom | string, Slot[]>();
    const enqueue = (slot: Slot): void => {
      if (!slot.queued) queue.push(slot);
      slot.queued = true;
    };
    const wake = (reason: Atom | string): void => {
      waiting.get(reason)?.forEach(enqueue);
      waiting.delete(reason);
    };
    slots.forEach(enqueue);
    for (const slot of queue) {
      slot.queued = false;
      if (slot.statement === undefined) continue;
      const statement = this.resolved(slot.statement);
      const { form, targets, atoms } = statement;
      if (form === 'Top_s' || atoms.includes(top)) return false;
      slot.announced &&= statement === slot.statement;
      [slot.statement, this.current] = [statement, slot];

      // `x = x` is all that remains of a cycle of substitutions, and it stays.
      if (form === 'atoms' && targets.length === 1 && atoms[0] !== targets[0]) {
        this.substitution.set(targets[0], atoms[0]);
        slot.statement = undefined;
        wake(targets[0]);
        continue;
      }
      const replacements = this.flattened(statement) ?? (rewriting ? this.contraction(statement) : undefined);
      if (replacements !== undefined) {
        slot.statement = undefined;
        for (const replacement of this.slotsOf(replacements)) {
          slot.replacements.push(replacement);
          enqueue(replacement);
        }
        continue;
      }

      const place = placeOf(statement);
      for (const reason of place === undefined ? atoms : [...atoms, place]) {
        if (typeof reason === 'string' || isVariable(reason)) entry(waiting, reason, () => []).push(slot);
      }
      const key = stores.includes(form) ? place : isPure(statement) ? expressionKey(statement) : undefined;
      if (key !== undefined && this.visible.get(key)?.statement === undefined) {
        this.visible.set(key, slot);
        keys.push(key);
        wake(key);
      }
      if (!slot.announced) targets.forEach(wake);
      slot.announced = true;
    }
    return true;
  }

  private slotsOf(statements: readonly Statement[]): Slot[] {
    return statements.map((statement) => {
      const slot = { statement, replacements: [], queued: false, announced: false };
      for (const target of statement.targets) this.definitions.set(target, slot);
      return slot;
    });
  }

  *block({ parameters, statements, results }: Block): Recursive<Block> {
    const { insideOut = false } = this.policy;
    const slots = this.slotsOf(statements);
    const keys: string[] = [];
    let consistent = this.settle(slots, keys, !insideOut);
    for (const slot of consistent ? contents(slots) : []) {
      const { statement } = slot;
      if (statement === undefined || statement.blocks.length === 0) continue;
      const blocks: Block[] = [];
      this.arms += Number(isCase(statement));
      for (const inner of statement.blocks) blocks.push(yield this.block(inner));
      this.arms -= Number(isCase(statement));
      slot.statement = altered(statement, { blocks });
    }
    if (insideOut && consistent) consistent = this.settle(contents(slots), keys, true);
    for (const key of keys) this.visible.delete(key);

    const given = results.map(this.resolve);
    if (!consistent || given.includes(top)) {
      const tops = results.map(() => top);
      return block(tops.length === 0 ? [binding([], 'Top_s', [])] : [], tops, parameters);
    }
    const remaining = contents(slots).flatMap(({ statement }) => statement ?? []);
    return block(remaining, given, parameters);
  }
}

/** Applies rules throughout a term. The result is in canonical form. */
export function sweep(term: Block, policy: Policy): Block {
  const substitution = new Map<Atom, Atom>();
  const swept = recurse(new Sweep(policy, substitution).block(term));
  // From the inside out, a substitution can come after the blocks that it reaches into.
  return policy.insideOut ? recurse(new Sweep({ rules: [] }, substitution).block(swept)) : swept;
}

/** Definition 3.5. */
export function canonical(term: Block): Block {
  return sweep(term, { rules: [] });
}
