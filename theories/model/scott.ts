// The model is the judge: every other way to run an action is tested against it.
import { lazy } from '../collections';
import { channelOf, thrownChannels, uncaught } from '../extensions/escapes';
import { limitMessages, limits } from '../limits';
import { subjectOf, type Action } from '../terms/action';
import { datumOf, domainOf, elementOf, type Datum } from '../terms/domain';
import { showData } from '../terms/sort';
import { reject, stop } from '../text/diagnostic';
import type { Outcome, Setup } from './run';
import { calleeOf, closing, enterBody, enterClosure, noScope, openScope, type Place, type Scope } from './scopes';
import { branch, closed, perform, rescue, resume, step, unfold, type Frame, type Step, type StepOf } from './step';
import { dropIdleFrames } from './tail-calls';
import { World, type Carrier } from './world';

/** In the Scott model, a value is just its datum. */
export const plain: Carrier<Datum> = {
  constant: (datum) => datum,
  computed: (result) => result,
  input: (datum) => datum,
  initial: (_place, datum) => datum,
  assigned: (_place, value) => value,
  datum: (value) => value,
};

/** The model does not see calls, only what waits for them; a call typically leaves two or three frames waiting. */
const mostFrames = 2 * limits.recursionDepth;

/** Follows a whole program until it gives its results or escapes, keeping on the heap what is left to do. */
export function follow<V>(
  program: Action,
  inputs: readonly V[],
  world: World<V>,
): StepOf<V, Scope<Place<V>>, 'give' | 'escape'> {
  type S = Scope<Place<V>>;
  const frames: Frame<V, S>[] = [];
  const thrown = lazy(() => thrownChannels(program));
  for (let next: Step<V, S> = perform(program, inputs, closed(openScope<Place<V>>(program, noScope))); ;) {
    switch (next.kind) {
      case 'perform':
        if (next.frame !== undefined && frames.push(next.frame) > mostFrames) stop(limitMessages.recursion);
        next = step(next, world);
        break;
      case 'give':
      case 'escape': {
        const frame = frames.pop();
        if (frame === undefined) return next;
        if (next.kind === 'give') next = resume(frame, next.values);
        else if (frame.kind === 'guard' && channelOf(frame.action) === channelOf(next.action))
          next = rescue(frame, next.values);
        break;
      }
      case 'choose':
        next = branch(next, world.carrier.datum(next.values[0]) === true);
        break;
      case 'enter':
        world.tick();
        next = unfold(next.recursion, next.values);
        break;
      case 'call':
        if (!next.action.at?.inHelper && calleeOf(next.action, next.environment.scope).declaration.at?.inHelper)
          world.caller = next.action.at;
        world.tick();
        dropIdleFrames(frames, thrown);
        next = enterBody(next, world.newCell)[0];
        break;
      case 'scope':
        next = enterBody(next, world.newCell)[0];
        break;
      case 'close':
        next = { kind: 'give', values: [world.constant(domainOf(next.action.target), datumOf(closing(next)))] };
        break;
      case 'enact':
        world.tick();
        dropIdleFrames(frames, thrown);
        next = enterClosure(elementOf(world.carrier.datum(next.values[0])), next.values.slice(1), world.newCell);
        break;
      case 'claim':
        next = { kind: 'give', values: [] };
        break;
      case 'fault':
      case 'quantify': {
        const shown = showData(next.action.source, next.values.map(world.carrier.datum), 'print');
        return world.fault((next.text ?? subjectOf(next.action)) + shown.join(' '), next.action);
      }
      case 'unknown':
        if (next.action.kind === 'recur') return reject(`${next.action.variable} is unbound`);
        return reject(`${next.action.name} stands for no action in particular, so it cannot run`);
    }
  }
}

/** The results of a whole program, which no escape may leave. */
export function resultsIn<V>(program: Action, inputs: readonly V[], world: World<V>): readonly V[] {
  const end = follow(program, inputs, world);
  return end.kind === 'give' ? end.values : world.fault(uncaught(end.action), end.action);
}

/** Runs a closed action of S or of Tx', with any extensions. */
export function runModel(action: Action, setup: Setup = {}): Outcome {
  const world = new World(plain, setup);
  return { values: resultsIn(action, setup.values ?? [], world), ...world.memory() };
}
