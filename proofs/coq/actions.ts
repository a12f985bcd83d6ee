// Actions as terms of Actions.v. Given several instances of one equation, it writes the term that has them all.
import { present } from '../../theories/collections';
import { exists, forall, invariant } from '../../theories/extensions/assertions';
import { close } from '../../theories/extensions/closures';
import { catching } from '../../theories/extensions/escapes';
import { procedure, scope } from '../../theories/extensions/scope';
import { variableDomain } from '../../theories/extensions/variables';
import type { Action, ActionOf, Index, Operation } from '../../theories/terms/action';
import { fullCount, stackable } from '../../theories/terms/build';
import { domainOf, integers, structureOf } from '../../theories/terms/domain';
import { reversed, type Domains } from '../../theories/terms/sort';
import type { Value } from '../../theories/terms/value';
import { reject } from '../../theories/text/diagnostic';
import { visit } from '../../theories/traverse';
import { allFields, operandTerm, overRepetition, sides, type Field } from './fields';
import { apply, bare, grouped, list, text, type Gallina } from './gallina';
import { fitNumber, fitRow, type Lengths } from './lengths';
import type { Braces, Mark, Sample } from './samples';
import { datumTerm, operatorTerm } from './values';

/** One instance of a part of an equation. `within` names the `...` of each pair of braces around it. */
interface PartInstance<Item> extends Omit<Sample, 'meaning'> {
  readonly item: Item;
  readonly within: ReadonlyMap<Braces, string>;
}

type PartInstances<Item> = readonly PartInstance<Item>[];

const mapped = <From, To>(instances: PartInstances<From>, part: (item: From) => To): PartInstances<To> =>
  instances.map((instance) => ({ ...instance, item: part(instance.item) }));

const changesForm = 'its form changes with their lengths';

const irregular = (why: string): never =>
  reject(
    `this equation cannot be exported for lists of any length, since ${why}`,
    undefined,
    'Give the list a sort of its own, with one equation for its end and one for an item.',
  );

/** What all instances must have in common. */
function shared<Item, Common>(instances: PartInstances<Item>, of: (item: Item) => Common): Common {
  const common = of(instances[0].item);
  return instances.every(({ item }) => of(item) === common) ? common : irregular(changesForm);
}

function markOf({ item, marks }: Pick<PartInstance<Action>, 'item' | 'marks'>): Mark | undefined {
  const [first] = item.operands;
  return item.kind === 'sequence' && first.kind === 'hole' ? marks.get(first.name) : undefined;
}

function shuffleTerm({ name, indices, source: { length } }: ActionOf<'shuffle'>): Gallina {
  if (name === 'flip') return apply('Flip', String(indices[0]), String(length));
  if (name === 'up' || name === 'down') return apply(name === 'up' ? 'Up' : 'Down', String(length - 1));
  return { switch: 'Switch', pop: 'Pop', copy: 'Copy' }[name];
}

class Writer {
  private readonly fields: ReadonlyMap<string, Field>;
  private readonly units: readonly Domains[];

  constructor(fields: readonly Field[]) {
    const all = allFields(fields).filter(({ kind }) => kind !== 'part');
    this.fields = new Map(all.map((field) => [field.name, field]));
    this.units = all.flatMap((field) => (field.kind === 'phrase' ? sides.map((side) => field.sort[side]) : []));
  }

  action(instances: PartInstances<Action>): Gallina {
    const marks = instances.map(markOf);
    if (marks.some((mark) => mark !== undefined)) return this.braces(instances, marks);
    shared(instances, ({ kind }) => kind);
    const [{ item: action }] = instances;
    const operand = (i: number): Gallina => this.action(mapped(instances, ({ operands }) => operands[i]));
    const variable = (): Gallina => text(shared(instances, (each) => ('variable' in each ? each.variable : '')));
    switch (action.kind) {
      case 'skip':
        return 'Skip';
      case 'sequence':
        return grouped(';;', 'right', operand(0), operand(1));
      case 'pass':
      case 'push': {
        const count = (each: Action): number => ('count' in each ? each.count : 0);
        const [sign, name] = action.kind === 'pass' ? ['>-', 'Pass'] : ['~>', 'Push'];
        return instances.every(({ item }) => count(item) === fullCount(item.operands[0], item.operands[1]))
          ? grouped(sign, 'left', operand(0), operand(1))
          : apply(name, this.number(instances, count), operand(0), operand(1));
      }
      case 'produce':
        return apply('Produce', this.value(mapped(instances as PartInstances<typeof action>, ({ value }) => value)));
      case 'bind':
        return apply('Bind', variable(), operand(0));
      case 'choice':
        return apply('Choice', operand(0), operand(1));
      case 'fix':
        return apply('Fix', variable(), operand(0));
      case 'recur':
        return apply('Recur', variable(), ...sides.map((side) => this.number(instances, (each) => each[side].length)));
      case 'operation':
        return this.operation(instances as PartInstances<Operation>, operand);
      case 'compute':
        return apply('Compute', operatorTerm(action.operator), String(action.source.length));
      case 'shuffle':
        return shuffleTerm(action);
      case 'hole':
        return this.operand(
          shared(instances as PartInstances<typeof action>, ({ name }) => name),
          instances,
        );
    }
  }

  private operand(name: string, instances: PartInstances<Action>): Gallina {
    const field = this.fields.get(name);
    if (field?.kind !== 'phrase') return reject(`${name} is no operand, so this equation cannot be exported`);
    // Code is written for one choice of lengths, so it comes without any that could vary.
    const [{ item, lengths }] = instances;
    return operandTerm(field, lengths.size === 0 ? item : undefined);
  }

  private number<Item>(instances: PartInstances<Item>, of: (item: Item) => number): Gallina {
    return fitNumber(mapped(instances, of))?.term ?? irregular('a number in it is not linear in their lengths');
  }

  private row(instances: PartInstances<Operation>, of: (action: Operation) => Domains): Gallina {
    return (
      fitRow(mapped(instances, of), this.units) ??
      irregular(`the sort of ${instances[0].item.operator.name} is not linear in their lengths`)
    );
  }

  private value(instances: PartInstances<Value>): Gallina {
    shared(instances, ({ kind }) => kind);
    const [{ item: value }] = instances;
    const alike = instances as PartInstances<typeof value>;
    if (value.kind === 'computed') {
      const operator = shared(alike as PartInstances<typeof value>, (each) => each.operator);
      const operands = value.operands.map((_, i) => this.value(mapped(instances, ({ operands }) => operands[i])));
      return apply('Apply', operatorTerm(operator), list(operands));
    }
    if (value.kind === 'constant') return apply('Const', this.constant(alike as PartInstances<typeof value>));
    const name = shared(alike as PartInstances<typeof value>, (each) => each.name);
    if (value.kind === 'variable') return apply('Var', text(name));
    const field = present(this.fields.get(name));
    if (field.kind !== 'token') return apply('Const', field.variable);
    const maker = field.domain === integers.letter ? 'Integer' : structureOf(field.domain, 'real') ? 'Real' : 'Text';
    return apply('Const', apply(maker, field.spelled ? apply('fst', field.variable) : field.variable));
  }

  /** Only a `width` differs from one instance to another. */
  private constant(instances: PartInstances<Extract<Value, { kind: 'constant' }>>): Gallina {
    const [{ domain, datum }] = instances.map(({ item }) => item);
    if (domain === integers.letter && instances.some(({ item }) => item.datum !== datum))
      return apply(
        'Integer',
        apply(
          'Z.of_nat',
          this.number(instances, (each) => Number(each.datum)),
        ),
      );
    shared(instances, (each) => bare(datumTerm(each.domain, each.datum)));
    return datumTerm(domain, datum);
  }

  private piece({ text: written, quoted }: Index): Gallina {
    const field = quoted ? undefined : this.fields.get(written);
    if (field?.kind !== 'token') return text(written);
    return field.spelled ? apply('snd', field.variable) : field.variable;
  }

  /** Two variables of different domains are never the same, so a variable's name begins with its domain. */
  private subject(action: Operation): Gallina {
    const domain = action.operator.subject === 'variable' ? variableDomain(action) : '';
    const prefix = domain === '' ? [] : [text(`${domainOf(domain).name}: `)];
    const pieces = [...prefix, ...action.indices.map((index) => this.piece(index))];
    return pieces.length <= 1 ? (pieces[0] ?? '""') : apply('joined', list(pieces));
  }

  private operation(instances: PartInstances<Operation>, operand: (i: number) => Gallina): Gallina {
    const [{ item: action }] = instances;
    const operator = shared(instances, (each) => each.operator);
    shared(instances, (each) => bare(this.subject(each)));
    const subject = this.subject(action);
    if (operator === scope) return apply('Scope', operand(0));
    if (operator === procedure) return apply('Procedure', subject, operand(0));
    if (operator === invariant) return apply('Invariant', operand(0));
    if (operator === forall || operator === exists) return apply('Quantifier', text(operator.name), operand(0));
    if (operator === close)
      return apply(
        'Close',
        this.number(instances, (each) => each.source.length),
        operand(0),
      );
    if (operator === catching)
      return apply(
        'Catch',
        subject,
        this.row(instances, (each) => each.annotation.source),
        operand(0),
        operand(1),
      );
    if (operator.arity > 0) reject(`${operator.name} has operands and no meaning in Coq, so it cannot be exported`);
    const takes = this.row(instances, ({ source, stacked }) => (stacked ? reversed(source) : source));
    const described = [text(operator.name), subject, takes, this.row(instances, ({ target }) => target)];
    return apply(action.stacked ? 'Stacked' : 'Op', apply(stackable(operator) ? 'stackable_op' : 'op', ...described));
  }

  private braces(instances: PartInstances<Action>, marks: readonly (Mark | undefined)[]): Gallina {
    const found = instances.map((instance, i) => ({ ...instance, item: marks[i] ?? irregular(changesForm) }));
    if (!shared(found, ({ step }) => step === 'whole')) {
      const rests = found.map((instance) => ({ ...instance, item: instance.within.get(instance.item.braces) }));
      return present(shared(rests, (rest) => rest));
    }
    const [part, nests] = [shared(found, ({ braces }) => braces.part), shared(found, ({ braces }) => braces.nests)];
    const rest = `rest${instances[0].within.size + 1}`;
    const [bodies, endings]: PartInstance<Action>[][] = [[], []];
    for (const [i, instance] of instances.entries()) {
      const { braces } = found[i].item;
      const steps = stepsOf(instance, braces);
      const within = new Map([...instance.within, [braces, rest]]);
      for (const [step, item] of steps) {
        const own = braces.repetitions.at(step);
        const lengths: Lengths = new Map([
          ...instance.lengths,
          ...(own ?? []),
          ...restLengths(rest, nests ? steps.get(step + 1) : undefined),
        ]);
        if (own === undefined) endings.push({ ...instance, item });
        else bodies.push({ ...instance, item, lengths, within });
      }
    }
    // What no well-sorted instance has, no program has.
    const [body, ending] = [bodies, endings].map((each) => (each.length === 0 ? 'Skip' : this.action(each)));
    return apply(nests ? 'nest' : 'each', part.variable, overRepetition(part, body, ...(nests ? [rest] : [])), ending);
  }
}

function restLengths(rest: string, action: Action | undefined): [string, number][] {
  return action === undefined ? [] : sides.map((side) => [`(${side} ${rest})`, action[side].length]);
}

/** The action of each step of some braces. */
function stepsOf({ item: whole, marks }: PartInstance<Action>, braces: Braces): Map<number, Action> {
  const steps = new Map<number, Action>();
  visit(whole, (item) => {
    const mark = markOf({ item, marks });
    if (mark?.braces === braces && mark.step !== 'whole') steps.set(mark.step, item.operands[1]);
    return item.operands;
  });
  return steps;
}

/** The term that is each of these samples, at its lengths. */
export function generalTerm(samples: readonly Sample[], fields: readonly Field[]): Gallina {
  return new Writer(fields).action(
    samples.map(({ meaning, ...rest }) => ({ ...rest, item: meaning, within: new Map() })),
  );
}

/** An action just as it is. */
export function actionTerm(action: Action, fields: readonly Field[]): Gallina {
  return generalTerm([{ meaning: action, lengths: new Map(), marks: new Map() }], fields);
}
