(** The syntax of S and of the stack theory Tx', after Mosses's "A Constructive Approach to Compiler Correctness".
    One type holds the forms of both, and [is_code] picks out those of the stack theory without variables.
    A sort is reduced to two lengths, so all that is proved holds for values of any domain. *)
From Coq Require Export String ZArith Bool List.
Export ListNotations.

Inductive value :=
| Integer (z : Z)
| Truth (b : bool)
| Text (utf8 : string)
| Real (numeral : string)
| Data (constructor : string) (fields : list value)
| Object (address : nat)
| Closure (arity body scope : nat).

Inductive value_operator := Make (constructor : string) | Function (name : string).

Inductive term := Const (v : value) | Var (x : string) | Apply (f : value_operator) (operands : list term).

(** An operator without operands, such as [update(x)], with the names of the domains that it takes and gives.
    One that is [stackable] has a twin in the stack theory, which takes its last argument first. *)
Record operator := Operator { stackable : bool; name : string; subject : string; takes : list string; gives : list string }.

(** The combinators of Table 6. Each number counts a row of domains. *)
Inductive shuffle := Pop | Copy | Up (over : nat) | Down (under : nat) | Flip (count among : nat).
Definition Switch := Up 1.

Inductive action :=
| Skip
| Seq (A B : action)                               (* A ; B *)
| Pass (n : nat) (A B : action)                    (* A >-[n] B *)
| Push (n : nat) (A B : action)                    (* A ->[n] B *)
| Produce (V : term)                               (* V! *)
| Bind (x : string) (A : action)                   (* x. A *)
| Choice (A B : action)                            (* tt? A / ff? B *)
| Fix (y : string) (A : action)
| Recur (y : string) (from to : nat)
| Op (o : operator)
| Stacked (o : operator)
| Compute (f : value_operator) (arity : nat)
| Shuffle (s : shuffle)
| Scope (A : action)
| Procedure (f : string) (A : action)
| Catch (label : string) (carried : list string) (A B : action)
| Close (captured : nat) (A : action)
| Invariant (A : action)
| Quantifier (which : string) (A : action)
| Operand (from to : nat) (A : action).      (* the action of a smaller phrase, which sees no variable *)

Coercion Shuffle : shuffle >-> action.

Definition inputs (s : shuffle) : nat :=
  match s with Pop | Copy => 1 | Up n | Down n => S n | Flip _ n => n end.
Definition outputs (s : shuffle) : nat :=
  match s with Pop => 0 | Copy => 2 | Up n | Down n => S n | Flip _ n => n end.

(** How many values an action consumes. *)
Fixpoint source (A : action) : nat :=
  match A with
  | Skip | Produce _ | Procedure _ _ | Invariant _ | Quantifier _ _ => 0
  | Seq A B => source A + source B
  | Pass n A B | Push n A B => source A + (source B - n)
  | Bind _ A | Choice A _ => S (source A)
  | Fix _ A | Scope A => source A
  | Recur _ n _ | Compute _ n | Close n _ | Operand n _ _ => n
  | Op o | Stacked o => length (takes o)
  | Shuffle s => inputs s
  | Catch _ carried A B => source A + (source B - length carried)
  end.

(** How many it produces. *)
Fixpoint target (A : action) : nat :=
  match A with
  | Skip | Procedure _ _ | Invariant _ => 0
  | Produce _ | Compute _ _ | Close _ _ | Quantifier _ _ => 1
  | Seq A B => target A + target B
  | Pass n A B | Push n A B => (target A - n) + target B
  | Bind _ A | Choice A _ | Fix _ A | Scope A | Catch _ _ A _ => target A
  | Recur _ _ n | Operand _ n _ => n
  | Op o | Stacked o => length (gives o)
  | Shuffle s => outputs s
  end.

Fixpoint well_sorted (A : action) : bool :=
  match A with
  | Seq A B => well_sorted A && well_sorted B
  | Pass n A B | Push n A B => well_sorted A && well_sorted B && (n <=? target A) && (n <=? source B)
  | Choice A B => well_sorted A && well_sorted B && (source A =? source B) && (target A =? target B)
  | Catch _ carried A B => well_sorted A && well_sorted B && (length carried <=? source B) && (target A =? target B)
  | Close n A => well_sorted A && (n <=? source A)
  | Bind _ A | Fix _ A | Scope A | Procedure _ A | Invariant A | Quantifier _ A => well_sorted A
  | _ => true
  end.

(** Code of the stack theory that binds no value variable, and mentions only these. *)
Fixpoint code_over (variables : list string) (A : action) : bool :=
  match A with
  | Pass _ _ _ | Bind _ _ | Produce (Apply _ _) => false
  | Produce (Var x) => existsb (String.eqb x) variables
  | Seq A B | Push _ A B | Choice A B | Catch _ _ A B => code_over variables A && code_over variables B
  | Fix _ A | Scope A | Close _ A | Invariant A | Quantifier _ A => code_over variables A
  | Procedure _ A | Operand _ _ A => code_over [] A
  | _ => true
  end.

(** Code of the stack theory that has no value variable at all. *)
Definition is_code (A : action) : Prop := code_over [] A = true.

(** ** The notation *)

Definition full_count (A B : action) : nat := Nat.min (target A) (source B).
Definition pass (A B : action) : action := Pass (full_count A B) A B.
Definition push (A B : action) : action := Push (full_count A B) A B.

Infix ">-" := pass (at level 61, left associativity).
Infix "~>" := push (at level 61, left associativity).
Infix ";;" := Seq (at level 62, right associativity).

Definition op := Operator false.
Definition stackable_op := Operator true.

(** The actions of a list of phrases. *)
Fixpoint sequence_of (actions : list action) : action :=
  match actions with [] => Skip | [A] => A | A :: rest => A ;; sequence_of rest end.

(** A text that has more than printable ASCII. *)
Definition bytes (codes : list N) : string := string_of_list_ascii (map Ascii.ascii_of_N codes).

(** A name or a text, from its pieces. *)
Definition joined : list string -> string := String.concat "".

(** A row of domains, so many times over. *)
Definition times (n : nat) (row : list string) : list string := concat (repeat row n).
