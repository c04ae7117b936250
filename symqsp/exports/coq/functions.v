(* Models of expressions in x. A function that is no polynomial is checked from a hint, or is built up by
   doubling its argument from where a short Taylor polynomial is accurate. *)
Module Functions.
Import Models.

Lemma cos_small u : small (cos u - (1 - u * u / 2)) (u * u * (u * u) + u * u * (u * u)).
Proof.
  unfold small; destruct (Rle_lt_dec 1 (u * u)); [pose proof (COS_bound u); nra |].
  pose proof PI2_3_2; pose proof (cos_bound u 0 ltac:(nra) ltac:(nra)) as B.
  unfold cos_approx, cos_term in B; simpl in B; nra.
Qed.

Lemma sin_large y : small y 1 -> y * y <= 4 * (sin y * sin y).
Proof.
  assert (G : forall u, 0 <= u <= 1 -> u <= 2 * sin u).
  { intros u U; pose proof PI2_3_2; pose proof (proj1 (sin_bound u 0 ltac:(lra) ltac:(lra))) as B.
    unfold sin_approx, sin_term in B; simpl in B; assert (u * u <= 1) by nra; nra. }
  unfold small; intro Y; destruct (Rle_lt_dec 0 y); [specialize (G y) | specialize (G (- y)); rewrite sin_neg in G];
    specialize (G ltac:(lra)); nra.
Qed.

Lemma exp_small u : small u (/ 2) -> small (exp u - (1 + u)) (u * u + u * u).
Proof.
  pose proof (exp_ineq1_le u); pose proof (exp_ineq1_le (- u)); pose proof (exp_pos u).
  assert (exp u * exp (- u) = 1) by now rewrite <- exp_plus, Rplus_opp_r, exp_0.
  unfold small; intro U; assert (exp u * (1 - u) <= 1) by nra; assert (0 <= u * u * (1 - 2 * u)) by nra; nra.
Qed.

(* A hint is a series in fixed point. It may be empty where the model is nearly a constant. *)
Definition hint := list bigZ.

Inductive term :=
| X | Pi | Int (n : Z) | Ratio (n d : Z)
| Plus (a b : term) | Minus (a b : term) | Times (a b : term) | Opposite (a : term) | Power (a : term) (n : nat)
| Over (a b : term) (inverse : hint)
| Cos (a : term) | Sin (a : term) | Exp (a : term) | Cheb (n : nat) (a : term)
| Sqrt (a : term) (root root_of_root : hint)
| Abs (a : term) (root : hint) | Sign (a : term) (root : hint)
| Min (a b : term) (root : hint) | Max (a b : term) (root : hint).

Fixpoint denote (e : term) (x : R) : R :=
  match e with
  | X => x
  | Pi => PI
  | Int n => IZR n
  | Ratio n d => IZR n / IZR d
  | Plus a b => denote a x + denote b x
  | Minus a b => denote a x - denote b x
  | Times a b => denote a x * denote b x
  | Opposite a => - denote a x
  | Power a n => denote a x ^ n
  | Over a b _ => denote a x / denote b x
  | Cos a => cos (denote a x)
  | Sin a => sin (denote a x)
  | Exp a => exp (denote a x)
  | Cheb n a => T n (denote a x)
  | Sqrt a _ _ => sqrt (denote a x)
  | Abs a _ => Rabs (denote a x)
  | Sign a _ => sign (denote a x)
  | Min a b _ => Rmin (denote a x) (denote b x)
  | Max a b _ => Rmax (denote a x) (denote b x)
  end.

Section AtOnePoint.
Variable t : R.
Hypothesis Inside : -1 <= t <= 1.
Variable one : bigZ.
Hypothesis One : 0 < real one.

Notation "'near'" := (Models.near t one).
Notation "'times'" := (Models.times one).
Notation "'value'" := (Models.value t one).
Let unit := integer one 1.

Lemma unit_near : near unit 1.
Proof. now apply (integer_ok t one 1). Qed.
Lemma half_ok m y : near m y -> near (divide 2 m) (y / 2).
Proof. apply (divide_ok t Inside one 2); rewrite real_2; lra. Qed.

(* Follows the shape of a model, to find the number that it is near. *)
Ltac follow := repeat lazymatch goal with
  | |- near unit _ => apply unit_near
  | |- near (divide 2 _) _ => eapply half_ok
  | |- near (minus _ _) _ => eapply minus_ok
  | |- near (double _) _ => eapply double_ok
  | |- near (plus _ _) _ => eapply plus_ok
  | |- near (opposite _) _ => eapply opposite_ok
  | |- near (times _ _) _ => eapply (times_ok t Inside one One)
  | |- near (exact _) _ => eapply (exact_ok t one One)
  | H : near ?m _ |- near ?m _ => exact H
  end.

(** Cosines and exponentials, from k halvings of the argument *)

Fixpoint cosine (k : nat) (m : model) : model :=
  match k with
  | O => let s := times m m in widen (minus unit (divide 2 s)) (reach (double (times s s)))
  | S k' => let c := cosine k' (divide 2 m) in minus (double (times c c)) unit
  end.

Lemma cosine_ok k : forall m y, near m y -> near (cosine k m) (cos y).
Proof.
  induction k; intros m y M; cbn [cosine].
  - eapply widen_ok; [follow |]; pose proof (cos_small y) as C.
    eassert (E : near (double (times (times m m) (times m m))) _) by follow.
    apply reach_ok in E; [| easy]; unfold small in *; nra.
  - specialize (IHk _ _ (half_ok _ _ M)); eapply near_same; [follow |].
    replace y with (2 * (y / 2)) at 5 by field; rewrite cos_2a_cos; ring.
Qed.

Fixpoint exponential (k : nat) (m : model) : option model :=
  match k with
  | O => if (2 * reach m <=? one)%bigZ then Some (widen (plus unit m) (reach (double (times m m)))) else None
  | S k' => option_map (fun e => times e e) (exponential k' (divide 2 m))
  end.

(* If there is a model, it is near y. *)
Definition gives (o : option model) (y : R) : Prop := forall m, o = Some m -> near m y.

Lemma some_ok m y : near m y -> gives (Some m) y.
Proof. now intros M r [= <-]. Qed.
Lemma guarded_ok (b : bool) m y : (b = true -> near m y) -> gives (if b then Some m else None) y.
Proof. destruct b; [intro; now apply some_ok, H | easy]. Qed.

Lemma exponential_ok k : forall m y, near m y -> gives (exponential k m) (exp y).
Proof.
  induction k; intros m y M; cbn [exponential].
  - apply guarded_ok; intros B%real_le; rewrite real_mul, real_2 in B.
    pose proof (reach_ok t Inside _ _ _ M); pose proof (exp_small y ltac:(unfold small in *; nra)) as C.
    eapply widen_ok; [follow |]; eassert (E : near (double (times m m)) _) by follow.
    apply reach_ok in E; [| easy]; unfold small in *; nra.
  - specialize (IHk _ _ (half_ok _ _ M)); destruct (exponential k _) as [e |]; [apply some_ok | easy].
    specialize (IHk e eq_refl); eapply near_same; [follow |]; rewrite <- exp_plus; f_equal; field.
Qed.

(* A guess between 1 and 2 is as near to pi/2 as twice its cosine. *)
Definition half_pi (k : nat) (guess : bigZ) : option model :=
  if ((one <=? guess) && (guess <=? 2 * one))%bigZ
  then Some (widen (exact [guess]) (reach (double (cosine k (exact [guess]))))) else None.

Lemma half_pi_ok k guess : gives (half_pi k guess) (PI / 2).
Proof.
  apply guarded_ok; intros [A%real_le B%real_le]%andb_true_iff; rewrite real_mul, real_2 in B.
  pose proof (exact_ok t one One [guess]) as G; eapply widen_ok; [exact G |].
  apply (cosine_ok k), double_ok, reach_ok in G; [| easy]; set (g := value [guess]) in *.
  assert (g * real one = real guess) by (unfold g, Models.value; simplify; field; lra).
  assert (1 <= g <= 2) by nra; pose proof PI2_3_2; pose proof PI_4.
  pose proof (sin_large (PI / 2 - g) ltac:(unfold small; lra)) as S; rewrite sin_shift in S.
  assert (small (PI / 2 - g) (Rabs (cos g + cos g))) by (unfold small; split_Rabs; nra).
  unfold small in *; split_Rabs; nra.
Qed.

(** Inverses, signs and roots, from hints *)

Definition inverse (m : model) (h : hint) : option model :=
  let h := match h with [] => [(one * one / mean m)%bigZ] | _ => h end in
  let defect := reach (minus unit (times (exact h) m)) in
  if (2 * defect <=? one)%bigZ then Some (h, (2 * norm h * defect / one + 1)%bigZ) else None.

Lemma inverse_ok m h y : near m y -> gives (inverse m h) (/ y).
Proof.
  intro M; unfold inverse; generalize (match h with [] => [(one * one / mean m)%bigZ] | _ => h end); intro g.
  eassert (D : near (minus unit (times (exact g) m)) _) by follow; apply reach_ok in D; [| easy].
  generalize dependent (reach (minus unit (times (exact g) m))); intros defect D.
  apply guarded_ok; intros B%real_le; rewrite real_mul, real_2 in B.
  assert (L : / 2 <= value g * y) by (unfold small in D; nra).
  assert (I : small (/ (value g * y)) 2).
  { pose proof (Rinv_r (value g * y) ltac:(lra)); unfold small; nra. }
  pose proof (small_div _ _ _ One (small_mul _ _ _ _ (small_mul _ _ _ _ I (norm_small t Inside g 0)) D)) as E.
  pose proof (real_div (2 * norm g * defect) one One) as Q; rewrite !real_mul, real_2 in Q.
  replace (_ * _ / real one) with (/ y * real one - chebyshev 0 g t) in E at 1.
  - unfold Models.near, holds, small in *; simplify; lra.
  - replace (chebyshev 0 g t) with (value g * real one) by (unfold Models.value; field; lra); field; nra.
Qed.

(* The model or its opposite, whichever has a positive mean; and a lower bound on that, given a square below it. *)
Definition is_up (m : model) : bool := (0 <=? mean m)%bigZ.
Definition upright (m : model) : model := if is_up m then m else opposite m.
Definition floor (m : model) (h : hint) : bigZ := lowest (minus (upright m) (times (exact h) (exact h))).

Lemma upright_ok m y : near m y -> near (upright m) (if is_up m then y else - y).
Proof. unfold upright; destruct (is_up m); intro; follow. Qed.

Lemma floor_ok m h y : near m y -> real (floor m h) <= (if is_up m then y else - y) * real one.
Proof.
  intros M%upright_ok; eassert (L : near (minus (upright m) (times (exact h) (exact h))) _) by follow.
  apply lowest_ok in L; [| easy]; unfold floor; pose proof (Rle_0_sqr (value h)); unfold Rsqr in *; nra.
Qed.

Definition absolute (m : model) (h : hint) : model := let f := floor m h in widen (upright m) (BigZ.abs f - f).
Definition signum (m : model) (h : hint) : option model :=
  if (0 <? floor m h)%bigZ then Some (if is_up m then unit else opposite unit) else None.

Lemma absolute_ok m h y : near m y -> near (absolute m h) (Rabs y).
Proof.
  intro M; apply (widen_ok _ _ _ _ _ _ (upright_ok _ _ M)); pose proof (floor_ok m h y M).
  unfold small; simplify; destruct (is_up m); split_Rabs; nra.
Qed.

Lemma signum_ok m h y : near m y -> gives (signum m h) (sign y).
Proof.
  intros M%(floor_ok m h); apply guarded_ok; intros B%real_lt; rewrite real_0 in B.
  destruct (is_up m); (eapply near_same; [follow |]); unfold sign; repeat destruct Rlt_dec; nra.
Qed.

Definition square_root (m : model) (h h' : hint) : option model :=
  let h := match h with [] => [BigZ.sqrt (mean m * one)] | _ => h end in
  let defect := (reach (minus m (times (exact h) (exact h))) * one)%bigZ in
  let e := BigZ.abs (BigZ.sqrt defect + 1) in
  if (defect <=? e * e)%bigZ then Some (widen (absolute (exact h) h') e) else None.

Lemma square_root_ok m h h' y : near m y -> gives (square_root m h h') (sqrt y).
Proof.
  intro M; unfold square_root; generalize (match h with [] => [BigZ.sqrt (mean m * one)] | _ => h end); intro g.
  eassert (D : near (minus m (times (exact g) (exact g))) _) by follow; apply reach_ok in D; [| easy].
  generalize (BigZ.sqrt (reach (minus m (times (exact g) (exact g))) * one) + 1)%bigZ; intro e.
  apply guarded_ok; intros B%real_le; rewrite !real_mul in B.
  apply (widen_ok _ _ _ _ _ _ (absolute_ok _ h' _ (exact_ok t one One g))).
  assert (E : 0 <= real (BigZ.abs e)) by (rewrite real_abs; apply Rabs_pos).
  set (v := value g) in *; set (gap := sqrt y - Rabs v); assert (G : gap * gap <= Rabs (y - v * v)).
  { unfold gap; destruct (Rle_lt_dec y 0) as [N | P]; [rewrite (sqrt_neg_0 _ N); split_Rabs; nra |].
    pose proof (sqrt_pos y); rewrite <- (sqrt_sqrt y) at 3 by lra.
    destruct (Rle_lt_dec (sqrt y) (Rabs v)); split_Rabs; nra. }
  assert (gap * gap * real one <= real (reach (minus m (times (exact g) (exact g)))))
    by (unfold small in D; clearbody gap; split_Rabs; nra).
  assert (gap * real one * (gap * real one) <= real (BigZ.abs e) * real (BigZ.abs e)) by nra.
  generalize dependent (gap * real one); unfold small; intros; nra.
Qed.

(** Expressions *)

Fixpoint power (m : model) (n : nat) : model := match n with O => unit | S k => times m (power m k) end.
Fixpoint chebyshev_pair (m : model) (n : nat) : model * model :=
  match n with
  | O => (unit, m)
  | S k => let (a, b) := chebyshev_pair m k in (b, minus (times (double m) b) a)
  end.

Lemma power_ok m n y : near m y -> near (power m n) (y ^ n).
Proof. intro; induction n; cbn [power pow]; follow. Qed.

Lemma chebyshev_pair_ok m n y : near m y ->
  near (fst (chebyshev_pair m n)) (T n y) /\ near (snd (chebyshev_pair m n)) (T (S n) y).
Proof.
  intro M; induction n; cbn [chebyshev_pair]; [split; [apply unit_near | easy] |].
  destruct (chebyshev_pair m n), IHn; cbn [fst snd] in *; split; [easy |].
  rewrite T_step; eapply near_same; [follow | ring].
Qed.

Definition bind (o : option model) (f : model -> option model) : option model :=
  match o with Some m => f m | None => None end.
Notation "m <- o ; rest" := (bind o (fun m => rest)) (at level 60, o at next level, right associativity).

Lemma bind_ok o f y z : gives o y -> (forall m, near m y -> gives (f m) z) -> gives (bind o f) z.
Proof. destruct o as [m |]; [intros O F; apply F, O, eq_refl | easy]. Qed.

(* An exponential takes twice the halvings, because its Taylor polynomial is half as accurate. *)
Fixpoint model_of (k : nat) (right_angle : option model) (x : model) (e : term) : option model :=
  let of := model_of k right_angle x in
  match e with
  | X => Some x
  | Pi => h <- right_angle; Some (double h)
  | Int n => Some (integer one (BigZ.of_Z n))
  | Ratio n d => if (0 <? d)%Z then Some (fraction one (BigZ.of_Z n) (BigZ.of_Z d)) else None
  | Plus a b => m <- of a; n <- of b; Some (plus m n)
  | Minus a b => m <- of a; n <- of b; Some (minus m n)
  | Times a b => m <- of a; n <- of b; Some (times m n)
  | Opposite a => m <- of a; Some (opposite m)
  | Power a n => m <- of a; Some (power m n)
  | Over a b h => m <- of a; n <- of b; i <- inverse n h; Some (times m i)
  | Cos a => m <- of a; Some (cosine k m)
  | Sin a => m <- of a; h <- right_angle; Some (cosine k (minus h m))
  | Exp a => m <- of a; exponential (2 * k) m
  | Cheb n a => m <- of a; Some (fst (chebyshev_pair m n))
  | Sqrt a h h' => m <- of a; square_root m h h'
  | Abs a h => m <- of a; Some (absolute m h)
  | Sign a h => m <- of a; signum m h
  | Min a b h => m <- of a; n <- of b; Some (divide 2 (minus (plus m n) (absolute (minus m n) h)))
  | Max a b h => m <- of a; n <- of b; Some (divide 2 (plus (plus m n) (absolute (minus m n) h)))
  end.

Theorem model_of_ok k right_angle x y : gives right_angle (PI / 2) -> near x y ->
  forall e, gives (model_of k right_angle x e) (denote e y).
Proof.
  intros Angle Y; induction e; cbn [model_of denote];
    repeat (first [eapply (bind_ok right_angle) | eapply bind_ok]; [eassumption | intros ? ?]);
    auto using exponential_ok, square_root_ok, signum_ok; try apply some_ok;
    auto using power_ok, cosine_ok, absolute_ok; try solve [follow].
  - eapply near_same; [follow | field].
  - rewrite <- real_of; apply integer_ok.
  - destruct (Z.ltb_spec 0 d) as [D%IZR_lt |]; [| easy]; rewrite <- !real_of in *; now apply some_ok, fraction_ok.
  - eapply bind_ok; [apply inverse_ok; eassumption | intros; apply some_ok; unfold Rdiv; follow].
  - rewrite <- cos_shift; apply cosine_ok; follow.
  - now apply chebyshev_pair_ok.
  - pose proof (absolute_ok _ root _ (minus_ok _ _ _ _ _ _ H H0)); eapply near_same; [follow |].
    unfold Rmin; destruct Rle_dec; split_Rabs; lra.
  - pose proof (absolute_ok _ root _ (minus_ok _ _ _ _ _ _ H H0)); eapply near_same; [follow |].
    unfold Rmax; destruct Rle_dec; split_Rabs; lra.
Qed.
End AtOnePoint.

(* Doubling loses half the bits, so an expression is evaluated in units of 1/(one extra). *)
Record precision := { one : bigZ; extra : bigZ; halvings : nat; guess_of_half_pi : bigZ }.
Definition fine (p : precision) : bigZ := (one p * extra p)%bigZ.
Definition is_precision (p : precision) : bool := ((0 <? one p) && (0 <? extra p))%bigZ.

(* The function that models an expression at x, which is given in the finer unit. It finds pi only once. *)
Definition modeller (p : precision) : model -> term -> option model :=
  let right_angle := half_pi (fine p) (halvings p) (guess_of_half_pi p) in
  fun x e => option_map (divide (extra p)) (model_of (fine p) (halvings p) right_angle x e).

Lemma is_precision_ok p : is_precision p = true -> 0 < real (one p) /\ 0 < real (extra p) /\ 0 < real (fine p).
Proof. intros [A%real_lt B%real_lt]%andb_true_iff; unfold fine; rewrite real_mul, real_0 in *; nra. Qed.

Lemma modeller_ok p t x y e : is_precision p = true -> -1 <= t <= 1 -> near t (fine p) x y ->
  gives t (one p) (modeller p x e) (denote e y).
Proof.
  intros (A & B & F)%is_precision_ok I Y; unfold modeller.
  pose proof (model_of_ok t I _ F (halvings p) _ x y (half_pi_ok t I _ F (halvings p) (guess_of_half_pi p)) Y e) as M.
  destruct model_of as [m |]; [apply some_ok | easy]; now apply coarser, M.
Qed.

Definition exactly (unit : bigZ) (e : expr) : model := let (cs, d) := expand e in divide d (exact (scale unit cs)).

Lemma exactly_ok t unit e : -1 <= t <= 1 -> proper e = true -> near t unit (exactly unit e) (meaning e t).
Proof.
  intros I P; destruct (expand_ok e P t) as [D <-]; unfold exactly; destruct (expand e) as [cs d].
  apply divide_ok; [easy .. |]; unfold near, holds, exact, small; simplify; lra.
Qed.

(* g at y(t). *)
Definition along (unit : bigZ) (g y : expr) : model :=
  match y with Var => exactly unit g | _ => at_model unit g (exactly unit y) end.

Lemma along_ok t unit g y : -1 <= t <= 1 -> 0 < real unit -> proper g = true -> proper y = true ->
  -1 <= meaning y t <= 1 -> near t unit (along unit g y) (meaning g (meaning y t)).
Proof. intros; destruct y; cbn [along]; auto using exactly_ok, at_model_ok. Qed.

(* g(y)/scale - target(x) is within n/d of h(t), where x and y are expressions in t. *)
Definition error_is_near (p : precision) (g y x : expr) (inverse_scale target : term) (h : expr) (n d : Z) : bool :=
  let of := modeller p (exactly (fine p) x) in
  is_precision p && proper g && proper y && proper x && proper h &&
  match of inverse_scale, of target with
  | Some s, Some f =>
      let error := minus (times (one p) s (along (one p) g y)) f in
      at_most (one p) (minus error (exactly (one p) h)) n d
  | _, _ => false
  end.

Theorem error_is_near_ok p g y x s target h n d : error_is_near p g y x s target h n d = true ->
  forall t, -1 <= t <= 1 -> -1 <= meaning y t <= 1 ->
  Rabs (denote s (meaning x t) * meaning g (meaning y t) - denote target (meaning x t) - meaning h t)
  <= IZR n / IZR d.
Proof.
  unfold error_is_near; rewrite !andb_true_iff; intros [[[[[P G] Y] Px] H] C] t I J.
  pose proof (fun e => modeller_ok p t _ _ e P I (exactly_ok t _ x I Px)) as M.
  pose proof (M s) as S; specialize (M target); apply is_precision_ok in P as (One & _).
  destruct (modeller p _ s); [| easy]; destruct (modeller p _ target); [| easy].
  apply (at_most_ok t I _ One _ _ _ _ C), minus_ok; [apply minus_ok | now apply exactly_ok]; [| now apply M].
  apply times_ok; [easy .. | now apply S |]; now apply along_ok.
Qed.

End Functions.
Import Models Functions.

(* A term denotes the expression that was written from it. The two agree once their names are unfolded. *)
Ltac same_term :=
  cbv -[Rplus Rminus Rmult Rdiv Ropp IZR PI pow cos sin exp sqrt Rabs sign Rmin Rmax T];
  lazymatch goal with |- ?a = ?b => constr_eq a b; reflexivity end.
