// Runs stack code at compile time, on operands in place of values. Pushes and shuffles so cost nothing at run time.
import { last, range } from '../../theories/collections';
import { effectOf, fallsThrough, isAccess, type Instruction, type StackProgram } from '../stack/code';
import {
  cellAt,
  fits,
  isAt,
  register,
  usesUp,
  withConstant,
  type Location,
  type Operand,
  type RegisterStatement,
  type Slots,
  type StatementBase,
  type StatementForm,
} from './statement';

export interface RegisterCode {
  readonly statements: readonly RegisterStatement[];
  /** Registers are numbered below this. */
  readonly registers: number;
}

/** Each statement keeps a copy of the slots that are not settled, so there must be few. */
const mostUnsettled = 24;

/** A move between registers cannot fail, so nothing takes over there. */
const midMove: Slots = { settled: 0, above: [] };

class RegisterAllocation {
  readonly statements: RegisterStatement[] = [];
  registers = 0;
  private settled = 0;
  private above: Operand[] = [];
  private address = 0;

  constructor(
    private readonly program: StackProgram,
    private readonly largeCells: ReadonlySet<number>,
  ) {}

  lower(from: number, to: number): void {
    const { code, heights } = this.program;
    for (this.address = from; this.address < to; this.address++) {
      if (this.address === from || !fallsThrough(code[this.address - 1])) this.reset(heights[this.address]);
      if (this.above.length > mostUnsettled) this.settle();
      this.instruction(code[this.address], code[this.address + 1]);
    }
    if (fallsThrough(code[to - 1])) this.settle();
  }

  private instruction(instruction: Instruction, next: Instruction | undefined): void {
    const [takes, gives] = effectOf(instruction);
    if (isAccess(instruction) && this.largeCells.has(instruction.cell)) {
      // Fast code never gets past this, so only the height of the stack matters from here.
      const taken = this.take(takes);
      return this.add(taken, { kind: 'large', value: 0n, to: gives === 0 ? this.spare(this.settled) : this.result() });
    }
    switch (instruction.op) {
      case 'push': {
        const value = instruction.word;
        if (fits(value)) return void this.above.push({ kind: 'constant', value, domain: instruction.domain });
        return this.add(this.take(0), { kind: 'large', value, to: this.result() });
      }
      case 'load':
        return void this.above.push(cellAt(instruction.cell));
      case 'store':
        return this.store(cellAt(instruction.cell));
      case 'shuffle': {
        const { operands } = this.take(takes);
        return instruction.order.forEach((place) => this.above.push(operands[place]));
      }
      case 'compute':
        if (next?.op !== 'unless')
          return this.add(this.take(takes), { kind: 'compute', operator: instruction.operator, to: this.result() });
        this.add(this.takeAlone(takes), { kind: 'unless', operator: instruction.operator, label: next.label });
        return void this.address++;
      case 'primitive': {
        const [{ primitive, subject }, taken] = [instruction, this.take(takes)];
        this.add(taken, { kind: 'primitive', primitive, subject, to: gives === 0 ? undefined : this.result() });
        if (withConstant(primitive.masks, last(this.statements))) this.letWrap();
        return;
      }
      case 'heap':
        return this.add(this.take(takes), { kind: 'heap', instruction, to: gives === 0 ? undefined : this.result() });
      case 'unless':
        return this.add(this.takeAlone(takes), { kind: 'unless', label: instruction.label });
      case 'label':
      case 'loop':
      case 'jump':
        this.settle();
        return this.add(this.take(0), {
          kind: instruction.op,
          label: instruction.label,
          uncounted: instruction.op === 'loop' && instruction.uncounted,
        });
      case 'call':
      case 'enact': {
        // A function for each routine can be handed any operands.
        if (!this.program.heap || takes === 0) this.settle();
        const [taken, base] = [this.program.heap ? this.takeAlone(takes) : this.take(takes), this.settled];
        this.add(
          taken,
          instruction.op === 'call' ? { kind: 'call', base, instruction } : { kind: 'enact', base, instruction },
        );
        return this.reset(this.settled + gives);
      }
      case 'return':
        return this.add(this.take(this.program.heights[this.address]), { kind: 'return' });
      case 'fault':
        return this.add(this.take(takes), { kind: 'fault', instruction });
    }
    return instruction satisfies never;
  }

  /** To spread the two into a new object would take most of this pass's time. */
  private add({ address, slots, operands }: StatementBase, own: StatementForm): void {
    const statement = own as StatementForm & { -readonly [Key in keyof StatementBase]: StatementBase[Key] };
    statement.address = address;
    statement.slots = slots;
    statement.operands = operands;
    this.statements.push(statement);
  }

  /** The last statement needs only the low bits of its operand. So does the arithmetic that leads straight up to it. */
  private letWrap(): void {
    const { statements } = this;
    let wanted: Operand[] = [];
    for (let i = statements.length - 1; i > 0; i--) {
      const [previous, user] = [statements[i - 1], statements[i]];
      if (previous.kind !== 'compute' || previous.operator.arithmetic === 'neither') return;
      for (const operand of user.operands) {
        if (operand.kind === 'register' && usesUp(user, operand)) wanted.push(operand);
      }
      if (!wanted.some((operand) => isAt(operand, previous.to))) return;
      wanted = wanted.filter((operand) => !isAt(operand, previous.to));
      statements[i - 1] = { ...previous, wraps: true };
    }
  }

  private reset(height: number): void {
    [this.settled, this.above] = [height, []];
    this.registers = Math.max(this.registers, height);
  }

  private take(count: number): StatementBase {
    const slots = { settled: this.settled, above: this.above.slice() };
    const reopened = Math.max(0, count - this.above.length);
    this.settled -= reopened;
    const top = this.above.splice(this.above.length - count + reopened);
    const operands = reopened === 0 ? top : [...range(reopened).map((i) => register(this.settled + i)), ...top];
    return { address: this.address, slots, operands };
  }

  /** Takes the operands of a branch, which needs all that lies beneath them settled. */
  private takeAlone(count: number): StatementBase {
    const beneath = this.above.slice(0, -count);
    if (beneath.some((operand, i) => !isAt(operand, register(this.settled + i)))) this.settle();
    const taken = this.take(count);
    this.reset(this.settled + this.above.length);
    return taken;
  }

  private spare(first: number): Location {
    let index = first;
    while (this.above.some((operand) => isAt(operand, register(index)))) index++;
    this.registers = Math.max(this.registers, index + 1);
    return register(index);
  }

  /** A register for a new top of the stack: its own if that is free. */
  private result(): Location {
    const location = this.spare(this.settled + this.above.length);
    this.above.push(location);
    return location;
  }

  private move(to: Location, from: Operand): void {
    this.add({ address: this.address, slots: midMove, operands: [from] }, { kind: 'move', to });
  }

  /** Copies a location that is about to change, for the slots that still stand for its value. */
  private preserve(location: Location, first: number): void {
    if (!this.above.some((operand) => isAt(operand, location))) return;
    const copy = this.spare(first);
    this.move(copy, location);
    this.above = this.above.map((operand) => (isAt(operand, location) ? copy : operand));
  }

  private store(cell: Location): void {
    this.preserve(cell, this.settled);
    const taken = this.take(1);
    const [value] = taken.operands;
    const previous: RegisterStatement | undefined = last(this.statements);
    const justMade =
      (previous?.kind === 'compute' || previous?.kind === 'primitive' || previous?.kind === 'heap') &&
      previous.to &&
      isAt(value, previous.to);
    const temporary = value.kind === 'register' && value.index >= this.settled;
    if (justMade && temporary && !this.above.some((other) => isAt(other, value))) Object.assign(previous, { to: cell });
    else this.add(taken, { kind: 'move', to: cell });
  }

  private settle(): void {
    const height = this.settled + this.above.length;
    // The slots may stand for each other's registers, so one that is still needed is moved aside first.
    while (this.above.length > 0) {
      const [own, operand] = [register(this.settled), this.above[0]];
      if (!isAt(operand, own)) {
        this.preserve(own, height);
        this.move(own, operand);
      }
      this.above.shift();
      this.settled++;
    }
    this.reset(height);
  }
}

/**
 * The statements for the addresses from `from` up to `to`, where all slots are settled at both ends. A use of one of
 * `largeCells`, whose values do not fit in 64 bits, counts as a large constant.
 */
export function statementsOf(
  program: StackProgram,
  from: number,
  to: number,
  largeCells: ReadonlySet<number> = new Set(),
): RegisterCode {
  const lowering = new RegisterAllocation(program, largeCells);
  lowering.lower(from, to);
  return { statements: lowering.statements, registers: lowering.registers };
}
