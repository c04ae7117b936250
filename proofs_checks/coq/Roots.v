(* The fundamental theorem of algebra, by d'Alembert's argument: the modulus of a polynomial has a least value,
   and unless that is 0 there is a direction in which it falls further. *)

From SarkarYoder Require Export ComplexPolynomials.

(** The modulus. *)

Definition modulus (z : complex) : R := sqrt (norm2 z).

Lemma modulus_spec z : 0 <= modulus z /\ modulus z * modulus z = norm2 z.
Proof. split; [apply sqrt_pos | apply sqrt_sqrt, norm2_nonnegative]. Qed.

Lemma modulus_times z w : modulus (z * w)%C = modulus z * modulus w.
Proof. unfold modulus. rewrite <- sqrt_mult by apply norm2_nonnegative. f_equal. parts. ring. Qed.

Lemma modulus_above z x : x * x <= norm2 z -> x <= modulus z.
Proof. destruct (modulus_spec z) as [? <-]. nra. Qed.

Lemma modulus_below z x : 0 <= x -> norm2 z <= x * x -> modulus z <= x.
Proof. destruct (modulus_spec z) as [? <-]. nra. Qed.

Lemma modulus_parts z :
  Rabs (fst z) <= modulus z /\ Rabs (snd z) <= modulus z /\ modulus z <= Rabs (fst z) + Rabs (snd z).
Proof. repeat split; [apply modulus_above .. | apply modulus_below]; parts; split_Rabs; nra. Qed.

Lemma modulus_triangle z w : modulus (z + w)%C <= modulus z + modulus w.
Proof.
  assert (Cauchy : fst z * fst w + snd z * snd w <= modulus z * modulus w).
  { rewrite <- modulus_times. apply modulus_above. pose proof (pow2_ge_0 (fst z * snd w - snd z * fst w)). parts. lra. }
  destruct (modulus_spec z), (modulus_spec w). apply modulus_below; parts; lra.
Qed.

(** The least modulus. *)

Lemma cpoly_bounded K n : forall f, cpoly n f -> exists M, forall z, modulus z <= K -> modulus (f z) <= M.
Proof.
  induction n as [| n IH]; intros f Hf; [exists (modulus 0); intros; rewrite Hf; lra |].
  destruct Hf as (c & g & [M Bound]%IH & E). exists (modulus c + K * M). intros z Hz.
  rewrite E. eapply Rle_trans; [apply modulus_triangle |]. rewrite modulus_times.
  apply Rplus_le_compat_l, Rmult_le_compat; auto; apply modulus_spec.
Qed.

Definition grows (f : complex -> complex) : Prop := forall M, exists K, forall z, K <= modulus z -> M <= modulus (f z).

(* If g stays away from 0 far out, then c + z g grows. *)
Lemma constant_or_grows n : forall f, cpoly n f -> (forall z, f z = f 0) \/ grows f.
Proof.
  induction n as [| n IH]; intros f Hf; [left; intro; now rewrite !Hf |]. destruct Hf as (c & g & Hg%IH & E).
  assert ((forall z, g z = 0) \/ exists m K, 0 < m /\ forall z, K <= modulus z -> m <= modulus (g z))
    as [Zero | (m & K & Hm & Away)].
  { destruct Hg as [Constant | Grows]; [| right; destruct (Grows 1) as [K HK]; exists 1, K; split; [lra | easy]].
    destruct (classic (g 0 = 0)) as [Zero | Nonzero]; [left; intro; now rewrite Constant | right].
    exists (modulus (g 0)), 0. split; [now apply sqrt_lt_R0, norm2_positive | intros z _; rewrite (Constant z); lra]. }
  - left. intro. rewrite !E, !Zero. ring.
  - right. intros M. destruct (large_multiple (M + modulus (- c)%C) m Hm) as (k & _ & Large).
    exists (Rmax K (INR k)). intros z Hz. pose proof (Rmax_l K (INR k)). pose proof (Rmax_r K (INR k)).
    pose proof (modulus_triangle (f z) (- c)%C) as Triangle.
    replace (f z + - c)%C with (z * g z)%C in Triangle by (rewrite E; ring). rewrite modulus_times in Triangle.
    enough (INR k * m <= modulus z * modulus (g z)) by lra.
    apply Rmult_le_compat; [apply pos_INR | lra | lra | apply Away; lra].
Qed.

(* Points where the modulus nears its infimum are bounded, so they cluster at a point z. *)
Lemma least_modulus n f : cpoly (S n) f -> grows f -> exists z, forall w, modulus (f z) <= modulus (f w).
Proof.
  intros Hf Grows. destruct (infimum (fun m => exists z, m = modulus (f z)) 0) as (m & Least & Near).
  { now exists (modulus (f 0)), 0. }
  { intros m [z ->]. apply modulus_spec. }
  destruct (Grows (m + 1)) as [K Far]. set (A e z := modulus (f z) < m + e).
  assert (Disc : forall z, A 1 z -> modulus z <= K) by (intro z; specialize (Far z); unfold A; lra).
  destruct (cluster_value A fst K) as [x Shrinking].
  { unfold A. split; [| intros; lra]. intros e (v & [z ->] & Hz)%Near. now exists z. }
  { intros z Hz%Disc. generalize (modulus_parts z). lra. }
  destruct (cluster_value _ snd K Shrinking) as (y & Cluster & _).
  { intros z [Hz%Disc _]. generalize (modulus_parts z). lra. }
  exists (x, y). intro w. apply Rle_trans with m; [| apply Least; now exists w].
  destruct (cpoly_divide (x, y) n f Hf) as (g & [M Bound]%(cpoly_bounded K) & E).
  apply at_most_by_approach. intros e He. destruct (small_multiple (1 + 2 * M) e He) as (d & Hd & Small).
  destruct (Cluster d) as (z & [Low Hx] & Hy); [lra |]. unfold A in *.
  replace (f (x, y)) with (f z + ((x, y) - z) * g z)%C by (rewrite (E z); ring).
  eapply Rle_trans; [apply modulus_triangle |]. rewrite modulus_times.
  enough (modulus ((x, y) - z)%C * modulus (g z) <= 2 * d * M) by lra.
  apply Rmult_le_compat; try apply modulus_spec; [| apply Bound, Disc; lra].
  eapply Rle_trans; [apply modulus_parts |]. parts. split_Rabs; lra.
Qed.

(** A direction of descent. *)

Lemma order_of_root r n : forall f, cpoly n f ->
  (forall z, f z = 0) \/ exists k m h, cpoly m h /\ h r <> 0 /\ forall z, f z = ((z - r) ^ k * h z)%C.
Proof.
  induction n as [| n IH]; intros f Hf; [now left |]. destruct (classic (f r = 0)) as [Root | Nonzero].
  - destruct (cpoly_divide r n f Hf) as (g & [Zero | (k & m & h & Hh & Nonzero & E')]%IH & E).
    + left. intro. rewrite E, Root, Zero. ring.
    + right. exists (S k), m, h. repeat split; try easy. intro. rewrite E, Root, E'. cbn [Cpow]. ring.
  - right. exists O, (S n), f. split; [easy |]. split; [easy |]. intro. cbn [Cpow]. ring.
Qed.

Lemma de_moivre a k : ((cos a, sin a) ^ k)%C = (cos (INR k * a), sin (INR k * a)).
Proof.
  induction k as [| k IH]; cbn [Cpow]; [cbn [INR]; now rewrite Rmult_0_l, cos_0, sin_0 |].
  rewrite IH, S_INR, Rmult_plus_distr_r, Rmult_1_l, cos_plus, sin_plus. by_parts; ring.
Qed.

(* A power takes each of the values 1, -1, i and -i. One of them turns c into the left half plane. *)
Lemma never_leftward k (c : complex) : (forall u, 0 <= fst (u ^ S k * c)%C) -> c = 0.
Proof.
  intros Right. assert (Turn : forall a, 0 <= cos a * fst c - sin a * snd c).
  { intro a. specialize (Right (cos (a / INR (S k)), sin (a / INR (S k)))). rewrite de_moivre in Right.
    now replace (INR (S k) * (a / INR (S k))) with a in Right by (field; apply not_0_INR; lia). }
  generalize (Turn 0) (Turn PI) (Turn (PI / 2)) (Turn (- (PI / 2))).
  rewrite cos_neg, sin_neg, cos_0, sin_0, cos_PI, sin_PI, cos_PI2, sin_PI2. intros. by_parts; lra.
Qed.

(* If |a + x^k w(x)| >= |a| for small x > 0, then the term of first order in x^k is not negative. *)
Lemma first_order (a : complex) k (w : R -> complex) :
  polynomial (fun x => fst (w x)) -> polynomial (fun x => snd (w x)) ->
  (forall x, norm2 a <= norm2 (a + real (x ^ S k)%R * w x)%C) -> 0 <= fst a * fst (w 0) + snd a * snd (w 0).
Proof.
  set (p x := fst (w x)). set (q x := snd (w x)). intros Hp Hq Least.
  set (rest x := 2 * (fst a * p x + snd a * q x) + x ^ S k * (p x * p x + q x * q x)).
  enough (At0 : 0 <= rest 0) by (unfold rest, p, q in At0; cbn [pow] in At0; lra).
  apply (polynomial_nonnegative rest 0 1); [unfold rest; is_polynomial | lra | lra |].
  intros x Hx. apply (Rmult_le_reg_l (x ^ S k)); [now apply pow_lt |].
  specialize (Least x). unfold rest, p, q. parts. lra.
Qed.

Theorem fundamental_theorem n f : cpoly (S n) f -> (forall z, f z = f 0) \/ exists z, f z = 0.
Proof.
  intros Hf. destruct (constant_or_grows _ f Hf) as [| Grows]; [now left |].
  destruct (least_modulus n f Hf Grows) as [r Least].
  destruct (cpoly_divide r n f Hf) as (g & [Zero | (k & m & h & Hh & Nonzero & E')]%(order_of_root r) & E).
  { left. intro z. rewrite (E z), (E 0), !Zero. ring. }
  (* Now f z = f r + (z - r)^(k + 1) h z, where h r is not 0. *)
  right. exists r. set (conjugate := (fst (f r), - snd (f r)) : complex).
  enough (conjugate = 0) as [= Re Im] by (by_parts; lra).
  apply (cancel_factor (h r) _ _ Nonzero). replace (h r * 0)%C with (real 0) by ring.
  apply (never_leftward k). intro u. destruct (cpoly_on_line r u m h Hh) as [Re Im].
  generalize (first_order (f r) k (fun x => u ^ S k * h (r + x * u))%C). replace (r + 0 * u)%C with r by ring.
  intros Descent. eapply Rle_trans; [apply Descent | unfold conjugate; parts; lra]; clear Descent.
  1, 2: parts; apply polynomial_plus; try apply polynomial_opposite; apply polynomial_times;
    try apply polynomial_const; now exists m.
  intro x. apply sqrt_le_0; try apply norm2_nonnegative. eapply Rle_trans; [apply (Least (r + x * u)%C) |]. right.
  rewrite (E (r + x * u)%C), E', <- power_of_real. replace (r + x * u - r)%C with (x * u)%C by ring.
  rewrite power_of_product. unfold modulus. do 2 f_equal. cbn [Cpow]. ring.
Qed.
