// From a closed, variable-free action of Tx' to instructions with labels and jumps.
import { entry, present, range } from '../../theories/collections';
import { lookUp } from '../../theories/model/step';
import { subjectOf, type Action, type ActionOf, type Operation, type Origin } from '../../theories/terms/action';
import { countOf } from '../../theories/terms/build';
import type { Sort } from '../../theories/terms/sort';
import { reject } from '../../theories/text/diagnostic';
import { recurse, type Recursion } from '../../theories/traverse';
import { extensions } from '../extensions';
import type { Instruction, StackProgram } from './code';
import { above, inner, Numbering, type Draft, type Drafting, type Place } from './draft';
import { link } from './link';
import { awaitsFirst, routineFixes } from './tails';
import { Unwinding } from './unwinding';

const primitives = new Map(extensions.flatMap((extension) => extension.primitives ?? []).map((p) => [p.operator, p]));
const controls = new Map(extensions.flatMap((extension) => [...(extension.controls ?? [])]));

class Flattening implements Drafting {
  readonly cells = new Numbering();
  private readonly arrays = new Numbering();
  private readonly texts = new Numbering();
  private readonly drafts: Draft[] = [];
  private readonly procedures = new Map<string, Draft>();
  private readonly unwinding = new Unwinding(this);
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

  begin(draft: Draft, at?: Origin, head = this.label()): Place {
    draft.code.push({ op: 'loop', label: head, at });
    return { draft, base: 0, recursions: undefined, barrier: 0, handlers: undefined };
  }

  call(callee: Draft, place: Place, at?: Origin): void {
    place.draft.callees.add(callee);
    const call = { op: 'call', routine: callee.index, sort: callee.sort, label: this.label(), at } as const;
    place.draft.code.push(() => this.unwinding.call(call, callee, place));
  }

  unwind(channel: string, uncaught: Instruction, carried: number, place: Place): Instruction[] {
    return this.unwinding.start(channel, uncaught, carried, place);
  }

  *flatten(action: Action, place: Place): Recursion<void> {
    const { code } = place.draft;
    const { at } = action;
    switch (action.kind) {
      case 'skip':
        return;
      case 'sequence':
      case 'push':
        return yield* this.pair(action, place);
      case 'produce':
        if (action.value.kind !== 'constant') break;
        return void code.push({ op: 'push', datum: action.value.datum, at });
      case 'compute':
        return void code.push({ op: 'compute', operator: action.operator, at });
      case 'shuffle': {
        const takes = action.source.length;
        return void code.push({ op: 'shuffle', takes, order: action.picks.map((pick) => takes - 1 - pick) });
      }
      case 'choice': {
        const [otherwise, end] = [this.label(), this.label()];
        code.push({ op: 'unless', label: otherwise, at });
        yield this.flatten(action.operands[0], place);
        code.push({ op: 'jump', label: end }, { op: 'label', label: otherwise });
        yield this.flatten(action.operands[1], place);
        return void code.push({ op: 'label', label: end });
      }
      case 'fix':
        return yield* this.fix(action, place);
      case 'recur': {
        const { depth, head, routine } =
          lookUp(place.recursions, action.variable) ?? reject(`${action.variable} is unbound`);
        return depth > place.barrier ? void code.push({ op: 'jump', label: head }) : this.call(present(routine), place);
      }
      case 'operation':
        return yield* this.operation(action, place);
      case 'pass':
      case 'bind':
      case 'hole':
    }
    reject("only a closed action of Tx' without value variables has stack code", at);
  }

  private *pair(action: ActionOf<'sequence' | 'push'>, place: Place): Recursion<void> {
    const [first, second] = action.operands;
    const handed = countOf(action);
    const [waiting, kept] = [second.source.length - handed, first.target.length - handed];
    yield this.flatten(first, awaitsFirst(action) ? inner(place, waiting) : above(place, waiting));
    // The second takes the rest of its inputs from beneath the results that it leaves alone.
    if (waiting > 0 && kept > 0) {
      const places = range(waiting + kept + handed);
      const order = [
        ...places.slice(waiting, waiting + kept),
        ...places.slice(0, waiting),
        ...places.slice(waiting + kept),
      ];
      place.draft.code.push({ op: 'shuffle', takes: places.length, order });
    }
    yield this.flatten(second, above(place, kept));
  }

  private *fix(action: ActionOf<'fix'>, place: Place): Recursion<void> {
    const [head, outside] = [this.label(), place.recursions?.item.depth ?? 0];
    const routine = this.routineFixes.has(action) ? this.draft(action.variable, action) : undefined;
    const recursions = { name: action.variable, item: { depth: outside + 1, head, routine }, outer: place.recursions };
    if (routine === undefined) place.draft.code.push({ op: 'loop', label: head, at: action.at });
    else this.call(routine, place);
    const start = routine === undefined ? place : { ...this.begin(routine, undefined, head), barrier: outside };
    yield this.flatten(action.operands[0], { ...start, recursions });
  }

  private *operation(action: Operation, place: Place): Recursion<void> {
    const { operator, at } = action;
    const primitive = primitives.get(operator);
    if (primitive === undefined) {
      const control =
        controls.get(operator) ?? reject(`${operator.name} has no implementation on the stack machine`, at);
      return yield control(action, place, this);
    }
    const table = operator.subject === 'array' ? this.arrays : this.texts;
    const subject = operator.subject === undefined ? 0 : table.of(subjectOf(action));
    place.draft.code.push({ op: 'primitive', primitive, subject, at });
  }

  private draft(name: string, { source, target }: Sort): Draft {
    const [index, sort, exit] = [this.drafts.length, { source, target }, this.label()];
    this.drafts.push({ index, name, sort, exit, code: [], declared: [], callees: new Set(), throws: new Set() });
    return this.drafts[index];
  }
}

/** The action's declared names must be unique, as `resolve` leaves them. */
export function flatten(action: Action, inlining = false): StackProgram {
  return new Flattening(routineFixes(action)).program(action, inlining);
}
