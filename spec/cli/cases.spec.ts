import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { testCaseFiles } from '../support/case-file';
import { root, scratch } from '../support/cli';
import { commandQuestions } from '../support/commands';

function folderWithExamples(): string {
  const folder = scratch();
  cpSync(join(root, 'examples'), join(folder, 'examples'), { recursive: true });
  return folder;
}

testCaseFiles(join(__dirname, 'cases'), commandQuestions(folderWithExamples));
