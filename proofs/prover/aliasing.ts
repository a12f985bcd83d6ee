// An unknown name may be any other name of its kind, so a goal is proved once for each way that its names can coincide.
import { showName } from '../../theories/notation/print';
import type { Index } from '../../theories/terms/action';
import { operationsIn } from '../../theories/terms/subjects';
import { quote } from '../../theories/text/quoting';
import type { Goal } from './goal';

/** A subject as runs of known text, and unknown indices. */
export type Spelling = readonly (string | { readonly unknown: string })[];

export function spellingOf(indices: readonly Index[]): Spelling {
  const pieces: Spelling[number][] = [];
  for (const { text, unknown } of indices) {
    const previous = pieces.at(-1);
    if (unknown) pieces.push({ unknown: text });
    else if (typeof previous === 'string') pieces[pieces.length - 1] += text;
    else if (text !== '') pieces.push(text);
  }
  return pieces;
}

/** The kind of a subject and then its spelling, such as `cell x` or `cell? [{"unknown":"Id"}]`. */
export function keyOf(kind: string, spelling: Spelling): string {
  return spelling.every((piece) => typeof piece === 'string')
    ? `${kind} ${spelling.join('')}`
    : `${kind}? ${JSON.stringify(spelling)}`;
}

/** A key, or the name of a symbol, without its kind. */
export function showKey(key: string): string {
  const [, kind, unknown, rest] = /^(cell|array|label|procedure|text|value|variable)(\??) (.*)$/s.exec(key) ?? [];
  if (kind === undefined) return key;
  // A name with a capital could be taken for a metavariable.
  if (!unknown) return /text|value|variable/.test(kind) ? rest : /^\p{Lu}/u.test(rest) ? quote(rest) : showName(rest);
  return (JSON.parse(rest) as Spelling)
    .map((piece) => (typeof piece === 'string' ? quote(piece) : piece.unknown))
    .join(' ');
}

/** From the key of each cell, array, label and procedure, to that of the first one that it coincides with. */
export type Aliasing = ReadonlyMap<string, string>;

interface Subject {
  readonly kind: string;
  readonly key: string;
  readonly known: boolean;
}

function subjectsOf(goal: Goal): Subject[] {
  const subjects = new Map<string, Subject>();
  for (const { operator, indices } of [goal.left, goal.right].flatMap(operationsIn)) {
    const [kind, spelling] = [operator.subject, spellingOf(indices)];
    if (kind === undefined || kind === 'text') continue;
    const key = keyOf(kind, spelling);
    subjects.set(key, { kind, key, known: spelling.every((piece) => typeof piece === 'string') });
  }
  return [...subjects.values()];
}

export function* aliasings(goal: Goal): Generator<Aliasing> {
  const subjects = subjectsOf(goal);
  const unknown = subjects.filter(({ known }) => !known);
  const apart = (a: Subject, b: Subject): boolean =>
    a.kind !== b.kind ||
    (goal.distinct ?? []).some((pair) => {
      const [x, y] = pair.map((name) => keyOf(a.kind, spellingOf([name])));
      return (x === a.key && y === b.key) || (x === b.key && y === a.key);
    });

  const pending = [{ placed: 0, blocks: subjects.filter(({ known }) => known).map((subject) => [subject]) }];
  for (let partial = pending.pop(); partial !== undefined; partial = pending.pop()) {
    const { placed, blocks } = partial;
    const next = unknown[placed];
    if (next === undefined) {
      yield new Map(blocks.flatMap((block) => block.map(({ key }) => [key, block[0].key] as const)));
      continue;
    }
    blocks.forEach((block, i) => {
      if (!block.some((other) => apart(other, next)))
        pending.push({ placed: placed + 1, blocks: blocks.with(i, [...block, next]) });
    });
    pending.push({ placed: placed + 1, blocks: [...blocks, [next]] });
  }
}
