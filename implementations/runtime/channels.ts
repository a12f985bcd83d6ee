// Stand-alone JavaScript carries the text of `createChannels`, so it may refer to nothing outside itself.
import type { Host } from '../../theories/model/run';

export interface BufferedHost extends Host {
  /** Is given the way to get at the output that is held back, in case the run is cut short. */
  readonly onBuffer?: (flush: () => void) => void;
}

/** Buffered input and output. All tiers share one, so a hand-over repeats no output and loses no input. */
export interface Channels {
  readonly writeByte: (byte: number) => void;
  readonly writeBytes: (bytes: Uint8Array) => void;
  readonly writeInt: (value: bigint) => void;
  /** A 64-bit integer as its two signed halves, which WebAssembly can pass without making a BigInt. */
  readonly writeHalves: (high: number, low: number) => void;
  readonly flush: () => void;
  readonly readByte: () => number;
  /** Skips white space, and tells whether the input has ended. */
  readonly ended: () => boolean;
  /** The next integer, or why there is none. It stays the next until `takeInt` takes it. */
  readonly peekInt: () => bigint | 'ended' | 'malformed';
  readonly takeInt: () => ReturnType<Channels['peekInt']>;
}

export function createChannels(host: BufferedHost): Channels {
  const output = new Uint8Array(1 << 16);
  const encoder = new TextEncoder();
  let filled = 0;
  // The first lines go out at once even to a pipe, so that they show even if the program then loops.
  let promptLines = host.watched ? Infinity : 200;
  let input: Uint8Array | undefined = new Uint8Array();
  let offset = 0;
  let peeked: ReturnType<Channels['peekInt']> | undefined;

  function flush(): void {
    const length = filled;
    filled = 0;
    if (length > 0) host.write(output.subarray(0, length));
  }

  function writeByte(byte: number): void {
    output[filled++] = byte;
    if (filled === output.length || (byte === 10 && promptLines-- > 0)) flush();
  }

  function writeBytes(bytes: Uint8Array): void {
    for (let i = 0; i < bytes.length; i++) writeByte(bytes[i]);
  }

  function writeNumber(value: number): void {
    if (value < 0) writeByte(45);
    if (filled >= output.length - 16) flush();
    // In two parts that each fit in 32 bits, the digits come without a floating-point division.
    const upper = (Math.abs(value) / 1e8) | 0;
    let lower = (Math.abs(value) - 1e8 * upper) | 0;
    let end = filled + (upper > 0 ? 9 : 1);
    for (let rest = upper > 0 ? upper : lower; rest >= 10; rest = (rest / 10) | 0) end++;
    for (let i = end - 1; i >= filled; i--) {
      const tens = (lower / 10) | 0;
      output[i] = 48 + lower - 10 * tens;
      lower = tens;
      if (i === end - 8) lower = upper;
    }
    filled = end;
  }

  function writeInt(value: bigint): void {
    const number = Number(value);
    if (Math.abs(number) < 1e15) writeNumber(number);
    else writeBytes(encoder.encode(String(value)));
  }

  function writeHalves(high: number, low: number): void {
    const number = high * 2 ** 32 + (low >>> 0);
    if (Math.abs(number) < 1e15) writeNumber(number);
    else writeInt((BigInt(high) << 32n) + BigInt(low >>> 0));
  }

  function peek(): number {
    while (input !== undefined && offset === input.length) {
      // A prompt must show before the wait for its answer.
      flush();
      input = host.read();
      offset = 0;
    }
    return input === undefined ? -1 : input[offset];
  }

  function readByte(): number {
    const byte = peek();
    if (byte >= 0) offset++;
    return byte;
  }

  function ended(): boolean {
    for (let byte = peek(); byte === 32 || (byte >= 9 && byte <= 13); byte = peek()) offset++;
    return peek() < 0;
  }

  function scanInt(): ReturnType<Channels['peekInt']> {
    if (ended()) return 'ended';
    const negative = (peek() === 45 || peek() === 43) && readByte() === 45;
    let numeral = '';
    while (peek() >= 48 && peek() <= 57) numeral += String.fromCharCode(readByte());
    if (numeral === '') return 'malformed';
    return negative ? -BigInt(numeral) : BigInt(numeral);
  }

  function takeInt(): ReturnType<Channels['peekInt']> {
    const next = peeked ?? scanInt();
    peeked = undefined;
    return next;
  }

  host.onBuffer?.(flush);
  return {
    writeByte,
    writeBytes,
    writeInt,
    writeHalves,
    flush,
    readByte,
    ended,
    peekInt: () => (peeked ??= scanInt()),
    takeInt,
  };
}
