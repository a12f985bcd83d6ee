import type { Command } from 'commander';
import { showDerivation } from '../../printing/derived';
import { theories } from '../../theories/bundled';
import { reject } from '../../theories/text/diagnostic';
import type { Theory } from '../../theories/theory';
import { readSource } from '../files';
import { examples } from '../flags';
import { frontEndNamed, spelled } from '../languages';
import { print } from '../terminal';
import { warnOfDefinition } from '../warnings';

interface DeriveFlags {
  readonly explain?: boolean;
  readonly latex?: boolean;
}

async function theoryNamed(name: string): Promise<Theory | undefined> {
  if (!/\.laws$/i.test(name)) return theories.find((theory) => spelled(theory.name) === spelled(name));
  return (await import('../../theories/notation/read-theory')).readTheory(readSource(name));
}

async function derived(name: string, { explain = false, latex }: DeriveFlags): Promise<string> {
  const theory = await theoryNamed(name);
  if (theory !== undefined) {
    if (explain) reject(`${name} is a theory, so it has no rewrites to --explain`);
    return latex
      ? (await import('../../printing/latex/theory')).typesetTheory(theory)
      : (await import('../../printing/theory')).showTheory(theory);
  }
  const theoryNames = theories.map((each) => each.name);
  const { derive } = await frontEndNamed(name, theoryNames);
  const derivation = derive?.() ?? reject(`${name} is not defined by equations into S, so it has no derived compiler`);
  if (derivation.language !== undefined) warnOfDefinition(derivation.language);
  const show = latex ? (await import('../../printing/latex/language')).typesetDerivation : showDerivation;
  return show(derivation, explain);
}

export function register(semimp: Command): void {
  semimp
    .command('derive')
    .description("print a language's compiler, one equation for each construct; or a theory")
    .argument('<def>', 'a .sem or .laws file, or a bundled language or theory')
    .option('--explain', 'show each rewrite, with its law')
    .option('--latex', 'print a LaTeX document, with the definition too')
    .addHelpText('after', examples('derive L', 'derive calc.sem --explain', 'derive S --latex > s.tex'))
    .action(async (name: string, flags: DeriveFlags) => print(await derived(name, flags)));
}
