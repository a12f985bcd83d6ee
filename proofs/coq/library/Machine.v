(** A machine that performs trees. It gives their meaning to scopes, procedures, closures, escapes and faults.
    The other operators are a parameter, and Standard.v has the usual ones. *)
From Semimp Require Export Meaning.

(** Cells and variables name places. A procedure names its body, and the scope that declared it. *)
Record scope := {
  cells : list (string * nat);
  procedures : list (string * (nat * nat));
  variables : list (string * nat);
  inherited : list (string * nat);
  outermost : bool }.

(** A place holds what was last written under its key. All that is not in a scope is in a place. *)
Inductive key :=
| Local (n : nat) | Global (x : string) | Cell (x : string) | Element (array : string) (index : Z)
| Size (object : nat) | Field (object : nat) (index : value).

Record state := {
  scopes : list scope; places : list (key * option value); allocated : nat; input : string; output : string }.

Definition outermost_scope : scope := Build_scope [] [] [] [] true.
Definition scope_at (here : nat) (s : state) : scope := nth here (scopes s) outermost_scope.

Fixpoint look_up {X} (x : string) (bindings : list (string * X)) : option X :=
  match bindings with [] => None | (y, item) :: rest => if String.eqb x y then Some item else look_up x rest end.

Definition with_scopes (all : list scope) (s : state) : state :=
  Build_state all (places s) (allocated s) (input s) (output s).
Definition add_scope (new : scope) (s : state) : state := with_scopes (scopes s ++ [new]) s.
Definition set_scope (here : nat) (new : scope) (s : state) : state :=
  with_scopes (firstn here (scopes s) ++ new :: skipn (S here) (scopes s)) s.
Definition allocate (s : state) : state := Build_state (scopes s) (places s) (S (allocated s)) (input s) (output s).

Definition open_scope (outer : scope) : state -> state :=
  add_scope (Build_scope (cells outer) (procedures outer) (variables outer) (variables outer) false).

(** The cells of the outermost scope are those of the store. *)
Definition declare_cell (x : string) (here : nat) (s : state) : state :=
  let (c, p, v, i, o) := scope_at here s in
  if o then s else allocate (set_scope here (Build_scope ((x, allocated s) :: c) p v i o) s).

Definition declare_procedure (f : string) (body here : nat) (s : state) : state :=
  let (c, p, v, i, o) := scope_at here s in set_scope here (Build_scope c ((f, (body, here)) :: p) v i o) s.

Inductive ending :=
| Gave (results : list value)
| Escaped (label : string) (carried : list string) (thrown : list value)
| Faulted (text : string) (shown : list value)
| Unfinished.

Record operators := {
  on_values : value_operator -> list value -> value;
  on_state : operator -> list value -> nat -> state -> ending * state }.

Inductive reply := Ends (e : ending) (s : state) | Calls (body : nat) (outer : scope) (args : list value).

Definition answer (ops : operators) (o : operator) (args : list value) (here : nat) (s : state) : reply :=
  let is := String.eqb (name o) in
  if is "throw"%string || is "escape"%string then Ends (Escaped (subject o) (takes o) args) s
  else if is "fault"%string then Ends (Faulted (subject o) args) s
  else if is "call"%string then
    match look_up (subject o) (procedures (scope_at here s)) with
    | Some (body, declaring) => let (c, p, _, i, o) := scope_at declaring s in Calls body (Build_scope c p i i o) args
    | None => Ends (Faulted "this procedure is not declared" []) s
    end
  else if is "enact"%string then
    match args with
    | Closure arity body kept :: rest =>
        if arity =? length rest then Calls body (scope_at kept s) rest
        else Ends (Faulted "this closure takes another number of arguments" []) s
    | _ => Ends (Faulted "this is no closure" []) s
    end
  else let (e, s) := on_state ops o args here s in Ends e s.

Definition catches (label : string) (carried : list string) (e : ending) : option (list value) :=
  match e with
  | Escaped other domains thrown =>
      if list_eq_dec string_dec (label :: carried) (other :: domains) then Some thrown else None
  | _ => None
  end.

(** A run also keeps the bodies of its procedures and closures. *)
Definition bodies := list (list value -> tree).

Definition after (first : ending * state * bodies) (next : list value -> state -> bodies -> ending * state * bodies) :=
  match first with (Gave results, s, b) => next results s b | _ => first end.

Fixpoint perform (ops : operators) (steps : nat) (t : tree) (here : nat) (s : state) (b : bodies) : ending * state * bodies :=
  match steps with
  | 0 => (Unfinished, s, b)
  | S steps =>
      let perform := perform ops steps in
      let enter outer body := perform body (length (scopes s)) (open_scope outer s) b in
      let continue next results := perform (next results) here in
      match t with
      | Give results => (Gave results, s, b)
      | Cut => (Unfinished, s, b)
      | Request o args next =>
          after match answer ops o args here s with
                | Ends e s => (e, s, b)
                | Calls body outer args => enter outer (nth body b (fun _ => Cut) args)
                end (continue next)
      | Enter body next => after (enter (scope_at here s) body) (continue next)
      | DeclareCell x rest => perform rest here (declare_cell x here s) b
      | DeclareProcedure f body rest => perform rest here (declare_procedure f (length b) here s) (b ++ [body])
      | Guard label carried body handler next =>
          let '(e, s, b) := perform body here s b in
          after match catches label carried e with
                | Some thrown => perform (handler thrown) here s b
                | None => (e, s, b)
                end (continue next)
      | Closing arity body next =>
          continue next [Closure arity (length b) (length (scopes s))] (add_scope (scope_at here s) s) (b ++ [body])
      end
  end.

(** How an action ends, and the state that it leaves, with its output. It diverges if it is [Unfinished] for every [fuel]. *)
Definition run (ops : operators) (fuel : nat) (A : action) (args : list value) (s : state) : ending * state :=
  fst (perform ops fuel (tree_of {| compute := on_values ops; depth := fuel |} A args) 0 s []).

(** ** The machine cannot tell similar trees apart *)

Section Similar.
  Variables (lax : Prop) (ops : operators).

  Let similar_bodies : bodies -> bodies -> Prop := Forall2 (fun f g => forall args, similar lax (f args) (g args)).

  Inductive agree : ending * state * bodies -> ending * state * bodies -> Prop :=
  | agree_same e s b b' : similar_bodies b b' -> agree (e, s, b) (e, s, b')
  | agree_lax s b other : lax -> agree (Unfinished, s, b) other.

  Lemma after_agrees first first' next next' :
    agree first first' -> (forall r s b b', similar_bodies b b' -> agree (next r s b) (next' r s b')) ->
    agree (after first next) (after first' next').
  Proof. intros [[] s b b' H|] Hnext; cbn; auto using agree. Qed.

  Lemma bodies_agree b b' : similar_bodies b b' ->
    length b = length b' /\ forall i args, similar lax (nth i b (fun _ => Cut) args) (nth i b' (fun _ => Cut) args).
  Proof.
    induction 1 as [|f g b b' Hf _ [Hn IH]]; (split; [cbn; congruence | intros [|i] args; cbn; auto using similar_cut]).
  Qed.

  Theorem perform_agrees steps : forall steps' t t' here s b b',
    steps = steps' \/ lax /\ steps <= steps' -> similar lax t t' -> similar_bodies b b' ->
    agree (perform ops steps t here s b) (perform ops steps' t' here s b').
  Proof.
    induction steps as [|steps IH]; intros steps' t t' here s b b' Hsteps Ht Hb.
    { destruct Hsteps as [<-|[]]; cbn; auto using agree. }
    destruct steps' as [|steps']; [destruct Hsteps as [H|[_ H]]; inversion H|].
    assert (Hless : steps = steps' \/ lax /\ steps <= steps') by (destruct Hsteps as [|[]]; auto with arith).
    specialize (fun t t' here s b b' => IH steps' t t' here s b b' Hless).
    destruct (bodies_agree b b' Hb) as [Hlength Hnth].
    destruct Ht; [now apply agree_lax | ..]; cbn [perform]; rewrite <- ?Hlength; auto using agree, after_agrees.
    - apply after_agrees; auto. destruct (answer ops o args here s); auto using agree.
    - apply IH; auto. apply Forall2_app; auto.
    - destruct (IH t t' here s b b') as [e|]; auto; [|now apply agree_lax].
      apply after_agrees; auto. destruct (catches label carried e); auto using agree.
    - apply IH; auto. apply Forall2_app; auto.
  Qed.
End Similar.

Corollary similar_runs ops steps t t' here s :
  t == t' -> fst (perform ops steps t here s []) = fst (perform ops steps t' here s []).
Proof. intros H. destruct (perform_agrees False ops steps steps t t' here s [] []); auto; contradiction. Qed.
