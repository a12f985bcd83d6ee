// One routine of a program with heap values as a function.
import { last, present, range } from '../../../theories/collections';
import { onHeap, structureOf, truths, type Letter } from '../../../theories/terms/domain';
import { isTest } from '../../../theories/terms/value-operators';
import type { Emitting, HeapSite } from '../../heap-code';
import { representationOf } from '../../installed';
import type { Computation } from '../../machine-code';
import type { StackProgram } from '../../stack/code';
import { identifier } from '../identifiers';
import { loopsOf } from '../loops';
import { nest } from '../nesting';
import { statementsOf } from '../registers';
import { isAt, usesUp, type Location, type Operand, type RegisterStatement, type StatementOf } from '../statement';
import { roomCheck } from './deep-calls';
import { allocation, jsInteger, smallIntegers, surrogates } from './prelude';

/** How many objects that are made one after another are counted at once. */
const countedTogether = 4;

export const wordOf = (domain: Letter, value: string): string => (onHeap(domain) ? value : `BigInt(${value})`);

export function fromWord(domain: Letter, word: string, { call }: Emitting): string {
  if (structureOf(domain, 'text')) return call(surrogates, 'noted', word);
  return domain === truths.letter ? `(${word}) !== 0n` : onHeap(domain) ? word : call(smallIntegers, 'small', word);
}

export const routineName = ({ routines }: StackProgram, routine: number): string =>
  `${identifier(routines[routine].name, routine)}_routine`;

export const together = (values: readonly string[]): string =>
  values.length === 1 ? values[0] : `[${values.join(', ')}]`;

export interface JsEnvironment {
  readonly program: StackProgram;
  readonly context: Emitting;
  readonly metered: boolean;
  /** The labels that are jumped back to. */
  readonly loops: ReadonlySet<number>;
  /** The routines that call any. */
  readonly callers: ReadonlySet<number>;
  readonly cellName: (cell: number) => string;
}

/** One that is `inverted` jumps if its test holds. */
type JsStatement = RegisterStatement & { readonly inverted?: boolean };

/** A register's value that waits for its one use to contain it: a constant, or what the next statement takes. */
interface HeldValue {
  readonly to: Location;
  readonly code: string;
}

const margins = range(21).map((depth) => '  '.repeat(depth));

/** Joins each branch round a jump with that jump. */
function withInversions(statements: readonly RegisterStatement[]): JsStatement[] {
  const joined: JsStatement[] = [];
  for (let i = 0; i < statements.length; i++) {
    const [test, jump, label] = [statements[i], statements.at(i + 1), statements.at(i + 2)];
    const skips =
      test.kind === 'unless' && jump?.kind === 'jump' && label?.kind === 'label' && label.label === test.label;
    joined.push(skips ? (i++, { ...test, label: jump.label, inverted: true }) : test);
  }
  return joined;
}

class FunctionEmitter {
  /** Whether it calls a routine that may call another. */
  goesDeeper = false;
  private readonly lines: string[] = [];
  private depth = 1;
  private held: HeldValue[] = [];
  /** How many more objects may be made before they are counted again. */
  private counted = 0;

  constructor(private readonly env: JsEnvironment) {}

  private value(operand: Operand): string {
    if (operand.kind !== 'constant')
      return operand.kind === 'register' ? `r${operand.index}` : this.env.cellName(operand.index);
    if (operand.domain === truths.letter) return String(operand.value !== 0n);
    return jsInteger(this.env.context, operand.value);
  }

  body(statements: readonly JsStatement[]): string[] {
    const { program, loops } = this.env;
    const { opens, closes } = nest(statements, (address) => present(loopsOf(program).ends.get(address)));
    const endings: string[][] = [];
    for (let i = 0; i <= statements.length; i++) {
      if (closes.has(i) || statements[i]?.kind === 'loop') this.held.splice(0).forEach((it) => this.assignHeld(it));
      for (let count = closes.get(i) ?? 0; count > 0; count--) {
        const ending = present(endings.pop());
        ending.slice(0, -1).forEach((line) => this.add(line));
        if (ending.length === 0) continue;
        this.depth--;
        this.add('}');
      }
      for (const { kind, label } of opens.get(i) ?? []) {
        const isIdle = kind === 'loop' && !loops.has(label);
        endings.push(isIdle ? [] : kind === 'loop' ? ['break;', '}'] : ['}']);
        if (isIdle) continue;
        this.add(`L${label}: ${kind === 'loop' ? 'for (;;) ' : ''}{`);
        this.depth++;
      }
      if (i < statements.length) this.statement(statements[i], statements.at(i + 1));
    }
    return this.lines;
  }

  private add(line: string): void {
    this.lines.push(margins[Math.min(this.depth, margins.length - 1)] + line);
  }

  private assignHeld({ to, code }: HeldValue): void {
    this.add(`${this.value(to)} = ${code};`);
  }

  /** A held value is assigned after all, unless the statement contains it or passes it by. */
  private operands(statement: JsStatement): string[] {
    const { held } = this;
    const passesBy = statement.kind === 'heap' || statement.kind === 'compute' || statement.kind === 'primitive';
    const contained = held.filter(({ to }) => usesUp(statement, to));
    this.held = [];
    for (const it of held) {
      const isNamed = statement.operands.some((operand) => isAt(operand, it.to));
      if (contained.includes(it) || (passesBy && !isNamed && statement.to && isAt(statement.to, it.to))) continue;
      if (passesBy && !isNamed) this.held.push(it);
      else this.assignHeld(it);
    }
    return statement.operands.map((operand) => {
      const code = contained.find(({ to }) => isAt(operand, to))?.code ?? this.value(operand);
      // A point after a numeral would be a part of it.
      return /^\d/.test(code) && (statement.kind === 'heap' || statement.kind === 'enact') ? `(${code})` : code;
    });
  }

  /** An operator that has no code for small integers is computed on words. */
  private applied(operator: Computation, [a, b]: readonly string[]): string {
    const { context } = this.env;
    if (operator.small !== undefined) return operator.small(context, a, b);
    const result = operator.js(`BigInt(${a})`, `BigInt(${b})`);
    return isTest(operator) ? result : fromWord(operator.target, result, context);
  }

  private primitive(statement: StatementOf<'primitive'>, [a, b]: readonly string[]): string {
    const [{ small, js, sort }, { context }] = [statement.primitive, this.env];
    if (small !== undefined) return small(context, statement, a, b);
    const result = js(statement, `BigInt(${a})`, `BigInt(${b})`);
    return sort.target === '' ? result : fromWord(sort.target, result, context);
  }

  private heap(
    { instruction: { operation, routine }, address }: StatementOf<'heap'>,
    values: readonly string[],
  ): string {
    const { tested, need, call, shared } = this.env.context;
    const counting: HeapSite['need'] = (needed) => {
      need(needed);
      if (needed !== allocation || this.counted-- > 0) return;
      this.add('if (--allowance < 0) grow(0);');
      this.counted = countedTogether - 1;
    };
    const [position, name] = [(): string => String(address), routine ? routineName(this.env.program, routine) : ''];
    return operation.js({ tested, need: counting, call, shared, position, routine: name }, ...values);
  }

  private call({ base, instruction }: StatementOf<'call' | 'enact'>, values: readonly string[]): void {
    const callee =
      instruction.op === 'call' ? routineName(this.env.program, instruction.routine) : `${last(values)}.code`;
    const { length } = instruction.sort.target;
    const to = length === 0 ? '' : length === 1 ? `r${base} = ` : 't = ';
    const isLeaf = instruction.op === 'call' && !this.env.callers.has(instruction.routine);
    this.goesDeeper ||= !isLeaf;
    this.add(`${to}${callee}(${[isLeaf ? '0' : 'room', ...values].join(', ')});`);
    if (length > 1) range(length).forEach((i) => this.add(`r${base + i} = t[${i}];`));
  }

  private statement(statement: JsStatement, next: JsStatement | undefined): void {
    const [values, { loops, metered, context }] = [this.operands(statement), this.env];
    const assign = (to: Location | undefined, code: string, isConstant = false): void => {
      if (to === undefined) return this.add(`${code};`);
      const isTaken =
        (next?.kind === 'return' || (next?.kind === 'unless' && !next.operator)) && next.operands.length === 1;
      if (to.kind === 'register' && (isConstant || (isTaken && usesUp(next, to)))) this.held.push({ to, code });
      else if (code !== this.value(to)) this.add(`${this.value(to)} = ${code};`);
    };
    const jump = (label: number): string => `${loops.has(label) ? 'continue' : 'break'} L${label};`;
    switch (statement.kind) {
      case 'move':
        return assign(statement.to, values[0]);
      case 'large':
        return assign(statement.to, jsInteger(context, statement.value));
      case 'compute':
        return assign(statement.to, this.applied(statement.operator, values));
      case 'primitive':
        return assign(statement.to, this.primitive(statement, values));
      case 'heap': {
        const { operation, routine } = statement.instruction;
        const isConstant = operation.constant !== undefined || (routine !== undefined && values.length === 0);
        return assign(statement.to, this.heap(statement, values), isConstant);
      }
      case 'label':
        return void (this.counted = 0);
      case 'loop':
        if (loops.has(statement.label)) this.counted = 0;
        return metered && !statement.uncounted ? this.add('if (--fuel < 0) limit("steps");') : undefined;
      case 'jump':
        return this.add(jump(statement.label));
      case 'unless': {
        const test = statement.operator ? this.applied(statement.operator, values) : values[0];
        return this.add(`if (${statement.inverted ? test : `!(${test})`}) ${jump(statement.label)}`);
      }
      case 'call':
      case 'enact':
        return this.call(statement, values);
      case 'return':
        return this.add(values.length === 0 ? 'return;' : `return ${together(values)};`);
      case 'fault': {
        const { message, shown } = statement.instruction;
        const data = values.toReversed().map((value, i) => representationOf(shown[i]).js(wordOf(shown[i], value)));
        return this.add(
          `fault(${JSON.stringify(message)}${shown === '' ? '' : ` + [${data.join(', ')}].join(" ")`}, ${statement.address});`,
        );
      }
    }
  }
}

export function emitFunction(routine: number, env: JsEnvironment): string {
  const [{ program, context }, emitter] = [env, new FunctionEmitter(env)];
  const { start, end, sort, privates } = program.routines[routine];
  const { statements, registers } = statementsOf(program, start, end);
  const [name, names] = [routineName(program, routine), range(registers).map((i) => `r${i}`)];
  const parameters = names.slice(0, sort.source.length);
  const locals = ['t', ...names.slice(parameters.length), ...privates.map((cell) => env.cellName(cell))];
  const lines = [`  var ${locals.join(', ')};`, ...emitter.body(withInversions(statements))];
  // A routine whose callees call nothing cannot take the stack much deeper.
  if (routine > 0 && emitter.goesDeeper)
    lines.unshift(`  ${roomCheck(context, name, parameters, 2 * parameters.length + locals.length)}`);
  return `const ${name} = function (${['room', ...parameters].join(', ')}) {\n${lines.join('\n')}\n};`;
}
