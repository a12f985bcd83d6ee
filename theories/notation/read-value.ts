import { functionsIn } from '../signature';
import { datumOf, integers, truths } from '../terms/domain';
import { isFunction, levels, type ValueOperator } from '../terms/value-operators';
import { reject } from '../text/diagnostic';
import { alternatives, suggestion } from '../text/wording';
import { recurse, type Recursive } from '../traverse';
import type { ValueForm } from './forms';
import { operatorAdvice } from './hints';
import { readDomains } from './read-annotation';
import type { Tokens } from './tokens';

/** The words that cannot name a value variable. */
export function isValueKeyword({ signature }: Tokens, word: string): boolean {
  return (
    signature.valueOperators.some(
      (operator) => operator.sign === word && (!isFunction(operator) || operator.source === ''),
    ) || signature.domains.some(({ read }) => read(word) !== undefined)
  );
}

function seen(tokens: Tokens, arity: number): ValueOperator | undefined {
  return tokens.signature.valueOperators.find(
    (operator) => operator.source.length === arity && tokens.sees(operator.sign) && !isFunction(operator),
  );
}

/** A text, a call or a width, which only the theories of heap values have. */
function* heapAtom(tokens: Tokens): Generator<Recursive<ValueForm>, ValueForm | undefined, ValueForm> {
  const [{ kind, text, at }, { signature }] = [tokens.peek(), tokens];
  if (kind === 'text') {
    const texts =
      signature.domains.find(({ structure }) => structure?.kind === 'text') ??
      reject('a text is a value only with "uses Texts"', at);
    return { kind: 'constant', domain: texts.letter, datum: datumOf(tokens.next().text), operands: [], at };
  }
  if (tokens.sees('width') && tokens.sees('[', 1)) {
    const [, , row] = [tokens.next(), tokens.next(), readDomains(tokens), tokens.expect(']')];
    return { kind: 'width', row, operands: [], at: tokens.since(at) };
  }
  const [functions, called] = [functionsIn(signature), tokens.sees('(', 1)];
  if (kind === 'word' && called && !functions.includes(text) && !isValueKeyword(tokens, text))
    reject(`${text} is no constructor or function of values${suggestion(text, functions)}`, at);
  if (kind !== 'word' || !functions.includes(text) || !(called || isValueKeyword(tokens, text))) return undefined;
  tokens.next();
  const operands: ValueForm[] = [];
  if (tokens.accept('(')) {
    do operands.push(yield value(tokens, levels.or));
    while (tokens.accept(','));
    if (!tokens.accept(')')) tokens.fail('"," or ")"', ...operatorAdvice(tokens.peek().at));
  }
  return { kind: 'call', name: text, operands, at: tokens.since(at) };
}

function* atom(tokens: Tokens): Recursive<ValueForm> {
  const { kind, text, at } = tokens.peek();
  const { domains, valueOperators: operators } = tokens.signature;
  if (tokens.accept('(')) {
    const inner = yield value(tokens, levels.or);
    if (!tokens.accept(')')) tokens.fail('")"', ...operatorAdvice(tokens.peek().at));
    return inner;
  }
  const special = tokens.signature.heap ? yield* heapAtom(tokens) : undefined;
  if (special !== undefined) return special;
  if (tokens.sees('-') && tokens.peek(1).kind === 'number' && !/\D/.test(tokens.peek(1).text)) {
    tokens.next();
    const datum = -BigInt(tokens.next().text);
    return { kind: 'constant', domain: integers.letter, datum, operands: [], at: tokens.since(at) };
  }
  for (const { letter, read } of kind === 'word' || kind === 'number' ? domains : []) {
    const datum = read(text);
    if (datum !== undefined) return { kind: 'constant', domain: letter, datum, operands: [], at: tokens.next().at };
  }

  if (kind === 'number') reject('a real is a value only with "uses Reals"', at);
  const operator = seen(tokens, 1);
  if (operator !== undefined) {
    tokens.next();
    return { kind: 'computed', operator, operands: [yield value(tokens, operator.level)], at };
  }
  if (kind !== 'word' || isValueKeyword(tokens, text)) tokens.fail('a value');
  const next = tokens.peek(1);
  if (tokens.sees('(', 1) || next.kind === 'number' || (next.kind === 'word' && !isValueKeyword(tokens, next.text))) {
    const keywords = [...[true, false].map(truths.show), ...operators.map(({ sign }) => sign)];
    const hint = suggestion(text, keywords) || suggestion(next.text, keywords);
    const prefixes = operators.filter(({ source }) => source.length === 1).map(({ sign }) => sign);
    if (hint !== '') reject(`no value operator stands between ${text} and ${next.text}${hint}`, at);
    if (tokens.sees('(', -1) && /^\p{L}{3,}$/u.test(text) && operatorAdvice(next.at).length === 0)
      reject(`${text} is no operator of values; one that comes first is ${alternatives(prefixes)}`, at);
  }
  return { kind: 'word', name: tokens.next().text, operands: [], at };
}

function* value(tokens: Tokens, level: number): Recursive<ValueForm> {
  let left = yield atom(tokens);
  for (;;) {
    if (tokens.sees('>-') || tokens.sees('<-')) tokens.split();
    const operator = seen(tokens, 2);
    if (operator === undefined || operator.level < level) return left;
    const { at } = tokens.next();
    left = { kind: 'computed', operator, operands: [left, yield value(tokens, operator.level + 1)], at };
  }
}

export function readValue(tokens: Tokens): ValueForm {
  return recurse(value(tokens, levels.or));
}

/** The value before a `!`: one word, one numeral, or anything in brackets. */
export function readValueAtom(tokens: Tokens): ValueForm {
  return recurse(atom(tokens));
}
