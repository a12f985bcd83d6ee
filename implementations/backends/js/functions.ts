// A program with heap values as JavaScript: a function for each routine, on the engine's own stack and heap.
// Each function has a twin that is a generator. Where the stack would run out, those go on with the calls on the heap.
import { present, range } from '../../../theories/collections';
import { isHidden } from '../../../theories/terms/action';
import { integers, onHeap, truths, type Letter } from '../../../theories/terms/domain';
import { isTest } from '../../../theories/terms/value-operators';
import { emitting, type Emitting } from '../../heap-code';
import { representationOf } from '../../installed';
import type { Computation } from '../../machine-code';
import { isAccess, isJump, type StackProgram } from '../../stack/code';
import { piece, textsOf } from '../c/context';
import { identifier } from '../identifiers';
import { loopsOf } from '../loops';
import { nest } from '../nesting';
import { statementsOf } from '../registers';
import { cellAt, isAt, type Operand, type RegisterStatement, type StatementOf } from '../statement';
import { prelude, smallIntegers } from './prelude';

/** In words: how much of the engine's stack the functions may take, and what a frame takes besides its variables. */
const [stackRoom, frameOverhead] = [50_000, 24];

const deepCalls = piece()`
function deeply(first) {
  const waiting = [];
  for (let running = first, result; ; ) {
    const { done, value } = running.next(result);
    if (done && waiting.length === 0) return value;
    if (done) { running = waiting.pop(); result = value; continue; }
    if (waiting.push(running) > depth.allowed) depth.deeper();
    running = value;
  }
}`;

const wordOf = (domain: Letter, value: string): string => (onHeap(domain) ? value : `BigInt(${value})`);

function fromWord(domain: Letter, word: string, { call }: Emitting): string {
  return domain === truths.letter ? `(${word}) !== 0n` : onHeap(domain) ? word : call(smallIntegers, 'small', word);
}

const routineName = ({ routines }: StackProgram, routine: number): string =>
  `${identifier(routines[routine].name, routine)}_routine`;

/** A call is spelled in one way in a function, and in another in its twin. */
type Line = string | ((deep: boolean) => string);

const margins = range(21).map((depth) => '  '.repeat(depth));

class FunctionEmitter {
  private readonly cellNames: string[] = [];

  constructor(
    private readonly program: StackProgram,
    private readonly context: Emitting,
    private readonly metered: boolean,
    /** The labels that are jumped back to. */
    private readonly loops: ReadonlySet<number>,
  ) {}

  routine(routine: number): string[] {
    const { start, end, sort, privates } = this.program.routines[routine];
    const { statements, registers } = statementsOf(this.program, start, end);
    const name = routineName(this.program, routine);
    const parameters = range(sort.source.length).map((i) => `r${i}`);
    const locals = [
      ...range(registers)
        .slice(parameters.length)
        .map((i) => `r${i}`),
      ...privates.map((cell) => this.value(cellAt(cell))),
    ];
    const lines = [...(locals.length === 0 ? [] : [`  let ${locals.join(', ')};`]), ...this.nested(statements)];
    const body = (deep: boolean): string =>
      lines.map((line) => (typeof line === 'string' ? line : line(deep))).join('\n');
    const head = `function ${name}(${['room', ...parameters].join(', ')}) {`;
    if (routine === 0) return [head, body(false), '}'];
    // A routine that calls nothing cannot take the stack much deeper.
    if (lines.every((line) => typeof line === 'string'))
      return [head, body(false), '}', `${name}.deep = function* (...given) { return ${name}(0, ...given); };`];
    const onward = this.context.call(deepCalls, 'deeply', `${name}.deep(${parameters.join(', ')})`);
    const check = `  if ((room -= ${frameOverhead + 2 * parameters.length + locals.length}) < 0) return ${onward};`;
    return [head, check, body(false), '}', `${name}.deep = function* (${parameters.join(', ')}) {`, body(true), '};'];
  }

  value(operand: Operand): string {
    if (operand.kind === 'register') return `r${operand.index}`;
    if (operand.kind !== 'constant')
      return (this.cellNames[operand.index] ??= identifier(this.program.cells[operand.index], operand.index));
    if (operand.domain === truths.letter) return String(operand.value !== 0n);
    return this.integer(operand.value);
  }

  private integer(value: bigint): string {
    const numeral = `${value}${Number.isSafeInteger(Number(value)) ? '' : 'n'}`;
    return value < 0n ? `(${numeral})` : numeral;
  }

  private nested(statements: readonly RegisterStatement[]): Line[] {
    const { opens, closes } = nest(statements, (address) => present(loopsOf(this.program).ends.get(address)));
    const lines: Line[] = [];
    const endings: string[][] = [];
    let depth = 1;
    const add = (line: Line): void => {
      const margin = margins[Math.min(depth, margins.length - 1)];
      lines.push(typeof line === 'string' ? margin + line : (deep) => margin + line(deep));
    };
    for (let i = 0; i <= statements.length; i++) {
      for (let count = closes.get(i) ?? 0; count > 0; count--) {
        const ending = present(endings.pop());
        ending.slice(0, -1).forEach(add);
        if (ending.length === 0) continue;
        depth--;
        add('}');
      }
      for (const { kind, label } of opens.get(i) ?? []) {
        const isIdle = kind === 'loop' && !this.loops.has(label);
        endings.push(isIdle ? [] : kind === 'loop' ? ['break;', '}'] : ['}']);
        if (isIdle) continue;
        add(`L${label}: ${kind === 'loop' ? 'for (;;) ' : ''}{`);
        depth++;
      }
      const line = i < statements.length ? this.statement(statements[i]) : '';
      if (line !== '') add(line);
    }
    return lines;
  }

  /** An operator that has no code for small integers is computed on words. */
  private applied(operator: Computation, [a, b]: readonly string[]): string {
    if (operator.small !== undefined) return operator.small(this.context, a, b);
    const result = operator.js(`BigInt(${a})`, `BigInt(${b})`);
    return isTest(operator) ? result : fromWord(operator.target, result, this.context);
  }

  private primitive(statement: StatementOf<'primitive'>, [a, b]: readonly string[]): string {
    const { small, js, sort } = statement.primitive;
    if (small !== undefined) return small(this.context, statement, a, b);
    const result = js(statement, `BigInt(${a})`, `BigInt(${b})`);
    return sort.target === '' ? result : fromWord(sort.target, result, this.context);
  }

  private call({ base, instruction }: StatementOf<'call' | 'enact'>, values: readonly string[], deep: boolean): string {
    const callee = instruction.op === 'call' ? routineName(this.program, instruction.routine) : `${values.at(-1)}.code`;
    const call = deep ? `yield ${callee}.deep(${values.join(', ')})` : `${callee}(${['room', ...values].join(', ')})`;
    const results = range(instruction.sort.target.length).map((i) => `r${base + i}`);
    return results.length === 0 ? `${call};` : `${together(results)} = ${call};`;
  }

  private statement(statement: RegisterStatement): Line {
    const values = statement.operands.map((operand) => this.value(operand));
    const assign = (to: Operand | undefined, code: string): string =>
      to ? `${this.value(to)} = ${code};` : `${code};`;
    const jump = (label: number): string => `${this.loops.has(label) ? 'continue' : 'break'} L${label};`;
    switch (statement.kind) {
      case 'move':
        return isAt(statement.operands[0], statement.to) ? '' : assign(statement.to, values[0]);
      case 'large':
        return assign(statement.to, this.integer(statement.value));
      case 'compute':
        return assign(statement.to, this.applied(statement.operator, values));
      case 'primitive':
        return assign(statement.to, this.primitive(statement, values));
      case 'heap': {
        const [{ operation, routine }, { tested, need, call, shared }] = [statement.instruction, this.context];
        const [position, name] = [() => String(statement.address), routine ? routineName(this.program, routine) : ''];
        const code = operation.js({ tested, need, call, shared, position, routine: name }, ...values);
        return statement.to && code === this.value(statement.to) ? '' : assign(statement.to, code);
      }
      case 'label':
        return '';
      case 'loop':
        return this.metered && !statement.uncounted ? 'if (--fuel < 0) limit("steps");' : '';
      case 'jump':
        return jump(statement.label);
      case 'unless':
        return `if (!${statement.operator ? `(${this.applied(statement.operator, values)})` : values[0]}) ${jump(statement.label)}`;
      case 'call':
      case 'enact':
        return (deep) => this.call(statement, values, deep);
      case 'return':
        return values.length === 0 ? 'return;' : `return ${together(values)};`;
      case 'fault': {
        const { message, shown } = statement.instruction;
        const data = values.toReversed().map((value, i) => representationOf(shown[i]).js(wordOf(shown[i], value)));
        return `fault(${JSON.stringify(message)}${shown === '' ? '' : ` + [${data.join(', ')}].join(" ")`}, ${statement.address});`;
      }
    }
  }
}

function together(values: readonly string[]): string {
  return values.length === 1 ? values[0] : `[${values.join(', ')}]`;
}

/** As `emitJs`, but the run can only start at the beginning, and never pauses. */
export function emitFunctions(program: StackProgram, metered: boolean): string {
  const { code, routines, addresses } = program;
  const context = emitting(program.tested);
  const loops = new Set<number>();
  code.forEach((it, address) => isJump(it) && addresses[it.label] <= address && loops.add(it.label));
  const emitter = new FunctionEmitter(program, context, metered, loops);
  const functions = routines.flatMap((_, routine) => emitter.routine(routine));

  const privates = new Set(routines.flatMap((routine) => routine.privates));
  const globals = [...new Set(code.filter(isAccess).map(({ cell }) => cell))].filter((cell) => !privates.has(cell));
  const cell = (index: number): string => emitter.value(cellAt(index));
  const { source, target } = routines[0].sort;
  const inputs = [...source].reverse().map((domain, i) => fromWord(domain, `slots[${i}]`, context));
  const results = range(target.length).map((i) => `r${i}`);
  const run = [
    'fuel = state.fuel;',
    ...globals.map((index) => `${cell(index)} = ${fromWord(integers.letter, `state.cells[${index}]`, context)};`),
    `${target === '' ? '' : `const ${together(results)} = `}${routineName(program, 0)}(${[stackRoom, ...inputs].join(', ')});`,
    ...results.map((result, i) => `state.stack.push(${wordOf(target[i], result)});`),
    ...globals.flatMap((index) =>
      isHidden(program.cells[index]) ? [] : `state.cells[${index}] = BigInt(${cell(index)});`,
    ),
  ];
  return [
    prelude,
    ...textsOf(context.pieces, { hosted: false, arrays: 0 }),
    `var ${['fuel', ...globals.map(cell)].join(', ')};`,
    ...functions,
    'return function run(state, label, slots) {',
    ...run.map((line) => `  ${line}`),
    '};',
  ].join('\n');
}
