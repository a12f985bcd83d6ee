// All that can be seen of a run, as text. Two runs are equal when their texts are.
import { memoryHost, type Memory, type Outcome, type Setup } from '../../theories/model/run';
import { follow, plain } from '../../theories/model/scott';
import { World, type Carrier } from '../../theories/model/world';
import { showName } from '../../theories/notation/print';
import { isHidden, subjectOf, type Action } from '../../theories/terms/action';
import { domainOf, type Datum } from '../../theories/terms/domain';
import { showData, type Domains } from '../../theories/terms/sort';
import { Failure, stop } from '../../theories/text/diagnostic';
import { quote } from '../../theories/text/quoting';
import { counted } from '../../theories/text/wording';
import { Snapshot } from './snapshot';

/** A way to run a closed action. It throws a fault or a limit, as the model does. */
export type Runner = (action: Action, setup: Setup) => Outcome;

export interface Start extends Memory {
  readonly values: readonly Datum[];
  /** One character for each byte. */
  readonly input: string;
  /** The cells and arrays that are left out of what is seen. */
  readonly unseen?: ReadonlySet<string>;
}

export interface Observation {
  /** Whether it ended, ran out of steps, grew a huge integer, or was no program at all. */
  readonly end: 'ended' | 'steps' | 'size' | 'rejected';
  /** One character for each byte. */
  readonly output: string;
  readonly result: string;
}

/** Whatever is not listed is 0. */
export function showStore(store: Memory['store'], arrays: Memory['arrays']): string {
  const cells = [...store].map(([name, value]) => [showName(name), value] as const);
  const elements = [...arrays].flatMap(([name, array]) =>
    [...array].map(([index, value]) => [`${showName(name)}[${index}]`, value] as const),
  );
  const filled = [...cells, ...elements].filter(([, value]) => value !== 0n);
  const listed = filled.map(([place, value]) => `${place} = ${value}`);
  return `{${listed.sort().join(', ')}}`;
}

export function showObservation({ output, result }: Observation): string {
  const shown =
    output.length > 60 ? `${quote(output.slice(0, 40))} and ${output.length - 40} more bytes` : quote(output);
  return output === '' ? result : `writes ${shown}, and ${result}`;
}

const showValues = (row: Domains, values: readonly Datum[]): string => showData(row, values).join(' ') || '()';

/** A loop that squares its number would spend seconds on each round. */
const largest = 1n << 4096n;
const tooLarge = 'grows a value past 4096 bits';
const isLarge = (datum: unknown): boolean =>
  typeof datum === 'string' ? datum.length > 4096 : typeof datum === 'bigint' && (datum > largest || datum < -largest);
export const bounded: Carrier<Datum> = {
  ...plain,
  computed: (result) => (isLarge(result) ? stop(tooLarge) : result),
};

function watch({ input, ...start }: Start, steps: number, run: (setup: Setup) => string): Observation {
  const host = memoryHost(Uint8Array.from(input, (byte) => byte.charCodeAt(0)));
  let ticks = 0;
  const observed = (end: Observation['end'], result: string): Observation => ({
    end,
    result,
    output: host.written().reduce((text, byte) => text + String.fromCharCode(byte), ''),
  });
  try {
    return observed('ended', run({ ...start, host: { ...host, now: () => ticks++ }, steps }));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const { kind, message } = error.diagnostic;
    // Nothing catches a fault, so the memory that it leaves cannot be seen.
    if (kind === 'fault') return observed('ended', `faults: ${message}`);
    if (kind === 'input') return observed('rejected', `is rejected: ${message}`);
    return message === tooLarge
      ? observed('size', message)
      : observed('steps', `is still running after ${counted(steps, 'step')}`);
  }
}

/** In the model, an escape that leaves the action and the input that was read can be seen too. */
export function observeModel(action: Action, start: Start, steps: number): Observation & { readonly steps: number } {
  let world: World<Datum> | undefined;
  const seen = <Item>(all: ReadonlyMap<string, Item>): ReadonlyMap<string, Item> =>
    start.unseen ? new Map([...all].filter(([name]) => !start.unseen?.has(name))) : all;
  const observation = watch(start, steps, (setup) => {
    world = new World(bounded, setup);
    const end = follow(action, start.values, world);
    let read = start.input.length;
    for (; world.input.peek() >= 0; world.input.advance()) read--;
    const [ended, snapshot] = [world, new Snapshot(world, start.unseen !== undefined)];
    const result =
      end.kind === 'give'
        ? `gives ${snapshot.values(action.target, end.values)}`
        : `escapes to ${subjectOf(end.action)} carrying ${snapshot.values(end.action.source, end.values)}`;
    const store = (): string => showStore(seen(ended.memory().store), seen(ended.memory().arrays()));
    const reading = read === 0 ? '' : `reads ${counted(read, 'byte')}, and `;
    return `${reading}${result}, with store ${store()}${snapshot.rest(store)}`;
  });
  return { ...observation, steps: world?.steps ?? 0 };
}

/** Of another implementation, only what it reports can be seen. It may keep cells of its own under hidden names. */
export function observeRunner(runner: Runner, action: Action, start: Start, steps: number): Observation {
  return watch(start, steps, (setup) => {
    try {
      const { values, store, arrays } = runner(action, setup);
      // Another implementation may give anything at all, and must then be seen to differ.
      const fitting =
        values.length === action.target.length &&
        values.every((datum, i) => typeof datum === typeof domainOf(action.target[i]).simplest[0]);
      const given = fitting ? showValues(action.target, values) : `[${values.join(', ')}]`;
      const visible = new Map([...store].filter(([name]) => !isHidden(name)));
      return `gives ${given}, with store ${showStore(visible, arrays())}`;
    } catch (error) {
      if (error instanceof Failure) throw error;
      return `crashes: ${String(error)}`;
    }
  });
}
