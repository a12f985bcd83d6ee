// Actions of S with every extension, shaped like the meanings of programs: few cells, much reuse, loops that end.
import { range } from '../../theories/collections';
import { integers } from '../../theories/terms/domain';
import type { Choices } from '../generators/choices';
import { either, newName } from './choosing';

interface BlockEnvironment {
  readonly cells: readonly string[];
  /** Cells that are never assigned here: what is computed from them is invariant, and stays small. */
  readonly fixed: readonly string[];
  readonly integers: readonly string[];
  readonly truths: readonly string[];
  /** Commands that are in reach: calls, escapes, and the variables of recursive `fix`es. */
  readonly commands: readonly string[];
  /** Actions from an integer to an integer that are in reach. */
  readonly functions: readonly string[];
}

/** The sorts of an action that takes an integer, and gives one or nothing. */
const [giving, taking] = [integers.name, '()'].map((target) => `[${integers.name} -> ${target}]`);

class ActionWriter {
  constructor(
    private readonly choices: Choices,
    private readonly around: BlockEnvironment,
    private readonly depth = 0,
  ) {}

  /** A writer for a part, which has more names in reach. */
  private with(more: Partial<BlockEnvironment> = {}, from = this.around, depth = this.depth + 1): ActionWriter {
    const around = { ...from };
    for (const key of Object.keys(more) as (keyof BlockEnvironment)[]) around[key] = from[key].concat(more[key] ?? []);
    return new ActionWriter(this.choices, around, depth);
  }

  private cell = (): string => this.choices.among(this.around.cells);
  private contents = (): string => `contents(${this.cell()})`;
  private numeral = (): string => `(${this.choices.among([1, 0, 2, 3, -1, 7, 1, 2n ** 62n])})!`;
  private fixed = (): string => `contents(${this.choices.among(this.around.fixed)})`;
  private shallow = (): boolean => this.choices.below(6) + 1 > this.depth;

  private leaf(): string {
    const { choices, around } = this;
    if (around.integers.length > 0 && choices.rarely(3)) return `${choices.among(around.integers)}!`;
    return either(choices, this.contents, this.numeral, this.contents, this.fixed);
  }

  private binary(left: string, sign: string, right: string): string {
    return `((${left} ; ${right}) >- z. z'. (z ${sign} z')!)`;
  }

  private index = (): string => (this.choices.rarely(2) ? this.leaf() : this.binary(this.leaf(), '+', this.numeral()));

  integer(): string {
    if (!this.shallow()) return this.leaf();
    const { choices, around } = this;
    const inner = this.with();
    const [z, f, cell] = [newName(choices, 'z'), newName(choices, 'f'), this.cell()];
    const bound = this.with({ integers: [z] });
    return either(
      choices,
      () => this.leaf(),
      () => this.binary(inner.integer(), choices.among(['+', '-']), inner.integer()),
      () => this.binary(inner.integer(), choices.among(['+', '-', '*']), this.numeral()),
      () => this.binary(this.fixed(), choices.among(['*', '+']), this.fixed()),
      () => `((${this.binary(inner.integer(), '*', inner.integer())} ; 11!) >- mod)`,
      () =>
        `((${inner.integer()} ; ${choices.rarely(3) ? this.leaf() : '11!'}) >- ${choices.among(['mod', 'div', 'quot', 'rem'])})`,
      () => `(${inner.integer()} >- ${z}. (${choices.among(['su', 'pr', '-'])} ${z})!)`,
      () => `(${inner.integer()} >- ${z}. ${bound.integer()})`,
      () => `(${inner.truth()} >- tt? ${inner.integer()} / ff? ${inner.integer()})`,
      () => `(${inner.command()} ; ${inner.integer()})`,
      () => `(${this.index()} >- fetch(v))`,
      () => choices.among(['readint', 'readbyte']),
      () =>
        `(contents(${cell}) >- ${z}. ${inner.integer()} >- update(${cell}) ; ${inner.integer()} ; ${z}! >- update(${cell}))`,
      () =>
        around.functions.length === 0 ? this.leaf() : `(${inner.integer()} >- ${choices.among(around.functions)})`,
      () => {
        const again = `(pr ${z})! >- ${f}`;
        const going = choices.rarely(2) ? `${bound.command()} ; ${again}` : this.binary(again, '+', bound.integer());
        return `(${this.leaf()} >- fix ${f}${giving}. ${z}. (${z} <= 0 or ${z} > 4)! >- tt? ${bound.integer()} / ff? ${going})`;
      },
      () => {
        const body = this.with({ commands: [`(${this.leaf()} >- throw(${f})${taking})`] }).integer();
        return `catch(${f}, ${body}, ${z}. ${bound.integer()})`;
      },
    );
  }

  truth(): string {
    const { choices, around } = this;
    const [inner, t] = [this.with(), newName(choices, 't')];
    const comparison = (): string =>
      this.binary(inner.integer(), choices.among(['<', 'ne', 'eq', '>=', '<=', '>']), inner.integer());
    if (around.truths.length > 0 && choices.rarely(3)) return `${choices.among(around.truths)}!`;
    if (!this.shallow()) return comparison();
    return either(
      choices,
      comparison,
      comparison,
      () => choices.among(['tt!', 'ff!', 'eof']),
      () => `(${inner.integer()} >- z. (even z)!)`,
      () => `((${inner.truth()} >- tt? 1! / ff? 0!) >- z. (z ${choices.among(['ne', 'eq'])} 0)!)`,
      () => `(${inner.truth()} >- tt? ${inner.truth()} / ff? ${inner.truth()})`,
      () => `(${inner.truth()} >- tt? ${choices.among(['ff! / ff? tt!', 'tt! / ff? ff!'])})`,
      () => `((${inner.truth()} ; ${inner.truth()}) >- t. t'. (not t ${choices.among(['and', 'or'])} t')!)`,
      () => `(${inner.truth()} >- ${t}. ${this.with({ truths: [t] }).command()} ; ${t}!)`,
    );
  }

  private loop(): string {
    const { choices } = this;
    const [inner, a, cell] = [this.with(), newName(choices, 'a'), this.cell()];
    const test = choices.rarely(4)
      ? inner.truth()
      : this.binary(`contents(${cell})`, '<', choices.rarely(2) ? '3!' : this.fixed());
    const body = `${inner.commands()} ; contents(${cell}) >- (z. (su z)!) >- update(${cell})`;
    return either(
      choices,
      () => `(fix ${a}. ${test} >- tt? ${body} ; ${a} / ff? skip)`,
      () => `(fix ${a}. ${test} >- t. (not t)! >- tt? ${inner.command()} / ff? ${body} ; ${a})`,
      () => `(fix ${a}. ${body} ; ${test} >- tt? ${a} / ff? skip)`,
      () =>
        `(fix ${a}. ${test} >- tt? ${body} ; (${inner.truth()} >- tt? ${a} / ff? ${inner.command()} ; ${a}) / ff? skip)`,
      () => `(fix ${a}. ${test} >- tt? ${body} ; ${this.with({ commands: [a] }).command()} / ff? skip)`,
    );
  }

  /** A loop that counts a cell or an element round a small modulus, and adds to others or sets them. */
  private countingLoop(): string {
    const { choices } = this;
    const [a, base, modulus] = [newName(choices, 'a'), this.leaf(), choices.among([4, 5, 8])];
    const place = (): [read: string, write: (value: string) => string] => {
      const [cell, index] = [this.cell(), this.binary(choices.rarely(8) ? this.leaf() : base, '+', this.numeral())];
      return choices.rarely(2)
        ? [`contents(${cell})`, (value) => `${value} >- update(${cell})`]
        : [`(${index} >- fetch(v))`, (value) => `(${index} ; ${value}) >- store(v)`];
    };
    const reduced = (value: string, by: number): string => `((${value} ; ${by}!) >- mod)`;
    const others = range(choices.below(4)).map(() => {
      const [read, write] = place();
      const sum = this.binary(read, choices.among(['+', '-']), this.numeral());
      return write(choices.among([reduced(sum, modulus), sum, reduced(sum, choices.among([2, 3])), this.leaf()]));
    });
    const [read, write] = place();
    const count = write(reduced(this.binary(read, choices.among(['-', '+']), this.numeral()), modulus));
    const body = others.toSpliced(choices.below(others.length + 1), 0, count).join(' ; ');
    return `(fix ${a}. ${this.binary(read, 'ne', '0!')} >- tt? ${body} ; ${a} / ff? skip)`;
  }

  /** Declarations, and commands that use them. */
  block(): string {
    const { choices, around } = this;
    const [local, constant, p, f, n] = ['c', 'k', 'p', 'f', 'n'].map((stem) => newName(choices, stem));
    const declared = {
      cells: [local],
      fixed: [constant],
      commands: [`call(${p})`],
      functions: [`call(${f})${giving}`],
    };
    const commands = around.commands.filter((command) => command.startsWith('call'));
    const apart = this.with(declared, { ...around, integers: [], truths: [], commands });
    const value = `${choices.rarely(3) ? this.fixed() : this.numeral()} >- constant(${constant})`;
    const withArgument = apart.with({ cells: [n] });
    return [
      `variable(${local})`,
      choices.rarely(8) ? `call(${p}) ; ${value}` : value,
      `procedure(${p}, ${apart.commands()})`,
      `procedure(${f}, variable(${n}) ; update(${n}) ; ${withArgument.command()} ; ${withArgument.integer()})`,
      this.with(declared, around, this.depth).commands(),
    ].join(' ; ');
  }

  command(): string {
    const { choices, around } = this;
    const inner = this.with();
    const assignment = (): string => `(${inner.integer()} >- update(${this.cell()}))`;
    if (around.commands.length > 0 && choices.rarely(5)) return choices.among(around.commands);
    if (!this.shallow()) return assignment();
    const [z, t, k] = ['z', 't', 'k'].map((stem) => newName(choices, stem));
    const pair = (): string => `(${inner.integer()} ; ${inner.integer()})`;
    const both = (): string => `(update(${this.cell()}) ; update(${this.cell()}))`;
    return either(
      choices,
      assignment,
      assignment,
      () => `(${inner.integer()} >- writeint ; writetext(" "))`,
      () => `((${this.index()} ; ${inner.integer()}) >- store(v))`,
      () => `(${inner.truth()} >- tt? ${inner.commands()} / ff? ${choices.rarely(2) ? 'skip' : inner.commands()})`,
      () => this.countingLoop(),
      () => this.loop(),
      () => this.loop(),
      () => `(${inner.integer()} >- ${z}. ${this.with({ integers: [z] }).commands()})`,
      () => `(${inner.truth()} >- ${t}. ${this.with({ truths: [t] }).commands()})`,
      () => `(${choices.rarely(2) ? pair() : `(${inner.truth()} >- tt? ${pair()} / ff? ${pair()})`} >- ${both()})`,
      () => `catch(${k}, ${this.with({ commands: [`escape(${k})`] }).commands()}, ${inner.command()})`,
      () => `scope(variable(${k}) ; ${this.with({ cells: [k] }).commands()})`,
      () => (choices.rarely(2) ? `scope(${inner.block()})` : assignment()),
      () => (choices.rarely(6) ? `(${this.leaf()} >- fault("stopped at ")${taking})` : 'skip'),
    );
  }

  commands(most = 3): string {
    const commands = range(1 + this.choices.below(most)).map(() => this.command());
    return `(${commands.join(' ; ')})`;
  }
}

export const storeCells = ['x', 'y', 'w', 'a', 'b'];

export function actionProgram(choices: Choices): string {
  const [cells, fixed] = [storeCells.slice(0, 3), storeCells.slice(3)];
  const writer = new ActionWriter(choices, { cells, fixed, integers: [], truths: [], commands: [], functions: [] });
  return `${choices.rarely(3) ? writer.block() : writer.commands(5)} ; ${choices.rarely(2) ? writer.integer() : 'skip'}`;
}
