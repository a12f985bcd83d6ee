// Coq's text. Whatever a user wrote reaches it only by way of `text`, `comment` and `Names`.

export type Gallina =
  | string
  | { readonly open: string; readonly items: readonly Gallina[]; readonly separator: string; readonly close: string };

const encoder = new TextEncoder();

const isApplication = (term: Gallina): boolean =>
  typeof term !== 'string' && term.separator === '' && !term.open.startsWith('(fun ');

function unbracketed(term: Gallina): Gallina {
  if (typeof term === 'string' || term.close !== ')' || term.separator === ',') return term;
  return { ...term, open: term.open.slice(1), close: '' };
}

/** An application binds tighter than any separator. */
const separated = (open: string, items: readonly Gallina[], separator: string, close: string): Gallina => ({
  open,
  items: items.map((item) => (isApplication(item) ? unbracketed(item) : item)),
  separator,
  close,
});

export const list = (items: readonly Gallina[]): Gallina => separated('[', items, ';', ']');

export const tuple = (items: readonly Gallina[]): Gallina =>
  items.length <= 1 ? (items[0] ?? 'tt') : separated('(', items, ',', ')');

export const apply = (head: string, ...items: readonly Gallina[]): Gallina =>
  items.length === 0 ? head : { open: `(${head} `, items, separator: '', close: ')' };

export const lambda = (parameters: readonly string[], body: Gallina): Gallina =>
  apply(`fun ${parameters.join(' ')} =>`, unbracketed(body));

export const infix = (sign: string, ...items: readonly Gallina[]): Gallina =>
  items.length === 1 ? items[0] : separated('(', items, ` ${sign}`, ')');

/** Joins operands as `infix` does, with no brackets around those that the sign groups anyway. */
export function grouped(sign: string, side: 'left' | 'right', left: Gallina, right: Gallina): Gallina {
  const spread = (term: Gallina): readonly Gallina[] =>
    typeof term !== 'string' && term.separator === ` ${sign}` ? term.items : [term];
  return side === 'left' ? infix(sign, ...spread(left), right) : infix(sign, left, ...spread(right));
}

/** A string of Coq is bytes. Only printable ASCII is written between quotes. */
export function text(content: string | Uint8Array): Gallina {
  const bytes = [...(typeof content === 'string' ? encoder.encode(content) : content)];
  if (bytes.some((byte) => byte < 32 || byte > 126))
    return apply('bytes', separated('[', bytes.map(String), ';', ']%N'));
  return `"${bytes.map((byte) => (byte === 34 ? '""' : String.fromCharCode(byte))).join('')}"`;
}

/** Coq reads quotes and brackets even within a comment. */
export function comment(content: string): string {
  const harmless = content
    .replace(/[\p{C}\s]+/gu, ' ')
    .replaceAll('"', "''")
    .replace(/\((?=\*)|\*(?=\))/g, '$& ');
  return `(* ${harmless.trim()} *)`;
}

/** Distinct identifiers, each of which recalls a name. They have only ASCII letters and digits, and begin with a capital. */
export class Identifiers {
  private readonly given = new Map<string, string>();
  private readonly taken = new Set<string>();

  of(name: string): string {
    const known = this.given.get(name);
    if (known !== undefined) return known;
    const plain = name.replace(/[^A-Za-z0-9]/g, '').replace(/^[a-z]/, (letter) => letter.toUpperCase());
    const stem = /^[A-Z]/.test(plain) ? plain : `X${plain}`;
    let made = stem;
    for (let n = 2; this.taken.has(made); n++) made = `${stem}x${n}`;
    this.given.set(name, made);
    this.taken.add(made);
    return made;
  }
}

const [width, deepest] = [118, 40];

/** The term on one line, unless it is longer than `room`. */
function flat(term: Gallina, room: number): string | undefined {
  if (typeof term === 'string') return term.length <= room ? term : undefined;
  let line = term.open;
  for (const [i, item] of term.items.entries()) {
    const next = line.length > room ? undefined : flat(item, room - line.length);
    if (next === undefined) return undefined;
    line += i < term.items.length - 1 ? `${next}${term.separator} ` : next;
  }
  return line + term.close;
}

function laidOut(term: Gallina, indent: number): string {
  if (typeof term === 'string') return term;
  const inner = Math.min(indent + 2, deepest);
  const whole = flat(term, width - indent);
  if (whole !== undefined) return whole;
  const lines = [term.open];
  for (const [i, item] of term.items.entries()) {
    const [last, end] = [lines.length - 1, i < term.items.length - 1 ? term.separator : term.close];
    const gap = i === 0 ? '' : ' ';
    const beside = lines[last].includes('\n') ? undefined : flat(item, width - inner - lines[last].length);
    if (beside !== undefined) lines[last] += gap + beside + end;
    else if (i === 0 && term.open.length <= 1) lines[last] += laidOut(item, inner) + end;
    else lines.push(laidOut(item, inner) + end);
  }
  return lines.map((line) => line.trimEnd()).join(`\n${' '.repeat(inner)}`);
}

/** A term within another. */
export const show = (term: Gallina, indent = 2): string => laidOut(term, indent);

/** A term by itself, which needs no brackets. */
export const bare = (term: Gallina, indent = 2): string => laidOut(unbracketed(term), indent);

/** A file, from its paragraphs. */
export function file(heading: string, imports: readonly string[], paragraphs: readonly string[]): string {
  const scopes = 'Local Open Scope string_scope.\nLocal Open Scope list_scope.';
  return `${[`(** ${heading} *)\n${[...imports, scopes].join('\n')}`, ...paragraphs].join('\n\n')}\n`;
}
