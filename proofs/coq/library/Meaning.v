(** The meaning of an action, in continuation style, is a tree of all that it may ask of a machine.
    Variables, choices, loops and the stack are gone from the tree. Machine.v performs what remains. *)
From Semimp Require Export Actions.

Inductive tree :=
| Give (results : list value)
| Cut                                                  (* the approximation goes no deeper *)
| Request (o : operator) (arguments : list value) (next : list value -> tree)
| Enter (body : tree) (next : list value -> tree)      (* a new scope, whose declarations come first *)
| DeclareCell (x : string) (rest : tree)
| DeclareProcedure (f : string) (body : list value -> tree) (rest : tree)
| Guard (label : string) (carried : list string) (body : tree) (handler next : list value -> tree)
| Closing (arity : nat) (body next : list value -> tree).

Definition continuation := list value -> tree.
Definition routine := list value -> continuation -> tree.

(** The value operators, and how often a [fix] may unfold. The meaning proper is the limit as [depth] grows. *)
Record setting := { compute : value_operator -> list value -> value; depth : nat }.

Definition assign {X} (x : string) (v : X) (env : string -> X) : string -> X :=
  fun y => if String.eqb y x then v else env y.

Definition zero := Integer 0.
Definition is_tt (v : value) : bool := match v with Truth b => b | _ => false end.
Definition no_values : string -> value := fun _ => zero.
Definition no_routines : string -> routine := fun _ _ _ => Cut.

(** Exactly [n] values. It changes nothing in a run of a well-sorted program, and spares the theorems
    any hypothesis about what operators give. *)
Fixpoint exactly (n : nat) (values : list value) : list value :=
  match n with 0 => [] | S n => hd zero values :: exactly n (tl values) end.

Fixpoint evaluate (c : setting) (env : string -> value) (V : term) : value :=
  match V with
  | Const v => v
  | Var x => env x
  | Apply f operands => compute c f (map (evaluate c env) operands)
  end.

(** Both lists start at the top of the stack. *)
Definition move {X} (s : shuffle) (values : list X) : list X :=
  match s with
  | Pop => []
  | Copy => values ++ values
  | Up n => skipn n values ++ firstn n values
  | Down _ => skipn 1 values ++ firstn 1 values
  | Flip count n => rev (skipn (n - count) values) ++ firstn (n - count) values
  end.

Fixpoint approximate (n : nat) (unfold : routine -> routine) : routine :=
  match n with 0 => fun _ _ => Cut | S n => unfold (fun args k => approximate n unfold args k) end.

Definition request (o : operator) (args : list value) (k : continuation) : tree :=
  Request o args (fun results => k (exactly (length (gives o)) results)).

Definition cannot_quantify : operator :=
  op "fault" "a quantifier cannot be run; it belongs in an invariant" [] ["T"%string].

Definition declares_cell (o : operator) : bool := String.eqb (name o) "variable" || String.eqb (name o) "constant".

(** Arguments are in the order consumed, and results in the order produced. So on a stack,
    arguments start at the top and results end there. *)
Fixpoint meaning (c : setting) (A : action) (env : string -> value) (calls : string -> routine)
    (args : list value) (k : continuation) {struct A} : tree :=
  match A with
  | Skip | Procedure _ _ | Invariant _ => k []
  | Seq A B =>
      meaning c A env calls (firstn (source A) args) (fun first =>
      meaning c B env calls (skipn (source A) args) (fun second => k (first ++ second)))
  | Pass n A B =>
      meaning c A env calls (firstn (source A) args) (fun first =>
      meaning c B env calls (firstn n first ++ skipn (source A) args) (fun second => k (skipn n first ++ second)))
  | Push n A B =>
      meaning c A env calls (firstn (source A) args) (fun first =>
      meaning c B env calls (firstn n (rev first) ++ skipn (source A) args) (fun second =>
      k (rev (skipn n (rev first)) ++ second)))
  | Produce V => k [evaluate c env V]
  | Bind x A => meaning c A (assign x (hd zero args) env) calls (tl args) k
  | Choice A B => if is_tt (hd zero args) then meaning c A env calls (tl args) k else meaning c B env calls (tl args) k
  | Fix y A =>
      approximate (depth c) (fun self args => meaning c A env (assign y self calls) (exactly (source A) args)) args k
  | Recur y _ n => calls y args (fun results => k (exactly n results))
  | Op o => request o args k
  | Stacked o => request o (rev args) k
  | Compute f _ => k [compute c f (rev args)]
  | Shuffle s => k (rev (move s args))
  | Scope A => Enter (declare c A (meaning c A env calls args Give)) (fun results => k (exactly (target A) results))
  | Catch label carried A B =>
      Guard label carried (meaning c A env calls (firstn (source A) args) Give)
        (fun thrown => meaning c B env calls (exactly (length carried) thrown ++ skipn (source A) args) Give)
        (fun results => k (exactly (target A) results))
  | Close n A =>
      Closing (source A - n)
        (fun later => declare c A (meaning c A env calls (args ++ exactly (source A - n) later) Give))
        (fun closure => k (exactly 1 closure))
  | Quantifier _ _ => request cannot_quantify [] k
  | Operand _ n A => meaning c A no_values no_routines (exactly (source A) args) (fun results => k (exactly n results))
  end

(** What an action leaves to the scope around it. A cell or a procedure is declared throughout that scope. *)
with declare (c : setting) (A : action) (rest : tree) {struct A} : tree :=
  match A with
  | Op o | Stacked o => if declares_cell o then DeclareCell (subject o) rest else rest
  | Procedure f A =>
      DeclareProcedure f (fun args => declare c A (meaning c A no_values no_routines (exactly (source A) args) Give)) rest
  | Seq A B | Pass _ A B | Push _ A B | Choice A B | Catch _ _ A B => declare c A (declare c B rest)
  | Bind _ A | Fix _ A | Invariant A | Quantifier _ A | Operand _ _ A => declare c A rest
  | _ => rest
  end.

(** A whole program is a scope. *)
Definition tree_of (c : setting) (A : action) (args : list value) : tree :=
  declare c A (meaning c A no_values no_routines (exactly (source A) args) Give).

(** Trees with the same branches. If [lax], the first may also be cut short. *)
Inductive similar (lax : Prop) : tree -> tree -> Prop :=
| similar_lax t : lax -> similar lax Cut t
| similar_cut : similar lax Cut Cut
| similar_give results : similar lax (Give results) (Give results)
| similar_request o args k k' :
    (forall r, similar lax (k r) (k' r)) -> similar lax (Request o args k) (Request o args k')
| similar_enter t t' k k' :
    similar lax t t' -> (forall r, similar lax (k r) (k' r)) -> similar lax (Enter t k) (Enter t' k')
| similar_cell x t t' : similar lax t t' -> similar lax (DeclareCell x t) (DeclareCell x t')
| similar_procedure f b b' t t' :
    (forall r, similar lax (b r) (b' r)) -> similar lax t t' ->
    similar lax (DeclareProcedure f b t) (DeclareProcedure f b' t')
| similar_guard label carried t t' h h' k k' :
    similar lax t t' -> (forall r, similar lax (h r) (h' r)) -> (forall r, similar lax (k r) (k' r)) ->
    similar lax (Guard label carried t h k) (Guard label carried t' h' k')
| similar_closing n b b' k k' :
    (forall r, similar lax (b r) (b' r)) -> (forall r, similar lax (k r) (k' r)) ->
    similar lax (Closing n b k) (Closing n b' k').

Infix "==" := (similar False) (at level 70).

Lemma similar_refl lax t : similar lax t t.
Proof. induction t; [apply similar_give | apply similar_cut | constructor ..]; auto. Qed.

Lemma similar_sym t u : t == u -> u == t.
Proof. induction 1; [contradiction | apply similar_cut | constructor ..]; auto. Qed.

Lemma similar_trans lax t u v : similar lax t u -> similar lax u v -> similar lax t v.
Proof.
  intros H; revert v; induction H; intros v Hv; [now apply similar_lax | assumption | ..];
    inversion Hv; subst; constructor; auto.
Qed.

Lemma similar_weaken lax t u : t == u -> similar lax t u.
Proof. induction 1; [contradiction | apply similar_cut | constructor ..]; auto. Qed.
