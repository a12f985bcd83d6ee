// Removes what no result and no side effect depends on. The paper names this optimisation but gives no rule for it.
import { entry, present, reachable } from '../collections';
import { recurse, type Recursive } from '../traverse';
import { top } from './primitives';
import { callees } from './rule';
import {
  altered,
  binding,
  block,
  eachBlock,
  isCase,
  isPure,
  isVariable,
  type Atom,
  type Block,
  type KidVariable,
  type Statement,
} from './term';
import { VariableMap } from './variable-map';

/** The statements of a canonical term that are not free of side effects, after Definition 5.8. */
export function sideEffects(term: Block): (statement: Statement) => boolean {
  const lambdas = new Map<Atom, Statement>();
  const affected = new Map<Statement | Atom, (Statement | Atom)[]>();
  const sources: (Statement | Atom)[] = [];
  const spreads = (from: Statement | Atom, to: Statement | Atom): number => entry(affected, from, () => []).push(to);
  const called: Atom[] = [];
  eachBlock(term, ({ statements, results }, owner) => {
    // Making a function has no effect. Calling it has those of its body.
    const whole = owner?.form === 'lambda' ? owner.targets[0] : owner;
    if (whole !== undefined && results.includes(top)) sources.push(whole);
    for (const statement of statements) {
      const { form, targets } = statement;
      if (whole !== undefined) spreads(statement, whole);
      if (form === 'lambda') lambdas.set(targets[0], statement);
      const functions = callees(statement);
      for (const callee of functions) {
        called.push(callee);
        spreads(callee, statement);
      }
      const harmless =
        isPure(statement) || isCase(statement) || ['lambda', 'atoms', 'Open_cons', 'I_array'].includes(form);
      if (functions.length === 0 && !harmless) sources.push(statement);
    }
  });
  const unknown = called.filter((callee) => !lambdas.has(callee));
  const found = reachable(sources.concat(unknown), (item) => affected.get(item) ?? []);
  return (statement) => found.has(statement);
}

/**
 * Keeps the statements that `needed` picks, and whatever they and the results depend on. It must pick a case that holds
 * one too. A case loses the values that nothing uses.
 */
export function withoutDeadCode(
  term: Block,
  needed: (statement: Statement) => boolean,
  removed?: (statement: Statement) => void,
): Block {
  const bindings: Statement[] = [];
  let first = Infinity;
  eachBlock(term, ({ statements }) => {
    for (const statement of statements) {
      for (const { serial } of statement.targets) first = Math.min(first, serial);
      bindings.push(statement);
    }
  });
  const definitions = new VariableMap<Statement>(first);
  const positions = new VariableMap<number>(first);
  const live = new VariableMap<true>(first);
  for (const statement of bindings) {
    statement.targets.forEach((target, i) => (definitions.set(target, statement), positions.set(target, i)));
  }

  const pending: KidVariable[] = [];
  const reached: Statement[] = [];
  /** A statement that stays is known by its first variable, if it has one. */
  const staying = new VariableMap<true>(first);
  const use = (atom: Atom): void => {
    if (!isVariable(atom) || !definitions.has(atom) || live.has(atom)) return;
    live.set(atom, true);
    pending.push(atom);
  };
  const keep = (statement: Statement): void => {
    const [name] = statement.targets;
    if (staying.has(name)) return;
    if (name !== undefined) staying.set(name, true);
    reached.push(statement);
  };
  keep(binding([], 'block', [], [term]));
  while (reached.length + pending.length > 0) {
    for (let statement = reached.pop(); statement !== undefined; statement = reached.pop()) {
      statement.atoms.forEach(use);
      for (const { statements, results } of statement.blocks) {
        for (const inner of statements) if (needed(inner)) keep(inner);
        if (!isCase(statement)) results.forEach(use);
      }
    }
    for (let used = pending.pop(); used !== undefined; used = pending.pop()) {
      const statement = present(definitions.get(used));
      keep(statement);
      if (isCase(statement)) for (const { results } of statement.blocks) use(results[present(positions.get(used))]);
    }
  }

  function* kept({ parameters, statements, results }: Block, wanted?: readonly boolean[]): Recursive<Block> {
    const remaining: Statement[] = [];
    for (const statement of statements) {
      const { targets } = statement;
      if (!(targets.length === 0 ? needed(statement) : staying.has(targets[0]))) removed?.(statement);
      else if (statement.blocks.length === 0) remaining.push(statement);
      else {
        const used = isCase(statement) ? targets.map((target) => live.has(target)) : undefined;
        const blocks: Block[] = [];
        for (const inner of statement.blocks) blocks.push(yield kept(inner, used));
        remaining.push(altered(statement, { targets: targets.filter((_, i) => used?.[i] ?? true), blocks }));
      }
    }
    const given = wanted === undefined ? results : results.filter((_, i) => wanted[i]);
    if (results.includes(top) && given.length === 0) remaining.push(binding([], 'Top_s', []));
    return block(remaining, given, parameters);
  }
  return recurse(kept(term));
}
