import { join } from 'node:path';
import { wp } from '../../../proofs/verify/wp';
import { testCaseFiles, type Case } from '../../support/case-file';
import { firstLines, flagIn, programIn } from '../../support/questions';
import { condition, sharedSolver, verdict } from './support';

const solver = sharedSolver();
const conditionsIn = ({ argument }: Case) => [...argument.matchAll(/\{(.*?)\}/g)].map(([, text]) => text);

testCaseFiles(join(__dirname, 'cases'), {
  verify: async (asked) => {
    const [pre, post] = conditionsIn(asked);
    return firstLines(asked, await verdict(pre, programIn(asked).resolved, post, solver));
  },
  wp: async (asked) => {
    const [{ resolved }, [post]] = [programIn(asked), conditionsIn(asked)];
    const found = await wp(resolved, condition(post, resolved), solver, { bound: flagIn(asked, 'unroll') });
    return [
      found.condition,
      ...(found.assignment === undefined ? [] : [`-- ${found.assignment}`]),
      ...found.provisos.map((proviso) => `-- provided that ${proviso}`),
      ...(found.byInvariants ? ['-- by the invariants'] : []),
      ...found.reasons.map(({ message }) => `! ${message}`),
    ].join('\n');
  },
});
