(* Weierstrass's theorem on a closed subset A of [0, 1], by a polynomial that keeps the range [0, 1] and the values
   at 0 and 1. It is a Bernstein polynomial. Its node values need only be close to f on the nearby part of A,
   so f need not be extended to a continuous function first. *)

From SarkarYoder Require Export RealPolynomials.

(* The sum of v k C(n, k) x^k (1 - x)^(n - k), by de Casteljau's recurrence. *)
Fixpoint bernstein (n : nat) (v : nat -> R) (x : R) : R :=
  match n with
  | O => v O
  | S m => (1 - x) * bernstein m v x + x * bernstein m (fun k => v (S k)) x
  end.

Lemma bernstein_polynomial n : forall v, polynomial (bernstein n v).
Proof.
  induction n as [| n IH]; intros v; cbn [bernstein]; [is_polynomial |].
  pose proof (IH v). pose proof (IH (fun k => v (S k))). is_polynomial.
Qed.

Lemma bernstein_ends n : forall v, bernstein n v 0 = v O /\ bernstein n v 1 = v n.
Proof. induction n as [| n IH]; intros v; cbn; [easy |]. generalize (IH v) (IH (fun k => v (S k))). lra. Qed.

(* The sum is an average over k, with the mean n x and the variance n x (1 - x). *)
Lemma bernstein_average x m a b n : 0 <= x <= 1 -> forall v c,
  (forall k, (k <= n)%nat -> Rabs (v k - m) <= a + b * (INR k - c) ^ 2) ->
  Rabs (bernstein n v x - m) <= a + b * ((INR n * x - c) ^ 2 + INR n * x * (1 - x)).
Proof.
  intros Hx. induction n as [| n IH]; intros v c Bound; cbn [bernstein].
  - specialize (Bound O (le_n _)). cbn [INR] in *. lra.
  - assert (Stay := IH v c ltac:(auto)).
    assert (Move := IH (fun k => v (S k)) (c - 1)). lapply Move; [clear Move; intros Move |].
    2: { intros k Hk. specialize (Bound (S k) ltac:(lia)). rewrite S_INR in Bound. lra. }
    apply (Rabs_product_le (1 - x) _ (1 - x)) in Stay; [| rewrite Rabs_pos_eq; lra].
    apply (Rabs_product_le x _ x) in Move; [| rewrite Rabs_pos_eq; lra].
    rewrite S_INR. split_Rabs; lra.
Qed.

Lemma bernstein_range n v x : 0 <= x <= 1 -> (forall k, (k <= n)%nat -> 0 <= v k <= 1) -> 0 <= bernstein n v x <= 1.
Proof.
  intros Hx Range. lapply (bernstein_average x (1/2) (1/2) 0 n Hx v 0); [| intros k Hk%Range]; intros; split_Rabs; lra.
Qed.

(* Chebyshev's inequality: nodes further than d from x have little weight once n is large. *)
Lemma bernstein_near n v x m d e : 0 <= x <= 1 -> 0 < d -> 0 < e -> 1 < INR n * (e * d ^ 2) ->
  (forall k, (k <= n)%nat -> Rabs (v k - m) <= 1 /\ (Rabs (INR k / INR n - x) < d -> Rabs (v k - m) <= e)) ->
  Rabs (bernstein n v x - m) <= 2 * e.
Proof.
  intros Hx Hd He Large Nodes.
  assert (Hn : 0 < INR n) by (destruct (pos_INR n) as [| Zero]; [easy | rewrite <- Zero in Large; lra]).
  eapply Rle_trans; [apply (bernstein_average x m e (/ (INR n * d) ^ 2) n Hx v (INR n * x)) |].
  - intros k [Always Near]%Nodes. set (t := (INR k / INR n - x) / d).
    replace (_ * _) with (t ^ 2) by (unfold t; field; lra).
    replace (INR k / INR n - x) with (t * d) in Near by (unfold t; field; lra).
    rewrite Rabs_mult, (Rabs_pos_eq d) in Near by lra. rewrite <- (pow2_abs t). pose proof (Rabs_pos t).
    clear Large. destruct (Rlt_dec (Rabs t) 1); [specialize (Near ltac:(nra)) | clear Near]; nra.
  - assert (Scale : 0 < INR n * d ^ 2) by (apply Rmult_lt_0_compat, pow_lt; easy).
    apply (Rmult_le_reg_r _ _ _ Scale).
    replace ((e + _) * _) with (e * (INR n * d ^ 2) + x * (1 - x)) by (field; lra).
    assert (x * (1 - x) <= 1) by (clear - Hx; nra). lra.
Qed.

Section ClosedSet.
  Variables (A : R -> Prop) (at_one : R) (f : R -> R).
  Hypotheses (Closed : closed_set A) (Inside : forall x, A x -> 0 <= x <= 1).
  Hypotheses (End_value : 0 <= at_one <= 1) (Hf : F_on A at_one f).

  (* v may be the value at the node y. *)
  Definition fits (e d y v : R) : Prop :=
    0 <= v <= 1 /\ (y = 0 -> v = 0) /\ (y = 1 -> v = at_one) /\ forall x, A x -> Rabs (y - x) < d ->
      Rabs (v - f x) <= e.

  (* Near a point of A the value of f there fits. Near any other point, only the ends matter. *)
  Lemma fits_locally e c : 0 < e -> exists d, 0 < d /\ forall y, Rabs (y - c) < d -> exists v, fits e d y v.
  Proof.
    intros He. destruct Hf as (Continuous & At0 & At1 & Range), (classic (A c)) as [Hc | Hc].
    - destruct (Continuous c e Hc He) as (d & Hd & Near).
      assert (Apart : forall z, exists s, 0 < s /\ (Rabs (z - c) < s -> c = z)).
      { intro z. destruct (Req_dec c z); [exists 1 | exists (Rabs (z - c))]; split_Rabs; lra. }
      destruct (Apart 0) as (s0 & H0 & Is0), (Apart 1) as (s1 & H1 & Is1), (below_both s0 s1 H0 H1) as (s & Hs).
      destruct (below_both s (d / 2)) as (t & Ht); try lra.
      exists t. split; [lra |]. intros y Hy. exists (f c). split; [auto |]. repeat split.
      + intros ->. rewrite Is0 in Hc |- * by lra. auto.
      + intros ->. rewrite Is1 in Hc |- * by lra. auto.
      + intros x Hx Close. rewrite Rabs_minus_sym. left. apply (Near x Hx). clear Is0 Is1. split_Rabs; lra.
    - destruct (Closed c Hc) as ([d Hd] & Outside). exists (d / 2). split; [lra |]. intros y Hy.
      exists (if Rlt_dec y 1 then 0 else at_one). repeat split; try (destruct Rlt_dec; lra).
      intros x Hx Close. destruct (Outside x); [| easy]. unfold disc. cbn. split_Rabs; lra.
  Qed.

  Theorem weierstrass e : 0 < e -> exists p, polynomial p /\ p 0 = 0 /\ p 1 = at_one /\
    (forall x, 0 <= x <= 1 -> 0 <= p x <= 1) /\ forall x, A x -> Rabs (p x - f x) <= 2 * e.
  Proof.
    intros He. destruct (uniform_size (fun d y => exists v, fits e d y v)) as (d & Hd & Fits).
    { intros d d' y Hd (v & Range & At0 & At1 & Near). exists v. repeat (split; [easy |]). intros.
      apply Near; easy || lra. }
    { intros c _. now apply fits_locally. }
    destruct (large_multiple 1 (e * d ^ 2)) as (n & Hn%lt_0_INR & Large); [now apply Rmult_lt_0_compat, pow_lt |].
    destruct (finite_choice (fun k => fits e d (INR k / INR n)) (S n)) as (v & Hv).
    { intros k Hk%le_S_n%le_INR. apply Fits. pose proof (pos_INR k).
      assert (INR k / INR n * INR n = INR k) by (field; lra). clear Large. nra. }
    exists (bernstein n v). destruct (bernstein_ends n v) as [-> ->].
    split; [apply bernstein_polynomial |]. split; [| split; [| split]].
    - apply (Hv O); [lia | cbn; lra].
    - apply (Hv n); [lia | field; lra].
    - intros x Hx. apply bernstein_range; [easy |]. intros k Hk. apply Hv. lia.
    - intros x Hx. apply (bernstein_near n v x (f x) d); auto. intros k Hk.
      destruct (Hv k ltac:(lia)) as (Range & _ & _ & Near). split; [| now apply Near].
      assert (0 <= f x <= 1) by now apply Hf. split_Rabs; lra.
  Qed.
End ClosedSet.
