(** Substitution for a value variable and for an action variable, and what each means. *)
From Semimp Require Export Derive.

(** Whether an action has a binder for x anywhere. *)
Fixpoint binds (x : string) (A : action) : bool :=
  match A with
  | Bind y A => String.eqb x y || binds x A
  | Seq A B | Pass _ A B | Push _ A B | Choice A B | Catch _ _ A B => binds x A || binds x B
  | Fix _ A | Scope A | Close _ A | Invariant A | Quantifier _ A => binds x A
  | _ => false
  end.

(** Whether it has a [fix] for y anywhere. *)
Fixpoint fixes (y : string) (A : action) : bool :=
  match A with
  | Fix z A => String.eqb y z || fixes y A
  | Seq A B | Pass _ A B | Push _ A B | Choice A B | Catch _ _ A B => fixes y A || fixes y B
  | Bind _ A | Scope A | Close _ A | Invariant A | Quantifier _ A => fixes y A
  | _ => false
  end.

(** The sorts at which it calls y, where that is free. *)
Fixpoint calls_of (y : string) (A : action) : list (nat * nat) :=
  match A with
  | Recur z from to => if String.eqb z y then [(from, to)] else []
  | Fix z A => if String.eqb z y then [] else calls_of y A
  | Seq A B | Pass _ A B | Push _ A B | Choice A B | Catch _ _ A B => calls_of y A ++ calls_of y B
  | Bind _ A | Scope A | Close _ A | Invariant A | Quantifier _ A => calls_of y A
  | _ => []
  end.

Definition declares_nothing (A : action) : Prop := forall c t, declare c A t = t.

(** ** [A{x <- V}] *)

Fixpoint in_term (x : string) (V W : term) : term :=
  match W with
  | Const _ => W
  | Var y => if String.eqb y x then V else W
  | Apply f operands => Apply f (map (in_term x V) operands)
  end.

Fixpoint with_value (x : string) (V : term) (A : action) : action :=
  match A with
  | Produce W => Produce (in_term x V W)
  | Bind y _ => if String.eqb y x then A else map_parts (with_value x V) A
  | Procedure _ _ => A
  | _ => map_parts (with_value x V) A
  end.

(** No binder of A would capture a variable of V. Equation 12 renames any that would. *)
Definition free_for (V : term) (A : action) : Prop := forall y, occurs y V = true -> binds y A = false.

Lemma with_value_sorts x V A :
  source (with_value x V A) = source A /\ target (with_value x V A) = target A /\
  well_sorted (with_value x V A) = well_sorted A.
Proof.
  induction A; cbn [with_value map_parts]; try destruct (String.eqb _ x); cbn [source target well_sorted];
    repeat match goal with H : _ /\ _ /\ _ |- _ => destruct H as (?E & ?E & ?E); rewrite ?E, ?E0, ?E1; clear E E0 E1 end;
    sorts.
Qed.

Lemma with_value_declare x V c A : forall t, declare c (with_value x V A) t = declare c A t.
Proof. induction A; intros; cbn [with_value map_parts]; try destruct (String.eqb _ x); cbn [declare]; congruence. Qed.

Lemma with_value_meaning x V c A : free_for V A -> forall env env' calls calls' args k k',
  (forall y, env y = assign x (evaluate c env' V) env' y) -> same_calls False calls calls' -> (forall r, k r == k' r) ->
  meaning c A env calls args k == meaning c (with_value x V A) env' calls' args k'.
Proof.
  induction A; intros Hfree env env' calls calls' args k k' Henv Hcalls Hk;
    try (assert (free_for V A1 /\ free_for V A2) as [] by (split; intros ? [? ?]%Hfree%orb_false_elim; easy));
    cbn [with_value map_parts]; try destruct (String.eqb_spec x0 x) as [->|Hother]; cbn [meaning]; unfold request;
    repeat match goal with |- context [with_value x V ?B] =>
      progress rewrite ?with_value_declare, ?(proj1 (with_value_sorts x V B)), ?(proj1 (proj2 (with_value_sorts x V B)))
    end; auto 7 using similar, declare_same, meaning_free.
  - replace (evaluate c env' (in_term x V V0)) with (evaluate c env V0); [easy | clear Hfree].
    induction V0 as [|y|f l IH] using term_induction; cbn; [easy | rewrite Henv; unfold assign; now destruct (String.eqb y x)|].
    f_equal. induction IH; cbn; congruence.
  - apply meaning_free; auto. intros y _. specialize (Henv y). unfold assign in *. now destruct (String.eqb y x).
  - apply IHA; auto; [now intros ? [? ?]%Hfree%orb_false_elim | intros y].
    rewrite (evaluate_same c c _ env'); auto.
    + specialize (Henv y). unfold assign in *. destruct (String.eqb_spec y x0), (String.eqb_spec y x); congruence.
    + intros z [E _]%Hfree%orb_false_elim. unfold assign. now rewrite E.
  - destruct (is_tt _); auto.
  - apply approximate_same with (P := fun _ => True); auto.
  - apply Hcalls; auto.
  - constructor; auto. intros. rewrite with_value_declare. auto using declare_same.
Qed.

(** ** [A{y <- B}] *)

Fixpoint with_action (y : string) (B A : action) : action :=
  match A with
  | Recur z _ _ => if String.eqb z y then B else A
  | Fix z _ => if String.eqb z y then A else map_parts (with_action y B) A
  | Procedure _ _ => A
  | _ => map_parts (with_action y B) A
  end.

(** A calls y at the sort of B, and has no binder that would capture a variable of B. *)
Definition fits_into (y : string) (B A : action) : Prop :=
  Forall (eq (source B, target B)) (calls_of y A) /\
  (forall x, uses x B = true -> binds x A = false) /\ (forall z, calls_of z B <> [] -> fixes z A = false).

Lemma meaning_calls c A : forall env calls calls' args k k',
  (forall y, calls_of y A <> [] -> same_routine False (calls y) (calls' y)) -> (forall r, k r == k' r) ->
  meaning c A env calls args k == meaning c A env calls' args k'.
Proof.
  induction A; intros env calls calls' args k k' Hcalls Hk; cbn [meaning calls_of] in *; unfold request;
    try (assert (forall y, calls_of y A1 <> [] -> same_routine False (calls y) (calls' y))
           by (intros ? ?; apply Hcalls; now intros []%app_eq_nil);
         assert (forall y, calls_of y A2 <> [] -> same_routine False (calls y) (calls' y))
           by (intros ? ?; apply Hcalls; now intros []%app_eq_nil));
    auto 7 using similar, declare_same, meaning_free.
  - destruct (is_tt _); auto.
  - apply approximate_same with (P := fun _ => True); auto. intros. apply IHA; auto. intros z Hz. unfold assign.
    specialize (Hcalls z). rewrite String.eqb_sym. destruct (String.eqb y z); auto.
  - apply Hcalls; auto. now rewrite String.eqb_refl.
Qed.

Lemma with_action_sorts y B A : Forall (eq (source B, target B)) (calls_of y A) ->
  source (with_action y B A) = source A /\ target (with_action y B A) = target A.
Proof.
  induction A; cbn [with_action map_parts calls_of]; try destruct (String.eqb _ y); cbn [source target];
    rewrite ?Forall_app; try (intuition congruence).
  intros H%Forall_inv. now inversion H.
Qed.

Lemma with_action_declare y B c A : declares_nothing B -> forall t, declare c (with_action y B A) t = declare c A t.
Proof.
  intros H. induction A; intros; cbn [with_action map_parts]; try destruct (String.eqb _ y); cbn [declare]; auto; congruence.
Qed.

Section Unfolding.
  Variables (y : string) (B : action) (c : setting) (env0 : string -> value) (calls0 : string -> routine).
  Hypothesis Hnothing : declares_nothing B.
  Hypothesis Hresults : forall args k k', (forall r, length r = target B -> k r == k' r) ->
    meaning c B env0 calls0 args k == meaning c B env0 calls0 args k'.

  Lemma with_action_meaning A : fits_into y B A -> forall env calls calls' args k k',
    (forall x, uses x B = true -> env0 x = env x) ->
    (forall z, calls_of z B <> [] -> same_routine False (calls0 z) (calls' z)) -> good calls' ->
    (forall z, same_routine False (calls z) (if String.eqb z y then meaning c B env0 calls0 else calls' z)) ->
    (forall r, k r == k' r) ->
    meaning c A env calls args k == meaning c (with_action y B A) env calls' args k'.
  Proof.
    induction A; intros Hfits env calls calls' args k k' Henv Hcalls0 Hgood Hcalls Hk;
      pose proof Hfits as (Hsorts & Hvalues & Hactions); cbn [calls_of binds fixes] in *;
      try (apply Forall_app in Hsorts as [? ?];
           assert (fits_into y B A1 /\ fits_into y B A2) as []
             by (repeat split; auto; intros ? Hfree; (apply Hvalues in Hfree || apply Hactions in Hfree); now unpack));
      cbn [with_action map_parts]; try destruct (String.eqb y0 y) eqn:Hname; cbn [meaning]; unfold request;
      repeat match goal with H : Forall _ (calls_of y ?C) |- _ =>
        progress rewrite ?with_action_declare, ?(proj1 (with_action_sorts y B C H)), ?(proj2 (with_action_sorts y B C H)) by easy
      end; auto 7 using similar, declare_same, meaning_free.
    - apply IHA; auto.
      + repeat split; auto. now intros ? [? ?]%Hvalues%orb_false_elim.
      + intros z Hz. destruct (orb_false_elim _ _ (Hvalues z Hz)) as [E _]. unfold assign. rewrite E. auto.
    - destruct (is_tt _); auto.
    - apply approximate_same with (P := fun _ => True); auto. intros. apply meaning_free; auto.
      intros z. specialize (Hcalls z). unfold assign. apply String.eqb_eq in Hname as ->. now destruct (String.eqb z y).
    - apply approximate_same with (P := fun _ => True); auto. intros f g ? ? ? Hfg ?. apply IHA; auto.
      + repeat split; auto. now intros ? [? ?]%Hactions%orb_false_elim.
      + intros z Hz. destruct (orb_false_elim _ _ (Hactions z Hz)) as [E _]. unfold assign. rewrite E. auto.
      + apply assign_same; auto. intros ? ? ? ?. eapply similar_trans; [apply similar_sym|]; apply Hfg; auto.
      + intros z. specialize (Hcalls z). unfold assign. destruct (String.eqb_spec z y0) as [->|]; [now rewrite Hname | easy].
    - specialize (Hcalls y0). rewrite Hname in Hcalls. apply Forall_inv in Hsorts. inversion Hsorts.
      eapply similar_trans; [apply Hcalls; intros; apply Hk|].
      eapply similar_trans; [apply Hresults with (k' := k'); intros; now rewrite exactly_all|].
      eapply similar_trans; [apply meaning_calls with (calls' := calls') | apply meaning_free]; auto.
    - specialize (Hcalls y0). rewrite Hname in Hcalls. apply Hcalls; auto.
    - constructor; auto. intros. rewrite with_action_declare by easy. auto using declare_same.
  Qed.
End Unfolding.
