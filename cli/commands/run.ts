import { Option, type Command } from 'commander';
import { execute, executeSoonest, resultsOf, routes, usualRoute } from '../../compiler/execute';
import { Program } from '../../compiler/program';
import { tuneEngine } from '../../implementations/tiers/engine';
import { reject } from '../../theories/text/diagnostic';
import { addDialectFlags, dialects } from '../dialects';
import { readSource } from '../files';
import { examples, languageFlag, optimisedBy, optimiseFlag, setFlag, stepsFlag, type Setting } from '../flags';
import { frontEndFor } from '../languages';
import { usePreparedEquations } from '../prepared';
import { initialMemory, runAndReport } from '../running';

interface RunFlags {
  readonly lang?: string;
  readonly set?: readonly Setting[];
  readonly take?: number;
  readonly via?: string;
  readonly steps?: number;
  readonly O?: string;
  readonly json?: boolean;
}

const everyRoute = [...routes, 'c'] as const;

/** Lucid's definition has a cell `take`, which `--take` sets for a language that extends it. */
function taking({ shown }: Program, { take }: RunFlags): Setting[] {
  return take === undefined || !shown.settable('cell').includes('take') ? [] : [['take', BigInt(take || -1)]];
}

async function run(path: string, flags: RunFlags): Promise<void> {
  tuneEngine();
  const source = readSource(path);
  const frontEnd = await frontEndFor(path, flags.lang);
  if (await frontEnd.run?.(source, flags)) return;

  const asked =
    flags.via &&
    (everyRoute.find((known) => known === flags.via) ?? reject(`--via ${flags.via} is not for this language`));
  const program = frontEnd.program(source, flags);
  const route = asked || usualRoute(program);
  const setup = { ...initialMemory(program, [...(flags.set ?? []), ...taking(program, flags)]), steps: flags.steps };
  return runAndReport(
    async (host) => {
      if (!asked && flags.O === undefined && flags.steps === undefined)
        return resultsOf(program, executeSoonest(program, { ...setup, host }));
      if (route !== 'c') return resultsOf(program, execute(program, route, { ...setup, host }, optimisedBy(flags)));
      const { runNative } = await import('../native/run');
      return runNative(program, { ...setup, host }, optimisedBy(flags));
    },
    flags.json,
    program.shown.target,
  );
}

export function register(semimp: Command): void {
  const choices = [...everyRoute, ...dialects.flatMap((dialect) => dialect.routes ?? [])];
  const command = semimp
    .command('run')
    .description('run a program')
    .argument('<program>')
    .addOption(languageFlag())
    .addOption(setFlag())
    .addOption(
      new Option(
        '--via <route>',
        'how to run it; by default wasm, with the exact tier behind it, or js for heap values',
      ).choices(choices),
    )
    .addOption(stepsFlag())
    .addOption(optimiseFlag())
    .option('--json', 'print the output, the values and the store as one JSON object')
    .addHelpText('after', examples('run examples/factorial.l --set n=25', 'run sum.calc --lang calc.sem --via model'))
    .hook('preAction', usePreparedEquations)
    .action(run);
  addDialectFlags(command);
}
