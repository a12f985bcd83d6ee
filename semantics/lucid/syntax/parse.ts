// The three spellings of a program. Its first words tell which one it is in.
import { reject } from '../../../theories/text/diagnostic';
import type { Source, Span } from '../../../theories/text/source';
import { recurse, type Recursion } from '../../../theories/traverse';
import { Grammar } from './expressions';
import type { Definition, Expression, Program, Spelling } from './tree';
import { Words } from './words';

function spellingOf(words: Words): Spelling {
  if (words.sees('compute') && words.peek(1).kind === 'name' && !words.sees('where', 1)) return 'hoffmann';
  const twoPart = words.sees('first') || words.sees('next');
  return words.sees('=', twoPart ? 2 : 1) ? 'farah' : 'plucid';
}

function subject(name: string, definitions: readonly Definition[], at: Span): Expression {
  if (!definitions.some((definition) => definition.name === name)) reject(`the program does not define ${name}`, at);
  return { kind: 'where', definitions, operands: [{ kind: 'name', name, operands: [], at }], at };
}

function* hoffmann(words: Words, grammar: Grammar): Recursion<Expression> {
  const { at } = words.expect('compute');
  const output = words.next();
  words.expect('where');
  const definitions = yield* grammar.block();
  for (const { name, at } of definitions) {
    if (name === 'input') reject('input is read from standard input, and may not be defined', at);
    if (name === output.text && name !== 'result') reject(`${name} is defined by "result = …", not by its name`, at);
  }
  const body: Expression = { kind: 'name', name: 'result', operands: [], at: output.at };
  const alias = { name: output.text, at: output.at, parameters: [], current: false, body };
  return subject('result', output.text === 'result' ? definitions : [...definitions, alias], at);
}

function* farah(words: Words, grammar: Grammar): Recursion<Expression> {
  const { at } = words.peek();
  return subject('OUTPUT', yield* grammar.definitions(() => words.peek().kind === 'name'), at);
}

export function parseProgram(source: Source): Program {
  const words = new Words(source);
  const spelling = spellingOf(words);
  const grammar = new Grammar(words, spelling);
  const output = recurse(spelling === 'plucid' ? grammar.expression() : { hoffmann, farah }[spelling](words, grammar));
  if (spelling === 'farah' && words.peek().kind !== 'number')
    words.fail('a definition, or the time of OUTPUT to print');
  const from = spelling === 'farah' ? BigInt(words.next().text) : 0n;
  const ended = words.accept(';') !== undefined || spelling !== 'plucid';
  if (words.peek().kind !== 'end') words.fail(ended ? 'the end of the program' : 'an operator or "where"');
  return {
    spelling,
    output,
    times: { from, count: spelling === 'plucid' ? undefined : 1n },
    warnings: grammar.warnings,
    errors: grammar.errors,
  };
}
