// The exact tier: JavaScript on BigInt. It is one function over the stack machine's own state, with calls on an explicit
// stack, so recursion can go deep, and a run can be paused and resumed at any loop.
import { range } from '../../../theories/collections';
import { isTest } from '../../../theories/terms/value-operators';
import { representationOf } from '../../installed';
import { labelAt, savedBy, type StackProgram } from '../../stack/code';
import { identifier } from '../identifiers';
import { frequencyAt, loopsOf } from '../loops';
import { statementsOf } from '../registers';
import { cellAt, cellsByUse, type Operand, type RegisterStatement, type StatementOf } from '../statement';
import { emitFunctions } from './functions';
import { prelude } from './prelude';

/** A pause copies the cells that are in variables, so only the busiest are. */
const mostVariables = 64;

export interface JsOptions {
  /** Whether to count steps. */
  readonly metered: boolean;
  /** Whether to pause at a loop whose wait has run out. */
  readonly pausing: boolean;
}

const registersBelow = (count: number): string[] => range(count).map((i) => `r${i}`);

function leave(slots: readonly string[], address: number): string {
  return `${slots.map((slot) => `stack.push(${slot}); `).join('')}state.address = ${address}; break run;`;
}

type Spell = (operand: Operand) => string;

function callLines({ base, address, instruction }: StatementOf<'call'>, program: StackProgram, spell: Spell): string[] {
  const { routine, sort, label } = instruction;
  const kept = [
    ...registersBelow(base).map((slot) => ['stack', slot]),
    ...savedBy(program.routines[program.owners[address]]).map((cell) => ['saved', spell(cellAt(cell))]),
  ];
  const [given, results] = [sort.source, sort.target].map(({ length }) => (base === 0 ? [] : range(length)));
  return [
    ...kept.map(([pile, name]) => `${pile}.push(${name});`),
    ...given.map((i) => `r${i} = r${base + i};`),
    `if (returns.push(${label}) > depth.allowed) depth.deeper();`,
    `label = ${labelAt(program, program.routines[routine].start)}; continue;`,
    `case ${label}:`,
    ...results.map((i) => `r${base + i} = r${i};`).reverse(),
    ...kept.map(([pile, name]) => `${name} = ${pile}.pop();`).reverse(),
  ];
}

function linesOf(statement: RegisterStatement, program: StackProgram, spell: Spell, options: JsOptions): string[] {
  const values = statement.operands.map(spell);
  const [a, b] = values;
  const assign = (to: Operand | undefined, code: string): string[] => [to ? `${spell(to)} = ${code};` : `${code};`];
  switch (statement.kind) {
    case 'move':
      return assign(statement.to, a);
    case 'large':
      return assign(statement.to, `${statement.value}n`);
    case 'compute':
      return assign(statement.to, statement.operator.js(a, b) + (isTest(statement.operator) ? ' ? 1n : 0n' : ''));
    case 'primitive':
      return assign(statement.to, statement.primitive.js(statement, a, b));
    case 'heap':
    case 'enact':
      throw new Error('a program with heap values has a function for each routine');
    case 'label':
      return [`case ${statement.label}:`];
    case 'loop': {
      const { label, slots, address } = statement;
      return [
        `case ${label}:`,
        ...(options.pausing ? [`if (--waits[${label}] < 0) { ${leave(registersBelow(slots.settled), address)} }`] : []),
        ...(options.metered ? ['if (--fuel < 0) limit("steps");'] : []),
      ];
    }
    case 'jump':
      return [`label = ${statement.label}; continue;`];
    case 'unless': {
      const fails = statement.operator ? `!(${statement.operator.js(a, b)})` : `${a} === 0n`;
      return [`if (${fails}) { label = ${statement.label}; continue; }`];
    }
    case 'call':
      return callLines(statement, program, spell);
    case 'return': {
      if (program.owners[statement.address] === 0) return [leave(values, -1)];
      const resume = 'label = returns.pop(); continue;';
      if (values.length < 2) return [values.length === 0 ? resume : `r0 = ${a}; ${resume}`];
      return [`[${registersBelow(values.length).join(', ')}] = [${values.join(', ')}]; ${resume}`];
    }
    case 'fault': {
      const { message, shown } = statement.instruction;
      const data = values.toReversed().map((word, i) => representationOf(shown[i]).js(word));
      const suffix = shown === '' ? '' : ` + [${data.join(', ')}].join(" ")`;
      return [`fault(${JSON.stringify(message)}${suffix}, ${statement.address});`];
    }
  }
}

/**
 * The body of a function of `runtime` that returns `run(state, label, slots)`. That runs from a label, where the current
 * routine has those slots, until the program ends or pauses.
 */
export function emitJs(program: StackProgram, options: JsOptions): string {
  if (program.heap) return emitFunctions(program, options.metered);
  const lowered = program.routines.map(({ start, end }) => statementsOf(program, start, end));
  const statements = lowered.flatMap((routine) => routine.statements);
  const registers = lowered.reduce((most, routine) => Math.max(most, routine.registers), 0);
  const loops = loopsOf(program);
  const busiest = cellsByUse(statements, ({ address }) => frequencyAt(loops, address)).slice(0, mostVariables);
  const variables = new Map(busiest.map(([cell]) => [cell, identifier(program.cells[cell], cell)]));
  const spell: Spell = (operand) => {
    if (operand.kind === 'constant') return operand.value < 0n ? `(${operand.value}n)` : `${operand.value}n`;
    if (operand.kind === 'register') return `r${operand.index}`;
    return variables.get(operand.index) ?? `cells[${operand.index}]`;
  };
  const code = statements.flatMap((statement) => linesOf(statement, program, spell, options));
  const body = [
    'const { stack, cells, returns, saved, waits } = state;',
    'let { fuel } = state;',
    ...[...variables].map(([cell, name]) => `let ${name} = cells[${cell}];`),
    ...range(registers).map((i) => `let r${i} = slots[${i}];`),
    'run: for (;;) switch (label) {',
    ...code.map((line) => (line.startsWith('case ') ? `  ${line}` : `    ${line}`)),
    '}',
    ...[...variables].map(([cell, name]) => `cells[${cell}] = ${name};`),
    'state.fuel = fuel;',
  ];
  return [prelude, 'return function run(state, label, slots) {', ...body.map((line) => `  ${line}`), '};'].join('\n');
}
