(* The lower bound on the error of every member of P against the step: the theorem under "Steps" in
   docs/optimality.md. The argument is `step_bound`, which exported files use too. This file puts it in terms of x. *)

From SarkarYoder Require Import RealPolynomials.

Lemma length_of_seq n : forall first, length (seq first n) = n.
Proof. induction n; intro first; cbn; congruence. Qed.

Theorem step_optimal l p q x eps z m e :
  (length p <= 4 * l + 2)%nat -> (forall y, eval p y + eval p (1 - y) = 1) ->
  0 < eps -> 0 <= x O -> ascending x (2 * l + 1) -> x (2 * l + 1)%nat <= 1/2 - eps ->
  (forall j, (j <= l)%nat -> eval p (x (2 * j)%nat) <= z /\ m <= eval p (x (2 * j + 1)%nat)) -> z < m <= 1/2 ->
  (length q <= 4 * l + 5)%nat -> in_P (eval q) -> (forall y, outside_gap eps y -> Rabs (eval q y - Theta y) <= e) ->
  (m - z) / (1 - 2 * z) <= e.
Proof.
  intros Lp Symmetric Heps First Order Last Heights Hzm Lq (Inside & Left & Right) Error.
  set (n := (2 * l + 1)%nat) in *; set (t := fun i => 1 - 2 * x i).

  (* With t = 1 - 2x, the sign form of p is odd, and so is t G(t^2). *)
  destruct (poly_odd_part n (fun u => -2 * eval p (- / 2 * u + / 2) + 0 * eval p (- / 2 * u + / 2)))
    as (G & PG & Odd); [apply (poly_more (length p)); [apply poly_mix; apply poly_horner | lia] |].
  assert (Form : forall i, t i * G (t i * t i) = 1 - 2 * eval p (x i)).
  { intro i; specialize (Odd (t i)); specialize (Symmetric (x i)).
    replace (- / 2 * t i + / 2) with (x i) in Odd by (unfold t; field).
    replace (- / 2 * - t i + / 2) with (1 - x i) in Odd by (unfold t; field); lra. }
  assert (Point : forall i, (i <= n)%nat -> extreme G (2 * eps) (1 - 2 * z) (1 - 2 * m) (Nat.even i) (t i)).
  { intros i I; pose proof (ascending_le x n Order O i ltac:(lia)); pose proof (ascending_le x n Order i n ltac:(lia)).
    split; [unfold t; lra |]; rewrite Form; destruct (Nat.Even_or_Odd i) as [[j ->] | [j ->]].
    - rewrite Nat.even_mul; destruct (Heights j ltac:(lia)); cbn [Nat.even orb]; lra.
    - rewrite Nat.even_add, Nat.even_mul; destruct (Heights j ltac:(lia)); cbn [Nat.even orb Bool.eqb]; lra. }
  assert (Swings : forall k i, (i + k <= n)%nat ->
    swinging G (2 * eps) (1 - 2 * z) (1 - 2 * m) (Nat.even (S i)) (t i) (map t (seq (S i) k))).
  { induction k; intros i I; cbn [seq map swinging]; [easy |]; split; [| split].
    - specialize (Order i ltac:(lia)); unfold t; lra.
    - apply Point; lia.
    - rewrite Nat.negb_even, <- Nat.even_succ; apply IHk; lia. }

  set (r := fun u => eval q (/ 2 * u + / 2)).
  enough ((1 - 2 * z) * (1 - 2 * e) <= 1 - 2 * m).
  { assert ((m - z) / (1 - 2 * z) * (1 - 2 * z) = m - z) by (field; lra); nra. }
  apply (step_bound G (2 * eps) _ _ (t O) (map t (seq 1 n)) (fun u => 2 * r u + 0 * r u));
    rewrite ?map_keeps_length, ?length_of_seq; try lra; unfold r.
  - exact PG.
  - apply (Point O); lia.
  - apply (Swings n O); lia.
  - intros u U; pose proof (Inside (/ 2 * u + / 2)); pose proof (Inside (/ 2 * - u + / 2)).
    generalize (Error (/ 2 * u + / 2) ltac:(right; lra)) (Error (/ 2 * - u + / 2) ltac:(left; lra)).
    rewrite Theta_above, Theta_below by lra; intros; split_Rabs; lra.
  - right; split; [apply (poly_more (length q)); [apply poly_mix; apply poly_horner | lia] |].
    intros u U; specialize (Right (/ 2 * u + / 2)); specialize (Left (/ 2 * - u + / 2)); lra.
Qed.
