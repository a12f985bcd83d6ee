// The lens above each law, and what it found.
import * as E from 'fp-ts/Either';
import { DiagnosticSeverity, type CodeLens, type Diagnostic, type Range } from 'vscode-languageserver';
import { Analyst } from './analyst';
import type { Documents } from './documents';
import type { LawName, LawResult } from './vocabulary';

export const checkLaw = 'semimp.checkLaw';

/** The prover has limits of its own, and this is for what escapes them. */
const mostSeconds = 600;

type Checked = LawResult & { readonly range?: Range };

export class Lenses {
  private readonly analyst = new Analyst(() => mostSeconds);
  /** By document, and then by law. */
  private results = new Map<string, Map<string, Checked>>();
  private underWay = 0;

  constructor(private readonly documents: Documents) {}

  /** Any definition or theory may bear on any law. */
  forgetAll(): void {
    this.results = new Map();
  }

  stop(): void {
    this.analyst.stop();
  }

  lensFor(uri: string, { owner, name, range }: LawName & { readonly range: Range }): CodeLens {
    const verdict = this.results.get(uri)?.get(`${owner} ${name}`)?.verdict;
    const title = verdict === undefined ? 'Check this law' : `${verdict}: check again`;
    return { range, command: { title, command: checkLaw, arguments: [uri, owner, name] } };
  }

  /** A refuted law stays marked, with its counterexample, until the next edit. */
  refutationsIn(uri: string): Diagnostic[] {
    return [...(this.results.get(uri)?.values() ?? [])].flatMap(({ verdict, range, report }) =>
      verdict === 'refuted' && range
        ? { range, severity: DiagnosticSeverity.Error, source: 'semimp', message: report }
        : [],
    );
  }

  /** The result goes to the results of the texts that were checked, which an edit meanwhile will have dropped. */
  async check(uri: string, law: LawName, cancelled: () => boolean): Promise<LawResult> {
    const { results, documents } = this;
    this.underWay++;
    const outcome = await this.analyst.ask(
      documents.editing(),
      'checkLaw',
      [documents.pathOf(uri), law],
      () => !cancelled(),
    );
    // The solver holds much memory.
    if (--this.underWay === 0) this.analyst.stop();
    if (E.isLeft(outcome)) return { verdict: 'undecided', report: `${law.name} was not checked: ${outcome.left.why}` };
    results.set(uri, (results.get(uri) ?? new Map<string, Checked>()).set(`${law.owner} ${law.name}`, outcome.right));
    return { verdict: outcome.right.verdict, report: outcome.right.report };
  }
}
