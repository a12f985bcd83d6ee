// Another implementation of S: a register machine. Each value has a register of its own, so nothing is ever shuffled.
//
//   npx ts-node examples/theories/registers.ts
import { isLeft } from 'fp-ts/Either';
import { showDiagnostic, type Action } from 'semimp';
import { check, implementationSuite, showCheckReport, type RunEnd, type RunStart } from 'semimp/proofs';

type Datum = bigint | boolean;
type Value = Extract<Action, { kind: 'produce' }>['value'];
type Register = number;

interface Routine {
  readonly parameters: readonly Register[];
  readonly code: Instruction[];
  results: readonly Register[];
}

type Instruction = { readonly from: readonly Register[]; readonly to: readonly Register[] } & (
  | { readonly op: 'move' }
  | { readonly op: 'compute'; readonly compute: (a: Datum, b: Datum) => Datum }
  | { readonly op: 'load' | 'store' | 'divide'; readonly name: string }
  | { readonly op: 'branch'; readonly arms: readonly Instruction[][] }
  | { readonly op: 'call'; readonly routine: Routine }
);

interface Names {
  readonly values: ReadonlyMap<string, Register>;
  readonly routines: ReadonlyMap<string, Routine>;
}

function bound<Item>(names: ReadonlyMap<string, Item>, name: string): Item {
  const item = names.get(name);
  if (item === undefined) throw new Error(`${name} is unbound`);
  return item;
}

function compile(program: Action): Routine {
  let count = 0;
  const fresh = (domains: string): Register[] => [...domains].map(() => count++);

  function value(term: Value, names: Names, code: Instruction[]): Register {
    if (term.kind === 'variable' || term.kind === 'hole') return bound(names.values, term.name);
    const [from, to] = [term.operands.map((operand) => value(operand, names, code)), fresh(term.domain)];
    code.push({
      op: 'compute',
      compute: term.kind === 'constant' ? () => term.datum : term.operator.compute,
      from,
      to,
    });
    return to[0];
  }

  function routine(body: Action, names: Names, self = ''): Routine {
    const made: Routine = { parameters: fresh(body.source), code: [], results: [] };
    made.results = action(
      body,
      made.parameters,
      { ...names, routines: new Map(names.routines).set(self, made) },
      made.code,
    );
    return made;
  }

  /** Emits the code of an action whose inputs are in `from`, and gives the registers of its results. */
  function action(term: Action, from: readonly Register[], names: Names, code: Instruction[]): readonly Register[] {
    const [first, second] = term.operands;
    const to = fresh(term.target);
    switch (term.kind) {
      case 'skip':
        return [];
      case 'produce':
        return [value(term.value, names, code)];
      case 'bind':
        return action(
          first,
          from.slice(1),
          { ...names, values: new Map(names.values).set(term.variable, from[0]) },
          code,
        );
      case 'sequence':
      case 'pass': {
        const handed = term.kind === 'pass' ? term.count : 0;
        const results = action(first, from.slice(0, first.source.length), names, code);
        const inputs = [...results.slice(0, handed), ...from.slice(first.source.length)];
        return [...results.slice(handed), ...action(second, inputs, names, code)];
      }
      case 'choice': {
        const arms = term.operands.map((operand) => {
          const arm: Instruction[] = [];
          const results = action(operand, from.slice(1), names, arm);
          return [...arm, { op: 'move', from: results, to } as const];
        });
        code.push({ op: 'branch', arms, from: [from[0]], to: [] });
        return to;
      }
      case 'fix':
        code.push({ op: 'call', routine: routine(first, names, term.variable), from, to });
        return to;
      case 'recur':
        code.push({ op: 'call', routine: bound(names.routines, term.variable), from, to });
        return to;
      case 'operation': {
        const { name } = term.operator;
        const op = name === 'contents' ? 'load' : name === 'update' ? 'store' : 'divide';
        code.push({ op, name: op === 'divide' ? name : term.indices.map(({ text }) => text).join(''), from, to });
        return to;
      }
      default:
        throw new Error(`${term.kind} is not a form of S`);
    }
  }
  return routine(program, { values: new Map(), routines: new Map() });
}

function divide(name: string, a: bigint, b: bigint): bigint {
  const floors = (name === 'div' || name === 'mod') && a % b !== 0n && a < 0n !== b < 0n;
  const quotient = a / b - (floors ? 1n : 0n);
  return name === 'div' || name === 'quot' ? quotient : a - quotient * b;
}

function run(program: Action, start: RunStart): RunEnd {
  const store = new Map(start.store);
  const main = compile(program);
  const assign = (registers: Datum[], to: readonly Register[], data: readonly Datum[]): void =>
    to.forEach((register, i) => (registers[register] = data[i]));
  const outermost: Datum[] = [];
  assign(outermost, main.parameters, start.values);

  /** What is left to do, next last. `caller` is where the results go, if that is another set of registers. */
  const agenda: { instruction: Instruction; registers: Datum[]; caller?: Datum[] }[] = [];
  const schedule = (code: readonly Instruction[], registers: Datum[]): void =>
    code.toReversed().forEach((instruction) => agenda.push({ instruction, registers }));
  schedule(main.code, outermost);

  for (let calls = 0, next = agenda.pop(); next !== undefined; next = agenda.pop()) {
    const { instruction, registers, caller = registers } = next;
    const data = instruction.from.map((register) => registers[register]);
    const give = (...results: Datum[]): void => assign(caller, instruction.to, results);
    if (instruction.op === 'move') give(...data);
    else if (instruction.op === 'compute') give(instruction.compute(data[0], data[1]));
    else if (instruction.op === 'branch') schedule(instruction.arms[data[0] ? 0 : 1], registers);
    else if (instruction.op === 'call') {
      if (++calls > start.steps) return { kind: 'unfinished' };
      // The callee gets a copy of the registers, and so sees the variables around its `fix`.
      const [{ parameters, code, results }, own] = [instruction.routine, [...registers]];
      assign(own, parameters, data);
      agenda.push({
        instruction: { op: 'move', from: results, to: instruction.to },
        registers: own,
        caller: registers,
      });
      schedule(code, own);
    } else if (instruction.op === 'load') give(store.get(instruction.name) ?? 0n);
    else if (instruction.op === 'store') store.set(instruction.name, BigInt(data[0]));
    else if (data[1] === 0n) return { kind: 'fault', message: 'division by zero' };
    else give(divide(instruction.name, BigInt(data[0]), BigInt(data[1])));
  }
  return { kind: 'done', values: main.results.map((register) => outermost[register]), store };
}

void check([implementationSuite({ name: 'registers', run })], { runs: 100 }).then((report) =>
  console.log(isLeft(report) ? showDiagnostic(report.left) : showCheckReport(report.right)),
);
