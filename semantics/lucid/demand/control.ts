// Evaluation that can stop and start again. The store keeps what has been found, so little is done twice.
// That bounds the depth of the stack, and lets the operands of `and` and `or` take turns.
import { notation } from '../actions/template';

const read = notation({ Variables: 'int context -> item' });

const demand = 'call(#demand)[int context -> item]';
const attempt = 'call(#attempt)[int context -> item]';
const solve = 'call(#solve)[int context -> item]';
const pin = '(number! ; now! ; 2!) >- call(#pins#intern)[int int int -> int]';

export const depthProcedures = read(`
  -- A variable by its number, at a place and a time.
  procedure(#demand, Variables) ;

  procedure(#attempt, number. place. now. 0! >- update(#depth) ;
    catch(#undefined, (number! ; place! ; now!) >- ${demand}, reason. Undefined! ; reason!)) ;

  -- A demand that lies too deep is handed to #solve. Its value is then pinned, since the ring might drop it.
  procedure(#postpone, number. place. now. ((place eq 0)! >- tt? ${pin} / ff? 0!) >- pin. (pin + 4)! >- fetch(#pins) >- kind.
    (kind ne Pending)! >- tt? kind! ; (pin + 5)! >- fetch(#pins)
    / ff? number! >- update(#number) ; place! >- update(#place) ; now! >- update(#time) ;
      TooDeep! >- throw(#undefined)[int -> item]) ;

  -- Meets a demand, or gives Undefined and the reason. The demands that wait for a deeper one are on the agenda.
  procedure(#solve, number. place. now. (contents(#height) ; contents(#depth)) >- base. depth.
    (number! ; place! ; now!) >- (fix step[int context -> item]. number. place. now.
      (number! ; place! ; now!) >- ${attempt} >- kind. datum. contents(#height) >- height.
      (kind eq Undefined and datum eq TooDeep)! >- tt?
        (number! ; place! ; now!) >- call(#suspend)[int context -> int context] >- step
      / ff? (height eq base)! >- tt? kind! ; datum!
      / ff? (kind eq Undefined)! >- tt? base! >- call(#unwind)[int -> ()] ; kind! ; datum!
      / ff? ((place ne 0)! >- tt? skip
          / ff? ${pin} >- pin. ((pin + 4)! ; kind!) >- store(#pins) ; ((pin + 5)! ; datum!) >- store(#pins)) ;
        call(#resume)[-> int context] >- step) ;
    depth! >- update(#depth)) ;

  procedure(#suspend, number. place. now. contents(#height) >- height. (height + 4)! >- update(#height) ;
    (height! ; number!) >- store(#agenda) ; ((height + 1)! ; place!) >- store(#agenda) ;
    ((height + 2)! ; now!) >- store(#agenda) ; ((height + 3)! ; contents(#inside)) >- store(#agenda) ;
    contents(#place) >- deeper. ((deeper eq 0)! >- tt? skip / ff? 1! >- update(#inside)) ;
    contents(#number) ; deeper! ; contents(#time)) ;

  procedure(#resume, contents(#height) >- height. (height - 4)! >- update(#height) ; 1! >- update(#resuming) ;
    (height - 1)! >- fetch(#agenda) >- update(#inside) ;
    (height - 4)! >- fetch(#agenda) ; (height - 3)! >- fetch(#agenda) ; (height - 2)! >- fetch(#agenda)) ;

  -- Whatever waits for an undefined value fails with it. Resumed with no time left, each demand takes its mark away.
  procedure(#unwind, base. contents(#deadline) >- deadline. -1! >- update(#deadline) ;
    (fix more. contents(#height) >- height. (height eq base or Racing eq 0)! >- tt? skip
      / ff? call(#resume)[-> int context] >- ${attempt} >- kind. datum. more) ;
    deadline! >- update(#deadline))`);

export const tick = read(`contents(#clock) >- clock. (clock + 1)! >- update(#clock) ; contents(#deadline) >- deadline.
  (clock < deadline)! >- tt? skip / ff? OutOfTurn! >- throw(#undefined)`);

export const startClock = read('Word! >- update(#deadline)');

/** Repeated squaring would pass the limit on integers within one turn, so a large product costs many steps. */
export const productCost = read(`z. (-Word < z and z < Word)! >- tt? skip
  / ff? contents(#clock) >- clock. (clock + 16 * Turn)! >- update(#clock) ; call(#tick)`);

/** Reading can wait for the user, so a right operand puts it off for long. */
export const inputCost = read(`contents(#ahead) >- ahead. (ahead eq 0)! >- tt? skip
  / ff? contents(#clock) >- clock. (clock + 8192 * Turn)! >- update(#clock) ; call(#tick)`);

export const raceProcedures = notation({ Tick: '->' })(`
  procedure(#tick, Tick) ;

  -- Brings the deadline forward to so many steps from now, and gives the old one.
  procedure(#allow, steps. (contents(#clock) ; contents(#deadline)) >- clock. deadline.
    ((clock + steps < deadline)! >- tt? (clock + steps)! >- update(#deadline) / ff? skip) ; deadline!) ;

  procedure(#short, First! >- call(#allow)[int -> int]) ;

  procedure(#outcome, kind. datum. ((kind eq Undefined and TooDeep <= datum and datum < 0)! >- tt? Pending! / ff? kind!) ; datum!) ;

  procedure(#turn, number. place. now. steps. steps! >- call(#allow)[int -> int] >- deadline.
    (number! ; place! ; now!) >- ${solve} >- call(#outcome)[item -> item] ; deadline! >- update(#deadline)) ;

  -- Once the other operand is settled, this one needs no turns, and its interruptions are for those further out.
  procedure(#finish, number. place. now. catch(#undefined, (number! ; place! ; now!) >- ${demand},
    reason. (TooDeep <= reason and reason < 0)! >- tt? reason! >- throw(#undefined)[int -> item] / ff? Undefined! ; reason!)) ;

  -- While both operands are Pending, they take turns that double in length. Where their order matters, a left operand
  -- that was only too deep has its first turn again.
  procedure(#race, left. right. place. now. decider. site. kind. datum.
    (First! ;
      ((Ordered eq 1 and kind eq Undefined and datum eq TooDeep)! >-
        tt? (left! ; place! ; now! ; First!) >- call(#turn)[int context int -> item]
        / ff? (kind! ; datum!) >- call(#outcome)[item -> item]) ;
      Pending! ; 0!) >-
    fix round[int item item -> item]. steps. kind1. x. kind2. y.
      (kind1 eq Truth and x eq decider or kind2 eq Truth and y eq decider)! >- tt? Truth! ; decider!
      / ff? (kind1 ne Pending and kind2 ne Pending)! >- tt?
        (kind1! ; x! ; kind2! ; y! ; site!) >- call(#undecided)[item item int -> item]
      / ff? (kind1 ne Pending)! >- tt?
        (steps! ; kind1! ; x! ; (right! ; place! ; now!) >- call(#finish)[int context -> item]) >- round
      / ff? (kind2 ne Pending)! >- tt?
        (steps! ; (left! ; place! ; now!) >- call(#finish)[int context -> item] ; kind2! ; y!) >- round
      / ff? call(#tick) ; contents(#ahead) >- ahead. 1! >- update(#ahead) ;
        (right! ; place! ; now! ; steps!) >- call(#turn)[int context int -> item] >- kind2. y. ahead! >- update(#ahead) ;
        ((2 * steps)! ;
          ((kind2 eq Pending)! >- tt? (left! ; place! ; now! ; (2 * steps)!) >- call(#turn)[int context int -> item]
            / ff? Pending! ; 0!) ;
          kind2! ; y!) >- round)`);
