// The rules that section 5.1 applies from the inside out.
import { entry } from '../../collections';
import { visit } from '../../traverse';
import { primitiveNames, primitives } from '../primitives';
import { gives, rule, type Definitions, type Rule, type RuleContext } from '../rule';
import {
  altered,
  binding,
  block,
  expressionKey,
  freeVariables,
  isCase,
  isPure,
  type Atom,
  type Block,
  type Statement,
} from '../term';

const pure = primitiveNames.filter((name) => primitives[name].pure);

export const commonSubexpression = rule<Definitions>('common-subexpression', pure, (statement, { common }) =>
  gives(statement, common(statement)?.targets),
);

/** A larger case stays where it is, so that the search for free expressions takes linear time. */
const largestCase = 100;

/** What a statement depends on, if it has no side effects. */
function dependencies(root: Statement, { resolve }: RuleContext): readonly Atom[] | undefined {
  if (isPure(root)) return root.atoms.map(resolve);
  let allowance = largestCase;
  visit(root, (statement) => {
    allowance = isCase(statement) || isPure(statement) ? allowance - 1 : -1;
    return allowance < 0 ? [] : statement.blocks.flatMap(({ statements }) => statements);
  });
  return allowance < 0 ? undefined : freeVariables(block([root], [])).map(resolve);
}

/** The statements of a block that depend on nothing that stays in it, each after those that it uses. */
function freeStatements({ parameters, statements }: Block, context: RuleContext): Statement[] {
  const bound = new Set<Atom>([...parameters, ...statements.flatMap(({ targets }) => targets)]);
  const users = new Map<Atom, { readonly statement: Statement; waits: number }[]>();
  const free: Statement[] = [];
  for (const statement of statements) {
    const inside = dependencies(statement, context)?.filter((atom) => bound.has(atom));
    const user = { statement, waits: inside?.length ?? Infinity };
    for (const atom of inside ?? []) entry(users, atom, () => []).push(user);
    if (user.waits === 0) free.push(statement);
  }
  for (const { targets } of free) {
    for (const user of targets.flatMap((target) => users.get(target) ?? [])) {
      if (--user.waits === 0) free.push(user.statement);
    }
  }
  return free;
}

function without(whole: Block, statements: readonly Statement[]): Block {
  const gone = new Set(statements);
  return { ...whole, statements: whole.statements.filter((statement) => !gone.has(statement)) };
}

/** With the body of a loop as the lambda, this takes the invariants out of the loop. */
const lifting = rule('lift', ['lambda'], (lambda, context) => {
  const free = freeStatements(lambda.blocks[0], context);
  return free.length === 0 ? undefined : [...free, altered(lambda, { blocks: [without(lambda.blocks[0], free)] })];
});

const hoisting = rule('hoist', ['Bool_case', 'List_case'], (statement, context) => {
  const [first, second] = statement.blocks;
  const same = new Map<Atom, Atom>();
  const keyOf = (other: Statement): string =>
    expressionKey(altered(other, { atoms: other.atoms.map(context.resolve).map((atom) => same.get(atom) ?? atom) }));
  const candidates = new Map(first.statements.filter(isPure).map((other) => [keyOf(other), other]));
  const hoisted: Statement[] = [];
  const twins = new Map<Statement, Statement>();
  // Equal keys name only variables from outside, or those of twins that have been found already.
  for (const other of freeStatements(second, context).filter(isPure)) {
    const twin = candidates.get(keyOf(other));
    if (twin === undefined) continue;
    candidates.delete(keyOf(other));
    hoisted.push(twin);
    other.targets.forEach((target, i) => same.set(target, twin.targets[i]));
    twins.set(other, binding(other.targets, 'atoms', twin.targets));
  }
  if (hoisted.length === 0) return undefined;
  const rest = { ...second, statements: second.statements.map((other) => twins.get(other) ?? other) };
  return [...hoisted, altered(statement, { blocks: [without(first, hoisted), rest] })];
});

export const motionRules: readonly Rule[] = [commonSubexpression, lifting, hoisting];
