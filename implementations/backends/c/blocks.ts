// Labels and jumps as C's loops and conditionals. C may jump into any block, so whatever does not fit stays a `goto`.
import { nestProperly } from '../loops';

/** A test, spelled both ways. */
export interface CCondition {
  readonly holds: string;
  readonly fails: string;
  readonly tests: number;
  /** The outermost connective of `holds`, if it has one. */
  readonly connective?: '&&' | '||';
}

interface Jump {
  readonly kind: 'jump';
  readonly label: number;
  readonly when?: CCondition;
}

export type Line =
  | { readonly kind: 'statement'; readonly text: string }
  | { readonly kind: 'label' | 'loop'; readonly label: number }
  | Jump;

function negation({ holds, fails, tests, connective }: CCondition): CCondition {
  return { holds: fails, fails: holds, tests, connective: connective && (connective === '&&' ? '||' : '&&') };
}

function either(a: CCondition, b: CCondition): CCondition {
  const parts = (side: 'holds' | 'fails'): string[] =>
    [a, b].map((part) => (part.connective === '&&' ? `(${part[side]})` : part[side]));
  return {
    holds: parts('holds').join(' || '),
    fails: parts('fails').join(' && '),
    tests: a.tests + b.tests,
    connective: '||',
  };
}

const mostTests = 6;

/** Joins the jumps that spell `and`, `or` and `not`. */
function withConnectives(lines: readonly Line[]): Line[] {
  const uses = new Map<number, number>();
  const use = (label: number, change: number): void => void uses.set(label, (uses.get(label) ?? 0) + change);
  for (const line of lines) if (line.kind === 'jump') use(line.label, 1);

  const kept: Line[] = [];
  /** `here` is the label that comes next, if one does. */
  const joined = (here?: number): boolean => {
    const [first, second] = kept.slice(-2);
    if (first?.kind !== 'jump' || second?.kind !== 'jump' || first.when === undefined) return false;
    if (first.when.tests + (second.when?.tests ?? 0) > mostTests) return false;
    let when: CCondition;
    if (first.label === here) when = negation(second.when ? either(first.when, negation(second.when)) : first.when);
    else if (first.label === second.label && second.when) when = either(first.when, second.when);
    else return false;
    use(first.label, -1);
    kept.splice(-2, 2, { ...second, when });
    return true;
  };
  for (const line of lines) {
    if (line.kind === 'label') while (joined(line.label));
    if (line.kind !== 'label' || uses.get(line.label)) kept.push(line);
    if (line.kind === 'jump') while (joined());
  }
  return kept;
}

/** Places are indices of lines. Labels that stand together are one place, that of the line after them. */
interface Enclosing {
  /** Where control goes from the end of the block. */
  readonly follow: number;
  readonly loop?: { readonly head: number; readonly exit: number };
  readonly depth: number;
}

/** A line of C; a label, which is printed only if a `goto` names it; or a block inside braces. */
type Nested = string | { readonly label: number } | readonly Nested[];

/** C compilers limit the nesting of braces. */
const deepest = 40;

const alwaysJumps = (line: Line): boolean => line.kind === 'jump' && line.when === undefined;

class Structuring {
  private readonly indices = new Map<number, number>();
  /** For each loop, the index after its last jump back, or after that of a loop that starts inside it. */
  private readonly ends = new Map<number, number>();
  private readonly named = new Set<number>();

  constructor(private readonly lines: readonly Line[]) {
    lines.forEach((line, i) => {
      if (line.kind === 'label' || line.kind === 'loop') this.indices.set(line.label, i);
      if (line.kind === 'jump' && this.indices.has(line.label)) this.ends.set(this.indexOf(line), i + 1);
    });
    nestProperly(this.ends);
  }

  text(): string[] {
    const printed: string[] = [];
    const print = (parts: readonly Nested[], indent: string): void => {
      for (const part of parts) {
        if (typeof part === 'string') printed.push(`${indent}  ${part}`);
        else if (!('label' in part)) print(part, `${indent}  `);
        else if (this.named.has(part.label)) printed.push(`${indent}L${part.label}:;`);
      }
    };
    print(this.block(0, this.lines.length, { follow: this.lines.length, depth: 0 }), '');
    return printed;
  }

  private indexOf({ label }: Jump): number {
    return this.indices.get(label) ?? this.lines.length;
  }

  private placeAt(index: number): number {
    let place = index;
    while (this.lines[place]?.kind === 'label') place++;
    return place;
  }

  private targetOf(jump: Jump): number {
    return this.placeAt(this.indexOf(jump));
  }

  private leaving(jump: Jump, { loop }: Enclosing): string {
    if (this.targetOf(jump) === loop?.head) return 'continue;';
    if (this.targetOf(jump) === loop?.exit) return 'break;';
    this.named.add(jump.label);
    return `goto L${jump.label};`;
  }

  private block(from: number, to: number, context: Enclosing): Nested[] {
    const parts: Nested[] = [];
    const depth = context.depth + 1;
    const placeAt = (index: number): number => (this.placeAt(index) >= to ? context.follow : this.placeAt(index));
    /** Where a jump from before `index` lands in this block, if it does. */
    const landing = (line: Line, index: number): number | undefined => {
      if (line.kind !== 'jump' || this.targetOf(line) === context.loop?.exit) return undefined;
      if (this.indexOf(line) > index && this.indexOf(line) < to) return this.indexOf(line);
      return this.targetOf(line) === context.follow ? to : undefined;
    };

    for (let i = from; i < to;) {
      const line = this.lines[i];
      if (line.kind === 'label' || line.kind === 'loop') parts.push({ label: line.label });
      const end = depth > deepest ? undefined : line.kind === 'loop' ? this.ends.get(i) : landing(line, i);
      if (line.kind === 'loop' && end !== undefined && end <= to) {
        const loop = { head: i, exit: placeAt(end) };
        const falls = !alwaysJumps(this.lines[end - 1]);
        const body = this.block(i + 1, end, { follow: falls ? loop.exit : i, loop, depth });
        // C may assume that a `while` with a condition ends, and a program's loop need not.
        parts.push('for (;;) {', falls ? [...body, 'break;'] : body, '}');
        i = end;
      } else if (line.kind === 'jump' && line.when && end !== undefined) {
        // A first arm that never runs off its end has a second, which reaches to where the first one leaves for.
        const exits = alwaysJumps(this.lines[end - 1]) ? this.lines.slice(i + 1, end) : [];
        const exit = exits.findLast((inner) => landing(inner, this.placeAt(end) - 1) !== undefined);
        const join = (exit && landing(exit, end)) ?? end;
        const follow = exit?.kind === 'jump' ? this.targetOf(exit) : placeAt(end);
        const inner = { follow, loop: context.loop, depth };
        parts.push(`if (${line.when.fails}) {`, this.block(i + 1, end, inner));
        if (join > end) parts.push('} else {', this.block(end, join, inner));
        parts.push('}');
        i = join;
      } else {
        if (line.kind === 'statement') parts.push(line.text);
        else if (line.kind === 'jump' && line.when)
          parts.push(`if (${line.when.holds}) ${this.leaving(line, context)}`);
        else if (line.kind === 'jump' && this.targetOf(line) !== placeAt(i + 1))
          parts.push(this.leaving(line, context));
        i++;
      }
    }
    return parts;
  }
}

/** The body of a function, indented. */
export function inBlocks(lines: readonly Line[]): string[] {
  return new Structuring(withConnectives(lines)).text();
}
