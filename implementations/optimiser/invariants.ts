// Lifting, for code that must not compute more than it did. The calculus lifts whatever is free in a loop's body. Here
// an invariant leaves only if the first round was sure to reach it, and under the loop's test if there may be no round.
import {
  altered,
  binding,
  block,
  freeVariables,
  isCase,
  isVariable,
  type Atom,
  type Block,
  type Statement,
} from '../../theories/kid/term';
import { subjectOf } from '../../theories/terms/action';
import type { Builder } from './builder';
import { chooseValues, continuingArm, type Loop } from './control';
import { contains, isEffect, isSilent, mayGrow, roleOf } from './unit';

/** The most statements that are copied for one test, or lifted as one case. */
const largestCopy = 32;

function smallAnd(statements: readonly Statement[], test: (statement: Statement) => boolean): boolean {
  let allowance = largestCopy;
  return !statements.some((root) => contains(root, (statement) => --allowance < 0 || !test(statement)));
}

/** Builds a silent block again at the current place, and gives its results. `values` records what its variables become. */
function replay(builder: Builder, body: Block, values: Map<Atom, Atom>): Atom[] {
  const valueOf = (atom: Atom): Atom => values.get(atom) ?? atom;
  for (const statement of body.statements) {
    const { form, targets, blocks, at } = statement;
    const atoms = statement.atoms.map(valueOf);
    let results: readonly Atom[];
    if (isCase(statement)) {
      const arms = blocks.map((arm) => () => replay(builder, arm, values));
      results = chooseValues(builder, atoms[0], arms, at);
    } else if (isEffect(statement) && statement.role === 'pure')
      results = builder.effect('pure', statement.action, atoms).targets;
    else if (isEffect(statement) && statement.action.kind === 'operation') {
      const { action, role } = statement;
      results = [role === 'load' ? builder.read(subjectOf(action), at) : builder.fetch(action, atoms[0])];
    } else results = [builder.compute(form, atoms, at)];
    targets.forEach((target, i) => values.set(target, results[i]));
  }
  return body.results.map(valueOf);
}

class Lifting {
  private readonly invariant = new Set<Atom>();
  /** Whether the round may have left by now; and whether it may have shown something, or never get this far. */
  private left = false;
  private observed = false;

  constructor(
    private readonly builder: Builder,
    private readonly start: number,
  ) {}

  private mayLeave(statement: Statement): boolean {
    if (this.left || !smallAnd([statement], (inner) => isSilent(inner) && !isEffect(inner))) return false;
    if (this.observed && contains(statement, mayGrow)) return false;
    const atoms = isCase(statement) ? freeVariables(block([statement], [])) : statement.atoms;
    return atoms.every((atom) => !isVariable(atom) || atom.serial < this.start || this.invariant.has(atom));
  }

  /** Parts a block's invariants from the rest. A truth value is cheaper to compute than to keep, so it is in both. */
  split(statements: readonly Statement[]): { readonly lifted: Statement[]; readonly staying: Statement[] } {
    const [lifted, staying]: Statement[][] = [[], []];
    for (const statement of statements) {
      const leaves = this.mayLeave(statement);
      if (leaves) lifted.push(statement);
      if (leaves) for (const target of statement.targets) this.invariant.add(target);
      if (!leaves || !this.integral(statement)) staying.push(statement);
      this.left ||= contains(statement, (inner) => roleOf(inner) === 'exit');
      this.observed ||= contains(statement, (inner) => !isSilent(inner) && roleOf(inner) !== 'store');
    }
    return { lifted, staying };
  }

  private integral({ targets }: Statement): boolean {
    return targets.length > 0 && !targets.some((target) => this.builder.domains.has(target));
  }

  /** Computes invariants ahead of the loop if `test` is `wanted`, and binds their own variables there. */
  lift(lifted: readonly Statement[], values: Map<Atom, Atom>, test: () => Atom, wanted: boolean): void {
    const { builder } = this;
    const targets = lifted.filter((statement) => this.integral(statement)).flatMap((statement) => statement.targets);
    if (targets.length === 0) return;
    const computed = (): Atom[] => replay(builder, block(lifted, targets), values);
    const unused = (): Atom[] => targets.map(() => 0n);
    const results = chooseValues(builder, test(), wanted ? [computed, unused] : [unused, computed], lifted[0].at);
    targets.forEach((target, i) => {
      builder.homes.set(target, undefined);
      builder.region.add(binding([target], 'atoms', [results[i]]));
    });
  }
}

export function liftInvariants(builder: Builder, { statement: loop, start }: Loop): Statement {
  const [body] = loop.blocks;
  const lifting = new Lifting(builder, start);
  const values = new Map<Atom, Atom>(body.parameters.map((parameter, i) => [parameter, loop.atoms[i]]));
  const continuing = continuingArm(body);
  const ending = continuing === undefined ? [] : body.statements.slice(-1);
  const head = lifting.split(body.statements.slice(0, body.statements.length - ending.length));
  lifting.lift(head.lifted, values, () => true, true);

  if (continuing !== undefined && smallAnd(head.staying, isSilent)) {
    const [{ atoms, blocks }] = ending;
    const arm = lifting.split(blocks[continuing].statements);
    const test = (): Atom => replay(builder, block(head.staying, atoms), values)[0];
    lifting.lift(arm.lifted, values, test, continuing === 0);
    ending[0] = altered(ending[0], { blocks: blocks.with(continuing, block(arm.staying, blocks[continuing].results)) });
  }
  return altered(loop, { blocks: [block(head.staying.concat(ending), body.results, body.parameters)] });
}
