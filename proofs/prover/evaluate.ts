// Follows the model's steps on symbolic values. A run goes on until it ends, or needs the other side to say how.
import { last, present } from '../../theories/collections';
import { letVariable } from '../../theories/extensions/variables';
import {
  branch,
  closed,
  evaluate,
  perform,
  rescue,
  resume,
  step,
  unfold,
  type Step,
  type StepOf,
} from '../../theories/model/step';
import { isOperation } from '../../theories/terms/action';
import { integers, truths } from '../../theories/terms/domain';
import { sameSort, showSort } from '../../theories/terms/sort';
import { keyOf } from './aliasing';
import {
  read,
  scopesFrom,
  streams,
  SymbolicTask,
  type Configuration,
  type Control,
  type SymbolicFrame,
  type SymbolicScope,
} from './configuration';
import { SymbolicState, type Run } from './state';
import { cases, type Term } from './terms';
import type { Universe } from './universe';

type Next = readonly [control: Control, frame?: SymbolicFrame];

/** Goes on in another scope, and comes back. Both sides must cross the boundary of an opaque scope together. */
function across(from: SymbolicScope, to: SymbolicScope, next: Control, universe: Universe): Next {
  const nearest = (scope: SymbolicScope): SymbolicScope | undefined => scopesFrom(scope).find(({ opaque }) => opaque);
  if (nearest(from) === nearest(to)) return [next];
  const boundary = { kind: 'boundary', scope: from } as const;
  return [
    { ...boundary, name: `to ${universe.describe(to)}`, next },
    { ...boundary, inner: universe.heap ? to : undefined },
  ];
}

function unknown(
  { action, values: given, environment }: StepOf<Term, SymbolicScope, 'unknown'>,
  state: SymbolicState,
  universe: Universe,
): Control {
  if (action.kind === 'recur')
    return {
      kind: 'unknown',
      name: `free ${action.variable}`,
      action,
      values: given,
      environment,
      variables: 'declares',
    };
  const values = [...action.values.map((value) => evaluate(value, environment, state)), ...given];
  const summary = universe.goal.summaries?.get(action.name);
  const variables = summary?.kind === 'declaring' ? 'declares' : 'sees';
  if (summary?.kind !== 'reading')
    return { kind: 'unknown', name: `hole ${action.name}`, action, values, environment, variables };

  const memory = universe.globals.filter(
    (name) => name !== streams.input && name !== streams.output && !universe.sealed.has(name),
  );
  const seen = [...values, ...memory.map((name) => read(state, universe.locate(name, environment.scope)))];
  summary.faults.forEach((fault, i) =>
    state.require(universe.terms.symbol(`passes ${i} ${action.name}`, truths.letter, seen), fault),
  );
  return {
    kind: 'give',
    values: Array.from(action.target, (domain, i) => universe.terms.symbol(`result ${i} ${action.name}`, domain, seen)),
  };
}

/** The callee is unknown if the goal does not declare it, or if a hole might. */
function call({ action, values, environment }: StepOf<Term, SymbolicScope, 'call'>, universe: Universe): Control {
  const name = universe.subject(action);
  const home = scopesFrom(environment.scope).find(({ opaque, procedures }) => opaque || procedures.has(name));
  const body = home?.procedures.get(name);
  return home === undefined || home.opaque || body === undefined || !sameSort(body, action)
    ? { kind: 'unknown', name: `call ${name}: ${showSort(action)}`, action, values, environment }
    : { kind: 'enter', action: body, values, environment: closed(home) };
}

/** Performs a body in a new scope, which starts with these variables visible. */
function inScope(
  { action, values, environment }: SymbolicTask,
  from: SymbolicScope,
  visible: Term | undefined,
  state: SymbolicState,
  universe: Universe,
): Next {
  const scope = universe.open(action, environment.scope);
  for (const cell of scope.cells.values()) state.set(cell, state.constant(integers, 0n));
  for (const record of [scope.variables, scope.inherited])
    if (record !== undefined) state.set(record, present(visible));
  return across(from, scope, perform(action, values, { ...environment, scope }), universe);
}

const visibleIn = ({ variables }: SymbolicScope, state: SymbolicState): Term | undefined =>
  variables === undefined ? undefined : read(state, variables);

/** A closure that cannot be seen into is an unknown action, which may perform the body at any time. */
function closing(
  { action, values, environment }: StepOf<Term, SymbolicScope, 'close'>,
  state: SymbolicState,
  { closures }: Universe,
): Control {
  const [[body], { scope }] = [action.operands, environment];
  const isPlain = ({ outer, opaque, cells, procedures }: SymbolicScope): boolean =>
    !outer || (!opaque && cells.size + procedures.size === 0);
  if (closures !== undefined && scopesFrom(scope).every(isPlain))
    return {
      kind: 'give',
      values: [closures.make(action.target, body, values, environment, present(visibleIn(scope, state)))],
    };
  return { kind: 'unknown', name: 'close', action, values, environment, variables: 'sees', captures: true };
}

function follow(
  next: Exclude<Step<Term, SymbolicScope>, { kind: 'choose' }>,
  state: SymbolicState,
  universe: Universe,
): Next {
  const { values } = next;
  switch (next.kind) {
    case 'give':
      return [next];
    case 'perform':
      return [next, next.frame];
    case 'enter':
      return across(
        next.from,
        next.recursion.environment.scope,
        { kind: 'enter', values, ...next.recursion },
        universe,
      );
    case 'unknown':
      return [unknown(next, state, universe)];
    case 'escape':
      return [{ kind: 'escape', channel: universe.channel(next.action), values }];
    case 'fault':
    case 'quantify':
      return [
        {
          kind: 'fault',
          message: next.text === undefined ? universe.subject(next.action) : keyOf('text', [next.text]),
          values,
        },
      ];
    case 'claim':
      return [{ kind: 'give', values }];
    case 'call':
      return [call({ ...next, kind: 'call' }, universe)];
    case 'scope': {
      const { action, environment } = next;
      const { inherited } = environment.scope;
      const before =
        inherited === undefined ? universe.terms.symbol('variables before', integers.letter) : read(state, inherited);
      const visible = universe.procedureBodies.has(action) ? before : visibleIn(environment.scope, state);
      return inScope({ action: action.operands[0], values, environment }, environment.scope, visible, state, universe);
    }
    case 'close':
      return [closing(next, state, universe)];
    case 'enact': {
      const { action, environment } = next;
      const known = universe.closures?.enact(values, last(scopesFrom(environment.scope)));
      return known
        ? inScope(known[0], environment.scope, known[1], state, universe)
        : [{ kind: 'unknown', name: 'enact', action, values, environment }];
    }
  }
}

/** What a `let` does in the outermost scope depends on where the goal stands, so both sides must come to it together. */
function outermostLet({ action, values, environment }: SymbolicTask, universe: Universe): Control | undefined {
  if (!isOperation(action, letVariable) || environment.scope.outer !== undefined) return undefined;
  return {
    kind: 'unknown',
    name: `let ${universe.subject(action)}`,
    action,
    values,
    environment,
    variables: 'declares',
  };
}

function proceed(
  { frames }: Run,
  { state, path, young }: Pick<Run, 'state' | 'path' | 'young'>,
  [control, frame]: Next,
): Run {
  return { control, frames: frame === undefined ? frames : { frame, below: frames }, state, path, young };
}

/** Hands results or an escape to the frame that was on top. */
function leave(control: Extract<Control, { kind: 'give' | 'escape' }>, frame: SymbolicFrame, universe: Universe): Next {
  if (frame.kind === 'boundary') {
    const back = { kind: 'boundary', scope: frame.scope, name: 'back', next: control } as const;
    return [frame.inner ? { kind: 'boundary', scope: frame.inner, name: 'out', next: back } : back];
  }
  if (control.kind === 'escape')
    return [
      frame.kind === 'guard' && universe.channel(frame.action) === control.channel
        ? rescue(frame, control.values)
        : control,
    ];
  const next = resume(frame, control.values);
  return next.kind === 'give' ? [next] : [next, next.frame];
}

/** Each way in which a run stops: at its end, or before a loop, an unknown action or a boundary. */
export function* run(start: Run, universe: Universe, spend: (steps: number) => void): Generator<Run> {
  const pending = [start];
  for (let from = pending.pop(); from !== undefined; from = pending.pop()) {
    // A step copies the state, which grows with each scope that a recursion opens.
    spend(1 + (Math.max(0, from.state.size - universe.globals.length) >> 3));
    const { control, frames } = from;
    const declaring = control.kind === 'perform' ? outermostLet(control, universe) : undefined;
    if (declaring !== undefined) yield { ...from, control: declaring };
    else if (control.kind === 'perform') {
      const state = new SymbolicState(from, universe);
      const next = step(control, state);
      const ways =
        next.kind === 'choose'
          ? cases(next.values[0], from.path).map(([holds, path]) =>
              proceed(from, { ...from, path }, [branch(next, holds)]),
            )
          : [follow(next, state, universe)].map((onward) => proceed(from, state, onward));
      pending.push(...state.faults, ...(state.alive ? ways : []));
    } else if ((control.kind === 'give' || control.kind === 'escape') && frames !== undefined)
      pending.push(proceed({ ...from, frames: frames.below }, from, leave(control, frames.frame, universe)));
    else yield from;
  }
}

/** Goes into the body that a run has stopped before, if it has. */
export function entered(configuration: Configuration): Configuration {
  const { control } = configuration;
  if (control.kind !== 'enter') return configuration;
  const { action, values, environment } = control;
  return {
    ...configuration,
    control: action.kind === 'fix' ? unfold({ action, environment }, values) : perform(action, values, environment),
  };
}
