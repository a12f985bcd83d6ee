// From a closed, variable-free action of Tx' to instructions with labels and jumps.
import { entry, lookUp, present, range } from '../../theories/collections';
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
import { reversed, type Sort } from '../../theories/terms/sort';
import type { Staged } from '../../theories/terms/stages';
import { reject } from '../../theories/text/diagnostic';
import { recurse, type Recursive } from '../../theories/traverse';
import { codeOf, computationOf, representationOf } from '../installed';
import type { Primitive } from '../machine-code';
import type { Instruction, StackProgram } from './code';
import { above, inner, Numbering, type Draft, type Drafting, type Position } from './draft';
import { link } from './link';
import { awaitsFirst, routineFixes } from './recursion';
import { Unwinding } from './unwinding';

class Flattening implements Drafting {
  readonly cells = new Numbering();
  private readonly arrays = new Numbering();
  private readonly texts = new Numbering();
  private readonly drafts: Draft[] = [];
  private readonly procedures = new Map<string, Draft>();
  private readonly unwinding = new Unwinding(this);
  private readonly primitives = new Map<Operator, Primitive>();
  private labels = 0;

  constructor(private readonly routineFixes: ReadonlySet<Action>) {}

  program(action: Action, inlining: boolean): StackProgram {
    const main = this.draft('main', action);
    recurse(this.flatten(action, { draft: main, base: 0, recursions: undefined, barrier: 0, handlers: undefined }));
    main.code.push(() => this.unwinding.reportUncaught(main.exit));
    return link(this.drafts, this, { arrays: this.arrays.names, texts: this.texts.names }, inlining);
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

  unwind(channel: string, uncaught: Instruction, carried: number, position: Position): Instruction[] {
    return this.unwinding.start(channel, uncaught, carried, position);
  }

  *flatten(action: Action, position: Position): Recursive<void> {
    const { code } = position.draft;
    const { at } = action;
    switch (action.kind) {
      case 'skip':
        return;
      case 'sequence':
      case 'push':
        return yield* this.pair(action, position);
      case 'produce': {
        if (action.value.kind !== 'constant') break;
        const { domain, datum } = action.value;
        return void code.push({ op: 'push', word: representationOf(domain).encode(datum), domain, at });
      }
      case 'compute':
        return void code.push({ op: 'compute', operator: computationOf(action.operator), at });
      case 'shuffle': {
        const takes = action.source.length;
        return void code.push({ op: 'shuffle', takes, order: action.picks.map((pick) => takes - 1 - pick) });
      }
      case 'choice': {
        const [otherwise, end] = [this.label(), this.label()];
        code.push({ op: 'unless', label: otherwise, at });
        yield this.flatten(action.operands[0], position);
        code.push({ op: 'jump', label: end }, { op: 'label', label: otherwise });
        yield this.flatten(action.operands[1], position);
        return void code.push({ op: 'label', label: end });
      }
      case 'fix':
        return yield* this.fix(action, position);
      case 'recur': {
        const { depth, head, routine } =
          lookUp(position.recursions, action.variable) ?? reject(`${action.variable} is unbound`);
        return depth > position.barrier
          ? void code.push({ op: 'jump', label: head })
          : this.call(present(routine), position);
      }
      case 'operation':
        return yield* this.operation(action, position);
      case 'pass':
      case 'bind':
      case 'hole':
    }
    reject("only a closed action of Tx' without value variables has stack code", at);
  }

  private *pair(action: ActionOf<'sequence' | 'push'>, position: Position): Recursive<void> {
    const [first, second] = action.operands;
    const handed = countOf(action);
    const [waiting, kept] = [second.source.length - handed, first.target.length - handed];
    yield this.flatten(first, awaitsFirst(action) ? inner(position, waiting) : above(position, waiting));
    // The second takes the rest of its inputs from beneath the results that it leaves alone.
    if (waiting > 0 && kept > 0) {
      const takes = waiting + kept + handed;
      const order = range(takes).map((i) => (i < kept ? waiting + i : i < kept + waiting ? i - kept : i));
      position.draft.code.push({ op: 'shuffle', takes, order });
    }
    yield this.flatten(second, above(position, kept));
  }

  private *fix(action: ActionOf<'fix'>, position: Position): Recursive<void> {
    const [head, outside] = [this.label(), position.recursions?.item.depth ?? 0];
    const routine = this.routineFixes.has(action) ? this.draft(action.variable, action) : undefined;
    const item = { depth: outside + 1, head, routine };
    const recursions = { name: action.variable, item, outer: position.recursions };
    if (routine === undefined) position.draft.code.push({ op: 'loop', label: head, at: action.at });
    else this.call(routine, position);
    const start = routine === undefined ? position : { ...this.begin(routine, undefined, head), barrier: outside };
    yield this.flatten(action.operands[0], { ...start, recursions });
  }

  private *operation(action: Operation, position: Position): Recursive<void> {
    const { operator, at } = action;
    const code = codeOf(operator);
    if ('flatten' in code) return yield code.flatten(action, position, this);
    if ('emit' in code) return code.emit(action, position, this);
    const sort = { source: action.stacked ? reversed(action.source) : action.source, target: action.target };
    const made = (): Primitive => ({ ...code, operator, sort, faults: effectsOf(action).faults.length > 0 });
    const primitive = typeof operator.sort === 'function' ? made() : entry(this.primitives, operator, made);
    const table = operator.subject === 'array' ? this.arrays : this.texts;
    const subject = operator.subject === undefined ? 0 : table.of(subjectOf(action));
    position.draft.code.push({ op: 'primitive', primitive, subject, at });
  }

  private draft(name: string, { source, target }: Sort): Draft {
    const [index, sort, exit] = [this.drafts.length, { source, target }, this.label()];
    this.drafts.push({ index, name, sort, exit, code: [], declared: [], callees: new Set(), throws: new Set() });
    return this.drafts[index];
  }
}

export function flatten(action: Staged<'stack', 'unique'>, inlining = false): StackProgram {
  return new Flattening(routineFixes(action)).program(action, inlining);
}
