// Reads Figure 1. A binding's variables say how many values its expression gives, so subscripts can be left out.
import { range } from '../collections';
import { amending, reject, rejectAll, rejection, together, type Diagnostic } from '../text/diagnostic';
import { unescape } from '../text/quoting';
import type { Source, Span } from '../text/source';
import { counted, suggestion } from '../text/wording';
import { recurse, type Recursive } from '../traverse';
import { bindNames, type Occurrences } from './bind-names';
import { isPrimitive, primitiveNames, primitives, sections, unit, type PrimitiveName } from './primitives';
import { Scanner } from './scan';
import {
  altered,
  binding,
  block,
  variable,
  type Annotations,
  type Atom,
  type Block,
  type Constructor,
  type KidVariable,
  type Statement,
} from './term';
import { constants, headOf, isReserved, type Head } from './words';

/** The reader gives each expression as a statement whose targets stand in for its values. */
function expression(outputs: number, form: Constructor, atoms: Atom[], blocks: Block[], at: Span): Statement {
  const targets = range(outputs).map(() => variable('t'));
  return binding(targets, form, atoms, blocks, at);
}

function asBlock(body: Statement): Block {
  if (body.form === 'block') return body.blocks[0];
  return body.form === 'atoms' ? block([], body.atoms) : block([body], body.targets);
}

const values = (count: number): string => counted(count, 'value');

class Reader {
  readonly occurrences: Occurrences = new Map();
  /** Those after which reading goes on. */
  readonly errors: Diagnostic[] = [];

  constructor(private readonly tokens: Scanner) {}

  report(message: string, at?: Span): void {
    this.errors.push(rejection(message, at));
  }

  private list<Item>(read: () => Item, most = Infinity): Item[] {
    const items = [read()];
    while (items.length < most && this.tokens.accept(',')) items.push(read());
    return items;
  }

  private bracketed<Item>(read: () => Item): Item[] {
    this.tokens.expect('(');
    const items = this.tokens.sees(')') ? [] : this.list(read);
    return this.tokens.accept(')') ? items : this.tokens.fail('"," or ")"');
  }

  private variable(): KidVariable {
    if (isReserved(this.tokens.peek().text)) this.tokens.fail('a variable');
    const { text, at } = this.tokens.take('word', 'a variable');
    const named = variable(text);
    this.occurrences.set(named, at);
    return named;
  }

  /** `()`, or a primitive in brackets. */
  private section(): Atom | undefined {
    if (!this.tokens.sees('(')) return undefined;
    const { text } = this.tokens.peek(1);
    if (text === ')') return unit;
    return isPrimitive(text) && this.tokens.sees(')', 2) ? sections.get(text) : undefined;
  }

  private atom(): Atom {
    const { tokens } = this;
    const section = this.section();
    if (section !== undefined) {
      while (tokens.next().text !== ')');
      return section;
    }
    const { kind, text, at } = tokens.peek();
    if (kind === 'number') return BigInt(tokens.next().text);
    const constant = constants.get(text);
    if (constant !== undefined) return (tokens.next(), constant);
    if (headOf(text) !== undefined || text === '{') {
      reject('an operand must be a variable or a constant; bind this expression to a variable first', at);
    }
    if (kind !== 'word' || text === 'in') tokens.fail('a variable or a constant');
    return this.seesUnknown() ? (this.unknown(), unit) : this.variable();
  }

  private seesUnknown(): boolean {
    const { kind, text } = this.tokens.peek();
    return kind === 'word' && !isReserved(text) && this.tokens.sees('(', 1);
  }

  /** Reads past an unknown word and its brackets, and gives the variables that stand directly in them. */
  private unknown(): KidVariable[] {
    const { tokens } = this;
    const { text, at } = tokens.next();
    const near = suggestion(text, [...primitiveNames, 'Bool_case', 'List_case', 'lambda']);
    this.report(`${text} is not a primitive${near || `; a function is applied as Ap(${text}, …)`}`, at);
    const operands: KidVariable[] = [];
    for (let depth = 0; ;) {
      if (tokens.peek().kind === 'end') tokens.fail('")"');
      const passed = tokens.next().text;
      depth += passed === '(' || passed === '{' ? 1 : passed === ')' || passed === '}' ? -1 : 0;
      if (depth === 0) return operands;
      const word = tokens.peek();
      const alone = ['(', ','].includes(passed) && (tokens.sees(',', 1) || tokens.sees(')', 1));
      if (depth === 1 && alone && word.kind === 'word' && !isReserved(word.text)) operands.push(this.variable());
    }
  }

  *block(wanted?: number): Recursive<Statement> {
    const { tokens } = this;
    const { at } = tokens.expect('{');
    const subscript = tokens.peek().kind === 'subscript' ? Number(tokens.next().text.replace('_', '')) : undefined;
    const statements: Statement[] = [];
    while (!tokens.sees('in') && !tokens.sees('}')) {
      if (tokens.peek().kind === 'end') reject('this { has no closing }', at);
      const binds = tokens.sees('=', 1) || tokens.sees(',', 1);
      const opensCommand =
        headOf(tokens.peek().text) !== undefined || this.seesUnknown() || tokens.sees('{') || tokens.sees('@');
      const targets = opensCommand && !binds ? [] : this.list(() => this.variable());
      if (targets.length > 0) tokens.expect('=');
      statements.push(altered(yield this.expression(targets.length), { targets }));
      if (!tokens.accept(';') && !tokens.sees('in') && !tokens.sees('}')) tokens.fail('";" or "in"');
    }
    const results = tokens.accept('in') ? this.list(() => this.atom()) : [];
    tokens.expect('}');
    const mismatch = subscript !== undefined && subscript !== results.length;
    if (mismatch) this.report(`this block gives ${values(results.length)}, but its subscript says ${subscript}`, at);
    const outputs = mismatch ? (wanted ?? results.length) : results.length;
    return expression(outputs, 'block', [], [block(statements, results)], at);
  }

  /**
   * `wanted` is the number of values that it must give, where that is known. An expression whose own error leaves that
   * number in doubt is taken to give as many. `excused` is a wrong number that has been reported for a case's first arm.
   */
  private *expression(wanted?: number, inArm = false, excused?: number): Recursive<Statement> {
    const { tokens } = this;
    const { at } = tokens.peek();
    const annotations = this.annotations();
    const head = headOf(tokens.peek().text);
    let read: Statement;
    if (head !== undefined) {
      tokens.next();
      const { form } = head;
      if (form === 'lambda') read = yield this.lambda(head, at);
      else if (isPrimitive(form)) read = this.primitive(form, head, wanted, at);
      else read = yield this.case(form, head, wanted, at);
    } else if (tokens.sees('{')) read = yield this.block(wanted);
    else if (tokens.sees('(') && this.section() === undefined) {
      tokens.next();
      read = yield this.expression(wanted, false, excused);
      excused = read.targets.length;
      tokens.expect(')');
    } else if (this.seesUnknown()) read = expression(wanted ?? 1, 'Ap', this.unknown(), [], at);
    else {
      const atoms = this.list(() => this.atom(), inArm ? (wanted ?? 1) : Infinity);
      read = expression(atoms.length, 'atoms', atoms, [], at);
    }
    if (wanted !== undefined && read.targets.length !== wanted && read.targets.length !== excused) {
      this.report(`this gives ${values(read.targets.length)} where ${values(wanted)} should stand`, at);
    }
    if (annotations === undefined) return read;
    if (annotations.inline && read.form !== 'lambda') reject('@inline belongs before a lambda', at);
    if (annotations.unroll && read.form !== 'FLoop') reject('@unroll belongs before an FLoop', at);
    if (annotations.peel && !read.form.endsWith('Loop')) reject('@peel belongs before a WLoop or an FLoop', at);
    return altered(read, { annotations });
  }

  private annotations(): Annotations | undefined {
    const { tokens } = this;
    let found: Annotations | undefined;
    while (tokens.accept('@')) {
      if (tokens.accept('inline')) found = { ...found, inline: true };
      else if (tokens.sees('peel') || tokens.sees('unroll')) {
        const name = tokens.next().text;
        tokens.expect('(');
        const { text, at } = tokens.take('number', 'a count');
        if (Number(text) < 1 || Number(text) > 10_000) reject('a count must lie between 1 and 10,000', at);
        tokens.expect(')');
        found = { ...found, [name]: Number(text) };
      } else tokens.fail('inline, peel or unroll');
    }
    return found;
  }

  private *lambda(head: Head, at: Span): Recursive<Statement> {
    const parameters = this.bracketed(() => this.variable());
    if (head.operands !== undefined && head.operands !== parameters.length) {
      const has = counted(parameters.length, 'parameter');
      this.report(`this lambda has ${has}, but its subscript says ${head.operands}`, at);
    }
    this.tokens.expect('.');
    const body = asBlock(yield this.expression(head.outputs, true));
    return expression(1, 'lambda', [], [block(body.statements, body.results, parameters)], at);
  }

  private *case(form: Constructor, head: Head, wanted: number | undefined, at: Span): Recursive<Statement> {
    const { tokens } = this;
    const stated = head.outputs ?? wanted;
    tokens.expect('(');
    const subject = this.atom();
    tokens.expect(',');
    const first = yield this.expression(stated, true);
    const given = first.targets.length;
    tokens.expect(',');
    const second = yield this.expression(stated ?? given, true, given);
    tokens.expect(')');
    return expression(given === stated ? given : (wanted ?? given), form, [subject], [first, second].map(asBlock), at);
  }

  private primitive(form: PrimitiveName, head: Head, wanted: number | undefined, at: Span): Statement {
    const { tokens } = this;
    const label = form === 'Do' ? tokens.take('text', 'an action in quotes') : undefined;
    const { inputs, outputs: fixed } = primitives[form];
    const atoms = inputs[1] === 0 && !tokens.sees('(') ? [] : this.bracketed(() => this.atom());
    const [fewest, most] = head.operands === undefined ? inputs : [Math.max(head.operands, inputs[0]), head.operands];
    const refuse = (message: string): Statement => {
      this.report(message, at);
      return expression(fixed ?? wanted ?? 1, form, atoms, [], at);
    };
    if (atoms.length < fewest || atoms.length > most) {
      const needed = `${most === Infinity ? 'at least ' : ''}${counted(fewest, 'operand')}`;
      return refuse(`${form} takes ${needed}, but is given ${atoms.length}`);
    }
    const arity = atoms[1];
    if (form === 'Apply_i' && (typeof arity !== 'bigint' || arity <= atoms.length - 2)) {
      return refuse('a partial application takes a function, its number of parameters, and fewer arguments than that');
    }
    const circulated = form === 'WLoop' ? atoms.length - 3 : form === 'FLoop' ? atoms.length - 4 : undefined;
    const outputs = fixed ?? circulated ?? head.outputs ?? wanted ?? 1;
    if ((head.outputs ?? outputs) !== outputs || outputs > tokens.peek().at.source.text.length) {
      return refuse(`the subscript of this ${form} does not fit it`);
    }
    const read = expression(outputs, form, form === 'Open_cons' ? [] : atoms, [], at);
    return label ? { ...read, annotations: { label: unescape(label.text.slice(1, -1), label.at) } } : read;
  }
}

/** Reads a program: a closed block that gives at least one value. */
export function readKid(source: Source): Block {
  const tokens = new Scanner(source);
  const reader = new Reader(tokens);
  const { errors } = reader;
  // A syntax error may only follow from an earlier error, as after a misspelt lambda.
  const { blocks, at } = amending(
    (error) => (errors.length > 0 ? together(errors) : error),
    () => {
      const read = recurse(reader.block());
      tokens.take('end', 'the end of the program');
      return read;
    },
  );
  if (blocks[0].results.length === 0)
    reader.report('a program must give a value: end its block with "in" and a variable', at);
  const program = bindNames(blocks[0], reader.occurrences, errors);
  rejectAll(errors);
  return program;
}
