// The memo store. The outermost place has a ring of rows, one for each recent time, so that a long run forgets old
// values. Every other context is a record in a hashed heap.
import { notation } from '../actions/template';

const read = notation();

/** Each consumes a place and a time, and gives the slot of the variable that lies at `Offset` in a row or a record. */
export const addresses = {
  '#rows': read('place. now. (now! ; Rows!) >- mod >- row. (Width * row + Offset)!'),
  '#heap': read(
    'place. now. (place! ; now! ; Width!) >- call(#heap#intern)[int int int -> int] >- record. (record + 4 + Offset)!',
  ),
} as const;

export const storeProcedures = read(`
  -- A stored reason is thrown again. To meet one's own mark is to need oneself, unless #solve is resuming the demand.
  procedure(Store, "#marked", slot. now. kind. site. contents(#resuming) >- resuming.
    (kind eq Undefined)! >- tt? (slot + 1)! >- fetch(Store) >- throw(#undefined)
    / ff? (resuming eq 0)! >- tt? (-site - Sites * now)! >- throw(#undefined) / ff? 0! >- update(#resuming)) ;

  -- A lasting reason is stored. Otherwise the mark goes, but for that of the demand which #solve is to resume.
  procedure(Store, "#abandon", slot. now. reason. contents(#depth) >- depth. (depth - 1)! >- update(#depth) ;
    ((0 < reason)! >- tt? Undefined! / ff? (reason eq TooDeep and depth eq 1)! >- tt? Suspended! / ff? Pending!) >- kind.
    (slot! ; (8 * now + kind)!) >- store(Store) ; ((slot + 1)! ; reason!) >- store(Store) ;
    reason! >- throw(#undefined)[int -> item])`);

/**
 * A hashed table of records, each found by two integers. A record holds the next in its bucket, those two, and its end;
 * then its fields. Record 0 is all zeros, and stands for the outermost place.
 */
export const tableProcedures = read(`
  procedure(Table, "#intern", owner. key. width. (owner! ; key!) >- call(Table, "#bucket")[int int -> int] >- bucket.
    bucket! >- fetch(Table, "#buckets") >- fix find[int -> int]. record.
      (record eq 0)! >- tt? (owner! ; key! ; width! ; bucket!) >- call(Table, "#allocate")[int int int int -> int]
      / ff? ((record + 1)! >- fetch(Table) ; (record + 2)! >- fetch(Table)) >- x. y.
        (x eq owner and y eq key)! >- tt? record! / ff? record! >- fetch(Table) >- find) ;

  procedure(Table, "#bucket", owner. key. contents(Table, "#last") >- last. ((40503 * owner + key)! ; (last + 1)!) >- mod) ;

  procedure(Table, "#allocate", owner. key. width. bucket. contents(Table, "#used") >- used. (used + 6)! >- record.
    (record + 4 + width)! >- end. (end - 6)! >- update(Table, "#used") ;
    (record! ; bucket! >- fetch(Table, "#buckets")) >- store(Table) ; (bucket! ; record!) >- store(Table, "#buckets") ;
    ((record + 1)! ; owner!) >- store(Table) ; ((record + 2)! ; key!) >- store(Table) ; ((record + 3)! ; end!) >- store(Table) ;
    (record + 4)! >- (fix clear[int -> ()]. slot.
      (slot < end)! >- tt? (slot! ; 0!) >- store(Table) ; (slot + 1)! >- clear / ff? skip) ;
    contents(Table, "#last") >- last.
    ((8 * last < used)! >- tt? (4 * last + 2)! >- update(Table, "#last") ; call(Table, "#rehash") / ff? skip) ; record!) ;

  procedure(Table, "#rehash", (contents(Table, "#last") ; contents(Table, "#used")) >- last. used.
    0! >- (fix clear[int -> ()]. bucket.
      (bucket <= last)! >- tt? (bucket! ; 0!) >- store(Table, "#buckets") ; (bucket + 1)! >- clear / ff? skip) ;
    6! >- fix chain[int -> ()]. record. (record eq used + 6)! >- tt? skip
      / ff? ((record + 1)! >- fetch(Table) ; (record + 2)! >- fetch(Table)) >- call(Table, "#bucket")[int int -> int] >- bucket.
        (record! ; bucket! >- fetch(Table, "#buckets")) >- store(Table) ; (bucket! ; record!) >- store(Table, "#buckets") ;
        (record + 3)! >- fetch(Table) >- chain)`);

/**
 * Empties a heap that has outgrown its room. What the next few visits then build again is what the program lives on, and
 * the room grows to several times that, so recomputing stays a fraction of the work.
 */
export const tidyProcedure = read(`
  procedure(#tidy, (contents(#inside) ; contents(#visits) ; contents(#heap#used) ; contents(#room)) >- inside. visits. used. room.
    (inside eq 1)! >- tt? skip
    / ff? (visits < Early)! >- tt?
      (visits + 1)! >- update(#visits) ; ((room < 4 * used)! >- tt? (4 * used)! >- update(#room) / ff? skip)
    / ff? (room < used and Room < used)! >- tt?
      0! >- update(#heap#used) ; 0! >- update(#visits) ; call(#heap#rehash)
    / ff? skip)`);
