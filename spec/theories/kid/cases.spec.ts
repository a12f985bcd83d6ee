import { join } from 'node:path';
import { answerOf } from '../../../compiler/kid';
import { alphaEquivalent } from '../../../theories/kid/alpha';
import { print } from '../../../theories/kid/print';
import { approximates, showPrintable } from '../../../theories/kid/printable';
import { readKid } from '../../../theories/kid/read';
import { showKid } from '../../../theories/kid/show';
import { optimiseKid } from '../../../theories/kid/strategy';
import { canonical } from '../../../theories/kid/sweep';
import { testCaseFiles, type Case } from '../../support/case-file';
import { answer, program } from '../../support/kid';
import { errorQuestions, flagIn, subjectOf } from '../../support/questions';

const read = (asked: Case) => readKid(subjectOf(asked));

/** A question whose body is a second program, to which the first must stand in this relation. */
const related =
  (holds: (first: ReturnType<typeof read>, second: ReturnType<typeof read>) => boolean) => (asked: Case) =>
    holds(read(asked), program(asked.expected)) ? asked.expected : 'the programs are not so related';

testCaseFiles(join(__dirname, 'cases'), {
  ...errorQuestions(read),
  answer: (asked) => {
    const { values, clash, illTyped, limit } = answerOf(read(asked), flagIn(asked, 'steps'));
    const ends = [clash?.message, illTyped?.message, limit && `out of ${limit}`].filter((end) => end !== undefined);
    return [...values, ...ends.map((end) => `! ${end}`)].join('\n');
  },
  canonical: (asked) => showKid(canonical(read(asked))),
  print: (asked) => showPrintable(print(read(asked))[0]),
  optimised: (asked) => {
    const fired: string[] = [];
    const optimised = optimiseKid(read(asked), (rule) => fired.push(rule));
    expect(fired).toEqual(expect.arrayContaining(asked.argument.split(' ').slice(1)));
    return alphaEquivalent(optimised, program(asked.expected)) ? asked.expected : showKid(optimised);
  },
  'optimised-answer': (asked) => answer(showKid(optimiseKid(read(asked)))),
  equivalent: related(alphaEquivalent),
  different: related((first, second) => !alphaEquivalent(first, second)),
  below: related((first, second) => {
    const [[a], [b]] = [print(first), print(second)];
    return approximates(a, b) && !approximates(b, a);
  }),
});
