import type { Command } from 'commander';
import { bundledDefinitions, glance } from '../../semantics/load';
import { dialectNamed, dialects } from '../dialects';
import { examples } from '../flags';
import { print } from '../terminal';

export function register(semimp: Command): void {
  semimp
    .command('languages')
    .description('list the bundled languages')
    .addHelpText('after', examples('languages'))
    .action(() => {
      const defined = [...bundledDefinitions].map(([name, source]) => ({ ...glance(source), name }));
      const rows = [...defined.filter(({ name }) => !dialectNamed(name)), ...dialects]
        .map(({ name, extensions, summary }) => [name, extensions.join(' '), summary])
        .sort();
      const width = (column: number): number => Math.max(...rows.map((row) => row[column].length)) + 2;
      print(
        rows
          .map(([name, extensions, summary]) => `${name.padEnd(width(0))}${extensions.padEnd(width(1))}${summary}\n`)
          .join(''),
      );
    });
}
