// Keeps the errors of the open documents up to date.
import * as E from 'fp-ts/Either';
import { DiagnosticSeverity, Range, type Diagnostic } from 'vscode-languageserver';
import { stampOf } from '../watch/stamp';
import type { Analyst } from './analyst';
import type { Documents } from './documents';

/** A check that an edit has made pointless may go on so long, since a new analyst must read each definition again. */
const graceMilliseconds = 1500;

export class Checker {
  /** The documents that wait for a check, the most urgent last. */
  private readonly waiting = new Set<string>();
  private inHand?: { readonly uri: string; readonly since: number; interruption?: NodeJS.Timeout };
  /** For each document, the files and folders that its last check went by, with their stamps. */
  private readonly looked = new Map<string, readonly (readonly [path: string, stamp: string])[]>();

  constructor(
    private readonly analyst: Analyst,
    private readonly documents: Documents,
    private readonly publish: (uri: string, diagnostics: Diagnostic[]) => void,
  ) {}

  /** The last of these is checked first. */
  recheck(uris: readonly string[]): void {
    for (const uri of uris) {
      this.waiting.delete(uri);
      this.waiting.add(uri);
    }
    const { inHand } = this;
    if (inHand === undefined) return void this.work();
    if (!this.waiting.has(inHand.uri)) return;
    inHand.interruption ??= setTimeout(() => this.analyst.stop(), inHand.since + graceMilliseconds - Date.now());
  }

  forget(uri: string): void {
    this.looked.delete(uri);
    // This interrupts its check, if that is in hand, and no other is made.
    this.recheck([uri]);
  }

  /** Whether anything that a check went by has changed on the disk. Not every editor would tell us. */
  diskHasChanged(): boolean {
    const changed = [...this.looked.values()].flat().some(([path, stamp]) => stampOf(path) !== stamp);
    if (changed) this.looked.clear();
    return changed;
  }

  private async work(): Promise<void> {
    for (let uri; (uri = [...this.waiting].at(-1)) !== undefined;) {
      this.waiting.delete(uri);
      if (this.documents.get(uri) === undefined) continue;
      this.inHand = { uri, since: Date.now() };
      const outcome = await this.analyst.ask(this.documents.editing(), 'check', [this.documents.pathOf(uri)]);
      clearTimeout(this.inHand.interruption);
      this.inHand = undefined;
      // Positions in an older text would mislead.
      if (this.waiting.has(uri)) continue;
      if (E.isRight(outcome)) this.looked.set(uri, outcome.right.looked);
      this.publish(uri, E.isRight(outcome) ? outcome.right.diagnostics : [unchecked(outcome.left.why)]);
    }
  }
}

const unchecked = (why: string): Diagnostic => ({
  range: Range.create(0, 0, 0, 1),
  severity: DiagnosticSeverity.Error,
  source: 'semimp',
  message: `this file could not be checked: ${why}`,
});
