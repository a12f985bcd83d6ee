(** Each rule of elimination keeps meaning. In each theorem, [A'] is any action that equals [x. A]. *)
From Semimp Require Export Eliminate.

Section Binding.
  Variables (x : string) (c : setting) (env : string -> value) (calls : string -> routine) (v : value).
  Hypothesis Hcalls : good calls.

  Lemma bound_meaning A A' args k k' : Bind x A === A' -> length args = source A ->
    (forall r, length r = target A -> k r == k' r) ->
    meaning c A (assign x v env) calls args k == meaning c A' env calls (v :: args) k'.
  Proof. intros H ? ?. apply (equal_meaning _ _ H c env calls calls (v :: args)); cbn; auto. Qed.

  Lemma unused_meaning A args k k' : uses x A = false -> well_sorted A = true -> length args = source A ->
    (forall r, length r = target A -> k r == k' r) ->
    meaning c A (assign x v env) calls args k == meaning c A env calls args k'.
  Proof.
    intros. eapply similar_trans; [|apply meaning_same; eauto]. apply meaning_free; auto.
    intros y Hy. unfold assign. destruct (String.eqb_spec y x); congruence.
  Qed.

  Lemma execute_lift n links above rest k : length above = n ->
    execute c env calls (lift n ++ links) (above ++ v :: rest) k = execute c env calls links (v :: above ++ rest) k.
  Proof.
    intros. unfold lift. destruct (Nat.eqb_spec n 0); [destruct above; [easy | sorts]|].
    cbn [app execute]. rewrite exec_shuffle. unfold on_stack. cbn [inputs move].
    change (above ++ v :: rest) with (above ++ [v] ++ rest). rewrite app_assoc. now lists.
  Qed.

  Lemma execute_beneath A links args rest k : length args = source A ->
    execute c env calls (beneath x A ++ links) (v :: args ++ rest) k =
    execute c env calls links ((if uses x A then v :: args else args) ++ v :: rest) k.
  Proof.
    intros. unfold beneath, sink.
    destruct (uses x A), (Nat.eqb_spec (source A) 0); try (destruct args; [easy | sorts]);
      cbn [app execute]; rewrite !exec_shuffle; unfold on_stack; cbn [inputs move firstn skipn app]; now lists.
  Qed.
End Binding.

Lemma bound_declare x A A' c t t' : Bind x A === A' -> t == t' -> declare c A t == declare c A' t'.
Proof. intros H. apply (equal_declare _ _ H). Qed.

(** As [in_step], but the left side has x in its environment, and the right side has it on the stack if at all. *)
Ltac follow :=
  repeat (in_step; cbn [firstn skipn app Nat.add Nat.sub exactly]; lists; try
    match goal with
    | H : Bind ?x ?A === ?A' |- meaning _ ?A _ _ _ _ == meaning _ ?A' _ _ _ _ =>
        apply (bound_meaning x); [assumption | exact H | sorts | intros]
    | |- meaning _ ?A (assign _ _ _) _ _ _ == meaning _ ?A _ _ _ _ =>
        apply unused_meaning; [assumption | assumption | sorts | sorts | intros]
    | H : Bind ?x ?A === ?A' |- declare _ ?A _ == declare _ ?A' _ => apply (bound_declare x A A' _ _ _ H)
    end).

Ltac by_rule :=
  learn; split; [sorts .. | |];
  [ intros c env calls [|v args] k Hcalls Hargs; [easy|]; cbn [meaning hd tl]; use_sorts
  | intros c t; cbn [declare]; follow ].

Section Rules.
  Variables (x : string) (A A' B B' : action).

  Theorem unused_rule : well_sorted A = true -> uses x A = false -> Bind x A === (Pop ;; A).
  Proof. intros. by_rule. cbn [inputs move]. follow. Qed.

  Theorem variable_rule : Bind x (Produce (Var x)) === Down 0.
  Proof. by_rule. destruct args; [|easy]. cbn. unfold assign. now rewrite String.eqb_refl. Qed.

  Theorem first_rule n : Bind x A === A' -> well_sorted (Push n A B) = true -> uses x B = false ->
    Bind x (Push n A B) === Push n A' B.
  Proof. intros. by_rule. follow. Qed.

  Theorem command_rule : Bind x B === B' -> well_sorted A = true -> source A = 0 -> uses x A = false ->
    Bind x (A ;; B) === (A ;; B').
  Proof. intros ? ? Hsource ?. by_rule. rewrite Hsource. follow. Qed.

  Theorem choice_rule : Bind x A === A' -> Bind x B === B' -> well_sorted (Choice A B) = true ->
    Bind x (Choice A B) === Down 1 ~> Choice A' B'.
  Proof.
    intros. by_rule. destruct args as [|test args]; [easy|].
    cbn [Nat.min inputs move firstn skipn app rev hd tl]. follow.
  Qed.

  Theorem scope_rule : Bind x A === A' -> Bind x (Scope A) === Scope A'.
  Proof. intros. by_rule. follow. Qed.

  Theorem close_rule n : Bind x A === A' -> n <= source A -> Bind x (Close n A) === Close (S n) A'.
  Proof. intros. by_rule. cbn [Nat.sub]. follow. Qed.

  Theorem guarded_rule label carried : Bind x A === A' -> well_sorted (Catch label carried A B) = true -> uses x B = false ->
    Bind x (Catch label carried A B) === Catch label carried A' B.
  Proof. intros. by_rule. follow. Qed.
End Rules.

Lemma declares_none c A : may_declare A = false -> forall t, declare c A t = t.
Proof.
  induction A; cbn [may_declare declare]; intros H t; unpack; try discriminate; auto;
    first [now rewrite IHA1, IHA2 | now destruct (declares_cell o)].
Qed.

Theorem claim_rule x bound A claim effect : Bind x A === bound A ->
  claim = Invariant A /\ effect = Skip \/ (exists which, claim = Quantifier which A /\ effect = Op cannot_quantify) ->
  Bind x claim === unperformed bound A effect.
Proof.
  intros H [[-> ->]|(? & -> & ->)]; unfold unperformed; destruct (may_declare A) eqn:E; learn;
    (split; [sorts .. | now intros c env calls [|v [|]] k | intros c t; cbn]);
    first [now rewrite declares_none | now apply (bound_declare x)].
Qed.

(** ** Carrying a variable past an action *)

Ltac links :=
  unfold beneath, given, sink, lift;
  repeat match goal with |- context [if ?b then _ else _] => destruct b eqn:? end;
  cbn [app needs leaves forallb fold_right].

Section Carrying.
  Variables (x : string) (bound : action -> action) (A B : action).
  Hypotheses (HA : uses x A = true -> Bind x A === bound A) (HB : Bind x B === bound B).

  Lemma from_beneath_sorts n : n <= source B ->
    well_sorted (from_beneath bound n B) = true /\
    source (from_beneath bound n B) = S (source B) /\ target (from_beneath bound n B) = target B.
  Proof using HB. clear HA. intros. learn. unfold from_beneath. links; cbn [chain fold_left]; sorts. Qed.

  Lemma from_beneath_declare n c t t' : t == t' -> declare c B t == declare c (from_beneath bound n B) t'.
  Proof using HB. intros. unfold from_beneath. links; now apply (bound_declare x B (bound B)). Qed.

  Lemma from_beneath_meaning n c env calls v above rest k : good calls -> length above = n -> n + length rest = source B ->
    meaning c B (assign x v env) calls (above ++ rest) k ==
    meaning c (from_beneath bound n B) env calls (above ++ v :: rest) k.
  Proof using HB.
    clear HA. intros. learn. eapply similar_trans; [|apply meaning_chain; [assumption | links; sorts ..]].
    rewrite execute_lift by assumption. cbn [execute]. unfold exec. follow.
  Qed.

  (** Leaves only the run of the links after [beneath], for an A that uses x and for one that does not. *)
  Ltac by_links a rest :=
    unfold carried_past, carried_into, given;
    destruct (uses x A) eqn:Huses; [specialize (HA eq_refl) | clear HA]; learn;
    (apply equal_chain;
     [ unfold beneath; rewrite Huses; links; sorts
     | intros c t; unfold beneath; rewrite Huses; links; cbn [declare]; follow; now apply from_beneath_declare
     | intros c env calls [|v args] k Hcalls Hargs; [easy|]; unpack; cut_list args (source A) a rest;
       rewrite execute_beneath, Huses by assumption; cbn [meaning execute hd tl];
       unfold exec at 1; cbn [meaning]; use_sorts; follow ]).

  Theorem carried_past_rule : well_sorted A = true -> Bind x (A ~> B) === carried_past x bound A B.
  Proof.
    intros. by_links a rest.
    all: rewrite execute_lift by sorts; cbn [execute]; unfold exec; use_sorts; cbn [firstn skipn].
    all: assert (Htop : length (rev r) = target A) by sorts; revert Htop; generalize (rev r); intros top Htop.
    all: cut_list top (Nat.min (target A) (source B)) handed kept.
    all: destruct (one_is_empty kept rest) as [-> | ->]; [sorts | follow ..].
  Qed.

  Theorem carried_into_push n : well_sorted (Push n A B) = true ->
    Bind x (Push n A B) === carried_into x bound (Push n) n A B.
  Proof.
    intros. pose proof (from_beneath_sorts n ltac:(sorts)). by_links a rest.
    all: eapply similar_trans; [apply (from_beneath_meaning n); [assumption | sorts ..] | in_step].
  Qed.

  Theorem carried_into_seq : well_sorted A = true -> Bind x (A ;; B) === carried_into x bound Seq 0 A B.
  Proof.
    intros. pose proof (from_beneath_sorts 0 ltac:(sorts)). by_links a rest.
    all: eapply similar_trans; [apply (from_beneath_meaning 0 _ _ _ _ []); [assumption | sorts ..] | in_step].
  Qed.

  Theorem carried_into_catch label carried : well_sorted (Catch label carried A B) = true ->
    Bind x (Catch label carried A B) === carried_into x bound (Catch label carried) (length carried) A B.
  Proof.
    intros. pose proof (from_beneath_sorts (length carried) ltac:(sorts)). by_links a rest.
    all: apply from_beneath_meaning; [assumption | sorts ..].
  Qed.
End Carrying.

(** ** A loop takes the variable as one more argument *)

Lemma passing_sorts x y A :
  source (passing x y A) = source A /\ target (passing x y A) = target A /\ well_sorted (passing x y A) = well_sorted A.
Proof.
  induction A; cbn [passing map_parts]; try destruct (String.eqb _ y); cbn [source target well_sorted];
    repeat match goal with H : _ /\ _ /\ _ |- _ => destruct H as (?E & ?E & ?E); rewrite ?E, ?E0, ?E1; clear E E0 E1 end;
    sorts.
Qed.

Lemma passing_declare x y c A : forall t, declare c (passing x y A) t = declare c A t.
Proof. induction A; intros; cbn [passing map_parts]; try destruct (String.eqb _ y); cbn [declare]; congruence. Qed.

Lemma passing_meaning x y c env xs A : code_over xs A = true -> forall calls calls' args k k',
  (forall z, same_routine False (calls z) (if String.eqb z y then fun args => calls' z (env x :: args) else calls' z)) ->
  (forall r, k r == k' r) -> meaning c A env calls args k == meaning c (passing x y A) env calls' args k'.
Proof.
  induction A; cbn [code_over]; intros Hcode calls calls' args k k' Hcalls Hk; try discriminate; unpack;
    cbn [passing map_parts]; try destruct (String.eqb y0 y) eqn:Hname; cbn [meaning]; unfold request;
    repeat match goal with |- context [passing x y ?B] =>
      progress rewrite ?passing_declare, ?(proj1 (passing_sorts x y B)), ?(proj1 (proj2 (passing_sorts x y B)))
    end; auto 7 using similar, declare_same, meaning_free.
  - destruct (is_tt _); auto.
  - apply approximate_same with (P := fun _ => True); auto. intros. apply meaning_free; auto.
    intros z. specialize (Hcalls z). unfold assign. apply String.eqb_eq in Hname as ->. now destruct (String.eqb z y).
  - apply approximate_same with (P := fun _ => True); auto. intros. apply IHA; auto.
    intros z. specialize (Hcalls z). unfold assign. destruct (String.eqb_spec z y0) as [->|]; [now rewrite Hname | easy].
  - specialize (Hcalls y0). rewrite Hname in Hcalls. apply Hcalls. intros; apply Hk.
  - specialize (Hcalls y0). rewrite Hname in Hcalls. apply Hcalls; auto.
  - constructor; auto. intros. rewrite passing_declare. auto using declare_same.
Qed.

Theorem fix_rule x y xs A A' : code_over xs A = true -> Bind x (passing x y A) === A' -> Bind x (Fix y A) === Fix y A'.
Proof.
  intros Hcode H. destruct (passing_sorts x y A) as (Hsource & Htarget & Hsorted).
  learn. split; [sorts || (cbn; congruence) .. | |].
  2: { intros. cbn [declare]. rewrite <- (passing_declare x y). now apply (bound_declare x). }
  intros c env calls [|v args] k Hcalls Hargs; [easy | clear Hargs]. cbn [meaning hd tl]. use_sorts. rewrite Hsource.
  assert (Hk : forall r, k r == k r) by easy. revert args Hk. generalize k at 1 3. revert k.
  induction (depth c) as [|d IH]; intros k' k args Hk; [apply similar_cut|]. cbn [approximate exactly hd tl].
  eapply similar_trans; [eapply (passing_meaning x y); [exact Hcode | | exact Hk] | apply bound_meaning; auto; try sorts].
  - intros z. unfold assign. rewrite String.eqb_refl. destruct (String.eqb z y); [|apply Hcalls]. intros ? ? ?. apply IH.
  - apply assign_same; auto. intros ? ? ? ?. apply approximate_same with (P := fun _ => True); auto.
    intros. apply meaning_free; auto.
Qed.
