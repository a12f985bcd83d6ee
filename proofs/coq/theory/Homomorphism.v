(** [imp] is a homomorphism from S to Tx', for sources and targets of any length. *)
From Semimp Require Import Derive.

(** What it makes of a form depends only on the sorts of the parts, and on what it makes of them. *)
Theorem imp_is_a_homomorphism :
  imp Skip = Skip /\
  (forall A1 A2, imp (A1 ;; A2) = (imp A1 ;; imp A2)) /\
  (forall V, imp (Produce V) = imp_term V) /\
  (forall X A, imp (Bind X A) = Bind X (imp A)) /\
  (forall n A1 A2, imp (Pass n A1 A2) = Push n (imp A1 ~> Flip n (target A1)) (imp A2)) /\
  (forall A1 A2, imp (Choice A1 A2) = Choice (imp A1) (imp A2)) /\
  (forall Y A, imp (Fix Y A) = Fix Y (imp A)) /\
  (forall Y from to, imp (Recur Y from to) = Recur Y from to) /\
  (forall name Id takes gives, imp (Op (op name Id takes gives)) = Op (op name Id takes gives)).
Proof. repeat split. Qed.

Theorem imp_keeps_sorts A : well_sorted A = true ->
  well_sorted (imp A) = true /\ source (imp A) = source A /\ target (imp A) = target A.
Proof. now intros []%imp_keeps_meaning. Qed.

(** So each equation of Table 2 still holds once both sides are translated; and [imp] makes no others hold. *)
Theorem imp_respects_equations A B : well_sorted A = true -> well_sorted B = true -> (A === B <-> imp A === imp B).
Proof. intros HA%imp_keeps_meaning HB%imp_keeps_meaning. split; eauto using equal_trans, equal_sym. Qed.

(** Equations 8 to 10 are stated of runs, which [imp] keeps exactly. *)
Theorem imp_keeps_runs A : well_sorted A = true -> forall ops fuel args s, run ops fuel A args s = run ops fuel (imp A) args s.
Proof. intros. now apply equal_runs, imp_keeps_meaning. Qed.

Definition laws_of_imp := (imp_is_a_homomorphism, imp_keeps_sorts, imp_respects_equations, imp_keeps_runs).
Print Assumptions laws_of_imp.
