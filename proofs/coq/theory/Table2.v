(** The equations of S: Mosses's Table 2, with equations 5 and 14 corrected. Sources and targets have any length.
    [===] is in Equality.v, and [equal_runs] in Derive.v says that no run tells equal actions apart. *)
From Semimp Require Import Standard Derive.
From Theory Require Import Substitution.

Definition contents (x : string) : action := Op (op "contents" x [] ["Z"%string]).
Definition update (x : string) : action := Op (op "update" x ["Z"%string] []).
Definition tt : term := Const (Truth true).
Definition ff : term := Const (Truth false).

Notation sorted A := (well_sorted A = true).

Ltac begin := intros; unfold contents, tt, ff in *; by_meaning; cbn [meaning source target evaluate].
Ltac first_value args := destruct args as [|v args]; [exfalso; sorts | unpack].

(** skip ; A = A *)
Theorem law1 A : sorted A -> (Skip ;; A) === A.
Proof. begin. in_step. Qed.

(** A ; skip = A *)
Theorem law2 A : sorted A -> (A ;; Skip) === A.
Proof. begin. in_step. Qed.

(** (A1 ; A2) ; A3 = A1 ; (A2 ; A3) *)
Theorem law3 A1 A2 A3 : sorted (A1 ;; A2 ;; A3) -> ((A1 ;; A2) ;; A3) === (A1 ;; (A2 ;; A3)).
Proof.
  begin. cut_list args (source A1 + source A2) a c3. cut_list a (source A1) c1 c2.
  rewrite (firstn_front _ (c1 ++ c2)), (skipn_front _ (c1 ++ c2)) by sorts. in_step.
Qed.

(** V! >- X. A = A{X <- V} *)
Theorem law4 V X A : sorted A -> free_for V A -> Produce V >- Bind X A === with_value X V A.
Proof.
  intros Hsorted Hfree. destruct (with_value_sorts X V A) as (? & ? & E). rewrite Hsorted in E. begin.
  - now apply with_value_meaning.
  - now rewrite with_value_declare.
Qed.

(** (V! ; A1) >-[n] A2 = A1 >-[n-1] (V! >-[1] A2) *)
Theorem law5 V A1 A2 n : sorted (Pass (S n) (Produce V ;; A1) A2) ->
  Pass (S n) (Produce V ;; A1) A2 === Pass n A1 (Pass 1 (Produce V) A2).
Proof. begin. cbn [Nat.add firstn skipn app]. repeat step. Qed.

(** tt! >- (tt? A1 / ff? A2) = A1 *)
Theorem law6 A1 A2 : sorted (Choice A1 A2) -> declares_nothing A2 -> Produce tt >- Choice A1 A2 === A1.
Proof. intros ? Hnothing. begin; [easy | now rewrite Hnothing]. Qed.

(** ff! >- (tt? A1 / ff? A2) = A2 *)
Theorem law7 A1 A2 : sorted (Choice A1 A2) -> declares_nothing A1 -> Produce ff >- Choice A1 A2 === A2.
Proof. intros ? Hnothing. begin; [easy | now rewrite Hnothing]. Qed.

(** Whatever the first action does within some depth, the second does within any greater one.
    Two actions that approximate each other have the same limit. *)
Definition approximates (A B : action) : Prop :=
  forall c c' env calls args k, compute c = compute c' -> depth c < depth c' ->
    good calls -> same_calls True calls calls -> length args = source A ->
    similar True (meaning c A env calls args k) (meaning c' B env calls args k).

Theorem approximates_runs A B : approximates A B -> source A = source B -> declares_nothing A -> declares_nothing B ->
  forall ops fuel args s, fst (run ops fuel A args s) = Unfinished \/ run ops fuel A args s = run ops (S fuel) B args s.
Proof.
  intros H Hsource HA HB ops fuel args s. unfold run, tree_of. rewrite HA, HB, <- Hsource.
  match goal with |- _ \/ fst (perform _ _ ?t _ _ _) = fst (perform _ _ ?t' _ _ _) =>
    destruct (perform_agrees True ops fuel (S fuel) t t' 0 s [] []); auto
  end.
  apply H; auto using exactly_length.
Qed.

(** fix Y. A = A{Y <- fix Y. A} *)
Theorem law8 Y A : sorted A -> declares_nothing A -> fits_into Y (Fix Y A) A ->
  let unfolded := with_action Y (Fix Y A) A in approximates (Fix Y A) unfolded /\ approximates unfolded (Fix Y A).
Proof.
  intros Hsorted Hnothing Hfits unfolded.
  assert (Hunfold : forall c env calls args k, good calls ->
    meaning c A env (assign Y (meaning c (Fix Y A) env calls) calls) args k == meaning c unfolded env calls args k).
  { intros c env calls args k Hcalls. apply with_action_meaning with (env0 := env) (calls0 := calls); auto.
    - intros. cbn [meaning]. apply approximate_same with (P := fun r => length r = target A); auto.
      intros. apply meaning_same; auto. sorts.
    - intros z. unfold assign. destruct (String.eqb z Y); [intros ? ? ? ?; now apply meaning_free | apply Hcalls]. }
  set (loop c env calls n := approximate n (fun self args => meaning c A env (assign Y self calls) (exactly (source A) args))).
  assert (Hdeeper : forall c c' env calls n n' args k,
    compute c = compute c' -> depth c < depth c' -> same_calls True calls calls -> n <= n' ->
    similar True (meaning c A env (assign Y (loop c env calls n) calls) args k)
                 (meaning c' A env (assign Y (loop c' env calls n') calls) args k)).
  { intros. apply meaning_monotone; auto with arith. apply assign_same; auto. intros ? ? ? ?.
    apply approximate_same with (P := fun _ => True); auto. intros. apply meaning_monotone; auto with arith. }
  split; intros c c' env calls args k Hcompute Hdepth Hgood Hcalls Hargs; cbn [meaning].
  - destruct (depth c) as [|n] eqn:E; [now apply similar_lax|]. cbn [approximate]. rewrite exactly_all by easy.
    eapply similar_trans; [apply (Hdeeper c c' env calls n (depth c')); auto; lia | now apply similar_weaken, Hunfold].
  - destruct (depth c') as [|n] eqn:E; [lia|]. cbn [approximate].
    rewrite exactly_all by (rewrite Hargs; apply with_action_sorts, Hfits).
    eapply similar_trans; [now apply similar_weaken, similar_sym, Hunfold | apply (Hdeeper c c' env calls (depth c) n); auto; lia].
Qed.

(** Equations 9 and 10 are about the store, so they hold of the standard operators.
    From any point of a run, the sides lead to the same rest of it, after so many steps each. *)
Definition lead_alike (here : nat) (s : state) (m : nat) (A : action) (n : nat) (B : action) : Prop :=
  forall known c env calls k steps b,
    perform (standard known) (m + steps) (meaning c A env calls [] k) here s b =
    perform (standard known) (n + steps) (meaning c B env calls [] k) here s b.

Lemma perform_update known steps x v k here s b :
  perform (standard known) (S steps) (Request (op "update" x ["Z"%string] []) [v] k) here s b =
  perform (standard known) steps (k []) here (put (cell x here s) v s) b.
Proof. now destruct v. Qed.

Lemma perform_contents known steps x k here s b :
  perform (standard known) (S steps) (Request (op "contents" x [] ["Z"%string]) [] k) here s b =
  perform (standard known) steps (k [fetch (cell x here s) s]) here s b.
Proof. reflexivity. Qed.

Lemma fetch_put x y here v s :
  fetch (cell y here (put (cell x here s) v s)) (put (cell x here s) v s) =
  if same_key (cell y here s) (cell x here s) then v else fetch (cell y here s) s.
Proof.
  change (cell y here (put _ v s)) with (cell y here s). unfold fetch, held. cbn [put set_place places find fst].
  now destruct (same_key _ _).
Qed.

Ltac run_both :=
  intros known c env calls k steps b; cbn -[perform evaluate]; unfold request;
  repeat (rewrite perform_update || rewrite perform_contents); rewrite fetch_put.

(** V! >- update(Id) ; contents(Id) = V! >- update(Id) ; V! *)
Theorem law9 V Id here s :
  lead_alike here s 2 (Produce V >- update Id ;; contents Id) 1 (Produce V >- update Id ;; Produce V).
Proof. run_both. unfold cell at 1 2. destruct (look_up _ _); cbn [same_key]; now rewrite ?Nat.eqb_refl, ?String.eqb_refl. Qed.

(** A scope gives each cell that it declares a new place. *)
Definition unaliased (here : nat) (s : state) : Prop :=
  forall x y n, look_up x (cells (scope_at here s)) = Some n -> look_up y (cells (scope_at here s)) = Some n -> x = y.

(** V! >- update(Id) ; contents(Id') = contents(Id') ; V! >- update(Id) when Id ne Id' *)
Theorem law10 V Id Id' here s : Id <> Id' -> unaliased here s ->
  lead_alike here s 2 (Produce V >- update Id ;; contents Id') 2 (contents Id' ;; Produce V >- update Id).
Proof.
  intros Hother Hunaliased. run_both. replace (same_key _ _) with false; [easy|]. symmetry. unfold cell.
  destruct (look_up Id' _) eqn:?, (look_up Id _) eqn:?; cbn [same_key]; auto; [apply Nat.eqb_neq | apply String.eqb_neq];
    intros ->; eauto.
Qed.

(** A ; V! = V! ; A when target A = () *)
Theorem law11 A V : sorted A -> target A = 0 -> (A ;; Produce V) === (Produce V ;; A).
Proof. begin. in_step. now destruct r; [|sorts]. Qed.

(** X. A = X'. A{X <- X'} when X' not free in A *)
Theorem law12 X X' A : sorted A -> uses X' A = false -> free_for (Var X') A -> Bind X A === Bind X' (with_value X (Var X') A).
Proof.
  intros Hsorted Hunused Hfree. destruct (with_value_sorts X (Var X') A) as (? & ? & E). rewrite Hsorted in E. begin.
  - eapply similar_trans; [|eapply with_value_meaning; eauto; reflexivity]. apply meaning_free; auto.
    intros y Hy. cbn [evaluate]. unfold assign. rewrite String.eqb_refl.
    destruct (String.eqb y X), (String.eqb_spec y X'); congruence.
  - now rewrite with_value_declare.
Qed.

(** (tt? A1 / ff? A2) ; A3 = tt? (A1 ; A3) / ff? (A2 ; A3) *)
Theorem law13 A1 A2 A3 : sorted (Choice A1 A2 ;; A3) -> declares_nothing A3 ->
  (Choice A1 A2 ;; A3) === Choice (A1 ;; A3) (A2 ;; A3).
Proof.
  intros ? Hnothing. begin; [|now rewrite !Hnothing]. first_value args.
  now replace (source A2) with (source A1).
Qed.

(** A1 ; (tt? A2 / ff? A3) = tt? (A1 ; A2) / ff? (A1 ; A3) when source A1 = () *)
Theorem law14 A1 A2 A3 : sorted (A1 ;; Choice A2 A3) -> source A1 = 0 -> declares_nothing A1 ->
  (A1 ;; Choice A2 A3) === Choice (A1 ;; A2) (A1 ;; A3).
Proof.
  intros ? Hsource Hnothing. begin; [|now rewrite !Hnothing]. rewrite Hsource. cbn [firstn skipn]. now destruct (is_tt _).
Qed.

(** (X. A1) ; A2 = X. (A1 ; A2) when X not free in A2 *)
Theorem law15 X A1 A2 : sorted (A1 ;; A2) -> uses X A2 = false -> (Bind X A1 ;; A2) === Bind X (A1 ;; A2).
Proof. begin. first_value args. apply similar_sym. cbn [firstn skipn]. follow. Qed.

(** A1 ; (X. A2) = X. (A1 ; A2) when X not free in A1, source A1 = () *)
Theorem law16 X A1 A2 : sorted (A1 ;; A2) -> uses X A1 = false -> source A1 = 0 -> (A1 ;; Bind X A2) === Bind X (A1 ;; A2).
Proof. intros ? ? Hsource. begin. first_value args. rewrite Hsource. apply similar_sym. follow. Qed.

(** V! ; (A1 >- X. A2) = A1 >- X. (V! ; A2) when X not free in V, target A1 = domain X *)
Theorem law17 V X A1 A2 : sorted (A1 ;; A2) -> occurs X V = false -> target A1 = 1 ->
  (Produce V ;; A1 >- Bind X A2) === A1 >- Bind X (Produce V ;; A2).
Proof.
  intros ? Hunused Htarget. begin. rewrite Htarget. cbn [firstn skipn Nat.add Nat.min]. step.
  destruct r as [|v [|]]; try (exfalso; sorts). cbn [firstn skipn app hd tl].
  rewrite (evaluate_same c c (assign X v env) env); auto.
  intros y Hy. unfold assign. destruct (String.eqb_spec y X); congruence.
Qed.

(** contents(Id) >- (X. tt? A1 / ff? A2) = tt? (contents(Id) >- X. A1) / ff? (contents(Id) >- X. A2) *)
Theorem law18 Id X A1 A2 : sorted (Choice A1 A2) ->
  contents Id >- Bind X (Choice A1 A2) === Choice (contents Id >- Bind X A1) (contents Id >- Bind X A2).
Proof.
  intros. unfold contents. unpack. split; [cbn; sorts .. | | easy]. intros c env calls args k _ _. cbn. unfold request. cbn. now destruct (is_tt _).
Qed.

Definition table2 :=
  (law1, law2, law3, law4, law5, law6, law7, law8, law9, law10, law11, law12, law13, law14, law15, law16, law17, law18).
Print Assumptions table2.
