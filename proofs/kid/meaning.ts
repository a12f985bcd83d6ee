import { optimise } from '../../implementations/optimiser';
import { memoryHost, type Setup } from '../../theories/model/run';
import { runModel } from '../../theories/model/scott';
import { resolve } from '../../theories/names/rename';
import type { Action } from '../../theories/terms/action';
import { attempt } from '../../theories/text/diagnostic';
import type { Choices } from '../generators/choices';
import { storeCells } from './actions';
import type { Trial } from './trial';

/** All that can be seen of a run. */
function observed(action: Action, setup: Setup): { readonly seen: string; readonly cutShort?: boolean } {
  const host = memoryHost('3 -2 5 1 0 4 2 9 1 1 6 2');
  const result = attempt(() => runModel(action, { ...setup, host }));
  const output = `output ${JSON.stringify(new TextDecoder().decode(host.written()))}`;
  if (result._tag === 'Left') {
    const { kind, message, at } = result.left;
    return { seen: `${output}, then ${message}, at offset ${at?.start}`, cutShort: kind === 'limit' };
  }
  const listed = (places: ReadonlyMap<string | bigint, bigint> = new Map()): string =>
    [...places]
      .flatMap(([place, value]) => (value === 0n ? [] : [`${place}=${value}`]))
      .sort()
      .join(' ');
  const { values, store, arrays } = result.right;
  return { seen: `${output}, values ${values.join(' ')}, store ${listed(store)}, array ${listed(arrays().get('v'))}` };
}

/**
 * The optimiser keeps a program's meaning in the model. Metered, it does so down to the step at which a run is cut short;
 * otherwise it may save steps, so only runs that end are compared.
 */
export function meaningKept(action: Action, choices: Choices, transform = optimise): Trial {
  const program = resolve(action);
  const [metered, free] = [true, false].map((counting) => resolve(transform(program, counting)));
  for (const steps of [60, 60, choices.below(12)]) {
    const store = new Map(storeCells.map((cell) => [cell, BigInt(choices.below(7) - 2)]));
    const before = observed(program, { store, steps });
    for (const optimised of before.cutShort ? [metered] : [metered, free]) {
      const after = observed(optimised, { store, steps });
      if (before.seen === after.seen) continue;
      const start = [...store].map(([cell, value]) => `${cell}=${value}`).join(' ');
      return {
        flaw: [`gives ${before.seen}, from ${start} in ${steps} steps`, `is optimised, and gives ${after.seen}`],
      };
    }
  }
  return {};
}
