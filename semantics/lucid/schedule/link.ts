// What it takes to make a whole program of a schedule's parts.
import { entry, reachable } from '../../../theories/collections';
import { declarationsIn } from '../../../theories/extensions/scope';
import { subjectOf, type Action, type Operation } from '../../../theories/terms/action';
import { sequenceOf } from '../../../theories/terms/build';
import { dispatch, type Case } from '../../../theories/terms/dispatch';
import { subjectsIn } from '../../../theories/terms/subjects';
import type { Span } from '../../../theories/text/source';
import { timedReasons } from '../undefined';
import { notation } from './template';

/** The main action, after those of the procedures that it may come to call. */
export function link(main: Action, procedures: readonly Action[]): Action {
  const declared = new Map(procedures.flatMap(declarationsIn).map((procedure) => [subjectOf(procedure), procedure]));
  const called = (action: Action): Operation[] =>
    [...subjectsIn(action, 'procedure')].flatMap((name) => declared.get(name) ?? []);
  return sequenceOf([...reachable(called(main), called), main]);
}

const read = notation({ Faults: 'int int ->' });
const plain = read('now. fault(Message)');
const timed = read('fault(Message)[int -> ()]');
const report = read(`
  procedure(#report, reason. ((reason! ; Sites!) >- rem ; (reason! ; Sites!) >- quot) >- Faults)`);

/** The spots where a value may turn out undefined. A number stands for each until the output proves to need it. */
export class Sites {
  private readonly faults: Case[] = [];
  private readonly numbers = new Map<Span, Map<string, number>>();

  site(message: string, at: Span): number {
    return this.number(message, at, plain);
  }

  /** Its message ends in the time. */
  timed(reason: keyof typeof timedReasons, name: string, at: Span): number {
    return this.number(timedReasons[reason](name), at, timed);
  }

  /** The procedure that ends the run with the message for a reason. */
  report(): Action {
    return report({ Faults: dispatch(this.faults.length > 0 ? this.faults : [[0, read('now. skip')()]]) });
  }

  private number(Message: string, at: Span, fault: typeof plain): number {
    const here = entry(this.numbers, at, () => new Map<string, number>());
    return entry(here, Message, () => {
      const number = this.faults.length;
      this.faults.push([number, fault({ Message }, at)]);
      return number;
    });
  }
}
