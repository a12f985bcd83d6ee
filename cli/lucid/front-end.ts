// What the commands do with a Lucid program, beyond what they do with any other.
import type { OptionValues } from 'commander';
import { derivation } from '../../compiler/derive';
import type { Results } from '../../compiler/execute';
import { lucidDefinition, lucidProgram, readLucid, type Lucid } from '../../compiler/lucid';
import { interpret, iterate } from '../../semantics/lucid/reference/run';
import { showGraph } from '../../semantics/lucid/schedule/graph';
import { showListing, showLists } from '../../semantics/lucid/schedule/listing';
import { planOf } from '../../semantics/lucid/schedule/plan';
import type { Host } from '../../theories/model/run';
import { reject } from '../../theories/text/diagnostic';
import type { Source } from '../../theories/text/source';
import type { FrontEnd } from '../dialect';
import { runAndReport } from '../running';
import { print, terminalHost } from '../terminal';
import { printWarnings } from '../warnings';

function read(source: Source, { take, keepGoing, set }: OptionValues): Lucid {
  if (set !== undefined) reject('a Lucid program has no cells to --set; its inputs come from standard input');
  const lucid = readLucid(source, { take, keepGoing });
  printWarnings(lucid.tree.warnings);
  return lucid;
}

const analyses = new Map<string, (lucid: Lucid) => string>([
  ['algol', ({ flat, times }) => showListing(planOf(flat), times)],
  ['schedule', ({ flat }) => showLists(planOf(flat))],
  ['dot', ({ flat }) => showGraph(flat)],
]);

export const frontEnd: FrontEnd = {
  program: (source, flags) => lucidProgram(read(source, flags), flags.strategy),

  run: async (source, flags) => {
    const { via, strategy, steps, json } = flags;
    if (via !== 'farah' && via !== 'kleene') return false;
    if (strategy !== undefined) reject(`--via ${via} compiles nothing, so it takes no --strategy`);
    const { tree, flat, times } = read(source, flags);
    const results = (host: Host): Results => {
      if (via === 'farah') interpret(flat, times, { host, steps });
      else iterate(tree, times, { host, steps });
      return { values: [], store: new Map() };
    };
    await runAndReport(results, json);
    return true;
  },

  // With a strategy or a flag of its own, `trace` follows the compiled program, as for any language.
  trace: (source, flags) => {
    if (flags.static) reject('the static side of Lucid is not traced');
    if (flags.strategy !== undefined || flags.dot || flags.json) return false;
    const { flat, times } = read(source, flags);
    interpret(flat, times, { host: terminalHost(), steps: flags.steps }, (line) => print(`${line}\n`));
    return true;
  },

  compile: (source, flags) => {
    const analysis = analyses.get(flags.to);
    return analysis && `${analysis(read(source, flags))}\n`;
  },

  derive: () => derivation(lucidDefinition()),
};
