import type { Command } from 'commander';
import { bundledTables } from '../../implementations/tables';
import { showDerived } from '../../printing/derived';
import { heapTheories, statedAs, theories } from '../../theories/bundled';
import { reject } from '../../theories/text/diagnostic';
import type { Theory } from '../../theories/theory';
import { readSource } from '../files';
import { examples } from '../flags';
import { fileNamed, frontEndNamed, loadTheories, spelled, tableNamed } from '../languages';
import { print } from '../terminal';
import { warnOfDefinition } from '../warnings';

interface DeriveFlags {
  readonly explain?: boolean;
  readonly latex?: boolean;
}

function theoriesNamed(name: string): readonly Theory[] {
  const table = tableNamed(name);
  if (table !== undefined || /\.laws$/i.test(name)) return loadTheories(table ?? readSource(name));
  const onHeap = heapTheories.filter(
    (theory) => spelled(theory.name) === spelled(name) && fileNamed(name) === undefined,
  );
  return [...theories, ...onHeap].filter((theory) => spelled(theory.name) === spelled(name)).map(statedAs);
}

async function derived(name: string, { explain = false, latex }: DeriveFlags): Promise<string> {
  const found = theoriesNamed(name);
  if (found.length > 0) {
    if (explain) reject(`${name} is a theory, so it has no rewrites to --explain`);
    if (latex) return (await import('../../printing/latex/theory')).typesetTheories(found);
    // A table is printed as it is written, so that it can be copied and changed.
    return tableNamed(name)?.text ?? found.map((await import('../../printing/theory')).showTheory).join('\n');
  }
  const theoryNames = [...[...theories, ...heapTheories].map((each) => each.name), ...bundledTables.keys()];
  const { derive } = await frontEndNamed(name, theoryNames);
  const derivation = derive?.() ?? reject(`${name} is not defined by equations into S, so it has no derived compiler`);
  warnOfDefinition(derivation.language);
  if (!latex) return showDerived(derivation.equations, explain);
  return (await import('../../printing/latex/language')).typesetDerivation(derivation, explain);
}

export function register(semimp: Command): void {
  semimp
    .command('derive')
    .description("print a language's compiler, one equation for each construct; or a theory")
    .argument('<def>', 'a .sem or .laws file, or a bundled language, theory or table')
    .option('--explain', 'show each rewrite, with its law')
    .option('--latex', 'print a LaTeX document, with the definition too')
    .addHelpText(
      'after',
      examples('derive L', 'derive calc.sem --explain', 'derive S --latex > s.tex', 'derive table7 > mine.laws'),
    )
    .action(async (name: string, flags: DeriveFlags) => print(await derived(name, flags)));
}
