// Each function is told how much room is left on the engine's stack. Where that runs out, the calls go on in generators, whose
// frames lie on the heap. Few functions ever need one, so it is made then, from the function's own text.
import type { Emitting } from '../../heap-code';
import { piece } from '../c/context';

/** In words: how much of the engine's stack the functions may take, and what a frame takes besides its variables. */
export const stackRoom = 50_000;
const frameOverhead = 24;

/** A call that hands on its room has a line to itself, which no text can imitate. In a generator it yields the callee's. */
const deepCalls = piece()`
function generatorOf(routine) {
  const text = String(routine)
    .replace(/\n *if \(\(room -=.*/, "")
    .replace(/\n( *(?:\w+ = )?)([^\s"]+)\(room(?=[,)])/g, "\n$1yield deep($2)(0");
  return eval("(function*" + text.slice("function".length) + ")");
}
const deep = (routine) => (routine.generator ??= generatorOf(routine));
function deeply(routine, ...given) {
  const waiting = [];
  for (let running = deep(routine)(0, ...given), result; ; ) {
    const { done, value } = running.next(result);
    if (done && waiting.length === 0) return value;
    if (done) { running = waiting.pop(); result = value; continue; }
    if (waiting.push(running) > depth.allowed) depth.deeper();
    running = value;
  }
}`;

/** The first statement of a function that has so many words of variables. */
export function roomCheck({ call }: Emitting, name: string, parameters: readonly string[], words: number): string {
  return `if ((room -= ${frameOverhead + words}) < 0) return ${call(deepCalls, 'deeply', name, ...parameters)};`;
}
