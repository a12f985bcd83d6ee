// The exact tier: JavaScript on BigInt. It is one function over the stack machine's own state, with calls on an explicit
// stack, so recursion can go deep, and a run can be paused and resumed at any loop.
import { range } from '../../../theories/collections';
import { limits } from '../../../theories/limits';
import { isTest } from '../../../theories/terms/value-operators';
import { representationOf } from '../../installed';
import { labelAt, savedBy, type StackProgram } from '../../stack/code';
import { identifier } from '../identifiers';
import { heatAt, loopsOf } from '../loops';
import { statementsOf } from '../registers';
import { cellsByUse, type RegisterOperand, type RegisterStatement, type StatementOf } from '../statement';

const prelude = `const { channels, arrays, texts, depth, fault, limit } = runtime;
const largest = 1n << ${limits.integerBits}n, smallest = -largest;
const times = (a, b) => { const product = a * b; return product < largest && product > smallest ? product : limit("integer"); };
const div = (a, b) => (a < 0n !== b < 0n && a % b !== 0n ? a / b - 1n : a / b);
const mod = (a, b) => { const rest = a % b; return rest !== 0n && rest < 0n !== b < 0n ? rest + b : rest; };`;

/** A pause copies the cells that are in variables, so only the busiest are. */
const mostVariables = 64;

export interface JsOptions {
  /** Whether to count steps. */
  readonly metered: boolean;
  /** Whether to pause at a loop whose wait has run out. */
  readonly pausing: boolean;
}

class JsEmitter {
  private readonly variables: Map<number, string>;

  constructor(
    private readonly program: StackProgram,
    statements: readonly RegisterStatement[],
    private readonly options: JsOptions,
  ) {
    const loops = loopsOf(program);
    const busiest = cellsByUse(statements, ({ address }) => heatAt(loops, address)).slice(0, mostVariables);
    this.variables = new Map(busiest.map(([cell]) => [cell, identifier(program.cells[cell], cell)]));
  }

  copyIn(): string[] {
    return [...this.variables].map(([cell, name]) => `let ${name} = cells[${cell}];`);
  }

  copyOut(): string[] {
    return [...this.variables].map(([cell, name]) => `cells[${cell}] = ${name};`);
  }

  statement(statement: RegisterStatement): string[] {
    const [a, b] = statement.operands.map((operand) => this.operand(operand));
    switch (statement.kind) {
      case 'move':
        return [`${this.operand(statement.to)} = ${a};`];
      case 'large':
        return [`${this.operand(statement.to)} = ${statement.value}n;`];
      case 'compute':
        return [
          `${this.operand(statement.to)} = ${statement.operator.js(a, b)}${isTest(statement.operator) ? ' ? 1n : 0n' : ''};`,
        ];
      case 'primitive': {
        const { primitive, subject } = statement.instruction;
        const code = primitive.js({ address: statement.address, subject }, a, b);
        return [statement.to === undefined ? `${code};` : `${this.operand(statement.to)} = ${code};`];
      }
      case 'label':
        return [`case ${statement.label}:`];
      case 'loop':
        return [
          `case ${statement.label}:`,
          ...(this.options.pausing
            ? [
                `if (--waits[${statement.label}] < 0) { ${this.leave(this.slots(statement.slots.settled), statement.address)} }`,
              ]
            : []),
          ...(this.options.metered ? ['if (--fuel < 0) limit("steps");'] : []),
        ];
      case 'jump':
        return [`label = ${statement.label}; continue;`];
      case 'unless':
        return [
          `if (${statement.operator ? `!(${statement.operator.js(a, b)})` : `${a} === 0n`}) { label = ${statement.label}; continue; }`,
        ];
      case 'call':
        return this.call(statement);
      case 'return': {
        const results = statement.operands.map((operand) => this.operand(operand));
        if (this.program.owners[statement.address] === 0) return [this.leave(results, -1)];
        const moves =
          results.length === 1
            ? `r0 = ${a}; `
            : `[${this.slots(results.length).join(', ')}] = [${results.join(', ')}]; `;
        return [`${results.length === 0 ? '' : moves}label = returns.pop(); continue;`];
      }
      case 'fault': {
        const { message, shown } = statement.instruction;
        const values = statement.operands
          .toReversed()
          .map((operand, i) => representationOf(shown[i]).js(this.operand(operand)));
        return [
          `fault(${JSON.stringify(message)}${shown === '' ? '' : ` + [${values.join(', ')}].join(" ")`}, ${statement.address});`,
        ];
      }
    }
  }

  private operand(operand: RegisterOperand): string {
    if (operand.kind === 'constant') return operand.value < 0n ? `(${operand.value}n)` : `${operand.value}n`;
    return operand.kind === 'register'
      ? `r${operand.index}`
      : (this.variables.get(operand.index) ?? `cells[${operand.index}]`);
  }

  private slots(count: number): string[] {
    return range(count).map((i) => `r${i}`);
  }

  private leave(slots: readonly string[], address: number): string {
    return `${slots.map((slot) => `stack.push(${slot}); `).join('')}state.address = ${address}; break run;`;
  }

  private call({ base, address, instruction: { routine, sort, label } }: StatementOf<'call'>): string[] {
    const { routines, owners } = this.program;
    const kept = [
      ...this.slots(base).map((slot) => ['stack', slot]),
      ...savedBy(routines[owners[address]]).map((index) => ['saved', this.operand({ kind: 'cell', index })]),
    ];
    const moved = (count: number): number[] => (base === 0 ? [] : range(count));
    return [
      ...kept.map(([pile, name]) => `${pile}.push(${name});`),
      ...moved(sort.source.length).map((i) => `r${i} = r${base + i};`),
      `if (returns.push(${label}) > depth.allowed) depth.deeper();`,
      `label = ${labelAt(this.program, routines[routine].start)}; continue;`,
      `case ${label}:`,
      ...moved(sort.target.length)
        .map((i) => `r${base + i} = r${i};`)
        .reverse(),
      ...kept.map(([pile, name]) => `${name} = ${pile}.pop();`).reverse(),
    ];
  }
}

/**
 * The body of a function of `runtime` that returns `run(state, label, slots)`. That runs from a label, where the current
 * routine has those slots, until the program ends or pauses.
 */
export function emitJs(program: StackProgram, options: JsOptions): string {
  const lowered = program.routines.map(({ start, end }) => statementsOf(program, start, end));
  const statements = lowered.flatMap((routine) => routine.statements);
  const registers = lowered.reduce((most, routine) => Math.max(most, routine.registers), 0);
  const emitter = new JsEmitter(program, statements, options);
  const code = statements.flatMap((statement) => emitter.statement(statement));
  const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
  return [
    prelude,
    'return function run(state, label, slots) {',
    ...indented([
      'const { stack, cells, returns, saved, waits } = state;',
      'let { fuel } = state;',
      ...emitter.copyIn(),
      ...range(registers).map((i) => `let r${i} = slots[${i}];`),
      'run: for (;;) switch (label) {',
      ...code.map((line) => (line.startsWith('case ') ? `  ${line}` : `    ${line}`)),
      '}',
      ...emitter.copyOut(),
      'state.fuel = fuel;',
    ]),
    '};',
  ].join('\n');
}
