(** The elimination of value variables. Each rule moves a binder inward, by the equations of Mosses's Table 6. *)
From Semimp Require Export Stack.

Definition sink (n : nat) : list action := if n =? 0 then [] else [Shuffle (Down n)].
Definition lift (n : nat) : list action := if n =? 0 then [] else [Shuffle (Up n)].

(** [A{y <- x! -> y}], for an [A] that binds no value variable. *)
Fixpoint passing (x y : string) (A : action) : action :=
  match A with
  | Recur z s t => if String.eqb z y then Push 1 (Produce (Var x)) (Recur z (S s) t) else A
  | Fix z _ => if String.eqb z y then A else map_parts (passing x y) A
  | Procedure _ _ => A
  | _ => map_parts (passing x y) A
  end.

Fixpoint may_declare (A : action) : bool :=
  match A with
  | Operand _ _ _ | Procedure _ _ => true
  | Op o | Stacked o => declares_cell o || String.eqb (name o) "let"
  | Seq A B | Pass _ A B | Push _ A B | Choice A B | Catch _ _ A B => may_declare A || may_declare B
  | Bind _ A | Fix _ A | Invariant A | Quantifier _ A => may_declare A
  | _ => false
  end.

Section Rules.
  (** [bound A] stands for [x. A], with the binder already gone. *)
  Variables (x : string) (bound : action -> action).

  (** Puts x beneath the inputs of an action, which gets a copy of its own if it needs one. *)
  Definition beneath (A : action) : list action :=
    if uses x A then Shuffle Copy :: (if source A =? 0 then [] else [Shuffle (Down (S (source A)))]) else sink (source A).
  Definition given (A : action) : action := if uses x A then bound A else A.

  (** [x. A], for an x that lies beneath [n] values. *)
  Definition from_beneath (n : nat) (A : action) : action := chain (lift n ++ [bound A]).

  Definition carried_past (A B : action) : action := chain (beneath A ++ given A :: lift (target A) ++ [bound B]).
  Definition carried_into (pair : action -> action -> action) (n : nat) (A B : action) : action :=
    chain (beneath A ++ [pair (given A) (from_beneath n B)]).

  (** Gathers the links that do not use x, so that it is carried past them all at once. *)
  Fixpoint regroup (A B : action) : action * action :=
    match B with
    | Seq B1 B2 | Push _ B1 B2 =>
        if is_concatenation B && negb (uses x A || uses x B1) then regroup (A ~> B1) B2 else (A, B)
    | _ => (A, B)
    end.

  Definition into_pair (pair : action -> action -> action) (n : nat) (A B : action) : action :=
    if full_count A B =? n then let (A, B) := regroup A B in carried_past A B else carried_into pair n A B.

  (** The operand of a claim is never performed, and stays only for what it may declare. *)
  Definition unperformed (A effect : action) : action :=
    if may_declare A then Pop ;; Invariant (Fix "a" (Recur "a" 0 (S (source A))) ~> bound A) ;; effect else Pop ;; effect.

  (** One step for [x. A], where A binds no variable. *)
  Definition inward (A : action) : action :=
    if negb (uses x A) then Pop ;; A else
    match A with
    | Produce (Var _) => Down 0
    | Seq A B =>
        if negb (uses x B) then bound A ;; B
        else if (source A + target A =? 0) && negb (uses x A) then A ;; bound B
        else into_pair Seq 0 A B
    | Push n A B => if negb (uses x B) then Push n (bound A) B else into_pair (Push n) n A B
    | Choice A B => Down 1 ~> Choice (bound A) (bound B)
    | Fix y A => Fix y (bound (passing x y A))
    | Scope A => Scope (bound A)
    | Catch label carried A B =>
        if negb (uses x B) then Catch label carried (bound A) B
        else carried_into (Catch label carried) (length carried) A B
    | Close n A => Close (S n) (bound A)
    | Invariant A => unperformed A Skip
    | Quantifier _ A => unperformed A (Op cannot_quantify)
    | _ => Bind x A
    end.
End Rules.

(** No more steps than this are nested. The substitution in a [fix] makes its body one higher. *)
Fixpoint height (A : action) : nat :=
  match A with
  | Seq A B | Push _ A B | Choice A B | Catch _ _ A B => S (Nat.max (height A) (height B))
  | Fix _ A => 2 + height A
  | Scope A | Close _ A | Invariant A | Quantifier _ A => S (height A)
  | _ => 0
  end.

Fixpoint unbind (steps : nat) (x : string) (A : action) : action :=
  match steps with 0 => Bind x A | S steps => inward x (unbind steps x) A end.

(** The innermost binder goes first. *)
Fixpoint eliminate (A : action) : action :=
  match A with
  | Bind x A => let body := eliminate A in unbind (S (height body)) x body
  | _ => map_parts eliminate A
  end.
