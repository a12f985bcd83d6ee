import type { Command } from 'commander';
import { showDiagnostic } from '../../theories/text/diagnostic';
import { examples } from '../flags';
import { status } from '../status';
import { print, warn } from '../terminal';
import { addTripleFlags, limitsOf, readTriple, type TripleFlags } from '../verifying';

const statuses = { verified: status.success, refuted: status.fault, undecided: status.limit } as const;

async function verifyProgram(path: string, flags: TripleFlags): Promise<void> {
  const triple = await readTriple(path, flags);
  const { withSolver } = await import('../../proofs/solver/solver');
  const { verify } = await import('../../proofs/verify/verify');
  const { showVerdict } = await import('../../proofs/verify/show');
  const verdict = await withSolver((solver) => verify(triple, solver, limitsOf(flags)));
  print(showVerdict(verdict));
  if (verdict.kind === 'undecided') for (const reason of verdict.reasons) warn(showDiagnostic(reason));
  if (verdict.kind === 'verified' && verdict.vacuous) warn('semimp: warning: no store meets the precondition');
  process.exitCode = statuses[verdict.kind];
}

export function register(semimp: Command): void {
  addTripleFlags(semimp.command('verify').option('--pre <P>', 'the precondition; without one, any store'))
    .description('prove that a program meets a postcondition and cannot fault, or find a store from which it fails')
    .addHelpText(
      'after',
      examples("verify division.while --pre 'x >= 0 and y > 0' --post 'q * y + r = x and 0 <= r < y'"),
    )
    .action(verifyProgram);
}
