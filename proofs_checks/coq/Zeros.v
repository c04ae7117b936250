(* Lemma 3.3: the symmetric polynomial of degree 4l + 1 with given double zeros, and its shape.
   Its derivative has degree 4l. So 2l critical points below 1/2, with their mirror images, are all that there are. *)

From SarkarYoder Require Export RealPolynomials.

Definition critical (f : R -> R) (x : R) : Prop := derivable_pt_lim f x 0.

(** The product whose roots are y 1, ..., y n and their mirror images. *)

Fixpoint nodal (y : nat -> R) (n : nat) (x : R) : R :=
  match n with O => 1 | S m => mirrored (y n) x * nodal y m x end.

(* Each root below x contributes one negative factor. *)
Lemma nodal_sign y x n : forall j, (j <= n)%nat -> x <= 1/2 ->
  (forall i, (1 <= i <= j)%nat -> y i < x) -> (forall i, (j < i <= n)%nat -> x < y i < 1/2) ->
  0 < (-1) ^ j * nodal y n x.
Proof.
  induction n as [| n IH]; intros j Hj Hx Below Above; [replace j with O by lia; cbn; lra |].
  cbn [nodal]. destruct (Nat.eq_dec j (S n)) as [-> | Less].
  - assert (0 < (-1) ^ n * nodal y n x) by (apply IH; intros; lia || lra || (apply Below; lia)).
    assert (mirrored (y (S n)) x < 0) by (specialize (Below (S n) ltac:(lia)); unfold mirrored; nra).
    cbn [pow]. nra.
  - assert (0 < (-1) ^ j * nodal y n x) by (apply IH; intros; lia || auto || (apply Above; lia)).
    assert (0 < mirrored (y (S n)) x) by (specialize (Above (S n) ltac:(lia)); unfold mirrored; nra).
    nra.
Qed.

Lemma nodal_roots y x n : x <= 1/2 -> (forall i, (i <= n)%nat -> y i < 1/2) -> nodal y n x = 0 ->
  exists i, (1 <= i <= n)%nat /\ x = y i.
Proof.
  intros Hx. induction n as [| n IH]; cbn [nodal]; intros Low; [lra |]. intros [Root | Root]%Rmult_integral.
  - exists (S n). split; [lia |]. specialize (Low (S n) (le_n _)). apply Rmult_integral in Root. lra.
  - destruct IH as (i & Hi & E); auto. exists i. split; [lia | easy].
Qed.

(* A polynomial in (1 - 2x)^2 with as many roots as its degree is a multiple of their product. *)
Lemma nodal_factor y n : forall h, poly (S n) h -> ascending y n -> y n < 1/2 ->
  (forall i, (1 <= i <= n)%nat -> h ((1 - 2 * y i) ^ 2) = 0) ->
  exists A, forall x, h ((1 - 2 * x) ^ 2) = A * nodal y n x.
Proof.
  induction n as [| n IH]; intros h Hh Order Low Roots.
  - destruct Hh as (A & g & Zero & E). exists A. intro. rewrite E, Zero. cbn. ring.
  - destruct (poly_divide ((1 - 2 * y (S n)) ^ 2) _ h Hh) as (g & Hg & E). rewrite Roots in E by lia.
    assert (Factor : forall x, h ((1 - 2 * x) ^ 2) = 4 * mirrored (y (S n)) x * g ((1 - 2 * x) ^ 2)).
    { intro. rewrite E. unfold mirrored. ring. }
    destruct (IH g Hg) as (A & HA).
    + intros i Hi. apply Order. lia.
    + specialize (Order n (le_n _)). lra.
    + intros i Hi. specialize (Factor (y i)). rewrite Roots in Factor by lia.
      pose proof (ascending_lt y _ Order i (S n) ltac:(lia)).
      assert (0 < mirrored (y (S n)) (y i)) by (unfold mirrored; nra). nra.
    + exists (4 * A). intro. rewrite Factor, HA. cbn [nodal]. ring.
Qed.

(** A symmetric polynomial with all the critical points that its degree allows. *)

Record turns_at (l : nat) (y : nat -> R) (total : R) (f : R -> R) : Prop := {
  turns_degree : poly (4 * l + 2) f;
  turns_symmetric : forall x, f x + f (1 - x) = total;
  turns_order : ascending y (2 * l);
  turns_low : y (2 * l)%nat < 1/2;
  turns_critical : forall i, (1 <= i <= 2 * l)%nat -> critical f (y i) }.

(* x lies after exactly j of the critical points. *)
Definition in_piece (l : nat) (y : nat -> R) (j : nat) (x : R) : Prop :=
  (j <= 2 * l)%nat /\ x <= 1/2 /\ (j = O \/ y j < x) /\ (j = (2 * l)%nat \/ x < y (S j)).

Section Turns.
  Context {l y total f} (Turns : turns_at l y total f).

  Lemma turns_below_half i : (i <= 2 * l)%nat -> y i < 1/2.
  Proof.
    intros. destruct Turns as [_ _ Order Low _]. pose proof (ascending_le y _ Order i (2 * l) ltac:(lia)). lra.
  Qed.

  Lemma piece_sign j x : in_piece l y j x -> 0 < (-1) ^ j * nodal y (2 * l) x.
  Proof.
    intros (Hj & Hx & After & Before). pose proof (ascending_le y _ (turns_order _ _ _ _ Turns)) as Order.
    apply nodal_sign; try easy; intros i Hi.
    - specialize (Order i j ltac:(lia)). destruct After; [lia | lra].
    - specialize (Order (S j) i ltac:(lia)). pose proof (turns_below_half i ltac:(lia)). destruct Before; [lia | lra].
  Qed.

  (* The derivative is even about 1/2, so it is a polynomial of degree 2l in (1 - 2x)^2. *)
  Lemma slope_is_nodal : exists A, forall x, derivable_pt_lim f x (A * nodal y (2 * l) x).
  Proof.
    destruct Turns as [Degree Symmetric Order Low Critical].
    destruct (poly_derivative (4 * l + 1) f) as (f' & Hf' & Slope); [apply (poly_more _ _ _ Degree); lia |].
    assert (Even : forall x, f' (1 - x) = f' x).
    { intro x. apply (uniqueness_limite f x); [| easy].
      replace f with (fun x => total - f (1 - x)) by (extensionality u; specialize (Symmetric u); lra).
      pose proof (derivative_mirror f x _ (Slope _)). differentiate. ring. }
    destruct (poly_even_part (S (2 * l)) (fun t => f' (- / 2 * t + / 2))) as (h & Hh & E).
    { apply poly_affine, (poly_more _ _ _ Hf'). lia. }
    assert (Form : forall x, h ((1 - 2 * x) ^ 2) = f' x).
    { intro x. specialize (E (1 - 2 * x)). replace (- / 2 * (1 - 2 * x) + / 2) with x in E by field.
      replace (- / 2 * - (1 - 2 * x) + / 2) with (1 - x) in E by field. rewrite Even in E.
      rewrite <- Rsqr_pow2. unfold Rsqr. lra. }
    destruct (nodal_factor y (2 * l) h Hh Order Low) as (A & HA).
    - intros i Hi. rewrite Form. now apply (uniqueness_limite f (y i)), Critical.
    - exists A. intro. now rewrite <- HA, Form.
  Qed.

  (* The multiple has the sign of the rise from the last critical point to the middle. *)
  Lemma slope_and_rise : exists A k, (forall x, derivable_pt_lim f x (A * nodal y (2 * l) x)) /\
    0 < k /\ total / 2 - f (y (2 * l)%nat) = A * k.
  Proof.
    destruct slope_is_nodal as (A & Slope). pose proof (turns_low _ _ _ _ Turns) as Low.
    destruct (mean_value f _ _ _ Slope Low) as (x & Hx & Rise).
    assert (Sign : in_piece l y (2 * l) x) by (repeat split; auto; lra). apply piece_sign in Sign.
    rewrite pow_1_even in Sign. pose proof (turns_symmetric _ _ _ _ Turns (1/2)) as Middle.
    replace (1 - 1/2) with (1/2) in Middle by lra.
    exists A, (nodal y (2 * l) x * (1/2 - y (2 * l)%nat)). repeat split; [easy | nra | lra].
  Qed.

  Lemma turns_constant : f (y (2 * l)%nat) = total / 2 -> forall a b, f a = f b.
  Proof.
    intros Level a b. destruct slope_and_rise as (A & k & Slope & Hk & Rise). assert (A = 0) as -> by nra.
    destruct (Rtotal_order a b) as [H | [-> | H]]; [| easy |]; destruct (mean_value f _ _ _ Slope H); lra.
  Qed.

  Hypothesis Rises : f (y (2 * l)%nat) < total / 2.

  Lemma slope_is_positive_multiple : exists A, 0 < A /\ forall x, derivable_pt_lim f x (A * nodal y (2 * l) x).
  Proof. destruct slope_and_rise as (A & k & Slope & Hk & Rise). exists A. split; [nra | easy]. Qed.

  Lemma no_other_critical x : x <= 1/2 -> critical f x -> exists i, (1 <= i <= 2 * l)%nat /\ x = y i.
  Proof.
    intros Hx Critical. destruct slope_is_positive_multiple as (A & HA & Slope).
    apply nodal_roots; [easy | apply turns_below_half |].
    pose proof (uniqueness_limite _ _ _ _ (Slope x) Critical). nra.
  Qed.

  Lemma slope_sign j x slope : in_piece l y j x -> derivable_pt_lim f x slope -> 0 < (-1) ^ j * slope.
  Proof.
    intros Sign%piece_sign H. destruct slope_is_positive_multiple as (A & HA & Slope).
    rewrite (uniqueness_limite _ _ _ _ H (Slope x)). nra.
  Qed.

  (* So f rises and falls in turn. *)
  Lemma piece_monotone j a b : (j <= 2 * l)%nat -> a < b <= 1/2 ->
    j = O \/ y j <= a -> j = (2 * l)%nat \/ b <= y (S j) -> 0 < (-1) ^ j * (f b - f a).
  Proof.
    intros Hj [Hab Hb] After Before. destruct slope_is_nodal as (A & Slope).
    destruct (mean_value f _ a b Slope Hab) as (x & Hx & ->). rewrite <- Rmult_assoc.
    apply Rmult_lt_0_compat; [| lra]. apply (slope_sign j x); [| easy].
    repeat split; [easy | lra | destruct After | destruct Before]; auto; right; lra.
  Qed.

  Lemma last_piece_rises a b : y (2 * l)%nat <= a -> a < b <= 1/2 -> f a < f b.
  Proof.
    intros Ha Hab. generalize (piece_monotone (2 * l) a b (le_n _) Hab (or_intror Ha) (or_introl eq_refl)).
    rewrite pow_1_even. lra.
  Qed.
End Turns.

(** Existence, by Hermite's interpolation in Newton's form. *)

Definition vanishes_at (l : nat) (a : nat -> R) (f : R -> R) : Prop :=
  (forall i, (i <= l)%nat -> f (a i) = 0) /\ (forall i, (1 <= i <= l)%nat -> critical f (a i)).

(* Beside p we carry an odd w with the same zeros. Adding multiples of w gives p its next double zero. *)
Lemma hermite a l : a O = 0 -> ascending a l -> a l < 1/2 -> exists p w,
  (poly (4 * l + 2) p /\ (forall x, p x + p (1 - x) = 1) /\ vanishes_at l a p) /\
  (poly (4 * l + 4) w /\ (forall x, w (1 - x) = - w x) /\ vanishes_at l a w) /\
  (forall x, a l < x < 1/2 -> w x <> 0).
Proof.
  intros First. induction l as [| l IH]; intros Order Low.
  { exists (fun x => 1 * x + 0), (fun x => mirrored 0 x * (2 * x + -1)).
    repeat split; try lia; try apply poly_line; try apply (poly_mirrored 0 2), poly_line;
      intros; try replace i with O by lia; rewrite ?First in *; unfold mirrored; try ring.
    repeat apply Rmult_integral_contrapositive_currified; lra. }
  pose proof (Order l (le_n _)) as Next. set (z := a (S l)) in *.
  destruct IH as (p & w & (Hp & Symmetric & Zp & Cp) & (Hw & Odd & Zw & Cw) & Nonzero);
    [intros i Hi; apply Order; lia | lra |].
  destruct (poly_derivative (4 * l + 1) p) as (p' & _ & Dp); [apply (poly_more _ _ _ Hp); lia |].
  destruct (poly_derivative (4 * l + 3) w) as (w' & _ & Dw); [apply (poly_more _ _ _ Hw); lia |].
  assert (Hz : w z <> 0) by (apply Nonzero; lra). specialize (Dp z). specialize (Dw z).
  set (u := - p z / w z). set (v := (p' z + u * w' z) / (w z * (1 - 2 * z))).
  exists (fun x => 1 * p x + 1 * (u * w x + v * (mirrored z x * w x))), (fun x => mirrored z x * (mirrored z x * w x)).
  repeat split.
  - repeat apply poly_mix; [apply (poly_more _ _ _ Hp) | apply (poly_more _ _ _ Hw)
      | apply (poly_more _ _ _ (poly_mirrored z _ _ Hw))]; lia.
  - intro x. rewrite Odd. specialize (Symmetric x). unfold mirrored. lra.
  - intros i [Hi | ->]%Nat.le_succ_r; [rewrite Zp, Zw by easy; ring |]. fold z. unfold mirrored, u. now field.
  - unfold critical, mirrored. intros i [Positive [Hi | ->]%Nat.le_succ_r].
    + specialize (Cp i ltac:(lia)). specialize (Cw i ltac:(lia)). differentiate. rewrite Zw by easy. ring.
    + fold z. differentiate. unfold v. field. lra.
  - apply (poly_more _ _ _ (poly_mirrored z _ _ (poly_mirrored z _ _ Hw))). lia.
  - intro. rewrite Odd. unfold mirrored. ring.
  - intros i [Hi | ->]%Nat.le_succ_r; [rewrite Zw by easy | unfold mirrored, z]; ring.
  - unfold critical, mirrored. intros i [Positive [Hi | ->]%Nat.le_succ_r].
    + specialize (Cw i ltac:(lia)). differentiate. rewrite Zw by easy. ring.
    + fold z. differentiate. ring.
  - intros x Hx. repeat apply Rmult_integral_contrapositive_currified; try apply Nonzero; lra.
Qed.

(** Uniqueness and shape. *)

(* Rolle's theorem puts a critical point between each two zeros. *)
Lemma zeros_give_turns l a total f : are_zeros l a ->
  poly (4 * l + 2) f -> (forall x, f x + f (1 - x) = total) -> vanishes_at l a f ->
  exists y, turns_at l y total f /\ forall i, y (2 * i)%nat = a i.
Proof.
  intros (_ & _ & Order & Low) Hf Symmetric [Zero Critical].
  destruct (finite_choice (fun i b => a i < b < a (S i) /\ critical f b) l) as (b & Hb).
  { intros i Hi. apply rolle; [now exists (4 * l + 2)%nat | now apply Order | now rewrite !Zero by lia]. }
  set (y := fun k => if Nat.even k then a (Nat.div2 k) else b (Nat.div2 k)).
  assert (Even : forall i, y (2 * i)%nat = a i) by (intro; unfold y; now rewrite Nat.even_mul, Nat.div2_double).
  assert (Odd : forall i, y (S (2 * i)) = b i).
  { intro. unfold y. now rewrite Nat.even_succ, Nat.odd_mul, Nat.div2_succ_double. }
  exists y. split; [split |]; try easy.
  - intros k Hk. destruct (Nat.Even_or_Odd k) as [[i ->] | [i ->]].
    + rewrite Even, Odd. apply Hb. lia.
    + replace (S (2 * i + 1)) with (2 * S i)%nat by lia. rewrite Nat.add_1_r, Even, Odd. apply Hb. lia.
  - now rewrite Even.
  - intros k Hk. destruct (Nat.Even_or_Odd k) as [[i ->] | [i ->]].
    + rewrite Even. apply Critical. lia.
    + rewrite Nat.add_1_r, Odd. apply Hb. lia.
Qed.

(* The difference of two solutions has the 2l critical points too, but does not rise after them. *)
Lemma zeros_unique l a p q : are_zeros l a -> has_zeros l a p -> has_zeros l a q -> forall x, eval q x = eval p x.
Proof.
  intros Zeros (Lp & Sp & Zp & Cp) (Lq & Sq & Zq & Cq) x.
  destruct (zeros_give_turns l a 0 (fun x => 1 * eval q x + -1 * eval p x) Zeros) as (y & Turns & Even).
  - apply poly_mix; now apply poly_eval.
  - intro u. generalize (Sp u) (Sq u). lra.
  - split; intros i Hi; [rewrite Zp, Zq by easy; ring |].
    specialize (Cp i Hi). specialize (Cq i Hi). unfold critical. differentiate. ring.
  - generalize (fun H => turns_constant Turns H x (a l)). rewrite Even, Zp, Zq by easy. lra.
Qed.

Section Shape.
  Variables (l : nat) (a : nat -> R) (p : list R).
  Hypotheses (Zeros : are_zeros l a) (Has : has_zeros l a p).

  Lemma solution_turns : exists y,
    turns_at l y 1 (eval p) /\ eval p (y (2 * l)%nat) < 1 / 2 /\ forall i, y (2 * i)%nat = a i.
  Proof.
    destruct Has as (Degree%poly_eval & Symmetric & Vanishes).
    destruct (zeros_give_turns l a 1 _ Zeros Degree Symmetric Vanishes) as (y & Turns & Even).
    exists y. rewrite Even, (proj1 Vanishes) by easy. split; [easy |]. split; [lra | easy].
  Qed.

  Lemma one_peak i : (i < l)%nat -> exists! b, a i < b < a (S i) /\ critical (eval p) b.
  Proof.
    intros Hi. destruct solution_turns as (y & Turns & Rises & Even). rewrite <- !Even.
    pose proof (turns_order _ _ _ _ Turns) as Order. exists (y (S (2 * i))). split.
    - split; [split; apply (ascending_lt y _ Order) | apply Turns]; lia.
    - intros b [Between Critical]. pose proof (turns_below_half Turns (2 * S i) ltac:(lia)).
      destruct (no_other_critical Turns Rises b ltac:(lra) Critical) as (k & Hk & ->).
      destruct (lt_eq_lt_dec k (S (2 * i))) as [[Less | ->] | More]; [| easy |].
      + pose proof (ascending_le y _ Order k (2 * i) ltac:(lia)). lra.
      + pose proof (ascending_le y _ Order (2 * S i) k ltac:(lia)). lra.
  Qed.

  Lemma outer_slopes x slope : x <= 0 \/ a l < x <= 1/2 -> derivable_pt_lim (eval p) x slope -> 0 < slope.
  Proof.
    intros Hx Slope. destruct solution_turns as (y & Turns & Rises & Even), Zeros as (Hl & First & _).
    rewrite <- Even in First. rewrite <- Even in Hx. destruct Hx as [Hx | Hx].
    - pose proof (turns_order _ _ _ _ Turns O ltac:(lia)). cbn in First.
      rewrite <- Rmult_1_l. apply (slope_sign Turns Rises 0 x); [| easy]. repeat split; auto; lia || lra.
    - rewrite <- Rmult_1_l, <- (pow_1_even l). apply (slope_sign Turns Rises _ x); [| easy]. repeat split; auto; lra.
  Qed.

  Lemma negative_before_0 x : x < 0 -> eval p x < 0.
  Proof.
    intros Hx. destruct solution_turns as (y & Turns & _), Zeros as (_ & First & _), Has as (_ & _ & Zero & _).
    destruct (slope_is_nodal Turns) as (A & Slope). destruct (mean_value _ _ x 0 Slope Hx) as (u & Hu & Rise).
    pose proof (outer_slopes u _ ltac:(lra) (Slope u)). specialize (Zero O ltac:(lia)). rewrite First in Zero. nra.
  Qed.

  (* From each zero p rises to a peak and falls to the next zero. After the last it only rises. *)
  Lemma zero_or_positive x : 0 <= x <= 1/2 -> (exists i, (i <= l)%nat /\ x = a i) \/ 0 < eval p x.
  Proof.
    intros Hx. destruct solution_turns as (y & Turns & Rises & Even).
    destruct Zeros as (_ & First & _), Has as (_ & _ & Zero & _).
    destruct (Rtotal_order x (a l)) as [Before | [-> | After]]; [| left; now exists l |].
    - destruct (ascending_locate a l x ltac:(lra)) as (i & Hi & [Left | <-] & Right);
        [right | left; exists i; split; [lia | easy]].
      pose proof (turns_below_half Turns (2 * S i) ltac:(lia)) as Low. rewrite Even in Low.
      destruct (Rle_dec x (y (S (2 * i)))).
      + generalize (piece_monotone Turns Rises (2 * i) (a i) x ltac:(lia)).
        rewrite pow_1_even, Even, Zero by lia. intros Rise. specialize (Rise ltac:(lra) ltac:(lra) ltac:(lra)). lra.
      + generalize (piece_monotone Turns Rises (S (2 * i)) x (a (S i)) ltac:(lia)).
        replace (S (S (2 * i))) with (2 * S i)%nat by lia. rewrite pow_1_odd, Even, Zero by lia.
        intros Fall. specialize (Fall ltac:(lra) ltac:(lra) ltac:(lra)). lra.
    - right. rewrite <- (Zero l) by easy. apply (last_piece_rises Turns Rises); rewrite ?Even; lra.
  Qed.

  Lemma nonnegative_to_middle x : 0 <= x <= 1/2 ->
    0 <= eval p x /\ (eval p x = 0 <-> exists i, (i <= l)%nat /\ x = a i).
  Proof.
    intros Hx. assert (Zero : (exists i, (i <= l)%nat /\ x = a i) -> eval p x = 0) by
      (intros (i & Hi & ->); now apply Has).
    destruct (zero_or_positive x Hx) as [H | H]; [rewrite (Zero H) |]; repeat split; auto; lra.
  Qed.

  (* Only the heights of the peaks can keep p out of P. *)
  Lemma member_if_low_peaks : (forall x, 0 <= x <= a l -> eval p x <= 1) -> in_P (eval p).
  Proof.
    intros Peaks. destruct solution_turns as (y & Turns & Rises & Even).
    pose proof (turns_symmetric _ _ _ _ Turns) as Symmetric.
    assert (Half : forall x, 0 <= x <= 1/2 -> 0 <= eval p x <= 1).
    { intros x Hx. split; [now apply nonnegative_to_middle |]. destruct (Rle_dec x (a l)); [now apply Peaks |].
      pose proof (Symmetric (1/2)) as Middle. replace (1 - 1/2) with (1/2) in Middle by lra.
      destruct Hx as [_ [Hx | ->]]; [| lra]. generalize (last_piece_rises Turns Rises x (1/2)). rewrite Even. lra. }
    assert (Left : forall x, x <= 0 -> eval p x <= 0).
    { intros x [Hx | ->]; [left; now apply negative_before_0 |].
      destruct Zeros as (_ & First & _). right. rewrite <- First at 1. apply Has. lia. }
    split; [| split]; [| easy |]; intros x Hx; specialize (Symmetric x).
    - generalize (Half x) (Half (1 - x)). lra.
    - specialize (Left (1 - x)). lra.
  Qed.
End Shape.

Theorem lemma_3_3 l a : are_zeros l a -> exists p,
  has_zeros l a p /\ (forall q, has_zeros l a q -> forall x, eval q x = eval p x) /\
  (forall i, (i < l)%nat -> exists! b, a i < b < a (S i) /\ derivable_pt_lim (eval p) b 0) /\
  (forall x slope, x <= 0 \/ a l < x <= 1/2 -> derivable_pt_lim (eval p) x slope -> 0 < slope) /\
  (forall x, x < 0 -> eval p x < 0) /\
  (forall x, 0 <= x <= 1/2 -> 0 <= eval p x /\ (eval p x = 0 <-> exists i, (i <= l)%nat /\ x = a i)).
Proof.
  intros Zeros. pose proof Zeros as (_ & First & Order & Low).
  destruct (hermite a l First Order Low) as (f & _ & (Hf & Rest) & _).
  destruct (poly_coefficients _ _ Hf) as (p & Degree & <-).
  assert (Has : has_zeros l a p) by (split; [lia | exact Rest]).
  exists p. split; [easy |]. split; [intro q; now apply zeros_unique |]. split; [now apply one_peak |].
  split; [now apply outer_slopes |]. split; [now apply (negative_before_0 l a) | now apply nonnegative_to_middle].
Qed.
