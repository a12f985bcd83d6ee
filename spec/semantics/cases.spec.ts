import { join } from 'node:path';
import { checksIn, testCaseFiles } from '../support/case-file';
import { questions } from './questions';

testCaseFiles(join(__dirname, 'cases'), questions);

test.each([
  ['only a comment\n', 'nothing is asserted of a file'],
  ['=== language l\n', 'nothing is asserted of a definition'],
  ['=== language l\n=== program\nx\n=== program\ny\n=== tree\ny\n', 'nothing is asserted of a program'],
  ['=== language l\n=== program\nx\n=== tre\nx\n', 'line 4: unknown section tre'],
])('the case file %j is rejected', (text, message) => {
  expect(() => checksIn(text, questions)).toThrow(message);
});
