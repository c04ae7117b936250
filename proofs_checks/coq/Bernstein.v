(* Lemmas 3.1 and 3.2: the Bernstein polynomial of the step, of odd degree L = 2n + 1.
   All three parts of Lemma 3.1 follow from B'(x) = c (x (1 - x))^n, where c > 0. Lemma 3.2 is Chernoff's bound. *)

From SarkarYoder Require Import Analysis.

(** The derivative of each basis polynomial is a difference, so that of B telescopes. *)

Definition inflow (L k : nat) (x : R) : R := C L k * (INR k * x ^ pred k * (1 - x) ^ (L - k)).
Definition outflow (L k : nat) (x : R) : R := C L k * (INR (L - k) * x ^ k * (1 - x) ^ pred (L - k)).

Lemma basis_derivative L k x : derivable_pt_lim (basis L k) x (inflow L k x - outflow L k x).
Proof.
  eapply derivative_eq.
  - apply (derivable_pt_lim_scal (fun y => y ^ k * (1 - y) ^ (L - k))).
    apply (derivable_pt_lim_mult (fun y => y ^ k) (fun y => (1 - y) ^ (L - k))).
    + apply derivable_pt_lim_pow.
    + apply (derivative_mirror (fun y => y ^ (L - k))), derivable_pt_lim_pow.
  - unfold inflow, outflow. ring.
Qed.

Lemma flows_match L k x : (k < L)%nat -> inflow L (S k) x = outflow L k x.
Proof.
  intros H. unfold inflow, outflow. rewrite (pascal_step3 L k H).
  replace (pred (L - k)) with (L - S k)%nat by lia. simpl pred. field. apply not_0_INR. lia.
Qed.

Lemma C_positive L k : 0 < C L k.
Proof. apply Rdiv_lt_0_compat; [|apply Rmult_lt_0_compat]; apply INR_fact_lt_0. Qed.

Section OddDegree.
  Variable n : nat.
  Let L := (2 * n + 1)%nat.

  Lemma Theta_at_node k : Theta (INR k / INR L) = if le_dec k n then 0 else 1.
  Proof.
    assert (HL : INR L = 2 * INR n + 1) by (unfold L; rewrite plus_INR, mult_INR; simpl; ring).
    pose proof (pos_INR n) as Hn.
    assert (Hk : INR k / INR L * INR L = INR k) by (field; lra).
    unfold Theta. destruct (le_dec k n) as [H|H].
    - apply le_INR in H. destruct Rlt_dec; [reflexivity|nra].
    - assert (INR n + 1 <= INR k) by (rewrite <- S_INR; apply le_INR; lia).
      repeat destruct Rlt_dec; nra.
  Qed.

  Lemma partial_derivative m x : (m <= L)%nat ->
    derivable_pt_lim (fun y => sum_f_R0 (fun k => Theta (INR k / INR L) * basis L k y) m) x
      (if le_dec m n then 0 else outflow L n x - outflow L m x).
  Proof.
    induction m as [|m IH]; intros Hm; eapply derivative_eq.
    - apply (derivable_pt_lim_scal (basis L 0)), basis_derivative.
    - rewrite Theta_at_node. destruct le_dec; [ring|lia].
    - apply (derivable_pt_lim_plus _ (fun y => Theta (INR (S m) / INR L) * basis L (S m) y)).
      + apply IH. lia.
      + apply (derivable_pt_lim_scal (basis L (S m))), basis_derivative.
    - rewrite Theta_at_node, flows_match by lia.
      destruct (le_dec m n), (le_dec (S m) n); try lia; try ring.
      replace m with n by lia. ring.
  Qed.

  Let c := C L n * INR (L - n).

  Lemma c_positive : 0 < c.
  Proof. apply Rmult_lt_0_compat; [apply C_positive|apply lt_0_INR; lia]. Qed.

  Lemma B_derivative x : derivable_pt_lim (B L) x (c * (x * (1 - x)) ^ n).
  Proof.
    eapply derivative_eq; [apply (partial_derivative L); lia|].
    destruct le_dec; [lia|]. unfold outflow, c.
    rewrite Nat.sub_diag, Rpow_mult_distr. replace (pred (L - n)) with n by lia. simpl (INR 0). ring.
  Qed.

  Lemma B_difference a b : a < b -> exists x, a < x < b /\ B L b - B L a = c * (b - a) * (x * (1 - x)) ^ n.
  Proof.
    intros H. destruct (MVT_cor2 (B L) _ a b H (fun x _ => B_derivative x)) as (x & E & Hx).
    exists x. split; [exact Hx|rewrite E; ring].
  Qed.

  (** The values at the ends. *)

  Lemma B_at_0 : B L 0 = 0.
  Proof.
    apply sum_eq_R0. intros k _. rewrite Theta_at_node. destruct le_dec; [ring|].
    unfold basis. rewrite pow_i by lia. ring.
  Qed.

  Lemma B_at_1 : B L 1 = 1.
  Proof.
    unfold B. rewrite sum_N_predN, sum_eq_R0 by
      (lia || (intros k Hk; unfold basis; replace (1 - 1) with 0 by ring; rewrite pow_i by lia; ring)).
    rewrite Theta_at_node. destruct le_dec; [lia|].
    unfold basis, C. rewrite Nat.sub_diag, pow1. simpl (INR (fact 0)). field. apply INR_fact_neq_0.
  Qed.

  (** The three parts. *)

  Lemma B_increases a b : 0 <= a -> a < b -> b <= 1 -> B L a < B L b.
  Proof.
    intros Ha H Hb. destruct (B_difference a b H) as (x & Hx & E). pose proof c_positive.
    assert (0 < (x * (1 - x)) ^ n) by (apply pow_lt; nra).
    assert (0 < c * (b - a)) by nra. nra.
  Qed.

  Lemma B_symmetric x : B L x + B L (1 - x) = 1.
  Proof.
    set (total := fun y => B L y + B L (1 - y)).
    assert (Flat : forall y, derivable_pt_lim total y 0).
    { intros y. eapply derivative_eq.
      - apply (derivable_pt_lim_plus (B L) (fun y => B L (1 - y))); [|apply derivative_mirror];
          apply B_derivative.
      - replace ((1 - y) * (1 - (1 - y))) with (y * (1 - y)) by ring. ring. }
    assert (total 0 = 1) by (unfold total; rewrite Rminus_0_r, B_at_0, B_at_1; ring).
    change (total x = 1). destruct (Rtotal_order x 0) as [Hx|[->|Hx]]; [|assumption|];
      destruct (MVT_cor2 total (fun _ => 0) _ _ Hx (fun y _ => Flat y)) as (y & E & _); lra.
  Qed.

  Lemma even_member l : n = (2 * l)%nat -> in_P (B L).
  Proof.
    intros Even.
    assert (Mono : forall a b, a <= b -> B L a <= B L b).
    { intros a b [H| ->]; [|lra]. destruct (B_difference a b H) as (x & _ & E). pose proof c_positive.
      assert (0 <= (x * (1 - x)) ^ n) by (rewrite Even, pow_mult; apply pow_le, pow2_ge_0).
      assert (0 < c * (b - a)) by nra. nra. }
    pose proof B_at_0. pose proof B_at_1.
    split; [|split]; intros x Hx;
      pose proof (Mono 0 x); pose proof (Mono x 0); pose proof (Mono 1 x); pose proof (Mono x 1); lra.
  Qed.

  Lemma odd_positive l : n = S (2 * l) -> 0 < B L (-1).
  Proof.
    intros Odd. destruct (B_difference (-1) 0) as (x & Hx & E); [lra|]. pose proof c_positive.
    assert (Hu : x * (1 - x) < 0) by nra. set (u := x * (1 - x)) in *.
    assert (0 < u ^ (2 * l)) by (rewrite pow_mult; apply pow_lt; nra).
    assert (u ^ n < 0) by (rewrite Odd, <- tech_pow_Rmult; nra).
    rewrite B_at_0 in E. nra.
  Qed.

  (** The tail. *)

  (* A term beyond the middle has more factors x than 1 - x, and each pair of them is at most r^2. *)
  Lemma upper_term k x r : (n < k <= L)%nat -> 0 <= x <= 1/2 -> 0 <= r -> x * (1 - x) <= r * r ->
    0 <= x ^ k * (1 - x) ^ (L - k) <= r ^ k * r ^ (L - k).
  Proof.
    intros Hk Hx Hr Pair. split; [apply Rmult_le_pos; apply pow_le; lra |].
    replace k with (k - (L - k) + (L - k))%nat at 1 3 by lia.
    rewrite !pow_add, !Rmult_assoc, <- !Rpow_mult_distr.
    apply Rmult_le_compat; (apply pow_le || apply pow_incr); nra.
  Qed.

  (* Summed with their binomial coefficients, the bounds give (2r)^L. *)
  Lemma tail_bound x r : 0 <= x <= 1/2 -> 0 <= r -> x * (1 - x) <= r * r -> Rabs (B L x) <= (r + r) ^ L.
  Proof.
    intros Hx Hr Pair. rewrite binomial. eapply Rle_trans; [apply Rsum_abs | apply sum_Rle].
    intros k Hk. rewrite Theta_at_node. unfold basis. pose proof (C_positive L k). destruct le_dec.
    - rewrite Rmult_0_l, Rabs_R0. apply Rmult_le_pos, pow_le, Hr. apply Rmult_le_pos, pow_le, Hr. lra.
    - pose proof (upper_term k x r ltac:(lia) Hx Hr Pair). rewrite Rabs_pos_eq; nra.
  Qed.

  (* Below the gap, 4x (1 - x) <= 1 - 4 eps^2 <= exp (-4 eps^2). *)
  Lemma below_gap eps x : 0 < eps -> 0 <= x <= 1/2 - eps -> Rabs (B L x) <= exp (-2 * INR L * eps ^ 2).
  Proof.
    intros He Hx. set (r := exp (-2 * eps ^ 2) / 2). replace (exp _) with ((r + r) ^ L).
    - pose proof (exp_pos (-2 * eps ^ 2)). apply tail_bound; unfold r; try lra.
      pose proof (exp_ineq1_le (-2 * eps ^ 2 + -2 * eps ^ 2)) as Tangent. rewrite exp_plus in Tangent.
      assert (eps ^ 2 <= (1/2 - x) ^ 2) by (apply pow_incr; lra). lra.
    - replace (r + r) with (exp (-2 * eps ^ 2)) by (unfold r; lra).
      rewrite <- Rpower_pow by apply exp_pos. unfold Rpower. rewrite ln_exp. f_equal. ring.
  Qed.
End OddDegree.

Theorem lemma_3_1 (L : nat) : Nat.Odd L ->
  (forall a b, 0 <= a -> a < b -> b <= 1 -> B L a < B L b) /\
  (forall x, B L x + B L (1 - x) = 1) /\
  (in_P (B L) <-> (L mod 4 = 1)%nat).
Proof.
  intros [n ->]. split; [apply B_increases|]. split; [apply B_symmetric|].
  pose proof (Nat.div_mod (2 * n + 1) 4). pose proof (Nat.mod_upper_bound (2 * n + 1) 4).
  destruct (Nat.Even_or_Odd n) as [[l Hl]|[l Hl]]; split.
  - lia.
  - intros _. exact (even_member n l Hl).
  - intros (_ & Left & _). assert (0 < B (2 * n + 1) (-1)) by (apply (odd_positive n l); lia).
    specialize (Left (-1)). lra.
  - lia.
Qed.

Theorem lemma_3_2 l eps x : 0 < eps < 1/2 -> outside_gap eps x ->
  Rabs (B (4 * l + 1) x - Theta x) <= 2 * exp (-2 * INR (4 * l + 1) * eps ^ 2).
Proof.
  intros He Hx. replace (4 * l + 1)%nat with (2 * (2 * l) + 1)%nat by lia.
  pose proof (B_symmetric (2 * l) x). destruct Hx as [Hx | Hx].
  - pose proof (below_gap (2 * l) eps x ltac:(lra) Hx). rewrite Theta_below by lra. split_Rabs; lra.
  - pose proof (below_gap (2 * l) eps (1 - x) ltac:(lra) ltac:(lra)). rewrite Theta_above by lra. split_Rabs; lra.
Qed.
