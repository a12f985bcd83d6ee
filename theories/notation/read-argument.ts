// What stands in round brackets after a word. Only the word's declaration says whether an argument is an action, a value
// or a name, and that may come later in the file. So an argument that can only be a value is passed over, and read later.
import { functionsIn } from '../signature';
import { reject } from '../text/diagnostic';
import { alternatives } from '../text/wording';
import { parameterKindOf, ranges, type ParameterKind } from './metavariable';
import type { Token, Tokens } from './tokens';

/** How many tokens spell the name that starts so far ahead. That of an action may have hyphens, as in `at-most`. */
export function nameLength(tokens: Tokens, ahead = 0): number {
  const touches = (i: number): boolean => tokens.peek(i - 1).at.end === tokens.peek(i).at.start;
  if (tokens.peek(ahead).kind !== 'word') return 0;
  let end = ahead + 1;
  while (tokens.sees('-', end) && tokens.peek(end + 1).kind === 'word' && touches(end) && touches(end + 1)) end += 2;
  return end - ahead;
}

export function readName(tokens: Tokens, description: string): Token {
  const length = nameLength(tokens);
  const first = tokens.take('word', description);
  let { text } = first;
  for (let i = 1; i < length; i++) text += tokens.next().text;
  return { ...first, text, at: tokens.since(first.at) };
}

/** A name or a call may be an action, and is read as one. It is a value if an operator or a number follows or is in it. */
function heapValueLength(tokens: Tokens, isOperator: (ahead: number) => boolean): number {
  const start = nameLength(tokens);
  const head = start > 0 ? (tokens.pastBracket(start) ?? start) : 0;
  const isInfix = (i: number): boolean => isOperator(i) && !functionsIn(tokens.signature).includes(tokens.peek(i).text);
  let telling = tokens.sees('tt') || (tokens.sees('width') && tokens.sees('[', 1));
  for (let [i, depth] = [head, 0]; ; i++) {
    const { kind, text } = tokens.peek(i);
    if (depth === 0 && (tokens.sees(',', i) || tokens.sees(')', i))) return telling ? i : 0;
    if (kind === 'sign' && '([])'.includes(text)) depth += '(['.includes(text) ? 1 : -1;
    else if (kind === 'number' || isInfix(i) || (kind === 'word' && i === head && start > 0))
      telling ||= depth === 0 || head === 0;
    else if (kind !== 'word' && kind !== 'text' && !tokens.sees(',', i)) return 0;
  }
}

/** How many tokens the next argument has, if it is a value and no action. Otherwise 0. */
export function valueLength(tokens: Tokens): number {
  const isOperator = (i: number): boolean => tokens.signature.valueOperators.some(({ sign }) => tokens.sees(sign, i));
  let depth = 0;
  while (tokens.sees('(', depth)) depth++;
  if (tokens.signature.heap) return heapValueLength(tokens, isOperator);
  // A name, with any arguments of its own, may be an action; so may a sign by itself, in T.
  const prefixed = isOperator(depth);
  const head = depth + (nameLength(tokens, depth) || Number(prefixed));
  let telling = tokens.sees('tt', depth);
  for (let i = head > depth ? (tokens.pastBracket(head) ?? head) : head; ; i++) {
    const { kind } = tokens.peek(i);
    if (depth === 0 && (tokens.sees(',', i) || tokens.sees(')', i))) return telling ? i : 0;
    if (tokens.sees('(', i) || tokens.sees(')', i)) depth += tokens.sees('(', i) ? 1 : -1;
    else if (kind === 'number' || isOperator(i)) telling = true;
    else if (kind !== 'word') return 0;
    else telling ||= prefixed;
  }
}

/** `name(A1, Id, V)`, at the head of a declaration. */
export function readHead(
  tokens: Tokens,
  description: string,
  kinds: readonly ParameterKind[],
): { name: Token; parameters: string[] } {
  const name = readName(tokens, `the name of ${description}`);
  const reserved = ['skip', 'fix', 'when', 'tt', 'ff'].includes(name.text);
  if (reserved) reject(`${name.text} is a keyword, and cannot name ${description}`, name.at);
  const kind = parameterKindOf(name.text);
  if (kind !== undefined) reject(`${name.text} stands for ${ranges[kind]}, so it cannot name ${description}`, name.at);

  const parameters: string[] = [];
  if (!tokens.accept('(')) return { name, parameters };
  do {
    const { text, at } = tokens.take('word', 'a parameter');
    if (!kinds.some((allowed) => allowed === parameterKindOf(text))) {
      const spellings = alternatives(kinds.map((allowed) => `${allowed} for ${ranges[allowed]}`));
      reject(`${text} cannot be a parameter of ${description}: write ${spellings}, with any digits or primes`, at);
    }
    if (parameters.includes(text)) reject(`${name.text} has two parameters named ${text}; number them`, at);
    parameters.push(text);
  } while (tokens.accept(','));
  if (!tokens.accept(')')) tokens.fail('"," or ")"');
  return { name, parameters };
}
