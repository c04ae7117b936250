(* The lower bound on the error of every member of P against the step, for every l.
   It is the theorem under "Steps" in docs/optimality.md.

   To see what is proved, read the three definitions below and the theorem at the end. *)

(* Rocq 9 calls the standard library Stdlib, a name that Coq 8 does not know. *)
Set Warnings "-deprecated-from-Coq".
From Coq Require Import Reals Lra Lia List Psatz.
Import ListNotations.
Open Scope R_scope.

(* A polynomial is its list of real coefficients, lowest degree first. So degree d means length d + 1. *)
Fixpoint horner (p : list R) (x : R) : R := match p with [] => 0 | c :: rest => c + x * horner rest x end.

(* Definition 1.1 of Sarkar and Yoder. *)
Definition in_P (p : R -> R) : Prop :=
  (forall x, 0 <= x <= 1 -> 0 <= p x <= 1) /\
  (forall x, x <= 0 -> p x <= 0) /\
  (forall x, 1 <= x -> 1 <= p x).

(* The step is 0 on [0, 1/2 - eps] and 1 on [1/2 + eps, 1]. *)
Definition error_at_most (p : R -> R) (eps e : R) : Prop :=
  (forall x, 0 <= x <= 1/2 - eps -> Rabs (p x - 0) <= e) /\
  (forall x, 1/2 + eps <= x <= 1 -> Rabs (p x - 1) <= e).

(* The argument itself is shared with the files that `symqsp export --to coq` writes. *)
Load "../../symqsp/exports/coq/lists.v".
Load "../../symqsp/exports/coq/polynomials.v".

Lemma length_of_seq n : forall first, length (seq first n) = n.
Proof. induction n; intro first; cbn; congruence. Qed.

Lemma increasing (x : nat -> R) n : (forall i, (i < n)%nat -> x i < x (S i)) ->
  forall i j, (i <= j)%nat -> (j <= n)%nat -> x i <= x j.
Proof.
  intros H i j; induction 1 as [| j Hij IH]; intros Hj; [lra |].
  specialize (H j ltac:(lia)); specialize (IH ltac:(lia)); lra.
Qed.

(** The theorem. *)

Theorem step_optimal (l : nat) (p q : list R) (x : nat -> R) (eps z m e : R) :
  (* p is symmetric, of degree at most 4l + 1 *)
  (length p <= 4 * l + 2)%nat -> (forall y, horner p y + horner p (1 - y) = 1) ->
  (* 0 <= x_0 < ... < x_(2l+1) <= 1/2 - eps *)
  0 < eps -> 0 <= x O -> (forall i, (i < 2 * l + 1)%nat -> x i < x (S i)) -> x (2 * l + 1)%nat <= 1/2 - eps ->
  (* p is low and high in turn *)
  (forall j, (j <= l)%nat -> horner p (x (2 * j)%nat) <= z /\ m <= horner p (x (2 * j + 1)%nat)) ->
  z < m <= 1/2 ->
  (* q is any member of P of degree at most 4l + 4 *)
  (length q <= 4 * l + 5)%nat -> in_P (horner q) -> error_at_most (horner q) eps e ->
  (m - z) / (1 - 2 * z) <= e.
Proof.
  intros Lp Symmetric Heps First Order Last Heights Hzm Lq (Inside & Left & Right) (Low & High).
  set (n := (2 * l + 1)%nat) in *; set (t := fun i => 1 - 2 * x i).

  (* With t = 1 - 2x, the sign form of p is odd, and so is t G(t^2). *)
  destruct (poly_odd_part n (fun u => -2 * horner p (- / 2 * u + / 2) + 0 * horner p (- / 2 * u + / 2)))
    as (G & PG & Odd); [apply (poly_more (length p)); [apply poly_mix; apply poly_horner | lia] |].
  assert (Form : forall i, t i * G (t i * t i) = 1 - 2 * horner p (x i)).
  { intro i; specialize (Odd (t i)); specialize (Symmetric (x i)).
    replace (- / 2 * t i + / 2) with (x i) in Odd by (unfold t; field).
    replace (- / 2 * - t i + / 2) with (1 - x i) in Odd by (unfold t; field); lra. }
  assert (Point : forall i, (i <= n)%nat -> extreme G (2 * eps) (1 - 2 * z) (1 - 2 * m) (Nat.even i) (t i)).
  { intros i I; pose proof (increasing x n Order O i ltac:(lia) I); pose proof (increasing x n Order i n I (le_n n)).
    split; [unfold t; lra |]; rewrite Form; destruct (Nat.Even_or_Odd i) as [[j ->] | [j ->]].
    - rewrite Nat.even_mul; destruct (Heights j ltac:(lia)); cbn [Nat.even orb]; lra.
    - rewrite Nat.even_add, Nat.even_mul; destruct (Heights j ltac:(lia)); cbn [Nat.even orb Bool.eqb]; lra. }
  assert (Swings : forall k i, (i + k <= n)%nat ->
    swinging G (2 * eps) (1 - 2 * z) (1 - 2 * m) (Nat.even (S i)) (t i) (map t (seq (S i) k))).
  { induction k; intros i I; cbn [seq map swinging]; [easy |]; split; [| split].
    - specialize (Order i ltac:(lia)); unfold t; lra.
    - apply Point; lia.
    - rewrite Nat.negb_even, <- Nat.even_succ; apply IHk; lia. }

  set (r := fun u => horner q (/ 2 * u + / 2)).
  enough ((1 - 2 * z) * (1 - 2 * e) <= 1 - 2 * m).
  { assert ((m - z) / (1 - 2 * z) * (1 - 2 * z) = m - z) by (field; lra); nra. }
  apply (step_bound G (2 * eps) _ _ (t O) (map t (seq 1 n)) (fun u => 2 * r u + 0 * r u));
    rewrite ?map_keeps_length, ?length_of_seq; try lra; unfold r.
  - exact PG.
  - apply (Point O); lia.
  - apply (Swings n O); lia.
  - intros u U; pose proof (Inside (/ 2 * u + / 2)); pose proof (Inside (/ 2 * - u + / 2)).
    specialize (High (/ 2 * u + / 2) ltac:(lra)); specialize (Low (/ 2 * - u + / 2) ltac:(lra)); split_Rabs; lra.
  - right; split; [apply (poly_more (length q)); [apply poly_mix; apply poly_horner | lia] |].
    intros u U; specialize (Right (/ 2 * u + / 2)); specialize (Left (/ 2 * - u + / 2)); lra.
Qed.

Print Assumptions step_optimal.
