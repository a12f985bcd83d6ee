import { join } from 'node:path';
import { derive } from '../../compiler/derive';
import { showDerived } from '../../printing/derived';
import { prose } from '../../printing/latex/escape';
import { condition, formula } from '../../printing/latex/notation';
import { showTheory } from '../../printing/theory';
import { theories } from '../../theories/bundled';
import { testCaseFiles, type Case } from '../support/case-file';
import { languageOf } from '../support/questions';

const squeezed = (latex: string) => latex.replace(/\s+/g, '');

/** Spaces mean nothing in mathematics, so a case may have them wherever they help. */
const mathematics = (typeset: (text: string) => string) => (asked: Case) => {
  const latex = typeset(asked.argument);
  return squeezed(latex) === squeezed(asked.expected) ? asked.expected : latex;
};

testCaseFiles(join(__dirname, 'cases'), {
  formula: mathematics(formula),
  condition: mathematics(condition),
  prose: ({ argument }) => prose(argument),
  table: ({ argument }) => theories.filter(({ name }) => name === argument).map(showTheory),
  explained: (asked) => {
    const equations = derive(languageOf(asked)).filter(({ pattern }) => pattern === asked.argument);
    return showDerived(equations, true).trimEnd();
  },
});
