import type { Command } from 'commander';
import { extname } from 'node:path';
import type { KidRewrite } from '../../compiler/kid';
import { amending } from '../../theories/text/diagnostic';
import { readSource } from '../files';
import { examples } from '../flags';
import { print } from '../terminal';

/** As comments, so that the whole output is still a Kid program. */
function showRewrite({ rule, before, after }: KidRewrite): string {
  const indented = (mark: string, text: string): string => `--   ${mark} ${text.replaceAll('\n', '\n--      ')}\n`;
  return `-- ${rule}\n${indented('  ', before)}${indented('=>', after.length === 0 ? '(nothing)' : after.join(';\n'))}`;
}

async function optimize(path: string, { explain = false }: { readonly explain?: boolean }): Promise<void> {
  const [{ explained }, { showKid }, { readKid }, { optimiseKid }] = await Promise.all([
    import('../../compiler/kid'),
    import('../../theories/kid/show'),
    import('../../theories/kid/read'),
    import('../../theories/kid/strategy'),
  ]);
  const source = readSource(path);
  const hint = `optimize reads Kid. For another language, try: semimp compile ${path} --to kid`;
  const program = amending(
    (diagnostic) => (extname(path).toLowerCase() === '.kid' ? diagnostic : { ...diagnostic, notes: [hint] }),
    () => readKid(source),
  );
  print(`${explain ? explained(program, (rewrite) => print(showRewrite(rewrite))) : showKid(optimiseKid(program))}\n`);
}

export function register(semimp: Command): void {
  semimp
    .command('optimize')
    .alias('optimise')
    .description('print a Kid program, optimised')
    .argument('<kid>', 'a .kid file')
    .option('--explain', 'show each rule as it fires')
    .addHelpText('after', examples('optimize power.kid --explain'))
    .action(optimize);
}
