// `--watch`: the same command line, run again whenever a file that it looked at changes.
import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { abridged } from '../../theories/text/wording';
import { status } from '../status';
import { warn } from '../terminal';
import { replaying } from './input';
import { joinWatcher, startRound, type Round } from './round';
import { missing, stampOf } from './stamp';

const pollMilliseconds = 60;
/** How many polls an editor gets to put back a file that it has taken away. */
const patience = 15;

const graceMilliseconds = 2000;

const say = (message: string): void => warn(`[watch] ${message}`);
const listed = (paths: readonly string[]): string => abridged(paths.join(', '), 100);

async function changeIn({ seen }: Round): Promise<string[]> {
  for (;;) {
    await sleep(pollMilliseconds);
    const changed = [...seen].filter(([path, stamp]) => stampOf(path) !== stamp);
    if (changed.length > 0) return changed.map(([path]) => path);
  }
}

/** Waits until a save is complete: the files are there, and have stopped changing. */
async function settled(paths: readonly string[]): Promise<void> {
  for (let polls = 0; polls < patience; polls++) {
    const stamps = paths.map(stampOf);
    await sleep(pollMilliseconds);
    if (paths.every((path, i) => stamps[i] !== missing && stampOf(path) === stamps[i])) return;
  }
}

/** A round has a process group of its own, so the terminal's signals reach it only through us. */
function relaySignals(current: () => Round): void {
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const) {
    process.on(name, () => {
      // The run gets a while to write the output that it holds.
      current().signal(name);
      setTimeout(() => current().signal('SIGKILL'), graceMilliseconds);
      void current().ended.then(() => process.exit(128 + constants.signals[name]));
    });
  }
  process.on('exit', () => current().signal('SIGKILL'));
  process.on('SIGCONT', () => current().signal('SIGCONT'));
  process.on('SIGTSTP', () => {
    current().signal('SIGSTOP');
    process.kill(process.pid, 'SIGSTOP');
  });
}

function reportEnd({ seen }: Round, outcome: number | string): void {
  if (seen.size === 0) {
    say('the command read no file, so there is nothing to watch');
    process.exit(typeof outcome === 'number' ? outcome : status.limit);
  }
  const files = [...seen].filter(([, stamp]) => !stamp.startsWith('other')).map(([path]) => path);
  const end =
    outcome === status.success ? 'done' : `ended with ${typeof outcome === 'number' ? 'status ' : ''}${outcome}`;
  say(`${end}; watching ${listed(files)}`);
}

/** In the watcher, it never returns. In a round, it returns at once, and the command goes on as usual. */
export async function watch(): Promise<void> {
  if (joinWatcher()) return;
  const input = isatty(0) ? undefined : replaying(process.stdin);
  let round = startRound(input?.());
  relaySignals(() => round);
  for (;;) {
    const change = changeIn(round);
    const first = await Promise.race([round.ended, change]);
    if (Array.isArray(first)) round.signal('SIGKILL');
    else reportEnd(round, first);
    const [changed] = await Promise.all([change, round.ended]);
    await settled(changed);
    say(`${listed(changed)} changed; ${Array.isArray(first) ? 'stopped the run, and ' : ''}starting again`);
    round = startRound(input?.());
  }
}
