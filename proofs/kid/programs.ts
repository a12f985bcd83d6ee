// Well-typed Kid programs that terminate. Some leave values undefined, read before they store, or store twice.
import { range } from '../../theories/collections';
import type { Choices } from '../generators/choices';
import { either, newName, shuffled } from './choosing';

type KidType = 'integer' | 'truth' | 'list' | 'open' | 'array' | 'pair' | 'unary' | 'binary';
type Visible = Record<KidType, readonly string[]>;

/** Gives the results of a block, once its statements are written. */
type Finish = (writer: KidWriter, parameters: readonly string[]) => readonly string[];

const oneInteger: Finish = (writer) => [writer.integer()];

class KidWriter {
  readonly statements: string[] = [];
  private readonly visible: Visible;

  constructor(
    private readonly choices: Choices,
    private readonly depth: number,
    /** Whether the program stores. One that does not leaves more rules free to fire. */
    private readonly stores: boolean,
    outer: Visible,
  ) {
    this.visible = { ...outer };
  }

  private show(type: KidType, names: readonly string[]): void {
    this.visible[type] = [...this.visible[type], ...names];
  }

  private bind(type: KidType, expression: string | ((name: string) => string)): string {
    const name = newName(this.choices, type[0]);
    this.statements.push(`${name} = ${typeof expression === 'string' ? expression : expression(name)}`);
    this.show(type, [name]);
    return name;
  }

  /** Recent variables are the likeliest, so that statements build on each other. */
  private some(type: KidType, otherwise: () => string): string {
    const names = this.visible[type].slice(-4);
    return names.length === 0 || this.choices.rarely(4) ? otherwise() : this.choices.among(names);
  }

  integer = (): string => this.some('integer', () => this.numeral());
  private numeral = (): string => String(this.choices.among([0, 1, 2, 3, -1, 5]));
  private truth = (): string =>
    this.some('truth', () => (this.choices.rarely(3) ? this.choices.among(['True', 'False']) : this.test()));
  private list = (): string => this.some('list', () => (this.choices.rarely(2) ? 'Nil' : this.cons()));
  private cons = (): string =>
    this.bind('list', `Cons(${this.integer()}, ${this.choices.among(['Nil', ...this.visible.list])})`);
  private open = (): string => this.some('open', () => this.bind('open', 'Open_cons()'));
  private pair = (): string =>
    this.some('pair', () => this.bind('pair', `Make_tuple(${this.integer()}, ${this.integer()})`));
  private unary = (): string => this.some('unary', () => this.bind('unary', this.lambda(1, oneInteger)));
  private binary = (): string =>
    this.some('binary', () => (this.choices.rarely(5) ? '(+)' : this.bind('binary', this.lambda(2, oneInteger))));
  private array = (): string =>
    this.some('array', () => this.bind('array', `I_array(${this.bind('pair', 'Make_tuple(0, 2)')})`));

  private test(): string {
    const relation = this.choices.among(['<', 'Equal?', '>', '<=', 'Unequal?']);
    return this.bind('truth', `${relation}(${this.integer()}, ${this.integer()})`);
  }

  private inner(parameters: readonly string[], finish: Finish, first?: string): string {
    const visible = { ...this.visible, integer: [...this.visible.integer, ...parameters] };
    const writer = new KidWriter(this.choices, this.depth + 1, this.stores, visible);
    if (first !== undefined) writer.bind('integer', first);
    return writer.block(this.depth < 2 ? this.choices.below(3) : 0, () => finish(writer, parameters));
  }

  private lambda(arity: number, finish: Finish, inline = this.choices.rarely(2)): string {
    const parameters = range(arity).map(() => newName(this.choices, 'x'));
    return `${inline ? '@inline ' : ''}lambda (${parameters.join(', ')}). ${this.inner(parameters, finish)}`;
  }

  private case(head: string): void {
    const shared = this.choices.rarely(2) ? this.arithmetic() : undefined;
    const arm = (): string => this.inner([], oneInteger, shared);
    this.bind('integer', `${head}, ${arm()}, ${arm()})`);
  }

  private arithmetic(): string {
    const operator = this.choices.among(['+', '-', '*', '+', 'Div', 'Mod']);
    return `${operator}(${this.integer()}, ${this.choices.rarely(2) ? this.numeral() : this.integer()})`;
  }

  /** The index circulates first, and counts up to a numeral. */
  private loop(): void {
    const { choices } = this;
    const [first, step, upper] = [choices.below(2), 1 + choices.below(2), choices.below(5)];
    const [inline, outside] = [choices.rarely(2), this.integer()];
    const others: Finish = (inner, [, , y]) => [inner.integer(), choices.among([y, outside, inner.integer()])];
    const start = `${first}, ${this.integer()}, ${this.integer()}, ${choices.rarely(2) ? 'True' : this.truth()}`;
    const [test, body] = [newName(choices, 'p'), newName(choices, 'b')];
    const targets = range(3).map(() => newName(choices, 'i'));
    const peel = choices.rarely(4) ? '@peel(1) ' : '';
    if (choices.rarely(2)) {
      const round: Finish = (inner, xs) => [inner.bind('integer', `+(${xs[0]}, ${step})`), ...others(inner, xs)];
      this.statements.push(`${test} = ${inline ? '@inline ' : ''}lambda (i, x, y). <(i, ${upper})`);
      this.statements.push(`${body} = ${this.lambda(3, round, inline)}`);
      this.statements.push(`${targets.join(', ')} = ${peel}WLoop(${test}, ${body}, ${start})`);
    } else {
      const unroll = choices.rarely(2) ? `@unroll(${2 + choices.below(2)}) ` : '';
      this.statements.push(`${body} = ${this.lambda(3, others, inline)}`);
      this.statements.push(`${targets.join(', ')} = ${peel}${unroll}FLoop(${upper}, ${step}, ${body}, ${start})`);
    }
    this.show('integer', targets);
  }

  private parts(pair: string): void {
    const names = [newName(this.choices, 'i'), newName(this.choices, 'i')];
    this.statements.push(`${names.join(', ')} = Detuple(${pair})`);
    this.show('integer', names);
  }

  private access(): unknown {
    const { choices, integer } = this;
    const index = (): string => (choices.rarely(4) ? integer() : String(choices.below(3)));
    return either<unknown>(
      choices,
      () => this.bind('integer', `P_select(${this.array()}, ${index()})`),
      () => this.statements.push(`P_store(${this.array()}, ${index()}, ${integer()})`),
      () => {
        const place = `${this.array()}, ${index()}`;
        this.statements.push(`P_store(${place}, ${integer()})`);
        return this.bind('integer', `P_select(${place})`);
      },
      () => this.bind('integer', `Cons_1(${this.open()})`),
      () => this.statements.push(`Cons_store_1(${this.open()}, ${integer()})`),
      () => this.statements.push(`Cons_store_2(${this.open()}, ${choices.rarely(2) ? this.open() : this.list()})`),
      () => this.parts(this.bind('pair', `Bounds(${this.array()})`)),
    );
  }

  private statement(): unknown {
    const { choices, integer } = this;
    if (this.stores && choices.rarely(3)) return this.access();
    return either<unknown>(
      choices,
      () => this.bind('integer', this.arithmetic()),
      () => [this.arithmetic()].map((twice) => [this.bind('integer', twice), this.bind('integer', twice)]),
      () => this.bind('truth', `${choices.among(['And', 'Or'])}(${this.truth()}, ${this.truth()})`),
      () => this.bind('truth', `Not(${this.truth()})`),
      () => {
        const selected = this.bind('integer', `Bool_case(${this.truth()}, ${this.numeral()}, ${this.numeral()})`);
        return this.bind('truth', `${choices.among(['Unequal?', 'Equal?', '<'])}(${selected}, ${this.numeral()})`);
      },
      () => this.case(`Bool_case(${this.truth()}`),
      () => this.case(`List_case(${this.stores && choices.rarely(2) ? this.open() : this.list()}`),
      () => this.bind('integer', `Cons_1(${this.cons()})`),
      () => this.bind('list', `Cons_2(${this.cons()})`),
      () => this.parts(this.pair()),
      () => this.bind('integer', `${choices.among(['Ap', 'Apply', 'Apply_pe'])}(${this.unary()}, ${integer()})`),
      () => this.bind('integer', `Ap(${this.binary()}, ${integer()}, ${integer()})`),
      () => this.bind('unary', `${choices.among(['Apply', 'Apply_pe'])}(${this.binary()}, ${integer()})`),
      () => this.bind('integer', this.inner([], oneInteger)),
      () => (this.depth < 2 ? this.loop() : this.test()),
      () => (this.depth < 1 ? this.loop() : this.test()),
      () => this.bind('integer', (itself) => (choices.rarely(2) ? `+(${itself}, 1)` : integer())),
      () => {
        const x = integer();
        const above = this.bind('integer', `+(${x}, ${1 + choices.below(2)})`);
        if (choices.rarely(2)) return this.bind('integer', `-(${above}, ${this.numeral()})`);
        const relation = choices.among(['<', '>', 'Equal?']);
        return this.bind('truth', `${relation}(${shuffled(choices, [x, above]).join(', ')})`);
      },
      () => {
        const sum = this.bind('integer', `+(${this.bind('integer', `Mod(${integer()}, 3)`)}, ${this.numeral()})`);
        return this.bind('integer', `Mod(${sum}, 3)`);
      },
    );
  }

  block(length: number, finish: () => readonly string[]): string {
    for (let i = 0; i < length; i++) this.statement();
    const results = finish().join(', ');
    return `{ ${shuffled(this.choices, this.statements).join('; ')} in ${results} }`;
  }

  /** A tuple of nearly everything, so that a wrong value anywhere shows. */
  everything(): string {
    const shown = Object.values(this.visible).flatMap((names) => names.slice(-5));
    return this.bind('pair', `Make_tuple(${[...shown, 0, 0].slice(0, Math.max(2, shown.length)).join(', ')})`);
  }
}

export function kidProgram(choices: Choices): string {
  const nothing = { integer: [], truth: [], list: [], open: [], array: [], pair: [], unary: [], binary: [] };
  const writer = new KidWriter(choices, 0, choices.rarely(2), nothing);
  return writer.block(1 + choices.below(8), () => [writer.everything()]);
}
