(* Lemma 3.1 of Sarkar and Yoder, for every odd L: the Bernstein polynomial of the step increases on
   [0, 1], is symmetric, and is in P exactly when L = 1 (mod 4).

   To see what is proved, read the four definitions below and the theorem at the end.
   All three parts follow from B'(x) = c (x (1 - x))^n, where L = 2n + 1 and c > 0. *)

(* Rocq 9 calls the standard library Stdlib, a name that Coq 8 does not know. *)
Set Warnings "-deprecated-from-Coq".
From Coq Require Import Arith Reals Lra Lia.
Open Scope R_scope.

(* Definition 1.1. The sum B below is plainly a polynomial, so only the inequalities are in question. *)
Definition in_P (p : R -> R) : Prop :=
  (forall x, 0 <= x <= 1 -> 0 <= p x <= 1) /\
  (forall x, x <= 0 -> p x <= 0) /\
  (forall x, 1 <= x -> 1 <= p x).

(* Equation (3.1). *)
Definition Theta (x : R) : R := if Rlt_dec x (1/2) then 0 else if Rlt_dec (1/2) x then 1 else 1/2.

(* Equation (3.2). In the standard library, C is the binomial coefficient, INR makes a natural number real,
   and sum_f_R0 f L is f 0 + ... + f L. *)
Definition basis (L k : nat) (x : R) : R := C L k * (x ^ k * (1 - x) ^ (L - k)).
Definition B (L : nat) (x : R) : R := sum_f_R0 (fun k => Theta (INR k / INR L) * basis L k x) L.

(** The derivative of each basis polynomial is a difference, so that of B telescopes. *)

Definition inflow (L k : nat) (x : R) : R := C L k * (INR k * x ^ pred k * (1 - x) ^ (L - k)).
Definition outflow (L k : nat) (x : R) : R := C L k * (INR (L - k) * x ^ k * (1 - x) ^ pred (L - k)).

Lemma derivative_eq f x a b : derivable_pt_lim f x a -> a = b -> derivable_pt_lim f x b.
Proof. now intros H <-. Qed.

Lemma derivative_mirror f x a :
  derivable_pt_lim f (1 - x) a -> derivable_pt_lim (fun y => f (1 - y)) x (- a).
Proof.
  intros H. apply derivative_eq with (a * (0 - 1)); [|ring].
  apply (derivable_pt_lim_comp (fun y => 1 - y) f); [|exact H].
  apply (derivable_pt_lim_minus (fun _ => 1) id); [apply derivable_pt_lim_const|apply derivable_pt_lim_id].
Qed.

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
      (lia || (intros k Hk; unfold basis; rewrite Rminus_diag_eq, pow_i by (reflexivity || lia); ring)).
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
    set (F := fun y => B L y + B L (1 - y)).
    assert (Flat : forall y, derivable_pt_lim F y 0).
    { intros y. eapply derivative_eq.
      - apply (derivable_pt_lim_plus (B L) (fun y => B L (1 - y))); [|apply derivative_mirror];
          apply B_derivative.
      - replace ((1 - y) * (1 - (1 - y))) with (y * (1 - y)) by ring. ring. }
    assert (F 0 = 1) by (unfold F; rewrite Rminus_0_r, B_at_0, B_at_1; ring).
    change (F x = 1). destruct (Rtotal_order x 0) as [Hx|[->|Hx]]; [|assumption|];
      destruct (MVT_cor2 F (fun _ => 0) _ _ Hx (fun y _ => Flat y)) as (y & E & _); lra.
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

Print Assumptions lemma_3_1.
