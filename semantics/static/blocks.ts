// A template as code over numbered slots. All that binds a variable or hands a value on is resolved here, once, and
// leaves no instruction.
import { lookUp, present, range, type Bindings } from '../../theories/collections';
import { as, caseOf, from } from '../../theories/extensions/data';
import type { Action, ActionOf, Operation, Operator } from '../../theories/terms/action';
import { countOf } from '../../theories/terms/build';
import type { Datum } from '../../theories/terms/domain';
import type { State } from '../../theories/terms/meaning';
import type { Value } from '../../theories/terms/value';
import type { ValueOperator } from '../../theories/terms/value-operators';
import { reject } from '../../theories/text/diagnostic';
import { fold, operandsOf, recurse, type Recursive } from '../../theories/traverse';

export type Slots = readonly number[];

/** An action that is performed in a frame of its own. Its first slots hold what it captures, and the next its inputs. */
export interface CodeBlock {
  readonly code: readonly Instruction[];
  readonly size: number;
}

/** An inner block, and the slots around it from which it captures. */
export interface Inner {
  readonly block: CodeBlock;
  readonly captures: Slots;
}

type Form =
  | { readonly op: 'constant'; readonly about: Datum }
  | { readonly op: 'token'; readonly about: Extract<Value, { kind: 'hole' }> }
  | { readonly op: 'apply'; readonly about: ValueOperator }
  | { readonly op: 'require'; readonly about: { readonly site: Site; readonly message: string } }
  | { readonly op: 'move' | 'return'; readonly about: undefined }
  | { readonly op: 'jump' | 'unless'; readonly about: { address: number } }
  /** Performs the operand in this place. */
  | { readonly op: 'operand'; readonly about: number }
  /** Makes a recursion, which is a closure of the body. That captures itself last. */
  | { readonly op: 'fix'; readonly about: Inner }
  /** Performs the recursion that is its first input. */
  | { readonly op: 'recur'; readonly about: undefined }
  | { readonly op: 'operation'; readonly about: Site };

export interface Site {
  readonly action: Operation;
  /** Whether its subject is spelled with a token. */
  readonly varies: boolean;
  readonly operands: readonly Inner[];
}

/** One that is `last` gives the results of its block, so what it performs can take the place of that. */
export type Instruction = Form & { readonly inputs: Slots; readonly outputs: Slots; readonly last: boolean };

/** A third of the operations that a type checker performs are these, which only compute and test. */
const ofValues: readonly Operator[] = [caseOf, as, from];

/** A value variable and an action variable may have one name. */
const recursionOf = (variable: string): string => `fix ${variable}`;

const namesFreeIn = ({ free, calls }: Action): string[] => [...free, ...[...calls].map(recursionOf)];

/** Where an action stands: the slots of the variables around it, and whether its results are the block's. */
interface Context {
  readonly variables: Bindings<number>;
  readonly last: boolean;
}

class BlockWriter {
  readonly code: Instruction[] = [];
  size = 0;

  constructor(private readonly places: ReadonlyMap<string, number>) {}

  *block(body: Action, captured: readonly string[]): Recursive<Slots> {
    const variables = captured.reduce<Bindings<number>>(
      (outer, name) => ({ name, item: this.size++, outer }),
      undefined,
    );
    const results = yield this.action(body, this.fresh(body.source.length), { variables, last: true });
    return this.write({ op: 'return', about: undefined }, results, []);
  }

  private fresh(count: number): Slots {
    return range(count).map(() => this.size++);
  }

  private write({ op, about }: Form, inputs: Slots, outputs: Slots, last = false): Slots {
    // All have one shape, so that the machine finds their parts at once.
    this.code.push({ op, about, inputs, outputs, last } as Instruction);
    return outputs;
  }

  private value(root: Value, { variables }: Context): number {
    return fold<Value, number>(root, operandsOf, (value, operands) => {
      if (value.kind === 'variable') return present(lookUp(variables, value.name));
      const form: Form =
        value.kind === 'constant'
          ? { op: 'constant', about: value.datum }
          : value.kind === 'computed'
            ? { op: 'apply', about: value.operator }
            : { op: 'token', about: value };
      return this.write(form, operands, this.fresh(1))[0];
    });
  }

  private *inner(
    body: Action,
    names: string[],
    own: string[],
    { variables }: Context,
    into: Inner[],
  ): Recursive<Slots> {
    const writer = new BlockWriter(this.places);
    yield writer.block(body, [...names, ...own]);
    const block = { code: writer.code, size: writer.size };
    into.push({ block, captures: names.map((name) => present(lookUp(variables, name))) });
    return [];
  }

  private *action(action: Action, inputs: Slots, context: Context): Recursive<Slots> {
    const { variables, last } = context;
    const performing = (form: Form, given = inputs): Slots =>
      this.write(form, given, this.fresh(action.target.length), last);
    const inners: Inner[] = [];
    switch (action.kind) {
      case 'skip':
        return [];
      case 'produce':
        return [this.value(action.value, context)];
      case 'bind': {
        const bound = { name: action.variable, item: inputs[0], outer: variables };
        return yield this.action(action.operands[0], inputs.slice(1), { variables: bound, last });
      }
      case 'sequence':
      case 'pass':
        return yield this.pair(action, inputs, context);
      case 'choice':
        return yield this.choice(action, inputs, context);
      case 'hole':
        return performing({ op: 'operand', about: present(this.places.get(action.name)) });
      case 'fix': {
        yield this.inner(action.operands[0], namesFreeIn(action), [recursionOf(action.variable)], context, inners);
        const recursion = this.write({ op: 'fix', about: inners[0] }, [], this.fresh(1));
        return performing({ op: 'recur', about: undefined }, [...recursion, ...inputs]);
      }
      case 'recur': {
        const recursion = present(lookUp(variables, recursionOf(action.variable)));
        return performing({ op: 'recur', about: undefined }, [recursion, ...inputs]);
      }
      case 'operation': {
        // A procedure's body gets its code when it is first called.
        for (const operand of action.operator.declares ? [] : action.operands)
          yield this.inner(operand, namesFreeIn(operand), [], context, inners);
        const varies = action.indices.some(({ text, quoted }) => !quoted && this.places.has(text));
        const site = { action, varies, operands: inners };
        return ofValues.includes(action.operator) && !varies
          ? this.staged(site, inputs)
          : performing({ op: 'operation', about: site });
      }
      case 'push':
      case 'compute':
      case 'shuffle':
        return reject('a static action must be an action of S', action.at);
    }
  }

  /** Reads an operator's meaning on slots, which writes its code. */
  private staged(site: Site, inputs: Slots): Slots {
    const state: Pick<State<number>, 'apply' | 'require'> = {
      apply: (about, operands) => this.write({ op: 'apply', about }, operands, this.fresh(1))[0],
      require: (test, message) => void this.write({ op: 'require', about: { site, message } }, [test], []),
    };
    return site.action.operator.meaning(state as State<number>, inputs, [], site.action).values;
  }

  /** A long sequence nests to the right, and is followed in a loop so that its results are gathered just once. */
  private *pair(root: ActionOf<'sequence' | 'pass'>, given: Slots, { variables, last }: Context): Recursive<Slots> {
    const kept: number[] = [];
    let [action, inputs]: [Action, Slots] = [root, given];
    while (action.kind === 'sequence' || action.kind === 'pass') {
      const [first, second]: readonly Action[] = action.operands;
      const count: number = countOf(action);
      const results: Slots = yield this.action(first, inputs.slice(0, first.source.length), { variables, last: false });
      for (const slot of results.slice(count)) kept.push(slot);
      [action, inputs] = [second, results.slice(0, count).concat(inputs.slice(first.source.length))];
    }
    return kept.concat(yield this.action(action, inputs, { variables, last: last && kept.length === 0 }));
  }

  private *choice({ operands, target }: Action, [test, ...inputs]: Slots, context: Context): Recursive<Slots> {
    const [otherwise, end, results] = [{ address: 0 }, { address: 0 }, this.fresh(target.length)];
    this.write({ op: 'unless', about: otherwise }, [test], []);
    const ifTrue = yield this.action(operands[0], inputs, context);
    if (context.last) this.write({ op: 'return', about: undefined }, ifTrue, []);
    else {
      this.write({ op: 'move', about: undefined }, ifTrue, results);
      this.write({ op: 'jump', about: end }, [], []);
    }
    otherwise.address = this.code.length;
    const ifFalse = yield this.action(operands[1], inputs, context);
    if (context.last) return ifFalse;
    this.write({ op: 'move', about: undefined }, ifFalse, results);
    end.address = this.code.length;
    return results;
  }
}

/** The code of a closed action, whose holes are for the operands in these places. */
export function blockOf(action: Action, places: ReadonlyMap<string, number>): CodeBlock {
  const writer = new BlockWriter(places);
  recurse(writer.block(action, []));
  return { code: writer.code, size: writer.size };
}
