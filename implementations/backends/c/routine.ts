// One routine as a C function.
import { last, present, range } from '../../../theories/collections';
import { onHeap } from '../../../theories/terms/domain';
import type { Annotate } from '../../../theories/text/source';
import { cClosure } from '../../extensions/closures';
import { Emitting } from '../../heap-code';
import type { StackProgram } from '../../stack/code';
import { baseCaseAt, type BaseCase } from '../base-cases';
import { labelsIn, type CountedLoop, type Step } from '../counted-loop';
import { identifier } from '../identifiers';
import { smallest } from '../intervals';
import { planOf } from '../plan';
import { statementsOf } from '../registers';
import {
  cellAt,
  isAt,
  register,
  usesUp,
  type Location,
  type Operand,
  type PlannedStatement,
  type RegisterStatement,
  type StatementOf,
} from '../statement';
import { cursorSetting } from './arrays';
import { inBlocks, type Line } from './blocks';
import { cText, type CContext, type CExpression } from './context';
import { effortFor } from './effort';
import { applied, negated, tight } from './expressions';
import { expressionOf, testing, type CScope } from './formulas';
import { printerOf } from './printers';
import { deepStack, faultReport, overflow, stepCounter } from './runtime';
import { summing, taking } from './sums';
import { cTexts } from './texts';

export interface CEnvironment extends CContext, Emitting {
  readonly program: StackProgram;
  readonly metered: boolean;
  readonly annotate?: Annotate;
  /** The routines that are told how much room is left for calls. */
  readonly deep: ReadonlySet<number>;
  /** The routines that have been split, and their parts. */
  readonly huge: ReadonlySet<number>;
}

/** In lower case, since a header may define a macro such as `M_PI_2`. */
export const cellName = ({ cells }: StackProgram, cell: number): string => identifier(cells[cell], cell).toLowerCase();

function routineName({ routines }: StackProgram, routine: number): string {
  return routine === 0 ? 'program' : `${identifier(routines[routine].name, routine)}_routine`;
}

/** Several results come back in a structure. */
export function resultType(count: number): string {
  return count === 0 ? 'void' : count === 1 ? 'Z' : `struct results${count}`;
}

export function signatureOf(routine: number, { program, deep }: CEnvironment): string {
  const { source, target } = program.routines[routine].sort;
  const parameters = [...range(source.length).map((i) => `Z r${i}`), ...(deep.has(routine) ? ['long room'] : [])];
  // The collector takes the frame that calls the main routine for the base of the stack.
  const kept = routine === 0 && program.heap ? '__attribute__((noinline)) ' : '';
  return `${kept}static ${resultType(routine === 0 ? 0 : target.length)} ${routineName(program, routine)}(${parameters.join(', ') || 'void'})`;
}

/** A register's new value, held back in the hope that its one use comes next and can contain it. */
interface PendingValue extends CExpression {
  readonly to: Location;
  readonly operators: number;
  /** Whether it reads input or may fault. C evaluates operands in any order, so it cannot stand beside another. */
  readonly ordered: boolean;
}

const mostOperators = 5;

class RoutineEmitter {
  /** The locals that are read, and all that are named, since C compilers warn of the others. */
  private readonly read = new Set<string>();
  private readonly registers = new Set<number>();
  private readonly locals: ReadonlySet<number>;
  private readonly body: Line[] = [];
  private readonly pending: PendingValue[] = [];
  private readonly scope: CScope;
  /** Labels from this one up are free. */
  private labels: number;

  constructor(
    private readonly routine: number,
    /** Cells of the store that none of its callees names. It keeps them in locals while it runs. */
    private readonly cached: readonly number[],
    private readonly env: CEnvironment,
  ) {
    this.locals = new Set([...env.program.routines[routine].privates, ...cached]);
    this.scope = { ...env, named: (operand) => this.value(operand) };
    this.labels = env.program.addresses.length;
  }

  lines(): string[] {
    const { program, deep, call, metered, huge } = this.env;
    const { start, end, sort, privates, recursive } = program.routines[this.routine];
    const code = statementsOf(program, start, end);
    const [{ statements }, { steps }] = [code, planOf(code, { metered, sparing: huge.has(this.routine) })];
    const hasCursor = steps.some((step) => 'cursor' in step);
    this.steps(steps, new Map());

    const parameters = range(sort.source.length).map((i) => `r${i}`);
    const others = [...this.registers].filter((i) => i >= parameters.length);
    const registers = others.sort((a, b) => a - b).map((i) => `r${i}`);
    const [own, cached] = [privates, this.cached].map((cells) => cells.map((cell) => cellName(program, cell)));
    // A subscript that goes by the cursor leaves its operand unread.
    const unread = [...parameters, ...registers, ...own, ...cached].filter((name) => hasCursor || !this.read.has(name));
    const uses = statements
      .filter((use) => use.kind === 'primitive')
      .filter(({ primitive }) => primitive.operator.subject === 'array');
    const arrays = new Set(uses.map(({ subject }) => this.env.array(subject)));
    const opening = [
      ...cached.map((name) => `Z ${name} = cells.${name};`),
      ...[...arrays].map((name) => `const struct array ${name} = arrays.${name};`),
      ...own.map((name) => `Z ${name} = 0;`),
      ...(registers.length === 0 ? [] : [`Z ${registers.map((name) => `${name} = 0`).join(', ')};`]),
      ...(steps.some(({ kind }) => kind === 'counted') ? ['int safe;'] : []),
      ...(hasCursor ? ['Element *cursor = NULL;'] : []),
      ...(program.heap ? ['(void)room;'] : []),
      ...unread.map((name) => `(void)${name};`),
      ...(recursive && deep.has(this.routine) && statements.some(({ kind }) => kind === 'call' || kind === 'enact')
        ? [`${call(deepStack, 'check_room', '--room')};`]
        : []),
    ];
    const head = `${program.heap ? '' : effortFor(statements, huge.has(this.routine), this.env)}${signatureOf(this.routine, this.env)} {`;
    return [head, ...opening.map((line) => `  ${line}`), ...inBlocks(this.body), '}'];
  }

  private place({ kind, index }: Location): string {
    if (kind === 'cell') return (this.locals.has(index) ? '' : 'cells.') + cellName(this.env.program, index);
    this.registers.add(index);
    return `r${index}`;
  }

  private value(operand: Operand): string {
    if (operand.kind === 'constant') return operand.value === smallest ? 'LLONG_MIN' : String(operand.value);
    const name = this.place(operand);
    this.read.add(name);
    return name;
  }

  private flush(): void {
    for (const { to, text } of this.pending.splice(0))
      this.body.push({ kind: 'statement', text: `${this.place(to)} = ${text};` });
  }

  /** The pending values that a statement can contain: the latest ones, so that nothing changes its turn. */
  private contained(statement: RegisterStatement): PendingValue[] {
    const taken: PendingValue[] = [];
    for (let operators = 0; this.pending.length > 0;) {
      const next = last(this.pending);
      operators += next.operators;
      if (!usesUp(statement, next.to) || operators > mostOperators) break;
      if (taken.some(({ to, ordered }) => ordered || next.ordered || isAt(to, next.to))) break;
      taken.push(next);
      this.pending.pop();
    }
    if (this.pending.some(({ to }) => statement.operands.some((operand) => isAt(operand, to)))) this.flush();
    return taken;
  }

  private add(...lines: readonly (string | Line)[]): void {
    this.flush();
    for (const line of lines) this.body.push(typeof line === 'string' ? { kind: 'statement', text: line } : line);
  }

  private steps(steps: readonly Step[], renamed: ReadonlyMap<number, number>): void {
    for (const step of steps) {
      if (step.kind === 'counted') this.versioned(step, renamed);
      else if (!('label' in step) || !renamed.has(step.label)) this.statement(step);
      else this.statement({ ...step, label: present(renamed.get(step.label)) });
    }
  }

  /** A loop without the checks that pass at both its ends, or else as it is. */
  private versioned(loop: CountedLoop, renamed: ReadonlyMap<number, number>): void {
    const [checked, after] = [this.labels++, this.labels++];
    this.add(
      '/* What holds in the first round and the last need not be checked in each. */',
      ...testing('safe', [...loop.entry, ...loop.conditions], this.scope),
      { kind: 'jump', label: checked, when: { holds: '!safe', fails: 'safe', tests: 1 } },
    );
    if (loop.sums) this.add(...summing(loop.sums, loop.counter, loop.address, this.scope));
    if (loop.taking) this.add(taking(loop.taking, loop.counter, this.scope));
    const own = [...labelsIn(loop.original)].map((label) => [label, this.labels++] as const);
    this.steps(loop.copy, new Map([...renamed, ...own]));
    if (last(loop.copy).kind !== 'jump') this.add({ kind: 'jump', label: after });
    this.add({ kind: 'label', label: checked });
    this.steps(loop.original, renamed);
    this.add({ kind: 'label', label: after });
  }

  private statement(statement: PlannedStatement): void {
    const { env } = this;
    const { program, call, position, metered, annotate } = env;
    const marked = (code: string): string => annotate?.(code, program.code[statement.address].at) ?? code;
    const add = (...lines: readonly (string | Line)[]): void =>
      this.add(...lines.map((line) => (typeof line === 'string' ? marked(line) : line)));
    if (statement.kind === 'large') return add(`${call(overflow, 'overflow')};`);
    if (statement.kind === 'move' && isAt(statement.operands[0], statement.to)) return;
    if (statement.kind === 'primitive' && statement.cursor?.sets)
      add(cursorSetting(env, statement.subject, this.value(statement.operands[0]), statement.cursor));

    // An operation that may fault may name an operand twice, and so does a base case.
    const early = statement.kind === 'call' && !metered ? baseCaseAt(program, statement) : undefined;
    const repeats = early || (statement.kind === 'heap' && statement.instruction.operation.faults);
    const inner = repeats ? (this.flush(), []) : this.contained(statement);
    const operands = statement.operands.map(
      (operand): CExpression => inner.find(({ to }) => isAt(operand, to)) ?? { text: this.value(operand) },
    );
    const values = operands.map(({ text }) => text);
    const assign = (to: Location, { text, loose }: CExpression, ordered: boolean): void => {
      if (to.kind === 'cell') return add(`${this.place(to)} = ${text};`);
      if (this.pending.length > mostOperators) this.flush();
      const operators = inner.reduce((sum, part) => sum + part.operators, 1);
      this.pending.push({
        to,
        text: marked(text),
        loose,
        operators,
        ordered: ordered || inner.some((part) => part.ordered),
      });
    };

    switch (statement.kind) {
      case 'move':
        return add(`${this.place(statement.to)} = ${values[0]};`);
      case 'compute':
        return assign(statement.to, applied(env, statement.operator, operands, statement), false);
      case 'primitive': {
        const { primitive } = statement;
        const text = primitive.c(env, statement, values[0], values[1]);
        return statement.to ? assign(statement.to, { text }, !primitive.subscripts) : add(`${text};`);
      }
      case 'heap': {
        const { operation, routine = 0 } = statement.instruction;
        const site = { ...env, position: () => position(statement.address), routine: routineName(program, routine) };
        const text = operation.c(site, ...operands.map(tight));
        return statement.to ? assign(statement.to, { text }, operation.constant === undefined) : add(`${text};`);
      }
      case 'label':
      case 'jump':
        return add({ kind: statement.kind, label: statement.label });
      case 'loop':
        return add(
          { kind: 'loop', label: statement.label },
          ...(metered && !statement.uncounted ? [`${call(stepCounter, 'step')};`] : []),
        );
      case 'unless': {
        const { operator, label } = statement;
        const [holds, fails] = operator
          ? [true, false].map((opposite) => applied(env, operator, operands, { fails: opposite }))
          : [negated(operands[0]), operands[0]];
        return add({ kind: 'jump', label, when: { holds: marked(holds.text), fails: marked(fails.text), tests: 1 } });
      }
      case 'call':
      case 'enact':
        return add(...this.call(statement, values, early));
      case 'return':
        return add(...this.return(values));
      case 'fault': {
        const { message, shown } = statement.instruction;
        if (onHeap(shown))
          return add(
            `${call(cTexts.fault, 'fault_with_text', position(statement.address), cText(message), values[0])};`,
          );
        const words = values.toReversed().map((word, i) => `{${printerOf(shown[i], env)}, ${word}}, `);
        const data = shown === '' ? 'NULL' : `(struct shown[]){${words.join('')}{NULL, 0}}`;
        return add(`${call(faultReport, 'fault', position(statement.address), cText(message), data)};`);
      }
    }
    return statement satisfies never;
  }

  private call(
    { base, instruction }: StatementOf<'call' | 'enact'>,
    values: readonly string[],
    early?: BaseCase,
  ): string[] {
    const [{ program, deep }, { sort }] = [this.env, instruction];
    const type = `${resultType(sort.target.length)} (*)(${'Z, '.repeat(values.length)}long)`;
    const callee =
      instruction.op === 'call'
        ? routineName(program, instruction.routine)
        : `((${type})${this.env.call(cClosure, 'closure_at', last(values))}->code)`;
    const call = `${callee}(${[...values, ...(instruction.op === 'enact' || deep.has(instruction.routine) ? ['room'] : [])].join(', ')})`;
    const results = range(sort.target.length).map((i) => this.place(register(base + i)));
    if (early) {
      const [test, result] = [
        expressionOf(early.test, this.scope, !early.holds),
        expressionOf(early.result, this.scope),
      ];
      return [`${results[0]} = ${test.text} ? ${result.text} : ${call};`];
    }
    if (results.length < 2) return [[...results, `${call};`].join(' = ')];
    const unpacked = results.map((name, i) => `${name} = results.value[${i}];`);
    return [`{ ${resultType(results.length)} results = ${call}; ${unpacked.join(' ')} }`];
  }

  private return(values: readonly string[]): string[] {
    const given = this.cached.map(
      (index) => `cells.${cellName(this.env.program, index)} = ${this.value(cellAt(index))};`,
    );
    if (this.routine !== 0) {
      const result = values.length < 2 ? values : [`(${resultType(values.length)}){{${values.join(', ')}}}`];
      return [...given, `${['return', ...result].join(' ')};`];
    }
    return [...given, ...values.map((value, i) => `values[${i}] = ${value};`), 'return;'];
  }
}

export function emitRoutine(routine: number, cached: readonly number[], env: CEnvironment): string {
  return new RoutineEmitter(routine, cached, env).lines().join('\n');
}
