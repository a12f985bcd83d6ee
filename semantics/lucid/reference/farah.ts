// Farah's interpreter: control labels move over the linked tree. His productions apply in any order; taking the labels
// first come, first served is fair, so every value of the least solution is found (his Theorem 7.2).
import { entry, present } from '../../../theories/collections';
import { stop } from '../../../theories/text/diagnostic';
import { visit } from '../../../theories/traverse';
import { use, type Flat, type FlatTerm, type TermOf } from '../flat';
import { isStrict } from '../syntax/tree';
import { firstTurn, sharesInput } from '../turns';
import { timedReasons } from '../undefined';
import { enter, newPlace, outward, showLabel, type Demand, type Label, type VariableInstance } from './labels';
import { connective, failed, failure, strict, timeOf, unusable, type Result } from './pointwise';
import type { Inputs } from './streams';

const mostInstances = 2_500_000;
const mostPlaces = 500_000;

/** The time that one operand of an `and` or `or` has to itself. */
interface Turn {
  readonly connective: Label;
  readonly side: number;
  readonly length: number;
  /** No later than that of any turn around it. */
  readonly deadline: number;
}

export interface Observer {
  readonly tick: () => void;
  readonly trace?: (line: string) => void;
}

/** spef: the time vector and the stack that a special operator hands to its operand. */
function spef(operator: 'first' | 'next' | 'latest' | 'latest^-1', { now, place, stack }: Demand): Demand {
  switch (operator) {
    case 'first':
      return { now: 0n, place, stack: { top: now, rest: stack } };
    case 'next':
      return { now: now + 1n, place, stack };
    case 'latest':
      return { now: place.frozen ?? 0n, place: place.from ?? place, stack: { top: now, rest: stack } };
    case 'latest^-1':
      // A vector goes on in zeros, so one more of them makes no new place.
      return { now: 0n, place: now === 0n && !place.from ? place : enter(place, 0, place, now), stack };
  }
}

export class Interpreter {
  private readonly outermost = newPlace();
  /** Whether one operand runs at a time, the left one first. */
  private readonly ordered: boolean;
  private queue: Label[] = [];
  /** Outermost first. */
  private readonly turns: Turn[] = [];
  private beats = 0;
  private instances = 0;
  private places = 0;

  constructor(
    private readonly flat: Flat,
    private readonly inputs: Inputs,
    private readonly observer: Observer,
  ) {
    this.ordered = sharesInput(flat);
  }

  /** From START to STOP. */
  output(now: bigint): Result {
    const { output } = this.flat;
    const program: VariableInstance = { variable: output };
    const root = this.label(use(output), program, { now, place: this.outermost, stack: undefined });
    this.release(root);
    while (program.result === undefined) {
      if (this.queue.length === 0) {
        // An operand that waits in a circle gives up its turn.
        const stuck = this.turns.pop();
        if (stuck === undefined) return circle(root);
        this.release(stuck.connective.asked[1 - stuck.side]);
      } else if (this.beats >= (this.turns.at(-1)?.deadline ?? Infinity)) this.changeTurns();
      for (const label of this.queue.splice(0)) {
        if (label.state !== 'live') continue;
        this.observer.tick();
        if (label.result === undefined) this.evaluate(label);
        else this.deliver(label, label.result);
      }
    }
    return program.result;
  }

  private beginTurn(connective: Label, side: number, length: number): void {
    const deadline = Math.min(this.beats + length, this.turns.at(-1)?.deadline ?? Infinity);
    this.turns.push({ connective, side, length, deadline });
    this.release(connective.asked[side]);
  }

  /** The operand whose time is up will start again. Its variables keep the values that they have found. */
  private changeTurns(): void {
    const [{ connective, side, length }] = this.turns.splice(
      this.turns.findIndex(({ deadline }) => this.beats >= deadline),
    );
    withdraw(connective.asked[side]);
    connective.asked[side] = this.label(connective.term.operands[side], connective, connective);
    this.beginTurn(connective, 1 - side, side === 0 ? length : 2 * length);
  }

  private label(term: FlatTerm, asker: Label | VariableInstance, { now, place, stack }: Demand): Label {
    return { term, asker, now, place, stack, asked: [], result: undefined, awaited: undefined, state: 'held' };
  }

  private release(label: Label): void {
    if (label.state !== 'held') return;
    label.state = 'live';
    this.queue.push(label);
    this.observer.trace?.(showLabel('EVAL', label));
  }

  private releaseAll(labels: readonly Label[]): void {
    for (const label of labels) this.release(label);
  }

  private ask(label: Label, operand: number, context: Demand): void {
    label.asked = [this.label(label.term.operands[operand], label, context)];
    this.release(label.asked[0]);
  }

  /** Puts a label on every operand. They are held until they are released. */
  private askAll(label: Label): Label[] {
    return (label.asked = label.term.operands.map((operand) => this.label(operand, label, label)));
  }

  private answer(label: Label, result: Result): void {
    for (const other of label.asked.splice(0)) withdraw(other);
    label.result = result;
    this.queue.push(label);
    this.observer.trace?.(showLabel('VAL', label));
  }

  /** The productions that take an EVAL label down the tree. */
  private evaluate(label: Label): void {
    const { term, now, place, stack } = label;
    switch (term.kind) {
      case 'constant':
        return this.answer(label, term.item);
      case 'input':
        return this.answer(label, this.inputs(term.name, now, term.at));
      case 'variable':
        return this.wait(label, term);
      case 'outer':
        return this.ask(label, 0, { now, place: outward(place, term.hops), stack });
      case 'nest':
        return this.ask(label, 0, { now, place: enter(place, term.site, place, now), stack });
      case 'call':
        return this.ask(label, 0, { now, place: enter(place, term.site, outward(place, term.hops)), stack });
      case 'argument':
        return this.ask(label, term.sites.indexOf(place.site), { now, place: present(place.from), stack });
      case 'operation':
        return this.operate(label, term);
    }
    return term satisfies never;
  }

  private operate(label: Label, { operator, at }: TermOf<'operation'>): void {
    const { now, place, stack } = label;
    if (operator === 'error') return this.answer(label, strict(operator, [], at));
    if (isStrict(operator)) return this.releaseAll(this.askAll(label).slice(0, this.ordered ? 1 : undefined));
    switch (operator) {
      case 'index':
        return this.answer(label, now);
      case 'first':
      case 'next':
      case 'latest':
      case 'latest^-1':
        return this.ask(label, 0, spef(operator, label));
      case 'fby':
        return now === 0n ? this.ask(label, 0, label) : this.ask(label, 1, { now: now - 1n, place, stack });
      case 'asa':
        return this.ask(label, 1, spef('first', label));
      case 'attime':
        return this.ask(label, 1, label);
      case 'if':
        return this.ask(label, 0, label);
      case 'and':
      case 'or':
        this.askAll(label);
        return this.ordered ? this.beginTurn(label, 0, firstTurn) : this.releaseAll(label.asked);
    }
    return operator satisfies never;
  }

  private wait(label: Label, { variable }: TermOf<'variable'>): void {
    const { place, now } = label;
    if (place.instances.size === 0 && ++this.places > mostPlaces) full();
    const instance = entry(
      entry(place.instances, variable, () => new Map<bigint, VariableInstance>()),
      now,
      (): VariableInstance => (++this.instances > mostInstances ? full() : { variable }),
    );
    if (instance.result !== undefined) return this.answer(label, instance.result);
    this.beats++;
    label.awaited = instance;
    (instance.waiting ??= new Set()).add(label);
    this.observer.trace?.(showLabel('WAIT', label));
    this.release((instance.definition ??= this.label(variable.term, instance, label)));
  }

  /** The productions that take a VAL label up the tree. */
  private deliver(from: Label, result: Result): void {
    const { asker: label } = from;
    if ('variable' in label) {
      for (const waiting of label.waiting ?? []) this.answer(waiting, result);
      return void Object.assign(label, { result, waiting: undefined, definition: undefined });
    }
    const { term, place, stack } = label;
    if (term.kind !== 'operation') return this.answer(label, result);
    const { operator, operands, at } = term;
    if (isStrict(operator)) {
      const known: Result[] = [];
      for (const operand of label.asked) {
        if (operand.result === undefined) return this.release(operand);
        known.push(operand.result);
        if (failed(operand.result)) break;
      }
      return this.answer(label, strict(operator, known, at));
    }
    switch (operator) {
      case 'asa':
        if (from.term !== operands[1]) return this.answer(label, result);
        if (typeof result !== 'boolean') return this.answer(label, unusable(result, 'condition', at));
        this.beats++;
        return result ? this.ask(label, 0, from) : this.ask(label, 1, spef('next', from));
      case 'attime': {
        if (from.term !== operands[1]) return this.answer(label, result);
        const now = timeOf(result);
        if (now === undefined) return this.answer(label, unusable(result, 'time', at));
        return this.ask(label, 0, { now, place, stack: { top: label.now, rest: stack } });
      }
      case 'if':
        if (from.term !== operands[0]) return this.answer(label, result);
        if (typeof result !== 'boolean') return this.answer(label, unusable(result, 'condition', at));
        return this.ask(label, result ? 1 : 2, label);
      case 'index':
      case 'first':
      case 'next':
      case 'fby':
      case 'latest':
      case 'latest^-1':
        return this.answer(label, result);
      case 'and':
      case 'or': {
        const [left, right] = label.asked;
        const value = connective(operator, [left.result, right.result], at);
        if (this.turns.at(-1)?.connective === label) this.turns.pop();
        return value === undefined ? this.releaseAll(label.asked) : this.answer(label, value);
      }
    }
    return operator satisfies never;
  }
}

function full(): never {
  return stop("Farah's interpreter keeps every value, and has no room for more");
}

/** Takes away the labels that nothing needs any more, so that an endless operand does not slow the rest of the run. */
function withdraw(root: Label): void {
  visit(root, (label) => {
    const { awaited, asked, state } = label;
    label.state = 'withdrawn';
    if (state === 'withdrawn' || !awaited?.waiting?.delete(label) || awaited.waiting.size > 0) return asked;
    const definition = present(awaited.definition);
    awaited.definition = undefined;
    return [definition];
  });
}

/** When no production applies, the WAIT labels form a circle. */
function circle(root: Label): Result {
  const seen = new Set<VariableInstance>();
  for (let label = root; ;) {
    const { awaited, now } = label;
    if (awaited && !awaited.variable.auxiliary) {
      if (seen.has(awaited)) return failure(timedReasons.itself(awaited.variable.name) + now, awaited.variable.at);
      seen.add(awaited);
    }
    label = present(awaited?.definition ?? label.asked.find(({ result }) => result === undefined));
  }
}
