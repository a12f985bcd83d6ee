// Follows the model's steps on symbolic values. A run goes on until it ends, or needs the other side to say how.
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
import { integers, truths } from '../../theories/terms/domain';
import { sameSort, showSort } from '../../theories/terms/sort';
import { keyOf } from './aliasing';
import {
  read,
  scopesFrom,
  streams,
  type Configuration,
  type Focus,
  type SymbolicFrame,
  type SymbolicScope,
} from './configuration';
import { SymbolicState, type PathOutcome } from './state';
import { cases, type SymbolicValue } from './terms';
import type { Universe } from './world';

type Next = readonly [control: Focus, frame?: SymbolicFrame];

/** Goes on in another scope, and comes back. Both sides must cross the boundary of an opaque scope together. */
function across(from: SymbolicScope, to: SymbolicScope, next: Focus, world: Universe): Next {
  const nearest = (scope: SymbolicScope): SymbolicScope | undefined => scopesFrom(scope).find(({ opaque }) => opaque);
  if (nearest(from) === nearest(to)) return [next];
  const boundary = { kind: 'boundary', scope: from } as const;
  return [{ ...boundary, name: `to ${world.describe(to)}`, next }, boundary];
}

function unknown(
  { action, values: given, environment }: StepOf<SymbolicValue, SymbolicScope, 'unknown'>,
  state: SymbolicState,
  world: Universe,
): Focus {
  if (action.kind === 'recur')
    return { kind: 'unknown', name: `free ${action.variable}`, action, values: given, environment };
  const values = [...action.values.map((value) => evaluate(value, environment, state)), ...given];
  const summary = world.goal.summaries?.get(action.name);
  if (summary?.kind !== 'reading') return { kind: 'unknown', name: `hole ${action.name}`, action, values, environment };

  const memory = world.globals.filter((name) => name !== streams.input && name !== streams.output);
  const seen = [...values, ...memory.map((name) => read(state, world.locate(name, environment.scope)))];
  summary.faults.forEach((fault, i) =>
    state.require(world.terms.symbol(`passes ${i} ${action.name}`, truths.letter, seen), fault),
  );
  return {
    kind: 'give',
    values: Array.from(action.target, (domain, i) => world.terms.symbol(`result ${i} ${action.name}`, domain, seen)),
  };
}

/** The callee is unknown if the goal does not declare it, or if a hole might. */
function call({ action, values, environment }: StepOf<SymbolicValue, SymbolicScope, 'call'>, world: Universe): Focus {
  const name = world.subject(action);
  const home = scopesFrom(environment.scope).find(({ opaque, procedures }) => opaque || procedures.has(name));
  const body = home?.procedures.get(name);
  return home === undefined || home.opaque || body === undefined || !sameSort(body, action)
    ? { kind: 'unknown', name: `call ${name}: ${showSort(action)}`, action, values, environment }
    : { kind: 'enter', action: body, values, environment: closed(home) };
}

function follow(
  next: Exclude<Step<SymbolicValue, SymbolicScope>, { kind: 'choose' }>,
  state: SymbolicState,
  world: Universe,
): Next {
  const { values } = next;
  switch (next.kind) {
    case 'give':
      return [next];
    case 'perform':
      return [next, next.frame];
    case 'enter':
      return across(next.from, next.recursion.environment.scope, { kind: 'enter', values, ...next.recursion }, world);
    case 'unknown':
      return [unknown(next, state, world)];
    case 'escape':
      return [{ kind: 'escape', channel: world.channel(next.action), values }];
    case 'fault':
    case 'quantify':
      return [
        {
          kind: 'fault',
          message: next.text === undefined ? world.subject(next.action) : keyOf('text', [next.text]),
          values,
        },
      ];
    case 'claim':
      return [{ kind: 'give', values }];
    case 'call':
      return [call({ ...next, kind: 'call' }, world)];
    case 'scope': {
      const [[body], { environment }] = [next.action.operands, next];
      const scope = world.open(body, environment.scope);
      for (const cell of scope.cells.values()) state.set(cell, state.constant(integers, 0n));
      return across(environment.scope, scope, perform(body, values, { ...environment, scope }), world);
    }
  }
}

function proceed(
  { frames }: PathOutcome,
  { state, path }: Pick<PathOutcome, 'state' | 'path'>,
  [control, frame]: Next,
): PathOutcome {
  return { control, frames: frame === undefined ? frames : { frame, below: frames }, state, path };
}

/** Hands results or an escape to the frame that was on top. */
function leave(control: Extract<Focus, { kind: 'give' | 'escape' }>, frame: SymbolicFrame, world: Universe): Next {
  if (frame.kind === 'boundary') return [{ ...frame, name: 'back', next: control }];
  if (control.kind === 'escape')
    return [
      frame.kind === 'guard' && world.channel(frame.action) === control.channel
        ? rescue(frame, control.values)
        : control,
    ];
  const next = resume(frame, control.values);
  return next.kind === 'give' ? [next] : [next, next.frame];
}

/** Each way in which a run stops: at its end, or before a loop, an unknown action or a boundary. */
export function* run(start: PathOutcome, world: Universe, spend: () => void): Generator<PathOutcome> {
  const pending = [start];
  for (let from = pending.pop(); from !== undefined; from = pending.pop()) {
    spend();
    const { control, frames } = from;
    if (control.kind === 'perform') {
      const state = new SymbolicState(from, world);
      const next = step(control, state);
      const ways =
        next.kind === 'choose'
          ? cases(next.values[0], from.path).map(([holds, path]) =>
              proceed(from, { ...from, path }, [branch(next, holds)]),
            )
          : [follow(next, state, world)].map((onward) => proceed(from, state, onward));
      pending.push(...state.faults, ...(state.alive ? ways : []));
    } else if ((control.kind === 'give' || control.kind === 'escape') && frames !== undefined)
      pending.push(proceed({ ...from, frames: frames.below }, from, leave(control, frames.frame, world)));
    else yield from;
  }
}

/** Goes into the body that a run has stopped before, if it has. */
export function entered(configuration: Configuration): Configuration {
  const { control, frames, state } = configuration;
  if (control.kind !== 'enter') return configuration;
  const { action, values, environment } = control;
  return {
    control: action.kind === 'fix' ? unfold({ action, environment }, values) : perform(action, values, environment),
    frames,
    state,
  };
}
