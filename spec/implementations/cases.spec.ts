import { join } from 'node:path';
import { stackCode } from '../../compiler/pipeline';
import { targets } from '../../compiler/targets';
import { optimise } from '../../implementations/optimiser';
import { stackLines } from '../../implementations/stack/print';
import { runModel } from '../../theories/model/scott';
import { showAction } from '../../theories/notation/print';
import { wrap } from '../../theories/notation/wrap';
import type { Action } from '../../theories/terms/action';
import { testCaseFiles, type Case } from '../support/case-file';
import { built, expected } from '../support/native';
import { flagIn, memoryIn, programIn } from '../support/questions';
import { machines, observe } from '../support/routes';

const modelled = (action: Action, asked: Case) =>
  observe((setup) => runModel(action, setup), { ...memoryIn(asked), steps: flagIn(asked, 'steps') }, asked.input);

/** A limit on steps makes the optimiser keep them. */
const optimised = (asked: Case) => optimise(programIn(asked).resolved, flagIn(asked, 'steps') !== undefined);

const shown = ({ output, values = [], memory = [], message }: ReturnType<typeof observe>) =>
  [output, values.join(' '), memory.join(', '), message && `! ${message}`].filter(Boolean).join('\n');

function onEveryMachine(asked: Case, optimising: boolean) {
  const program = programIn(asked);
  const [wanted, code] = [modelled(program.action, asked), stackCode(program, optimising)];
  for (const [route, run] of Object.entries(machines)) {
    const seen = observe((setup) => run(code, setup), memoryIn(asked), asked.input);
    expect({ route, ...seen }).toEqual({ route, ...wanted });
  }
  return wanted;
}

testCaseFiles(join(__dirname, 'cases'), {
  optimised: (asked) => wrap(showAction(optimised(asked))),
  loops: (asked) => String(showAction(optimised(asked)).split('fix ').length - 1),
  instructions: (asked) => {
    const lines = stackLines(stackCode(programIn(asked), true)).map((line) => line.trim().split(' ')[0]);
    const words = asked.argument.split(' ');
    return words.map((word) => `${lines.filter((first) => first === word).length} ${word}`).join(', ');
  },
  'optimised-run': (asked) => {
    const wanted = modelled(programIn(asked).action, asked);
    expect(modelled(optimised(asked), asked)).toEqual(wanted);
    return shown(wanted);
  },
  'loop-plans': (asked) => {
    const marks = { interchanged: /nest_\d+_sums/, 'counts without a branch': /wrapping_mul/ };
    const c = targets.c(programIn(asked), true);
    return (
      Object.entries(marks)
        .flatMap(([name, mark]) => (mark.test(c) ? name : []))
        .join(', ') || 'none'
    );
  },
  run: (asked) => shown(onEveryMachine(asked, false)),
  outputs: (asked) => {
    const { action } = programIn(asked);
    if (asked.argument === '')
      expect(built(action, { optimised: true })()).toEqual(expected(action, new Map(), Infinity));
    onEveryMachine(asked, false);
    const seen = onEveryMachine(asked, true);
    return shown(seen.output === '' ? seen : { ...seen, output: seen.output.trimEnd(), memory: [] });
  },
});
