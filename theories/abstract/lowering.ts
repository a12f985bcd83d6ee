// A chain of implementations as one function into S. A name with `#` in an implementation's equations is its own.
import { isHidden, type Action, type Index, type Operation, type Operator } from '../terms/action';
import { operation, produce, withOperands } from '../terms/build';
import { fresh } from '../terms/names';
import { mayCoincide, spellingOf, type SubjectParts } from '../terms/spelling';
import { operationsIn } from '../terms/subjects';
import { freeVariables, substitute } from '../terms/substitute';
import { variable, type Value } from '../terms/value';
import type { Span } from '../text/source';
import { fold, operandsOf } from '../traverse';
import type { Link } from './chain';
import { sampleOf } from './check-rows';
import type { DeclaredOperator } from './operator';
import { lineOf, type Implementation } from './theory';
import { Translation } from './translation';

export interface Stage {
  readonly theory: string;
  readonly implementation: string;
  readonly translate: (action: Action) => Action;
  /** Those that the implementation states, over its cells as they are named in the end. */
  readonly invariants: readonly { readonly value: Value; readonly at: Span }[];
}

export interface Lowering {
  readonly stages: readonly Stage[];
  /** Those that it takes away, which are all the ways to reach what the implementations keep. */
  readonly operators: readonly DeclaredOperator[];
  readonly lower: (action: Action) => Action;
}

/** What the implementations must keep clear of in the text that uses them. */
export interface Client {
  readonly names: readonly SubjectParts[];
  /** Whether a word would be taken for an operand of an equation. */
  readonly isOperand?: (word: string) => boolean;
}

function isOwn({ operator }: Operation, { text, quoted, unknown }: Index): boolean {
  return !unknown && isHidden(text) && operator.subject !== 'text' && !(quoted && operator.parameters);
}

/** The names with `#` in them that some actions have. */
export function hiddenNamesIn(actions: readonly Action[]): SubjectParts[] {
  return actions.flatMap(operationsIn).flatMap((action) => {
    const names = action.operator.parameters ? action.indices.map((index) => [index]) : [action.indices];
    return names.filter((name) => name.some((index) => isOwn(action, index))).map(spellingOf);
  });
}

function stageOf(
  { theory, operators }: Link,
  implementation: Implementation,
  suffix: string,
  { isOperand }: Client,
): Stage {
  const actual = (operator: Operator): Operator => operators.get(operator) ?? operator;
  const adapted = (action: Action, operands: Action[]): Action => {
    if (action.kind !== 'operation') return withOperands(action, operands);
    const indices = action.indices.map((index) => {
      if (isOwn(action, index)) return { ...index, text: index.text + suffix, owned: true };
      return index.unknown || !isOperand?.(index.text) ? index : { ...index, quoted: true };
    });
    return operation(actual(action.operator), { ...action, indices, operands });
  };
  const rows = new Map([...implementation.rows].map(([key, row]) => [actual(key as Operator), row]));
  const translation = new Translation({ ...implementation, rows }, (template) => fold(template, operandsOf, adapted));
  const invariants = implementation.invariants.map(({ value, at }) => {
    const values = new Map(freeVariables(value).map(({ name, domain }) => [name, variable(name + suffix, domain)]));
    const renamed = substitute(produce(value), { values });
    return { value: renamed.kind === 'produce' ? renamed.value : value, at };
  });
  return {
    theory: theory.name,
    implementation: implementation.name,
    translate: (action) => translation.of(action),
    invariants,
  };
}

/** An implementation's names stay as they are written, unless something else may have one of them. */
export function loweringOf(chain: readonly Link[], client: Client): Lowering {
  const taken = [...client.names];
  const suffixes = new Set<string>();
  const stages = chain.flatMap((link) => {
    const { theory, implementation } = link;
    if (implementation === undefined) return [];
    const translation = new Translation(implementation);
    const declared = [theory, ...implementation.covers].flatMap((each) => each.declared);
    const isAlone = taken.length === 0 && chain.every((other) => other === link || other.implementation === undefined);
    const names = isAlone ? [] : hiddenNamesIn(declared.map((operator) => translation.of(sampleOf(operator, theory))));
    const clashes = names.some((name) => taken.some((other) => mayCoincide(name, other)));
    const suffix = clashes ? fresh(`#${theory.name}`, (other) => suffixes.has(other)) : '';
    const stage = stageOf(link, implementation, suffix, client);
    suffixes.add(suffix);
    taken.push(...names);
    return [stage];
  });
  return {
    stages,
    operators: lineOf(chain.filter(({ shared }) => shared).map(({ theory }) => theory)).flatMap(
      ({ declared }) => declared,
    ),
    lower: (action) => stages.reduce((lowered, { translate }) => translate(lowered), action),
  };
}
