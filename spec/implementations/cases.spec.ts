import { join } from 'node:path';
import { stackCode } from '../../compiler/pipeline';
import { optimise } from '../../implementations/optimiser';
import { stackLines } from '../../implementations/stack/print';
import { runModel } from '../../theories/model/scott';
import { showAction } from '../../theories/notation/print';
import { wrap } from '../../theories/notation/wrap';
import type { Action } from '../../theories/terms/action';
import { testCaseFiles, type Case } from '../support/case-file';
import { flagIn, memoryIn, programIn } from '../support/questions';
import { machines, observe } from '../support/routes';

const modelled = (action: Action, asked: Case) =>
  observe((setup) => runModel(action, setup), { ...memoryIn(asked), steps: flagIn(asked, 'steps') }, asked.input);

/** A limit on steps makes the optimiser keep them. */
const optimised = (asked: Case) => optimise(programIn(asked).resolved, flagIn(asked, 'steps') !== undefined);

const shown = ({ output, values = [], memory = [], message }: ReturnType<typeof observe>) =>
  [output, values.join(' '), memory.join(', '), message && `! ${message}`].filter(Boolean).join('\n');

testCaseFiles(join(__dirname, 'cases'), {
  optimised: (asked) => wrap(showAction(optimised(asked))),
  loops: (asked) => String(showAction(optimised(asked)).split('fix ').length - 1),
  instructions: (asked) => {
    const lines = stackLines(stackCode(programIn(asked), true)).map((line) => line.trim().split(' ')[0]);
    const words = asked.argument.split(' ');
    return words.map((word) => `${lines.filter((first) => first === word).length} ${word}`).join(', ');
  },
  'optimised-run': (asked) => {
    const expected = modelled(programIn(asked).action, asked);
    expect(modelled(optimised(asked), asked)).toEqual(expected);
    return shown(expected);
  },
  run: (asked) => {
    const program = programIn(asked);
    const [expected, code] = [modelled(program.action, asked), stackCode(program, false)];
    for (const [route, run] of Object.entries(machines)) {
      const seen = observe((setup) => run(code, setup), memoryIn(asked), asked.input);
      expect({ route, ...seen }).toEqual({ route, ...expected });
    }
    return shown(expected);
  },
});
