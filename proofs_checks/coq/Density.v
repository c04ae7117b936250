(* Section 2: the strict classes are dense. The proof is shorter than the paper's, and needs no monotone interpolation.
   A high power of 2x - 1 is at most 1 on [0, 1] and huge outside it. So a small multiple of one mends the signs
   outside, once a little of a strict member has been mixed in to leave room for it inside. *)

From SarkarYoder Require Import Weierstrass.

(** High powers. *)

Lemma power_inside x N : 0 <= x <= 1 -> -1 <= (2 * x - 1) ^ N <= 1.
Proof. intros Hx. induction N; cbn [pow]; nra. Qed.

(* Write g t = g 1 + (t - 1) k t. By Bernoulli's inequality, t^N outgrows the second term on all of t >= 1. *)
Lemma power_outgrows g h : polynomial g -> 0 <= g 1 -> 0 < h ->
  exists least, forall N t, (least <= N)%nat -> 1 <= t -> 0 < g t + h * t ^ N.
Proof.
  intros Hg At1 Hh. destruct (polynomial_root (fun t => g 1 - g t) 1) as (k & [n Hk] & E); [is_polynomial | ring |].
  destruct (poly_growth n k Hk) as (M & HM & Growth), (large_multiple M h Hh) as (m & _ & Large).
  exists (m + n)%nat. intros N t HN Ht. specialize (E t). specialize (Growth t Ht).
  pose proof (pow_R1_Rle t n Ht) as Power.
  assert (Bernoulli : 1 + INR m * (t - 1) <= t ^ m).
  { clear - Ht. induction m as [| m IH]; [cbn; lra |]. rewrite S_INR. cbn [pow]. pose proof (pow_R1_Rle t m Ht). nra. }
  assert (Slow : k t <= M * t ^ n) by (clear - Growth Ht HM Power; assert (0 <= M * t ^ n) by nra; nra).
  assert (Fast : (t - 1) * M < h * t ^ m) by (clear - Bernoulli Large Hh Ht; nra).
  assert (Beaten : (t - 1) * k t < h * (t ^ m * t ^ n)) by (clear - Slow Fast Power Ht; nra).
  pose proof (Rle_pow t _ _ Ht HN) as Higher. rewrite pow_add in Higher. clear - Higher Beaten E At1 Hh. nra.
Qed.

Lemma power_outgrows_outside u v h : polynomial u -> polynomial v -> 0 <= u 0 -> 0 <= v 1 -> 0 < h ->
  exists N, (forall x, x <= 0 -> 0 < u x + h * (2 * x - 1) ^ (2 * N)) /\
            (forall x, 1 <= x -> 0 < v x + h * (2 * x - 1) ^ (2 * N)).
Proof.
  intros Hu Hv At0 At1 Hh.
  destruct (power_outgrows (fun t => u ((1 - t) * / 2)) h) as (m & Left);
    [is_polynomial | now replace ((1 - 1) * / 2) with 0 by field | easy |].
  destruct (power_outgrows (fun t => v ((1 + t) * / 2)) h) as (n & Right);
    [is_polynomial | now replace ((1 + 1) * / 2) with 1 by field | easy |].
  exists (m + n)%nat. split; intros x Hx.
  - replace x with ((1 - (1 - 2 * x)) * / 2) at 1 by field.
    rewrite pow_mult. replace ((2 * x - 1) ^ 2) with ((1 - 2 * x) ^ 2) by ring. rewrite <- pow_mult.
    apply Left; lia || lra.
  - replace x with ((1 + (2 * x - 1)) * / 2) at 1 by field. apply Right; lia || lra.
Qed.

(** A polynomial with the right range and ends is near a strict member. *)

Definition mends_to (class : (R -> R) -> Prop) (at_one : R) : Prop :=
  forall p h, polynomial p -> p 0 = 0 -> p 1 = at_one -> (forall x, 0 <= x <= 1 -> 0 <= p x <= 1) -> 0 < h < 1/2 ->
  exists q, polynomial q /\ class q /\ forall x, 0 <= x <= 1 -> Rabs (q x - p x) <= 3 * h.

(* q = (1 - 2h) p + 2h x + h x (x - 1) (2x - 1)^(2N + 1). Both q / x and (1 - q) / (1 - x) are positive. *)
Lemma mend_to_P : mends_to in_strict_P 1.
Proof.
  intros p h Hp At0 At1 Range Hh.
  destruct (polynomial_ends (fun x => p x - x)) as (r & Hr & E); [is_polynomial | lra | lra |].
  set (u x := (1 - 2 * h) * (1 + (1 - x) * r x)). set (v x := (1 - 2 * h) * (1 - x * r x)).
  assert (Hu : polynomial u) by (unfold u; is_polynomial). assert (Hv : polynomial v) by (unfold v; is_polynomial).
  assert (Quotients : forall x, x * u x = (1 - 2 * h) * p x /\ (1 - x) * v x = (1 - 2 * h) * (1 - p x)).
  { intro x. replace (p x) with (x + x * (1 - x) * r x) by (rewrite <- E; ring). unfold u, v. split; ring. }
  clearbody u v. clear r Hr E.
  assert (Inner : forall x, 0 < x < 1 -> 0 <= u x /\ 0 <= v x).
  { intros x Hx. destruct (Quotients x) as [U V]. specialize (Range x ltac:(lra)). split; [clear V | clear U]; nra. }
  destruct (power_outgrows_outside u v h Hu Hv) as (N & Left & Right);
    [apply (polynomial_nonnegative _ 0 1); easy || lra || apply Inner .. | lra |].
  set (w x := (2 * x - 1) * (2 * x - 1) ^ (2 * N)).
  assert (Small : forall x, 0 <= x <= 1 -> -1 <= w x <= 1) by (intros x; apply (power_inside x (S (2 * N)))).
  assert (Even : forall x, 0 <= h * (2 * x - 1) ^ (2 * N)).
  { intro. rewrite pow_mult. apply Rmult_le_pos, pow_le, pow2_ge_0. lra. }
  set (q x := (1 - 2 * h) * p x + 2 * h * x + h * x * (x - 1) * w x).
  assert (Lower : forall x, q x = x * (u x + h * (2 + (x - 1) * w x))) by
    (intro x; unfold q; destruct (Quotients x); lra).
  assert (Upper : forall x, 1 - q x = (1 - x) * (v x + h * (2 + x * w x))) by
    (intro x; unfold q; destruct (Quotients x); lra).
  exists q. split; [unfold q, w; is_polynomial |]. split; [split; [| split] |]; intros x Hx.
  - destruct (Inner x Hx). specialize (Small x ltac:(lra)).
    assert (0 < 2 + (x - 1) * w x /\ 0 < 2 + x * w x) as [Room Room'] by (clear - Small Hx; nra).
    enough (0 < q x /\ 0 < 1 - q x) by lra. rewrite Upper, Lower.
    split; apply Rmult_lt_0_compat, Rplus_le_lt_0_compat, Rmult_lt_0_compat; lra.
  - rewrite Lower. enough (Positive : 0 < u x + h * (2 + (x - 1) * w x)) by (clear - Positive Hx; nra).
    specialize (Left x ltac:(lra)). assert (Factor : 1 <= (x - 1) * (2 * x - 1)) by (clear - Hx; nra).
    pose proof (Rmult_le_compat_l _ _ _ (Even x) Factor). unfold w. lra.
  - specialize (Upper x). enough (Positive : 0 < v x + h * (2 + x * w x)) by (clear - Positive Upper Hx; nra).
    specialize (Right x ltac:(lra)). assert (Factor : 1 <= x * (2 * x - 1)) by (clear - Hx; nra).
    pose proof (Rmult_le_compat_l _ _ _ (Even x) Factor). unfold w. lra.
  - replace (q x - p x) with (h * (2 * (x - p x) - x * (1 - x) * w x)) by (unfold q; ring).
    rewrite (Rmult_comm 3). apply Rabs_product_le; apply Rabs_le; [lra |]. specialize (Small x Hx).
    specialize (Range x Hx).
    assert (Hump : 0 <= x * (1 - x) <= 1) by (clear - Hx; nra).
    assert (-1 <= x * (1 - x) * w x <= 1) by (revert Hump; generalize (x * (1 - x)); clear - Small; intros; nra). lra.
Qed.

(* q = (1 - h) p + h x (1 - x) (1 + (2x - 1)^(2N)). Its quotient by x (1 - x) is positive. *)
Lemma mend_to_Q : mends_to in_strict_Q 0.
Proof.
  intros p h Hp At0 At1 Range Hh.
  destruct (polynomial_ends (fun x => (1 - h) * p x)) as (u & Hu & E);
    [is_polynomial | rewrite At0; ring | rewrite At1; ring |].
  assert (Hump : forall x, 0 < x < 1 -> 0 < x * (1 - x)) by (intros; apply Rmult_lt_0_compat; lra).
  assert (Inner : forall x, 0 < x < 1 -> 0 <= u x).
  { intros x Hx. apply (Rmult_le_reg_l _ _ _ (Hump x Hx)). rewrite <- E. specialize (Range x ltac:(lra)). nra. }
  destruct (power_outgrows_outside u u h Hu Hu) as (N & Left & Right);
    [apply (polynomial_nonnegative _ 0 1); easy || lra .. | lra |].
  set (w x := 1 + (2 * x - 1) ^ (2 * N)).
  assert (Even : forall x, 1 <= w x) by
    (intro x; unfold w; rewrite pow_mult; generalize (pow_le _ N (pow2_ge_0 (2 * x - 1))); lra).
  assert (Small : forall x, 0 <= x <= 1 -> 0 <= x * (1 - x) * w x <= 1/2).
  { intros x Hx. assert (Hw : 1 <= w x <= 2) by (split; [easy | generalize (power_inside x (2 * N) Hx); unfold w; lra]).
    assert (Size : 0 <= x * (1 - x) <= 1/4) by (pose proof (pow2_ge_0 (2 * x - 1)); nra).
    revert Size. generalize (x * (1 - x)). clear - Hw. intros. nra. }
  set (q x := x * (1 - x) * (u x + h * w x)).
  assert (Mixed : forall x, q x = (1 - h) * p x + h * (x * (1 - x) * w x)) by (intro; unfold q; rewrite E; ring).
  assert (Outer : forall x, x * (1 - x) < 0 -> 0 < u x + h * w x -> q x < 0).
  { intro x. unfold q. generalize (x * (1 - x)) (u x + h * w x). clear. intros. nra. }
  exists q. split; [unfold q, w; is_polynomial |]. split; [split; [| split] |]; intros x Hx.
  - split.
    + apply Rmult_lt_0_compat, Rplus_le_lt_0_compat, Rmult_lt_0_compat; auto; specialize (Even x); lra.
    + rewrite Mixed. generalize (Small x ltac:(lra)) (Range x ltac:(lra)). generalize (x * (1 - x) * w x). intros. nra.
  - apply Outer; [nra | specialize (Left x); unfold w; lra].
  - apply Outer; [nra | specialize (Right x); unfold w; lra].
  - rewrite Mixed. apply Rabs_le. generalize (Small x Hx) (Range x Hx). generalize (x * (1 - x) * w x). intros. nra.
Qed.

Lemma dense_on class at_one A f : mends_to class at_one -> 0 <= at_one <= 1 ->
  closed_set A -> (forall x, A x -> 0 <= x <= 1) -> F_on A at_one f -> is_limit_on A class f.
Proof.
  intros Mend End_value Closed Inside Hf e He. destruct (below_both (e / 5) (1/2)) as (h & Hh); try lra.
  destruct (weierstrass A at_one f Closed Inside End_value Hf h) as (p & Hp & At0 & At1 & Range & Near); [lra |].
  destruct (Mend p h Hp At0 At1 Range) as (g & [q <-]%polynomial_coefficients & Member & Close); [lra |].
  exists q. split; [easy |]. intros x Hx. specialize (Near x Hx). specialize (Close x (Inside x Hx)). split_Rabs; lra.
Qed.

Theorem corollary_2_11 A f :
  closed_set A -> (forall x, A x -> 0 <= x <= 1) -> F_on A 1 f -> is_limit_on A in_strict_P f.
Proof. apply (dense_on _ _ A f mend_to_P). lra. Qed.

Theorem corollary_2_16 A f :
  closed_set A -> (forall x, A x -> 0 <= x <= 1) -> F_on A 0 f -> is_limit_on A in_strict_Q f.
Proof. apply (dense_on _ _ A f mend_to_Q). lra. Qed.

(** The closures on [0, 1]. *)

Lemma dense_on_unit class at_one f : mends_to class at_one -> 0 <= at_one <= 1 -> F at_one f -> is_limit_of class f.
Proof.
  intros Mend End_value Hf. apply (dense_on class at_one); try easy; [apply compact_P2, compact_P3 |].
  unfold F in Hf. unfold F_on. tauto.
Qed.

(* A uniform limit keeps continuity, weak bounds and the values at the ends. *)
Lemma limit_is_in_F (class : (R -> R) -> Prop) at_one f :
  (forall p, class p -> (p 0 = 0 /\ p 1 = at_one) /\ forall x, 0 <= x <= 1 -> 0 <= p x <= 1) ->
  is_limit_of class f -> F at_one f.
Proof.
  intros Members Limit.
  assert (Bounds : forall x a b, 0 <= x <= 1 -> (forall p, class p -> a <= p x <= b) -> a <= f x <= b).
  { intros x a b Hx Bound. split; apply at_most_by_approach; intros e (p & Hp%Bound & Near)%Limit;
      specialize (Near x Hx); split_Rabs; lra. }
  split; [| split; [| split]].
  - intros x e Hx He. destruct (Limit (e / 3)) as (p & _ & Near); [lra |].
    destruct (stays_near _ x (e / 3) (polynomial_continuous _ (polynomial_eval p))) as (d & Hd & Close); [lra |].
    exists d. split; [easy |]. intros y Hy%Near Hxy%Close. apply Near in Hx. split_Rabs; lra.
  - enough (0 <= f 0 <= 0) by lra. apply Bounds; [| intros p [Ends _]%Members]; lra.
  - enough (at_one <= f 1 <= at_one) by lra. apply Bounds; [| intros p [Ends _]%Members]; lra.
  - intros x Hx. apply Bounds; [easy |]. intros p Hp. now apply Members.
Qed.

Lemma limit_of_larger (small large : (R -> R) -> Prop) f :
  (forall p, polynomial p -> small p -> large p) -> is_limit_of small f -> is_limit_of large f.
Proof. intros Within Limit e (p & Hp & Near)%Limit. exists p. auto using polynomial_eval. Qed.

(* The strict inequalities give the weak ones at 0 and 1 too, by continuity. *)
Lemma weak_at_ends f g a b x : polynomial f -> polynomial g -> a < b -> a <= x <= b ->
  (forall y, a < y < b -> f y < g y) -> f x <= g x.
Proof.
  intros Hf Hg Hab Hx Strict. enough (0 <= g x - f x) by lra.
  apply (polynomial_nonnegative (fun x => g x - f x) a b); [is_polynomial | easy | easy | intros y Hy%Strict; lra].
Qed.

Lemma strict_P_is_P p : polynomial p -> in_strict_P p -> in_P p.
Proof.
  intros Hp (Inside & Left & Right). pose proof polynomial_const. repeat split; intros.
  - apply (weak_at_ends (fun _ => 0) p 0 1); auto; lra || apply Inside.
  - apply (weak_at_ends p (fun _ => 1) 0 1); auto; lra || apply Inside.
  - apply (weak_at_ends p (fun _ => 0) (x - 1) 0); auto; lra || (intros; now apply Left).
  - apply (weak_at_ends (fun _ => 1) p 1 (x + 1)); auto; lra || (intros; now apply Right).
Qed.

Lemma strict_Q_is_Q p : polynomial p -> in_strict_Q p -> in_Q p.
Proof.
  intros Hp (Inside & Left & Right). pose proof polynomial_const. repeat split; intros.
  - apply (weak_at_ends (fun _ => 0) p 0 1); auto; lra || apply Inside.
  - apply (weak_at_ends p (fun _ => 1) 0 1); auto; lra || apply Inside.
  - apply (weak_at_ends p (fun _ => 0) (x - 1) 0); auto; lra || (intros; now apply Left).
  - apply (weak_at_ends p (fun _ => 0) 1 (x + 1)); auto; lra || (intros; now apply Right).
Qed.

Theorem theorem_2_2 f : is_limit_of in_P f <-> F 1 f.
Proof.
  split; [apply limit_is_in_F; intros p Hp; split; [now apply P_at_ends | apply Hp] |].
  intros Hf. apply (limit_of_larger _ _ f strict_P_is_P), (dense_on_unit _ _ f mend_to_P); [lra | easy].
Qed.

Theorem theorem_2_3 f : is_limit_of in_Q f <-> F 0 f.
Proof.
  split; [apply limit_is_in_F; intros p Hp; split; [now apply Q_at_ends | apply Hp] |].
  intros Hf. apply (limit_of_larger _ _ f strict_Q_is_Q), (dense_on_unit _ _ f mend_to_Q); [lra | easy].
Qed.

Theorem theorem_2_10 f : is_limit_of in_strict_P f <-> F 1 f.
Proof.
  split; [| apply (dense_on_unit _ _ f mend_to_P); lra].
  intros Limit. now apply theorem_2_2, (limit_of_larger _ _ f strict_P_is_P).
Qed.

Theorem theorem_2_15 f : is_limit_of in_strict_Q f <-> F 0 f.
Proof.
  split; [| apply (dense_on_unit _ _ f mend_to_Q); lra].
  intros Limit. now apply theorem_2_3, (limit_of_larger _ _ f strict_Q_is_Q).
Qed.
