// The demand equations, construct by construct, as `derive` shows them: with unknowns for what a program supplies.
import type { Action } from '../../../theories/terms/action';
import { skip } from '../../../theories/terms/build';
import { deciders, itemParts, noCost, strictAction } from '../actions/pointwise';
import { inputEquation } from '../actions/streams';
import { kinds } from '../actions/template';
import { binaries, unaries, type Strict } from '../syntax/tree';
import { tick } from './control';
import { equations, fail, hop, stay } from './equations';
import { addresses } from './store';

export interface LucidConstruct {
  readonly sort: 'Expression' | 'Definition' | 'Program';
  readonly pattern: string;
  readonly meaning: Action;
}

export function constructs(): LucidConstruct[] {
  const applied = (operator: Strict): Action => strictAction(operator, { Fail: fail(), Cost: noCost() });
  const [Tick, Outward] = [tick(), hop()];
  const stored = { Store: '#rows', Address: addresses['#rows']() };
  const variable = equations.variable({ ...stored, Miss: equations.defined() });
  const expressions: (readonly [string, Action])[] = [
    ['Datum', equations.constant({ Kind: kinds.Integer })],
    ...([true, false, 'eod'] as const).map((item) => [`${item}`, equations.constant(itemParts(item))] as const),
    ['error', equations.nullary({ Nullary: applied('error') })],
    ['index', equations.index()],
    ['Id', variable],
    ['input Id', equations.input({ Input: inputEquation({ Slot: stay(), Fail: fail(), Cost: skip }) })],
    ...unaries.map((name) => [`${name === 'neg' ? '-' : name} E`, equations.unary({ Unary: applied(name) })] as const),
    ...binaries.map((name) => [`E1 ${name} E2`, equations.binary({ Binary: applied(name) })] as const),
    ...Object.entries(deciders).map(([name, Decider]) => [`E1 ${name} E2`, equations.connective({ Decider })] as const),
    ['if E1 then E2 else E3 fi', equations.if()],
    ['first E', equations.first()],
    ['next E', equations.next()],
    ['E1 fby E2', equations.fby()],
    ['E1 attime E2', equations.attime()],
    ['E1 asa E2 where When = index asa E2', equations.asa()],
    ['index asa E', equations.search({ Tick })],
    ['latest E', equations.latest()],
    ['latest^-1 E', equations['latest^-1']()],
    ['outer E', equations.outer({ Outward })],
    ['nest E', equations.nest()],
    ['call E', equations.call({ Outward })],
    ['argument Actuals', equations.argument()],
    ['entrance E', equations.entrance()],
    ['recurrence Id E', equations.recurrence({ ...stored, Self: variable })],
  ];
  const definition = equations.definition({ Miss: equations.miss({ ...stored, Alarm: kinds.Busy, Tick }) });
  return [
    ...expressions.map(([pattern, meaning]): LucidConstruct => ({ sort: 'Expression', pattern, meaning })),
    { sort: 'Definition', pattern: 'Id = E', meaning: definition },
    { sort: 'Program', pattern: 'print Number from Start to Stop', meaning: equations.program() },
  ];
}
