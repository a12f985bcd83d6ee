// An action of S as first-order Kid.
import { entry, lookUp, present, type Bindings } from '../../theories/collections';
import { constantCell, declarationsIn, procedure } from '../../theories/extensions/scope';
import { withoutDeadCode } from '../../theories/kid/dead-code';
import { isPrimitive, primitiveOf, primitives } from '../../theories/kid/primitives';
import type { Atom, Constructor, Statement } from '../../theories/kid/term';
import { S } from '../../theories/s';
import { subjectOf, type Action, type Operation } from '../../theories/terms/action';
import { consuming, produce } from '../../theories/terms/build';
import { basicDomainOf, domainOf, type Datum, type Letter } from '../../theories/terms/domain';
import { freeVariables } from '../../theories/terms/substitute';
import { computed, constant, variableOf, type Value } from '../../theories/terms/value';
import { divisions, valueOperators, type DivisionName, type ValueOperator } from '../../theories/terms/value-operators';
import type { Span } from '../../theories/text/source';
import { fold, operandsOf } from '../../theories/traverse';
import { Builder } from './builder';
import { closedFormOf } from './closed-form';
import { buildCase, buildLoop, nextRound, type LoopRules } from './control';
import { liftInvariants } from './invariants';
import { Region } from './region';
import { classOf, Summaries } from './summary';
import { constantOf, contains, isSilent, mayGrow, type Effect, type Literal, type Unit } from './unit';

/** Kid's primitive for each value operator and each division. */
const forms = new Map<unknown, Constructor>();
for (const name of Object.keys(primitives).filter(isPrimitive))
  forms.set(primitiveOf(name)?.operator ?? primitiveOf(name)?.divide, name);
for (const [name, divide] of Object.entries(divisions))
  forms.set(S.own[name as DivisionName], present(forms.get(divide)));

/** A program's cells are the store's, a procedure's start at 0 and end with it, and an operand declares none. */
export type UnitKind = 'program' | 'procedure' | 'operand';

/** Something left to do: an action; handing on `count` of the results from `mark`; or leaving a scope. */
type LoweringTask =
  | { readonly action: Action; readonly environment: Bindings<Atom> }
  | { readonly mark: number; readonly count: number }
  | { readonly leaving: readonly string[] };

class Lowering {
  readonly declarations: Operation[] = [];
  readonly nested: Effect[] = [];
  private readonly literals = new Map<string, Literal>();
  private readonly summaries = new Summaries();
  /** Where each scope's cells came into being. */
  private readonly entered = new Map<string, { readonly region: Region; readonly lastOpaque: number }>();

  constructor(
    private readonly builder: Builder,
    private readonly loopRules: LoopRules,
  ) {}

  /** Gives the cells that a scope declares. */
  enter(body: Action): string[] {
    const { region, lastOpaque } = this.builder;
    const cells = declarationsIn(body)
      .filter(({ operator }) => operator !== procedure)
      .map(subjectOf);
    for (const cell of cells) this.entered.set(cell, { region, lastOpaque });
    return cells;
  }

  /** Sequences and binders can be nested without limit, so they go on a stack. Choices and loops recurse. */
  run(root: Action, given: readonly Atom[], outermost: Bindings<Atom>): Atom[] {
    const { builder } = this;
    const inputs = given.toReversed();
    const results: Atom[] = [];
    const take = (count: number): Atom[] => inputs.splice(inputs.length - count).reverse();
    const tasks: LoweringTask[] = [{ action: root, environment: outermost }];
    for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
      if ('mark' in task) for (const handed of results.splice(task.mark, task.count).reverse()) inputs.push(handed);
      else if ('leaving' in task) for (const cell of task.leaving) builder.discard(cell);
      else {
        const { action, environment } = task;
        const [first, second] = action.operands;
        if (action.kind === 'sequence' || action.kind === 'pass') {
          tasks.push({ action: second, environment });
          if (action.kind === 'pass') tasks.push({ mark: results.length, count: action.count });
          tasks.push({ action: first, environment });
        } else if (action.kind === 'bind') {
          const item = present(inputs.pop());
          tasks.push({ action: first, environment: { name: action.variable, item, outer: environment } });
        } else if (action.kind === 'choice' && typeof inputs.at(-1) === 'boolean') {
          tasks.push({ action: inputs.pop() ? first : second, environment });
        } else if (action.kind === 'operation' && classOf(action) === 'scope') {
          for (const declaration of declarationsIn(first)) this.declarations.push(declaration);
          const leaving = this.enter(first);
          for (const cell of leaving) builder.assign(cell, 0n, action.at);
          tasks.push({ leaving }, { action: first, environment });
        } else for (const result of this.perform(action, take(action.source.length), environment)) results.push(result);
      }
    }
    return results;
  }

  private perform(action: Action, inputs: readonly Atom[], environment: Bindings<Atom>): readonly Atom[] {
    const { builder } = this;
    const { depth, next } = builder.region;
    if (action.kind === 'skip') return [];
    if (action.kind === 'produce') return [this.value(action.value, environment, action.at)];
    if (action.kind === 'recur' && next !== undefined) return nextRound(builder, action, inputs);
    const known = action.kind === 'operation' ? this.operate(action, inputs) : undefined;
    if (known !== undefined) return known;

    const summary = action.kind === 'choice' || action.kind === 'fix' ? this.summaries.of(action, depth) : undefined;
    if (summary === undefined) {
      const captured = [...action.free].map((name) => present(lookUp(environment, name)));
      const effect = builder.effect('opaque', action, captured.concat(inputs));
      if (action.operands.length > 0) this.nested.push(effect);
      return effect.targets;
    }
    if (action.kind === 'fix') {
      const body = (given: readonly Atom[]): Atom[] => this.run(action.operands[0], given, environment);
      return buildLoop(builder, action, inputs, body, summary, this.loopRules);
    }
    const arms = action.operands.map((arm) => () => this.run(arm, inputs.slice(1), environment));
    // Outside a loop of this unit, a recursion is a call like any other.
    const use = next === undefined && action.calls.size > 0 ? { ...summary, opaque: true } : summary;
    return buildCase(builder, inputs[0], arms, use, action.at);
  }

  /** Nothing, for an operator that is opaque. */
  private operate(action: Operation, inputs: readonly Atom[]): readonly Atom[] | undefined {
    const { builder } = this;
    const [kind, form] = [classOf(action), forms.get(action.operator)];
    if (form !== undefined) return [builder.compute(form, inputs, action.at)];
    switch (kind) {
      case 'load':
        return [builder.read(subjectOf(action), action.at)];
      case 'save':
        builder.assign(subjectOf(action), inputs[0], action.at);
        if (action.operator === constantCell) this.noteConstant(subjectOf(action), inputs[0]);
        return [];
      case 'fetch':
        return [builder.fetch(action, inputs[0])];
      case 'store':
        builder.store(action, inputs[0], inputs[1]);
        return [];
      case 'observable':
      case 'exit':
        return builder.effect(kind, action, inputs).targets;
      case 'pure':
        return action.target === '' ? [] : builder.effect(kind, action, inputs).targets;
      case 'scope':
      case 'opaque':
        return undefined;
    }
  }

  /** A constant holds for the procedures too if it is always given its numeral before any of them can be called. */
  private noteConstant(cell: string, value: Atom): void {
    const { region, lastOpaque, constants, fits } = this.builder;
    const entered = this.entered.get(cell);
    const inTime = entered?.region === region && entered.lastOpaque === lastOpaque;
    if (inTime && typeof value === 'bigint' && fits(value)) constants.set(cell, value);
  }

  private atomOf(domain: Letter, datum: Datum): Atom {
    if (basicDomainOf(datum).letter === domain) return datum;
    const name = domainOf(domain).show(datum);
    return entry(this.literals, domain + name, () => ({ kind: 'constant', name, value: constant(domain, datum) }));
  }

  /** An operator that Kid does not have is folded if its operands are constants, and dropped if its value is not used. */
  private foreign(operator: ValueOperator, operands: readonly Atom[], at: Span | undefined): Atom {
    const data = operands.map(constantOf).flatMap((value) => (value?.kind === 'constant' ? [value.datum] : []));
    if (data.length === operands.length) return this.atomOf(operator.target, operator.compute(data[0], data[1]));
    const action = consuming(operator.source, (xs) => produce(computed(operator, xs), at));
    return this.builder.effect('pure', action, operands).targets[0];
  }

  private value(root: Value, environment: Bindings<Atom>, at: Span | undefined): Atom {
    const combine = (value: Value, operands: readonly Atom[]): Atom => {
      if (value.kind === 'constant') return this.atomOf(value.domain, value.datum);
      if (value.kind !== 'computed') return present(lookUp(environment, value.name));
      const step = value.operator === valueOperators.su ? '+' : value.operator === valueOperators.pr ? '-' : undefined;
      if (step !== undefined) return this.builder.compute(step, [operands[0], 1n], at);
      const form = forms.get(value.operator);
      return form === undefined ? this.foreign(value.operator, operands, at) : this.builder.compute(form, operands, at);
    };
    return fold(root, operandsOf, combine);
  }
}

/** Value variables cost time to eliminate, the more so the more of them are live together. */
const mostNamed = 8;

export function lower(action: Action, kind: UnitKind, constants: Map<string, bigint>, metered: boolean): Unit {
  const builder = new Builder(constants);
  const named = new Map(freeVariables(action).map(({ name, domain }) => [builder.fresh(domain), name]));
  let environment: Bindings<Atom>;
  for (const [item, name] of named) environment = { name, item, outer: environment };
  const parameters = [...action.source].map((domain) => builder.fresh(domain));
  builder.region = new Region(0, undefined, parameters);

  const lowering = new Lowering(builder, { improve: liftInvariants, replace: metered ? undefined : closedFormOf });
  const cells = kind === 'operand' ? [] : lowering.enter(action);
  if (kind === 'procedure') for (const cell of cells) builder.region.values.set(cell, 0n);
  const results = lowering.run(action, parameters, environment);
  if (kind === 'procedure') for (const cell of cells) builder.discard(cell);
  builder.save();

  const { first, homes, domains, overwritten } = builder;
  (parameters.length > mostNamed ? [] : parameters).forEach((parameter, i) => {
    const { name } = variableOf(action.source[i], `_${i + 1}`, (other) => action.free.has(other));
    if (!homes.has(parameter)) named.set(parameter, name);
  });
  const shows = (statement: Statement): boolean =>
    (!isSilent(statement) || mayGrow(statement)) && !overwritten.has(statement);
  const body = withoutDeadCode(builder.region.close(results, parameters), (statement) => contains(statement, shows));
  return { body, first, homes, domains, named, declarations: lowering.declarations, nested: lowering.nested };
}
