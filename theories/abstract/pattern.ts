// The left side of an implementation's equation: one operator or one form, over metavariables.
import type { Form, ValueForm } from '../notation/forms';
import { letterOf, usageOf, type MetavariableKind } from '../notation/metavariable';
import { readForm } from '../notation/read';
import { readValue } from '../notation/read-value';
import { Tokens } from '../notation/tokens';
import type { Signature, ValueSignature } from '../signature';
import type { Operator } from '../terms/action';
import { integers, truths, type Letter } from '../terms/domain';
import { levels, type ValueOperator } from '../terms/value-operators';
import { reject } from '../text/diagnostic';
import type { Span } from '../text/source';
import { suggestion } from '../text/wording';

/** An operator; the kind of a form, or `variable`; or a class of constants or of value operators. */
export type RowKey = Operator | ValueOperator | string;

export interface Pattern {
  readonly key: RowKey;
  /** That of a value is the action which produces it. */
  readonly form: Form;
  readonly ofValue: boolean;
  /** The metavariables for its operands, in order; and for its names. */
  readonly terms: readonly string[];
  readonly names: readonly string[];
  /** The metavariable that it binds or is; or the word for its constant. */
  readonly variable?: string;
  readonly count?: string;
}

const [Z, T] = [integers.letter, truths.letter];

/** Mosses's classes of value operators, by their sorts. `op1` and `op2` are for all others. */
const classes = new Map(
  Object.entries({ aop1: [Z, Z], aop2: [Z + Z, Z], prop: [Z, T], rel: [Z + Z, T], op1: ['?', '?'], op2: ['??', '?'] }),
);

/** The rows that could serve for a value operator, the most particular first. */
export function keysOfOperator(operator: ValueOperator): RowKey[] {
  const { source, target } = operator;
  const own = [...classes].filter(([, sort]) => sort[0] === source && sort[1] === target).map(([name]) => name);
  return [operator, ...own, `op${source.length}`];
}

export function keysOfConstant(domain: Letter): RowKey[] {
  return [...(domain === Z ? ['aconst'] : domain === T ? ['bconst'] : []), 'const'];
}

const constants = ['aconst', 'bconst', 'const'];

/** How many operands the value operators of a class have, if the word names one. */
export function arityOfClass(word: string): number | undefined {
  return classes.get(word)?.[0].length;
}

/** A table is read as if each class were an operator. */
export function withClasses(signature: ValueSignature): ValueSignature {
  const placeholders = [...classes].map(([name, [source, target]]): ValueOperator => {
    const unused = (): never => reject(`${name} stands for an operator only in an implementation`);
    const level = source.length === 1 ? levels.prefix : levels.sum;
    return { name, sign: name, level, source, target, compute: unused, smt: unused };
  });
  return { ...signature, valueOperators: [...signature.valueOperators, ...placeholders] };
}

function metavariable(form: Form | ValueForm, kind: MetavariableKind): string {
  const fits = form.kind === 'word' && form.operands.length === 0 && letterOf(form.name) === kind;
  return fits ? form.name : reject(`expected a metavariable here: ${kind}, with any digits or primes`, form.at);
}

function valuePattern(tokens: Tokens): Pattern {
  const value = readValue(tokens);
  const found = { form: { kind: 'produce', value, operands: [], at: value.at }, ofValue: true, names: [] } as const;
  if (value.kind === 'computed') {
    const { operator, operands } = value;
    const terms = operands.map((operand) => metavariable(operand, 'V'));
    return { ...found, key: classes.has(operator.name) ? operator.name : operator, terms };
  }
  const isConstant = value.kind === 'word' && constants.includes(value.name);
  return {
    ...found,
    key: isConstant ? value.name : 'variable',
    terms: [],
    variable: isConstant ? value.name : metavariable(value, 'X'),
  };
}

/** `operators` are those that may have a row. */
function operatorPattern(form: Form & { kind: 'word' }, operators: readonly Operator[], owner: string): Pattern {
  const { name, at } = form;
  const operator =
    operators.find((other) => other.name === name) ??
    reject(
      `${name} is not an operator that ${owner} declares${suggestion(
        name,
        operators.map((other) => other.name),
      )}`,
      at,
    );
  const parameters = operator.parameters ?? [
    ...(operator.subject ? ['Id'] : []),
    ...Array<string>(operator.arity).fill('A'),
  ];
  if (parameters.length !== form.operands.length || form.annotation !== undefined)
    reject(
      `${name} ${parameters.length === 0 ? 'takes no arguments' : `is written ${usageOf({ name, parameters })}`}`,
      at,
    );
  const words = form.operands.map((operand, i) => metavariable(operand, letterOf(parameters[i]) ?? 'A'));
  const [names, terms] = [true, false].map((named) => words.filter((word) => (letterOf(word) === 'Id') === named));
  return { key: operator, form: { ...form, operator }, ofValue: false, names, terms };
}

function formPattern(form: Form, source: Signature): Pattern {
  const found = { key: form.kind, form, ofValue: false, names: [], terms: [] };
  const terms = (): string[] => form.operands.map((operand) => metavariable(operand, 'A'));
  const word = (name: string): Form => ({ kind: 'word', name, operands: [], at: form.at });
  switch (form.kind) {
    case 'sequence':
    case 'choice':
      return { ...found, terms: terms() };
    case 'pass':
    case 'push':
      if ((form.kind === 'push') !== source.stack) reject(`that is not an action form of ${source.name}`, form.sign);
      if (form.count?.name === undefined || form.count.offset !== 0)
        reject('expected the count [n] after the arrow', form.sign);
      return { ...found, terms: terms(), count: form.count.name };
    case 'produce':
      return { ...found, terms: [metavariable(form.value, 'V')] };
    case 'bind':
    case 'fix':
      return { ...found, terms: terms(), variable: metavariable(word(form.variable), form.kind === 'fix' ? 'Y' : 'X') };
    case 'word': {
      const { name } = form;
      const computing = classes.has(name) ? name : source.valueOperators.find((other) => other.name === name);
      if (letterOf(name) === 'Y') return { ...found, key: 'recur', variable: metavariable(form, 'Y') };
      if (name === 'skip') return { ...found, key: name };
      if (source.stack && computing !== undefined) return { ...found, key: computing };
      return operatorPattern(
        form,
        source.operators.filter(({ sort }) => typeof sort !== 'function'),
        source.name,
      );
    }
    case 'text':
    case 'value':
    case 'match':
    case 'substitute':
      return reject('expected one form of action, over metavariables', form.at);
  }
}

function seesValue(tokens: Tokens): boolean {
  const { text } = tokens.peek();
  if (letterOf(text) === 'V' || letterOf(text) === 'X') return !tokens.sees('!', 1) && !tokens.sees('.', 1);
  return constants.includes(text) || tokens.signature.valueOperators.some(({ sign }) => sign === text);
}

function distinct(pattern: Pattern): Pattern {
  const words = [...pattern.terms, ...pattern.names];
  const twice = words.find((word, i) => words.indexOf(word) < i);
  return twice === undefined
    ? pattern
    : reject(`${twice} stands twice in this pattern; number the two`, pattern.form.at);
}

/** A row of a table, which implements all of `source`. `words` has the classes too. */
export function readTablePattern(text: Span, source: Signature, words: ValueSignature): Pattern {
  const tokens = new Tokens(text, words);
  const pattern = !source.stack && seesValue(tokens) ? valuePattern(tokens) : formPattern(readForm(tokens), source);
  tokens.take('end', '"]]"');
  return distinct(pattern);
}

export function readOperatorPattern(text: Span, theory: Signature): Pattern {
  const tokens = new Tokens(text, theory);
  const form = readForm(tokens);
  tokens.take('end', '"]]"');
  if (form.kind !== 'word') reject(`expected an operator of ${theory.name}, over metavariables`, form.at);
  return distinct(
    operatorPattern(
      form,
      theory.operators.filter(({ parameters }) => parameters),
      theory.name,
    ),
  );
}
