import { availableParallelism } from 'node:os';
import * as E from 'fp-ts/Either';
import { noCollector } from '../../compiler/program';
import { attemptLater, reject, showDiagnostic, type Diagnostic } from '../../theories/text/diagnostic';
import { alternatives } from '../../theories/text/wording';
import { replaceFile } from '../files';
import { status } from '../status';
import { print } from '../terminal';
import { runCase, type Settings } from './child';
import { findCases, type Case } from './cases';
import { judge } from './judge';

export interface TestFlags extends Settings {
  readonly update?: boolean;
}

const verdicts = ['passed', 'updated', 'skipped', 'failed'] as const;

interface Result {
  readonly verdict: (typeof verdicts)[number];
  readonly notes: readonly string[];
}

const failure = (...notes: readonly string[]): Result => ({ verdict: 'failed', notes });

/** `canUpdate` is false where another case has the same expected files, since each would undo the other's. */
async function resultOf(each: Case, flags: TestFlags, canUpdate: boolean): Promise<Result> {
  if (E.isLeft(each.language)) return failure(...showDiagnostic(each.language.left).split('\n'));
  const ending = await runCase(each, { ...flags, ...each.language.right });
  if (typeof ending === 'string') return failure(ending);
  if (flags.via === 'wasm' && ending.status === status.input && ending.stderr.includes(noCollector))
    return { verdict: 'skipped', notes: ['it has heap values, which WebAssembly does not take'] };

  const { complaints, updates } = judge(each, ending);
  if (complaints.length === 0) return { verdict: 'passed', notes: [] };
  if (!flags.update || updates === undefined) return failure(...complaints);
  if (!canUpdate)
    return failure(...complaints, `Another program shares that file; ${each.program}.out would be its own.`);
  for (const [path, content] of updates) replaceFile(path, content);
  return { verdict: 'updated', notes: updates.map(([path]) => `wrote ${path}`) };
}

/** Starts the work for each item once one of the cores is free. */
function inParallel<Item, Done>(items: readonly Item[], work: (item: Item) => Promise<Done>): Promise<Done>[] {
  const starts: (() => void)[] = [];
  const turns = items.map(() => new Promise<void>((start) => starts.push(start)));
  starts.splice(0, availableParallelism()).forEach((start) => start());
  return items.map((item, i) => turns[i].then(() => work(item)).finally(() => starts.shift()?.()));
}

export async function runTests(paths: readonly string[], flags: TestFlags): Promise<number> {
  const cases = findCases(paths, flags.lang);
  if (cases.length === 0) {
    const advice = '"semimp test PROGRAM --update" makes a case of a program.';
    reject(`no program in ${alternatives(paths)} has a .out or a .err file beside it`, undefined, advice);
  }
  const isAlone = (each: Case): boolean => !cases.some((other) => other !== each && other.out === each.out);
  const pending = inParallel(cases, (each) => attemptLater(() => resultOf(each, flags, isAlone(each))));

  const results: Result[] = [];
  for (const [i, { program, language }] of cases.entries()) {
    const result = E.getOrElse((error: Diagnostic) => failure(showDiagnostic(error)))(await pending[i]);
    // A broken definition fails all its programs, and is shown once.
    const isRepeat = E.isLeft(language) && cases.findIndex((other) => other.language === language) < i;
    const notes = isRepeat ? ['its definition has errors, as above'] : result.notes;
    print([`${result.verdict.padEnd(7)}  ${program}`, ...notes.map((line) => `    ${line}`), ''].join('\n'));
    results.push(result);
  }
  const count = (verdict: Result['verdict']): number => results.filter((each) => each.verdict === verdict).length;
  const shown = verdicts.filter((verdict) => count(verdict) > 0 || verdict === 'passed' || verdict === 'failed');
  print(`\n${shown.map((verdict) => `${count(verdict)} ${verdict}`).join(', ')}\n`);
  if (count('skipped') === cases.length) reject(`none of these programs can run by ${flags.via}`);
  return count('failed') > 0 ? status.fault : status.success;
}
