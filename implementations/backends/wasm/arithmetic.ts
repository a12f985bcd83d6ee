// Arithmetic in 64 bits. What could overflow first stops the run, for the exact tier to go on.
import { largest, small } from '../intervals';
import type { WasmContext, WasmOperand } from './context';
import { i64, outside, rarely } from './text';

export const known = (value: bigint): WasmOperand => ({ code: i64(value), low: value, high: value });

/** The test that a wrapped sum or difference is wrong. The sign of one operand makes it a single comparison. */
function wrapped(instruction: 'add' | 'sub', a: WasmOperand, b: WasmOperand, result: string): string {
  const adds = instruction === 'add';
  if (adds && a.low >= 0n && b.low >= 0n) return `(i64.lt_s ${result} ${i64(0)})`;
  if (b.low >= 0n || b.high <= 0n) return `(i64.${b.low >= 0n === adds ? 'lt_s' : 'gt_s'} ${result} ${a.code})`;
  if (adds && (a.low >= 0n || a.high <= 0n)) return wrapped(instruction, b, a, result);
  const signs = `(i64.xor ${b.code} ${adds ? result : a.code})`;
  return `(i64.lt_s (i64.and ${signs} (i64.xor ${a.code} ${result})) ${i64(0)})`;
}

function checkProduct(context: WasmContext, a: WasmOperand, b: WasmOperand): void {
  if (a.low === a.high && b.low !== b.high) return checkProduct(context, b, a);
  if (b.low === b.high) {
    const bound = largest / (b.low < 0n ? -b.low : b.low);
    return context.stopIf(outside(a.code, { low: a.low >= 0n ? 0n : -bound, high: bound }));
  }
  // Small factors are safe. For others, a floating-point product is near enough to tell.
  const real = ({ code }: WasmOperand): string => `(f64.convert_i64_s ${code})`;
  context.emit(outside(`(i64.or ${a.code} ${b.code})`, small), rarely);
  context.stopIf(`(f64.gt (f64.abs (f64.mul ${real(a)} ${real(b)})) (f64.const 9223372036854000000))`);
  context.emit('end');
}

type Emit = (a: WasmOperand, b: WasmOperand, context: WasmContext, safe: boolean) => string;

export function plain(instruction: string): (a: WasmOperand, b: WasmOperand) => string {
  return (a, b) => `(i64.${instruction} ${a.code} ${b.code})`;
}

function additive(instruction: 'add' | 'sub'): Emit {
  return (a, b, context, safe) => {
    const code = plain(instruction)(a, b);
    if (safe) return code;
    const result = context.hold(code);
    context.stopIf(wrapped(instruction, a, b, result));
    return result;
  };
}

export const checked: Readonly<Record<'add' | 'sub' | 'mul', Emit>> = {
  add: additive('add'),
  sub: additive('sub'),
  mul: (a, b, context, safe) => {
    if (!safe) checkProduct(context, a, b);
    return plain('mul')(a, b);
  },
};
