import { Option, type Command } from 'commander';
import { readFileSync } from 'node:fs';
import { basename, extname } from 'node:path';
import type { Program } from '../../compiler/program';
import { targets, type Target } from '../../compiler/targets';
import { tuneEngine } from '../../implementations/tiers/engine';
import { reject } from '../../theories/text/diagnostic';
import { addDialectFlags, dialects } from '../dialects';
import { readSource, replaceFile, statOf } from '../files';
import { examples, languageFlag, optimisedBy, optimiseFlag } from '../flags';
import { frontEndFor } from '../languages';
import { usePreparedEquations } from '../prepared';
import { print, terminalHost, warn } from '../terminal';

interface CompileFlags {
  readonly lang?: string;
  readonly to: string;
  readonly output?: string;
  readonly O?: string;
}

const isTarget = (name: string): name is Target => Object.hasOwn(targets, name);

function rejectOverwriting(output: string, inputs: readonly (string | undefined)[]): void {
  const written = statOf(output);
  for (const input of inputs) {
    const read = input === undefined ? undefined : statOf(input);
    if (written?.isFile() && written.ino === read?.ino && written.dev === read.dev)
      reject(`-o ${output} would overwrite ${input}`);
  }
}

async function writeExecutable(program: Program, output: string, flags: CompileFlags): Promise<void> {
  const { withExecutable } = await import('../native/build');
  await withExecutable(targets.c(program, optimisedBy(flags)), (path) =>
    replaceFile(output, readFileSync(path), 0o777),
  );
}

async function compile(path: string, flags: CompileFlags): Promise<void> {
  const { to, output = to === 'exe' ? basename(path, extname(path)) : undefined } = flags;
  if (output !== undefined) rejectOverwriting(output, [path, flags.lang]);
  const source = readSource(path);
  const frontEnd = await frontEndFor(path, flags.lang);
  tuneEngine();
  if (to === 'exe' && output !== undefined) {
    await writeExecutable(frontEnd.program(source, flags), output, flags);
    return flags.output === undefined ? warn(`Wrote ${output}.`) : undefined;
  }
  const content =
    frontEnd.compile?.(source, flags) ??
    (isTarget(to)
      ? targets[to](frontEnd.program(source, flags), optimisedBy(flags))
      : reject(`--to ${to} is not for this language`));

  if (output !== undefined) return replaceFile(output, content);
  if (typeof content !== 'string' && terminalHost().watched) reject(`${to} is binary; name a file for it with -o`);
  print(content);
}

export function register(semimp: Command): void {
  const choices = [...Object.keys(targets), 'exe', ...dialects.flatMap((dialect) => dialect.targets ?? [])];
  const command = semimp
    .command('compile')
    .description('print or write one stage of a compiled program')
    .argument('<program>')
    .addOption(new Option('--to <stage>', 'the stage').choices(choices).makeOptionMandatory())
    .option('-o, --output <file>', 'write it to a file; an exe is named after the program by default')
    .addOption(languageFlag())
    .addOption(optimiseFlag())
    .addHelpText(
      'after',
      examples('compile examples/factorial.l --to stack', 'compile examples/factorial.l --to exe -o factorial'),
    )
    .hook('preAction', usePreparedEquations)
    .action(compile);
  addDialectFlags(command);
}
