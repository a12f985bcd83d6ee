import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Command } from 'commander';
import { bundledDefinitions, glance } from '../../semantics/load';
import { reject } from '../../theories/text/diagnostic';
import { dialects } from '../dialects';
import { statOf, withFile } from '../files';
import { examples } from '../flags';
import { print } from '../terminal';

const definition = (
  name: string,
  extension: string,
): string => `-- ${name}: a small language to grow. Each equation gives a construct's syntax and its meaning.
language ${name}
extension ${extension}
comment "--"
brackets ( )

-- A statement consumes and produces no values; an expression produces an integer.
sort Stmt : () -> ()
sort Exp  : () -> Z

program Stmt

Stmt [[ Id := Exp ]]                 = Exp >- update(Id)
Stmt [[ print Exp ]]                 = Exp >- writeint ; writetext("\\n")
Stmt [[ Stmt1 ; Stmt2 ]]     right 1 = Stmt1 ; Stmt2
Stmt [[ while Exp do Stmt ]] right 2 = fix a. Exp >- z. (z > 0)! >- tt? Stmt ; a / ff? skip

Exp [[ Int ]]                        = Int!
Exp [[ Id ]]                         = contents(Id)
Exp [[ Exp1 + Exp2 ]]         left 1 = Exp1 >- z1. Exp2 >- z2. (z1 + z2)!
Exp [[ Exp1 - Exp2 ]]         left 1 = Exp1 >- z1. Exp2 >- z2. (z1 - z2)!
Exp [[ Exp1 * Exp2 ]]         left 2 = Exp1 >- z1. Exp2 >- z2. (z1 * z2)!
`;

const example = `-- Prints the factorial of 10.
n := 10;
f := 1;
while n do (f := f * n; n := n - 1);
print f
`;

function create(given: string): void {
  const [folder, name] = [dirname(given), basename(given).replace(/\.sem$/i, '')];
  if (!/^\p{L}[\p{L}\p{M}\p{N}_-]*$/u.test(name))
    reject(`a language's name is a letter and then letters, digits, _ or -, unlike "${name}"`);
  const taken = [
    '.sem',
    '.laws',
    ...[...[...bundledDefinitions.values()].map(glance), ...dialects].flatMap((other) => other.extensions),
  ];
  const extension = `.${taken.includes(`.${name.toLowerCase()}`) ? 'my' : ''}${name.toLowerCase()}`;

  const [definitionPath, programPath] = [join(folder, `${name}.sem`), join(folder, `example${extension}`)];
  // Each language in a folder has an example, so a second one needs the longer name for its output.
  const shared = join(folder, 'example.out');
  const outputPath = statOf(shared) === undefined ? shared : `${programPath}.out`;
  const files = [
    [definitionPath, definition(name, extension)],
    [programPath, example],
    [outputPath, '3628800\n'],
  ];
  for (const [path] of files) if (statOf(path) !== undefined) reject(`${path} exists already, so nothing was written`);
  withFile('create', folder, () => mkdirSync(folder, { recursive: true }));
  for (const [path, text] of files) withFile('write', path, () => writeFileSync(path, text, { flag: 'wx' }));
  print(
    `Wrote ${definitionPath} and ${programPath}. Next:\n  semimp run ${programPath}\n  semimp derive ${definitionPath}\n` +
      `  semimp test ${folder}    # compares its output with ${outputPath}\n`,
  );
}

export function register(semimp: Command): void {
  semimp
    .command('new')
    .description('write a starter definition, and a program for it with its expected output')
    .argument('<name>', "the language's name, with a folder before it if you like")
    .addHelpText('after', examples('new calc'))
    .action(create);
}
