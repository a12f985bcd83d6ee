/** Without a byte-order mark, UTF-16 shows by the zero halves of its ASCII characters. */
function utf16Order(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, 512);
  const zeros = (parity: number): number => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zeros(1) > sample.length / 4) return 'utf-16le';
  return zeros(0) > sample.length / 4 ? 'utf-16be' : undefined;
}

/** The text that these bytes spell, if they are well formed. A byte-order mark is kept. */
export function utf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

const sequence = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Reads UTF-8 or UTF-16. A byte that is not valid UTF-8 is read as Latin-1, so one stray comment spoils nothing. */
export function decode(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  if (order !== undefined) return new TextDecoder(order).decode(bytes);
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return decode(bytes.subarray(3));
  const clean = utf8(bytes);
  if (clean !== undefined) return clean;

  // Each byte as one character, so that a pattern can find the well-formed sequences.
  const pieces = Array.from({ length: Math.ceil(bytes.length / 4096) }, (_, i) =>
    String.fromCharCode(...bytes.subarray(4096 * i, 4096 * (i + 1))),
  );
  const latin1 = new TextDecoder('latin1');
  return pieces.join('').replace(sequence, (found) => {
    const own = Uint8Array.from(found, (byte) => byte.charCodeAt(0));
    return (own.length > 1 ? utf8(own) : undefined) ?? latin1.decode(own);
  });
}
