// Defining terms as actions. A term that is sure to have a value produces just that; any other, a kind and a datum.
import { present } from '../../../theories/collections';
import type { Action } from '../../../theories/terms/action';
import { choice, pass, produce, sequenceOf } from '../../../theories/terms/build';
import { basicDomainOf } from '../../../theories/terms/domain';
import { constant } from '../../../theories/terms/value';
import type { Span } from '../../../theories/text/source';
import { fold, operandsOf } from '../../../theories/traverse';
import { isLogical, type Standard, type Whole } from '../syntax/tree';
import type { Definedness } from './definedness';
import type { Sites } from './link';
import { deciders, onData, sitesOf, strictAction, unusable } from './pointwise';
import type { Extended, Name } from './qualified';
import { notation, placed, rows } from './template';

const read = notation({ Yes: '-> item', No: '-> item', Apply: 'item item -> item', Fits: 'int int -> truth' });

const [toBit, fromBit] = [read('tt? 1! / ff? 0!'), read('z. (z ne 0)!')];
const [integerItem, truthItem, eod] = [read('z. Integer! ; z!'), read('z. Truth! ; z!'), read('Eod! ; 0!')];

export const asDatum = (action: Action): Action => (action.target === rows.truth ? pass(action, toBit()) : action);
export const asTruth = (action: Action): Action => pass(action, fromBit());

export function asItem(action: Action): Action {
  if (action.target === rows.item) return action;
  return pass(asDatum(action), action.target === rows.truth ? truthItem() : integerItem());
}

const conditional = read(`kind. datum. (kind eq Truth)! >- tt? ((datum eq 1)! >- tt? Yes / ff? No) / ff? ${unusable}`);

const connective = read(`kind1. x. kind2. y.
  (kind1 eq Truth and x eq Decider or kind2 eq Truth and y eq Decider)! >- tt? Truth! ; Decider!
  / ff? (kind1 eq Truth and kind2 eq Truth)! >- tt? Truth! ; x!
  / ff? (kind1! ; x! ; kind2! ; y! ; Site!) >- call(#wait)[item item int -> item]`);

/** Of two goals that could each decide a connective, it waits for the one that has had less effort. That is fair. */
export const formulaProcedures = read(`procedure(#wait, kind1. x. kind2. y. site.
  (kind1 eq Pending and kind2 eq Pending)! >- tt?
    Pending! ; (x! >- fetch(#effort) ; y! >- fetch(#effort)) >- (left. right. (left <= right)! >- tt? x! / ff? y!)
  / ff? (kind1 eq Pending)! >- tt? kind1! ; x!
  / ff? (kind2 eq Pending)! >- tt? kind2! ; y!
  / ff? (kind1! ; x! ; kind2! ; y! ; site!) >- call(#undecided)[item item int -> item])`);

const guard = read(`kind1. x. kind2. y.
  ((x! ; y!) >- Fits >- tt? tt! / ff? (2 * Permit)! >- fetch(#goals) >- given. (given ne Pending or kind1 ne Integer or kind2 ne Integer)!) >-
  tt? (kind1! ; x! ; kind2! ; y!) >- Apply / ff? Pending! ; Permit!`);
const fitting = {
  '*': read('x. y. (-Word < x and x < Word and -Word < y and y < Word)!'),
  '**': read('x. y. (-Word < x and x < Word and y < 64)!'),
};

export interface LoopEnvironment {
  readonly definedness: Definedness;
  readonly sites: Sites;
  readonly contents: (name: Name) => Action;
  /** The number of the permit that lifts the guard at a spot. */
  readonly permit: (at: Span) => number;
}

function certain(operator: Standard, operands: readonly Action[], at: Span): Action {
  const [test, yes, no] = operands;
  if (operator === 'if') return pass(test, choice(yes, no, at));
  const data = isLogical(operator) ? operands : operands.map(asDatum);
  return pass(sequenceOf(data), present(onData[operator])({}, at));
}

function partial(operator: Standard, operands: readonly Action[], at: Span, environment: LoopEnvironment): Action {
  const { definedness, sites, permit } = environment;
  const items = operands.map(asItem);
  const numbers = sitesOf(operator, sites, at);
  if (operator === 'if') return pass(items[0], conditional({ ...numbers, Yes: items[1], No: items[2] }, at));
  if (operator === 'and' || operator === 'or')
    return pass(sequenceOf(items), connective({ ...numbers, Decider: deciders[operator] }, at));
  const Apply = placed(strictAction(operator as Whole, numbers), at);
  const guarded = (operator === '*' || operator === '**') && definedness.guarded.has(at);
  return pass(sequenceOf(items), guarded ? guard({ Apply, Fits: fitting[operator](), Permit: permit(at) }) : Apply);
}

export function formula(root: Extended, environment: LoopEnvironment): Action {
  return fold<Extended, Action>(root, operandsOf, (term, operands) => {
    if (term.kind === 'name') return placed(environment.contents(term.name), term.at);
    if (term.kind === 'constant') {
      const { item, at } = term;
      const isDatum = typeof item === 'bigint' || typeof item === 'boolean';
      return isDatum ? produce(constant(basicDomainOf(item).letter, item), at) : eod();
    }
    // φ and τ have removed the special operators.
    const operator = term.operator as Standard;
    return environment.definedness.risky(term) || operands.some(({ target }) => target === rows.item)
      ? partial(operator, operands, term.at, environment)
      : certain(operator, operands, term.at);
  });
}
