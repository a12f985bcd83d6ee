(** The usual operators, with which the examples are run. No theorem about a compiler depends on this file. *)
From Coq Require Import Ascii DecimalString.
From Semimp Require Export Machine.
Local Open Scope string_scope.
Local Open Scope list_scope.

Definition lists_equal {X} (equal : X -> X -> bool) : list X -> list X -> bool :=
  fix compare a b := match a, b with [], [] => true | x :: a, y :: b => equal x y && compare a b | _, _ => false end.

Fixpoint same_value (a b : value) : bool :=
  match a, b with
  | Integer a, Integer b => Z.eqb a b
  | Truth a, Truth b => Bool.eqb a b
  | Text a, Text b | Real a, Real b => String.eqb a b
  | Data c a, Data d b => String.eqb c d && lists_equal same_value a b
  | Object a, Object b | Closure _ a _, Closure _ b _ => Nat.eqb a b
  | _, _ => false
  end.

(** A value as far as it can be printed, which leaves out where objects and closures lie. *)
Fixpoint printable (v : value) : value :=
  match v with Data c fields => Data c (map printable fields) | Object _ | Closure _ _ _ => Object 0 | _ => v end.

Definition numeral (z : Z) : string := NilZero.string_of_int (Z.to_int z).

(** ** Values *)

Definition on_integers (a b : Z) : list (string * value) :=
  [("+", Integer (a + b)); ("-", Integer (a - b)); ("*", Integer (a * b));
   ("eq", Truth (a =? b)); ("ne", Truth (negb (a =? b)));
   ("<", Truth (a <? b)); ("<=", Truth (a <=? b)); (">", Truth (a >? b)); (">=", Truth (a >=? b))]%Z.

Definition results_on (operands : list value) : list (string * value) :=
  match operands with
  | [Integer a; Integer b] => on_integers a b
  | [Integer a] =>
      [("neg", Integer (- a)); ("su", Integer (a + 1)); ("pr", Integer (a - 1)); ("even", Truth (Z.even a))]
  | [Truth a; Truth b] => [("and", Truth (a && b)); ("or", Truth (a || b))]
  | [Truth a] => [("not", Truth (negb a))]
  | [Text a; Text b] => [("join-text", Text (a ++ b)); ("eq-text", Truth (a =? b)); ("ne-text", Truth (negb (a =? b)))]
  | [Object a; Object b] => [("eq-object", Truth (a =? b)%nat); ("ne-object", Truth (negb (a =? b)%nat))]
  | [Closure arity _ _] => [("arity", Integer (Z.of_nat arity))]
  | _ => []
  end.

(** The operators on reals, [show], and the rest of those on texts are given by a table of their results. *)
Definition table := list (string * list value * value).

Definition standard_values (known : table) (f : value_operator) (operands : list value) : value :=
  match f with
  | Make c => Data c operands
  | Function f =>
      match look_up f (results_on operands) with
      | Some v => v
      | None =>
          match find (fun '(g, given, _) => (f =? g) && lists_equal same_value given (map printable operands)) known with
          | Some (_, v) => v
          | None => Text "unknown"
          end
      end
  end.

(** ** Places *)

Definition same_key (a b : key) : bool :=
  match a, b with
  | Local a, Local b | Size a, Size b => Nat.eqb a b
  | Global a, Global b | Cell a, Cell b => String.eqb a b
  | Element a i, Element b j => String.eqb a b && Z.eqb i j
  | Field a i, Field b j => Nat.eqb a b && same_value i j
  | _, _ => false
  end.

Definition held (k : key) (s : state) : option value :=
  match find (fun p => same_key k (fst p)) (places s) with Some (_, v) => v | None => None end.
Definition fetch (k : key) (s : state) : value := match held k s with Some v => v | None => zero end.
Definition is_held (k : key) (s : state) : bool := if held k s then true else false.
Definition set_place (k : key) (v : option value) (s : state) : state :=
  Build_state (scopes s) ((k, v) :: places s) (allocated s) (input s) (output s).
Definition put (k : key) (v : value) : state -> state := set_place k (Some v).

Definition cell (x : string) (here : nat) (s : state) : key :=
  match look_up x (cells (scope_at here s)) with Some n => Local n | None => Cell x end.
Definition variable (x : string) (here : nat) (s : state) : key :=
  match look_up x (variables (scope_at here s)) with Some n => Local n | None => Global x end.

Definition let_variable (x : string) (v : value) (here : nat) (s : state) : state :=
  let (c, p, visible, i, o) := scope_at here s in
  if o then put (Global x) v s
  else allocate (put (Local (allocated s)) v (set_scope here (Build_scope c p ((x, allocated s) :: visible) i o) s)).

Definition size (a : nat) (s : state) : Z := match fetch (Size a) s with Integer n => n | _ => 0%Z end.
Definition grow (a : nat) (by_ : Z) (s : state) : state := put (Size a) (Integer (size a s + by_)) s.
Definition append (a : nat) (s : state) (v : value) : state := grow a 1 (put (Field a (Integer (size a s))) v s).

(** ** Input and output *)

Definition write (text : string) (s : state) : state :=
  Build_state (scopes s) (places s) (allocated s) (input s) (output s ++ text).
Definition unread (text : string) (s : state) : state := Build_state (scopes s) (places s) (allocated s) text (output s).

Definition code (c : ascii) : Z := Z.of_N (N_of_ascii c).
Definition between (low high : Z) (c : ascii) : bool := ((low <=? code c) && (code c <=? high))%Z.

Fixpoint after_blanks (text : string) : string :=
  match text with String c rest => if between 9 13 c || between 32 32 c then after_blanks rest else text | _ => text end.

Fixpoint digits (so_far : option Z) (text : string) : option Z * string :=
  match text with
  | String c rest =>
      if between 48 57 c then digits (Some (10 * match so_far with Some n => n | None => 0 end + code c - 48)%Z) rest
      else (so_far, text)
  | _ => (so_far, text)
  end.

Definition read_integer (text : string) : option Z * string :=
  match after_blanks text with
  | String "-" rest => let (n, rest) := digits None rest in (option_map Z.opp n, rest)
  | String "+" rest | rest => digits None rest
  end.

(** ** The operators, by what they are given *)

Section Operators.
  Variables (o : operator) (here : nat) (s : state).

  Let x := subject o.
  Let give (results : list value) := (Gave results, s).
  Let leave (changed : state) := (Gave [], changed).
  Let provided (test : bool) (why : string) (result : ending * state) := if test then result else (Faulted why [], s).
  Let if_defined := provided (is_held (variable x here s) s) "this variable is not defined".
  Let new (fields : list value) := (Gave [Object (allocated s)], allocate (fold_left (append (allocated s)) fields s)).
  Let is_map := prefix "Map[" (hd "" (takes o)).

  Definition on_nothing : list (string * (ending * state)) :=
    [("contents", give [fetch (cell x here s) s]);
     ("variable", give []); ("declared", give []); ("announce", give []);
     ("lookup", if_defined (give [fetch (variable x here s) s]));
     ("defined", give [Truth (is_held (variable x here s) s)]);
     ("array", new []); ("map", new []); ("clock", give [Real "0"]);
     ("writetext", leave (write x s));
     ("eof", (Gave [Truth (after_blanks (input s) =? "")], unread (after_blanks (input s)) s));
     ("readbyte", match input s with String c rest => (Gave [Integer (code c)], unread rest s) | _ => give [Integer (-1)] end);
     ("readint", match read_integer (input s) with
                 | (Some n, rest) => (Gave [Integer n], unread rest s)
                 | _ => (Faulted "expected an integer" [], s)
                 end)].

  Definition on_one (v : value) : list (string * (ending * state)) :=
    [("update", leave (put (cell x here s) v s)); ("constant", leave (put (cell x here s) v s));
     ("let", leave (let_variable x v here s)); ("assign", if_defined (leave (put (variable x here s) v s)));
     ("new", new [v])] ++
    match v with
    | Integer n =>
        [("writeint", leave (write (numeral n) s)); ("writebyte", leave (write (bytes [Z.to_N (n mod 256)]) s));
         ("fetch", give [fetch (Element x n) s])]
    | Text text => [("write", leave (write text s))]
    | Data c fields =>
        let opened := provided (c =? x) "this value was made by another constructor" (give fields) in
        [("case", give [Truth (c =? x); v]); ("from", opened); ("as", opened)]
    | Object a =>
        [("get", give [fetch (Field a zero) s]); ("size", give [Integer (size a s)]);
         ("remove", provided (0 <? size a s)%Z "the array is empty"
                      (leave (grow a (-1) (set_place (Field a (Integer (size a s - 1))) None s))))]
    | _ => []
    end.

  Definition on_two (u v : value) : list (string * (ending * state)) :=
    match u, v with
    | Object a, _ =>
        let has := is_held (Field a v) s in
        [("get", provided has "there is no such element" (give [fetch (Field a v) s])); ("has", give [Truth has]);
         ("set", leave (put (Field a zero) v s)); ("append", leave (append a s v));
         ("remove", leave (if has then grow a (-1) (set_place (Field a v) None s) else s))]
    | Integer a, Integer b =>
        let divided f := provided (negb (b =? 0)%Z) "division by zero" (give [Integer (f a b)]) in
        [("div", divided Z.div); ("mod", divided Z.modulo); ("quot", divided Z.quot); ("rem", divided Z.rem);
         ("store", leave (put (Element x a) v s))]
    | _, _ => []
    end.

  Definition standard_state (args : list value) : ending * state :=
    match look_up (name o) (("record", new args) ::
      match args with
      | [] => on_nothing
      | [v] => on_one v
      | [u; v] => on_two u v
      | [Object a; k; v] =>
          let has := is_held (Field a k) s in
          [("set", provided (has || is_map) "there is no such element"
                     (leave (put (Field a k) v (if has then s else grow a 1 s))))]
      | _ => []
      end) with
    | Some result => result
    | None => (Faulted "this operator is unknown" args, s)
    end.
End Operators.

Definition standard (known : table) : operators :=
  {| on_values := standard_values known; on_state := fun o args here s => standard_state o here s args |}.

(** ** Examples *)

Definition start (input : string) : state := Build_state [outermost_scope] [] 0 input "".

Inductive observation := Ended (results : list value) (output : string) (cells : list value) | Failed (output : string) | Running.

(** How a program ends on some input: with its results, its output and these cells; or with a fault. *)
Definition observe (known : table) (input : string) (cells : list string) (A : action) : observation :=
  match run (standard known) (N.to_nat 50000) A [] (start input) with
  | (Gave results, s) => Ended (map printable results) (output s) (map (fun x => fetch (Cell x) s) cells)
  | (Unfinished, _) => Running
  | (_, s) => Failed (output s)
  end.
