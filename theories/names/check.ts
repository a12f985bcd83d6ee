// The static semantics of scopes and escapes. Its messages are for the author of a program, who has never seen the
// definition's hidden names, nor the values that a phrase is made of.
import * as E from 'fp-ts/Either';
import { entry, last, present } from '../collections';
import { catching, channelOf, escapeTo } from '../extensions/escapes';
import { call, constantCell, declared, hoistedIn, procedure, variableCell } from '../extensions/scope';
import { announce } from '../extensions/variables';
import { update } from '../s';
import { plainName, subjectOf, type Action, type Operation, type Operator } from '../terms/action';
import type { Staged, TheoryStage } from '../terms/stages';
import { rejection, together, type Diagnostic } from '../text/diagnostic';
import { showPosition, type Span } from '../text/source';
import { counted, nameHint } from '../text/wording';
import { hasPart } from '../traverse';
import { VariableCheck } from './variables';

interface Declared {
  readonly declaration: Operation;
  /** How many procedures lie around it. */
  readonly depth: number;
  reached: boolean;
  /** Whether its scope declares the name again, so that a use might mean either. */
  repeated: boolean;
}

interface Nesting {
  readonly depth: number;
  /** The catches around this place, within its procedure. */
  readonly catches: readonly Operation[];
  /** Whether a run may pass through its scope without coming here just once. */
  readonly conditional?: boolean;
}

const nameOf = (action: Operation): string => plainName(subjectOf(action));

const noteOn = (at: Span | undefined, note: (position: string) => string): string[] =>
  at === undefined ? [] : [note(showPosition(at))];

function badCall(action: Operation, { operands: [body], at }: Operation): string | undefined {
  const width = (action.at?.arguments ?? at?.arguments)?.width ?? 1;
  const given = action.at?.arguments?.count ?? Math.floor(action.source.length / width);
  const taken = given + (body.source.length - action.source.length) / width;
  if (taken !== given && taken >= 0 && Number.isInteger(taken))
    return `takes ${counted(taken, 'argument')}, but is given ${given}`;
  if (body.source !== action.source) return 'cannot take these arguments';
  if (body.target === action.target) return undefined;
  if (body.target === '') return 'gives no result, but one is needed here';
  return action.target === '' ? 'gives a result, but none is expected here' : 'does not give the result needed here';
}

function badEscape(action: Operation, { catches }: Nesting): string | undefined {
  if (catches.some((other) => channelOf(other) === channelOf(action))) return undefined;
  const near = catches.findLast((other) => subjectOf(other) === subjectOf(action));
  if (near === undefined) return 'is not inside anything that it can leave';
  if (near.annotation.source === '') return 'must not carry a value';
  return action.source === '' ? 'must carry a value' : 'does not carry what is expected of it';
}

function within(nesting: Nesting, action: Operation): Nesting {
  const others = nesting.catches.filter((other) => channelOf(other) !== channelOf(action));
  return { ...nesting, catches: [...others, action] };
}

class NameCheck {
  readonly errors: Diagnostic[] = [];
  /** For each name, its declarations around the current place, innermost last. */
  private readonly visible = new Map<string, Declared[]>();
  /** For each shared operand, the nestings in which it has been checked. */
  private readonly seen = new Map<Operation, Set<string>>();
  private readonly variables = new VariableCheck((...report) => this.report(...report));

  /** What is left to do, the next last: actions to check, and the ends of scopes. */
  private readonly pending: (Action | (() => void))[] = [];
  private readonly nestings: Nesting[] = [];

  program(root: Action): void {
    this.scope(root, { depth: 0, catches: [] });
    for (let next = this.pending.pop(); next !== undefined; next = this.pending.pop()) {
      if (typeof next === 'function') next();
      else this.action(next, present(this.nestings.pop()));
    }
  }

  private later(action: Action, nesting: Nesting): void {
    if (action.operands.length === 0 && action.kind !== 'operation') return;
    this.pending.push(action);
    this.nestings.push(nesting);
  }

  private scope(body: Action, nesting: Nesting, kind?: Operator['subject']): void {
    const own = new Map<string, Declared>();
    for (const declaration of hoistedIn(body)) {
      const name = subjectOf(declaration);
      const earlier = own.get(name);
      if (earlier === undefined) own.set(name, { declaration, depth: nesting.depth, reached: false, repeated: false });
      else this.repeat(declaration, earlier);
    }
    own.forEach((found, name) => entry(this.visible, name, () => []).push(found));
    this.variables.enter(kind === 'procedure');
    this.pending.push(() => {
      this.variables.leave();
      for (const name of own.keys()) this.visible.get(name)?.pop();
    });
    this.later(body, { ...nesting, conditional: false });
  }

  private report(action: Operation, complaint: string | undefined, ...notes: string[]): void {
    if (complaint === undefined) return;
    const subject = (action.operator === escapeTo ? 'this ' : '') + nameOf(action);
    this.errors.push(rejection(`${subject} ${complaint}`, action.at, ...notes));
  }

  private repeat(declaration: Operation, earlier: Declared): void {
    earlier.repeated = true;
    const notes = noteOn(earlier.declaration.at, (position) => `The first declaration is at ${position}.`);
    if (!declaration.at?.shared) this.report(declaration, 'is declared twice in one scope', ...notes);
  }

  private action(action: Action, nesting: Nesting): void {
    const operator = action.kind === 'operation' ? action.operator : undefined;
    if (action.kind === 'operation') {
      if (action.at?.shared) return this.shared(action, nesting);
      if (operator?.subject === 'cell' || operator?.subject === 'procedure') this.use(action, nesting);
      if (operator?.subject === 'variable') this.variables.check(action, nesting.conditional === true);
      if (operator === escapeTo) this.report(action, badEscape(action, nesting));
    }
    const branches = operator !== undefined || action.kind === 'choice' || action.kind === 'fix';
    const inner =
      branches && !nesting.conditional
        ? { depth: nesting.depth, catches: nesting.catches, conditional: true }
        : nesting;
    const { operands } = action;
    if (operator?.opens === 'routine')
      return this.scope(operands[0], { depth: nesting.depth + 1, catches: [] }, operator.subject);
    if (operator?.opens === 'scope') return this.scope(operands[0], nesting);
    for (let i = operands.length - 1; i >= 0; i--)
      this.later(operands[i], operator === catching && i === 0 ? within(inner, action as Operation) : inner);
  }

  /** A shared operand is checked as if it stood in place of each of its calls. */
  private shared(action: Operation, nesting: Nesting): void {
    if (action.operator !== call) return;
    const { declaration } = last(this.visible.get(subjectOf(action)) ?? []);
    const seen = entry(this.seen, declaration, () => new Set());
    const key = JSON.stringify([nesting.depth, nesting.catches.map(channelOf).sort()]);
    if (seen.size < seen.add(key).size) this.scope(declaration.operands[0], nesting);
  }

  private use(action: Operation, { depth }: Nesting): void {
    const { operator } = action;
    const found = this.visible.get(subjectOf(action))?.at(-1);
    if (found === undefined) {
      if (operator === declared ? this.variables.isDeclared(action) : operator !== call) return;
      const names = (): string[] =>
        [...[...this.visible].flatMap(([name, all]) => (all.length > 0 ? name : [])), ...this.variables.names()].filter(
          (name) => name === plainName(name),
        );
      return this.report(action, `is not declared${nameHint(nameOf(action), names, this.errors.length)}`);
    }
    const { declaration, repeated } = found;
    found.reached ||= operator === variableCell || operator === constantCell;
    if (repeated) return;
    if (declaration.operator === procedure) {
      if (operator === call) this.report(action, badCall(action, declaration));
      else if (operator !== procedure) this.report(action, 'is a procedure, not a variable');
    } else if (operator === call) this.report(action, 'is not a procedure');
    else if (operator === update && declaration.operator === constantCell)
      this.report(action, 'is a constant, and cannot be assigned');
    else if (!found.reached && found.depth === depth) {
      const notes = noteOn(declaration.at, (at) => `The declaration at ${at} holds for the whole of its scope.`);
      this.report(action, 'is used before its declaration', ...notes);
    }
  }
}

/** Many languages have none of these, and a plain walk shows that much sooner than the check would. */
function canBeMisused(action: Action): boolean {
  if (action.kind !== 'operation') return false;
  const { operator } = action;
  return operator.declares !== undefined || [declared, call, escapeTo, announce].some((other) => other === operator);
}

/** Finds every misuse of a name or an escape, and reports those with any `earlier` errors in the program. */
export function checkNames<Theory extends TheoryStage>(
  unchecked: Staged<Theory, 'unchecked'>,
  earlier: readonly Diagnostic[] = [],
): E.Either<Diagnostic, Staged<Theory, 'checked'>> {
  const [check, program] = [new NameCheck(), unchecked as Action];
  if (hasPart(program, canBeMisused)) check.program(program);
  const errors = [...earlier, ...check.errors];
  return errors.length === 0 ? E.right(program) : E.left(together(errors));
}
