// From the abstract syntax to flat equations: names are resolved, and functions and nested loops become places.
import { entry } from '../../theories/collections';
import { rejectAll, rejection, type Diagnostic } from '../../theories/text/diagnostic';
import type { Span } from '../../theories/text/source';
import { counted, nameHint } from '../../theories/text/wording';
import { recurse, type Recursive } from '../../theories/traverse';
import { declare, nestOf, termsAt, use, type Clause, type Flat, type FlatTerm, type StreamVariable } from './flat';
import { predefined, type Definition, type Expression, type Filter, type LucidProgram } from './syntax/tree';

/** For a function, the variable is its body. */
interface Binding {
  readonly variable: StreamVariable;
  readonly region: Clause;
  readonly current?: boolean;
  readonly faulty?: boolean;
  readonly parameters: readonly { readonly variable: StreamVariable; readonly actuals: FlatTerm[] }[];
  readonly sites: number[];
}

/** Where an expression stands: its region, and the definition that it is part of. */
interface Scope {
  readonly region: Clause;
  readonly owner: string;
}

const inputNames = { hoffmann: 'input', farah: 'INPUT' } as const;

function plain(variable: StreamVariable): Binding {
  return { variable, region: variable.region, parameters: [], sites: [] };
}

function bindingOf({ name, at, parameters, current, faulty }: Definition, { region, owner }: Scope): Binding {
  const inner = parameters.length === 0 ? region : { depth: region.depth + 1 };
  const auxiliary = name.startsWith('#');
  return {
    variable: declare(auxiliary ? owner : name, auxiliary, inner, at),
    region,
    current,
    faulty,
    parameters: parameters.map(({ name, at }) => ({ variable: declare(name, false, inner, at), actuals: [] })),
    sites: [],
  };
}

/** As the pLucid manual has them, `wvr` and `upon` read their first operand at times that a recurrence gives. */
function filtered(operator: Filter, [stream, test]: readonly FlatTerm[], { region, owner }: Scope, at: Span): FlatTerm {
  const { apply, constant } = termsAt(region, at);
  const [time, ahead] = [declare(owner, true, region, at), declare(owner, true, region, at)];
  const later = apply('+', use(time), constant(1n));
  if (operator === 'upon') time.term = apply('fby', constant(0n), apply('if', test, later, use(time)));
  else {
    ahead.term = apply('if', test, apply('index'), apply('next', use(ahead)));
    time.term = apply('fby', use(ahead), apply('attime', use(ahead), later));
  }
  return apply('attime', stream, use(time));
}

class Flattener {
  readonly outermost: Clause = { depth: 0 };
  /** For each name, its bindings around the current spot, innermost last. */
  private readonly visible = new Map<string, Binding[]>();
  readonly defined: StreamVariable[] = [];
  readonly errors: Diagnostic[] = [];
  private readonly inputs = new Map<string, Binding>();
  private sites = 0;

  constructor(private readonly program: LucidProgram) {}

  *term(expression: Expression, scope: Scope): Recursive<FlatTerm> {
    if (expression.kind === 'where') return yield* this.where(expression, scope);
    const { at } = expression;
    const operands: FlatTerm[] = [];
    for (const operand of expression.operands) operands.push(yield this.term(operand, scope));
    if (expression.kind === 'constant') return termsAt(scope.region, at).constant(expression.item);
    if (expression.kind === 'name') return this.name(expression.name, operands, scope.region, at);
    const { operator } = expression;
    return operator === 'wvr' || operator === 'upon'
      ? filtered(operator, operands, scope, at)
      : termsAt(scope.region, at).apply(operator, ...operands);
  }

  private *where({ definitions, operands, at }: Expression & { kind: 'where' }, outside: Scope): Recursive<FlatTerm> {
    const nested = definitions.some(({ current }) => current);
    const scope = nested ? { ...outside, region: { depth: outside.region.depth + 1 } } : outside;
    const bindings = definitions.map((definition) => bindingOf(definition, scope));
    // What a declaration freezes stands outside the clause.
    for (const [i, { current, body, name, at }] of definitions.entries()) {
      if (!current) continue;
      const frozen = yield this.term(body, { ...outside, owner: name });
      bindings[i].variable.term = termsAt(scope.region, at).apply('latest', frozen);
    }
    definitions.forEach(({ name }, i) => this.bind(name, bindings[i]));
    const subject = yield this.term(operands[0], scope);
    for (const [i, { current, body }] of definitions.entries()) if (!current) yield* this.define(bindings[i], body);
    for (const { name } of definitions) this.visible.get(name)?.pop();
    return nested ? { kind: 'nest', site: ++this.sites, operands: [subject], region: outside.region, at } : subject;
  }

  private *define(
    { variable, parameters, sites }: Binding,
    body: Expression,
  ): Generator<Recursive<FlatTerm>, void, FlatTerm> {
    for (const { variable, actuals } of parameters) {
      // Calls that are yet to be met add to these lists.
      variable.term = { kind: 'argument', sites, operands: actuals, region: variable.region, at: variable.at };
      this.bind(variable.name, plain(variable));
    }
    variable.term = yield this.term(body, { region: variable.region, owner: variable.name });
    for (const { variable } of parameters) this.visible.get(variable.name)?.pop();
  }

  private bind(name: string, binding: Binding): void {
    entry(this.visible, name, () => []).push(binding);
    this.defined.push(binding.variable);
  }

  private name(name: string, actuals: readonly FlatTerm[], region: Clause, at: Span): FlatTerm {
    const { apply, constant } = termsAt(region, at);
    const defined = this.visible.get(name)?.at(-1);
    const meant = predefined(name, this.program.spelling);
    const refuse = (message: string): FlatTerm => {
      this.errors.push(rejection(message, at));
      return apply('error');
    };
    if (defined?.faulty) return apply('error');
    if (defined === undefined && meant !== undefined) {
      if (actuals.length > 0) return refuse(`${name} is not a function`);
      return meant === 'index' || meant === 'error' ? apply(meant) : constant(meant);
    }
    const found = defined ?? this.input(name, actuals.length > 0, at);
    if (found === undefined)
      return refuse(`${name} is not defined${nameHint(name, () => this.knownNames(), this.errors.length)}`);
    const { variable, parameters, sites, current, ...binding } = found;
    if (parameters.length === 0 && actuals.length > 0) return refuse(`${name} is not a function`);
    if (parameters.length !== actuals.length) {
      return refuse(`${name} takes ${counted(parameters.length, 'argument')}, but is given ${actuals.length}`);
    }
    const hops = region.depth - binding.region.depth;
    if (actuals.length > 0) {
      sites.push(++this.sites);
      parameters.forEach((parameter, i) => parameter.actuals.push(actuals[i]));
      return { kind: 'call', site: this.sites, hops, operands: [use(variable, at)], region, at };
    }
    const used: FlatTerm =
      hops === 0 ? use(variable, at) : { kind: 'outer', hops, operands: [use(variable, at)], region, at };
    // A frozen value is the same at all times, so one of them is enough to compute.
    return current ? apply('first', used) : used;
  }

  private knownNames(): string[] {
    const { spelling } = this.program;
    const known = [...this.visible].flatMap(([name, bindings]) =>
      bindings.at(-1)?.variable.auxiliary === false ? [name] : [],
    );
    return spelling === 'plucid' ? known : [...known, inputNames[spelling]];
  }

  private input(name: string, called: boolean, at: Span): Binding | undefined {
    const { spelling } = this.program;
    if (spelling === 'plucid' ? called : name !== inputNames[spelling]) return undefined;
    return entry(this.inputs, name, () => {
      const variable = declare(name, false, this.outermost, at);
      variable.term = { kind: 'input', name, operands: [], region: this.outermost, at };
      return plain(variable);
    });
  }
}

export function flatten(program: LucidProgram): Flat {
  const flattener = new Flattener(program);
  const { outermost: region } = flattener;
  const term = recurse(flattener.term(program.output, { region, owner: 'output' }));
  rejectAll([...program.errors, ...flattener.errors]);
  const output = term.kind === 'variable' ? term.variable : { ...declare('output', false, region, term.at), term };
  return { variables: nestOf(output), defined: flattener.defined, output, endsInEod: program.spelling === 'plucid' };
}
