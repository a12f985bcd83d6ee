// A proof, for a person to read.
import { entry } from '../../theories/collections';
import { showAction } from '../../theories/notation/print';
import { showSort } from '../../theories/terms/sort';
import { levels } from '../../theories/terms/value-operators';
import { quote } from '../../theories/text/quoting';
import { abridged, counted } from '../../theories/text/wording';
import { fold, visit } from '../../theories/traverse';
import { application, word, type Printed } from '../trace/dag';
import { showKey, type Aliasing } from './aliasing';
import type { Focus } from './configuration';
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
import { isBuiltIn, type SymbolicValue } from './terms';

/** A proof may have thousands of instances and of steps. A reader is given so many, and the count of the rest. */
const most = { goals: 3, aliasings: 6, lines: 120, width: 100, indent: 24 } as const;

const showChannel = (channel: string): string => showKey(channel.slice(channel.indexOf(' ') + 1));

class Explanation {
  readonly lines: string[] = [];
  private readonly fresh = new Map<SymbolicValue, string>();
  private readonly printed = new Map<SymbolicValue, Printed>();

  /** Steps that only follow one another stand at one depth, and each case or premise of several is indented. */
  proofs(roots: readonly Proof[], depth: number): void {
    type Pending = { readonly depth: number } & ({ readonly proof: Proof } | { readonly one: ProofCase });
    const enter = (item: Pending): Pending[] => {
      const heading = 'proof' in item ? this.topic(item.proof.topic) : this.decisions(item.one);
      const inner = item.depth + Number(heading !== undefined);
      if (heading !== undefined) this.say(item.depth, `${heading}:`);
      if ('proof' in item) return item.proof.cases.toReversed().map((one) => ({ one, depth: inner }));
      for (const line of this.inference(item.one.inference)) this.say(inner, line);
      const premises = item.one.premises.filter((premise) => !passesOn(premise));
      // Where nothing but the results needs a proof, the runs simply go on.
      const [first, other] = premises;
      if (other === undefined && first?.topic?.kind === 'results') {
        if (first.topic.values.length > 0) this.say(inner, `It gives some ${this.terms(first.topic.values)}.`);
        return [{ proof: { cases: first.cases }, depth: inner }];
      }
      return premises.map((proof) => ({ proof, depth: inner }));
    };
    for (const proof of roots) visit<Pending>({ proof, depth }, enter);
  }

  say(depth: number, line: string): void {
    this.lines.push('  '.repeat(Math.min(depth, most.indent)) + line);
  }

  private topic(topic: Topic | undefined): string | undefined {
    if (topic === undefined) return undefined;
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

  private inference(inference: Inference): string[] {
    switch (inference.rule) {
      case 'end':
      case 'meet':
        return this.agreement(inference.control, inference.agreement);
      case 'impossible':
        return ['No run gets here, by the solver.'];
      case 'unfold':
        return [
          `Unfold ${inference.sides.every(Boolean) ? 'both sides' : inference.sides[0] ? 'the left side' : 'the right side'}.`,
        ];
      case 'induction': {
        const general =
          inference.general.length === 0 ? '' : `, with any ${this.terms(inference.general)} for what varies`;
        return [`Assume (H${inference.depth}) that the sides are equal from here${general}, and unfold.`];
      }
      case 'hypothesis':
        return [`Both sides have gone round, and H${inference.depth} applies.`];
      case 'congruence':
        return ['Both sides enter a recursion. The two are equal by themselves, and then act as one unknown action.'];
    }
  }

  private agreement(control: Focus, { values, state }: Agreement): string[] {
    const given = this.terms(values.map(([left]) => left));
    const unchanged = ([, [left, right]]: (typeof state)[number]): boolean =>
      left === right && left.operands.length === 0 && left.datum === undefined;
    const changes = state
      .filter((entry) => !unchanged(entry))
      .map(([location, [left]]) => `${showKey(location)} = ${this.terms([left])}`);
    const equalities: Equality[] = [...values, ...state.map(([, equality]) => equality)];
    return [
      `Both sides ${showControl(control, given)}${changes.length === 0 ? '' : `, with ${changes.join(', ')}`}.`,
      ...equalities
        .filter(([left, right]) => left !== right)
        .map((sides) => `  By the solver, ${sides.map((side) => this.terms([side])).join('  equals  ')}.`),
    ];
  }

  private terms(terms: readonly SymbolicValue[]): string {
    const print = (term: SymbolicValue, operands: readonly Printed[]): Printed =>
      entry(this.printed, term, () => {
        const { text, level } = this.node(term, operands);
        return { text: abridged(text, most.width), level };
      });
    return terms
      .map(
        (root) =>
          fold<SymbolicValue, Printed>(root, (term) => (this.printed.has(term) ? [] : term.operands), print).text,
      )
      .join(', ');
  }

  private node(term: SymbolicValue, operands: readonly Printed[]): Printed {
    const [[a, b, c], { name, operator, datum }] = [operands.map(({ text }) => text), term];
    if (operator !== undefined) return application(operator.sign, operator.level, operands);
    if (datum !== undefined) return word(name);
    if (isBuiltIn(term, 'select')) return word(`${a}[${b}]`);
    if (isBuiltIn(term, 'store')) return word(`${a}{${b} <- ${c}}`);
    if (name.startsWith('fresh ')) return word(entry(this.fresh, term, () => `v${this.fresh.size + 1}`));
    if (name.startsWith('with ')) {
      const byte = name === 'with byte' ? term.operands[1].datum : undefined;
      const piece =
        byte === undefined || Number(byte) > 127
          ? `${name.slice('with '.length)}(${b})`
          : quote(String.fromCharCode(Number(byte)));
      return { text: `${a} ++ ${piece}`.replace(/(?<!\\)" \+\+ "/, ''), level: levels.sum };
    }
    const plain = /^input \d/.test(name) ? `given${Number(name.split(' ')[1]) + 1}` : showKey(name);
    return word(operands.length === 0 ? plain : `${plain}(${operands.map(({ text }) => text).join(', ')})`);
  }
}

/** An escape that neither side catches leaves both at once, and needs no words. */
function passesOn({ topic, cases }: Proof): boolean {
  return (
    topic?.kind === 'escape' && topic.channel === anyChannel && cases.length === 1 && cases[0].inference.rule === 'end'
  );
}

function showControl(control: Focus, values: string): string {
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
      return `perform ${showAction(control.action)}${values && ` on ${values}`}`;
  }
}

function showAliasing(aliasing: Aliasing): string {
  const same = [...aliasing].filter(([key, other]) => key !== other).map((keys) => keys.map(showKey).join(' is '));
  return same.length === 0 ? 'Where all names differ:' : `Where ${same.join(', and ')}:`;
}

function explainGoal({ goal: { left, right }, parts }: GoalProof): string[] {
  const explanation = new Explanation();
  for (const { aliasing, proofs } of parts.slice(0, most.aliasings)) {
    if (parts.length > 1) explanation.say(1, showAliasing(aliasing));
    explanation.proofs(proofs, parts.length > 1 ? 2 : 1);
  }
  const { lines } = explanation;
  return [
    `${showAction(left)}  =  ${showAction(right)}    at ${showSort(left)}`,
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
