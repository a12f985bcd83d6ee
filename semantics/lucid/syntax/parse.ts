// The three spellings of a program. Its first words tell which one it is in.
import { rejection, type Diagnostic } from '../../../theories/text/diagnostic';
import type { Source, Span } from '../../../theories/text/source';
import { recurse, type Recursive } from '../../../theories/traverse';
import { Grammar } from './expressions';
import type { Definition, Expression, LucidProgram, Spelling } from './tree';
import { Words } from './words';

function spellingOf(words: Words): Spelling {
  if (words.sees('compute') && words.peek(1).kind === 'name' && !words.sees('where', 1)) return 'hoffmann';
  const twoPart = words.sees('first') || words.sees('next');
  return words.sees('=', twoPart ? 2 : 1) ? 'farah' : 'plucid';
}

function subject(name: string, definitions: readonly Definition[], at: Span, errors: Diagnostic[]): Expression {
  const body: Expression = { kind: 'name', name, operands: [], at };
  const defined = definitions.findLast((definition) => definition.name === name);
  if (defined?.faulty || defined?.parameters.length === 0) return { kind: 'where', definitions, operands: [body], at };
  errors.push(
    defined
      ? rejection(`${name} is the output, and may not have parameters`, defined.at)
      : rejection(`the program does not define ${name}`, at),
  );
  const standIn = { name, at, parameters: [], current: false, body, faulty: true };
  return { kind: 'where', definitions: [...definitions, standIn], operands: [body], at };
}

function* hoffmann(words: Words, grammar: Grammar): Recursive<Expression> {
  const { at } = words.expect('compute');
  const output = words.next();
  words.expect('where');
  const definitions = yield* grammar.block();
  const { errors } = grammar;
  const [input, misnamed] = ['input', output.text].map((name) => definitions.find((each) => each.name === name));
  if (input) errors.push(rejection('input is read from standard input, and may not be defined', input.at));
  if (misnamed && output.text !== 'result') {
    errors.push(rejection(`${output.text} is defined by "result = …", not by its name`, misnamed.at));
    return subject('result', definitions, at, []);
  }
  const body: Expression = { kind: 'name', name: 'result', operands: [], at: output.at };
  const alias = { name: output.text, at: output.at, parameters: [], current: false, body };
  return subject('result', output.text === 'result' ? definitions : [...definitions, alias], at, errors);
}

function* farah(words: Words, grammar: Grammar): Recursive<Expression> {
  const { at } = words.peek();
  return subject('OUTPUT', yield* grammar.definitions(() => words.peek().kind === 'name'), at, grammar.errors);
}

export function parseProgram(source: Source): LucidProgram {
  const words = new Words(source);
  const spelling = spellingOf(words);
  const grammar = new Grammar(words, spelling);
  const output = recurse(spelling === 'plucid' ? grammar.expression() : { hoffmann, farah }[spelling](words, grammar));
  if (spelling === 'farah' && words.peek().kind !== 'number')
    words.fail('a definition, or the time of OUTPUT to print');
  const from = spelling === 'farah' ? BigInt(words.next().text) : 0n;
  const ended = words.accept(';') !== undefined || spelling !== 'plucid';
  if (words.peek().kind !== 'end') words.fail(ended ? 'the end of the program' : 'an operator or "where"');
  const { warnings, errors } = grammar;
  return { spelling, output, times: { from, count: spelling === 'plucid' ? undefined : 1n }, warnings, errors };
}
