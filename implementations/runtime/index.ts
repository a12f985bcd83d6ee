import { watchHeap } from '../../theories/heap';
import { limitMessages, limits, outOfSteps } from '../../theories/limits';
import { memoryHost, type Setup } from '../../theories/model/run';
import type { Origin } from '../../theories/terms/action';
import { fault, stop } from '../../theories/text/diagnostic';
import { createArrays, type Arrays, type ArraySpace } from './arrays';
import { createChannels, type Channels } from './channels';
import { createDepth, type Depth } from './depth';

/** What running code calls on, in every tier. */
export interface Runtime {
  readonly channels: Channels;
  readonly arrays: Arrays;
  /** The program's texts, in UTF-8. */
  readonly texts: readonly Uint8Array[];
  readonly depth: Depth;
  /** The address of the latest call of one of the definition's own procedures. */
  caller: number;
  readonly fault: (message: string, address: number) => never;
  readonly limit: (which: 'steps' | 'recursion' | 'integer' | 'arrays' | 'memory' | 'text' | 'object') => never;
  /** Ends the run if memory is nearly spent. */
  readonly checkHeap: (share?: number) => void;
  readonly now: () => number;
}

/** What a runtime needs to know of stack code. */
interface Tables {
  readonly arrays: readonly string[];
  readonly texts: readonly string[];
  readonly code: readonly { readonly at?: Origin }[];
}

export function createRuntime(program: Tables, setup: Setup, space?: ArraySpace): Runtime {
  const limit: Runtime['limit'] = (which) =>
    which === 'steps' ? outOfSteps(setup.steps ?? 0) : stop(limitMessages[which]);
  const checkHeap = watchHeap(() => limit('memory'));
  const arrays = createArrays(program.arrays.length, limits, () => limit('arrays'), checkHeap, space);
  program.arrays.forEach((name, i) =>
    setup.arrays?.get(name)?.forEach((value, index) => arrays.store(i, index, value)),
  );
  const runtime: Runtime = {
    channels: createChannels(setup.host ?? memoryHost()),
    arrays,
    texts: program.texts.map((text) => new TextEncoder().encode(text)),
    depth: createDepth(limits.recursionDepth, () => limit('recursion'), checkHeap),
    caller: 0,
    fault: (message, address) =>
      fault(message, program.code[program.code[address].at?.inHelper ? runtime.caller : address].at),
    limit,
    checkHeap,
    now: setup.host?.now ?? (() => performance.now() / 1000),
  };
  return runtime;
}
