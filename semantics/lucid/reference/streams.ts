// The input and output of the reference readings.
import { entry } from '../../../theories/collections';
import type { Host } from '../../../theories/model/run';
import { Failure } from '../../../theories/text/diagnostic';
import type { Span } from '../../../theories/text/source';
import { truthWords, type Item, type Times } from '../syntax/tree';
import { timedReasons } from '../undefined';
import { failed, failure, type Result } from './pointwise';

export type Inputs = (name: string, time: bigint, at: Span) => Result;

function* wordsFrom(host: Host): Generator<string, undefined> {
  let word = '';
  for (let piece = host.read(); piece !== undefined; piece = host.read()) {
    for (const byte of piece) {
      if (byte > 32) word += String.fromCharCode(byte);
      else if (word !== '') {
        yield word;
        word = '';
      }
    }
  }
  if (word !== '') yield word;
  return undefined;
}

function itemOf(word: string): Item | undefined {
  return /^[-+~]?\d+$/.test(word) ? BigInt(word.replace('~', '-')) : truthWords.get(word);
}

/** Each input takes the next words of standard input as it needs them. */
export function inputsFrom(host: Host, endsInEod: boolean): Inputs {
  const words = wordsFrom(host);
  const taken = new Map<string, string[]>();
  return (name, time, at) => {
    const own = entry(taken, name, () => []);
    while (own.length <= time) {
      const word = words.next().value;
      if (word === undefined) return endsInEod ? 'eod' : failure(timedReasons.ended(name) + time, at);
      own.push(word);
    }
    return itemOf(own[Number(time)]) ?? failure(timedReasons.malformed(name) + time, at);
  };
}

/** Prints a stream, one value a line. */
export function print(stream: (time: bigint) => Result, { from, count }: Times, host: Host): void {
  const encoder = new TextEncoder();
  for (let time = from; count === undefined || time < from + count; time++) {
    const result = stream(time);
    if (failed(result)) throw new Failure(result);
    if (result === 'eod') return;
    host.write(encoder.encode(`${result}\n`));
  }
}
