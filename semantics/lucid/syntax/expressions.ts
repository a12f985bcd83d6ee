// The grammar of expressions and definitions. The spellings differ in a few words, and in whether `if` ends in `fi`.
import { reject, type Diagnostic } from '../../../theories/text/diagnostic';
import type { Span } from '../../../theories/text/source';
import type { Recursive } from '../../../theories/traverse';
import { joinParts, type WrittenDefinition } from './definitions';
import { foreign, infixes, levels, prefixes, reserved, type Ranked } from './operators';
import type { Definition, Expression, Spelling } from './tree';
import { unsupported, type LucidToken, type Words } from './words';

type Reading<Result> = Generator<Recursive<Expression>, Result, Expression>;

function operation(operator: Ranked['operator'], at: Span, ...operands: Expression[]): Expression {
  return { kind: 'operation', operator, operands, at };
}

/** The names that some definition or parameter list binds. */
function boundNames(words: readonly LucidToken[]): Set<string> {
  const names = new Set<string>();
  words.forEach(({ text }, i) => {
    if (i === 0 || (text !== '=' && text !== 'is')) return;
    let start = i - 1;
    if (words[start].text === ')') while (start > 0 && !['(', '='].includes(words[start].text)) start--;
    if (words[start].text === '(' && start > 0) start--;
    for (const word of words.slice(start, i)) if (word.kind === 'name') names.add(word.text);
  });
  return names;
}

/** Outside pLucid, these signs are free to have their usual meanings. */
const plainSigns = new Map(Object.entries({ '^': '**', '<>': 'ne' }));

export class Grammar {
  readonly warnings: Diagnostic[] = [];
  readonly errors: Diagnostic[] = [];
  private readonly bound: ReadonlySet<string>;
  private readonly closesIf: boolean;

  constructor(
    private readonly words: Words,
    private readonly spelling: Spelling,
  ) {
    this.bound = boundNames(words.all);
    this.closesIf = spelling === 'plucid' || words.all.some(({ text }) => text === 'fi');
  }

  /** `beside` is the `fby` whose second operand this is. */
  *expression(lowest: number = levels.where, beside?: LucidToken): Recursive<Expression> {
    const { words } = this;
    let left = yield* this.operand();
    for (let previous: Ranked | undefined; ;) {
      if (lowest === levels.where && this.spelling !== 'farah' && words.sees('where')) {
        const { at } = words.next();
        left = { kind: 'where', definitions: yield* this.block(), operands: [left], at };
        previous = undefined;
        continue;
      }
      const infix = this.infix();
      if (infix === undefined || infix.level < lowest) return left;
      const word = words.next();
      if (infix.level === levels.relation && previous?.level === levels.relation) {
        reject('comparisons do not chain; join them with and', word.at);
      }
      if (infix.level === levels.asa && beside && previous?.level !== levels.asa) this.warn(infix, word.at);
      if (infix.level === levels.fby && previous?.level === levels.asa && !beside) this.warn(previous, word.at);
      const right = infix.level === levels.fby ? this.expression(levels.fby, word) : this.expression(infix.level + 1);
      left = operation(infix.operator, word.at, left, yield right);
      previous = infix;
    }
  }

  /** Definitions, as long as `more` holds. */
  *definitions(more: () => boolean): Reading<Definition[]> {
    const parts: WrittenDefinition[] = [];
    while (more()) {
      parts.push(yield* this.definition());
      if (!this.words.accept(';') && !this.words.sees('end') && this.words.peek().kind !== 'end') {
        this.words.fail('an operator or ";"');
      }
    }
    return joinParts(parts, this.errors);
  }

  /** What follows `where`. */
  *block(): Reading<Definition[]> {
    const definitions = yield* this.definitions(() => !this.words.sees('end') && this.words.peek().kind !== 'end');
    this.words.expect('end');
    return definitions;
  }

  private warn({ operator }: Ranked, at: Span): void {
    if (this.spelling !== 'plucid') return;
    const message = `${operator} binds tighter than fby here, but looser in pLucid's parser; add brackets`;
    this.warnings.push({ kind: 'input', message, at });
  }

  private infix(): Ranked | undefined {
    const { text, at } = this.words.peek();
    const plain = plainSigns.get(text);
    if (plain !== undefined && this.spelling === 'plucid') unsupported(foreign.get(text) ?? text, at);
    return infixes.get(plain ?? text);
  }

  private name(expected: string): { name: string; at: Span } {
    const { kind, text, at } = this.words.peek();
    if (kind !== 'name' || reserved.has(text)) this.words.fail(expected);
    this.words.next();
    return { name: text, at };
  }

  private *definition(): Reading<WrittenDefinition> {
    const { words } = this;
    const part = words.accept('first') ? 'first' : words.accept('next') ? 'next' : undefined;
    const { name, at } = this.name('a definition');
    if (name === 'compute' && words.sees('where', 1)) {
      reject('compute clauses do not nest', at, 'Write X = E where … end, with "is current" for what it freezes.');
    }
    const plain = part !== undefined || this.spelling === 'farah';
    const parameters = [];
    if (!plain && words.accept('(')) {
      do parameters.push(this.name('a parameter'));
      while (words.accept(','));
      words.expect(')', '"," or ")"');
    }
    const current = !plain && parameters.length === 0 && words.accept('is') !== undefined;
    words.expect(current ? 'current' : '=');
    return { name, at, parameters, current, part, body: yield this.expression() };
  }

  private *operand(): Reading<Expression> {
    const { words } = this;
    const { kind, text, at } = words.peek();
    if (kind === 'number') return { kind: 'constant', item: BigInt(words.next().text), operands: [], at };
    if (words.accept('+')) return yield this.expression(levels.power);
    if (words.accept('(')) {
      const inner = yield this.expression();
      words.expect(')', 'an operator or ")"');
      return inner;
    }
    if (reserved.has(text) || !this.bound.has(text)) {
      if (words.accept('if')) return yield this.conditional(at);
      if (this.spelling !== 'farah' && (text === 'case' || text === 'cond')) return yield* this.cases(words.next());
      const prefix = prefixes.get(text);
      if (prefix !== undefined) return yield* this.prefixed(prefix, words.next().at);
      const what = foreign.get(text);
      if (what !== undefined && kind === 'name') unsupported(what, at);
    }
    const { name } = this.name('an expression');
    const operands: Expression[] = [];
    if (words.accept('(')) {
      do operands.push(yield this.expression());
      while (words.accept(','));
      words.expect(')', 'an operator, "," or ")"');
    }
    return { kind: 'name', name, operands, at };
  }

  private *prefixed({ operator, level }: Ranked, at: Span): Reading<Expression> {
    if (operator.startsWith('latest') && this.spelling !== 'farah') {
      reject(`${operator} belongs to Farah's spelling; here, nest a loop with "is current"`, at);
    }
    const operand = yield this.expression(level);
    return operator === 'neg' && operand.kind === 'constant' && typeof operand.item === 'bigint'
      ? { ...operand, item: -operand.item, at: this.words.since(at) }
      : operation(operator, at, operand);
  }

  private *conditional(at: Span): Recursive<Expression> {
    const { words } = this;
    const test = yield this.expression();
    words.expect('then', 'an operator or "then"');
    const yes = yield this.expression();
    const again = words.accept('elseif') ?? words.accept('elsif');
    if (again) return operation('if', at, test, yes, yield this.conditional(again.at));
    words.expect('else', 'an operator, "elseif" or "else"');
    const no = yield this.expression(this.closesIf ? levels.where : levels.or);
    if (this.closesIf) words.expect('fi', 'an operator or "fi"');
    return operation('if', at, test, yes, no);
  }

  /** Both `case` and `cond` are chains of conditionals. A `case` names its selector, so that it is written once. */
  private *cases({ text, at }: LucidToken): Reading<Expression> {
    const { words } = this;
    const body = text === 'case' ? yield this.expression() : undefined;
    if (body) words.expect('of', 'an operator or "of"');
    const selector: Expression = { kind: 'name', name: '#case', operands: [], at };
    const arms: [Span, Expression, Expression][] = [];
    while (!words.accept('default')) {
      if (words.sees('end')) words.fail('"default"');
      const label = yield this.expression();
      const colon = words.expect(':', 'an operator or ":"').at;
      arms.push([colon, body ? operation('eq', colon, selector, label) : label, yield this.expression()]);
      words.expect(';', 'an operator or ";"');
    }
    words.expect(':');
    const otherwise = yield this.expression();
    words.accept(';');
    words.expect('end');
    const chain = arms.reduceRight((no, [colon, test, yes]) => operation('if', colon, test, yes, no), otherwise);
    if (body === undefined) return chain;
    const definition = { name: selector.name, at, parameters: [], current: false, body };
    return { kind: 'where', definitions: [definition], operands: [chain], at };
  }
}
