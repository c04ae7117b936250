(* A checker for sums of squares, proved sound once and then run by computation. *)
Module Squares.

Lemma real_add a b : real (a + b)%bigZ = real a + real b.
Proof. unfold real; now rewrite BigZ.spec_add, plus_IZR. Qed.
Lemma real_mul a b : real (a * b)%bigZ = real a * real b.
Proof. unfold real; now rewrite BigZ.spec_mul, mult_IZR. Qed.
Lemma real_opp a : real (- a)%bigZ = - real a.
Proof. unfold real; now rewrite BigZ.spec_opp, opp_IZR. Qed.
Lemma real_sub a b : real (a - b)%bigZ = real a - real b.
Proof. unfold real; now rewrite BigZ.spec_sub, minus_IZR. Qed.
Lemma real_abs a : real (BigZ.abs a) = Rabs (real a).
Proof. unfold real; now rewrite BigZ.spec_abs, abs_IZR. Qed.
Lemma real_of z : real (BigZ.of_Z z) = IZR z.
Proof. unfold real; now rewrite BigZ.spec_of_Z. Qed.
Lemma real_0 : real 0 = 0. Proof. reflexivity. Qed.
Lemma real_1 : real 1 = 1. Proof. reflexivity. Qed.
Lemma real_2 : real 2 = 2. Proof. reflexivity. Qed.

Lemma real_le a b : (a <=? b)%bigZ = true -> real a <= real b.
Proof. rewrite BigZ.spec_leb; intro; now apply IZR_le, Z.leb_le. Qed.
Lemma real_lt a b : (a <? b)%bigZ = true -> real a < real b.
Proof. rewrite BigZ.spec_ltb; intro; now apply IZR_lt, Z.ltb_lt. Qed.
Lemma real_eq a b : (a =? b)%bigZ = true -> real a = real b.
Proof. rewrite BigZ.spec_eqb; intro; unfold real; now apply f_equal, Z.eqb_eq. Qed.

Lemma real_div a d : 0 < real d -> -1 <= real (a / d) - real a / real d <= 0.
Proof.
  unfold real; rewrite BigZ.spec_div; generalize (BigZ.to_Z a) (BigZ.to_Z d); intros x y Y.
  pose proof (lt_IZR _ _ Y) as P; pose proof (Z.mul_div_le x y P) as A; pose proof (Z.mul_succ_div_gt x y P) as B.
  apply IZR_le in A; apply IZR_lt in B; rewrite mult_IZR, ?succ_IZR in *.
  assert (IZR x / IZR y * IZR y = IZR x) by (field; lra); nra.
Qed.

(** Chebyshev polynomials *)

Lemma T_step k t : T (S (S k)) t = 2 * t * T (S k) t - T k t.
Proof. reflexivity. Qed.
Lemma T_0 t : T 0 t = 1. Proof. reflexivity. Qed.
Lemma T_1 t : T 1 t = t. Proof. reflexivity. Qed.

Lemma two_steps (Q : nat -> Prop) :
  Q 0%nat -> Q 1%nat -> (forall k, Q k -> Q (S k) -> Q (S (S k))) -> forall k, Q k.
Proof. intros ? ? ? k; enough (Q k /\ Q (S k)) by tauto; induction k; intuition. Qed.

Lemma T_flip t k : T k (- t) = (-1) ^ k * T k t.
Proof.
  induction k as [| | k A B] using two_steps; [simpl; ring .. |].
  rewrite !T_step, A, B; cbn [pow]; ring.
Qed.

Lemma T_inside t k : -1 <= t <= 1 -> -1 <= T k t <= 1.
Proof.
  intro H; rewrite <- (cos_acos t H); generalize (acos t); intro a.
  replace (T k (cos a)) with (cos (INR k * a)); [apply COS_bound |].
  induction k as [| | k A B] using two_steps.
  - simpl; now rewrite Rmult_0_l, cos_0.
  - simpl; now rewrite Rmult_1_l.
  - rewrite T_step, <- A, <- B.
    replace (INR (S (S k)) * a) with (INR (S k) * a + a) by (rewrite !S_INR; ring).
    replace (INR k * a) with (INR (S k) * a - a) by (rewrite !S_INR; ring).
    rewrite cos_plus, cos_minus; ring.
Qed.

Lemma T_outside t k n : 1 <= t -> (k <= n)%nat -> 1 <= T k t <= T n t.
Proof.
  intro H; assert (G : forall j, 1 <= T j t <= T (S j) t).
  { induction j; [simpl; lra | rewrite T_step; nra]. }
  induction 1 as [| m]; [specialize (G k) | specialize (G m)]; lra.
Qed.

Lemma T_ceiling t k m : (k <= 2 * m)%nat -> Rabs (T k t) <= 2 + T (2 * m) t.
Proof.
  intro L; assert (G : forall u, 1 <= u -> Rabs (T k u) <= 2 + T (2 * m) u).
  { intros u H; pose proof (T_outside u _ _ H L); apply Rabs_le; lra. }
  destruct (Rle_lt_dec 1 t) as [H | H]; [now apply G |].
  destruct (Rle_lt_dec 1 (- t)) as [N | N].
  - specialize (G _ N); now rewrite !T_flip, pow_1_even, Rabs_mult, pow_1_abs, !Rmult_1_l in G.
  - pose proof (T_inside t k); pose proof (T_inside t (2 * m)); apply Rabs_le; lra.
Qed.

(** Arithmetic on lists of Chebyshev coefficients *)

Fixpoint add (f g : list bigZ) : list bigZ :=
  match f, g with
  | [], _ => g
  | _, [] => f
  | a :: f', b :: g' => (a + b)%bigZ :: add f' g'
  end.
Definition scale (c : bigZ) := map (BigZ.mul c).
Definition negate := map BigZ.opp.
Fixpoint flip (odd : bool) (f : list bigZ) : list bigZ :=
  match f with
  | [] => []
  | c :: rest => (if odd then - c else c)%bigZ :: flip (negb odd) rest
  end.
Definition times_2t (f : list bigZ) : list bigZ :=
  match f with
  | [] => []
  | c :: rest => add (0 :: 2 * c :: rest)%bigZ rest
  end.

Lemma add_ok f : forall g k t, chebyshev k (add f g) t = chebyshev k f t + chebyshev k g t.
Proof. induction f; destruct g; intros; cbn [add chebyshev]; rewrite ?IHf, ?real_add; ring. Qed.
Lemma scale_ok c f : forall k t, chebyshev k (scale c f) t = real c * chebyshev k f t.
Proof. unfold scale; induction f; intros; cbn [map chebyshev]; rewrite ?IHf, ?real_mul; ring. Qed.
Lemma negate_ok f : forall k t, chebyshev k (negate f) t = - chebyshev k f t.
Proof. unfold negate; induction f; intros; cbn [map chebyshev]; rewrite ?IHf, ?real_opp; ring. Qed.

Lemma flip_ok f t : forall (odd : bool) k,
  (-1) ^ k = (if odd then -1 else 1) -> chebyshev k (flip odd f) t = chebyshev k f (- t).
Proof.
  induction f; intros odd k H; cbn [flip chebyshev]; [easy |].
  rewrite IHf, T_flip, H; destruct odd; rewrite ?real_opp; cbn [pow negb]; lra.
Qed.

Lemma times_2t_ok f t : chebyshev 0 (times_2t f) t = 2 * t * chebyshev 0 f t.
Proof.
  assert (G : forall g k, chebyshev (S (S k)) g t = 2 * t * chebyshev (S k) g t - chebyshev k g t).
  { induction g; intro k; cbn [chebyshev]; rewrite ?IHg, ?(T_step k); ring. }
  destruct f; unfold times_2t; [simpl; ring |].
  rewrite add_ok; cbn [chebyshev]; rewrite G, real_mul, real_2, real_0, T_0, T_1; ring.
Qed.

(* Turns the arithmetic of integers, and the linear operations on series, into that of real numbers. *)
Ltac simplify_linear := repeat (cbn [chebyshev fst snd];
  rewrite ?add_ok, ?scale_ok, ?negate_ok, ?times_2t_ok, ?T_0, ?T_1,
    ?real_add, ?real_mul, ?real_opp, ?real_sub, ?real_abs, ?real_of, ?real_0, ?real_1, ?real_2).

(* Twice a product, by Clenshaw's recurrence. *)
Fixpoint clenshaw (f g : list bigZ) : list bigZ * list bigZ :=
  match f with
  | [] => ([], [])
  | c :: rest => let (b1, b2) := clenshaw rest g in (add (add (scale c g) (times_2t b1)) (negate b2), b1)
  end.
Definition twice (f g : list bigZ) : list bigZ :=
  match f with
  | [] => []
  | c :: rest => let (b1, b2) := clenshaw rest g in add (times_2t b1) (scale 2 (add (scale c g) (negate b2)))
  end.

Lemma twice_ok f g t : chebyshev 0 (twice f g) t = 2 * (chebyshev 0 f t * chebyshev 0 g t).
Proof.
  assert (G : forall h k, let (b1, b2) := clenshaw h g in
    chebyshev (S k) h t * chebyshev 0 g t = chebyshev 0 b1 t * T (S k) t - chebyshev 0 b2 t * T k t).
  { induction h; intro k; cbn [clenshaw]; [simplify_linear; ring |].
    specialize (IHh (S k)); destruct (clenshaw h g); rewrite T_step in IHh; simplify_linear; lra. }
  destruct f as [| c f]; unfold twice; [simplify_linear; ring |].
  specialize (G f 0%nat); destruct (clenshaw f g); rewrite T_0, T_1 in G; simplify_linear; lra.
Qed.

Ltac simplify := repeat (simplify_linear; rewrite ?twice_ok).

(** Expressions in t, and their expansion as a series over a positive denominator *)

Inductive expr :=
| Var | Above | Below | Num (n : Z) (d : positive)
| Add (a b : expr) | Sub (a b : expr) | Mul (a b : expr) | Square (a : expr) | Flip (a : expr)
| Series (cs : list bigZ) (d : bigZ)
| Chebyshev (cs : list bigZ) (d : bigZ) (a : expr)
| Monomials (cs : list bigZ) (d : bigZ) (a : expr).

Fixpoint meaning (e : expr) (t : R) : R :=
  match e with
  | Var => t
  | Above => 1 + t
  | Below => 1 - t
  | Num n d => IZR n / IZR (Zpos d)
  | Add a b => meaning a t + meaning b t
  | Sub a b => meaning a t - meaning b t
  | Mul a b => meaning a t * meaning b t
  | Square a => meaning a t * meaning a t
  | Flip a => meaning a (- t)
  | Series cs d => chebyshev 0 cs t / real d
  | Chebyshev cs d a => chebyshev 0 cs (meaning a t) / real d
  | Monomials cs d a => horner (map real cs) (meaning a t) / real d
  end.

Definition fraction := (list bigZ * bigZ)%type.
Definition value (f : fraction) (t : R) := chebyshev 0 (fst f) t / real (snd f).

(* Clenshaw's pair at q/d, and its common denominator. *)
Fixpoint clenshaw_at (cs q : list bigZ) (d : bigZ) : list bigZ * list bigZ * bigZ :=
  match cs with
  | [] => ([], [], 1%bigZ)
  | c :: rest =>
      let '(b1, b2, e) := clenshaw_at rest q d in
      (add (add [(c * (d * e))%bigZ] (twice q b1)) (scale (- d) b2), scale d b1, (d * e)%bigZ)
  end.
Definition chebyshev_at (cs : list bigZ) (a : fraction) : fraction :=
  let '(b1, b2, e) := clenshaw_at cs (fst a) (snd a) in
  (add (scale (2 * snd a) b1) (negate (twice (fst a) b2)), (2 * snd a * e)%bigZ).
Fixpoint monomials_at (cs : list bigZ) (a : fraction) : fraction :=
  match cs with
  | [] => ([], 1%bigZ)
  | c :: rest =>
      let (v, e) := monomials_at rest a in
      (add [(c * (2 * snd a * e))%bigZ] (twice (fst a) v), (2 * snd a * e)%bigZ)
  end.

Definition means (f : fraction) (t y : R) := 0 < real (snd f) /\ value f t = y.

Lemma chebyshev_at_ok cs a t y : means a t y -> means (chebyshev_at cs a) t (chebyshev 0 cs y).
Proof.
  destruct a as [q d]; unfold means, chebyshev_at, value; cbn [fst snd]; intros [D Y].
  assert (G : forall h, let '(b1, b2, e) := clenshaw_at h q d in 0 < real e /\ forall k,
    chebyshev (S k) h y = (chebyshev 0 b1 t * T (S k) y - chebyshev 0 b2 t * T k y) / real e).
  { induction h; cbn [clenshaw_at]; [split; intros; simplify; lra |].
    destruct (clenshaw_at h q d) as [[b1 b2] e], IHh as [E H].
    split; intros; simplify; [nra |]; rewrite H, T_step, <- Y; field; lra. }
  destruct cs as [| c cs]; cbn [clenshaw_at]; [split; simplify; [| field]; lra |].
  specialize (G cs); destruct (clenshaw_at cs q d) as [[b1 b2] e], G as [E H].
  split; simplify; [repeat apply Rmult_lt_0_compat; lra |].
  rewrite H, T_0, T_1, <- Y; field; lra.
Qed.

Lemma monomials_at_ok cs a t y : means a t y -> means (monomials_at cs a) t (horner (map real cs) y).
Proof.
  unfold means, value; intros [D <-]; induction cs; cbn [monomials_at map horner]; [simplify; lra |].
  destruct (monomials_at cs a), IHcs as [E <-]; cbn [snd] in E; split; simplify; [nra | field; lra].
Qed.

Definition sum (f g : fraction) : fraction :=
  (add (scale (snd g) (fst f)) (scale (snd f) (fst g)), (snd f * snd g)%bigZ).
Definition product (f g : fraction) : fraction := (twice (fst f) (fst g), (2 * snd f * snd g)%bigZ).
Definition over (f : fraction) (d : bigZ) : fraction := (fst f, (snd f * d)%bigZ).

Fixpoint expand (e : expr) : fraction :=
  match e with
  | Var => ([0; 1], 1)%bigZ
  | Above => ([1; 1], 1)%bigZ
  | Below => ([1; BigZ.opp 1], 1)%bigZ
  | Num n d => ([BigZ.of_Z n], BigZ.of_Z (Zpos d))
  | Add a b => sum (expand a) (expand b)
  | Sub a b => sum (expand a) (let (f, d) := expand b in (negate f, d))
  | Mul a b => product (expand a) (expand b)
  | Square a => let f := expand a in product f f
  | Flip a => let (f, d) := expand a in (flip false f, d)
  | Series cs d => (cs, d)
  | Chebyshev cs d a => over (chebyshev_at cs (expand a)) d
  | Monomials cs d a => over (monomials_at cs (expand a)) d
  end.

(* Every denominator is positive. *)
Fixpoint proper (e : expr) : bool :=
  match e with
  | Add a b | Sub a b | Mul a b => proper a && proper b
  | Square a | Flip a => proper a
  | Series _ d => (0 <? d)%bigZ
  | Chebyshev _ d a | Monomials _ d a => (0 <? d)%bigZ && proper a
  | _ => true
  end.

Lemma over_ok f d t y : (0 <? d)%bigZ = true -> means f t y -> means (over f d) t (y / real d).
Proof.
  unfold means, value, over; intros D%real_lt [E <-]; rewrite real_0 in D.
  split; simplify; [nra | field; lra].
Qed.

Lemma expand_ok e : proper e = true -> forall t, means (expand e) t (meaning e t).
Proof.
  induction e; cbn [proper expand meaning]; rewrite ?andb_true_iff; intros H t.
  1-3: unfold means, value; simplify; lra.
  1: unfold means, value; simplify; split; [now apply IZR_lt | lra].
  1-3: destruct (IHe1 (proj1 H) t) as [A <-], (IHe2 (proj2 H) t) as [B <-], (expand e1), (expand e2);
       unfold means, value, sum, product; cbn [snd] in *; simplify; split; [nra | field; lra].
  - destruct (IHe H t) as [A <-]; unfold means, value, product; simplify; split; [nra | field; lra].
  - destruct (IHe H (- t)) as [A <-], (expand e); unfold means, value; cbn [fst snd]; now rewrite flip_ok.
  - split; [now apply real_lt in H | reflexivity].
  - now apply over_ok, chebyshev_at_ok, IHe.
  - now apply over_ok, monomials_at_ok, IHe.
Qed.

(** Identities and inequalities *)

Definition norm := fold_right (fun c total => BigZ.abs c + total)%bigZ 0%bigZ.

(* Only the first m coefficients can be nonzero. *)
Fixpoint ends_by (m : nat) (f : list bigZ) : bool :=
  match f, m with
  | [], _ => true
  | c :: rest, O => (c =? 0)%bigZ && ends_by O rest
  | _ :: rest, S m' => ends_by m' rest
  end.

Lemma ends_by_length f : ends_by (length f) f = true.
Proof. now induction f. Qed.

Lemma norm_ok f t b : forall m k, ends_by m f = true ->
  (forall j, (k <= j < k + m)%nat -> Rabs (T j t) <= b) -> Rabs (chebyshev k f t) <= real (norm f) * b.
Proof.
  induction f as [| c f]; intros m k E B; cbn [norm fold_right]; simplify; [rewrite Rabs_R0; lra |].
  fold (norm f); eapply Rle_trans; [apply Rabs_triang |]; rewrite Rabs_mult.
  destruct m; cbn [ends_by] in E.
  - apply andb_true_iff in E as [->%real_eq E]; rewrite real_0, Rabs_R0.
    specialize (IHf 0%nat (S k) E ltac:(lia)); lra.
  - specialize (IHf m (S k) E ltac:(intros; apply B; lia)); specialize (B k ltac:(lia)).
    pose proof (Rabs_pos (real c)); nra.
Qed.

Definition same (a b : expr) : bool := proper (Sub a b) && ends_by 0 (fst (expand (Sub a b))).

Theorem same_ok a b : same a b = true -> forall t, meaning a t = meaning b t.
Proof.
  intros [A E]%andb_true_iff t; destruct (expand_ok _ A t) as [_ V]; unfold value in V.
  pose proof (norm_ok _ t 0 _ 0%nat E ltac:(lia)) as N; cbn [meaning] in V.
  replace (chebyshev 0 _ t) with 0 in V by (split_Rabs; lra); lra.
Qed.

(* Claims hold on the whole line, or else on [-1, 1]. *)
Definition within (whole : bool) (t : R) := if whole then True else -1 <= t <= 1.

(* Nonnegative by its form. *)
Fixpoint plain (whole : bool) (e : expr) : bool :=
  match e with
  | Above | Below => negb whole
  | Num n _ => (0 <=? n)%Z
  | Add a b | Mul a b => plain whole a && plain whole b
  | Square _ => true
  | _ => false
  end.

Theorem plain_ok whole e : plain whole e = true -> forall t, within whole t -> 0 <= meaning e t.
Proof.
  intros H t W; induction e; cbn [plain meaning] in *; try discriminate.
  1-2: destruct whole; [discriminate | cbn in W; lra].
  2-3: apply andb_true_iff in H as [A%IHe1 B%IHe2]; nra.
  - apply Rle_mult_inv_pos; [now apply IZR_le, Z.leb_le | now apply IZR_lt].
  - nra.
Qed.

Lemma unit_ok n t : forall k, chebyshev k (repeat 0%bigZ n ++ [1%bigZ]) t = T (n + k) t.
Proof.
  induction n; intro k; cbn [repeat app Nat.add]; simplify; [| rewrite IHn, Nat.add_succ_r]; ring.
Qed.

(* Either f is a plain factor times g, or f = squares + (n/d) (2 + T_2m) + a rest of norm at most n/d. *)
Inductive certificate :=
| Factor (factor g : expr) (c : certificate)
| Slack (squares : expr) (n : Z) (d : positive) (m : nat).

Definition rest (f squares : expr) n d m :=
  Sub (Sub f squares) (Mul (Num n d) (Add (Num 2 1) (Series (repeat 0%bigZ (2 * m) ++ [1%bigZ]) 1))).

Fixpoint proves (whole : bool) (f : expr) (c : certificate) : bool :=
  match c with
  | Factor factor g c' => plain whole factor && same f (Mul factor g) && proves whole g c'
  | Slack squares n d m =>
      let (r, e) := expand (rest f squares n d m) in
      plain whole squares && proper (rest f squares n d m) && (negb whole || ends_by (S (2 * m)) r)
      && (norm r * BigZ.of_Z (Zpos d) <=? BigZ.of_Z n * e)%bigZ
  end.

Theorem proves_ok whole c : forall f, proves whole f c = true -> forall t, within whole t -> 0 <= meaning f t.
Proof.
  induction c; intros f H t W; cbn [proves] in H.
  - rewrite !andb_true_iff in H; destruct H as [[A B] C]; rewrite (same_ok _ _ B).
    apply Rmult_le_pos; [now apply (plain_ok whole) | now apply IHc].
  - pose proof (expand_ok (rest f squares n d m)) as V; destruct (expand _) as [r e].
    rewrite !andb_true_iff in H; destruct H as [[[A B] C] N%real_le].
    destruct (V B t) as [E Y]; unfold value, rest in Y; cbn [fst snd meaning] in E, Y.
    rewrite unit_ok, Nat.add_0_r, real_1 in Y; rewrite !real_mul, !real_of in N.
    pose proof (plain_ok _ _ A t W); assert (D : 0 < IZR (Zpos d)) by now apply IZR_lt.
    assert (M : Rabs (chebyshev 0 r t) <= real (norm r) * (2 + T (2 * m) t)).
    { destruct whole.
      - apply (norm_ok _ _ _ _ _ C); intros; apply T_ceiling; lia.
      - apply (norm_ok _ _ _ _ _ (ends_by_length r)); intros j _.
        pose proof (T_inside t j W); pose proof (T_inside t (2 * m) W); apply Rabs_le; lra. }
    pose proof (T_ceiling t 0 m ltac:(lia)) as U; rewrite T_0, Rabs_R1 in U.
    set (s := IZR n / IZR (Zpos d)) in *; set (v := chebyshev 0 r t / real e) in *.
    replace (IZR n) with (s * IZR (Zpos d)) in N by (unfold s; field; lra).
    replace (chebyshev 0 r t) with (v * real e) in M by (unfold v; field; lra).
    assert (real (norm r) <= s * real e) by nra.
    assert (0 <= (v + s * (2 + T (2 * m) t)) * real e) by (split_Rabs; nra).
    assert (0 <= v + s * (2 + T (2 * m) t)) by nra; lra.
Qed.

End Squares.
Import Squares.

(* The kernel runs each check once, at Qed. *)
Ltac by_computation := vm_cast_no_check (eq_refl true).

(* Writes a short series out as a polynomial with numerals. *)
Ltac literals :=
  cbn [chebyshev T]; unfold real;
  repeat match goal with |- context [BigZ.to_Z ?z] =>
    let v := eval vm_compute in (BigZ.to_Z z) in change (BigZ.to_Z z) with v end.
