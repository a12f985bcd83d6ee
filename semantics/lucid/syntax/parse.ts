// The three spellings of a program. Its first words tell which one it is in.
import { rejection, type Diagnostic } from '../../../theories/text/diagnostic';
import type { Source, Span } from '../../../theories/text/source';
import { recurse, type Recursive } from '../../../theories/traverse';
import { LucidParser } from './expressions';
import type { Definition, Expression, LucidProgram, Spelling } from './tree';
import { LucidTokens } from './tokens';

function spellingOf(tokens: LucidTokens): Spelling {
  if (tokens.sees('compute') && tokens.peek(1).kind === 'name' && !tokens.sees('where', 1)) return 'hoffmann';
  const twoPart = tokens.sees('first') || tokens.sees('next');
  return tokens.sees('=', twoPart ? 2 : 1) ? 'farah' : 'plucid';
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

function* hoffmann(tokens: LucidTokens, parser: LucidParser): Recursive<Expression> {
  const { at } = tokens.expect('compute');
  const output = tokens.next();
  tokens.expect('where');
  const definitions = yield* parser.block();
  const { errors } = parser;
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

function* farah(tokens: LucidTokens, parser: LucidParser): Recursive<Expression> {
  const { at } = tokens.peek();
  return subject('OUTPUT', yield* parser.definitions(() => tokens.peek().kind === 'name'), at, parser.errors);
}

export function parseProgram(source: Source): LucidProgram {
  const tokens = new LucidTokens(source);
  const spelling = spellingOf(tokens);
  const parser = new LucidParser(tokens, spelling);
  const output = recurse(spelling === 'plucid' ? parser.expression() : { hoffmann, farah }[spelling](tokens, parser));
  if (spelling === 'farah' && tokens.peek().kind !== 'number')
    tokens.fail('a definition, or the time of OUTPUT to print');
  const from = spelling === 'farah' ? BigInt(tokens.next().text) : 0n;
  const ended = tokens.accept(';') !== undefined || spelling !== 'plucid';
  if (tokens.peek().kind !== 'end') tokens.fail(ended ? 'the end of the program' : 'an operator or "where"');
  const { warnings, errors } = parser;
  return { spelling, output, times: { from, count: spelling === 'plucid' ? undefined : 1n }, warnings, errors };
}
