// A whole run, by the default route.
import { execute, resultLines, resultsOf, usualRoute } from '../../compiler/execute';
import { answerOf } from '../../compiler/kid';
import { readKid } from '../../theories/kid/read';
import { memoryHost, type Host } from '../../theories/model/run';
import { Failure, stop } from '../../theories/text/diagnostic';
import type { Workspace } from '../workspace';
import { memoryIn, problemOf, programIn, sourceIn } from './subject';

export interface Ending {
  /** The values, and then the store. */
  readonly results: readonly string[];
  readonly milliseconds: number;
}

const mostBytes = 500_000;
/** The first lines go to the page one by one. After that they go in batches, so that the page can keep up. */
const [eagerWrites, batchMilliseconds] = [500, 50];

function pageHost(input: string, write: (text: string) => void): Host & { readonly flush: () => void } {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  let [pending, writes, written, sent] = ['', 0, 0, 0];
  const flush = (): void => {
    if (pending !== '') write(pending);
    [pending, sent] = ['', performance.now()];
  };
  return {
    watched: true,
    read: memoryHost(input).read,
    write: (bytes) => {
      pending += decoder.decode(bytes.subarray(0, Math.max(0, mostBytes - written)), { stream: true });
      written += bytes.length;
      if (written > mostBytes) stop('the run was stopped after 500,000 bytes of output');
      if (++writes <= eagerWrites || performance.now() - sent > batchMilliseconds) flush();
    },
    flush: () => ((pending += decoder.decode()), flush()),
  };
}

function kidResults(workspace: Workspace, write: (text: string) => void): string[] {
  const { values, clash, illTyped, limit } = answerOf(readKid(sourceIn(workspace, 'program')));
  write(`${values.join('\n')}\n`);
  if (illTyped !== undefined) throw new Failure(illTyped);
  if (limit !== undefined) stop('the run holds too many structures and waiting statements');
  return clash === undefined ? [] : [problemOf(clash).full];
}

function programResults(workspace: Workspace, write: (text: string) => void): string[] {
  const [program, host] = [programIn(workspace), pageHost(workspace.input, write)];
  try {
    return resultLines(
      resultsOf(program, execute(program, usualRoute(program), { ...memoryIn(workspace), host })),
      program.shown.target,
    );
  } finally {
    host.flush();
  }
}

export function run(workspace: Workspace, write: (text: string) => void): Ending {
  const start = performance.now();
  const results = (workspace.dialect === 'kid' ? kidResults : programResults)(workspace, write);
  return { results, milliseconds: performance.now() - start };
}
