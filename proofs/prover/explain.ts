// A proof, for a person to read.
import { entry } from '../../theories/collections';
import { showAction } from '../../theories/notation/print';
import { fresh } from '../../theories/terms/names';
import { showSort } from '../../theories/terms/sort';
import { levels } from '../../theories/terms/value-operators';
import { quote } from '../../theories/text/quoting';
import { abridged, counted } from '../../theories/text/wording';
import { fold, visit } from '../../theories/traverse';
import { application, word, type Printed } from '../trace/dag';
import { showKey, type Aliasing } from './aliasing';
import { streams, type Control, type Location } from './configuration';
import type { Equality } from './oracle';
import {
  anyChannel,
  type Agreement,
  type GoalProof,
  type Inference,
  type Proof,
  type ProofCase,
  type Topic,
} from './proof';
import { isBuiltIn, type Term } from './terms';

/** A proof may have thousands of instances and of steps. A reader is given so many, and the count of the rest. */
const most = { goals: 3, aliasings: 6, lines: 120, width: 100, indent: 24 } as const;

const showChannel = (channel: string): string => showKey(channel.slice(channel.indexOf(' ') + 1));

const isFresh = ({ name }: Term): boolean => name.startsWith('fresh ');

/** A proof, or one of its cases. */
interface Section {
  readonly proof: Proof;
  readonly one?: ProofCase;
  readonly depth: number;
}

class Explanation {
  readonly lines: string[] = [];
  private readonly printed = new Map<Term, Printed>();
  /** The location of each value that is known only as what some location holds. */
  private readonly homes = new Map<Term, Location>();
  private readonly counts = new Map<string, number>();

  /** No name that it makes up is among the goal's own words. */
  constructor(private readonly words: ReadonlySet<string>) {}

  /** Steps that only follow one another stand at one depth, and each case or premise of several is indented. */
  proof(root: Proof, depth: number): void {
    visit<Section>({ proof: root, depth }, ({ proof, one, depth }) => {
      const heading = one === undefined ? this.topic(proof.topic) : this.decisions(one);
      const inner = depth + Number(heading !== undefined);
      if (heading !== undefined) this.say(depth, `${heading}:`);
      if (one === undefined) {
        this.notice(proof);
        return proof.cases.toReversed().map((one) => ({ proof, one, depth: inner }));
      }
      if (one.inference.rule === 'induction') one.premises.forEach((premise) => this.notice(premise));
      for (const line of this.inference(one.inference, proof)) this.say(inner, line);
      const premises = one.premises.filter((premise) => !passesOn(premise));
      // Where nothing but the results needs a proof, the runs simply go on.
      const [first, other] = premises;
      if (other !== undefined || first?.topic?.kind !== 'results')
        return premises.map((proof) => ({ proof, depth: inner }));
      if (first.topic.values.length > 0) this.say(inner, `It gives some ${this.terms(first.topic.values)}.`);
      return [{ proof: { ...first, topic: undefined }, depth: inner }];
    });
  }

  private notice({ start }: Proof): void {
    for (const [location, term] of start) {
      const arbitrary = term.name === location || isFresh(term);
      if (arbitrary && !this.printed.has(term)) entry(this.homes, term, () => location);
    }
  }

  private numbered(stem: string): Printed {
    const count = (this.counts.get(stem) ?? 0) + 1;
    this.counts.set(stem, count);
    return this.words.has(stem + count) ? this.numbered(stem) : word(stem + count);
  }

  say(depth: number, line: string): void {
    this.lines.push('  '.repeat(Math.min(depth, most.indent)) + line);
  }

  private topic(topic: Topic | undefined): string | undefined {
    if (topic === undefined) return undefined;
    if (topic.kind === 'recursion') return 'By themselves';
    if ('name' in topic)
      return topic.kind === 'call' ? `Whenever it calls ${topic.name}` : `For any call of ${showKey(topic.name)}`;
    const values = topic.values.length === 0 ? '' : `some ${this.terms(topic.values)}`;
    if (topic.kind === 'results') return values === '' ? 'If it ends' : `If it gives ${values}`;
    return `If it escapes ${topic.channel === anyChannel ? 'further' : `to ${showChannel(topic.channel)}`}${values && ` with ${values}`}`;
  }

  private decisions({ decisions }: ProofCase): string | undefined {
    const tests = decisions.map(({ condition, holds }) => `${this.terms([condition])} is ${holds ? 'tt' : 'ff'}`);
    return tests.length === 0 ? undefined : `Where ${tests.join(', and ')}`;
  }

  private inference(inference: Inference, within: Proof): string[] {
    switch (inference.rule) {
      case 'end':
      case 'meet':
        return this.agreement(inference.control, inference.agreement, within);
      case 'impossible':
        return ['No run gets here, by the solver.'];
      case 'unfold':
        return [
          `Unfold ${inference.sides.every(Boolean) ? 'both sides' : inference.sides[0] ? 'the left side' : 'the right side'}.`,
        ];
      case 'induction': {
        const named = inference.general.filter((term) => !Object.hasOwn(streams, this.homes.get(term) ?? ''));
        const rest = named.length < inference.general.length && `in any state${named.length > 0 ? ' besides' : ''}`;
        const given = inference.given.length > 0 && `where ${this.terms(inference.given)}`;
        const range = [named.length > 0 && `for any ${this.terms(named)}`, given, rest].filter(Boolean);
        return [
          [`Assume (H${inference.depth}) that the sides are equal from here`, ...range, 'and unfold.'].join(', '),
        ];
      }
      case 'hypothesis':
        return [`Both sides have gone round, and H${inference.depth} applies.`];
      case 'congruence':
        return ['Both sides enter a recursion. The two are equal by themselves, and then act as one unknown action.'];
    }
  }

  private agreement(control: Control, { values, state }: Agreement, { start }: Proof): string[] {
    const terms = values.map(([left]) => left);
    const free = control.kind === 'unknown' ? terms.splice(0, terms.length - control.action.source.length) : [];
    const [given, seen] = [this.terms(terms), free.length === 0 ? '' : `, which may use ${this.terms(free)}`];
    const changes = state
      .filter(([location, [left]]) => left !== start.get(location) || this.homes.get(left) !== location)
      .map(([location, [left]]) => `${showKey(location)} = ${this.terms([left])}`);
    const equalities: Equality[] = [...values, ...state.map(([, equality]) => equality)];
    return [
      `Both sides ${showControl(control, given)}${seen}${changes.length === 0 ? '' : `, with ${changes.join(', ')}`}.`,
      ...equalities
        .filter(([left, right]) => left !== right)
        .map((sides) => `  By the solver, ${sides.map((side) => this.terms([side])).join('  equals  ')}.`),
    ];
  }

  private terms(terms: readonly Term[]): string {
    const print = (term: Term, operands: readonly Printed[]): Printed =>
      entry(this.printed, term, () => {
        const { text, level } = this.node(term, operands);
        return { text: abridged(text, most.width), level };
      });
    return terms
      .map((root) => fold<Term, Printed>(root, (term) => (this.printed.has(term) ? [] : term.operands), print).text)
      .join(', ');
  }

  private node(term: Term, operands: readonly Printed[]): Printed {
    const [[a, b, c], { name, operator, datum }] = [operands.map(({ text }) => text), term];
    if (operator !== undefined) return application(operator.sign, operator.level, operands);
    if (datum !== undefined) return word(name);
    if (isBuiltIn(term, 'select')) return word(`${a}[${b}]`);
    if (isBuiltIn(term, 'store')) return word(`${a}{${b} <- ${c}}`);
    // `x@0` is what x holds at first. A later number is for what an unknown action has left there.
    const home = this.homes.get(term);
    if (home !== undefined) return isFresh(term) ? this.numbered(`${showKey(home)}@`) : word(`${showKey(home)}@0`);
    if (isFresh(term)) return this.numbered('v');
    if (name.startsWith('with ')) {
      const byte = name === 'with byte' ? term.operands[1].datum : undefined;
      const piece =
        byte === undefined || Number(byte) > 127
          ? `${name.slice('with '.length)}(${b})`
          : quote(String.fromCharCode(Number(byte)));
      return { text: `${a} ++ ${piece}`.replace(/(?<!\\)" \+\+ "/, ''), level: levels.sum };
    }
    if (/^input \d/.test(name)) return word(fresh(`given${Number(name.split(' ')[1]) + 1}`, (x) => this.words.has(x)));
    const plain = showKey(name);
    return word(operands.length === 0 ? plain : `${plain}(${operands.map(({ text }) => text).join(', ')})`);
  }
}

/** An escape that neither side catches leaves both at once, and needs no words. */
function passesOn({ topic, cases }: Proof): boolean {
  return (
    topic?.kind === 'escape' && topic.channel === anyChannel && cases.length === 1 && cases[0].inference.rule === 'end'
  );
}

function showControl(control: Control, values: string): string {
  switch (control.kind) {
    case 'give':
      return values === '' ? 'end' : `give ${values}`;
    case 'escape':
      return `escape${control.channel === anyChannel ? '' : ` to ${showChannel(control.channel)}`}${values && ` with ${values}`}`;
    case 'fault':
      return `fault with ${quote(showKey(control.message))}${values && ` and ${values}`}`;
    case 'boundary':
      return `${control.name === 'back' ? 'leave' : 'enter'} a scope with the same declarations`;
    case 'unknown':
    case 'perform':
    case 'enter':
      return `perform ${showAction(control.action)}${values && ` given ${values}`}`;
  }
}

function showAliasing(aliasing: Aliasing): string {
  const same = [...aliasing].filter(([key, other]) => key !== other).map((keys) => keys.map(showKey).join(' is '));
  return same.length === 0 ? 'Where all names differ:' : `Where ${same.join(', and ')}:`;
}

function explainGoal({ goal: { left, right }, parts }: GoalProof): string[] {
  const equation = `${showAction(left)}  =  ${showAction(right)}`;
  const explanation = new Explanation(new Set(equation.match(/[\w']+/g)));
  for (const { aliasing, proofs } of parts.slice(0, most.aliasings)) {
    if (parts.length > 1) explanation.say(1, showAliasing(aliasing));
    for (const proof of proofs) explanation.proof(proof, parts.length > 1 ? 2 : 1);
  }
  const { lines } = explanation;
  return [
    `${equation}    at ${showSort(left)}`,
    ...lines.slice(0, most.lines),
    ...(lines.length > most.lines ? [`  … and ${counted(lines.length - most.lines, 'more line')}.`] : []),
    ...(parts.length > most.aliasings
      ? [`  The ${parts.length - most.aliasings} other ways in which the names can coincide have proofs of their own.`]
      : []),
  ];
}

/** Of the goals of one claim, those that a reader is shown: the first, the last, and some between. */
export function worthShowing(index: number, total: number): boolean {
  return index === 0 || index === total - 1 || index % Math.ceil(total / (most.goals - 1)) === 0 || total <= most.goals;
}

export function explainProofs(shown: readonly GoalProof[], total: number): string[] {
  const others = total - shown.length;
  return [
    ...shown.flatMap(explainGoal),
    ...(others > 0 ? [`The proofs of ${counted(others, 'other instance')} are not shown.`] : []),
  ];
}
