// action → first-order Kid → action, one unit at a time.
import { lazy, range } from '../../theories/collections';
import { declarationsIn, procedure, scope, variableCell } from '../../theories/extensions/scope';
import type { Atom } from '../../theories/kid/term';
import { isOperation, subjectOf, type Action, type Operation } from '../../theories/terms/action';
import { operation, sequenceOf, withOperands } from '../../theories/terms/build';
import type { Staged } from '../../theories/terms/stages';
import { operationsIn } from '../../theories/terms/subjects';
import { recurse, type Recursive } from '../../theories/traverse';
import { allocate } from './allocate';
import { cellAction } from './builder';
import { withoutUnusedCatches } from './catches';
import { lower, type UnitKind } from './lower';
import { piecesOf } from './pieces';
import { raise } from './raise';
import { inS, onStack, type Spelling } from './spelling';
import { findTrees } from './trees';
import type { Effect } from './unit';

/**
 * What can be entered again before it has finished: a program, a procedure, or the body of a recursive `fix`. It
 * declares the temporaries and the dissolved scopes of the units in it, so that each activation has its own.
 */
interface Activation {
  readonly serial: number;
  readonly declarations: Action[];
  temporaries: number;
}

class Optimiser {
  private readonly constants = new Map<string, bigint>();
  private readonly mentioned = new Set<string>();
  private readonly stem: () => string;
  private activations = 0;

  constructor(
    operations: readonly Operation[],
    private readonly metered: boolean,
    private readonly spelling: Spelling,
  ) {
    this.stem = lazy(() => {
      let stem = '#t';
      for (const action of operations) while (subjectOf(action).startsWith(stem)) stem += '#';
      return stem;
    });
  }

  private temporary({ serial }: Activation, number: number): string {
    return `${this.stem()}${number + 1}${serial === 0 ? '' : `_${serial}`}`;
  }

  /** A constant is declared as a variable, since its assignment may have moved or gone. */
  private *declaration(original: Operation): Recursive<Action> {
    if (original.operator !== procedure) return cellAction(variableCell, subjectOf(original), original.at);
    return withOperands(original, [yield this.activation(original.operands[0], 'procedure')]);
  }

  *activation(action: Action, kind: UnitKind): Recursive<Action> {
    const activation: Activation = { serial: this.activations++, declarations: [], temporaries: 0 };
    const body = yield this.units(action, kind, activation, 0);
    const own: Action[] = [];
    for (const original of kind === 'operand' ? [] : declarationsIn(action)) own.push(yield this.declaration(original));
    const hidden = range(activation.temporaries)
      .map((number) => cellAction(variableCell, this.temporary(activation, number), undefined))
      .concat(activation.declarations)
      .filter((declared) => !isOperation(declared, variableCell) || this.mentioned.has(subjectOf(declared)));
    const inner = sequenceOf([...hidden, body]);
    const scoped = hidden.length === 0 || kind === 'procedure' ? inner : operation(scope, { operands: [inner] });
    return sequenceOf([...own, scoped]);
  }

  /** Only the first piece of a program can tell that no procedure has been called yet, and none ends a procedure's cells. */
  private *units(action: Action, kind: UnitKind, activation: Activation, taken: number): Recursive<Action> {
    const [pieces, done]: [Action[], Action[]] = [piecesOf(action), []];
    for (const piece of pieces) {
      const asWhole = pieces.length === 1 || (kind === 'program' && done.length === 0);
      done.push(yield this.unit(piece, asWhole ? kind : 'operand', activation, taken));
    }
    return sequenceOf(done);
  }

  /** `taken` temporaries belong to the units around this one. */
  private *unit(action: Action, kind: UnitKind, activation: Activation, taken: number): Recursive<Action> {
    const unit = lower(action, kind, this.constants, this.metered);
    const trees = findTrees(unit);
    const places = allocate(unit, trees);
    activation.temporaries = Math.max(activation.temporaries, taken + places.temporaries);

    for (const original of unit.declarations) activation.declarations.push(yield this.declaration(original));
    const nested = new Map<Effect, Action>();
    for (const effect of unit.nested) {
      const operands: Action[] = [];
      for (const operand of effect.action.operands) {
        if (effect.action.kind === 'fix') operands.push(yield this.activation(operand, 'operand'));
        else operands.push(yield this.units(operand, 'operand', activation, taken + places.temporaries));
      }
      nested.set(effect, this.spelling.of(effect.action, operands));
    }

    const cellOf = (atom: Atom): string | undefined => {
      const place = places.of.get(atom);
      return typeof place === 'number' ? this.temporary(activation, taken + place) : place;
    };
    const actionOf = (effect: Effect): Action => nested.get(effect) ?? this.spelling.of(effect.action);
    return raise(unit, trees, { cellOf, actionOf, mentioned: this.mentioned }, this.spelling);
  }
}

function optimised(program: Action, metered: boolean, spelling: Spelling): Action {
  const operations = operationsIn(program);
  const optimiser = new Optimiser(operations, metered, spelling);
  return recurse(optimiser.activation(withoutUnusedCatches(program, operations), 'program'));
}

/**
 * An action with the same output, faults, values and final store; and the same steps, if it is to be `metered`. The
 * program must be closed. The result declares cells of its own.
 */
export function optimise(program: Staged<'S', 'unique'>, metered = false): Staged<'S', 'unique'> {
  return optimised(program, metered, inS);
}

/** `optimise` and then `imp`, fused. */
export function optimiseForStack(program: Staged<'S', 'unique'>, metered = false): Staged<"Tx'", 'unique'> {
  return optimised(program, metered, onStack);
}
