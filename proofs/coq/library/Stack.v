(** Actions as programs for one stack, which is listed from the top. A chain of [~>] runs its links one after another. *)
From Semimp Require Export Equality.

Definition chain (links : list action) : action :=
  match links with [] => Skip | A :: rest => fold_left push rest A end.

(** How deep into the stack some links reach, and what they leave in its place. *)
Fixpoint needs (links : list action) : nat :=
  match links with [] => 0 | A :: rest => source A + (needs rest - target A) end.
Fixpoint leaves (links : list action) : nat :=
  match links with [] => 0 | A :: rest => (target A - needs rest) + leaves rest end.

Lemma chain_sorts links :
  source (chain links) = needs links /\ target (chain links) = leaves links /\
  well_sorted (chain links) = forallb well_sorted links.
Proof.
  destruct links as [|A rest]; [easy|]. cbn [chain]. revert A.
  induction rest as [|B rest IH]; intros A; cbn [fold_left needs leaves forallb]; [rewrite andb_true_r; sorts|].
  destruct (IH (A ~> B)) as (-> & -> & ->). cbn [needs leaves forallb]. repeat split; [sorts .. |].
  unfold push. cbn [well_sorted]. rewrite !leb_correct, !andb_true_r, andb_assoc by sorts. reflexivity.
Qed.

Lemma chain_declares c links t : declare c (chain links) t = fold_right (declare c) t links.
Proof.
  destruct links as [|A rest]; [easy|]. cbn [chain]. revert A.
  induction rest as [|B rest IH]; intros A; [easy | apply (IH (A ~> B))].
Qed.

Lemma chain_code xs links : code_over xs (chain links) = forallb (code_over xs) links.
Proof.
  destruct links as [|A rest]; [easy|]. cbn [chain]. revert A.
  induction rest as [|B rest IH]; intros A; cbn [fold_left]; [|rewrite IH]; cbn; now rewrite ?andb_true_r, ?andb_assoc.
Qed.

Definition on_stack {X} (s : shuffle) (stack : list X) : list X :=
  move s (firstn (inputs s) stack) ++ skipn (inputs s) stack.

Lemma one_is_empty {X} (a b : list X) : length a = 0 \/ length b = 0 -> a = [] \/ b = [].
Proof. rewrite !length_zero_iff_nil. easy. Qed.

Section Execution.
  Variables (c : setting) (env : string -> value) (calls : string -> routine).

  Definition exec (A : action) (stack : list value) (k : continuation) : tree :=
    meaning c A env calls (firstn (source A) stack) (fun results => k (rev results ++ skipn (source A) stack)).

  Fixpoint execute (links : list action) (stack : list value) (k : continuation) : tree :=
    match links with [] => k stack | A :: rest => exec A stack (fun stack => execute rest stack k) end.

  Lemma exec_shuffle (s : shuffle) stack k : exec s stack k = k (on_stack s stack).
  Proof. unfold exec. cbn [meaning source]. now rewrite rev_involutive. Qed.

  Hypothesis Hcalls : good calls.

  Lemma exec_same A stack k k' : well_sorted A = true -> source A <= length stack ->
    (forall after, length after = length stack - source A + target A -> k after == k' after) ->
    exec A stack k == exec A stack k'.
  Proof. intros ? ? Hk. apply meaning_same; auto; [sorts | intros; apply Hk; sorts]. Qed.

  Lemma exec_push A B stack k : well_sorted (A ~> B) = true -> source (A ~> B) <= length stack ->
    exec (A ~> B) stack k == exec A stack (fun stack => exec B stack k).
  Proof.
    intros Hsorted Hstack. unfold exec, push, full_count. cbn [meaning source].
    cut_list stack (source A) a rest. cut_list rest (source B - target A) b below.
    rewrite (firstn_front (source A) a), (skipn_front (source A) a), (app_assoc a) by sorts. lists.
    apply meaning_same; auto; [sorts | intros r Hr].
    assert (Hrev : length (rev r) = target A) by sorts. revert Hrev. generalize (rev r). clear r Hr. intros r Hr.
    cut_list r (Nat.min (target A) (source B)) handed kept. lists.
    destruct (one_is_empty kept b) as [-> | ->]; [sorts | lists; rewrite (app_assoc handed) |]; in_step.
  Qed.

  Lemma exec_chain links stack k : forallb well_sorted links = true -> needs links <= length stack ->
    exec (chain links) stack k == execute links stack k.
  Proof.
    destruct links as [|A rest]; [easy|]. cbn [chain]. revert A.
    induction rest as [|B rest IH]; intros A Hsorted Hstack; [easy|]. cbn [fold_left forallb needs] in *.
    eapply similar_trans; [apply IH | apply exec_push]; cbn [forallb needs]; sorts.
  Qed.

  Lemma meaning_chain links args k : forallb well_sorted links = true -> length args = needs links ->
    execute links args (fun stack => k (rev stack)) == meaning c (chain links) env calls args k.
  Proof.
    intros Hsorted Hargs. destruct (chain_sorts links) as (? & ? & Hchain). rewrite Hsorted in Hchain.
    eapply similar_trans; [apply similar_sym, exec_chain; sorts|]. unfold exec. lists. in_step.
  Qed.
End Execution.

(** To equal a chain, an action has only to do what the links do in turn. *)
Lemma equal_chain A links :
  well_sorted A = true /\ forallb well_sorted links = true /\ source A = needs links /\ target A = leaves links ->
  (forall c t, declare c A t == fold_right (declare c) t links) ->
  (forall c env calls args k, good calls -> length args = source A ->
     meaning c A env calls args k == execute c env calls links args (fun stack => k (rev stack))) ->
  A === chain links.
Proof.
  intros (? & ? & ? & ?) Hdeclare Hmeaning. destruct (chain_sorts links) as (? & ? & ?). split; try congruence; intros.
  - eapply similar_trans; [apply Hmeaning | apply meaning_chain]; auto; lia.
  - now rewrite chain_declares.
Qed.

(** Whether the code of the second part simply follows that of the first. *)
Definition is_concatenation (A : action) : bool :=
  match A with Seq A B => full_count A B =? 0 | Push n A B => full_count A B =? n | _ => false end.

Lemma seq_is_push A B : well_sorted (Seq A B) = true -> Seq A B === Push 0 A B.
Proof. intros. by_meaning. cbn [meaning]. in_step. Qed.

Lemma concatenation_is_push P A B : P = Seq A B \/ (exists n, P = Push n A B) ->
  is_concatenation P = true -> well_sorted P = true -> P === A ~> B.
Proof.
  intros [->|[n ->]] Hfull Hsorted; apply Nat.eqb_eq in Hfull; unfold push; rewrite Hfull;
    auto using seq_is_push, equal_refl.
Qed.

Lemma links_app l1 l2 :
  needs (l1 ++ l2) = needs l1 + (needs l2 - leaves l1) /\ leaves (l1 ++ l2) = (leaves l1 - needs l2) + leaves l2.
Proof. induction l1; cbn [app needs leaves]; lia. Qed.

Lemma execute_app c env calls l1 l2 k : good calls -> forall stack,
  execute c env calls l1 stack (fun stack => execute c env calls l2 stack k) == execute c env calls (l1 ++ l2) stack k.
Proof. intros Hcalls. induction l1; intros; cbn [app execute]; [easy|]. apply meaning_free; auto. Qed.

(** Equation 4 of T: [~>] is associative. *)
Theorem chains_join A B l1 l2 : A === chain l1 -> B === chain l2 -> A ~> B === chain (l1 ++ l2).
Proof.
  intros HA HB. destruct (chain_sorts l1) as (? & ? & Hl1), (chain_sorts l2) as (? & ? & Hl2), (links_app l1 l2).
  rewrite (right_sorted _ _ HA) in Hl1. rewrite (right_sorted _ _ HB) in Hl2. symmetry in Hl1, Hl2.
  apply equal_trans with (chain [chain l1; chain l2]); learn.
  { cbn [chain fold_left]. unfold push, full_count. use_sorts. apply push_equal; auto. sorts. }
  apply equal_chain.
  - rewrite forallb_app. cbn [chain fold_left]. sorts.
  - intros. now rewrite chain_declares, fold_right_app, <- !chain_declares.
  - intros c env calls args k Hcalls Hargs. cbn [chain fold_left] in Hargs.
    eapply similar_trans; [apply similar_sym, meaning_chain; cbn [forallb needs]; auto; sorts|].
    eapply similar_trans; [|now apply execute_app]. eapply similar_trans; [|apply exec_chain; auto; sorts].
    cbn [execute]. apply exec_same; auto; [sorts | intros]. apply exec_chain; auto; sorts.
Qed.
