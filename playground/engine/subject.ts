// A workspace, read. The last reading is kept, since the page asks about one text many times.
import { memoryOf } from '../../compiler/execute';
import { lucidProgram, readLucid, type Lucid } from '../../compiler/lucid';
import { readProgram } from '../../compiler/pipeline';
import type { Program } from '../../compiler/program';
import type { Language } from '../../semantics/language';
import { glance, loadLanguage } from '../../semantics/load';
import type { Finder } from '../../theories/abstract/library';
import type { Memory } from '../../theories/model/run';
import { orThrow, reject, showDiagnostic, type Diagnostic } from '../../theories/text/diagnostic';
import { sourceOf, type Source, type Span } from '../../theories/text/source';
import { abridged } from '../../theories/text/wording';
import { exampleFiles } from '../embedded';
import { definitionsAmong, theoryAmong } from '../examples';
import { differ, type Range, type Workspace } from '../workspace';

export type Pane = 'definition' | 'program';

export const sourceIn = (workspace: Workspace, pane: Pane): Source => sourceOf(pane, workspace[pane]);

/** Keeps the result for the last texts that it depended on. */
export function remembered<Result>(
  fields: readonly (keyof Workspace)[],
  read: (workspace: Workspace) => Result,
): (workspace: Workspace) => Result {
  let kept: { workspace: Workspace; result: Result } | undefined;
  return (workspace) => {
    if (kept === undefined || differ(kept.workspace, workspace, fields)) kept = { workspace, result: read(workspace) };
    return kept.result;
  };
}

export const amongExamples: Finder = (name, _, kind) =>
  kind === 'theory'
    ? theoryAmong(exampleFiles, name)
    : definitionsAmong(exampleFiles).find((source) => glance(source).name?.toLowerCase() === name.toLowerCase());

export const languageIn = remembered(['definition'], (workspace): Language =>
  loadLanguage(sourceIn(workspace, 'definition'), amongExamples),
);

export function takeIn({ take }: Workspace): number | undefined {
  if (!/^\s*\d{0,15}\s*$/.test(take)) reject(`Take must be a whole number, unlike "${abridged(take)}"`);
  return take.trim() === '' ? undefined : Number(take);
}

export const lucidIn = remembered(['program', 'take'], (workspace): Lucid =>
  readLucid(sourceIn(workspace, 'program'), { take: takeIn(workspace) }),
);

export const programIn = remembered(['dialect', 'definition', 'program', 'take'], (workspace): Program =>
  workspace.dialect === 'lucid'
    ? lucidProgram(lucidIn(workspace))
    : orThrow(readProgram(languageIn(workspace), sourceIn(workspace, 'program'))),
);

export function memoryIn({ dialect, store }: Workspace): Partial<Memory> {
  const words = dialect === 'defined' ? (store.replace(/\s*=\s*/g, '=').match(/[^\s,;]+/g) ?? []) : [];
  return memoryOf(
    words.map((word) => {
      const [, name, value] = /^(.+)=([-+]?\d+)$/.exec(word) ?? [];
      if (name === undefined) reject(`Store takes names and integers, as in x=5 a[2]=7, unlike "${abridged(word)}"`);
      return [name.normalize(), BigInt(value)] as const;
    }),
  );
}

/** A span of a bundled definition lies in no pane. */
export function rangeIn(pane: Pane, at: Span | undefined): Range | undefined {
  return at?.source.name === pane ? { from: at.start, to: at.end } : undefined;
}

/** A diagnostic as it crosses to the page. */
export interface Problem {
  readonly message: string;
  /** As the command line would print it. */
  readonly full: string;
  readonly place?: Range & { readonly pane: Pane };
  readonly warning?: boolean;
}

export function problemOf(diagnostic: Diagnostic): Problem {
  const [place] = (['definition', 'program'] as const).flatMap((pane) => {
    const range = rangeIn(pane, diagnostic.at);
    return range ? [{ pane, ...range }] : [];
  });
  return {
    message: [diagnostic.message, ...(diagnostic.notes ?? [])].join('\n'),
    full: showDiagnostic(diagnostic),
    place,
  };
}
