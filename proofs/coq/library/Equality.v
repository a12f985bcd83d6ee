(** When two actions are equal, and that equal parts make equal wholes. *)
From Coq Require Export Lia.
From Semimp Require Export Meaning.

(** ** Lists *)

Lemma exactly_length n l : length (exactly n l) = n.
Proof. revert l; induction n; cbn; auto. Qed.

Lemma exactly_all n l : length l = n -> exactly n l = l.
Proof. intros <-; induction l; cbn; congruence. Qed.

Lemma tl_length {X} (l : list X) : length (tl l) = length l - 1.
Proof. destruct l; cbn; lia. Qed.

Lemma firstn_front {X} n (a b : list X) : length a = n -> firstn n (a ++ b) = a.
Proof. intros <-; induction a; cbn; congruence. Qed.

Lemma skipn_front {X} n (a b : list X) : length a = n -> skipn n (a ++ b) = b.
Proof. intros <-; induction a; cbn; congruence. Qed.

Lemma split_at {X} n (l : list X) : n <= length l -> exists a b, l = a ++ b /\ length a = n.
Proof. exists (firstn n l), (skipn n l). rewrite firstn_skipn, firstn_length. split; [easy | lia]. Qed.

Lemma move_length {X} s (l : list X) : length l = inputs s -> length (move s l) = outputs s.
Proof.
  destruct s; unfold move, inputs, outputs; rewrite ?app_length, ?rev_length, ?skipn_length, ?firstn_length; cbn [length]; lia.
Qed.

(** Turns the tests in the context into propositions. *)
Ltac unpack :=
  unfold pass, push, full_count, Switch in *; cbn [source target well_sorted inputs outputs length] in *;
  repeat match goal with
  | H : _ /\ _ |- _ => destruct H
  | H : true = true |- _ => clear H
  | H : _ && _ = true |- _ => apply andb_prop in H
  | H : _ || _ = false |- _ => apply orb_false_elim in H
  | H : negb _ = true |- _ => apply negb_true_iff in H
  | H : negb _ = false |- _ => apply negb_false_iff in H
  | H : (_ <=? _) = true |- _ => apply Nat.leb_le in H
  | H : (_ =? _) = true |- _ => apply Nat.eqb_eq in H
  | H : (_ =? _) = false |- _ => apply Nat.eqb_neq in H
  end.

Ltac lengths :=
  repeat (match goal with
  | |- context [length (?a ++ ?b)] => rewrite (app_length a b)
  | |- context [length (rev ?l)] => rewrite (rev_length l)
  | |- context [length (firstn ?n ?l)] => rewrite (firstn_length n l)
  | |- context [length (skipn ?n ?l)] => rewrite (skipn_length n l)
  | |- context [length (exactly ?n ?l)] => rewrite (exactly_length n l)
  | |- context [length (tl ?l)] => rewrite (tl_length l)
  end; cbn [length]).

(** Settles what is only about sorts and lengths. *)
Ltac sorts :=
  unpack;
  repeat lazymatch goal with
  | |- _ /\ _ => split
  | |- _ && _ = true => apply andb_true_intro
  | |- (_ <=? _) = true => apply Nat.leb_le
  | |- (_ =? _) = true => apply Nat.eqb_eq
  end;
  first [assumption | reflexivity | lengths; lia].

(** Writes a list as two, of which the first has [n] items. *)
Ltac cut_list l n front back :=
  let H := fresh "Hlength" in
  destruct (split_at n l) as (front & back & -> & H); [sorts | rewrite ?app_length in *].

(** Takes [firstn] and [skipn] of lists that are already in two parts. *)
Ltac lists :=
  repeat first
    [ rewrite firstn_O | rewrite skipn_O | rewrite app_nil_r | rewrite app_nil_l | rewrite rev_involutive
    | match goal with
      | |- context [firstn ?n (?a ++ ?b)] => rewrite (firstn_front n a b) by sorts
      | |- context [skipn ?n (?a ++ ?b)] => rewrite (skipn_front n a b) by sorts
      | |- context [@firstn ?X ?n ?l] => rewrite (@firstn_all2 X n l) by sorts
      | |- context [@skipn ?X ?n ?l] => rewrite (@skipn_all2 X n l) by sorts
      end
    | rewrite rev_app_distr | rewrite <- app_assoc | progress cbn [rev hd tl] ].

#[export] Hint Resolve similar_refl : core.

(** ** The parts of an action *)

Definition parts (A : action) : list action :=
  match A with
  | Seq A B | Pass _ A B | Push _ A B | Choice A B | Catch _ _ A B => [A; B]
  | Bind _ A | Fix _ A | Scope A | Procedure _ A | Close _ A | Invariant A | Quantifier _ A => [A]
  | _ => []
  end.

Definition map_parts (f : action -> action) (A : action) : action :=
  match A with
  | Seq A B => Seq (f A) (f B)
  | Pass n A B => Pass n (f A) (f B)
  | Push n A B => Push n (f A) (f B)
  | Choice A B => Choice (f A) (f B)
  | Catch label carried A B => Catch label carried (f A) (f B)
  | Bind x A => Bind x (f A)
  | Fix y A => Fix y (f A)
  | Scope A => Scope (f A)
  | Procedure p A => Procedure p (f A)
  | Close n A => Close n (f A)
  | Invariant A => Invariant (f A)
  | Quantifier which A => Quantifier which (f A)
  | _ => A
  end.

Lemma parts_induction (P : action -> Prop) : (forall A, (forall a, In a (parts A) -> P a) -> P A) -> forall A, P A.
Proof. intros H; induction A; apply H; cbn; intuition congruence. Qed.

Lemma term_induction (P : term -> Prop) :
  (forall v, P (Const v)) -> (forall x, P (Var x)) -> (forall f l, Forall P l -> P (Apply f l)) -> forall V, P V.
Proof. intros Hc Hv Ha. fix IH 1. intros [v|x|f l]; [apply Hc | apply Hv | apply Ha]. induction l; constructor; auto. Qed.

Fixpoint occurs (x : string) (V : term) : bool :=
  match V with Const _ => false | Var y => String.eqb y x | Apply _ operands => existsb (occurs x) operands end.

(** Whether a value variable is free in an action. *)
Fixpoint uses (x : string) (A : action) : bool :=
  match A with
  | Produce V => occurs x V
  | Bind y A => negb (String.eqb x y) && uses x A
  | Seq A B | Pass _ A B | Push _ A B | Choice A B | Catch _ _ A B => uses x A || uses x B
  | Fix _ A | Scope A | Close _ A | Invariant A | Quantifier _ A => uses x A
  | _ => false
  end.

Lemma evaluate_same c c' env env' V : compute c = compute c' ->
  (forall x, occurs x V = true -> env x = env' x) -> evaluate c env V = evaluate c' env' V.
Proof.
  intros Hc. induction V as [| |f l IH] using term_induction; cbn; intros H; auto using String.eqb_refl.
  rewrite Hc. f_equal. induction IH; cbn in *; f_equal; auto using orb_true_intro.
Qed.

(** ** An action depends only on its free variables, and gives as many results as its target says *)

Section Same.
  Variable lax : Prop.

  Definition same_routine (f g : routine) : Prop :=
    forall args k k', (forall r, similar lax (k r) (k' r)) -> similar lax (f args k) (g args k').

  Definition same_calls (calls calls' : string -> routine) : Prop := forall y, same_routine (calls y) (calls' y).

  Lemma no_routines_same : same_calls no_routines no_routines.
  Proof. intros y args k k' _. apply similar_cut. Qed.

  Lemma assign_same y f g calls calls' :
    same_routine f g -> same_calls calls calls' -> same_calls (assign y f calls) (assign y g calls').
  Proof. intros Hf H z. unfold assign. destruct (String.eqb z y); auto. Qed.

  Lemma approximate_same (P : list value -> Prop) F G d : forall d' args k k', d = d' \/ lax /\ d <= d' ->
    (forall f g args k k', same_routine f g -> (forall r, P r -> similar lax (k r) (k' r)) ->
       similar lax (F f args k) (G g args k')) ->
    (forall r, P r -> similar lax (k r) (k' r)) -> similar lax (approximate d F args k) (approximate d' G args k').
  Proof.
    induction d as [|d IH]; intros d' args k k' Hd H Hk.
    - destruct Hd as [<-|[]]; cbn; auto using similar_lax.
    - destruct d' as [|d']; [lia|]. apply H; auto. intros ? ? ? ?. apply IH; auto. intuition lia.
  Qed.

  Variables c c' : setting.
  Hypothesis same_operators : compute c = compute c'.
  Hypothesis deeper : depth c = depth c' \/ lax /\ depth c <= depth c'.

  Lemma meaning_monotone A :
    (forall env env' calls calls' args k k',
       (forall x, uses x A = true -> env x = env' x) -> same_calls calls calls' -> (forall r, similar lax (k r) (k' r)) ->
       similar lax (meaning c A env calls args k) (meaning c' A env' calls' args k')) /\
    (forall t t', similar lax t t' -> similar lax (declare c A t) (declare c' A t')).
  Proof.
    induction A; repeat match goal with H : _ /\ _ |- _ => destruct H as [?IH ?IHdeclare] end;
      (split; [intros env env' calls calls' args k k' Henv Hcalls Hk | intros t t' Ht]);
      cbn [meaning declare uses] in *; unfold request; rewrite <- ?same_operators;
      try destruct (declares_cell o); auto 8 using similar, orb_true_intro, no_routines_same.
    - rewrite (evaluate_same c c' env env'); auto.
    - apply IH; auto. intros y Hy. unfold assign. destruct (String.eqb y x) eqn:E; auto. apply Henv. now rewrite E.
    - destruct (is_tt (hd zero args)); auto using orb_true_intro.
    - apply approximate_same with (P := fun _ => True); auto using assign_same.
    - apply Hcalls; auto.
  Qed.
End Same.

Notation good calls := (same_calls False calls calls).
#[export] Hint Resolve no_routines_same assign_same : core.

Lemma declare_same c A t t' : t == t' -> declare c A t == declare c A t'.
Proof. apply meaning_monotone; auto. Qed.

Lemma meaning_free c A env env' calls calls' args k k' :
  (forall x, uses x A = true -> env x = env' x) -> same_calls False calls calls' -> (forall r, k r == k' r) ->
  meaning c A env calls args k == meaning c A env' calls' args k'.
Proof. apply meaning_monotone; auto. Qed.

Lemma meaning_same c A : forall env calls calls' args k k',
  well_sorted A = true -> same_calls False calls calls' -> length args = source A ->
  (forall r, length r = target A -> k r == k' r) -> meaning c A env calls args k == meaning c A env calls' args k'.
Proof.
  induction A; intros env calls calls' args k k' Hsorted Hcalls Hargs Hk; cbn [meaning]; unfold request;
    try (apply Hk; sorts); try (constructor; intros; auto using meaning_free, declare_same; apply Hk; sorts).
  1-3: apply IHA1; auto; try sorts; intros; apply IHA2; auto; try sorts; intros; apply Hk; sorts.
  - apply IHA; auto; sorts.
  - destruct (is_tt (hd zero args)); [apply IHA1 | apply IHA2]; auto; try sorts. intros; apply Hk; sorts.
  - apply approximate_same with (P := fun r => length r = target A); auto. intros. apply IHA; auto. sorts.
  - apply Hcalls. intros; apply Hk; sorts.
  - apply Hk. rewrite rev_length. now apply move_length.
  - apply meaning_free; auto. intros; apply Hk; sorts.
Qed.

(** ** Equality of actions *)

(** Two well-sorted actions of one sort, which do the same and declare the same. *)
Record equal (A B : action) : Prop := {
  left_sorted : well_sorted A = true;
  right_sorted : well_sorted B = true;
  same_source : source A = source B;
  same_target : target A = target B;
  same_meaning : forall c env calls args k, good calls -> length args = source A ->
    meaning c A env calls args k == meaning c B env calls args k;
  same_declarations : forall c t, declare c A t == declare c B t }.

Infix "===" := equal (at level 70).

(** Adds what each equality in the context says of sorts. *)
Ltac learn :=
  repeat match goal with
  | H : ?A === ?B |- _ =>
      pose proof (conj (left_sorted _ _ H) (conj (right_sorted _ _ H) (conj (same_source _ _ H) (same_target _ _ H))));
      revert H
  end;
  repeat lazymatch goal with |- _ === _ -> _ => intro end;
  unpack.

Lemma equal_refl A : well_sorted A = true -> A === A.
Proof. split; auto. Qed.

Lemma equal_sym A B : A === B -> B === A.
Proof. intros [? ? Hs ? Hm Hd]; split; auto; intros; apply similar_sym; auto. apply Hm; auto; congruence. Qed.

Lemma equal_trans A B C : A === B -> B === C -> A === C.
Proof.
  intros [? ? Hs ? Hm Hd] [? ? ? ? Hm' Hd']; split; try congruence; intros.
  - eapply similar_trans; [apply Hm | apply Hm']; auto; congruence.
  - eapply similar_trans; [apply Hd | apply Hd'].
Qed.

Lemma equal_meaning A B (H : A === B) c env calls calls' args k k' :
  same_calls False calls calls' -> length args = source A -> (forall r, length r = target A -> k r == k' r) ->
  meaning c A env calls args k == meaning c B env calls' args k'.
Proof.
  intros Hcalls Hargs Hk. eapply similar_trans; [apply meaning_same; eauto; apply H | apply H; auto].
  intros y a q q' Hq. eapply similar_trans; [apply similar_sym|]; apply Hcalls; auto.
Qed.

Lemma equal_declare A B (H : A === B) c t t' : t == t' -> declare c A t == declare c B t'.
Proof. intros. eapply similar_trans; [apply declare_same; eauto | apply H]. Qed.

(** Follows two meanings one step, if they begin with the same action or with equal ones. *)
Ltac step :=
  match goal with
  | |- ?t == ?t => apply similar_refl
  | H : ?A === ?B |- meaning _ ?A _ _ _ _ == meaning _ ?B _ _ _ _ =>
      apply (equal_meaning A B H); [solve [auto] | sorts | intros]
  | |- meaning _ ?A _ _ _ _ == meaning _ ?A _ _ _ _ => apply meaning_same; [sorts | solve [auto] | sorts | intros]
  | H : ?A === ?B |- declare _ ?A _ == declare _ ?B _ => apply (equal_declare A B H)
  | |- declare _ ?A _ == declare _ ?A _ => apply declare_same
  | |- Enter _ _ == _ => apply similar_enter; intros
  | |- Guard _ _ _ _ _ == _ => apply similar_guard; intros
  | |- Closing _ _ _ == _ => apply similar_closing; intros
  | |- DeclareProcedure _ _ _ == _ => apply similar_procedure; intros
  | |- Request _ _ _ == _ => apply similar_request; intros
  | |- (if ?b then _ else _) == _ => destruct b
  end.

Ltac in_step := repeat (lists; step); lists.

(** Writes the sorts of the right sides of equalities as those of the left. *)
Ltac use_sorts :=
  repeat match goal with H : _ === _ |- _ => progress rewrite <- ?(same_source _ _ H), <- ?(same_target _ _ H) end;
  cbn [source target].

(** Leaves of an equality only what is about meanings. *)
Ltac by_meaning :=
  learn; split; [sorts .. | |];
  [intros c env calls args k Hcalls Hargs | intros c t; cbn [declare]; use_sorts; repeat step].

Ltac congruent := intros; by_meaning; cbn [meaning]; use_sorts; repeat step.

Section Congruence.
  Variables A A' B B' : action.
  Hypotheses (HA : A === A') (HB : B === B').

  Lemma seq_equal : Seq A B === Seq A' B'.
  Proof using HA HB. congruent. Qed.
  Lemma pass_equal n : well_sorted (Pass n A B) = true -> Pass n A B === Pass n A' B'.
  Proof using HA HB. congruent. Qed.
  Lemma push_equal n : well_sorted (Push n A B) = true -> Push n A B === Push n A' B'.
  Proof using HA HB. congruent. Qed.
  Lemma choice_equal : well_sorted (Choice A B) = true -> Choice A B === Choice A' B'.
  Proof using HA HB. congruent. Qed.
  Lemma catch_equal label carried :
    well_sorted (Catch label carried A B) = true -> Catch label carried A B === Catch label carried A' B'.
  Proof using HA HB. congruent. Qed.
End Congruence.

Section Congruence.
  Variables A A' : action.
  Hypothesis HA : A === A'.

  Lemma bind_equal x : Bind x A === Bind x A'.
  Proof. congruent. Qed.
  Lemma fix_equal y : Fix y A === Fix y A'.
  Proof. congruent. apply approximate_same with (P := fun _ => True); auto. intros. step. auto. Qed.
  Lemma scope_equal : Scope A === Scope A'.
  Proof. congruent. Qed.
  Lemma procedure_equal f : Procedure f A === Procedure f A'.
  Proof. congruent. Qed.
  Lemma close_equal n : n <= source A -> Close n A === Close n A'.
  Proof. congruent. Qed.
  Lemma invariant_equal : Invariant A === Invariant A'.
  Proof. congruent. Qed.
  Lemma quantifier_equal which : Quantifier which A === Quantifier which A'.
  Proof. congruent. Qed.
  Lemma operand_equal m n : Operand m n A === Operand m n A'.
  Proof. congruent. Qed.
End Congruence.

Create HintDb congruence.
#[export] Hint Resolve equal_refl seq_equal pass_equal push_equal choice_equal catch_equal bind_equal fix_equal scope_equal
  procedure_equal close_equal invariant_equal quantifier_equal operand_equal : congruence.
#[export] Hint Extern 5 (_ <= _) => sorts : congruence.

Lemma map_parts_equal f A : well_sorted A = true -> (forall a, In a (parts A) -> a === f a) -> A === map_parts f A.
Proof. destruct A; cbn [map_parts parts In]; auto 6 with congruence. Qed.

Lemma parts_sorted A a : well_sorted A = true -> In a (parts A) -> well_sorted a = true.
Proof. destruct A; cbn [parts In]; intuition (subst; sorts). Qed.
