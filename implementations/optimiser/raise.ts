// First-order Kid as an action again.
import { entry, last, present } from '../../theories/collections';
import { unit as nothing, primitiveOf } from '../../theories/kid/primitives';
import { isCase, isVariable, type Atom, type Block, type Statement } from '../../theories/kid/term';
import { contents, div, mod, quot, rem, update } from '../../theories/s';
import { subjectOf, type Action, type Index, type Operator } from '../../theories/terms/action';
import {
  bind,
  choice,
  consuming,
  fix,
  fullCount,
  named,
  operation,
  produce,
  recur,
  sequence,
  sequenceOf,
  skip,
} from '../../theories/terms/build';
import { integers, truths, type Letter } from '../../theories/terms/domain';
import { freeVariables } from '../../theories/terms/substitute';
import { computed, integer, variable, variableOf, type Value } from '../../theories/terms/value';
import { valueOperators, type ValueOperator } from '../../theories/terms/value-operators';
import type { Span } from '../../theories/text/source';
import { castsOf } from '../installed';
import type { Spelling } from './spelling';
import type { Trees } from './trees';
import { constantOf, domainOfAtom, isEffect, type Effect, type Unit } from './unit';

/** Where a value goes: into a cell; to the action that follows; nowhere; or to decide whether a loop goes round. */
type Destination = { readonly cell: string } | 'onward' | 'nowhere' | 'round';

type Move = readonly [Atom, Destination];

export interface Placement {
  readonly cellOf: (atom: Atom) => string | undefined;
  /** An effect's action, spelled, and with its operands optimised. */
  readonly actionOf: (effect: Effect) => Action;
  /** Gathers the cells that the action names. */
  readonly mentioned: Set<string>;
}

const divisions = new Map(Object.entries({ Div: div, Mod: mod, Quot: quot, Rem: rem }));
const steps = new Map(Object.entries({ '+': valueOperators.su, '-': valueOperators.pr }));
const loopName = 'loop';

const onward = (atoms: readonly Atom[]): Move[] => atoms.map((atom) => [atom, 'onward']);

/** Cells hold integers. So another value goes into one as its word, and a truth value as 1 or 0. */
function coding(domain: Letter): readonly Action[] {
  const applying = (operator: ValueOperator): Action =>
    consuming(operator.source, (xs) => produce(computed(operator, xs)));
  if (domain !== truths.letter) return castsOf(domain).map(applying);
  const z = variableOf(integers.letter);
  return [
    choice(produce(integer(1n)), produce(integer(0n))),
    bind(z, produce(computed(valueOperators.ne, [z, integer(0n)]))),
  ];
}

class Raising {
  private readonly taken: ReadonlySet<string>;
  private readonly names = new Map<string, readonly Index[]>();

  constructor(
    private readonly unit: Unit,
    private readonly trees: Trees,
    private readonly placement: Placement,
    private readonly spelling: Spelling,
  ) {
    this.taken = new Set(unit.named.values());
  }

  private passing(source: Action, consumer: Action): Action {
    return this.spelling.handing([source], consumer, fullCount(source, consumer));
  }

  private access(operator: Operator, cell: string, at: Span | undefined): Action {
    const indices = entry(this.names, cell, () => (this.placement.mentioned.add(cell), named(cell)));
    return operation(operator, { indices, at });
  }

  /** An atom that a value can name without any action. */
  private immediate(atom: Atom): Value | undefined {
    const name = this.unit.named.get(atom);
    return name === undefined ? constantOf(atom) : variable(name, domainOfAtom(atom, this.unit));
  }

  private source(atom: Atom, at: Span | undefined): Action {
    const value = this.immediate(atom);
    if (value !== undefined) return produce(value, at);
    const tree = this.trees.get(atom);
    if (tree !== undefined) return this.expression(tree);
    const read = this.access(contents, present(this.placement.cellOf(atom)), at);
    const domain = domainOfAtom(atom, this.unit);
    return domain === integers.letter ? read : this.passing(read, this.spelling.of(coding(domain)[1]));
  }

  private consumer(atom: Atom, destination: Destination, at: Span | undefined): Action {
    if (destination === 'round') return choice(recur(loopName), skip, at);
    const domain = domainOfAtom(atom, this.unit);
    if (typeof destination === 'string') return this.spelling.dropping(domain);
    const write = this.access(update, destination.cell, at);
    return domain === integers.letter ? write : this.passing(this.spelling.of(coding(domain)[0]), write);
  }

  private destinationOf(atom: Atom): Destination {
    const cell = this.placement.cellOf(atom);
    return cell === undefined ? 'nowhere' : { cell };
  }

  /** Each atom goes to the place of the target beside it. */
  private movesTo(targets: readonly Atom[], atoms: readonly Atom[]): Move[] {
    return atoms.map((atom, i) => [atom, this.destinationOf(targets[i])]);
  }

  private consumers(targets: readonly Atom[], at?: Span): Action[] {
    return targets.map((target) => this.consumer(target, this.destinationOf(target), at));
  }

  /** An action that produces a statement's values. */
  private expression(statement: Statement): Action {
    const { form, targets, at } = statement;
    if (isCase(statement)) return this.case(statement, onward(targets));
    const step = statement.atoms[1] === 1n ? steps.get(form) : undefined;
    const atoms = step === undefined ? statement.atoms : statement.atoms.slice(0, 1);
    const operator = step ?? primitiveOf(form)?.operator;
    if (operator !== undefined) {
      const operands = atoms.map((atom) => this.immediate(atom) ?? this.source(atom, at));
      return this.spelling.applying(operator, operands, this.taken, at);
    }
    const sources = atoms.map((atom) => this.source(atom, at));
    if (form === 'atoms') return sources[0];
    if (!isEffect(statement)) return this.spelling.handing(sources, operation(present(divisions.get(form)), { at }));
    if (statement.action.kind === 'operation') this.placement.mentioned.add(subjectOf(statement.action));
    const action = this.placement.actionOf(statement);
    const closed = freeVariables(statement.action).reduceRight((rest, x) => bind(x, rest), action);
    return this.spelling.handing(sources, closed);
  }

  /** The moves that do anything. */
  private needed(moves: readonly Move[]): Move[] {
    return moves.filter(([atom, destination]) => {
      if (atom === nothing || destination === 'nowhere') return false;
      return typeof destination === 'string' || destination.cell !== this.placement.cellOf(atom);
    });
  }

  /** Moves happen at once: each reads what was there before any of them wrote. */
  private move(all: readonly Move[], at: Span | undefined): Action[] {
    const moves = this.needed(all).filter(([atom, to]) => to !== 'round' || isVariable(atom));
    const again = all.some(([atom, to]) => to === 'round' && atom === true) ? [recur(loopName)] : [];
    const sources = moves.map(([atom]) => this.source(atom, at));
    if (moves[0]?.[1] === 'onward') return sources;

    const consumers = moves.map(([atom, to]) => this.consumer(atom, to, at));
    const written = new Set<string | undefined>();
    const clash = moves.some(([atom, to], i) => {
      const stale = i > 0 && (this.trees.has(atom) || written.has(this.placement.cellOf(atom)));
      if (typeof to !== 'string') written.add(to.cell);
      return stale;
    });
    const done = clash
      ? [this.spelling.handing(sources, sequenceOf(consumers))]
      : sources.map((source, i) => this.passing(source, consumers[i]));
    return done.concat(again);
  }

  /** A case, and then the moves, which each arm makes for itself. So a jump or a call that was last is last again. */
  private case({ targets, atoms, blocks, at }: Statement, moves: readonly Move[]): Action {
    const positions = new Map<Atom, number>(targets.map((target, i) => [target, i]));
    const others = new Set(this.needed(moves));
    const pending = moves.filter((move) => positions.has(move[0]) || others.has(move));
    const [ifTrue, ifFalse] = blocks.map(({ statements, results }) => {
      const own = pending.map(([atom, to]): Move => [results[positions.get(atom) ?? -1] ?? atom, to]);
      return this.block(statements, own, at);
    });
    return this.passing(this.source(atoms[0], at), choice(ifTrue, ifFalse, at));
  }

  private loop({ targets, atoms, blocks: [{ parameters, statements, results }], at }: Statement): Action[] {
    const round = this.movesTo(parameters, results.slice(0, -1)).concat([[last(results), 'round']]);
    return [
      ...this.move(this.movesTo(parameters, atoms), at),
      fix(loopName, this.block(statements, round, at), at),
      ...this.move(this.movesTo(targets, parameters), at),
    ];
  }

  private statement(statement: Statement): Action[] {
    const { targets, atoms, form, at } = statement;
    if (form === 'WLoop') return this.loop(statement);
    if (isCase(statement)) return [this.case(statement, this.movesTo(targets, targets))];
    if (isEffect(statement) && statement.action.kind === 'operation') {
      const { role, action } = statement;
      const inPlace = role === 'load' ? targets[0] : role === 'save' ? atoms[0] : undefined;
      if (inPlace !== undefined && this.placement.cellOf(inPlace) === subjectOf(action)) return [];
    }
    const action = this.expression(statement);
    return [targets.length === 0 ? action : this.passing(action, sequenceOf(this.consumers(targets, at)))];
  }

  private block(all: readonly Statement[], moves: readonly Move[], at: Span | undefined): Action {
    const statements = all.filter(({ targets }) => !this.trees.has(targets[0]));
    const ending = all.at(-1) === statements.at(-1) ? all.at(-1) : undefined;
    const passesOn = (statement: Statement): boolean =>
      moves.length === statement.targets.length &&
      moves.every(([atom, to], i) => atom === statement.targets[i] && to === 'onward');
    let finish: Action[];
    if (ending && isCase(ending)) finish = [this.case(present(statements.pop()), moves)];
    else if (ending && moves.length > 1 && isEffect(ending) && passesOn(ending))
      finish = [this.expression(present(statements.pop()))];
    else finish = this.move(moves, at);
    return sequenceOf(statements.flatMap((statement) => this.statement(statement)).concat(finish));
  }

  whole({ parameters, statements, results }: Block): Action {
    const body = this.block(statements, onward(results), undefined);
    return parameters.reduceRight((rest, parameter) => {
      const name = this.unit.named.get(parameter);
      return name === undefined
        ? sequence(this.consumers([parameter])[0], rest)
        : bind(variable(name, domainOfAtom(parameter, this.unit)), rest);
    }, body);
  }
}

export function raise(unit: Unit, trees: Trees, placement: Placement, spelling: Spelling): Action {
  return new Raising(unit, trees, placement, spelling).whole(unit.body);
}
