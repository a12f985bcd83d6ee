(** The last step of a derivation: chains are regrouped, and shuffles are dropped or composed. *)
From Semimp Require Export Stack.

Definition shuffled {X} (shuffles : list shuffle) (stack : list X) : list X :=
  fold_left (fun stack s => on_stack s stack) shuffles stack.

(** Whether [others] can stand for [shuffles]. One stack of distinct items tells. *)
Definition same_effect (shuffles others : list shuffle) : bool :=
  let stack := seq 0 (needs (map Shuffle shuffles)) in
  (needs (map Shuffle others) <=? needs (map Shuffle shuffles)) &&
  if list_eq_dec Nat.eq_dec (shuffled shuffles stack) (shuffled others stack) then true else false.

Definition is_identity (A : action) : bool :=
  match A with Skip => true | Shuffle s => same_effect [s] [] | _ => false end.

(** How many of [n] values take part, given the result from the bottom up. *)
Fixpoint involved (n : nat) (result : list nat) : nat :=
  match n, result with
  | S m, bottom :: rest => if (bottom =? m) && negb (existsb (Nat.eqb m) rest) then involved m rest else n
  | _, _ => n
  end.

(** One combinator with the effect of these shuffles, if there is one. *)
Definition single (shuffles : list shuffle) : option shuffle :=
  let n := needs (map Shuffle shuffles) in
  find (fun s => same_effect shuffles [s])
    match involved n (rev (shuffled shuffles (seq 0 n))) with
    | 0 => [Flip 0 0]
    | 1 => [Pop; Copy]
    | S m => [Up m; Down m; Flip (S m) (S m)]
    end.

(** The links that are [done] are listed last first. *)
Definition keep (done : list action) (A : action) : list action := if is_identity A then done else A :: done.

Fixpoint absorb (done : list action) (s : shuffle) : list action :=
  match done with
  | Shuffle previous :: rest => match single [previous; s] with Some both => absorb rest both | None => keep done s end
  | _ => keep done s
  end.

Definition merge (done : list action) (A : action) : list action :=
  match A with
  | Shuffle s => absorb done match single [s] with Some simpler => simpler | None => s end
  | _ => keep done A
  end.

Definition is_shuffle (A : action) : bool := match A with Shuffle _ => true | _ => false end.

(** A [;;] after a finished statement stays. *)
Definition is_chain (A : action) : bool :=
  is_concatenation A && match A with Seq A B => negb (target A =? 0) || is_shuffle A || is_shuffle B | _ => true end.

Section Edit.
  Variable edit : list action -> list action.

  (** An identity goes in front if the chain would lose its sort. *)
  Definition rebuild (A : action) (links : list action) : action :=
    if is_chain A then
      let links := edit links in chain (if needs links =? source A then links else Shuffle (Flip 0 (source A)) :: links)
    else chain links.

  Fixpoint links_of (A : action) : list action :=
    match A, is_chain A with
    | Seq A B, true | Push _ A B, true => links_of A ++ links_of B
    | _, _ => [map_parts (fun part => rebuild part (links_of part)) A]
    end.

  Definition edit_chains (A : action) : action := rebuild A (links_of A).
End Edit.

Definition tidy (A : action) : action :=
  edit_chains (fun links => rev (fold_left merge links []))
    (edit_chains (filter (fun link => negb (is_identity link)))
      (edit_chains (fun links => links) A)).
