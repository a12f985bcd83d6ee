import { Option, type Command } from 'commander';
import { examples } from '../flags';

export function register(semimp: Command): void {
  semimp
    .command('lsp')
    .description('serve an editor, for definitions and for the programs of every language')
    .option('--stdio', 'speak the Language Server Protocol on standard input and output, as it always does')
    // Some editors pass this, and the protocol's library reads it.
    .addOption(new Option('--clientProcessId <pid>').hideHelp())
    .addHelpText('after', examples('lsp --stdio'))
    .action(async () => (await import('../lsp/server')).serve());
}
