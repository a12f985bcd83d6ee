// Reading and printing items, as actions.
import type { Action } from '../../../theories/terms/action';
import type { Flat, StreamVariable } from '../flat';
import type { Sites } from './link';
import { kinds, notation, type Arguments } from './template';

const read = notation({ Slot: 'int -> int' });

/** A word of up to six letters, as a numeral in base 256. */
const spelled = (word: string): bigint =>
  [...word].reduce((code, letter) => code * 256n + BigInt(letter.charCodeAt(0)), 0n);

/** `readint` would end the run at a bad word, even one that the output does not need. */
const procedures = read(`
  -- The next word of the input as an item: Eod if there is none, and Undefined if it is not an item.
  procedure(#word, (fix blanks[-> int]. readbyte >- byte. (0 <= byte and byte <= 32)! >- tt? blanks / ff? byte!) >- byte.
    (byte < 0)! >- tt? Eod! ; 0!
    / ff? (byte eq Minus or byte eq Tilde or byte eq Plus)! >- tt?
      readbyte >- call(#digits)[int -> item] >- kind. datum. kind! ; (byte eq Plus)! >- tt? datum! / ff? (-datum)!
    / ff? (byte <= 57)! >- tt? byte! >- call(#digits)[int -> item]
    / ff? (byte! ; 0!) >- call(#letters)[int int -> int] >- word.
      (word eq True or word eq Yes)! >- tt? Truth! ; 1!
      / ff? (word eq False or word eq No)! >- tt? Truth! ; 0! / ff? Undefined! ; 0!) ;

  procedure(#digits, opening. (opening! ; 0!) >- fix digits[int int -> item]. byte. datum.
    (48 <= byte and byte <= 57)! >- tt? (readbyte ; (10 * datum + (byte - 48))!) >- digits
    / ff? (byte <= 32 and 32 < opening)! >- tt? Integer! ; datum!
    / ff? (byte! ; 0!) >- call(#letters)[int int -> int] >- word. Undefined! ; 0!) ;

  procedure(#letters, fix letters[int int -> int]. byte. word.
    (byte <= 32)! >- tt? word!
    / ff? (readbyte ; (word > False)! >- tt? word! / ff? (256 * word + byte)!) >- letters) ;

  procedure(#print, kind. datum.
    (kind eq Integer)! >- tt? datum! >- writeint ; 10! >- writebyte
    / ff? (kind eq Undefined)! >- tt? datum! >- call(#report)[int -> ()]
    / ff? (datum eq 1)! >- tt? writetext("true\\n") / ff? writetext("false\\n"))`);

export function streamProcedures(): Action {
  const words = { Minus: '-', Tilde: '~', Plus: '+', True: 'true', False: 'false', Yes: 'T', No: 'F' };
  return procedures(Object.fromEntries(Object.entries(words).map(([name, word]) => [name, spelled(word)])));
}

/** Consumes a time, and reads on until the input has an item for it. `Slot` says where the item of a time is kept. */
export const inputEquation = read(`
  now. fix more[-> item]. contents(Id, "#read") >- count.
    (now < count)! >- tt? now! >- Slot >- slot. (2 * slot)! >- fetch(Id, "#items") ; (2 * slot + 1)! >- fetch(Id, "#items")
    / ff? call(#word)[-> item] >- kind. datum.
      ((kind eq Undefined)! >- tt? (Beyond + Sites * count)! >- call(#report)[int -> ()] / ff? skip) ;
      (kind eq Eod)! >- tt? ((Last eq Eod)! >- tt? Eod! ; 0! / ff? Undefined! ; (Ended + Sites * now)!)
      / ff? count! >- Slot >- slot.
        ((2 * slot)! ; kind!) >- store(Id, "#items") ; ((2 * slot + 1)! ; datum!) >- store(Id, "#items") ;
        (count + 1)! >- update(Id, "#read") ; more`);

export function inputParts({ name, at }: StreamVariable, { endsInEod }: Flat, sites: Sites): Arguments {
  return {
    Id: name,
    Last: endsInEod ? kinds.Eod : kinds.Undefined,
    Ended: sites.timed('ended', name, at),
    Beyond: sites.timed('beyond', name, at),
  };
}
