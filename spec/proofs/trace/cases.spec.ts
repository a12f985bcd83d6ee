import { join } from 'node:path';
import { reportOf } from '../../../proofs/trace/report';
import { showGraph, showTrace } from '../../../proofs/trace/show';
import { trace } from '../../../proofs/trace/trace';
import { memoryHost } from '../../../theories/model/run';
import { testCaseFiles, type Case } from '../../support/case-file';
import { memoryIn, programIn } from '../../support/questions';

const traced = (asked: Case) => trace(programIn(asked).resolved, { ...memoryIn(asked), host: memoryHost(asked.input) });

testCaseFiles(join(__dirname, 'cases'), {
  trace: (asked) => {
    const run = traced(asked);
    return `${showTrace(reportOf(run))}${run.failure ? `! ${run.failure.message}` : ''}`.trimEnd();
  },
  graph: (asked) => showGraph(reportOf(traced(asked))).trimEnd(),
});
