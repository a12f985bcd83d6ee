// A program in any spelling, as a phrase of the definition.
import { entry, present } from '../../theories/collections';
import type { TokenValue } from '../../theories/terms/fill';
import type { Span } from '../../theories/text/source';
import { recurse, type Recursive } from '../../theories/traverse';
import type { Language, Phrase } from '../language';
import { elementsOf, escaped, type Datum, type Item } from './items';
import { predefined, Where, type Definition, type Expression, type LucidProgram, type Times } from './syntax/tree';
import { withoutVectors } from './vectors';

const signs: Readonly<Record<string, string>> = { neg: '-', lt: '<', le: '<=', gt: '>', ge: '>=' };

const token = (text: string, at: Span, more?: Partial<TokenValue>): Phrase => ({
  kind: 'token',
  value: { text, quoted: false, at, ...more },
  operands: [],
  at,
});

const list = (operands: readonly Phrase[], at: Span): Phrase => ({ kind: 'list', operands, at });

type Binder = Pick<Definition, 'name' | 'at'>;

class Phrasing {
  private readonly constructs;
  /** Where each name is defined around the current spot, innermost last. */
  private readonly bound = new Map<string, Span[]>();

  constructor(
    language: Language,
    private readonly source: LucidProgram,
    private readonly recurrences?: ReadonlySet<Span>,
  ) {
    this.constructs = new Map(language.constructs.map((each) => [`${each.sort.name}: ${each.written}`, each]));
  }

  program({ from, count }: Times): Phrase {
    const { at } = this.source.output;
    const exp = (pattern: string, ...operands: Phrase[]): Phrase => this.make(`Exp: ${pattern}`, at, ...operands);
    let output = recurse(this.expression(this.source.output));
    if (from > 0n) output = exp('Exp1 attime Exp2', output, exp('Exp1 + Exp2', exp('index'), this.constant(from, at)));
    if (count !== undefined)
      output = this.choice(exp('Exp1 < Exp2', exp('index'), this.constant(count, at)), output, exp('eod'), at);
    return this.make('Program: Exp (;)?', at, output);
  }

  private make(key: string, at: Span, ...operands: Phrase[]): Phrase {
    return { kind: 'construct', construct: present(this.constructs.get(key)), operands, at };
  }

  private choice(test: Phrase, yes: Phrase, no: Phrase, at: Span): Phrase {
    return this.make('Exp: if Exp1 then Exp2 Else', at, test, yes, this.make('Else: else Exp fi', at, no));
  }

  private constant(item: Item, at: Span): Phrase {
    return item === 'eod' ? this.make('Exp: eod', at) : recurse(this.datum('Exp', item, at));
  }

  private *datum(sort: 'Exp' | 'Datum', datum: Datum, at: Span): Recursive<Phrase> {
    const made = (pattern: string, ...operands: Phrase[]): Phrase => this.make(`${sort}: ${pattern}`, at, ...operands);
    if (typeof datum === 'boolean') return made(String(datum));
    if (typeof datum === 'bigint') return made('Int', token(String(datum), at, { integer: datum }));
    if (typeof datum === 'number') return made('Decimal', token(Object.is(datum, -0) ? '-0' : String(datum), at));
    if ('text' in datum && datum.kind === 'string') return made('String', token(escaped(datum.text), at));
    if ('text' in datum) return made(sort === 'Exp' ? 'Word' : 'Id', token(datum.text, at));
    let data = this.make('Data: ', at);
    for (const element of elementsOf(datum).reverse())
      data = this.make('Data: Datum Data', at, yield this.datum('Datum', element, at), data);
    return made('[ Data ]', data);
  }

  private *expression(expression: Expression): Recursive<Phrase> {
    const { at } = expression;
    if (expression.kind === 'constant') return this.constant(expression.item, at);
    if (expression.kind === 'where') return yield* this.clause(withoutVectors(expression));
    const operands: Phrase[] = [];
    for (const operand of expression.operands) operands.push(yield this.expression(operand));
    return expression.kind === 'name'
      ? this.name(expression.name, operands, at)
      : this.operation(expression.operator, operands, at);
  }

  private name(name: string, actuals: readonly Phrase[], at: Span): Phrase {
    const { spelling } = this.source;
    const actual = (operand: Phrase): Phrase => this.make('Arg: Exp', operand.at, operand);
    if (actuals.length > 0) return this.make('Exp: Id ( Arg,+ )', at, token(name, at), list(actuals.map(actual), at));
    const home = this.bound.get(name)?.at(-1);
    if (home) return this.make(this.recurrences?.has(home) ? 'Exp: rising Id' : 'Exp: local Id', at, token(name, at));
    const meant = predefined(name, spelling);
    if (meant === undefined)
      return this.make(spelling === 'plucid' ? 'Exp: Id' : 'Exp: required Id', at, token(name, at));
    return meant === 'index' || meant === 'error' ? this.make(`Exp: ${meant}`, at) : this.constant(meant, at);
  }

  private operation(operator: string, operands: readonly Phrase[], at: Span): Phrase {
    const exp = (pattern: string, ...parts: Phrase[]): Phrase => this.make(`Exp: ${pattern}`, at, ...parts);
    const [[first, second, third], sign] = [operands, signs[operator] ?? operator];
    if (operator === 'if') return this.choice(first, second, third, at);
    if (this.recurrences !== undefined && ['asa', 'wvr', 'upon'].includes(operator)) {
      const times = exp(operator === 'upon' ? 'tally Exp' : 'moments Exp', second);
      return exp('Exp1 attime Exp2', first, operator === 'asa' ? exp('first Exp', times) : times);
    }
    return exp(
      [sign, `${sign} Exp`, `Exp1 ${sign} Exp2`, `${sign} ( Exp1 , Exp2 , Exp3 )`][operands.length],
      ...operands,
    );
  }

  private enter(names: readonly Binder[]): void {
    for (const { name, at } of names) entry(this.bound, name, () => []).push(at);
  }

  private leave(names: readonly Binder[]): void {
    for (const { name } of names) this.bound.get(name)?.pop();
  }

  private *clause({ definitions, operands, at }: Where): Recursive<Phrase> {
    let frozen: Phrase[] = [];
    for (const { name, at, body } of definitions.filter(({ current }) => current).reverse()) {
      const pattern = `Frozen: Id is current Exp ;${frozen.length > 0 ? ' Frozen' : ''}`;
      frozen = [this.make(pattern, at, token(name, at), yield this.expression(body), ...frozen)];
    }
    this.enter(definitions);
    let defs = this.make('Defs: ', at);
    for (const definition of definitions.filter(({ current }) => !current).reverse())
      defs = yield this.definition(definition, defs);
    const subject = yield this.expression(operands[0]);
    this.leave(definitions);
    return this.make(`Exp: Exp where ${frozen.length > 0 ? 'Frozen ' : ''}Defs end`, at, subject, ...frozen, defs);
  }

  private *definition({ name, at, parameters, body }: Definition, rest: Phrase): Recursive<Phrase> {
    this.enter(parameters);
    const defining = yield this.expression(body);
    this.leave(parameters);
    const pattern = this.recurrences?.has(at) ? 'Defs: rising Id = Exp ; Defs' : 'Defs: Id = Exp ; Defs';
    if (parameters.length === 0) return this.make(pattern, at, token(name, at), defining, rest);
    const formals = parameters.map(({ name, at }) => this.make('Param: Id', at, token(name, at)));
    return this.make('Defs: Id ( Param,+ ) = Exp ; Defs', at, token(name, at), list(formals, at), defining, rest);
  }
}

/**
 * Its names must have been checked. Given its `recurrences`, the phrase is made quick: each of those is `rising`, and
 * `asa`, `wvr` and `upon` go by `moments` and `tally`.
 */
export function phraseOf(
  language: Language,
  program: LucidProgram,
  times: Times,
  recurrences?: ReadonlySet<Span>,
): Phrase {
  return new Phrasing(language, program, recurrences).program(times);
}
