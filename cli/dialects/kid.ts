import type { OptionValues } from 'commander';
import type { KidAnswer } from '../../compiler/kid';
import { outOfSteps } from '../../theories/limits';
import { Failure, reject, showDiagnostic, stop } from '../../theories/text/diagnostic';
import type { Dialect, FrontEnd } from '../dialect';
import { print, warn } from '../terminal';

/** The answer is printed even if it is only a part of one. */
function report({ values, clash, illTyped, limit }: KidAnswer, { json, steps }: OptionValues): void {
  print(`${json ? JSON.stringify({ output: '', values, store: {} }) : values.join('\n')}\n`);
  if (clash !== undefined) warn((clash.at === undefined ? 'semimp: ' : '') + showDiagnostic(clash));
  if (illTyped !== undefined) throw new Failure(illTyped);
  if (limit === 'steps') outOfSteps(steps);
  if (limit === 'memory') stop('the run holds too many structures and waiting statements; --steps ends it sooner');
}

async function load(): Promise<FrontEnd> {
  const [{ answerOf }, { showKid }, { readKid }, { canonical }, { optimiseKid }] = await Promise.all([
    import('../../compiler/kid'),
    import('../../theories/kid/show'),
    import('../../theories/kid/read'),
    import('../../theories/kid/sweep'),
    import('../../theories/kid/strategy'),
  ]);
  return {
    program: ({ name }) => reject(`${name} is Kid, which has no action; it can be run, optimized or compiled --to kid`),
    run: (source, flags) => {
      if (flags.set !== undefined) reject('a Kid program has no cells to --set');
      if (flags.via !== undefined && flags.via !== 'model') reject('Kid runs in its interpreter, so it takes no --via');
      const program = readKid(source);
      report(answerOf(flags.O === '1' ? optimiseKid(program) : program, flags.steps), flags);
      return true;
    },
    compile: (source, { to, O }) =>
      to === 'kid' ? `${showKid((O === '1' ? optimiseKid : canonical)(readKid(source)))}\n` : undefined,
  };
}

export const dialect: Dialect = {
  name: 'kid',
  extensions: ['.kid'],
  summary: 'a non-strict calculus of blocks and I-structures (Ariola and Arvind)',
  load,
};
