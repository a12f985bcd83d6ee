import type { Command } from 'commander';
import type { CheckFlags } from '../check/run';
import { examples, wholeNumber } from '../flags';

export function register(semimp: Command): void {
  semimp
    .command('check')
    .description("test or prove laws, and certify a language's compiler")
    .argument(
      '[subjects...]',
      'a .sem or .laws file, or a bundled language, theory or suite; without one, all that is bundled',
    )
    .option('--prove', 'try for a proof of each law')
    .option('--explain', 'print each proof; implies --prove')
    .option('--export <folder>', "write a language's certificate, or the laws of S, for Coq to check; implies --prove")
    .option('--only <text>', 'check only the claims whose names contain this')
    .option('--seed <n>', 'the same seed gives the same report', wholeNumber)
    .option('--runs <n>', 'how many instances of each law to test', wholeNumber)
    .option('--json', 'print the report as JSON')
    .addHelpText(
      'after',
      examples('check S --prove', 'check calc.sem --prove', 'check store.laws --seed 7 --runs 5000'),
    )
    .action(async (subjects: string[], flags: CheckFlags) => {
      const { runCheck } = await import('../check/run');
      process.exitCode = await runCheck(subjects, flags);
    });
}
