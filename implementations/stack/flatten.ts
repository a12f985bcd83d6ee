// From a closed, variable-free action of Tx' to instructions with labels and jumps.
import { heapPartOf } from '../../theories/bundled';
import { entry, lookUp, present, range } from '../../theories/collections';
import { show, texts } from '../../theories/extensions/texts';
import { effectsOf } from '../../theories/model/effects';
import {
  subjectOf,
  type Action,
  type ActionOf,
  type Operation,
  type Operator,
  type Origin,
} from '../../theories/terms/action';
import { countOf } from '../../theories/terms/build';
import { isDataOperator, operatorsOf } from '../../theories/terms/constructors';
import { Datum, Letter, onHeap } from '../../theories/terms/domain';
import { Domains, reversed, type Sort } from '../../theories/terms/sort';
import type { Staged } from '../../theories/terms/stages';
import { ValueOperator } from '../../theories/terms/value-operators';
import { reject } from '../../theories/text/diagnostic';
import { hasPart, recurse, type Recursive } from '../../theories/traverse';
import { codeOf, computationOf, heapOperationOf } from '../installed';
import type { Primitive } from '../machine-code';
import type { Instruction, StackProgram } from './code';
import { constantIn, constantOf, constantsIn, isFoldable } from './constants';
import { above, Callee, inner, Numbering, type Draft, type Drafting, type Position } from './draft';
import { link } from './link';
import { awaitsFirst, routineFixes } from './recursion';
import { addShuffle, dropValues } from './shuffles';
import { Unwinding } from './unwinding';

/** Whether an operator takes the one field out of what an instruction has just made. */
function undoes(operator: ValueOperator, previous: Draft['code'][number] | undefined): boolean {
  if (!isDataOperator(operator) || operator.role !== 0 || operator.maker.fields.length !== 1) return false;
  const made = heapOperationOf(operatorsOf(operator.maker).make);
  return typeof previous === 'object' && previous.op === 'heap' && previous.operation === made;
}

const isDeclaration = (action: Action): boolean =>
  action.kind === 'operation' && action.operator.declares !== undefined;

type Pair = ActionOf<'sequence' | 'push'>;

/** How many pairs within one another are written on the native stack. */
const mostNested = 32;

class Flattening implements Drafting {
  readonly cells = new Numbering();
  readonly locals = new Set<number>();
  private readonly anyClosure: Callee = { callees: new Set(), throws: new Set() };
  private readonly arrays = new Numbering();
  private readonly texts = new Numbering();
  private readonly drafts: Draft[] = [];
  private readonly procedures = new Map<string, Draft>();
  private readonly unwinding = new Unwinding(this, this.drafts);
  private readonly primitives = new Map<Operator, Primitive>();
  private readonly isRoutine = routineFixes();
  private labels = 0;

  constructor(
    private readonly heap: boolean,
    readonly trusting: boolean,
  ) {}

  program(action: Action, simplifying: boolean): StackProgram {
    const { heap } = this;
    const printed = onHeap(action.target);
    const main = this.draft('main', {
      source: action.source,
      target: printed ? texts.letter.repeat(action.target.length) : action.target,
    });
    const start = { draft: main, base: 0, recursions: undefined, barrier: 0, handlers: undefined };
    recurse(this.flatten(action, start));
    if (printed) this.show(action.target, start);
    main.code.push(() => this.unwinding.reportUncaught(main.exit));
    return link(this.drafts, this, { arrays: this.arrays.names, texts: this.texts.names, heap }, simplifying);
  }

  label(): number {
    return this.labels++;
  }

  procedure(name: string, sort: Sort): Draft {
    return entry(this.procedures, name, () => this.draft(name, sort));
  }

  begin(draft: Draft, at?: Origin, head = this.label()): Position {
    draft.code.push({ op: 'loop', label: head, at });
    return { draft, base: 0, recursions: undefined, barrier: 0, handlers: undefined };
  }

  call(callee: Draft, position: Position, at?: Origin): void {
    position.draft.callees.add(callee);
    const call = { op: 'call', routine: callee.index, sort: callee.sort, label: this.label(), at } as const;
    position.draft.code.push(() => this.unwinding.call(call, callee, position));
  }

  closure(sort: Sort): Draft {
    const draft = this.draft('closure', sort);
    this.anyClosure.callees.add(draft);
    return draft;
  }

  enact(sort: Sort, position: Position, at?: Origin): void {
    position.draft.callees.add(this.anyClosure);
    const enact = { op: 'enact', sort, label: this.label(), at } as const;
    position.draft.code.push(() => this.unwinding.call(enact, this.anyClosure, position));
  }

  constant(domain: Letter, datum: Datum, at?: Origin): Instruction {
    return constantOf(domain, datum, at);
  }

  compute(operator: ValueOperator, { draft: { code } }: Position, at?: Origin): void {
    const { source, target } = operator;
    const isPlain = !onHeap(source + target);
    if (undoes(operator, code.at(-1))) return void code.pop();
    const known = this.heap ? constantsIn(code, source.length) : undefined;
    if (known && isFoldable(operator, known)) {
      dropValues(code, known.length);
      code.push(this.constant(target, operator.compute(...known), at));
    } else
      code.push(
        isPlain
          ? { op: 'compute', operator: computationOf(operator), at }
          : { op: 'heap', operation: heapOperationOf(operator), at },
      );
  }

  show(row: Domains, position: Position): void {
    const order = range(row.length).map((i) => (i + 1) % row.length);
    for (const domain of row) {
      position.draft.code.push({ op: 'shuffle', takes: row.length, order });
      this.compute(present(show.instance(domain)), position);
    }
  }

  unwind(channel: string, uncaught: Instruction, carried: number, position: Position): Instruction[] {
    return this.unwinding.start(channel, uncaught, carried, position);
  }

  *flatten(action: Action, position: Position): Recursive<void> {
    const rest = this.start(action, position, 0);
    if (rest !== undefined) yield rest;
  }

  /** Writes what it can without suspending, which is most of a program and much quicker, and gives the rest. */
  private start(action: Action, position: Position, nesting: number): Recursive<void> | undefined {
    const { code } = position.draft;
    const { at } = action;
    switch (action.kind) {
      case 'skip':
        return undefined;
      case 'sequence':
      case 'push':
        return nesting > mostNested ? this.flatten(action, position) : this.pair(action, position, nesting + 1);
      case 'produce': {
        if (action.value.kind !== 'constant') break;
        return void code.push(this.constant(action.value.domain, action.value.datum, at));
      }
      case 'compute':
        return void this.compute(action.operator, position, at);
      case 'shuffle': {
        const takes = action.source.length;
        return void this.shuffle(
          takes,
          action.picks.map((pick) => takes - 1 - pick),
          position,
        );
      }
      case 'choice':
        return this.choice(action, position);
      case 'fix':
        return this.fix(action, position);
      case 'recur': {
        const { depth, head, routine } =
          lookUp(position.recursions, action.variable) ?? reject(`${action.variable} is unbound`);
        return depth > position.barrier
          ? void code.push({ op: 'jump', label: head })
          : void this.call(present(routine), position);
      }
      case 'operation':
        return this.operation(action, position);
      case 'pass':
      case 'bind':
      case 'hole':
    }
    reject("only a closed action of Tx' without value variables has stack code", at);
  }

  private shuffle(takes: number, order: readonly number[], { draft: { code } }: Position): void {
    if (this.heap) addShuffle(code, { op: 'shuffle', takes, order });
    else code.push({ op: 'shuffle', takes, order });
  }

  private pair(action: Pair, position: Position, nesting: number): Recursive<void> | undefined {
    const waiting = action.operands[1].source.length - countOf(action);
    const rest = this.start(action.operands[0], (awaitsFirst(action) ? inner : above)(position, waiting), nesting);
    return rest === undefined ? this.second(action, position, nesting) : this.secondAfter(rest, action, position);
  }

  private *secondAfter(first: Recursive<void>, action: Pair, position: Position): Recursive<void> {
    yield first;
    const rest = this.second(action, position, 0);
    if (rest !== undefined) yield rest;
  }

  private second(action: Pair, position: Position, nesting: number): Recursive<void> | undefined {
    const handed = countOf(action);
    const waiting = action.operands[1].source.length - handed;
    const kept = action.operands[0].target.length - handed;
    // The second takes the rest of its inputs from beneath the results that it leaves alone.
    if (waiting > 0 && kept > 0) {
      const takes = waiting + kept + handed;
      const order = range(takes).map((i) => (i < kept ? waiting + i : i < kept + waiting ? i - kept : i));
      this.shuffle(takes, order, position);
    }
    return this.start(action.operands[1], above(position, kept), nesting);
  }

  private *choice({ operands, at }: Action, position: Position): Recursive<void> {
    const [{ code }, otherwise, end] = [position.draft, this.label(), this.label()];
    const known = this.heap ? constantIn(code, 0) : undefined;
    const [first, second] = known === false ? operands.toReversed() : operands;
    if (known === undefined) code.push({ op: 'unless', label: otherwise, at });
    else dropValues(code, 1);
    yield this.flatten(first, position);
    // The branch that a constant rules out is still written if it declares anything. Nothing leads to it.
    if (known !== undefined && !hasPart(second, isDeclaration)) return;
    code.push({ op: 'jump', label: end }, { op: 'label', label: otherwise });
    yield this.flatten(second, position);
    code.push({ op: 'label', label: end });
  }

  private *fix(action: ActionOf<'fix'>, position: Position): Recursive<void> {
    const [head, outside] = [this.label(), position.recursions?.item.depth ?? 0];
    const routine = this.isRoutine(action) ? this.draft(action.variable, action) : undefined;
    const item = { depth: outside + 1, head, routine };
    const recursions = { name: action.variable, item, outer: position.recursions };
    if (routine === undefined) position.draft.code.push({ op: 'loop', label: head, at: action.at });
    else this.call(routine, position);
    const start = routine === undefined ? position : { ...this.begin(routine, undefined, head), barrier: outside };
    yield this.flatten(action.operands[0], { ...start, recursions });
  }

  private operation(action: Operation, position: Position): Recursive<void> | undefined {
    const { operator, at } = action;
    const code = codeOf(operator);
    if ('flatten' in code) return code.flatten(action, position, this);
    if ('emit' in code) return void code.emit(action, position, this);
    const sort = { source: action.stacked ? reversed(action.source) : action.source, target: action.target };
    const made = (): Primitive => ({ ...code, operator, sort, faults: effectsOf(action).faults.length > 0 });
    const primitive = typeof operator.sort === 'function' ? made() : entry(this.primitives, operator, made);
    const table = operator.subject === 'array' ? this.arrays : this.texts;
    const subject = operator.subject === undefined ? 0 : table.of(subjectOf(action));
    return void position.draft.code.push({ op: 'primitive', primitive, subject, at });
  }

  private draft(name: string, { source, target }: Sort): Draft {
    const [index, sort, exit] = [this.drafts.length, { source, target }, this.label()];
    this.drafts.push({ index, name, sort, exit, code: [], declared: [], callees: new Set(), throws: new Set() });
    return this.drafts[index];
  }
}

export interface FlattenOptions {
  /** Whether the action has heap values, if that is known already. */
  readonly heap?: boolean;
  /** Whether to leave out the tests for what a definition marks as impossible. */
  readonly trusting?: boolean;
  /** Whether to inline routines and, among heap values, to simplify the whole program. */
  readonly simplifying?: boolean;
}

/** If any result is a heap value, all come as the texts that a run prints for them. */
export function flatten(
  action: Staged<'stack', 'unique'>,
  { heap = heapPartOf(action) !== undefined, trusting = false, simplifying = false }: FlattenOptions = {},
): StackProgram {
  return new Flattening(heap, trusting).program(action, simplifying);
}
