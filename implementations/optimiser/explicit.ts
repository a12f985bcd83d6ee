// The optimiser's form as a term of the calculus, whose blocks are unordered: each effect takes the world and gives a
// new one, and a loop's body and test are lambdas.
import { entry, last } from '../../theories/collections';
import { call, declarationsIn, procedure } from '../../theories/extensions/scope';
import { Printer } from '../../theories/kid/show';
import {
  binding,
  block,
  copies,
  isCase,
  isVariable,
  variable,
  type Atom,
  type Block,
  type KidVariable,
  type Statement,
} from '../../theories/kid/term';
import { showAction } from '../../theories/notation/print';
import { isOperation, subjectOf, type Action } from '../../theories/terms/action';
import { hole, withOperands } from '../../theories/terms/build';
import type { Staged } from '../../theories/terms/stages';
import { operationsIn } from '../../theories/terms/subjects';
import type { Annotate } from '../../theories/text/source';
import { recurse, type Recursive } from '../../theories/traverse';
import { withoutUnusedCatches } from './catches';
import { lower, type UnitKind } from './lower';
import { contains, isEffect, isSilent, mayFault, type Effect, type Unit } from './unit';

const takesWorld = (statement: Statement): boolean => isEffect(statement) || mayFault(statement);

/** An effect's action, with `_` for each operand. */
function labelOf({ action }: Effect): string {
  const holes = action.operands.map((operand) => hole('_', operand));
  return showAction(withOperands(action, holes));
}

const lambda = (name: KidVariable, body: Block): Statement => binding([name], 'lambda', [], [body]);

class Threading {
  private readonly names = new Map<Atom, KidVariable>();
  private readonly aliases = new Map<Atom, Atom>();

  constructor(
    private readonly unit: Unit,
    private readonly operands: ReadonlyMap<Statement, readonly Block[]>,
    private readonly procedureOf: (name: string) => KidVariable,
  ) {}

  /** A variable is named after its cell. */
  private named = (original: KidVariable): KidVariable =>
    entry(this.names, original, () => variable(this.unit.homes.get(original) ?? this.unit.named.get(original) ?? 't'));

  private atom = (atom: Atom): Atom => this.aliases.get(atom) ?? (isVariable(atom) ? this.named(atom) : atom);

  /** With a world, the block's first result is the world after it. */
  block({ parameters, statements, results }: Block, given: KidVariable[]): Block {
    const threaded: Statement[] = [];
    let world = given;
    for (const statement of statements) {
      const before = statement.form === 'WLoop' || contains(statement, takesWorld) ? world : [];
      const reads = isEffect(statement) && isSilent(statement);
      const after = reads ? [] : copies(before);
      for (const part of this.statement(statement, before, after)) threaded.push(part);
      if (after.length > 0) world = after;
    }
    return block(threaded, [...world, ...results.map(this.atom)], parameters.map(this.named));
  }

  lambdaBody(body: Block, outer: readonly KidVariable[] = []): Block {
    const world = variable('world');
    const threaded = this.block(body, [world]);
    return { ...threaded, parameters: [world, ...outer.map(this.named), ...threaded.parameters] };
  }

  private statement(statement: Statement, before: KidVariable[], after: KidVariable[]): Statement[] {
    const { form, blocks, at } = statement;
    const [targets, atoms] = [[...after, ...statement.targets.map(this.named)], statement.atoms.map(this.atom)];
    if (form === 'atoms') return (this.aliases.set(statement.targets[0], atoms[0]), []);
    if (isCase(statement)) {
      const arms = blocks.map((arm) => this.block(arm, before));
      return [binding(targets, form, atoms, arms, at)];
    }
    if (form === 'WLoop') {
      for (const flag of [blocks[0].parameters, blocks[0].results].map(last)) {
        if (isVariable(flag)) this.names.set(flag, variable('more'));
      }
      const [test, round, body] = [variable('test'), variable('round'), this.lambdaBody(blocks[0])];
      const state = copies(body.parameters);
      return [
        lambda(test, block([], [last(state)], state)),
        lambda(round, body),
        binding(targets, form, [test, round, ...before, ...atoms.slice(0, -1), true, true], [], at),
      ];
    }
    if (!takesWorld(statement)) return [binding(targets, form, atoms, [], at)];
    const lambdas = (this.operands.get(statement) ?? []).map((body) => lambda(variable('operand'), body));
    const called = isEffect(statement) && isOperation(statement.action, call) ? [subjectOf(statement.action)] : [];
    const operands = [
      ...before,
      ...called.map(this.procedureOf),
      ...lambdas.map(({ targets }) => targets[0]),
      ...atoms,
    ];
    const label = isEffect(statement) ? labelOf(statement) : form.toLowerCase();
    return [...lambdas, { ...binding(targets, 'Do', operands, [], at), annotations: { label } }];
  }
}

interface Shared {
  readonly constants: Map<string, bigint>;
  readonly procedures: Map<string, KidVariable>;
}

/** The body of a lambda that takes the world, the action's free variables and its source. */
function* lambdaOf(action: Action, kind: UnitKind, shared: Shared): Recursive<Block> {
  const unit = lower(action, kind, shared.constants, false);
  const procedureOf = (name: string): KidVariable => entry(shared.procedures, name, () => variable(name));
  const procedures: Statement[] = [];
  for (const declaration of [...(kind === 'operand' ? [] : declarationsIn(action)), ...unit.declarations]) {
    if (declaration.operator !== procedure) continue;
    const body = yield lambdaOf(declaration.operands[0], 'procedure', shared);
    procedures.push(lambda(procedureOf(subjectOf(declaration)), body));
  }
  const operands = new Map<Statement, Block[]>();
  for (const effect of unit.nested) {
    const bodies = entry(operands, effect, () => []);
    for (const operand of effect.action.operands) bodies.push(yield lambdaOf(operand, 'operand', shared));
  }
  const free = [...unit.named.keys()].slice(0, action.free.size).filter(isVariable);
  const body = new Threading(unit, operands, procedureOf).lambdaBody(unit.body, free);
  return { ...body, statements: procedures.concat(body.statements) };
}

/** A resolved program as the optimiser leaves it, before it becomes an action again. */
export function showAsKid(program: Staged<'S', 'unique'>, annotate?: Annotate): string {
  const [name, shared] = [variable('program'), { constants: new Map(), procedures: new Map() }];
  const body = recurse(lambdaOf(withoutUnusedCatches(program, operationsIn(program)), 'program', shared));
  return new Printer(annotate).program(block([lambda(name, body)], [name]));
}
