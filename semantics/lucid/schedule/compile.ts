// A plan as an action: A4.4 with S for its target, made totally correct.
// A goal is not evaluated where it is named. It is Pending, and so is whatever depends on it. If that reaches a test,
// the loop stops, the goal is settled, and the loop starts again. Reading and large products wait in the same way, for
// a permit: a goal with nothing to compute.
import { entry } from '../../../theories/collections';
import type { Action } from '../../../theories/terms/action';
import { pass, sequenceOf, skip } from '../../../theories/terms/build';
import { dispatch } from '../../../theories/terms/dispatch';
import type { Span } from '../../../theories/text/source';
import { inputsOf, type StreamVariable } from '../flat';
import type { Times } from '../syntax/tree';
import { isEntry, type ListEntry, type ListStep, type ScheduledLoop, type Test } from './algorithms';
import { definednessOf, isInput, scans, trustIn, type Definedness } from './definedness';
import { cellsFor, code, type Cells } from './equations';
import { asDatum, asItem, asTruth, formula, formulaProcedures } from './formulas';
import { link, Sites } from './link';
import { showName } from './listing';
import type { Plan } from './plan';
import { pointwiseProcedures, sitesOf } from './pointwise';
import type { Extended, Name } from './qualified';
import { kinds, rows } from './template';
import { inputEquation, inputParts, streamProcedures } from './words';

class ScheduleCompiler {
  private readonly sites = new Sites();
  private readonly definedness: Definedness;
  /** Goals by their variables; permits by the guarded operator, the fixed name of the input, or its scanning. */
  private readonly numbers = new Map<StreamVariable | Span | Name | 'scanning', number>();

  constructor(
    private readonly plan: Plan,
    private readonly times: Times,
  ) {
    this.definedness = definednessOf(plan);
  }

  program(): Action {
    const { flat, main, goals } = this.plan;
    const procedureOf = (goal: StreamVariable): string => `${goal.name}#goal`;
    const loops = [...goals].map(([goal, loop]) => this.loop(procedureOf(goal), loop, goal));
    const output = this.loop('#output', main);
    const calls = new Map([...goals.keys()].map((goal) => [this.number(goal), code.call({ Id: procedureOf(goal) })]));
    const Loops = dispatch(
      [...this.numbers.values(), this.numbers.size].map((n) => [n, calls.get(n) ?? code.permit()]),
    );
    const { window } = this.definedness;
    const Slot = window ? code.window(window) : code.whole();
    const readers = inputsOf(flat).map((input) =>
      code.reader({ Input: inputEquation({ ...inputParts(input, flat, this.sites), Slot }) }),
    );
    const shared = [formulaProcedures(), pointwiseProcedures(), streamProcedures(), this.sites.report()];
    const procedures = [output, ...loops, code.program({ Loops }), ...readers, ...shared];
    return link(code.main({ Start: this.times.from }), procedures);
  }

  private number(goal: StreamVariable | Span | Name | 'scanning'): number {
    return entry(this.numbers, goal, () => this.numbers.size);
  }

  private contents(name: Name, cell: Cells): Action {
    const action = cell('contents', name);
    return action.target === rows.int && this.plan.isTruth(name.variable) ? asTruth(action) : action;
  }

  private loop(Id: string, loop: ScheduledLoop, goal?: StreamVariable): Action {
    const { partial, racing } = this.definedness;
    const { premises, trusted } = trustIn(loop, this.definedness);
    const checked = cellsFor(({ variable }) => partial.has(variable));
    const unchecked = cellsFor((name) => partial.has(name.variable) && !trusted(name));
    const coded = (steps: readonly ListStep[], cell: Cells): Action[] =>
      steps.map((step, i) => (isEntry(step) ? this.assignment(step, steps[i + 1], cell) : this.test(step, cell, goal)));
    const budgeted = goal !== undefined && racing;
    const counts = budgeted || goal === undefined || scans(loop);
    const repeated = (cell: Cells): Action => {
      const shifts = loop.shifts.map(({ to, from }) => pass(cell('contents', from), cell('update', to)));
      const clock = [...(counts ? [code.advance()] : []), ...(budgeted ? [code.budget()] : [])];
      return code.repeat({ Body: sequenceOf([...coded(loop.loop, cell), ...clock, ...shifts]) }, goal?.at);
    };
    const Premises = premises.reduce((all, name) => pass(all, this.premise(name)), code.assume());
    const Rest =
      premises.length === 0 || !loop.loop.some(isEntry)
        ? repeated(checked)
        : code.either({ Premises, Unchecked: repeated(unchecked), Checked: repeated(checked) });
    const Cells = sequenceOf(loop.names.map((name) => checked('declare', name)));
    const Prelude = sequenceOf(coded(loop.prelude, checked));
    return code.loop({ Id, Cells, Prelude, Rest, Number: goal ? this.number(goal) : 0 }, goal?.at);
  }

  private premise(name: Name): Action {
    return code.premise({ Id: showName(name), Kind: this.plan.isTruth(name.variable) ? kinds.Truth : kinds.Integer });
  }

  private assignment({ name, term }: ListEntry, following: ListStep | undefined, cell: Cells): Action {
    const value = term ? this.formula(term, cell) : this.awaited(name);
    const update = cell('update', name);
    const decides = following && !isEntry(following) && following.condition === name;
    if (decides && value.target === rows.truth && update.source === rows.int) {
      return pass(value, code.decisive({ Update: update, Value: asItem(this.contents(following.value, cell)) }));
    }
    return pass(update.source === rows.item ? asItem(value) : asDatum(value), update);
  }

  private formula(term: Extended, cell: Cells): Action {
    const { definedness, sites } = this;
    const contents = (name: Name): Action => this.contents(name, cell);
    return formula(term, { definedness, sites, contents, permit: (at) => this.number(at) });
  }

  /** A goal or an input, which has no defining term. */
  private awaited(name: Name): Action {
    if (!isInput(name)) return code.goal({ Number: this.number(name.variable) });
    const Scanning = this.number('scanning');
    const permit = name.fixed ? this.number(name) : Scanning;
    return code.input({ Number: permit, Scanning, Moving: Number(!name.fixed), Index: name.index });
  }

  private test({ round, value, condition }: Test, cell: Cells, goal?: StreamVariable): Action {
    const Value = asItem(this.contents(value, cell));
    if (goal === undefined || condition === undefined) {
      const { from, count } = this.times;
      return code.print({ Value, Round: round, Stop: count === undefined ? -1 : from + count });
    }
    const test = this.contents(condition, cell);
    if (test.target === rows.truth) return pass(test, code.sureTest({ Value }));
    return pass(test, code.test({ Value, ...sitesOf('if', this.sites, goal.term.at) }));
  }
}

/** The action that prints a program's output at the given times, in constant memory but for any input that it keeps. */
export function scheduledAction(plan: Plan, { from, count }: Times): Action {
  if (count === 0n) return skip;
  const constant = plan.main.names.every(({ fixed }) => fixed);
  return new ScheduleCompiler(plan, { from: constant ? 0n : from, count }).program();
}
