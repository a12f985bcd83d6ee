(** Tidying keeps meaning, and keeps code free of variables. *)
From Semimp Require Export Tidy.

(** The second links do what the first do, on any stack that is tall enough for those. *)
Record replaces (old new : list action) : Prop := {
  no_deeper : needs new <= needs old /\ leaves new + needs old = leaves old + needs new;
  no_new_links : forall test : action -> bool, (forall s : shuffle, test s = true) -> forallb test old = true -> forallb test new = true;
  declares_same : forall c t, fold_right (declare c) t old = fold_right (declare c) t new;
  executes_same : forall c env calls stack k, good calls -> forallb well_sorted old = true -> needs old <= length stack ->
    execute c env calls old stack k == execute c env calls new stack k }.

Lemma replaces_refl links : replaces links links.
Proof. split; auto. Qed.

Lemma replaces_trans l1 l2 l3 : replaces l1 l2 -> replaces l2 l3 -> replaces l1 l3.
Proof.
  intros [? ? Hd Hx] [? ? Hd' Hx']; split; auto; intros; [lia | now rewrite Hd|].
  eapply similar_trans; [apply Hx | apply Hx']; auto; lia.
Qed.

Lemma replaces_after before old new : replaces old new -> replaces (before ++ old) (before ++ new).
Proof.
  intros H. induction before as [|A before [? ? Hd Hx]]; [easy|].
  split; cbn [app needs leaves forallb fold_right execute]; intros; unpack; auto using andb_true_intro; [lia | now rewrite Hd |].
  apply exec_same; auto; [lia | intros; apply Hx; auto; lia].
Qed.

(** ** A shuffle does the same to any items *)

Lemma on_stack_length {X} s (l : list X) : inputs s <= length l -> length (on_stack s l) = length l - inputs s + outputs s.
Proof. intros. unfold on_stack. rewrite app_length, move_length; sorts. Qed.

Lemma on_stack_map {X} (f : nat -> X) s l rest : inputs s <= length l ->
  on_stack s (map f l ++ rest) = map f (on_stack s l) ++ rest.
Proof.
  intros. cut_list l (inputs s) a b. unfold on_stack. rewrite map_app, <- app_assoc.
  rewrite !firstn_front, !skipn_front, map_app, <- app_assoc by now rewrite ?map_length. f_equal.
  destruct s; cbn [move]; now rewrite ?map_app, ?map_rev, ?firstn_map, ?skipn_map.
Qed.

Lemma shuffled_map {X} (f : nat -> X) rest shuffles : forall l, needs (map Shuffle shuffles) <= length l ->
  shuffled shuffles (map f l ++ rest) = map f (shuffled shuffles l) ++ rest /\
  length (shuffled shuffles l) = length l - needs (map Shuffle shuffles) + leaves (map Shuffle shuffles).
Proof.
  unfold shuffled. induction shuffles as [|s shuffles IH]; cbn [map needs leaves fold_left source target]; intros l H.
  - split; [easy | lia].
  - pose proof (on_stack_length s l). rewrite on_stack_map by lia. destruct (IH (on_stack s l)); [lia | split; [easy | lia]].
Qed.

Lemma numbered (l : list value) : exists f, l = map f (seq 0 (length l)).
Proof.
  exists (fun i => nth i l zero). induction l as [|v l IH]; [easy|]. cbn [length seq map]. rewrite <- seq_shift, map_map.
  cbn. now f_equal.
Qed.

Lemma execute_shuffles c env calls shuffles links k : forall stack,
  execute c env calls (map Shuffle shuffles ++ links) stack k = execute c env calls links (shuffled shuffles stack) k.
Proof. induction shuffles; intros; [easy|]. cbn [map app execute]. now rewrite exec_shuffle, IHshuffles. Qed.

Theorem shuffles_compose shuffles others links : same_effect shuffles others = true ->
  replaces (map Shuffle shuffles ++ links) (map Shuffle others ++ links).
Proof.
  unfold same_effect. destruct (list_eq_dec _ _ _) as [Hsame|]; intros H; unpack; [|discriminate].
  set (n := needs (map Shuffle shuffles)) in *.
  pose proof (fun f rest s => @shuffled_map value f rest s (seq 0 n)) as Hmap. rewrite seq_length in Hmap.
  destruct (links_app (map Shuffle shuffles) links), (links_app (map Shuffle others) links). split.
  - destruct (Hmap (fun _ => zero) [] shuffles) as [_ E], (Hmap (fun _ => zero) [] others) as [_ E']; auto.
    rewrite Hsame in E. lia.
  - intros test Htest. rewrite !forallb_app. intros [_ ->]%andb_prop. rewrite andb_true_r.
    apply forallb_forall. intros ? (s & <- & _)%in_map_iff. apply Htest.
  - intros c t. assert (Hnone : forall l, fold_right (declare c) t (map Shuffle l ++ links) = fold_right (declare c) t links)
      by now induction l. now rewrite !Hnone.
  - intros c env calls stack k _ _ Hstack. cut_list stack n a rest. destruct (numbered a) as [f Ha]. rewrite Hlength in Ha.
    now rewrite !execute_shuffles, Ha, (proj1 (Hmap f rest shuffles ltac:(easy))), (proj1 (Hmap f rest others ltac:(easy))), Hsame.
Qed.

Theorem identity_goes A links : is_identity A = true -> replaces (A :: links) links.
Proof.
  destruct A; try discriminate; [|apply (shuffles_compose [s] [])].
  split; cbn [needs leaves source target]; auto; [lia|]. now intros test _ [_ ?]%andb_prop.
Qed.

Lemma single_replaces shuffles s links : single shuffles = Some s ->
  replaces (map Shuffle shuffles ++ links) (Shuffle s :: links).
Proof. intros [_ H]%find_some. now apply (shuffles_compose shuffles [s]). Qed.

Lemma keep_replaces done A links : replaces (rev done ++ A :: links) (rev (keep done A) ++ links).
Proof.
  unfold keep. destruct (is_identity A) eqn:E; [now apply replaces_after, identity_goes|].
  cbn [rev]. rewrite <- app_assoc. apply replaces_refl.
Qed.

Lemma absorb_replaces done links : forall s, replaces (rev done ++ Shuffle s :: links) (rev (absorb done s) ++ links).
Proof.
  induction done as [|[] done IH]; intros next; try apply keep_replaces. cbn [absorb].
  destruct (single _) eqn:E; [|apply keep_replaces]. eapply replaces_trans; [|apply IH].
  cbn [rev]. rewrite <- app_assoc. apply replaces_after, (single_replaces _ _ _ E).
Qed.

Lemma merge_replaces links : forall done, replaces (rev done ++ links) (rev (fold_left merge links done)).
Proof.
  induction links as [|A links IH]; intros done; [rewrite app_nil_r; apply replaces_refl|].
  eapply replaces_trans; [|apply IH]. destruct A; try apply keep_replaces. cbn [merge].
  eapply replaces_trans; [|apply absorb_replaces]. apply replaces_after.
  destruct (single _) eqn:E; [apply (single_replaces _ _ _ E) | apply replaces_refl].
Qed.

Lemma filter_replaces links : replaces links (filter (fun link => negb (is_identity link)) links).
Proof.
  induction links as [|A links IH]; [apply replaces_refl|]. cbn [filter].
  destruct (is_identity A) eqn:E; [eauto using replaces_trans, identity_goes | now apply (replaces_after [A])].
Qed.

(** ** Editing every chain *)

Definition improves (A B : action) : Prop := A === B /\ forall xs, code_over xs A = true -> code_over xs B = true.

Lemma improves_trans A B C : improves A B -> improves B C -> improves A C.
Proof. intros [] []; split; eauto using equal_trans. Qed.

Lemma replaced_chain old new : forallb well_sorted old = true -> replaces old new ->
  improves (chain old) (chain (if needs new =? needs old then new else Shuffle (Flip 0 (needs old)) :: new)).
Proof.
  intros Hsorted [? Hlinks Hdeclare Hexecute]. destruct (chain_sorts old) as (? & ? & Hchain). rewrite Hsorted in Hchain.
  pose proof (Hlinks well_sorted ltac:(easy) Hsorted). split.
  - apply equal_chain; destruct (Nat.eqb_spec (needs new) (needs old)); cbn [forallb needs leaves]; try sorts; intros.
    1-2: now rewrite chain_declares, Hdeclare.
    all: eapply similar_trans; [apply similar_sym, meaning_chain | eapply similar_trans; [apply Hexecute|]]; auto; try lia.
    cbn [execute]. rewrite exec_shuffle. unfold on_stack. cbn [inputs move]. now lists.
  - intros xs. rewrite !chain_code. destruct (_ =? _); now apply Hlinks.
Qed.

Section Edit.
  Variable edit : list action -> list action.
  Hypothesis Hedit : forall links, replaces links (edit links).

  Lemma rebuild_improves A links : improves A (chain links) -> improves A (rebuild edit A links).
  Proof.
    intros H. unfold rebuild. destruct (is_chain A); [|easy]. eapply improves_trans; [exact H|].
    destruct H as [H _], (chain_sorts links) as (Hneeds & _ & Hsorted). rewrite (same_source _ _ H), Hneeds.
    apply replaced_chain; [rewrite <- Hsorted; apply H | apply Hedit].
  Qed.

  Lemma links_improve A : well_sorted A = true -> improves A (chain (links_of edit A)).
  Proof.
    induction A as [A IH] using parts_induction. intros Hsorted.
    assert (Hparts : forall a, In a (parts A) -> improves a (chain (links_of edit a))) by eauto using parts_sorted.
    assert (Hlink : improves A (map_parts (edit_chains edit) A)).
    { assert (H : forall a, In a (parts A) -> improves a (edit_chains edit a)) by (intros; now apply rebuild_improves, Hparts).
      split; [apply map_parts_equal; [easy | apply H]|].
      pose proof (fun a Ha => proj2 (H a Ha)) as Hcode. clear -Hcode.
      destruct A; cbn [map_parts code_over parts In] in *; intros; unpack; auto 7 using andb_true_intro. }
    destruct A; try exact Hlink; cbn [links_of]; destruct (is_chain _) eqn:E; try exact Hlink.
    all: apply andb_prop in E as [E _]; destruct (Hparts A1) as [? H1], (Hparts A2) as [? H2]; cbn [parts In]; auto.
    all: split; [eapply equal_trans; [|apply chains_join; eassumption]; eauto using concatenation_is_push|].
    all: intros xs [? ?]%andb_prop; now rewrite chain_code, forallb_app, <- !chain_code, H1, H2.
  Qed.

  Lemma edit_improves A B : improves A B -> improves A (edit_chains edit B).
  Proof. intros H. eapply improves_trans; [exact H | apply rebuild_improves, links_improve, H]. Qed.
End Edit.

Theorem tidy_keeps_meaning A : well_sorted A = true -> improves A (tidy A).
Proof.
  intros. repeat apply edit_improves; auto using replaces_refl, filter_replaces.
  - intros links. apply (merge_replaces links []).
  - split; auto using equal_refl.
Qed.
