(** Elimination as a whole keeps meaning, and leaves no variable. *)
From Semimp Require Export Elimination.

(** That the free variables of an action are among [xs], and that its operands pass a test.
    If it is to be of the [stack] theory, it has no [>-] and no compound value. *)
Fixpoint term_over (xs : list string) (V : term) : bool :=
  match V with Const _ => true | Var x => existsb (String.eqb x) xs | Apply _ operands => forallb (term_over xs) operands end.

Fixpoint scoped (stack : bool) (test : action -> bool) (xs : list string) (A : action) : bool :=
  match A with
  | Produce V => if stack then code_over xs A else term_over xs V
  | Bind x A => scoped stack test (x :: xs) A
  | Pass _ A B => negb stack && (scoped stack test xs A && scoped stack test xs B)
  | Seq A B | Push _ A B | Choice A B | Catch _ _ A B => scoped stack test xs A && scoped stack test xs B
  | Fix _ A | Scope A | Close _ A | Invariant A | Quantifier _ A => scoped stack test xs A
  | Procedure _ A => scoped stack test [] A
  | Operand _ _ A => test A
  | _ => true
  end.

#[export] Hint Resolve andb_true_intro : core.

Lemma unused_code x xs A : code_over (x :: xs) A = true -> uses x A = false -> code_over xs A = true.
Proof.
  induction A; cbn [code_over uses]; intros Hcode Huses; unpack; auto.
  destruct V; cbn in *; auto. now rewrite Huses in Hcode.
Qed.

Lemma passing_code x y xs A : code_over (x :: xs) A = true ->
  code_over (x :: xs) (passing x y A) = true /\ height (passing x y A) <= S (height A).
Proof.
  induction A; cbn [passing map_parts]; try destruct (String.eqb _ y); cbn [code_over height]; intros Hcode; unpack;
    try discriminate; try (cbn; rewrite String.eqb_refl); intuition auto; lia.
Qed.

Section Step.
  Variables (x : string) (xs : list string) (bound : action -> action) (steps : nat).

  Definition ready (A : action) : Prop := well_sorted A = true /\ code_over (x :: xs) A = true.
  Definition unbinds (A A' : action) : Prop := Bind x A === A' /\ code_over xs A' = true.

  Hypothesis IH : forall A, ready A -> height A < steps -> unbinds A (bound A).

  Lemma unbinds_equal A B C : A === B -> unbinds B C -> unbinds A C.
  Proof. intros H []. split; eauto using equal_trans, bind_equal. Qed.

  Lemma shuffles_code n A : forallb (code_over xs) (lift n) = true /\ forallb (code_over xs) (beneath x A) = true.
  Proof. links; easy. Qed.

  Lemma given_code A : ready A -> (uses x A = true -> height A < steps) -> code_over xs (given x bound A) = true.
  Proof. intros HA ?. unfold given. destruct (uses x A) eqn:E; [apply IH; auto | apply (unused_code x); [apply HA | easy]]. Qed.

  Lemma carried_past_unbinds A B : ready A -> ready B -> (uses x A = true -> height A < steps) -> height B < steps ->
    unbinds (A ~> B) (carried_past x bound A B).
  Proof.
    intros HA HB ? ?. destruct (IH B), (shuffles_code (target A) A); auto. split.
    - apply carried_past_rule; [intros; apply IH | | apply HA]; auto.
    - unfold carried_past. rewrite chain_code, forallb_app. cbn [forallb]. rewrite forallb_app, given_code; cbn; auto 7.
  Qed.

  Lemma regroup_unbinds B : forall A, ready A -> ready B -> (uses x A = true -> height A < steps) -> height B < steps ->
    unbinds (A ~> B) (let (A, B) := regroup x A B in carried_past x bound A B).
  Proof.
    induction B; intros A HA HB HhA HhB; try now apply carried_past_unbinds.
    all: cbn [regroup]; destruct (_ && _) eqn:E; [|now apply carried_past_unbinds].
    all: apply andb_prop in E as [Hfull E]; destruct HA, HB as [HB ?]; cbn [code_over height] in *.
    all: eapply unbinds_equal; [apply (chains_join A _ [A] [B1; B2]); eauto using equal_refl, concatenation_is_push|].
    all: clear Hfull; apply (IHB2 (A ~> B1)); unfold ready, push; cbn [code_over uses]; try sorts; unpack.
    all: intros Huses; apply orb_prop in Huses; intuition congruence.
  Qed.

  Lemma carried_into_code pair n A B : ready A -> ready B -> height A < steps -> height B < steps ->
    (forall A B, code_over xs (pair A B) = code_over xs A && code_over xs B) ->
    code_over xs (carried_into x bound pair n A B) = true.
  Proof.
    intros ? ? ? ? Hpair. destruct (IH B), (shuffles_code n A); auto. unfold carried_into, from_beneath.
    rewrite chain_code, forallb_app. cbn [forallb]. rewrite Hpair, chain_code, forallb_app, given_code; cbn; auto 9.
  Qed.

  Ltac recursively A :=
    assert (ready A) by (split; sorts); assert (height A < steps) by lia; destruct (IH A) as [? ?]; [assumption .. |].

  Theorem inward_unbinds A : ready A -> height A <= steps -> unbinds A (inward x bound A).
  Proof.
    intros [Hsorted Hcode] Hheight. unfold inward. destruct (uses x A) eqn:Huses; cbn [negb].
    2: { split; [now apply unused_rule | now apply (unused_code x)]. }
    pose proof (unused_code x xs) as Hunused.
    destruct A; try discriminate; cbn [code_over height] in *; try (recursively A1; recursively A2); unfold into_pair.
    - destruct (uses x A2) eqn:?; cbn [negb]; [destruct (_ && negb _) eqn:?; [|destruct (full_count _ _ =? _) eqn:?]|].
      + split; [apply command_rule; auto; sorts | unpack; cbn; auto].
      + eapply unbinds_equal; [|apply regroup_unbinds]; eauto using concatenation_is_push.
      + split; [apply carried_into_seq; auto; sorts | now apply carried_into_code].
      + split; [|unpack; cbn; auto]. learn.
        eapply equal_trans; [apply bind_equal, seq_is_push; sorts|].
        eapply equal_trans; [apply first_rule; eauto; sorts | apply equal_sym, seq_is_push; sorts].
    - destruct (uses x A2) eqn:?; cbn [negb]; [destruct (full_count _ _ =? _) eqn:?|].
      + eapply unbinds_equal; [|apply regroup_unbinds]; eauto using concatenation_is_push.
      + split; [now apply carried_into_push | now apply carried_into_code].
      + split; [now apply first_rule | unpack; cbn; auto].
    - destruct V; try discriminate. apply String.eqb_eq in Huses as ->. split; [apply variable_rule | easy].
    - split; [now apply choice_rule | cbn; auto].
    - destruct (passing_code x y xs A Hcode), (passing_sorts x y A) as (_ & _ & ?).
      destruct (IH (passing x y A)); [split; cbn in *; congruence | lia |]. split; [eapply fix_rule; eauto | easy].
    - recursively A. split; [now apply scope_rule | easy].
    - destruct (uses x A2) eqn:?; cbn [negb].
      + split; [now apply carried_into_catch | now apply carried_into_code].
      + split; [now apply guarded_rule | unpack; cbn; auto].
    - recursively A. split; [apply close_rule; auto; sorts | easy].
    - recursively A. split; [apply claim_rule; auto | unfold unperformed; destruct (may_declare A); cbn; auto].
    - recursively A. split; [apply claim_rule; eauto | unfold unperformed; destruct (may_declare A); cbn; auto].
  Qed.
End Step.

Lemma unbind_unbinds x xs steps : forall A, ready x xs A -> height A < steps -> unbinds x xs A (unbind steps x A).
Proof. induction steps; intros; [lia|]. apply inward_unbinds with (steps := steps); auto. lia. Qed.

Theorem eliminate_keeps_meaning A : forall xs, well_sorted A = true -> scoped true (code_over []) xs A = true ->
  A === eliminate A /\ code_over xs (eliminate A) = true.
Proof.
  induction A; intros xs Hsorted Hscoped; cbn [eliminate map_parts scoped code_over] in *; try discriminate;
    try (split; [now apply equal_refl | easy]).
  all: try (edestruct IHA1; [clear Hscoped; sorts | apply andb_prop in Hscoped; apply Hscoped |];
            edestruct IHA2; [clear Hscoped; sorts | apply andb_prop in Hscoped; apply Hscoped |]).
  all: try (edestruct IHA as [Hbody ?]; [sorts | exact Hscoped |]).
  all: auto with congruence.
  destruct (unbind_unbinds x xs (S (height (eliminate A))) (eliminate A)); [split; [apply Hbody | easy] | lia |].
  eauto using equal_trans, bind_equal.
Qed.
