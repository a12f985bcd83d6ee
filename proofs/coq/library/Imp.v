(** Mosses's Table 7, the implementation of S by Tx', and the theorem that it keeps meaning. *)
From Semimp Require Export Stack.

Fixpoint imp_term (V : term) : action :=
  match V with
  | Apply f [V] => Push 1 (imp_term V) (Compute f 1)
  | Apply f [V1; V2] => Push 2 (imp_term V1 ;; imp_term V2) (Compute f 2)
  | Apply f operands => chain (map imp_term operands ++ [Compute f (length operands)])
  | _ => Produce V
  end.

Fixpoint imp (A : action) : action :=
  match A with
  | Pass n A B => Push n (imp A ~> Flip n (target A)) (imp B)
  | Produce V => imp_term V
  | Op o => if stackable o then Flip (length (takes o)) (length (takes o)) ~> Stacked o else A
  | _ => map_parts imp A
  end.

(** ** Each row *)

Theorem pass_row n A B : well_sorted (Pass n A B) = true -> Pass n A B === Push n (A ~> Flip n (target A)) B.
Proof.
  intros. by_meaning. cbn [meaning source inputs move]. unfold full_count. cbn [source inputs].
  replace (source A + (target A - Nat.min (target A) (target A))) with (source A) by lia.
  cut_list args (source A) a b. lists. step.
  cut_list r n handed kept. in_step.
Qed.

Theorem stacked_row o : Op o === Flip (length (takes o)) (length (takes o)) ~> Stacked o.
Proof. by_meaning. cbn [meaning source inputs move]. rewrite Nat.sub_diag. unfold request. in_step. Qed.

Lemma produced_exec V A c env calls stack k : Produce V === A -> good calls ->
  k (evaluate c env V :: stack) == exec c env calls A stack k.
Proof.
  intros H Hcalls. unfold exec. rewrite <- (same_source _ _ H).
  exact (same_meaning _ _ H c env calls [] (fun r => k (rev r ++ stack)) Hcalls eq_refl).
Qed.

Theorem apply_row f operands : Forall (fun V => Produce V === imp_term V) operands ->
  Produce (Apply f operands) === chain (map imp_term operands ++ [Compute f (length operands)]).
Proof.
  intros H. apply equal_chain.
  - enough (Hall : forall n, let links := map imp_term operands ++ [Compute f (length operands + n)] in
      forallb well_sorted links = true /\ needs links = n /\ leaves links = 1).
    { specialize (Hall 0). rewrite Nat.add_0_r in Hall. sorts. }
    induction H as [|V rest HV _ IH]; intros n; [cbn; lia|]. specialize (IH (S n)). learn.
    cbn [map app forallb needs leaves length]. rewrite Nat.add_succ_comm. sorts.
  - intros c t. generalize (length operands). induction H as [|V rest HV _ IH]; intros n; [easy|].
    apply (equal_declare _ _ HV), IH.
  - intros c env calls [|] k Hcalls; [intros _ | easy]. cbn [meaning evaluate].
    enough (Hall : forall stack, k [compute c f (rev stack ++ map (evaluate c env) operands)] ==
      execute c env calls (map imp_term operands ++ [Compute f (length operands + length stack)]) stack (fun s => k (rev s))).
    { specialize (Hall []). now rewrite Nat.add_0_r in Hall. }
    induction H as [|V rest HV _ IH]; intros stack; cbn [map app execute length].
    + unfold exec. cbn [meaning source]. now lists.
    + eapply similar_trans; [|apply produced_exec; eauto]. specialize (IH (evaluate c env V :: stack)).
      cbn [rev length] in IH. now rewrite <- app_assoc, <- Nat.add_succ_comm in IH.
Qed.

Theorem imp_term_keeps_meaning V : Produce V === imp_term V.
Proof.
  induction V as [| |f operands IH] using term_induction; try now apply equal_refl.
  pose proof (apply_row f operands IH) as H. destruct IH as [|V1 ? H1 [|V2 ? H2 []]]; try exact H;
    (eapply equal_trans; [exact H | clear H; learn; cbn [imp_term map app chain fold_left length]]).
  - unfold push. replace (full_count _ _) with 1 by sorts. apply equal_refl. sorts.
  - unfold push. replace (full_count (imp_term V1) _) with 0 by sorts. replace (full_count _ _) with 2 by sorts.
    apply push_equal; [apply equal_sym, seq_is_push | apply equal_refl | ]; sorts.
Qed.

(** ** The whole *)

Theorem imp_keeps_meaning A : well_sorted A = true -> A === imp A.
Proof.
  induction A as [A IH] using parts_induction. intros Hsorted.
  assert (Hparts : forall a, In a (parts A) -> a === imp a) by eauto using parts_sorted.
  pose proof (map_parts_equal imp A Hsorted Hparts) as H. destruct A; try exact H; cbn [imp].
  - assert (H1 : A1 === imp A1) by (apply Hparts; cbn; auto). cbn [map_parts] in H.
    eapply equal_trans; [exact H|]. rewrite (same_target _ _ H1). apply pass_row, H.
  - apply imp_term_keeps_meaning.
  - destruct (stackable o); [apply stacked_row | exact H].
Qed.
