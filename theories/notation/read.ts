// The grammar of actions, loosest first.
import { last } from '../collections';
import { constructorsOf, isDataOperator } from '../terms/constructors';
import type { Constructor } from '../terms/domain';
import { showDomains } from '../terms/sort';
import { reject } from '../text/diagnostic';
import { between, textOf } from '../text/source';
import { alternatives, counted, suggestion } from '../text/wording';
import { recurse, type Recursive } from '../traverse';
import type { Form } from './forms';
import { readAnnotation, readCount, readDomain } from './read-annotation';
import { nameLength, readName, valueLength } from './read-argument';
import { isValueKeyword, readValue, readValueAtom } from './read-value';
import { bracesWord, restWord } from './repetition';
import { insideOf, Tokens, type Token } from './tokens';

/** The value operators that T has as actions under a sign. */
const signs = ['+', '-', '*', '<', '<=', '>', '>='];

const seesSign = (tokens: Tokens): boolean => signs.some((sign) => tokens.sees(sign));

function* action(tokens: Tokens): Recursive<Form> {
  const first = yield transfers(tokens);
  const advice = 'To produce a value, put it in brackets before "!", as in (z + 1)!';
  if (seesSign(tokens)) tokens.fail('";", ">-" or the end of the action', advice);
  if (!tokens.accept(';')) return first;
  const second = yield action(tokens);
  return { kind: 'sequence', operands: [first, second], at: between(first.at, second.at) };
}

function* transfers(tokens: Tokens): Recursive<Form> {
  let left = yield substituted(tokens);
  while (tokens.sees('>-') || tokens.sees('->')) {
    const { text, at: sign } = tokens.next();
    const count = tokens.accept('[') ? readCount(tokens) : undefined;
    if (count !== undefined) tokens.expect(']');
    const right = yield substituted(tokens);
    const kind = text === '>-' ? 'pass' : 'push';
    left = { kind, count, sign, operands: [left, right], at: between(left.at, right.at) };
  }
  return left;
}

function* substituted(tokens: Tokens): Recursive<Form> {
  let body = yield primary(tokens);
  while (tokens.accept('{')) {
    const variable = tokens.take('word', 'a variable').text;
    tokens.expect('<-');
    const value = variable.startsWith('Y') ? undefined : readValue(tokens);
    const operands = value === undefined ? [body, yield action(tokens)] : [body];
    tokens.expect('}');
    body = { kind: 'substitute', variable, value, operands, at: tokens.since(body.at) };
  }
  return body;
}

function readVariable(tokens: Tokens): string {
  const { text, at } = tokens.take('word', 'a variable');
  return isValueKeyword(tokens, text) || text === 'fix'
    ? reject(`${text} is a keyword, and cannot name a variable`, at)
    : text;
}

function* choice(tokens: Tokens): Recursive<Form> {
  const { at } = tokens.expect('tt');
  tokens.expect('?');
  const ifTrue = yield action(tokens);
  if (!tokens.accept('/')) tokens.fail('"/ ff?"');
  tokens.expect('ff');
  tokens.expect('?');
  return { kind: 'choice', operands: [ifTrue, yield action(tokens)], at: tokens.since(at) };
}

function* binder(tokens: Tokens): Recursive<Form> {
  const [{ at }, variable] = [tokens.peek(), readVariable(tokens)];
  const domain = tokens.accept(':') ? readDomain(tokens) : undefined;
  tokens.expect('.');
  return { kind: 'bind', variable, domain, operands: [yield action(tokens)], at: tokens.since(at) };
}

function readConstructor(tokens: Tokens, earlier: readonly Constructor[]): Constructor {
  const { text, at } = tokens.take('word', 'a constructor');
  const all = tokens.signature.valueOperators.filter(isDataOperator).map(({ maker }) => maker);
  const maker =
    all.find(({ name }) => name === text) ??
    reject(
      `${text} is not a constructor${suggestion(
        text,
        all.map(({ name }) => name),
      )}`,
      at,
    );
  if (earlier.includes(maker)) reject(`this match has a case for ${text} already`, at);
  const [{ domain } = maker] = earlier;
  return domain === maker.domain
    ? maker
    : reject(`${text} makes ${showDomains(maker.domain)}, but this match is on ${showDomains(domain)}`, at);
}

/** `c(x, y). A`, as the action that takes the fields. */
function* alternative(tokens: Tokens, { name, fields }: Constructor): Recursive<Form> {
  const [{ at }, variables]: [Token, string[]] = [tokens.peek(-1), []];
  if (tokens.accept('(')) {
    do variables.push(readVariable(tokens));
    while (tokens.accept(','));
    if (!tokens.accept(')')) tokens.fail('"," or ")"');
  }
  if (variables.length !== fields.length)
    reject(`${name} has ${counted(fields.length, 'field')}, but this case names ${variables.length}`, at);
  tokens.expect('.');
  const body = yield action(tokens);
  return variables.reduceRight<Form>(
    (inner, variable, i) => ({ kind: 'bind', variable, domain: fields[i], operands: [inner], at }),
    body,
  );
}

function* match(tokens: Tokens): Recursive<Form> {
  const [{ at }, constructors, operands]: [Token, Constructor[], Form[]] = [tokens.expect('match'), [], []];
  const missing = (): Constructor[] =>
    constructorsOf(constructors[0].domain).filter((maker) => !constructors.includes(maker));
  do {
    if (constructors.length > 0 && tokens.sees('else')) {
      if (missing().length === 0) reject('this else is never reached: every constructor has a case', tokens.peek().at);
      tokens.next();
      return { kind: 'match', constructors, operands: [...operands, yield action(tokens)], at: tokens.since(at) };
    }
    constructors.push(readConstructor(tokens, constructors));
    operands.push(yield alternative(tokens, last(constructors)));
  } while (!tokens.sees('ff', 1) && tokens.accept('/'));
  const names = missing().map(({ name }) => name);
  if (names.length > 0)
    reject(`this match has no case for ${alternatives(names)}`, at, 'For all other values, end it with: / else …');
  return { kind: 'match', constructors, operands, at: tokens.since(at) };
}

function* argument(tokens: Tokens): Recursive<Form> {
  const [{ at }, length] = [tokens.peek(), valueLength(tokens)];
  if (length === 0) return yield action(tokens);
  for (let i = 0; i < length; i++) tokens.next();
  return { kind: 'value', operands: [], at: tokens.since(at) };
}

/** What stands in `imp[[ ]]` on a right side: a metavariable, or an operator with its arguments. */
function* translated(tokens: Tokens): Recursive<Form> {
  const inside = new Tokens(insideOf(tokens.next()), tokens.signature);
  if (inside.peek().kind !== 'word') inside.fail('a metavariable or an operator');
  const form = yield application(inside);
  inside.take('end', '"]]"');
  return form.kind === 'word' ? { ...form, translated: true } : form;
}

function* application(tokens: Tokens): Recursive<Form> {
  const { text: name, at } = tokens.peek().kind === 'word' ? readName(tokens, 'an action') : tokens.next();
  if ((name === 'imp' || name === 'abs') && tokens.peek().kind === 'phrase') return yield translated(tokens);
  // The derived equations name an operand's code, and must read back.
  if ((name === 'comp' || name === 'sem') && tokens.peek().kind === 'phrase') {
    return { kind: 'word', name: textOf(insideOf(tokens.next())).trim(), operands: [], at: tokens.since(at) };
  }
  const operands: Form[] = [];
  if (tokens.accept('(')) {
    if (tokens.sees(')')) tokens.fail('an argument', `Without any, write just ${name}.`);
    do operands.push(yield argument(tokens));
    while (tokens.accept(','));
    if (!tokens.accept(')')) tokens.fail('"," or ")"');
  }
  return { kind: 'word', name, operands, annotation: readAnnotation(tokens), at: tokens.since(at) };
}

function* braces(tokens: Tokens): Recursive<Form> {
  const { at } = tokens.expect('{');
  const operands = [yield action(tokens)];
  if (tokens.accept('else')) operands.push(yield action(tokens));
  if (!tokens.accept('}')) tokens.fail(operands.length === 1 ? '";", ">-", "else" or "}"' : '";", ">-" or "}"');
  return { kind: 'word', name: bracesWord, operands, at: tokens.since(at) };
}

/** Whether a sign follows the square brackets after the next word. */
function seesAfterRow(tokens: Tokens, sign: string): boolean {
  let ahead = 1;
  for (let depth = 0; tokens.peek(ahead).kind !== 'end' && (ahead === 1 || depth > 0); ahead++)
    depth += Number(tokens.sees('[', ahead)) - Number(tokens.sees(']', ahead));
  return tokens.sees(sign, ahead);
}

function seesValue(tokens: Tokens): boolean {
  if (tokens.sees('(')) return tokens.seesAfterBracket('!');
  if (tokens.sees('-')) return tokens.peek(1).kind === 'number';
  if (tokens.signature.heap && tokens.sees('width') && tokens.sees('[', 1)) return seesAfterRow(tokens, '!');
  const past = tokens.pastBracket(1) ?? 1;
  if (tokens.signature.heap && ['word', 'text'].includes(tokens.peek().kind) && tokens.sees('!', past)) return true;
  return tokens.peek().kind === 'number' || (tokens.peek().kind === 'word' && tokens.sees('!', 1));
}

function* primary(tokens: Tokens): Recursive<Form> {
  const { kind, text, at } = tokens.peek();
  if (seesValue(tokens)) {
    const value = readValueAtom(tokens);
    tokens.expect('!');
    return { kind: 'produce', value, operands: [], at: tokens.since(at) };
  }
  if (tokens.accept('(')) {
    const inner = yield action(tokens);
    if (!tokens.accept(')')) tokens.fail('";", ">-" or ")"');
    return inner;
  }
  if (tokens.sees('{')) return yield braces(tokens);
  if ([...restWord].every((dot, i) => tokens.sees(dot, i))) {
    for (const dot of restWord) tokens.expect(dot);
    return { kind: 'word', name: restWord, operands: [], at: tokens.since(at) };
  }
  if (nameLength(tokens) > 1) return yield application(tokens);
  if (tokens.sees('tt')) return yield choice(tokens);
  if (tokens.accept('fix')) {
    const [variable, annotation] = [readVariable(tokens), readAnnotation(tokens)];
    tokens.expect('.');
    return { kind: 'fix', variable, annotation, operands: [yield action(tokens)], at: tokens.since(at) };
  }
  const { heap, valueOperators } = tokens.signature;
  if (kind === 'word' && (tokens.sees('.', 1) || (heap && tokens.sees(':', 1)))) return yield binder(tokens);
  if (tokens.sees('match') && tokens.peek(1).kind === 'word' && valueOperators.some(isDataOperator))
    return yield match(tokens);
  if (kind === 'text') return { kind: 'text', text: tokens.next().text, operands: [], at };
  if ((kind === 'word' && text !== 'when') || seesSign(tokens)) return yield application(tokens);
  return tokens.fail('an action');
}

export function readForm(tokens: Tokens): Form {
  return recurse(action(tokens));
}
