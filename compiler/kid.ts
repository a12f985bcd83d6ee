// Kid's answers and rewrites, as the command and the library give them.
import { interpret, type Evaluation } from '../theories/kid/interpreter';
import { showPrintable } from '../theories/kid/printable';
import { Printer } from '../theories/kid/show';
import { optimiseKid } from '../theories/kid/strategy';
import type { Block, Statement } from '../theories/kid/term';

export type KidProgram = Block;

export interface KidAnswer extends Omit<Evaluation, 'values'> {
  /** Each result of the program, as Print gives it. */
  readonly values: readonly string[];
}

/** One firing of a rule: the statement that it rewrote, and those that took its place. */
export interface KidRewrite {
  readonly rule: string;
  readonly before: string;
  readonly after: readonly string[];
}

export function answerOf(program: KidProgram, steps?: number): KidAnswer {
  const answer = interpret(program, steps);
  return { ...answer, values: answer.values.map(showPrintable) };
}

/** The optimised program's text. A variable has one name throughout the rewrites and the result. */
export function explained(program: KidProgram, observe: (rewrite: KidRewrite) => void): string {
  const printer = new Printer();
  printer.program(program);
  const show = (statement: Statement): string => printer.statement(statement);
  return printer.program(
    optimiseKid(program, (rule, before, after) => observe({ rule, before: show(before), after: after.map(show) })),
  );
}
