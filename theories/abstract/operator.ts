// `operator name(A, Id, V) : source -> target when conditions`. It has no meaning but what an implementation gives it.
import type { Condition, LawCase } from '../laws/law';
import { domainsIn, type Assignment } from '../notation/assignment';
import type { Aspect, DomainsForm, Form } from '../notation/forms';
import { letterOf, usageOf } from '../notation/metavariable';
import { readDomains } from '../notation/read-annotation';
import { readHead } from '../notation/read-argument';
import { readConditions } from '../notation/read-law';
import { Tokens } from '../notation/tokens';
import type { ValueSignature } from '../signature';
import type { Action, Operator } from '../terms/action';
import { integers } from '../terms/domain';
import { showDomains, type Sort } from '../terms/sort';
import { reject } from '../text/diagnostic';
import { between, textOf, type Span } from '../text/source';
import { suggestion } from '../text/wording';

export type SortCondition = Extract<Condition, { kind: 'domains' }>;

/** Its sort, in terms of its operands' sorts. */
interface SortSchema {
  readonly source: DomainsForm;
  readonly target: DomainsForm;
  /** Those that are written, and one for each row of an operand of which nothing is said. */
  readonly conditions: readonly SortCondition[];
}

export interface DeclaredOperator extends Operator {
  readonly parameters: readonly string[];
  readonly schema: SortSchema;
  /** The values of the theory that declares it. */
  readonly values: ValueSignature;
  /** The whole declaration. */
  readonly at: Span;
}

export function isDeclared(operator: Operator): operator is DeclaredOperator {
  return operator.parameters !== undefined;
}

/** The parameters that stand for actions and values, in the order of an operation's operands. */
export function operandNames(parameters: readonly string[]): string[] {
  return parameters.filter((name) => letterOf(name) !== 'Id');
}

const aspectsIn = (rows: readonly DomainsForm[]): Aspect[] =>
  rows.flatMap(({ parts }) => parts.filter((part) => typeof part !== 'string'));

export function showRow({ parts }: DomainsForm): string {
  const shown = parts
    .filter((part) => part !== '')
    .map((part) =>
      typeof part === 'string' ? showDomains(part) : `${part.reverse ? 'reverse ' : ''}${part.of} ${part.name}`,
    );
  return shown.join(' ') || '()';
}

function ruleFor(
  name: string,
  parameters: readonly string[],
  schema: SortSchema,
): (operands: readonly Action[]) => Sort {
  return (operands) => {
    const assignment = { actions: new Map(), values: new Map() } satisfies Assignment;
    operandNames(parameters).forEach((parameter, i) => {
      const operand = operands[i];
      if (letterOf(parameter) === 'A') assignment.actions.set(parameter, operand);
      else
        assignment.values.set(parameter, operand.kind === 'produce' ? operand.value : reject(`${name} needs a value`));
    });
    for (const { left, right } of schema.conditions) {
      const [given, needed] = [left, right].map((row) => showDomains(domainsIn(row, assignment)));
      if (given === needed) continue;
      reject(
        `ill-sorted: in ${usageOf({ name, parameters })}, ${showRow(left)} must be ${needed}, but here it is ${given}`,
      );
    }
    return { source: domainsIn(schema.source, assignment), target: domainsIn(schema.target, assignment) };
  };
}

/** An operand is a command or an integer, as far as the declaration says nothing else. */
function defaults(parameters: readonly string[], mentioned: readonly Aspect[], at: Span): SortCondition[] {
  return operandNames(parameters).flatMap((name) =>
    (letterOf(name) === 'A' ? (['source', 'target'] as const) : (['domain'] as const))
      .filter((of) => !mentioned.some((aspect) => aspect.of === of && aspect.name === name))
      .map((of) => ({
        kind: 'domains',
        left: { kind: 'domains', parts: [{ of, name, named: integers.letter, reverse: false, at }], at },
        right: { kind: 'domains', parts: [of === 'domain' ? integers.letter : ''], at },
        at,
      })),
  );
}

export function readOperator(entry: Span, signature: ValueSignature): DeclaredOperator {
  const tokens = new Tokens(entry, signature);
  tokens.expect('operator');
  const { name: head, parameters } = readHead(tokens, 'an operator', ['A', 'V', 'Id']);
  if (!tokens.accept(':')) tokens.fail('":" and a sort, such as () -> Z');
  const source = readDomains(tokens);
  tokens.expect('->');
  const target = readDomains(tokens);
  const written = readConditions(tokens, 'declaration').map((condition) =>
    condition.kind === 'domains'
      ? condition
      : reject('an operator can only require sorts, as in "target A = Z"', condition.at),
  );

  const name = head.text;
  const mentioned = aspectsIn([source, target, ...written.flatMap(({ left, right }) => [left, right])]);
  for (const aspect of mentioned) {
    if (!parameters.includes(aspect.name))
      reject(`${aspect.name} is not a parameter of ${name}${suggestion(aspect.name, parameters)}`, aspect.at);
    if (letterOf(aspect.name) !== (aspect.of === 'domain' ? 'V' : 'A'))
      reject(`${textOf(aspect.at)} has no ${aspect.of}`, aspect.at);
  }
  const schema = { source, target, conditions: [...defaults(parameters, mentioned, head.at), ...written] };
  return {
    name,
    parameters,
    arity: operandNames(parameters).length,
    sort: ruleFor(name, parameters, schema),
    meaning: () => reject(`${name} has no meaning until it is implemented`),
    schema,
    values: signature,
    at: between(entry, tokens.peek().at),
  };
}

/** The operand that a parameter stands for: `A` itself, or `V!`. */
export function operandForm(name: string, at: Span): Form {
  const word = { kind: 'word', name, operands: [], at } as const;
  return letterOf(name) === 'V' ? { kind: 'produce', value: word, operands: [], at } : word;
}

/** The law that equates the operator with itself. Its instances are all the ways to use the operator. */
export function usesOf(operator: DeclaredOperator): LawCase {
  const { name, parameters, schema, at } = operator;
  const names = parameters.filter((text) => letterOf(text) === 'Id');
  const operands = [...names, ...operandNames(parameters)].map((text) => operandForm(text, at));
  const form: Form = { kind: 'word', name, operator, operands, at };
  return { left: form, right: form, conditions: schema.conditions };
}
