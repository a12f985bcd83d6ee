// Small phrases about one cell, no two of which behave alike.
//
// A loop made of random phrases nearly always has no round or no end, since its body seldom moves its test. Made of these,
// it often has a few rounds, which is what most false laws about loops need.
import fc from 'fast-check';
import type { Construct, Language, Phrase } from '../../semantics/language';
import { sem } from '../../semantics/sem';
import { entry, range } from '../../theories/collections';
import { contents } from '../../theories/s';
import { isOperation, type Action } from '../../theories/terms/action';
import { domainOf } from '../../theories/terms/domain';
import { subjectsIn } from '../../theories/terms/subjects';
import { ifPossible } from '../../theories/text/possible';
import { hasPart } from '../../theories/traverse';
import { Choices } from '../generators/choices';
import { PhraseGenerator } from '../generators/phrases';
import { observeModel, showObservation } from '../testing/observe';

interface Sample {
  readonly phrase: Phrase;
  readonly meaning: Action;
  readonly size: number;
  readonly reads: boolean;
}

const [rounds, triesEach, mostKept, largest] = [8, 6, 60, 16];
const probes = [0n, 1n, 2n, 3n, -2n];

/** A construct that only passes one operand on does not count. */
function lengthOf(phrase: Phrase): number {
  const own = phrase.kind === 'token' || (phrase.kind === 'construct' && phrase.construct.pattern.length > 1);
  return phrase.operands.reduce((sum, operand) => sum + lengthOf(operand), Number(own));
}

/** What an action does from a few stores, if it always ends well. */
function behaviourOf(action: Action): string | undefined {
  const cells = [...subjectsIn(action, 'cell')];
  const values = [...action.source].map((domain) => domainOf(domain).simplest[1]);
  const seen: string[] = [];
  for (const probe of probes) {
    const store = new Map(cells.map((cell) => [cell, probe]));
    const observation = observeModel(action, { store, arrays: new Map(), values, input: '' }, 20);
    if (observation.end !== 'ended' || observation.result.startsWith('faults')) return undefined;
    seen.push(showObservation(observation));
  }
  return seen.join('\n');
}

class Samples {
  /** By sort, and then by behaviour. */
  private readonly kept = new Map<string, Map<string, Sample>>();
  private readonly generator: PhraseGenerator;

  /** Each round puts together the phrases of the rounds before. They are the same whatever the seed of the check. */
  constructor(private readonly language: Language) {
    this.generator = new PhraseGenerator(language);
    const decisions = fc.noBias(fc.uint32Array({ minLength: 12, maxLength: 12 }));
    const tries = range(triesEach).flatMap(() => language.constructs);
    fc.sample(decisions, { seed: 0, numRuns: rounds * tries.length }).forEach((made, i) =>
      this.consider(tries[i % tries.length], new Choices([...made])),
    );
  }

  /** Mostly one that reads the cell; and of two, the smaller. */
  pick(sort: string, choices: Choices): Phrase | undefined {
    const all = [...(this.kept.get(sort)?.values() ?? [])];
    const reading = all.filter(({ reads }) => reads);
    const some = reading.length === 0 || choices.rarely(4) ? all : reading;
    if (some.length === 0) return undefined;
    const [a, b] = [choices.among(some), choices.among(some)];
    return (b.size < a.size ? b : a).phrase;
  }

  /** The meanings of these sorts' samples. */
  meanings(sorts: Iterable<string>): Action[] {
    return [...sorts].flatMap((sort) => [...(this.kept.get(sort)?.values() ?? [])].map(({ meaning }) => meaning));
  }

  private consider(construct: Construct, choices: Choices): void {
    const operands = construct.operands.map(({ kind, of, group }): Phrase | undefined => {
      const numeric = kind === 'token' && /integer|character|real/.test(this.language.tokens.get(of)?.kind ?? '');
      const one =
        kind === 'token'
          ? this.generator.tokenLike(of, numeric ? choices.among(['1', '2', '0']) : 'x')
          : this.pick(of, choices);
      if (group === undefined) return one;
      if (one === undefined && group.repeat === '+') return undefined;
      return { kind: 'list', operands: one === undefined ? [] : [one], at: construct.at };
    });
    if (!operands.every((operand) => operand !== undefined)) return;
    const phrase: Phrase = { kind: 'construct', construct, operands, at: construct.at };
    const size = lengthOf(phrase);
    const meaning = size > largest ? undefined : ifPossible(() => sem(this.language, phrase));
    const behaviour = meaning && behaviourOf(meaning);
    if (meaning === undefined || behaviour === undefined) return;
    const kept = entry(this.kept, construct.sort.name, () => new Map<string, Sample>());
    if (size < (kept.get(behaviour)?.size ?? (kept.size < mostKept ? Infinity : 0)))
      kept.set(behaviour, { phrase, meaning, size, reads: hasPart(meaning, (part) => isOperation(part, contents)) });
  }
}

const known = new WeakMap<Language, Samples>();

export function samplesOf(language: Language): Samples {
  return entry(known, language, () => new Samples(language));
}
