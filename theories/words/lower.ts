// A program with heap values as one without, for the machines that have no collector. It never frees memory, and stops with
// `beyondWords` at the first operation on a real, a text, a record or a map.
import { heapPartOf } from '../bundled';
import { entry, present } from '../collections';
import { close, enact } from '../extensions/closures';
import { faulting } from '../extensions/escapes';
import { call, declarationsIn, declared, procedure, variableCell } from '../extensions/scope';
import {
  assign,
  defined,
  letVariable,
  lookup,
  undefinedVariable,
  variableDomain,
  variableName,
} from '../extensions/variables';
import { contents, update } from '../s';
import { isOperation, subjectOf, type Action, type Operation, type Operator } from '../terms/action';
import {
  bind,
  binderOf,
  consuming,
  named,
  operation,
  pass,
  produce,
  producing,
  recur,
  revised,
  sequenceOf,
  skip,
  withOperands,
} from '../terms/build';
import { dispatch } from '../terms/dispatch';
import { integers, onHeap } from '../terms/domain';
import { showDomains, showSort, type Domains, type Sort } from '../terms/sort';
import type { Staged } from '../terms/stages';
import { operationsIn, subjectsIn } from '../terms/subjects';
import { freeVariables } from '../terms/substitute';
import { computed, integer, truth, variable, type Value } from '../terms/value';
import type { Span } from '../text/source';
import { fold, hasPart, operandsOf } from '../traverse';
import { appending, fieldsAt, fromWord, operationOnWords, record, toWord, valueOnWords, written } from './heap';

export const beyondWords = 'this code has no collector, and cannot work with reals or texts';

const words = (row: Domains): Domains =>
  Array.from(row, (domain) => (onHeap(domain) ? integers.letter : domain)).join('');
const onWords = ({ source, target }: Sort): Sort => ({ source: words(source), target: words(target) });

const about = (operator: Operator, name: string, more: Parameters<typeof operation>[1] = {}): Action =>
  operation(operator, { indices: named(name), ...more });

function failing(message: string, sort: Sort, at?: Span): Action {
  const { source, target } = onWords(sort);
  return consuming(source, () => about(faulting, message, { annotation: { source: '', target }, at }));
}

function valueOf(root: Value, at?: Span): Action {
  return fold<Value, Action>(root, operandsOf, (value, operands) => {
    if (value.kind === 'variable') return produce(variable(value.name, words(value.domain)));
    if (value.kind !== 'computed') return produce(onHeap(value.domain) ? integer(0n) : value);
    const { operator } = value;
    const text = valueOnWords(operator);
    if (text !== undefined) return pass(sequenceOf(operands), written(text));
    const applied = onHeap(operator.source + operator.target)
      ? failing(beyondWords, operator, at)
      : consuming(operator.source, (values) => produce(computed(operator, values)));
    return pass(sequenceOf(operands), applied);
  });
}

class WordLowering {
  /** By the procedure that enacts them: the closures of each sort, by their numbers. */
  private readonly kinds = new Map<string, { readonly sort: Sort; readonly cases: [number, Action][] }>();
  private readonly bodies: Action[] = [];

  constructor(
    private readonly globals: ReadonlySet<string>,
    private readonly locals: ReadonlySet<string>,
  ) {}

  program(root: Action): Action {
    const main = fold<Action, Action>(root, operandsOf, (action, operands) => this.action(action, operands));
    const enactors = [...this.kinds].map(([name, { sort, cases }]) => {
      const chosen = (): Action => pass(written('p. p! >- fetch(#heap) ; p!'), dispatch(cases));
      return about(procedure, name, { operands: [cases.length === 0 ? failing(beyondWords, sort) : chosen()] });
    });
    return sequenceOf([written(appending), ...this.bodies, ...enactors, main]);
  }

  private action(action: Action, operands: readonly Action[]): Action {
    if (action.kind === 'produce')
      return hasPart(action.value, ({ domain }) => onHeap(domain)) ? valueOf(action.value, action.at) : action;
    if (action.kind === 'bind') return bind(variable(action.variable, words(binderOf(action).domain)), operands[0]);
    if (action.kind === 'recur') return recur(action.variable, onWords(action));
    if (action.kind !== 'operation') return withOperands(action, operands);
    const { operator, at } = action;
    if (operator === close) return this.closure(action, operands[0]);
    if (operator === enact) return about(call, this.kind(action), { annotation: onWords(action), at });
    if (operator === declared) return skip;
    if (operator.subject === 'variable') return this.variable(action);
    const text = operationOnWords(action);
    if (text !== undefined) return written(text);
    if (operator.subject === 'label') {
      const indices = named(`${subjectOf(action)}#:${showDomains(action.annotation.source)}`);
      return revised(action, { indices, operands, annotation: onWords(action.annotation) });
    }
    const passesOn = operands.length > 0 || operator === call || (operator === faulting && !onHeap(action.source));
    if (passesOn) return revised(action, { operands, annotation: onWords(action.annotation) });
    return heapPartOf(action) === undefined ? action : failing(beyondWords, action, at);
  }

  private variable(action: Operation): Action {
    const [{ operator, at }, cell, domain] = [action, variableName(action), variableDomain(action)];
    const exists = this.locals.has(cell) || this.globals.has(cell);
    if (operator === defined) return produce(truth(exists));
    if (operator !== lookup && operator !== assign && operator !== letVariable) return skip;
    if (!exists) return failing(undefinedVariable, action, at);
    if (operator === lookup) return pass(about(contents, cell), written(fromWord(domain)));
    const declaration = operator === letVariable && this.locals.has(cell) ? [about(variableCell, cell)] : [];
    return sequenceOf([...declaration, pass(written(toWord(domain)), about(update, cell))]);
  }

  private kind(sort: Sort): string {
    const name = `#enact ${showSort(sort)}`;
    return (entry(this.kinds, name, () => ({ sort: onWords(sort), cases: [] })), name);
  }

  /** A closure is a record of its number, and of the values and the variables that its body needs. */
  private closure(action: Operation, body: Action): Action {
    const [original] = action.operands;
    const uses = operationsIn(original).filter(({ operator }) => operator.subject === 'variable');
    const own = new Set(uses.filter(({ operator }) => operator === letVariable).map(variableName));
    const cells = [...new Set(uses.map(variableName))].filter((cell) => this.locals.has(cell) && !own.has(cell));
    const values = freeVariables(body);
    const row = integers.letter.repeat(cells.length) + values.map(({ domain }) => domain).join('');
    const [number, name] = [this.bodies.length, `#closure ${this.bodies.length}`];
    const restoring = cells.flatMap((cell) => [about(variableCell, cell), about(update, cell)]);
    const opened = pass(
      written(fieldsAt(row)),
      sequenceOf([...restoring, values.reduceRight((inner, x) => bind(x, inner), body)]),
    );
    this.bodies.push(about(procedure, name, { operands: [opened] }));
    const kind = this.kind({ source: action.target + original.source, target: original.target });
    present(this.kinds.get(kind)).cases.push([number, about(call, name, { annotation: opened })]);
    return pass(
      sequenceOf([...cells.map((cell) => about(contents, cell)), producing(values)]),
      written(record(number, row)),
    );
  }
}

/**
 * Closures here copy what they use, and lie in the outermost scope. So there is no result for a program that assigns to an inner
 * variable, declares a cell further in, or has a closure that names a procedure further in. Its globals must be defined before anything asks for them.
 */
export function withoutHeap(program: Staged<'S', 'unique'>): Action | undefined {
  const [outermost, all] = [new Set(declarationsIn(program)), operationsIn(program)];
  const inner = all.filter((action) => action.operator.declares !== undefined && !outermost.has(action));
  const locals = new Set(inner.filter(({ operator }) => operator === letVariable).map(variableName));
  const procedures = new Set(inner.filter(({ operator }) => operator === procedure).map(subjectOf));
  const namesInner = (action: Action): boolean =>
    [...subjectsIn(action, 'procedure')].some((name) => procedures.has(name));
  const isAwkward = (action: Operation): boolean =>
    (action.operator === assign && locals.has(variableName(action))) ||
    (action.operator === close && (action.source !== '' || namesInner(action)));
  if (
    onHeap(program.target) ||
    inner.some(({ operator }) => operator !== letVariable && operator !== procedure) ||
    all.some(isAwkward)
  )
    return undefined;
  const globals = new Set([...outermost].filter((action) => isOperation(action, letVariable)).map(variableName));
  return new WordLowering(globals, locals).program(program);
}
