// The demand semantics. An expression is an action that consumes its context, a place and a time, and produces the
// item that it has there. Where it has none, it throws the reason.
import { unusable } from '../actions/pointwise';
import { notation } from '../actions/template';

const stream = 'context -> item';

const read = notation({
  E: stream,
  E1: stream,
  E2: stream,
  E3: stream,
  When: stream,
  Self: stream,
  Miss: 'context int int -> item',
  Actuals: 'int context -> item',
  Address: 'context -> int',
  Outward: 'int -> int',
  Unary: 'item -> item',
  Binary: 'item item -> item',
  Nullary: '-> item',
  Input: 'int -> item',
  Tick: '->',
});

const intern = 'call(#heap#intern)[int int int -> int]';

export const equations = {
  constant: read('place. now. Kind! ; Datum!'),
  index: read('place. now. Integer! ; now!'),

  /** A value takes two words of the store: a stamp, which is 8 times its time plus its kind, and its datum. */
  variable:
    read(`place. now. (place! ; now!) >- Address >- slot. slot! >- fetch(Store) >- stamp. (stamp - 8 * now)! >- kind.
    (Integer <= kind and kind <= Eod)! >- tt? kind! ; (slot + 1)! >- fetch(Store)
    / ff? (place! ; now! ; slot! ; kind!) >- Miss`),
  input: read('place. now. now! >- Input'),

  nullary: read('place. now. Nullary'),
  unary: read('E >- Unary'),
  binary: read('place. now. ((place! ; now!) >- E1 ; (place! ; now!) >- E2) >- Binary'),

  if: read(`place. now. (place! ; now!) >- E1 >- kind. datum.
    (kind eq Truth)! >- tt? ((datum eq 1)! >- tt? (place! ; now!) >- E2 / ff? (place! ; now!) >- E3) / ff? ${unusable}`),

  /** The left operand has a short turn. Unless that ends in a truth value, the operands race, by their numbers. */
  connective: read(`place. now. call(#short)[-> int] >- deadline.
    catch(#undefined, (place! ; now!) >- E1, reason. Undefined! ; reason!) >- kind. datum.
    deadline! >- update(#deadline) ;
    (kind ne Truth)! >- tt?
      (Left! ; Right! ; place! ; now! ; Decider! ; Site! ; kind! ; datum!) >- call(#race)[int int context int int item -> item]
    / ff? (datum eq Decider)! >- tt? kind! ; datum!
    / ff? (place! ; now!) >- E2 >- kind. datum. (kind eq Truth)! >- tt? kind! ; datum! / ff? ${unusable}`),

  first: read('place. now. (place! ; 0!) >- E'),
  next: read('place. now. (place! ; (now + 1)!) >- E'),
  fby: read('place. now. (now eq 0)! >- tt? (place! ; 0!) >- E1 / ff? (place! ; (now - 1)!) >- E2'),

  attime: read(`place. now. (place! ; now!) >- E2 >- kind. datum.
    (kind eq Integer and 0 <= datum)! >- tt? (place! ; datum!) >- E1 / ff? ${unusable}`),

  /** `When` is a variable defined as `index asa E2`, so that the search is made once. */
  asa: read(`place. now. (place! ; 0!) >- When >- kind. datum.
    (kind eq Integer)! >- tt? (place! ; datum!) >- E1 / ff? kind! ; datum!`),

  search: read(`place. start. 0! >- fix search[int -> item]. now. Tick ; (place! ; now!) >- E >- kind. datum.
    (kind eq Truth)! >- tt? ((datum eq 0)! >- tt? (now + 1)! >- search / ff? Integer! ; now!) / ff? ${unusable}`),

  // A place is a record of the heap: at 1 is the place that it was entered from, at 4 the place of its globals, and
  // at 5 the site of its call or the time that it freezes.
  outer: read('place. now. (place! >- Outward ; now!) >- E'),
  latest: read('place. now. ((place + 1)! >- fetch(#heap) ; (place + 5)! >- fetch(#heap)) >- E'),

  'latest^-1': read(`place. now.
    ((place eq 0 and now eq 0)! >- tt? 0! / ff? (place! ; (-1 - now)! ; 2!) >- ${intern}) >- inner.
    ((inner + 5)! ; now!) >- store(#heap) ; (inner! ; 0!) >- E`),

  nest: read(`place. now. (place! ; (-Entry - Sites * now)! ; 2!) >- ${intern} >- inner.
    ((inner + 4)! ; place!) >- store(#heap) ; ((inner + 5)! ; now!) >- store(#heap) ; (inner! ; now!) >- E`),

  call: read(`place. now. (place! ; (-Entry)! ; 2!) >- ${intern} >- inner.
    ((inner + 4)! ; place! >- Outward) >- store(#heap) ; ((inner + 5)! ; Entry!) >- store(#heap) ; (inner! ; now!) >- E`),

  argument: read('place. now. ((place + 5)! >- fetch(#heap) ; (place + 1)! >- fetch(#heap) ; now!) >- Actuals'),

  /** A call or a nested loop that is entered from the outermost place. If no other is under way, the heap can go. */
  entrance: read(`place. now. contents(#inside) >- inside. 1! >- update(#inside) ;
    catch(#undefined, (place! ; now!) >- E, reason. inside! >- update(#inside) ; reason! >- throw(#undefined)[int -> item]) ;
    inside! >- update(#inside) ; call(#tidy)`),

  /** The body of a variable that is sure to need all its earlier values. A loop finds them faster than recursion. */
  recurrence:
    read(`place. now. (place! ; (now - 1)!) >- Address >- fetch(Store) >- stamp. (stamp - 8 * (now - 1))! >- kind.
    ((now eq 0 or Integer <= kind and kind <= Undefined)! >- tt? skip
    / ff? contents(Id, "#reached") >- reached. ((reached < now)! >- tt? reached! / ff? 0!) >- fix climb[int -> ()]. step.
      (step eq now)! >- tt? skip
      / ff? (place! ; step!) >- Self >- kind. datum. step! >- update(Id, "#reached") ; (step + 1)! >- climb) ;
    (place! ; now!) >- E`),

  /**
   * Finds a value that the store lacks, with its slot marked Busy meanwhile. An auxiliary variable's alarm is higher
   * than Busy, so a circle goes on until it meets a variable that the user can be told of.
   */
  miss: read(`place. now. slot. kind.
    ((kind eq Undefined or Alarm <= kind and kind <= Suspended)! >-
      tt? (slot! ; now! ; kind! ; Site!) >- call(Store, "#marked")[int int int int -> ()] / ff? skip) ;
    contents(#depth) >- depth. (depth eq Deepest)! >- tt? (Number! ; place! ; now!) >- call(#postpone)[int context -> item]
    / ff? (depth + 1)! >- update(#depth) ; (8 * now)! >- stamp. (slot! ; (stamp + Busy)!) >- store(Store) ;
      catch(#undefined, Tick ; (place! ; now!) >- E,
        reason. (slot! ; now! ; reason!) >- call(Store, "#abandon")[int int int -> item]) >- kind. datum.
      (slot! ; (stamp + kind)!) >- store(Store) ; ((slot + 1)! ; datum!) >- store(Store) ;
      depth! >- update(#depth) ; kind! ; datum!`),

  definition: read('procedure(Id, Miss)'),
  defined: read('call(Id)[context int int -> item]'),

  program: read(`Start! >- fix print[int -> ()]. now. (now eq Stop)! >- tt? skip
    / ff? (Number! ; 0! ; now!) >- call(#solve)[int context -> item] >- kind. datum.
      (kind eq Eod)! >- tt? skip / ff? (kind! ; datum!) >- call(#print)[item -> ()] ; (now + 1)! >- print`),
} as const;

export const fail = read('throw(#undefined)[int -> item]');

/** One step from a place to the place of its globals. */
export const hop = read('place. (place + 4)! >- fetch(#heap)');
export const outermost = read('place. 0!');
export const stay = read('place. place!');
