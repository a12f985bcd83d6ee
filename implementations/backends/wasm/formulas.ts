// Formulas and conditions, as WebAssembly.
import { isTest } from '../../../theories/terms/value-operators';
import { applicationsIn, operatorOf, type Application, type Condition, type Formula } from '../formulas';
import { anything, narrowed, within } from '../intervals';
import { withConstant, type Location, type Operand } from '../statement';
import { known } from './arithmetic';
import type { WasmContext, WasmOperand } from './context';
import { outsideWindow } from './elements';
import { i64, outside, type WasmType } from './text';

export interface WasmScope extends WasmContext {
  readonly metered: boolean;
  /** Makes sure that the function has a local. */
  readonly declare: (local: string, type: WasmType) => void;
  readonly get: (operand: Operand) => string;
  readonly set: (location: Location, value: string) => void;
}

/** Other primitives may emit code, or use the scratch local, and so cannot be parts of one expression. */
export function isPlain(formula: Formula): boolean {
  return applicationsIn(formula).every(
    ({ statement }) => statement.kind !== 'primitive' || withConstant(statement.primitive.plain, statement),
  );
}

/** The value of a plain formula. Nothing in it is checked. A test gives an i32. */
function applied({ statement, operands }: Application, scope: WasmScope): WasmOperand {
  const [a, b = a] = operands.map((operand) => valueOf(operand, scope));
  if (statement.kind === 'primitive') {
    const range = statement.primitive.range?.(a, b) ?? anything;
    return { ...range, code: statement.primitive.wasm(scope, statement, a, b) };
  }
  if (statement.operator === undefined) return a;
  return { ...narrowed(anything, statement.operator.range(a, b)), code: statement.operator.wasm(a, b, scope, true) };
}

function givesTruth(formula: Formula): boolean {
  const operator = operatorOf(formula);
  return operator !== undefined && isTest(operator);
}

export function valueOf(formula: Formula, scope: WasmScope): WasmOperand {
  if (formula.kind === 'constant') return known(formula.value);
  if (formula.kind !== 'application') return { ...anything, code: scope.get(formula) };
  const value = applied(formula, scope);
  return givesTruth(formula) ? { ...value, code: `(i64.extend_i32_u ${value.code})` } : value;
}

/** The test that a formula has a truth value. */
export function isTrue(formula: Formula, scope: WasmScope, truth = true): string {
  if (formula.kind !== 'application' || !givesTruth(formula))
    return `(i64.${truth ? 'ne' : 'eq'} ${valueOf(formula, scope).code} ${i64(0)})`;
  const { code } = applied(formula, scope);
  return truth ? code : `(i32.eqz ${code})`;
}

/** The tests that the conditions fail, each once. */
export function failuresOf(conditions: readonly Condition[], scope: WasmScope): Set<string> {
  const failures = conditions.flatMap((condition) => {
    if ('holds' in condition) return isTrue(condition.formula, scope, !condition.holds);
    const value = valueOf(condition.formula, scope);
    if ('array' in condition) return outsideWindow(scope, condition.array, value.code);
    return within(value, condition.range) ? [] : outside(value.code, condition.range);
  });
  return new Set(failures);
}
