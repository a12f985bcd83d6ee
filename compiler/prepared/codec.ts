// Actions as JSON, without their origins. A domain's letter differs from run to run, so domains go by how they are made.
import { entry, present } from '../../theories/collections';
import { procedure } from '../../theories/extensions/scope';
import { valueOperatorFor, type Signature } from '../../theories/signature';
import { subjectOf, type Action, type Index, type Shape, type ShuffleName } from '../../theories/terms/action';
import { node, skip } from '../../theories/terms/build';
import { constructorsOf, isDataOperator, operatorsOf, type Constructed } from '../../theories/terms/constructors';
import { datumOf, domainOf, elementOf, structureOf, type Datum, type Letter } from '../../theories/terms/domain';
import type { Domains } from '../../theories/terms/sort';
import { computed, constant, valueHole, variable, type Value } from '../../theories/terms/value';
import type { ValueOperator } from '../../theories/terms/value-operators';
import { partsOf } from '../../theories/traverse';

/** A name, and for a former the rows that it is given. */
type DomainCode = readonly [name: string, ...rows: Domains[]];

type OperatorCode =
  readonly [sign: string, source: Domains] | readonly [tag: number, domain: Letter, role: string | number];
type DatumCode = string | boolean | readonly [tag: number, fields: readonly DatumCode[]];

type ValueCode =
  | readonly ['constant', Letter, DatumCode]
  | readonly ['variable', Letter, string]
  | readonly ['hole', Letter, string]
  | readonly ['computed', OperatorCode, ValueCode[]];

type ShapeCode =
  | readonly ['skip' | 'sequence' | 'choice']
  | readonly ['pass' | 'push', number]
  | readonly ['bind' | 'fix' | 'recur', string]
  | readonly ['hole', string]
  | readonly ['produce', ValueCode]
  | readonly ['compute', OperatorCode]
  | readonly ['shuffle', ShuffleName, (Domains | number)[], readonly number[]]
  | readonly ['operation', name: string, Index[], source: Domains, target: Domains, stacked: boolean];

type NodeCode = readonly [ShapeCode, source: Domains, target: Domains];

/** The numbers of its nodes in a table, each before its operands. Few nodes differ, and each is decoded once. */
export type ActionCode = readonly number[];

/** What all the actions of one encoder share. A node is the JSON of its code. */
export interface Tables {
  readonly domains: Readonly<Record<Letter, DomainCode>>;
  readonly nodes: readonly string[];
  readonly arities: readonly number[];
}

interface DecodedNode {
  readonly shape: Shape;
  readonly source: Domains;
  readonly target: Domains;
}

export class Encoder {
  private readonly domains: Record<Letter, DomainCode> = {};
  private readonly nodes = new Map<string, number>();
  private readonly arities: number[] = [];

  tables(): Tables {
    return { domains: this.domains, nodes: [...this.nodes.keys()], arities: this.arities };
  }

  row(row: Domains): Domains {
    for (const letter of row) if (letter !== '*') this.domains[letter] ??= this.domain(letter);
    return row;
  }

  action(root: Action): ActionCode {
    return partsOf(root).map((part) => {
      const code: NodeCode = [this.shape(part), this.row(part.source), this.row(part.target)];
      return entry(this.nodes, JSON.stringify(code), () => this.arities.push(part.operands.length) - 1);
    });
  }

  private domain(letter: Letter): DomainCode {
    const { name, structure } = domainOf(letter);
    const formed = (...rows: Domains[]): DomainCode => [name.replace(/\[.*/, ''), ...rows.map((row) => this.row(row))];
    if (structure?.kind === 'closure')
      return formed(structure.source + (structure.variadic ? '*' : ''), structure.target);
    if (structure?.kind === 'map') return formed(structure.key, structure.element);
    return structure && 'element' in structure ? formed(structure.element) : [name];
  }

  private operator(operator: ValueOperator): OperatorCode {
    if (isDataOperator(operator)) return [operator.maker.tag, this.row(operator.maker.domain), operator.role];
    return [operator.sign, this.row(operator.source)];
  }

  private datum(domain: Letter, datum: Datum): DatumCode {
    if (!structureOf(domain, 'data'))
      return typeof datum === 'boolean' ? datum : Object.is(datum, -0) ? '-0' : String(datum);
    const { maker, fields } = elementOf<Constructed>(datum);
    return [maker.tag, fields.map((field, i) => this.datum(maker.fields[i], field))];
  }

  private value(value: Value): ValueCode {
    if (value.kind === 'computed')
      return [value.kind, this.operator(value.operator), value.operands.map((operand) => this.value(operand))];
    const domain = this.row(value.domain);
    return value.kind === 'constant'
      ? [value.kind, domain, this.datum(domain, value.datum)]
      : [value.kind, domain, value.name];
  }

  private shape(action: Action): ShapeCode {
    switch (action.kind) {
      case 'skip':
      case 'sequence':
      case 'choice':
        return [action.kind];
      case 'pass':
      case 'push':
        return [action.kind, action.count];
      case 'bind':
      case 'fix':
      case 'recur':
        return [action.kind, action.variable];
      case 'hole':
        return [action.kind, action.name];
      case 'produce':
        return [action.kind, this.value(action.value)];
      case 'compute':
        return [action.kind, this.operator(action.operator)];
      case 'shuffle': {
        const indices = action.indices.map((index) => (typeof index === 'string' ? this.row(index) : index));
        return [action.kind, action.name, indices, action.picks];
      }
      case 'operation': {
        const { operator, annotation, stacked } = action;
        const indices = action.indices.map(({ text, quoted, unknown, owned }) => ({ text, quoted, unknown, owned }));
        return [action.kind, operator.name, indices, this.row(annotation.source), this.row(annotation.target), stacked];
      }
    }
  }
}

export class Decoder {
  private readonly rows = new Map<Domains, Domains>([['*', '*']]);
  private readonly nodes: DecodedNode[] = [];
  private readonly operators;

  constructor(
    private readonly tables: Tables,
    private readonly signature: Signature,
  ) {
    this.operators = new Map(signature.operators.map((operator) => [operator.name, operator]));
  }

  row(row: Domains): Domains {
    return (
      this.rows.get(row) ??
      entry(this.rows, row, () =>
        row.length === 1
          ? this.domain(this.tables.domains[row])
          : Array.from(row, (letter) => this.row(letter)).join(''),
      )
    );
  }

  /** A procedure that is `unused` becomes `skip`. */
  action(code: ActionCode, unused: readonly string[] = []): Action {
    const { arities } = this.tables;
    let place = 0;
    const decoded = (): Action => {
      const number = code[place++];
      const { shape, source, target } = (this.nodes[number] ??= this.node(number));
      const arity = arities[number];
      if (shape.kind === 'operation' && shape.operator === procedure && unused.includes(subjectOf(shape))) {
        for (let waiting = arity; waiting > 0; waiting--) waiting += arities[code[place++]];
        return skip;
      }
      const operands = new Array<Action>(arity);
      for (let i = 0; i < arity; i++) operands[i] = decoded();
      return node(shape, source, target, operands);
    };
    return decoded();
  }

  private node(number: number): DecodedNode {
    const [shape, source, target] = JSON.parse(this.tables.nodes[number]) as NodeCode;
    return { shape: this.shape(shape), source: this.row(source), target: this.row(target) };
  }

  private domain([name, ...rows]: DomainCode): Letter {
    const { domains, formers = [] } = this.signature;
    if (rows.length === 0) return present(domains.find((domain) => domain.name === name)).letter;
    const [former, given] = [present(formers.find((each) => each.name === name)), rows.map((row) => this.row(row))];
    return present(former.make(given, false) ?? former.make(given, true));
  }

  private operator([first, row, role]: OperatorCode): ValueOperator {
    if (typeof first === 'string') return present(valueOperatorFor(first, this.row(row), this.signature));
    const { make, test, fields } = operatorsOf(constructorsOf(this.row(row))[first]);
    return typeof role === 'number' ? fields[role] : role === 'make' ? make : test;
  }

  private datum(domain: Letter, code: DatumCode): Datum {
    if (typeof code === 'boolean') return code;
    if (typeof code === 'string')
      return structureOf(domain, 'text')
        ? datumOf(code)
        : structureOf(domain, 'real')
          ? datumOf(Number(code))
          : BigInt(code);
    const [tag, fields] = code;
    const maker = constructorsOf(domain)[tag];
    return datumOf({
      maker,
      fields: fields.map((field, i) => this.datum(maker.fields[i], field)),
    } satisfies Constructed);
  }

  private value(code: ValueCode): Value {
    if (code[0] === 'computed')
      return computed(
        this.operator(code[1]),
        code[2].map((operand) => this.value(operand)),
      );
    const domain = this.row(code[1]);
    if (code[0] === 'constant') return constant(domain, this.datum(domain, code[2]));
    return (code[0] === 'hole' ? valueHole : variable)(code[2], domain);
  }

  private shape(code: ShapeCode): Shape {
    switch (code[0]) {
      case 'skip':
      case 'sequence':
      case 'choice':
        return { kind: code[0] };
      case 'pass':
      case 'push':
        return { kind: code[0], count: code[1] };
      case 'bind':
      case 'fix':
      case 'recur':
        return { kind: code[0], variable: code[1] };
      case 'hole':
        return { kind: code[0], name: code[1], values: [] };
      case 'produce':
        return { kind: code[0], value: this.value(code[1]) };
      case 'compute':
        return { kind: code[0], operator: this.operator(code[1]) };
      case 'shuffle': {
        const indices = code[2].map((index) => (typeof index === 'string' ? this.row(index) : index));
        return { kind: code[0], name: code[1], indices, picks: code[3] };
      }
      case 'operation': {
        const annotation = { source: this.row(code[3]), target: this.row(code[4]) };
        return {
          kind: code[0],
          operator: present(this.operators.get(code[1])),
          indices: code[2],
          annotation,
          stacked: code[5],
        };
      }
    }
  }
}
