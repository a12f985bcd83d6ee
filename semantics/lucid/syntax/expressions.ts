// The grammar of expressions and definitions. The spellings differ in a few words, and in whether `if` ends in `fi`.
import { reject, type Diagnostic } from '../../../theories/text/diagnostic';
import type { Span } from '../../../theories/text/source';
import type { Recursive } from '../../../theories/traverse';
import { nil } from '../items';
import { joinParts, type WrittenDefinition } from './definitions';
import { groupsRight, infixes, levels, prefixes, reserved, type Ranked } from './operators';
import type { LucidToken, LucidTokens } from './tokens';
import type { Definition, Expression, Spelling } from './tree';

type Parsing<Result> = Generator<Recursive<Expression>, Result, Expression>;

function operation(operator: Ranked['operator'], at: Span, ...operands: Expression[]): Expression {
  return { kind: 'operation', operator, operands, at };
}

/** The names that some definition or parameter list binds. */
function boundNames(tokens: readonly LucidToken[]): Set<string> {
  const names = new Set<string>();
  tokens.forEach(({ text }, i) => {
    if (i === 0 || (text !== '=' && text !== 'is')) return;
    let start = i - 1;
    if (tokens[start].text === ')') while (start > 0 && !['(', '='].includes(tokens[start].text)) start--;
    if (tokens[start].text === '(' && start > 0) start--;
    for (const token of tokens.slice(start, i)) if (token.kind === 'name') names.add(token.text);
  });
  return names;
}

/** Outside pLucid, these signs have the papers' meanings. */
const plainSigns = new Map(Object.entries({ '^': '**', '<>': 'ne', '/': 'div' }));

export class LucidParser {
  readonly warnings: Diagnostic[] = [];
  readonly errors: Diagnostic[] = [];
  private readonly bound: ReadonlySet<string>;
  private readonly closesIf: boolean;

  constructor(
    private readonly tokens: LucidTokens,
    private readonly spelling: Spelling,
  ) {
    this.bound = boundNames(tokens.all);
    this.closesIf = spelling === 'plucid' || tokens.all.some(({ text }) => text === 'fi');
  }

  /** `beside` is the `fby` whose second operand this is. */
  *expression(lowest: number = levels.where, beside?: LucidToken): Recursive<Expression> {
    const { tokens } = this;
    let left = yield* this.operand();
    for (let previous: Ranked | undefined; ;) {
      if (lowest === levels.where && this.spelling !== 'farah' && tokens.sees('where')) {
        const { at } = tokens.next();
        left = { kind: 'where', definitions: yield* this.block(), operands: [left], at };
        previous = undefined;
        continue;
      }
      const infix = this.infix();
      if (infix === undefined || infix.level < lowest) return left;
      const token = tokens.next();
      if (infix.level === levels.relation && previous?.level === levels.relation) {
        reject('comparisons do not chain; join them with and', token.at);
      }
      if (infix.level === levels.asa && beside && previous?.level !== levels.asa) this.warn(infix, token.at);
      if (infix.level === levels.fby && previous?.level === levels.asa && !beside) this.warn(previous, token.at);
      const right = this.expression(
        infix.level + Number(!groupsRight(infix.level)),
        infix.level === levels.fby ? token : undefined,
      );
      left = operation(infix.operator, token.at, left, yield right);
      previous = infix;
    }
  }

  /** Definitions, as long as `more` holds. */
  *definitions(more: () => boolean): Parsing<Definition[]> {
    const parts: WrittenDefinition[] = [];
    while (more()) {
      parts.push(yield* this.definition());
      if (!this.tokens.accept(';') && !this.atEnd()) this.tokens.fail('an operator or ";"');
    }
    return joinParts(parts, this.errors);
  }

  /** What follows `where`. */
  *block(): Parsing<Definition[]> {
    const definitions = yield* this.definitions(() => !this.atEnd());
    this.tokens.expect('end');
    return definitions;
  }

  /** Of a block, or of the program. */
  private atEnd(): boolean {
    return this.tokens.sees('end') || this.tokens.peek().kind === 'end';
  }

  private warn({ operator }: Ranked, at: Span): void {
    if (this.spelling !== 'plucid') return;
    const message = `${operator} binds tighter than fby here, but looser in pLucid's parser; add brackets`;
    this.warnings.push({ kind: 'input', message, at });
  }

  private infix(): Ranked | undefined {
    const { text } = this.tokens.peek();
    return infixes.get(this.spelling === 'plucid' ? text : (plainSigns.get(text) ?? text));
  }

  private name(expected: string): { name: string; at: Span } {
    const { kind, text, at } = this.tokens.peek();
    if (kind !== 'name' || reserved.has(text)) this.tokens.fail(expected);
    this.tokens.next();
    return { name: text, at };
  }

  private *definition(): Parsing<WrittenDefinition> {
    const { tokens } = this;
    const part = tokens.accept('first') ? 'first' : tokens.accept('next') ? 'next' : undefined;
    const { name, at } = this.name('a definition');
    if (name === 'compute' && tokens.sees('where', 1)) {
      reject('compute clauses do not nest', at, 'Write X = E where … end, with "is current" for what it freezes.');
    }
    const plain = part !== undefined || this.spelling === 'farah';
    const parameters = [];
    if (!plain && tokens.accept('(')) {
      do parameters.push(this.name('a parameter'));
      while (tokens.accept(','));
      tokens.expect(')', '"," or ")"');
    }
    const current = !plain && parameters.length === 0 && tokens.accept('is') !== undefined;
    tokens.expect(current ? 'current' : '=');
    return { name, at, parameters, current, part, body: yield this.expression() };
  }

  private *operand(): Parsing<Expression> {
    const { tokens } = this;
    const { text, at, item } = tokens.peek();
    if (item !== undefined) return { kind: 'constant', item, operands: [], at: tokens.next().at };
    if (tokens.accept('[%')) {
      const elements = tokens.accept('%]') ? [] : yield* this.listed('%]');
      const empty: Expression = { kind: 'constant', item: nil, operands: [], at };
      return elements.reduceRight((rest, element) => operation('::', at, element, rest), empty);
    }
    if (tokens.accept('+')) return yield this.expression(levels.power);
    if (tokens.accept('(')) {
      const inner = yield this.expression();
      tokens.expect(')', 'an operator or ")"');
      return inner;
    }
    if (reserved.has(text) || !this.bound.has(text)) {
      if (tokens.accept('if')) return yield this.conditional(at);
      if (this.spelling !== 'farah' && (text === 'case' || text === 'cond')) return yield* this.cases(tokens.next());
      const prefix = prefixes.get(text);
      if (prefix !== undefined) return yield* this.prefixed(prefix, tokens.next().at);
      if (text === 'substr' && tokens.sees('(', 1)) return yield* this.substring(tokens.next().at);
    }
    const { name } = this.name('an expression');
    return { kind: 'name', name, operands: tokens.accept('(') ? yield* this.listed(')') : [], at };
  }

  private *listed(closing: string): Parsing<Expression[]> {
    const operands: Expression[] = [];
    do operands.push(yield this.expression());
    while (this.tokens.accept(','));
    this.tokens.expect(closing, `an operator, "," or "${closing}"`);
    return operands;
  }

  private *substring(at: Span): Parsing<Expression> {
    this.tokens.expect('(');
    const operands = yield* this.listed(')');
    if (operands.length !== 3) reject(`substr takes 3 arguments, but is given ${operands.length}`, at);
    return operation('substr', at, ...operands);
  }

  private *prefixed({ operator, level }: Ranked, at: Span): Parsing<Expression> {
    if (operator.startsWith('latest') && this.spelling !== 'farah') {
      reject(`${operator} belongs to Farah's spelling; here, nest a loop with "is current"`, at);
    }
    const operand = yield this.expression(level);
    return operator === 'neg' && operand.kind === 'constant' && typeof operand.item === 'bigint'
      ? { ...operand, item: -operand.item, at: this.tokens.since(at) }
      : operation(operator, at, operand);
  }

  private *conditional(at: Span): Recursive<Expression> {
    const { tokens } = this;
    const test = yield this.expression();
    tokens.expect('then', 'an operator or "then"');
    const yes = yield this.expression();
    const again = tokens.accept('elseif') ?? tokens.accept('elsif');
    if (again) return operation('if', at, test, yes, yield this.conditional(again.at));
    tokens.expect('else', 'an operator, "elseif" or "else"');
    const no = yield this.expression(this.closesIf ? levels.where : levels.list);
    if (this.closesIf) tokens.expect('fi', 'an operator or "fi"');
    return operation('if', at, test, yes, no);
  }

  /** Both `case` and `cond` are chains of conditionals. A `case` names its selector, so that it is written once. */
  private *cases({ text, at }: LucidToken): Parsing<Expression> {
    const { tokens } = this;
    const body = text === 'case' ? yield this.expression() : undefined;
    if (body) tokens.expect('of', 'an operator or "of"');
    const selector: Expression = { kind: 'name', name: '#case', operands: [], at };
    const arms: [Span, Expression, Expression][] = [];
    while (!tokens.accept('default')) {
      if (tokens.sees('end')) tokens.fail('"default"');
      const label = yield this.expression();
      const colon = tokens.expect(':', 'an operator or ":"').at;
      arms.push([colon, body ? operation('eq', colon, selector, label) : label, yield this.expression()]);
      tokens.expect(';', 'an operator or ";"');
    }
    tokens.expect(':');
    const otherwise = yield this.expression();
    tokens.accept(';');
    tokens.expect('end');
    const chain = arms.reduceRight((no, [colon, test, yes]) => operation('if', colon, test, yes, no), otherwise);
    if (body === undefined) return chain;
    const definition = { name: selector.name, at, parameters: [], current: false, body };
    return { kind: 'where', definitions: [definition], operands: [chain], at };
  }
}
