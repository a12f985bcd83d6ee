import { Option, type Command } from 'commander';
import { routes } from '../../compiler/execute';
import { examples, languageFlag, wholeNumber } from '../flags';
import type { TestFlags } from '../test/run';

export function register(semimp: Command): void {
  semimp
    .command('test')
    .description('run each program that has a .out or a .err file beside it, and compare')
    .argument('[paths...]', 'folders to search, or programs', ['.'])
    .addOption(languageFlag())
    .addOption(new Option('--via <route>', 'how to run them, as for run').choices([...routes, 'c']))
    .addOption(new Option('--update', 'write what the programs print now into their files').conflicts('watch'))
    .option('--timeout <seconds>', 'fail a program that takes longer; 0 for no limit', wholeNumber, 30)
    .addHelpText('after', examples('test examples', 'test . --via c --watch', 'test tests/loop.calc --update'))
    .action(async (paths: string[], flags: TestFlags) => {
      const { runTests } = await import('../test/run');
      process.exitCode = await runTests(paths, flags);
    });
}
