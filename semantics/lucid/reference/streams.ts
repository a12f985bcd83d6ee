// The input and output of the reference readings.
import { entry } from '../../../theories/collections';
import type { Host } from '../../../theories/model/run';
import { Failure } from '../../../theories/text/diagnostic';
import type { Span } from '../../../theories/text/source';
import { readItem, showItem, type Cursor, type Item } from '../items';
import type { Times } from '../syntax/tree';
import { timedReasons } from '../undefined';
import { failed, failure, type Result } from './pointwise';

export type Inputs = (name: string, time: bigint, at: Span) => Result;

function cursorOf(host: Host): Cursor {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  let [text, offset, ended] = ['', 0, false];
  const peek = (): string => {
    while (offset >= text.length && !ended) {
      const piece = host.read();
      [text, offset, ended] = [decoder.decode(piece, { stream: piece !== undefined }), 0, piece === undefined];
    }
    return text.charAt(offset);
  };
  return { peek, advance: () => void offset++ };
}

/** Each input takes the next items of standard input as it needs them, up to an `eod`. */
export function inputsFrom(host: Host, endsInEod: boolean): Inputs {
  const cursor = cursorOf(host);
  const taken = new Map<string, (Item | undefined)[]>();
  return (name, time, at) => {
    const own = entry(taken, name, () => []);
    while (own.length <= time && own.at(-1) !== 'eod') own.push(readItem(cursor));
    const item = time < own.length ? own[Number(time)] : 'eod';
    if (item === 'eod' && !endsInEod) return failure(timedReasons.ended(name) + time, at);
    return item ?? failure(timedReasons.malformed(name) + time, at);
  };
}

/** Prints a stream, one value a line. */
export function print(stream: (time: bigint) => Result, { from, count }: Times, host: Host): void {
  const encoder = new TextEncoder();
  for (let time = from; count === undefined || time < from + count; time++) {
    const result = stream(time);
    if (failed(result)) throw new Failure(result);
    if (result === 'eod') return;
    host.write(encoder.encode(`${showItem(result)}\n`));
  }
}
