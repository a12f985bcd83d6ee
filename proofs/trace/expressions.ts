// What the variables of a trace stand for: right sides, and Lisper's output expressions ψ.
import { present } from '../../theories/collections';
import { domainOf } from '../../theories/terms/domain';
import { levels } from '../../theories/terms/value-operators';
import { application, bottomUp, sharedAmong, word, type Printed } from './dag';
import { isVariable, type SingleAssignment, type TraceExpression, type TraceVariable } from './trace';

/** An initial value has the name of its place, and `x@2` is what the second assignment to x gave it. */
export function nameOf({ place, version }: TraceVariable): string {
  return version === 0 ? place : `${place}@${version}`;
}

const within = (expression: TraceExpression): readonly TraceExpression[] =>
  expression.kind === 'computed' ? expression.operands : [];

const through = (expression: TraceExpression): readonly TraceExpression[] =>
  expression.kind === 'assignment' ? [expression.expression] : within(expression);

/** The variables that an assignment uses, each once. */
export function usesOf({ expression }: SingleAssignment): TraceVariable[] {
  return bottomUp([expression], within).filter(isVariable);
}

/** An expression whose shared parts are named. Each definition uses only those before it. */
export interface Shared {
  readonly expression: string;
  readonly where: readonly { readonly name: string; readonly expression: string }[];
}

function showShared(root: TraceExpression, operandsOf: typeof within): Shared {
  const nodes = bottomUp([root], operandsOf);
  const shared = sharedAmong(nodes, operandsOf);
  const printed = new Map<TraceExpression, Printed>();
  const where: { name: string; expression: string }[] = [];

  function print(node: TraceExpression, operands: readonly Printed[]): Printed {
    if (node.kind === 'constant') return word(domainOf(node.domain).show(node.datum));
    if (node.kind !== 'computed') return operands[0] ?? word(nameOf(node));
    return application(node.operator.sign, node.operator.level, operands);
  }

  for (const node of nodes) {
    const operands = operandsOf(node).map((operand) => present(printed.get(operand)));
    const whole = print(node, operands);
    const name =
      shared.has(node) &&
      (whole.level < levels.atom || whole.text.endsWith(')')) &&
      (isVariable(node) ? nameOf(node) : `@${where.length + 1}`);
    if (name) where.push({ name, expression: whole.text });
    printed.set(node, name ? word(name) : whole);
  }
  return { expression: present(printed.get(root)).text, where };
}

/** The right side of an assignment, over the variables that it uses. */
export function rightSideOf({ expression }: SingleAssignment): string {
  const { expression: text, where } = showShared(expression, within);
  return where.length === 0
    ? text
    : `${text} where ${where.map((part) => `${part.name} = ${part.expression}`).join(', ')}`;
}

/** ψ: a value as an expression over the inputs alone. Its size is linear in that of the trace. */
export function outputExpression(value: TraceExpression): Shared {
  return showShared(value, through);
}
