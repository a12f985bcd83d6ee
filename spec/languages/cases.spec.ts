import { join } from 'node:path';
import { questions } from '../semantics/questions';
import { testCaseFiles } from '../support/case-file';

testCaseFiles(join(__dirname, 'cases'), questions);
