(* Laurent polynomials of degree at most L and of the parity of L, seen on the unit circle z = t_of theta.
   Each is a homogeneous form of degree L in z and 1/z, and is fixed by its values for theta in [0, pi]. *)

From SarkarYoder Require Export ComplexPolynomials.
Local Open Scope complex_scope.

(** The unit circle. *)

Definition conjugate (z : complex) : complex := (fst z, - snd z)%R.

Lemma pythagoras a : (cos a * cos a = 1 - sin a * sin a)%R.
Proof. apply cos2. Qed.

Lemma t_opposite theta : t_of (- theta)%R = (cos (theta / 2), sin (theta / 2)).
Proof.
  unfold t_of. replace (- theta / 2)%R with (- (theta / 2))%R by field. now rewrite cos_neg, sin_neg, Ropp_involutive.
Qed.

Lemma t_inverse theta : t_of theta * t_of (- theta)%R = 1.
Proof. rewrite t_opposite. by_parts; ring [(pythagoras (theta / 2))]. Qed.

Lemma t_on_circle theta : norm2 (t_of theta) = 1.
Proof. parts. ring [(pythagoras (theta / 2))]. Qed.

Lemma circle_has_angle z : norm2 z = 1 -> exists theta, (0 <= theta < 4 * PI)%R /\ z = t_of theta.
Proof.
  destruct z as [x y]. parts. intros Circle. assert (Hx : -1 <= x <= 1) by nra.
  pose proof (acos_bound x) as Range. pose proof (cos_acos x Hx) as Cos. pose proof PI_RGT_0.
  assert (Sin : sin (acos x) = Rabs y) by (rewrite sin_acos, <- sqrt_Rsqr_abs by easy; f_equal; unfold Rsqr; lra).
  unfold t_of. destruct (Rle_dec y 0).
  - exists (2 * acos x)%R. replace (2 * acos x / 2)%R with (acos x) by field. split; [| by_parts; split_Rabs]; lra.
  - assert (acos x <> 0) by (intros Zero; rewrite Zero, sin_0 in Sin; split_Rabs; lra).
    exists (2 * (2 * PI - acos x))%R. replace (2 * (2 * PI - acos x) / 2)%R with (2 * PI - acos x)%R by field.
    rewrite cos_minus, sin_minus, cos_2PI, sin_2PI. split; [| by_parts; split_Rabs]; lra.
Qed.

(* Divide out the root at one end of the arc, and halve the arc. *)
Lemma cpoly_vanishing n : forall f b, cpoly n f -> 0 < b <= PI ->
  (forall theta, 0 <= theta <= b -> f (t_of theta) = 0) -> forall z, f z = 0.
Proof.
  induction n as [| n IH]; intros f b Hf Hb Zero; [easy |]. destruct (cpoly_divide (t_of b) n f Hf) as (g & Hg & E).
  rewrite Zero in E by lra. intro z. rewrite E, (IH g (b / 2) Hg); [ring | lra |]. intros theta Small.
  apply (cancel_factor (t_of theta - t_of b)).
  - intros Same%(f_equal fst). parts. generalize (cos_decreasing_1 (theta / 2) (b / 2)). lra.
  - transitivity (f (t_of theta)); [rewrite E | rewrite Zero by lra]; ring.
Qed.

Lemma agree_on_arc f g : cpolynomial f -> cpolynomial g ->
  (forall theta, 0 <= theta <= PI -> f (t_of theta) = g (t_of theta)) -> forall z, f z = g z.
Proof.
  intros Hf Hg Same z. destruct (cpolynomial_mix (- (1)) g f Hg Hf) as [n Difference].
  transitivity (- (1) * g z + f z + g z); [ring |]. pose proof PI_RGT_0.
  rewrite (cpoly_vanishing n _ PI Difference); [ring | lra |]. intros theta ->%Same. ring.
Qed.

(** Homogeneous forms: the sum of a k z^k w^(L - k). *)

Fixpoint form (a : nat -> complex) (L : nat) (z w : complex) : complex :=
  match L with O => a O | S m => a O * w ^ L + z * form (fun k => a (S k)) m z w end.

Definition reversed (L : nat) (a : nat -> complex) (k : nat) : complex := a (L - k)%nat.

Lemma form_last z w L : forall a, form a (S L) z w = w * form a L z w + a (S L) * z ^ S L.
Proof.
  induction L as [| L IH]; intros a; [cbn [form Cpow]; ring |].
  change (form a (S (S L)) z w) with (a O * w ^ S (S L) + z * form (fun k => a (S k)) (S L) z w).
  rewrite IH. cbn [form Cpow]. ring.
Qed.

Lemma form_reversed z w L : forall a, form (reversed L a) L z w = form a L w z.
Proof.
  induction L as [| L IH]; intros a; [easy |]. rewrite (form_last w z), <- IH.
  unfold reversed. cbn [form Nat.sub]. ring.
Qed.

Lemma form_mix x y z w L : forall a b, form (fun k => x * a k + y * b k) L z w = x * form a L z w + y * form b L z w.
Proof. induction L as [| L IH]; intros a b; cbn [form]; [| rewrite IH]; ring. Qed.

Lemma form_parity z w L : forall a, form a L (- z) (- w) = (-1) ^ L * form a L z w.
Proof.
  assert (Minus : forall u, - u = -1 * u) by (intro; by_parts; ring).
  induction L as [| L IH]; intros a; cbn [form];
    [| rewrite IH, (Minus z), (Minus w), power_of_product]; cbn [Cpow]; ring.
Qed.

Lemma form_conjugate z w L : forall a,
  conjugate (form a L z w) = form (fun k => conjugate (a k)) L (conjugate z) (conjugate w).
Proof.
  assert (Power : forall n, conjugate w ^ n = conjugate (w ^ n)).
  { induction n as [| n IH]; cbn [Cpow]; rewrite ?IH; unfold conjugate; by_parts; ring. }
  induction L as [| L IH]; intros a; [easy |]. cbn [form]. rewrite <- IH, Power. unfold conjugate. by_parts; ring.
Qed.

Lemma form_series z w L : z * w = 1 -> forall a, z ^ L * form a L z w = series a L (z * z).
Proof.
  intros Inverse. induction L as [| L IH]; intros a; cbn [form series]; [cbn [Cpow]; ring |].
  assert (Powers : z ^ S L * w ^ S L = 1) by now rewrite <- power_of_product, Inverse, power_of_real, pow1.
  rewrite <- IH. transitivity (a O * (z ^ S L * w ^ S L) + z * z ^ S L * form (fun k => a (S k)) L z w); [ring |].
  rewrite Powers. cbn [Cpow]. ring.
Qed.

(** Waves: the forms as functions of theta. *)

Definition fourier (a : nat -> complex) (L : nat) (theta : R) : complex := form a L (t_of theta) (t_of (- theta)%R).
Definition wave (L : nat) (h : R -> complex) : Prop := exists a, forall theta, h theta = fourier a L theta.

Lemma fourier_reflect a L theta : fourier a L (- theta)%R = fourier (reversed L a) L theta.
Proof. unfold fourier. now rewrite form_reversed, Ropp_involutive. Qed.

Lemma fourier_conjugate a L theta : conjugate (fourier a L theta) = fourier (fun k => conjugate (a k)) L (- theta)%R.
Proof.
  unfold fourier. rewrite form_conjugate, Ropp_involutive, t_opposite.
  f_equal; unfold conjugate; by_parts; ring.
Qed.

Lemma fourier_series a L theta : series a L (t_of theta * t_of theta) = t_of theta ^ L * fourier a L theta.
Proof. symmetry. apply form_series, t_inverse. Qed.

Lemma wave_same L g h : wave L g -> (forall theta, h theta = g theta) -> wave L h.
Proof. now intros H ->%functional_extensionality. Qed.

Lemma wave_mix x y L g h : wave L g -> wave L h -> wave L (fun theta => x * g theta + y * h theta).
Proof. intros [a Ha] [b Hb]. exists (fun k => x * a k + y * b k). intro. rewrite Ha, Hb. symmetry. apply form_mix. Qed.

Lemma wave_reflect L h : wave L h -> wave L (fun theta => h (- theta)%R).
Proof. intros [a Ha]. exists (reversed L a). intro. rewrite Ha. apply fourier_reflect. Qed.

Lemma wave_raise L h : wave L h -> wave (S L) (fun theta => t_of theta * h theta).
Proof.
  intros [a Ha]. exists (prepend (real 0) a). intro. rewrite Ha. unfold fourier. cbn [form prepend].
  change (fun k => a k) with a. ring.
Qed.

Lemma wave_parts L h : wave L h -> wave L (fun theta => fst (h theta)) /\ wave L (fun theta => snd (h theta)).
Proof.
  intros Hh. assert (Conjugate : wave L (fun theta => conjugate (h theta))).
  { destruct Hh as [a Ha]. eexists. intro. rewrite Ha, fourier_conjugate. apply fourier_reflect. }
  split; [apply (wave_same _ _ _ (wave_mix (1/2) (1/2) _ _ _ Hh Conjugate))
    | apply (wave_same _ _ _ (wave_mix (0, -1/2) (0, 1/2) _ _ _ Hh Conjugate))]; intro; unfold conjugate;
      by_parts; field.
Qed.

(** From Laurent polynomials to waves, and back. *)

Lemma series_even_part z L : forall a,
  series a (2 * L) z + series a (2 * L) (- z) = (1 + 1) * series (fun k => a (2 * k)%nat) L (z * z).
Proof.
  induction L as [| L IH]; intros a; [cbn [series Nat.mul Nat.add]; ring |].
  replace (2 * S L)%nat with (S (S (2 * L))) by lia. cbn [series].
  replace (fun k => a (2 * S k)%nat) with (fun k => a (S (S (2 * k)))) by (extensionality k; f_equal; lia).
  change (2 * 0)%nat with O.
  transitivity (a O * (1 + 1) + z * z * ((1 + 1) * series (fun k => a (S (S (2 * k)))) L (z * z))); [| ring].
  rewrite <- (IH (fun k => a (S (S k)))). ring.
Qed.

Lemma series_in_square L : forall b, exists a, forall z, series b L (z * z) = series a (2 * L) z.
Proof.
  induction L as [| L IH]; intros b; [now exists b |]. destruct (IH (fun k => b (S k))) as [a Ha].
  exists (prepend (b O) (prepend (real 0) a)). intro z. replace (2 * S L)%nat with (S (S (2 * L))) by lia.
  cbn [series prepend]. rewrite Ha. change (fun k => a k) with a. ring.
Qed.

(* By its parity, z^L f z is a polynomial in z^2. *)
Lemma admissible_is_wave L sign f : admissible L sign f -> wave L (fun theta => f (t_of theta)).
Proof.
  intros ([a Ha] & Parity & _). exists (fun k => a (2 * k)%nat). intro theta.
  pose proof (t_inverse theta) as Inverse. pose proof (invertible_nonzero _ _ Inverse) as Nonzero.
  apply (cancel_factor _ _ _ (power_nonzero _ L Nonzero)). rewrite <- fourier_series. set (z := t_of theta) in *.
  apply (cancel_factor (1 + 1)); [intros H%(f_equal fst); parts; lra |].
  rewrite <- series_even_part, <- !Ha, Parity; try easy;
    [| apply (invertible_nonzero _ (- t_of (- theta)%R)); ring [Inverse]].
  replace (z ^ L) with ((- z) ^ L * (-1) ^ L) by (rewrite <- power_of_product; f_equal; by_parts; ring). ring.
Qed.

(* Clear the denominators, and compare two polynomials on the arc. *)
Lemma laurent_is_form n f a L : laurent n f -> (forall theta, 0 <= theta <= PI -> f (t_of theta) = fourier a L theta) ->
  forall z w, z * w = 1 -> f z = form a L z w.
Proof.
  intros [b Hb] Same z w Inverse. pose proof (invertible_nonzero _ _ Inverse) as Nonzero.
  apply (cancel_factor _ _ _ (power_nonzero z n Nonzero)), (cancel_factor _ _ _ (power_nonzero z L Nonzero)).
  rewrite Hb by easy. transitivity (z ^ n * series a L (z * z)); [| rewrite <- (form_series z w) by easy; ring].
  apply (agree_on_arc (fun z => z ^ L * series b (2 * n) z) (fun z => z ^ n * series a L (z * z))); try is_cpolynomial.
  intros theta Arc. rewrite <- Hb, Same, fourier_series by (easy || apply (invertible_nonzero _ _ (t_inverse _))). ring.
Qed.

(* A Laurent polynomial that agrees on the arc with a real wave, even or odd, has all of that wave's properties. *)
Lemma wave_is_admissible n L sign f (h : R -> R) :
  laurent n f -> wave L (fun theta => h theta) -> (forall theta, h theta = sign * h (- theta))%R ->
  (forall theta, 0 <= theta <= PI -> f (t_of theta) = h theta) ->
  admissible L sign f /\ forall theta, f (t_of theta) = h theta.
Proof.
  intros Hf [a Ha] Symmetry Same.
  assert (Form := laurent_is_form n f a L Hf ltac:(intros; now rewrite Same, Ha)).
  assert (Circle : forall theta, f (t_of theta) = h theta) by (intro; rewrite Ha; apply Form, t_inverse).
  repeat split; [| | | | easy].
  - destruct (series_in_square L a) as [b Hb]. exists b. intros z [w Inverse]%inverse_exists.
    now rewrite (Form z w), form_series.
  - intros z [w Inverse]%inverse_exists. rewrite (Form z w), (Form (- z) (- w)) by ring [Inverse]. apply form_parity.
  - intros z w Inverse. rewrite (Form w z), <- form_reversed by ring [Inverse].
    rewrite (laurent_is_form n f (fun k => sign * reversed L a k + 0 * a k) L Hf) with (w := w), form_mix;
      [ring | | easy].
    intros theta _. unfold fourier. rewrite form_mix. fold (fourier (reversed L a) L theta).
    rewrite <- fourier_reflect, <- Ha, Circle, (Symmetry theta). by_parts; ring.
  - intros z (theta & _ & ->)%circle_has_angle. now rewrite Circle.
Qed.
