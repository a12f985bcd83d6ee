// What one generated instance is made from. A law can be false for a single number or name, so its own are favoured.
import { entry } from '../../theories/collections';
import { catching } from '../../theories/extensions/escapes';
import { procedure } from '../../theories/extensions/scope';
import { variableDomain } from '../../theories/extensions/variables';
import { isHidden, isOwned, subjectOf, type Action, type Operation, type Operator } from '../../theories/terms/action';
import { domainOf, integers as Z, type Datum, type Letter } from '../../theories/terms/domain';
import type { Domains } from '../../theories/terms/sort';
import type { Value } from '../../theories/terms/value';
import { partsOf, visit } from '../../theories/traverse';
import type { Suspicion } from '../prover/oracle';
import type { Named, NamePool } from './actions';
import { chooseInteger, type Choices } from './choices';
import { about } from './pieces';

type SubjectKind = NonNullable<Operator['subject']>;

/** No metavariable stands for a name that is written with `#` in front, or mentions one. A quoted text is never such. */
export function isPrivate({ indices: [{ text, quoted }] }: Operation): boolean {
  return !quoted && text.startsWith('#');
}

/** The constants and names that some actions mention. */
export interface Mentions {
  readonly integers: readonly bigint[];
  readonly names: ReadonlyMap<SubjectKind, ReadonlySet<string>>;
  /** Those of the names that are private. */
  readonly reserved: ReadonlySet<string>;
  readonly catches: readonly { readonly name: string; readonly carried: Domains }[];
  /** Those that are declared, and that a metavariable may call. */
  readonly procedures: readonly Named[];
  readonly variableDomains?: readonly Letter[];
}

export function mentionsOf(actions: readonly Action[]): Mentions {
  const integers = new Set<bigint>();
  const names = new Map<SubjectKind, Set<string>>();
  const reserved = new Set<string>();
  const catches: Mentions['catches'][number][] = [];
  const procedures: Named[] = [];
  const variableDomains: Letter[] = [];
  const note = (value: Value): readonly Value[] => {
    if (value.kind === 'constant' && typeof value.datum === 'bigint') integers.add(value.datum);
    return value.operands;
  };
  for (const action of actions.flatMap((root) => partsOf(root))) {
    if (action.kind === 'produce') visit(action.value, note);
    if (action.kind === 'hole') action.values.forEach((value) => visit(value, note));
    if (action.kind === 'operation' && action.operator.subject === 'variable')
      variableDomains.push(...variableDomain(action));
    if (action.kind !== 'operation' || action.indices.some(({ unknown }) => unknown)) continue;
    const [{ operator }, name, [body]] = [action, subjectOf(action), action.operands];
    // A name that is handed to a user's operator may well be a cell's. What an implementation makes of it is out of reach.
    const handed = operator.parameters || isOwned(action) ? action.indices : undefined;
    for (const { text } of handed ?? []) if (!isHidden(text)) entry(names, 'cell', () => new Set()).add(text);
    if (operator.subject === undefined || handed) continue;
    entry(names, operator.subject, () => new Set()).add(name);
    if (operator === catching) catches.push({ name, carried: action.annotation.source });
    if (isPrivate(action)) reserved.add(name);
    else if (operator === procedure) procedures.push({ name, source: body.source, target: body.target });
  }
  return { integers: [...integers], names, reserved, catches, procedures, variableDomains };
}

const usualNames: Readonly<Record<SubjectKind, readonly string[]>> = {
  cell: ['x', 'y'],
  array: ['p'],
  label: ['k'],
  procedure: ['f'],
  variable: ['x', 'y'],
  text: ['a', 'b'],
};

const wordBounds = [2n ** 63n - 1n, -(2n ** 63n), 2n ** 63n, 2n ** 53n + 1n, 2n ** 31n];

export class Draw implements NamePool {
  /** Whether integers near the bounds of machine arithmetic may be drawn. A loop that counts to one never ends. */
  readonly large: boolean;
  mentions: Mentions = mentionsOf([]);
  /** The constants, labels and names of the implementations under which the law is tested. */
  favoured: Pick<Mentions, 'integers' | 'catches'> & { readonly names: readonly string[] } = {
    integers: [],
    catches: [],
    names: [],
  };

  constructor(
    readonly choices: Choices,
    /** From 0, for the plainest instances, to 3. */
    readonly size: number,
    private readonly suspicion: Suspicion = [],
  ) {
    this.large = size > 1 && choices.rarely(3);
  }

  /** Any integer, or one for the unknown of this name. */
  integer(name?: string): bigint {
    if (name !== undefined) return BigInt(this.datum(Z.letter, name));
    const { choices } = this;
    const suspected = this.suspicion.flatMap(([, datum, domain]) => (domain === Z.letter ? [BigInt(datum)] : []));
    if (suspected.length > 0 && !choices.rarely(4)) return choices.among(suspected);
    const integers = [...this.mentions.integers, ...this.favoured.integers];
    if (integers.length > 0 && choices.rarely(2)) {
      const [a, b] = [choices.among(integers), choices.among(integers)];
      return choices.rarely(2) ? a : choices.among([a + 1n, a - 1n, -a, a + b, a - b, b === 0n ? a : a / b]);
    }
    if (this.large) return choices.rarely(3) ? choices.among(wordBounds) : chooseInteger(choices);
    return BigInt(this.size > 1 && choices.rarely(3) ? choices.below(41) - 20 : choices.among([0, 1, 2, -1, 0, 3]));
  }

  /** A value for an unknown. The solver may have suggested one under this name. */
  datum(domain: Letter, name = ''): Datum {
    const suspected = this.suspicion.filter(([other, , its]) => other === name && its === domain);
    if (suspected.length > 0 && !this.choices.rarely(8)) return this.choices.among(suspected)[1];
    return domainOf(domain).generate({ below: (bound) => this.choices.below(bound), integer: () => this.integer() });
  }

  names(kind: SubjectKind): readonly string[] {
    const mentioned = kind === 'text' ? [] : [...(this.mentions.names.get(kind) ?? []), ...this.favoured.names];
    return [...new Set([...mentioned.filter((name) => !this.mentions.reserved.has(name)), ...usualNames[kind]])];
  }

  name(kind: SubjectKind): string {
    return this.choices.among(this.names(kind));
  }

  /** An operation about any name of the right kind. */
  use(operator: Operator, stacked = false): Action {
    return about(operator, operator.subject && this.name(operator.subject), { stacked });
  }
}
