// What accepted programs have shown of a language's typing rules.
import type { Construct, Language, Operand, Phrase } from '../../semantics/language';
import { entry, present } from '../../theories/collections';
import { sizeOf } from '../../theories/traverse';
import type { Choices } from '../generators/choices';
import { lowAmong } from './corpus';
import { type NamePool } from './names';
import { keyOf, type PhraseSite } from './trial';

/** A construct that takes a phrase of any type at one operand, and has the type of another, as `let` does. */
export interface Sink {
  readonly construct: Construct;
  readonly dropped: number;
  readonly kept: number;
}

/** A type without its parts. In a term of the library Types, the first text is the name. */
export const headOf = (type = ''): string => /^[^(]*(\([^(),]*(?=[,)]))?/.exec(type)?.[0] ?? '';

const [largestFragment, fragmentsEach] = [10, 3];

export class Typings {
  readonly sinks: Sink[] = [];
  private readonly heads = new Map<Operand, Set<string>>();
  private readonly dropped = new Map<Operand, Set<string>>();
  /** Small phrases that use no declared name, by sort and then by type. */
  private readonly closed = new Map<string, Map<string, Phrase[]>>();

  /** A sequence of commands, which have no type, is known for a sink from the start. */
  constructor(
    private readonly names: NamePool,
    { constructs }: Language,
  ) {
    for (const construct of constructs) {
      const { sort, operands } = construct;
      if (sort.target === '' && operands.length === 2 && operands.every(({ of, group }) => of === sort.name && !group))
        this.sinks.push({ construct, dropped: 0, kept: 1 });
    }
  }

  learn(sites: readonly PhraseSite[]): void {
    const open = new Set<PhraseSite>();
    for (const name of this.names.in(sites).filter((each) => !this.names.isBuiltIn(each)))
      for (let up: PhraseSite | undefined = name; up; up = up.parent) open.add(up);
    for (const site of sites) {
      const { phrase, operand, of, type } = site;
      if (phrase.kind !== 'construct' || type === undefined) continue;
      if (operand !== undefined) entry(this.heads, operand, () => new Set()).add(headOf(type));
      this.learnSinks(
        phrase.construct,
        type,
        sites.filter(({ parent }) => parent === site),
      );
      const size = sizeOf<Phrase>(phrase);
      if (open.has(site) || size > largestFragment) continue;
      const byType = entry(this.closed, of, () => new Map<string, Phrase[]>());
      const known = byType.get(type) ?? [];
      if (!known.some((each) => keyOf(each) === keyOf(phrase)))
        byType.set(type, [...known, phrase].sort((a, b) => sizeOf(a) - sizeOf(b)).slice(0, fragmentsEach));
    }
  }

  /** Whether a phrase of some such type has been accepted as an operand. */
  admits(operand: Operand, type: string | undefined): boolean {
    return this.heads.get(operand)?.has(headOf(type)) ?? false;
  }

  isUntried(operand: Operand): boolean {
    return !this.heads.has(operand);
  }

  takesAny(operand: Operand | undefined): boolean {
    return operand === undefined || (this.heads.get(operand)?.size ?? 0) > 4;
  }

  /** A phrase for an operand, from a program or from the closed ones. Each type is as likely as any other. */
  pick(operand: Operand, sites: readonly PhraseSite[], choices: Choices): Phrase | undefined {
    const byType = new Map<string, Phrase[]>(choices.rarely(3) ? [] : this.closed.get(operand.of));
    if (byType.size === 0)
      for (const { phrase, of, type } of sites)
        if (of === operand.of && type !== undefined && sizeOf(phrase) <= largestFragment)
          entry(byType, type, () => []).push(phrase);
    const all = [...byType.keys()];
    // A broken rule admits what it should not, so some tries go against what has been learnt.
    const admitted = choices.rarely(4) ? [] : all.filter((type) => this.admits(operand, type));
    const types = admitted.length > 0 ? admitted : all;
    if (types.length === 0) return undefined;
    // Where nothing is known, the likeliest is a type that many operands admit.
    const spread = (type: string): number => [...this.heads.values()].filter((heads) => heads.has(headOf(type))).length;
    const type = this.heads.has(operand)
      ? lowAmong(types, 2, choices, ({ length }) => length)
      : lowAmong(types, 4, choices, (each) => -spread(each));
    return choices.among(present(byType.get(type)));
  }

  smallestLike({ of, type = '' }: PhraseSite): Phrase | undefined {
    return this.closed.get(of)?.get(type)?.[0];
  }

  /** A closed phrase that could stand at a site, but for its type. */
  unlike({ of, type }: PhraseSite, choices: Choices): Phrase | undefined {
    const others = [...(this.closed.get(of) ?? [])].filter(([other]) => headOf(other) !== headOf(type));
    return others.length === 0 ? undefined : lowAmong(others, 3, choices, ([, [first]]) => sizeOf(first))[1][0];
  }

  private learnSinks(construct: Construct, type: string, parts: readonly PhraseSite[]): void {
    const kept = parts.findLast((part) => part.type === type);
    for (const part of parts) {
      if (kept === undefined || part.index >= kept.index || part.type === undefined || part.type === type) continue;
      const heads = entry(this.dropped, present(part.operand), () => new Set());
      if (heads.size < 2 && heads.add(headOf(part.type)).size === 2)
        this.sinks.push({ construct, dropped: part.index, kept: kept.index });
    }
  }
}
