(** From one equation to all programs: what is proved of each construct, and the tactic that proves it. *)
From Semimp Require Export Machine Imp Eliminated Tidied.

Definition derive (A : action) : action := tidy (eliminate (imp A)).

Lemma imp_term_scoped test xs V : term_over xs V = true -> scoped true test xs (imp_term V) = true.
Proof.
  assert (Hchain : forall links, forallb (scoped true test xs) links = true -> scoped true test xs (chain links) = true).
  { intros [|A links]; [easy|]. revert A. induction links; cbn in *; intros; unpack; auto. apply IHlinks. cbn. auto. }
  induction V as [| |f operands IH] using term_induction; auto. cbn [term_over]. intros H.
  assert (Hall : forallb (scoped true test xs) (map imp_term operands) = true) by (induction IH; cbn in *; unpack; auto).
  destruct operands as [|V1 [|V2 [|V3 rest]]]; [easy | cbn in *; unpack; auto 6 .. |].
  apply Hchain. rewrite forallb_app. now apply andb_true_intro.
Qed.

Lemma imp_scoped test A : forall xs, scoped false test xs A = true -> scoped true test xs (imp A) = true.
Proof.
  induction A; cbn [imp map_parts]; unfold push; cbn [scoped]; intros; unpack; auto 6 using imp_term_scoped.
  now destruct (stackable o).
Qed.

(** The second action is code, and equals the first. *)
Definition compiles (A B : action) : Prop := A === B /\ is_code B.

Theorem derive_compiles A : well_sorted A = true -> scoped false (code_over []) [] A = true -> compiles A (derive A).
Proof.
  intros Hsorted Hclosed. pose proof (imp_keeps_meaning A Hsorted) as H1.
  destruct (eliminate_keeps_meaning (imp A) []) as [H2 ?]; [apply H1 | now apply imp_scoped |].
  destruct (tidy_keeps_meaning (eliminate (imp A))) as [H3 ?]; [apply H2|].
  split; unfold derive, is_code; eauto using equal_trans.
Qed.

Theorem equal_runs A B : A === B -> forall ops fuel args s, run ops fuel A args s = run ops fuel B args s.
Proof. intros H ops fuel args s. apply similar_runs. unfold tree_of. learn. use_sorts. repeat step. Qed.

Corollary compiles_runs A B : compiles A B -> is_code B /\ forall ops fuel args s, run ops fuel B args s = run ops fuel A args s.
Proof. intros [H ?]. split; [easy | apply equal_runs, equal_sym, H]. Qed.

(** ** Equations whose sort depends on the program *)

Definition acceptable (A : action) : bool := well_sorted A && scoped false (fun _ => true) [] A.

(** A declared row is [None] if it may have any length. *)
Definition has_length (declared : option nat) (n : nat) : bool := match declared with Some m => m =? n | None => true end.

(** A phrase whose lists do not fit together, such as [x, y := 1], is an error in the program. *)
Definition fitting (from to : option nat) (A : action) : action :=
  if acceptable A && has_length from (source A) && has_length to (target A) then A
  else Op (op "fault" "the lengths of these lists do not fit" [] []).

(** The code for the lengths that are written out; and for any others, what the three steps of [derive] give. *)
Definition or_derive (written : option action) (A : action) : action :=
  match written with Some code => code | None => derive A end.

(** [{ A else B }], without [...] and with it. *)
Definition each {X} (repetitions : list X) (A : X -> action) (B : action) : action :=
  match repetitions with [] => B | _ => sequence_of (map A repetitions) end.
Definition nest {X} (repetitions : list X) (A : X -> action -> action) (B : action) : action := fold_right A B repetitions.

(** ** One right side, over operands and over their code *)

Fixpoint has_operand (A : action) : bool :=
  match A with
  | Operand _ _ _ => true
  | Seq A B | Pass _ A B | Push _ A B | Choice A B | Catch _ _ A B => has_operand A || has_operand B
  | Bind _ A | Fix _ A | Scope A | Procedure _ A | Close _ A | Invariant A | Quantifier _ A => has_operand A
  | _ => false
  end.

Inductive like : action -> action -> Prop :=
| like_same A B : A = B -> has_operand A = false -> like A B
| like_operand s s' t t' A A' : s = s' -> t = t' -> compiles A A' -> like (Operand s t A) (Operand s' t' A')
| like_seq A A' B B' : like A A' -> like B B' -> like (Seq A B) (Seq A' B')
| like_pass n n' A A' B B' : n = n' -> like A A' -> like B B' -> like (Pass n A B) (Pass n' A' B')
| like_choice A A' B B' : like A A' -> like B B' -> like (Choice A B) (Choice A' B')
| like_catch k row row' A A' B B' : row = row' -> like A A' -> like B B' -> like (Catch k row A B) (Catch k row' A' B')
| like_bind x A A' : like A A' -> like (Bind x A) (Bind x A')
| like_fix y A A' : like A A' -> like (Fix y A) (Fix y A')
| like_scope A A' : like A A' -> like (Scope A) (Scope A')
| like_procedure f A A' : like A A' -> like (Procedure f A) (Procedure f A')
| like_close n n' A A' : n = n' -> like A A' -> like (Close n A) (Close n' A')
| like_invariant A A' : like A A' -> like (Invariant A) (Invariant A')
| like_quantifier q A A' : like A A' -> like (Quantifier q A) (Quantifier q A').

Lemma like_source A B : like A B -> source A = source B.
Proof. induction 1; subst; cbn; congruence. Qed.

Lemma like_target A B : like A B -> target A = target B.
Proof. induction 1; subst; cbn; congruence. Qed.

Lemma like_sorted A B : like A B -> well_sorted A = well_sorted B.
Proof.
  induction 1; subst; cbn [well_sorted];
    repeat match goal with H : like _ _ |- _ => rewrite ?(like_source _ _ H), ?(like_target _ _ H); clear H end; congruence.
Qed.

Lemma scoped_without_operands test test' A :
  has_operand A = false -> forall xs, scoped false test xs A = scoped false test' xs A.
Proof. induction A; cbn; intros; unpack; try discriminate; auto; now rewrite IHA1, IHA2. Qed.

Lemma like_scoped A B : like A B -> forall xs,
  scoped false (fun _ => true) xs B = scoped false (fun _ => true) xs A /\
  scoped false (code_over []) xs B = scoped false (fun _ => true) xs A.
Proof.
  induction 1 as [| ? ? ? ? ? ? ? ? [_ Hcode] | | | | | | | | | | |]; intros xs; subst; cbn [scoped];
    auto using scoped_without_operands; now destruct (IHlike1 xs) as [-> ->], (IHlike2 xs) as [-> ->].
Qed.

Lemma like_equal A B : like A B -> well_sorted A = true -> A === B.
Proof.
  induction 1 as [| ? ? ? ? ? ? ? ? [Hequal _] | | | | | | | | | | |]; intros Hsorted; subst;
    pose proof (fun a => parts_sorted _ a Hsorted) as Hparts; cbn [parts In] in Hparts; auto 7 with congruence.
Qed.

Theorem like_compiles A B : like A B -> acceptable A = true -> compiles A (derive B).
Proof.
  intros H [Hsorted Hclosed]%andb_prop. pose proof (like_equal A B H Hsorted) as Hequal.
  destruct (derive_compiles B); [apply Hequal | now rewrite (proj2 (like_scoped A B H [])) |].
  split; eauto using equal_trans.
Qed.

Theorem fitting_compiles from to A B : like A B -> compiles (fitting from to A) (derive (fitting from to B)).
Proof.
  intros H. unfold fitting, acceptable.
  rewrite <- (like_sorted _ _ H), <- (like_source _ _ H), <- (like_target _ _ H), (proj1 (like_scoped _ _ H [])).
  destruct (_ && _) eqn:E; apply like_compiles; auto using like_same. unfold acceptable. sorts.
Qed.

Lemma like_full A A' B B' : like A A' -> like B B' -> like (A >- B) (A' >- B').
Proof. intros HA HB. apply like_pass; auto. unfold full_count. now rewrite (like_target _ _ HA), (like_source _ _ HB). Qed.

Lemma like_each {X} (R : X -> X -> Prop) l l' A A' B B' : Forall2 R l l' ->
  (forall x x', R x x' -> like (A x) (A' x')) -> like B B' -> like (each l A B) (each l' A' B').
Proof.
  intros [|x x' rest rest' Hx H] HA HB; [easy|]. unfold each. revert x x' Hx.
  induction H; intros; [now apply HA | apply like_seq; [now apply HA | now apply IHForall2]].
Qed.

Lemma like_nest {X} (R : X -> X -> Prop) l l' A A' B B' : Forall2 R l l' ->
  (forall x x', R x x' -> forall rest rest', like rest rest' -> like (A x rest) (A' x' rest')) -> like B B' ->
  like (nest l A B) (nest l' A' B').
Proof. induction 1; cbn; auto. Qed.

(** ** Lists, options and pairs of phrases. The proofs are transparent, so that Coq sees their recursion end. *)

Definition same {X} (x : X) : X := x.
Definition maybe {X Y} (f : X -> Y) (o : option X) : list Y := match o with Some x => [f x] | None => [] end.
Definition both {X Y X' Y'} (f : X -> X') (g : Y -> Y') (p : X * Y) : X' * Y' := let (x, y) := p in (f x, g y).
Definition pairwise {X Y} (R : X -> X -> Prop) (S : Y -> Y -> Prop) (p q : X * Y) : Prop := R (fst p) (fst q) /\ S (snd p) (snd q).

Definition same_related {X} (x : X) : same x = same x := eq_refl.

Section Related.
  Context {X Y : Type} (R : Y -> Y -> Prop) (f g : X -> Y) (H : forall x, R (f x) (g x)).

  Fixpoint map_related (l : list X) : Forall2 R (map f l) (map g l) :=
    match l with [] => Forall2_nil R | x :: rest => Forall2_cons _ _ (H x) (map_related rest) end.

  Definition maybe_related (o : option X) : Forall2 R (maybe f o) (maybe g o) :=
    match o with None => Forall2_nil R | Some x => Forall2_cons _ _ (H x) (Forall2_nil R) end.

  Definition both_related {X' Y'} (S : Y' -> Y' -> Prop) (f' g' : X' -> Y') (H' : forall x, S (f' x) (g' x)) (p : X * X') :
    pairwise R S (both f f' p) (both g g' p) := match p with (x, y) => conj (H x) (H' y) end.
End Related.

Lemma sequence_compiles {l l'} : Forall2 compiles l l' -> compiles (sequence_of l) (sequence_of l').
Proof.
  induction 1 as [|A B l l' [? ?] H [? ?]]; [split; now try apply equal_refl|]. destruct H; [easy|].
  split; [now apply seq_equal | now apply andb_true_intro].
Qed.

(** ** The tactic *)

Lemma applied_equal {X Y} (f g : X -> Y) x y : f = g -> x = y -> f x = g y.
Proof. congruence. Qed.

Lemma related_length {X} (R : X -> X -> Prop) l l' : Forall2 R l l' -> length l = length l'.
Proof. induction 1; cbn; auto. Qed.

Ltac open_pairs :=
  repeat match goal with
  | H : pairwise _ _ ?p ?q |- _ => destruct p, q, H; cbn [fst snd] in *
  | H : ?x = _ |- _ => subst x
  end.

Ltac alike :=
  lazymatch goal with
  | |- like ?A ?A => apply like_same; reflexivity
  | |- like (_ >- _) _ => apply like_full; alike
  | |- like (each _ _ _) _ => eapply like_each; [eassumption | intros; open_pairs; alike | alike]
  | |- like (nest _ _ _) _ => eapply like_nest; [eassumption | intros; open_pairs; alike | alike]
  | |- like (Operand _ _ _) _ => apply like_operand; alike
  | |- like (Seq _ _) _ => apply like_seq; alike
  | |- like (Pass _ _ _) _ => apply like_pass; alike
  | |- like (Choice _ _) _ => apply like_choice; alike
  | |- like (Catch _ _ _ _) _ => apply like_catch; alike
  | |- like (Bind _ _) _ => apply like_bind; alike
  | |- like (Fix _ _) _ => apply like_fix; alike
  | |- like (Scope _) _ => apply like_scope; alike
  | |- like (Procedure _ _) _ => apply like_procedure; alike
  | |- like (Close _ _) _ => apply like_close; alike
  | |- like (Invariant _) _ => apply like_invariant; alike
  | |- like (Quantifier _ _) _ => apply like_quantifier; alike
  | |- like _ _ => first [assumption | apply like_same; [alike | reflexivity]]
  | |- compiles _ _ => assumption
  | |- ?x = ?x => reflexivity
  | H : compiles ?A ?B |- source ?A = source ?B => apply H
  | H : compiles ?A ?B |- target ?A = target ?B => apply H
  | |- source _ = _ => apply like_source; alike
  | |- target _ = _ => apply like_target; alike
  | |- length _ = _ => eapply related_length; eassumption
  | |- _ _ = _ _ => apply applied_equal; alike
  end.

Lemma compiles_as A B code : compiles A (derive B) -> derive B = code -> compiles A code.
Proof. now intros ? <-. Qed.

Ltac compare := vm_compute; reflexivity.

(** Compares each piece of code that is written out with the one that is derived. *)
Ltac each_case :=
  lazymatch goal with
  | |- _ = or_derive None _ => unfold or_derive; reflexivity
  | |- _ = or_derive (Some _) _ => compare
  | |- _ = or_derive (match ?x with _ => _ end) _ => destruct x; each_case
  | |- _ => compare
  end.

(** Proves the case of one construct. [B] is its semantic equation, over the code of its operands. *)
Ltac certify sem comp B :=
  apply compiles_as with B; unfold comp, sem;
  [ lazymatch goal with
    | |- compiles (fitting _ _ _) _ => apply fitting_compiles; alike
    | |- _ => apply like_compiles; [alike | compare]
    end
  | each_case ].
