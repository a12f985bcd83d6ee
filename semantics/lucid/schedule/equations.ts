// The pieces of a scheduled program. A loop is a procedure that ends in an item, or in Pending and what it waits for.
import type { Action } from '../../../theories/terms/action';
import { showName } from './listing';
import { unusable } from './pointwise';
import type { Name } from './qualified';
import { notation } from './template';

const read = notation({
  Cells: '->',
  Prelude: '->',
  Body: '->',
  Update: 'int ->',
  Rest: '-> item',
  Unchecked: '-> item',
  Checked: '-> item',
  Premises: '-> truth',
  Value: '-> item',
  Loops: 'int -> item',
  Input: 'int -> item',
});

const leave = 'escape(#leave)[item -> ()]';

export const code = {
  loop: read(`procedure(Id, Cells ; variable(#t) ; variable(#budget) ; Number! >- fetch(#effort) >- update(#budget) ;
    catch(#leave, Prelude ; Rest, kind. datum. kind! ; datum!))`),
  repeat: read('fix loop[-> item]. Body ; loop'),
  either: read('Premises >- tt? Unchecked / ff? Checked'),
  assume: read('tt!'),
  premise: read('t. contents(Id, " kind") >- kind. (t and kind eq Kind)!'),
  call: read('call(Id)[-> item]'),
  permit: read('Truth! ; 1!'),
  advance: read('contents(#t) >- now. (now + 1)! >- update(#t)'),
  budget: read(`(contents(#t) ; contents(#budget)) >- now. budget.
    (now < budget)! >- tt? skip / ff? (Pending! ; OutOfTurn!) >- ${leave}`),

  sureTest: read(`tt? Value >- ${leave} / ff? skip`),
  /** A condition that is assigned just before its test leaves at once, so the test itself finds a constant. */
  decisive: read(`tt? 1! >- Update ; Value >- ${leave} / ff? 0! >- Update`),
  test: read(`kind. datum. (kind eq Truth and datum eq 0)! >- tt? skip
    / ff? ((kind eq Truth)! >- tt? Value / ff? ${unusable}) >- ${leave}`),
  print: read(`(contents(#t) ; contents(#printed)) >- start. printed. (start + Round)! >- now.
    (now < printed)! >- tt? skip
    / ff? Value >- kind. datum. (kind eq Pending or kind eq Eod)! >- tt? (kind! ; datum!) >- ${leave}
    / ff? (kind! ; datum!) >- call(#print)[item -> ()] ; (now + 1)! >- update(#printed) ;
      (now + 1 eq Stop)! >- tt? (Eod! ; 0!) >- ${leave} / ff? skip`),

  goal: read(`(2 * Number)! >- fetch(#goals) >- kind.
    kind! ; (kind eq Pending)! >- tt? Number! / ff? (2 * Number + 1)! >- fetch(#goals)`),
  input: read(`((2 * Number)! >- fetch(#goals) ; (2 * Scanning)! >- fetch(#goals)) >- own. all.
    (own eq Pending and all eq Pending)! >- tt? Pending! ; Number!
    / ff? contents(#t) >- now. (Moving * now + Index)! >- call(#input)[int -> item]`),
  reader: read('procedure(#input, Input)'),
  window: read('now. (now < Kept)! >- tt? now! / ff? (now! ; Recent!) >- rem >- slot. (Kept + slot)!'),
  whole: read('now. now!'),

  // In a race, a goal runs for as many steps as its effort, which doubles each time that it is wanted.
  program:
    read(`procedure(#settle, number. (number! ; number! >- fetch(#effort) >- effort. (2 * effort + 1)!) >- store(#effort) ;
      fix again[-> truth]. number! >- Loops >- kind. datum.
        (kind ne Pending)! >- tt? ((2 * number)! ; kind!) >- store(#goals) ; ((2 * number + 1)! ; datum!) >- store(#goals) ; tt!
        / ff? (datum eq OutOfTurn)! >- tt? ff! / ff? datum! >- call(#settle)[int -> truth] >- tt? again / ff? ff!)`),
  main: read(`Start! >- update(#printed) ; fix again. call(#output)[-> item] >- kind. datum.
    (kind eq Pending)! >- tt? datum! >- call(#settle)[int -> truth] >- t. again / ff? skip`),
};

const cells = {
  sure: { declare: read('variable(Id)'), contents: read('contents(Id)'), update: read('update(Id)') },
  partial: {
    declare: read('variable(Id, " kind") ; variable(Id)'),
    contents: read('contents(Id, " kind") ; contents(Id)'),
    update: read('update(Id, " kind") ; update(Id)'),
  },
};

export type Cells = (use: 'declare' | 'contents' | 'update', name: Name) => Action;

export function cellsFor(hasKind: (name: Name) => boolean): Cells {
  return (use, name) => cells[hasKind(name) ? 'partial' : 'sure'][use]({ Id: showName(name) });
}
