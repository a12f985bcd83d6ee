// What a short run of a program prints, and phrases that are worth trying because they print different things.
import { execute } from '../../compiler/execute';
import { readProgram } from '../../compiler/pipeline';
import type { Language, Phrase } from '../../semantics/language';
import { entry } from '../../theories/collections';
import { memoryHost } from '../../theories/model/run';
import { attempt } from '../../theories/text/diagnostic';
import { ifPossible } from '../../theories/text/possible';
import { sourceOf } from '../../theories/text/source';
import { Draw } from '../generators/draw';
import { PhraseGenerator } from '../generators/phrases';
import { sources } from '../testing/experiment';
import { showPhrase } from './phrases';

/** How far a run is followed. */
export interface Horizon {
  readonly lines: number;
  readonly steps: number;
}

export const horizons = { near: { lines: 5, steps: 600 }, far: { lines: 40, steps: 5000 } } as const;

export const input = '3 1 4 1 5 9 2 6 5 3 5 8 9 7 9 3';

/** The whole lines that a program writes, and how it ends, if it does. */
export interface Transcript {
  readonly lines: readonly string[];
  readonly end?: string;
  readonly read: boolean;
}

class Enough extends Error {}

export function printedBy(
  text: string,
  language: Language,
  { lines: mostLines, steps }: Horizon = horizons.near,
): Transcript | undefined {
  const program = readProgram(language, sourceOf('law', text));
  if (program._tag === 'Left') return undefined;
  const host = memoryHost(input);
  const written = (): string[] => new TextDecoder().decode(host.written()).split('\n');
  let read = false;
  const watched = {
    read: () => ((read = true), host.read()),
    write: (bytes: Uint8Array) => {
      host.write(bytes);
      if (bytes.includes(10) && written().length > mostLines) throw new Enough();
    },
  };
  try {
    const run = attempt(() => execute(program.right, 'model', { host: watched, steps }));
    if (run._tag === 'Right') return { lines: written().slice(0, -1), end: 'ends', read };
    if (run.left.kind === 'fault') return { lines: written().slice(0, -1), end: `faults: ${run.left.message}`, read };
  } catch (signal) {
    if (!(signal instanceof Enough)) throw signal;
  }
  return { lines: written().slice(0, -1).slice(0, mostLines), read };
}

const pools = new WeakMap<Language, Map<string, Phrase[]>>();

/**
 * Phrases of a sort that run well as programs, and print lines that differ from each other. Chance alone would mostly apply an
 * operator to what it cannot take; so each construct is tried on the phrases that have been kept.
 */
export function livelyPhrases(sort: string, language: Language): Phrase[] {
  return entry(
    entry(pools, language, () => new Map()),
    sort,
    () => {
      const [generator, decisions, seen] = [new PhraseGenerator(language), sources(0), new Set<string>()];
      const [steady, lively]: Phrase[][] = [[], []];
      const keep = (make: (draw: Draw) => Phrase): void => {
        const phrase = ifPossible(() => make(new Draw(decisions.next().value, 0)));
        const printed = phrase && printedBy(showPhrase(phrase, language, true), language);
        if (!phrase || !printed || printed.end !== undefined || seen.size === seen.add(printed.lines.join()).size)
          return;
        (new Set(printed.lines).size > 1 ? lively : steady).push(phrase);
      };
      for (let i = 0; i < 40; i++) keep((draw) => generator.phrase(sort, draw, 0));
      const [leaves, constructs] = [
        [...lively],
        [...generator.heights.keys()].filter((each) => each.sort.name === sort),
      ];
      for (const construct of leaves.length === 0 ? [] : [...constructs, ...constructs]) {
        keep((draw) => {
          const operand = (of: string): Phrase =>
            of === sort
              ? draw.choices.among(draw.choices.among([leaves, leaves, lively, steady.length > 0 ? steady : leaves]))
              : generator.phrase(of, draw, 0);
          return generator.headed(construct, draw, false, operand);
        });
      }
      return lively;
    },
  );
}
