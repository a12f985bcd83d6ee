// The standard operators as actions: on plain data, and on items of any kind.
import type { Action } from '../../../theories/terms/action';
import type { Span } from '../../../theories/text/source';
import { isLogical, type Connective, type Standard, type Whole } from '../syntax/tree';
import { reasons } from '../undefined';
import type { Sites } from './link';
import { notation, type Arguments, type ActionTemplate } from './template';

const read = notation({ Compute: 'int int -> int', Test: 'int int -> truth' });

/** The operators on plain data, for operands that are sure to be of the right types. */
export const onData: Readonly<Partial<Record<Standard, ActionTemplate>>> = {
  neg: read('x. (-x)!'),
  abs: read('x. (x < 0)! >- tt? (-x)! / ff? x!'),
  not: read('t. (not t)!'),
  and: read('t1. t2. (t1 and t2)!'),
  or: read('t1. t2. (t1 or t2)!'),
  '+': read('x. y. (x + y)!'),
  '-': read('x. y. (x - y)!'),
  '*': read('x. y. (x * y)!'),
  div: read('quot'),
  mod: read('rem'),
  '**': read('call(#power)[int int -> int]'),
  eq: read('x. y. (x eq y)!'),
  ne: read('x. y. (x ne y)!'),
  lt: read('x. y. (x < y)!'),
  le: read('x. y. (x <= y)!'),
  gt: read('x. y. (x > y)!'),
  ge: read('x. y. (x >= y)!'),
};

const bit = 'tt? 1! / ff? 0!';
const misfit = 'call(#misfit)[item item int -> item]';

/** The result when the one operand that was looked at, bound as `kind. datum.`, is of no use. */
export const unusable = `(kind! ; datum! ; Integer! ; 0! ; Site!) >- ${misfit}`;

const unary = (test: string, result: string): string =>
  `kind. x. (${test})! >- tt? ${result} / ff? (kind! ; x! ; Integer! ; 0! ; Site!) >- ${misfit}`;
const binary = (test: string, result: string): string =>
  `kind1. x. kind2. y. (${test})! >- tt? ${result} / ff? (kind1! ; x! ; kind2! ; y! ; Site!) >- ${misfit}`;

const integers = 'kind1 eq Integer and kind2 eq Integer';
const proper = 'Integer <= kind1 and kind1 <= Truth and Integer <= kind2 and kind2 <= Truth';
const total = read(binary(integers, 'Integer! ; (x! ; y!) >- Compute'));
const partial = (refused: string): ActionTemplate =>
  read(binary(integers, `((${refused})! >- tt? Undefined! ; Refusal! / ff? Integer! ; (x! ; y!) >- Compute)`));
const [division, comparison] = [partial('y eq 0'), read(binary(integers, `Truth! ; (x! ; y!) >- Test >- (${bit})`))];

const onItems: Readonly<Record<Whole, ActionTemplate>> = {
  error: read('Undefined! ; Refusal!'),
  neg: read(unary('kind eq Integer', 'Integer! ; (-x)!')),
  abs: read(unary('kind eq Integer', 'Integer! ; (x < 0)! >- (tt? (-x)! / ff? x!)')),
  not: read(unary('kind eq Truth', 'Truth! ; (1 - x)!')),
  isnumber: read(unary('kind eq Integer or kind eq Truth', `Truth! ; (kind eq Integer)! >- (${bit})`)),
  iseod: read(unary('kind ne Pending', `Truth! ; (kind eq Eod)! >- (${bit})`)),
  '+': total,
  '-': total,
  '*': total,
  div: division,
  mod: division,
  '**': partial('y < 0'),
  eq: read(binary(proper, `Truth! ; (kind1 eq kind2 and x eq y)! >- (${bit})`)),
  ne: read(binary(proper, `Truth! ; (kind1 ne kind2 or x ne y)! >- (${bit})`)),
  lt: comparison,
  le: comparison,
  gt: comparison,
  ge: comparison,
};

/** Consumes each operand's kind and datum, and produces the result's. */
export function strictAction(operator: Whole, numbers: Arguments = {}): Action {
  const data = onData[operator]?.();
  return onItems[operator]({ ...numbers, ...(data && { Compute: data, Test: data }) });
}

const refusals = new Map<Standard, string>([
  ['div', reasons.divisor],
  ['mod', reasons.divisor],
  ['**', reasons.exponent],
  ['error', reasons.error],
]);

/** The sites of an operator: for an operand of the wrong kind, and for one that it refuses. */
export function sitesOf(operator: Standard, sites: Sites, at: Span): { Site: number; Refusal: number } {
  const wrong = operator === 'if' ? reasons.condition : isLogical(operator) ? reasons.truths : reasons.numbers;
  return { Site: sites.site(wrong, at), Refusal: sites.site(refusals.get(operator) ?? wrong, at) };
}

/** The datum that settles a connective, whatever its other operand. */
export const deciders: Readonly<Record<Connective, number>> = { and: 0, or: 1 };

export const pointwiseProcedures = read(`
  -- The result of a strict operator whose operands are not the kinds that it takes.
  procedure(#misfit, kind1. x. kind2. y. site.
    (kind1 eq Pending or kind1 eq Undefined)! >- tt? kind1! ; x!
    / ff? (kind2 eq Pending or kind2 eq Undefined)! >- tt? kind2! ; y!
    / ff? (kind1 eq Eod or kind2 eq Eod)! >- tt? Eod! ; 0! / ff? Undefined! ; site!) ;

  -- The result of a connective when both operands are settled, and neither decides it.
  procedure(#undecided, kind1. x. kind2. y. site.
    (kind1 eq Eod or kind2 eq Eod)! >- tt? Eod! ; 0!
    / ff? (kind1 eq Undefined)! >- tt? kind1! ; x! / ff? (kind2 eq Undefined)! >- tt? kind2! ; y! / ff? Undefined! ; site!) ;

  procedure(#power, base. exponent. (1! ; base! ; exponent!) >- fix power[int int int -> int]. z. x. y.
    ((even y)! >- tt? z! / ff? (z * x)!) >- z.
    (y < 2)! >- tt? z! / ff? (z! ; (x * x)! ; (y! ; 2!) >- quot) >- power)`);
