import type { Command } from 'commander';
import { showDiagnostic } from '../../theories/text/diagnostic';
import { examples } from '../flags';
import { status } from '../status';
import { print, warn } from '../terminal';
import { addTripleFlags, limitsOf, readTriple, type TripleFlags } from '../verifying';

/** All but the condition is a comment, so that the whole output can be given to `--pre`. */
const comment = (text: string): string => text.replace(/^/gm, '-- ');

async function printPrecondition(path: string, flags: TripleFlags): Promise<void> {
  const { program, post } = await readTriple(path, flags);
  const { withSolver } = await import('../../proofs/solver/solver');
  const { wp } = await import('../../proofs/verify/wp');
  const found = await withSolver((solver) => wp(program, post, solver, limitsOf(flags)));
  const { condition, assignment, byInvariants, provisos, reasons } = found;
  const comments = [
    ...(assignment === undefined ? [] : [assignment]),
    ...provisos.map((proviso) => `provided that, whatever the primed arrays hold: ${proviso}`),
    ...(byInvariants ? ['by the invariants, so it may not be the weakest; termination is not proved'] : []),
    ...(reasons.length > 0 ? ['undecided: this suffices, but leaves out the runs that were not followed'] : []),
  ];
  print(`${[condition, ...comments.map(comment)].join('\n')}\n`);
  for (const reason of reasons) warn(showDiagnostic(reason));
  if (reasons.length + provisos.length > 0) process.exitCode = status.limit;
}

export function register(semimp: Command): void {
  addTripleFlags(semimp.command('wp'))
    .description("print a program's weakest precondition, and straight-line code as one assignment")
    .addHelpText('after', examples("wp swap.while --post 'x < y'"))
    .action(printPrecondition);
}
