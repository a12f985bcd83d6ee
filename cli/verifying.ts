// What `wp` and `verify` share.
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Limits, Triple } from '../proofs/verify/triple';
import type { Action } from '../theories/terms/action';
import { sourceOf } from '../theories/text/source';
import { readSource } from './files';
import { languageFlag, wholeNumber } from './flags';
import { frontEndFor } from './languages';
import { warn } from './terminal';

export interface TripleFlags {
  readonly lang?: string;
  readonly pre?: string;
  readonly post: string;
  readonly unroll?: number;
  readonly timeout?: number;
}

function seconds(text: string): number {
  const value = Number(text);
  if (!(value > 0 && value <= 1e6)) throw new InvalidArgumentError('Expected a number of seconds, above 0.');
  return value;
}

export function addTripleFlags(command: Command): Command {
  return command
    .argument('<program>')
    .requiredOption('--post <Q>', 'the postcondition, over cells and array elements')
    .addOption(languageFlag())
    .addOption(
      new Option('--unroll <n>', 'how far to unroll loops without invariants, and recursions').argParser(wholeNumber),
    )
    .addOption(new Option('--timeout <seconds>', 'how long the solver may take; 20 by default').argParser(seconds));
}

export function limitsOf({ unroll, timeout }: TripleFlags): Limits {
  return { bound: unroll, milliseconds: timeout && 1000 * timeout };
}

export async function readTriple(path: string, flags: TripleFlags): Promise<Triple> {
  const source = readSource(path);
  const program = (await frontEndFor(path, flags.lang)).program(source, flags).resolved;
  const { readCondition, strayNames } = await import('../proofs/verify/conditions');
  const read = (flag: string, text: string): Action => readCondition(sourceOf(flag, text), program);
  const pre = flags.pre === undefined ? undefined : read('--pre', flags.pre);
  const post = read('--post', flags.post);
  for (const message of strayNames(post, pre ? [program, pre] : [program])) warn(`semimp: warning: ${message}`);
  return { pre, program, post };
}
