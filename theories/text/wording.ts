/** Edit distance, with a swap of neighbours as one edit. Stand-alone JavaScript carries its text, and `suggestion`'s. */
export function distance(a: string, b: string): number {
  const rows = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const plain = Math.min(rows[i - 1][j] + 1, rows[i][j - 1] + 1, replaced);
      rows[i][j] = swapped ? Math.min(plain, rows[i - 2][j - 2] + 1) : plain;
    }
  }
  return rows[a.length][b.length];
}

/** The end of a message about an unknown word: `; did you mean …?`, or nothing if no known word is near. */
export function suggestion(word: string, known: Iterable<string>): string {
  const allowed = word.length > 40 ? -1 : Math.min(2, Math.floor(word.length / 3));
  const [nearest] = [...known]
    .filter((other) => other !== word && Math.abs(other.length - word.length) <= allowed)
    .map((other) => ({ other, edits: distance(word.toLowerCase(), other.toLowerCase()) }))
    .filter(({ edits }) => edits <= allowed)
    .sort((a, b) => a.edits - b.edits);
  return nearest === undefined ? '' : `; did you mean ${nearest.other}?`;
}

/** A suggestion among a program's names. Each one searches them all, so only the first few errors get one. */
export function nameHint(word: string, known: () => Iterable<string>, errorsSoFar: number): string {
  return errorsSoFar < 20 ? suggestion(word, known()) : '';
}

/** `a, b or c` */
export function alternatives(words: readonly string[]): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} or ${words[words.length - 1]}`;
}

/** `1 value`, `2 values` */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** A piece of the user's text for a message: on one line, and cut if long. */
export function abridged(text: string, width = 60): string {
  const letters = [...text.slice(0, 50 * width).replace(/\s+/g, ' ')];
  return letters.length > width ? `${letters.slice(0, width - 1).join('')}…` : letters.join('');
}

/** A character for a message; one that cannot be seen is given by its code. */
export function showCharacter(text: string, offset: number): string {
  const code = text.codePointAt(offset) ?? 0;
  const letter = String.fromCodePoint(code);
  return /[\p{C}\p{Z}]/u.test(letter) ? `U+${code.toString(16).toUpperCase().padStart(4, '0')}` : `"${letter}"`;
}
