// The tests at both ends of a counted loop, as WebAssembly.
import { isTest } from '../../../theories/terms/value-operators';
import { factorsOf, type Formula } from '../formulas';
import type { CountedLoop } from '../hoisting';
import { anything, narrowed } from '../intervals';
import { moderate } from '../magnitudes';
import { isAt, type Operand } from '../statement';
import { known } from './arithmetic';
import type { WasmContext, WasmOperand } from './context';
import { outsideWindow } from './elements';
import { i64, outside } from './text';

const short = { low: -(2n ** 31n), high: 2n ** 31n - 1n };

/**
 * Emits what must pass before the copy of the loop may run. That is nothing if the loop ends at its first test, for a
 * loop that has no round often starts past the end of its array.
 */
export function emitLoopTests(
  { counter, bound, rising, strict, factors, summands, steps, requirements }: CountedLoop,
  context: WasmContext,
  named: (operand: Operand) => string,
  failIf: (condition: string) => void,
): void {
  const first = { ...anything, code: named(counter) };
  const valueOf = (formula: Formula, count: WasmOperand = first): WasmOperand => {
    if (formula.kind === 'constant') return known(formula.value);
    if (formula.kind !== 'application') return isAt(formula, counter) ? count : { ...anything, code: named(formula) };
    const { statement } = formula;
    const [a, b = a] = formula.operands.map((operand) => valueOf(operand, count));
    if (statement.kind === 'primitive') {
      const range = statement.primitive.range?.(a, b) ?? anything;
      return { ...range, code: statement.primitive.wasm(context, statement, a, b) };
    }
    if (statement.operator === undefined) return a;
    const code = statement.operator.wasm(a, b, context, true);
    const range = narrowed(anything, statement.operator.range(a, b));
    return { ...range, code: isTest(statement.operator) ? `(i64.extend_i32_u ${code})` : code };
  };
  const tested = new Set<string>();
  const require = (fails: string): void => void (tested.has(fails) || (tested.add(fails), failIf(fails)));
  const requireShort = (formula: Formula): void => require(outside(valueOf(formula).code, short));

  factorsOf(bound).forEach(requireShort);
  const limit = valueOf(bound).code;
  context.emit(`(i64.${rising ? 'l' : 'g'}${strict ? 't' : 'e'}_s ${first.code} ${limit})`, 'if');
  factors.forEach(requireShort);
  for (const summand of summands) require(outside(valueOf(summand).code, moderate));
  for (const step of steps) require(`(i64.lt_s ${valueOf(step).code} ${i64(0)})`);
  const final = { ...anything, code: strict ? `(i64.${rising ? 'sub' : 'add'} ${limit} ${i64(1)})` : limit };
  for (const requirement of requirements) {
    for (const count of [first, final]) {
      const { code } = valueOf(requirement.formula, count);
      if ('array' in requirement) require(outsideWindow(context, requirement.array, code));
      else require(`(i64.${requirement.holds ? 'eq' : 'ne'} ${code} ${i64(0)})`);
    }
  }
  context.emit('end');
}
