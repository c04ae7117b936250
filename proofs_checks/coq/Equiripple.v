(* The equi-ripple step exists, and is the best in P. docs/optimality.md has the same proof in words.
   It is the best odd approximation of 1, rescaled so that its error has one sign. Lemma 3.4 follows. *)

From SarkarYoder Require Import Alternation Zeros StepOptimal.

(* A symmetric p lies between 0 and delta on [0, c], and is 0 and delta in turn at the 2l + 2 points y i.
   Which of the two comes first is not yet known. *)
Record ripples (l : nat) (c delta : R) (y : nat -> R) (p : R -> R) : Prop := {
  ripples_degree : poly (4 * l + 2) p;
  ripples_symmetric : forall x, p x + p (1 - x) = 1;
  ripples_height : 0 < delta < 1/2;
  ripples_band : forall x, 0 <= x <= c -> 0 <= p x <= delta;
  ripples_order : ascending y (S (2 * l));
  ripples_inside : 0 <= y O /\ y (S (2 * l)) <= c;
  ripples_first : p (y O) = 0 \/ p (y O) = delta;
  ripples_next : forall i, (i <= 2 * l)%nat -> p (y (S i)) = delta - p (y i) }.

(* If f is within E of 1, then f / (1 + E) is at most 1. That is the sign form 1 - 2p of the step. *)
Lemma ripples_exist l c : 0 < c < 1/2 -> exists delta y p, ripples l c delta y (eval p) /\ length p = (4 * l + 2)%nat.
Proof.
  intros Hc.
  destruct (chebyshev c Hc (2 * l)) as (f & E & y & [Hf Odd] & HE & Bound & First & Order & Last & Extreme & Signs).
  set (k := / (1 + E)). assert (Hk : k * (1 + E) = 1) by (unfold k; field; lra). assert (0 < k) by nra.
  destruct (poly_coefficients (4 * l + 2) (fun x => / 2 * (0 * x + 1) + - (k / 2) * f x)) as (p & Length & Hp).
  { apply poly_mix; [apply (poly_more _ _ _ (poly_line 0 1)) | apply (poly_more _ _ _ Hf)]; lia. }
  exists (k * E), y, p. split; [| easy]. split; [apply poly_eval; lia | try easy; rewrite ?Hp ..].
  - intro. rewrite Odd. lra.
  - clear - HE Hk. nra.
  - intros x Hx%Bound. clear Extreme. split_Rabs; nra.
  - assert (f (y O) = 1 + E \/ f (y O) = 1 - E) as [-> | ->] by (split_Rabs; lra); lra.
  - intros i Hi. replace (f (y (S i))) with (2 - f (y i)); [lra |].
    generalize (Signs i ltac:(lia)) (Signs (S i) ltac:(lia)). cbn [pow]. lra.
Qed.

Section Ripples.
  Context {l c delta y p} (Hc : c < 1/2) (Ripples : ripples l c delta y p).

  Let Order := ripples_order _ _ _ _ _ Ripples.
  Let Next := ripples_next _ _ _ _ _ Ripples.

  Lemma ripple_value i : (i <= S (2 * l))%nat -> p (y i) = 0 \/ p (y i) = delta.
  Proof.
    induction i as [| i IH]; intros Hi; [apply Ripples |]. rewrite Next by lia. specialize (IH ltac:(lia)). lra.
  Qed.

  Lemma inner_ripple_critical i : (i <= S (2 * l))%nat -> 0 < y i < c -> critical p (y i).
  Proof.
    intros Hi Inner. destruct (poly_derivative (4 * l + 1) p) as (p' & _ & Slope).
    { apply (poly_more (4 * l + 2)); [apply Ripples | lia]. }
    apply (extremum_is_critical p _ 0 c _ (Slope _) Inner).
    destruct (ripple_value i Hi) as [-> | ->]; [right | left]; intros; apply (ripples_band _ _ _ _ _ Ripples); lra.
  Qed.

  Lemma ripples_turn : turns_at l y 1 p.
  Proof.
    destruct (ripples_inside _ _ _ _ _ Ripples) as [First Last]. split; try apply Ripples.
    - intros i Hi. apply Order. lia.
    - pose proof (Order (2 * l)%nat (le_n _)). lra.
    - intros i Hi. apply inner_ripple_critical; [lia |].
      generalize (ascending_lt y _ Order O i ltac:(lia)) (ascending_lt y _ Order i (S (2 * l)) ltac:(lia)). lra.
  Qed.

  Lemma ripples_rise : p (y (2 * l)%nat) < 1 / 2.
  Proof. generalize (ripple_value (2 * l) ltac:(lia)) (ripples_height _ _ _ _ _ Ripples). lra. Qed.

  (* The 2l inner points use up the critical points. So the two outer ones are the ends of the interval. *)
  Lemma ripples_reach_ends : y O = 0 /\ y (S (2 * l)) = c.
  Proof.
    destruct (ripples_inside _ _ _ _ _ Ripples) as [First Last].
    pose proof (ascending_lt y _ Order) as Less. pose proof (Less O (S (2 * l)) ltac:(lia)).
    assert (Inner : forall i, (i <= S (2 * l))%nat -> 0 < y i < c -> exists j, (1 <= j <= 2 * l)%nat /\ y i = y j).
    { intros i Hi Hy. apply (no_other_critical ripples_turn ripples_rise); [lra | now apply inner_ripple_critical]. }
    split; apply NNPP; intros Apart.
    - destruct (Inner O) as (j & Hj & Same); [lia | lra |]. specialize (Less O j ltac:(lia)). lra.
    - destruct (Inner (S (2 * l))) as (j & Hj & Same); [lia | lra |]. specialize (Less j (S (2 * l)) ltac:(lia)). lra.
  Qed.

  (* p rises after its last critical point. So that point is a zero, and with it every point of even index. *)
  Lemma ripples_values i : (i <= l)%nat -> p (y (2 * i)%nat) = 0 /\ p (y (S (2 * i))) = delta.
  Proof.
    assert (Same : forall j, (j <= l)%nat -> p (y (2 * j)%nat) = p (y O)).
    { induction j as [| j IH]; intros Hj; [easy |].
      replace (2 * S j)%nat with (S (S (2 * j))) by lia. rewrite !Next, IH by lia. ring. }
    assert (Rise : p (y (2 * l)%nat) < p (y (S (2 * l)))).
    { apply (last_piece_rises ripples_turn ripples_rise); [lra |].
      split; [apply Order; lia | generalize ripples_reach_ends; lra]. }
    intros Hi. rewrite Next, Same in * by lia.
    generalize (ripple_value O ltac:(lia)) (ripples_height _ _ _ _ _ Ripples). lra.
  Qed.
End Ripples.

Lemma error_attained q eps : 0 < eps < 1/2 -> exists u, outside_gap eps u /\
  forall x, outside_gap eps x -> Rabs (eval q x - Theta x) <= Rabs (eval q u - Theta u).
Proof.
  intros He. pose proof (polynomial_continuous _ (polynomial_eval q)).
  destruct (maximum (fun x => Rabs (eval q x - 0)) 0 (1/2 - eps)) as (a & Ha & Left); [continuous | lra |].
  destruct (maximum (fun x => Rabs (eval q x - 1)) (1/2 + eps) 1) as (b & Hb & Right); [continuous | lra |].
  assert (Either : forall x, outside_gap eps x ->
    Rabs (eval q x - Theta x) <= Rabs (eval q a - Theta a) \/ Rabs (eval q x - Theta x) <= Rabs (eval q b - Theta b)).
  { intros x [Hx | Hx]; [left; rewrite !Theta_below by lra | right; rewrite !Theta_above by lra]; auto. }
  destruct (Rle_dec (Rabs (eval q a - Theta a)) (Rabs (eval q b - Theta b))); [exists b | exists a];
    (split; [unfold outside_gap; lra | intros x Hx%Either; lra]).
Qed.

Theorem equiripple l eps : (1 <= l)%nat -> 0 < eps < 1/2 -> exists a p delta,
  are_zeros l a /\ has_zeros l a p /\ in_P (eval p) /\ a l < 1/2 - eps /\ eval p (1/2 - eps) = delta /\
  (forall i, (i < l)%nat -> exists b, a i < b < a (S i) /\ eval p b = delta) /\
  (forall x, outside_gap eps x -> Rabs (eval p x - Theta x) <= delta) /\
  (forall q, (length q <= 4 * l + 5)%nat -> in_P (eval q) ->
    exists x, outside_gap eps x /\ delta <= Rabs (eval q x - Theta x)).
Proof.
  intros Hl He. assert (Hc : 1/2 - eps < 1/2) by lra.
  destruct (ripples_exist l (1/2 - eps)) as (delta & y & p & Ripples & Length); [lra |].
  pose proof (ripples_turn Hc Ripples) as Turns. pose proof (ripples_values Hc Ripples) as Values.
  destruct (ripples_reach_ends Hc Ripples) as [First Last], Ripples as [_ Symmetric Height Band Order _ _ _].
  pose proof (ascending_lt y _ Order) as Less. set (a i := y (2 * i)%nat).
  assert (Before : a l < 1/2 - eps) by (rewrite <- Last; apply Order; lia).
  assert (Zeros : are_zeros l a) by (repeat split; [easy | easy | intros i Hi; apply Less; lia | lra]).
  assert (Has : has_zeros l a p) by (repeat split; [lia | easy | apply Values | intros i Hi; apply Turns; lia]).
  exists a, p, delta. do 2 (split; [easy |]). split; [| repeat split].
  - apply (member_if_low_peaks l a p Zeros Has). intros x Hx. specialize (Band x). lra.
  - easy.
  - rewrite <- Last. now apply Values.
  - intros i Hi. exists (y (S (2 * i))). split; [split; apply Less | apply Values]; lia.
  - intros x [Hx | Hx].
    + rewrite Theta_below by lra. specialize (Band x Hx). split_Rabs; lra.
    + rewrite Theta_above by lra. specialize (Band (1 - x) ltac:(lra)). specialize (Symmetric x). split_Rabs; lra.
  - intros q Degree Member. destruct (error_attained q eps He) as (u & Hu & Worst). exists u. split; [easy |].
    replace delta with ((delta - 0) / (1 - 2 * 0)) by field.
    apply (step_optimal l p q y eps); rewrite ?Nat.add_1_r; try (assumption || lia || lra).
    intros j Hj%Values. rewrite Nat.add_1_r. lra.
Qed.

Theorem lemma_3_4 l : (1 <= l)%nat -> exists a p, are_zeros l a /\ has_zeros l a p /\ in_P (eval p).
Proof. intros Hl. destruct (equiripple l (1/4) Hl) as (a & p & delta & H); [lra |]. exists a, p. tauto. Qed.
