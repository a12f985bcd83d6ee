// A fault in one of the definition's own procedures is shown at the phrase that called it. So in a program that can
// have such a fault, each of those calls leaves word of where it stands.
import { concatMap } from '../../theories/collections';
import { command } from '../../theories/terms/sort';
import { caller } from '../backends/c/context';
import { i32, store } from '../backends/wasm/text';
import type { Primitive } from '../machine-code';
import { mayFault, type Instruction } from './code';
import type { Body } from './draft';

const noteCaller: Primitive = {
  operator: { name: 'caller' },
  sort: command,
  faults: true,
  run: (runtime, { address }) => void (runtime.caller = address),
  js: ({ address }) => `runtime.caller = ${address}`,
  wasm: ({ layout }, { address }) => store('i32', layout.caller, i32(address)),
  c: ({ call, position }, { address }) => call(caller, 'called_from', position(address)),
};

export const isNote = (it: Instruction | undefined): boolean => it?.op === 'primitive' && it.primitive === noteCaller;

export const needsNote = (it: Instruction): boolean => it.at?.inHelper === true && mayFault(it);

export function withCallers(bodies: readonly Body[]): readonly Body[] {
  if (!bodies.some(({ code }) => code.some(needsNote))) return bodies;
  const noted = (call: Instruction): Instruction[] =>
    call.op === 'call' && call.at && !call.at.inHelper && bodies[call.routine].code[0].at?.inHelper
      ? [{ op: 'primitive', primitive: noteCaller, subject: 0, at: call.at }, call]
      : [call];
  return bodies.map((body) => ({ ...body, code: concatMap(body.code, noted) }));
}
