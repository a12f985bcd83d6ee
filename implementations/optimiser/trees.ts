// Finds the values that need no place: those used once, right after they are computed. They go back into expressions.
import { eachBlock, isCase, isPure, isVariable, type Atom, type Block, type Statement } from '../../theories/kid/term';
import { VariableMap } from '../../theories/kid/variable-map';
import { contains, mayFault, mayGrow, roleOf, type Unit } from './unit';

/** The statement that is written in a variable's stead. */
export type Trees = VariableMap<Statement>;

/** Larger expressions are cut, so that no binder reaches far and no recursion goes deep. */
const largestTree = 48;

interface Candidate {
  readonly statement: Statement;
  readonly size: number;
  /** Whether it may be put off until after loads and saves. */
  readonly movable: boolean;
  /** Whether it may be put off for any time. */
  readonly total: boolean;
  /** How many loads and saves came before it. */
  readonly accesses: number;
}

function countUses(body: Block, first: number): VariableMap<number> {
  const uses = new VariableMap<number>(first);
  const count = (atom: Atom): unknown => isVariable(atom) && uses.set(atom, (uses.get(atom) ?? 0) + 1);
  eachBlock(body, ({ statements, results }) => {
    results.forEach(count);
    statements.forEach(({ atoms }) => atoms.forEach(count));
  });
  return uses;
}

export function findTrees({ body, first, homes, domains }: Unit): Trees {
  const uses = countUses(body, first);
  const inlined = new VariableMap<Statement>(first);
  const touchesCells = (root: Statement): boolean =>
    contains(root, (statement) => {
      const role = roleOf(statement);
      const hasHome = statement !== root && statement.targets.some((target) => homes.has(target));
      return hasHome || role === 'save' || role === 'exit' || role === 'opaque';
    });

  /** The cases whose values are handed on in another order, or twice. Their arms' results must be plain. */
  const shuffled = new Set<Statement | undefined>();

  eachBlock(body, ({ statements, results }, owner) => {
    const candidates: Candidate[] = [];
    /** A truth value is awkward to keep in a cell, so it is computed where it is used, if it can be. */
    const tests = new Map<Atom, Candidate>();
    let accesses = 0;
    const gather = (atoms: readonly Atom[]): Candidate[] => {
      const taken: Candidate[] = [];
      for (let i = atoms.length - 1; i >= 0; i--) {
        const top = candidates.at(-1);
        const test = tests.get(atoms[i]);
        if (test !== undefined && test !== top) {
          inlined.set(test.statement.targets[0], test.statement);
          taken.push(test);
        }
        if (top?.statement.targets.length !== 1 || top.statement.targets[0] !== atoms[i]) continue;
        if (uses.get(atoms[i]) !== 1 || top.size >= largestTree || top.statement.form === 'WLoop') continue;
        if (top.accesses !== accesses && !top.movable) continue;
        inlined.set(top.statement.targets[0], top.statement);
        taken.push(top);
        candidates.pop();
      }
      return taken;
    };

    for (const statement of statements) {
      const role = roleOf(statement);
      const parts = statement.form === 'WLoop' ? [] : gather(statement.atoms);
      if (role === 'load' || (role === 'save' && parts.length === 0)) accesses++;
      else {
        const size = parts.reduce((sum, part) => sum + part.size, 1);
        const movable = parts.every((part) => part.movable) && !touchesCells(statement);
        const total =
          parts.every((part) => part.total) && isPure(statement) && !mayFault(statement) && !mayGrow(statement);
        const [candidate, [target]] = [{ statement, size, movable, total, accesses }, statement.targets];
        candidates.push(candidate);
        if (total && domains.has(target) && uses.get(target) === 1 && size < largestTree) tests.set(target, candidate);
      }
    }
    // A case that comes last is handed the block's destinations instead.
    const ending = statements.at(-1);
    if (ending !== undefined && isCase(ending)) {
      const targets = new Set<Atom>(ending.targets);
      const handed = results.filter((result) => targets.has(result));
      if (shuffled.has(owner) || handed.some((result, i) => result !== ending.targets[i])) shuffled.add(ending);
    } else if (!shuffled.has(owner)) gather(results.filter((result) => !homes.has(result)));
  });
  return inlined;
}
