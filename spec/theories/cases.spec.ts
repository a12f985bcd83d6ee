// Actions of S, or of Tx' if the question's argument says so.
import { join } from 'node:path';
import { stackSignature } from '../../theories/bundled';
import { showAction } from '../../theories/notation/print';
import { readAction } from '../../theories/notation/read-action';
import { showSort } from '../../theories/terms/sort';
import { testCaseFiles, type Case } from '../support/case-file';
import { errorQuestions, subjectOf } from '../support/questions';

const read = (asked: Case, open = true) =>
  readAction(subjectOf(asked), asked.argument === "in Tx'" ? { signature: stackSignature, open } : { open });

testCaseFiles(join(__dirname, 'cases'), {
  ...errorQuestions((asked) => read(asked, false)),
  shown: (asked) => showAction(read(asked)),
  sort: (asked) => {
    expect(showAction(read(asked))).toBe(subjectOf(asked).text);
    return showSort(read(asked));
  },
});
