(* Theorem 1.3, as corrected in docs/proofs.md.
   One function carries the whole unitary: h = (A - B) + i (D - C), whose value at -theta is (A + B) + i (D + C).
   The signal divides h by t, and a rotation mixes h theta with h (- theta). So a product has a wave of degree L.
   Conversely, one rotation cancels the top coefficient of such a wave, and a signal can then be stripped off. *)

From SarkarYoder Require Import Laurent.
Local Open Scope complex_scope.

Definition part_A (h : R -> complex) (theta : R) : R := ((fst (h theta) + fst (h (- theta))) / 2)%R.
Definition part_B (h : R -> complex) (theta : R) : R := ((fst (h (- theta)) - fst (h theta)) / 2)%R.
Definition part_C (h : R -> complex) (theta : R) : R := ((snd (h (- theta)) - snd (h theta)) / 2)%R.
Definition part_D (h : R -> complex) (theta : R) : R := ((snd (h theta) + snd (h (- theta))) / 2)%R.
Ltac unfold_parts := unfold part_A, part_B, part_C, part_D.

Definition unitary_of (h : R -> complex) (theta : R) : matrix :=
  pauli (part_A h theta) (part_B h theta) (part_C h theta) (part_D h theta).

(* This is 2 (A^2 + B^2 + C^2 + D^2). *)
Definition energy (h : R -> complex) (theta : R) : R := (norm2 (h theta) + norm2 (h (- theta)))%R.

(** Products. *)

(* One signal, and then the rotation by phi. *)
Definition layer (phi : R) (h : R -> complex) (theta : R) : complex :=
  cos (phi / 2) * (t_of (- theta)%R * h theta) + - (Ci * sin (phi / 2)) * (t_of theta * h (- theta)%R).

Fixpoint layers (phi : nat -> R) (L : nat) : R -> complex :=
  match L with O => fun _ => t_of (phi O) | S k => layer (phi L) (layers phi k) end.

Lemma product_of_layers phi L theta : V phi L theta = unitary_of (layers phi L) theta.
Proof.
  induction L as [| L IH]; cbn [V layers]; rewrite ?IH; unfold rotation, signal, unitary_of.
  - f_equal; unfold_parts; by_parts; field.
  - unfold_parts. unfold layer. rewrite Ropp_involutive, t_opposite. unfold times, pauli.
    repeat apply (f_equal2 pair); try by_parts; parts; field.
Qed.

Lemma layer_energy phi h theta : energy (layer phi h) theta = energy h theta.
Proof.
  unfold energy, layer. rewrite Ropp_involutive, t_opposite. parts.
  ring [(pythagoras (phi / 2)) (pythagoras (theta / 2))].
Qed.

Lemma layers_energy phi L theta : energy (layers phi L) theta = 2.
Proof. induction L; cbn [layers]; [unfold energy; rewrite t_on_circle; ring | now rewrite layer_energy]. Qed.

Lemma layers_wave phi L : wave L (layers phi L).
Proof.
  induction L as [| L IH]; [now exists (fun _ => t_of (phi O)) |]. apply wave_reflect, wave_raise in IH.
  apply wave_mix; [| easy]. apply (wave_same _ _ _ (wave_reflect _ _ IH)). intro. now rewrite Ropp_involutive.
Qed.

(** Stripping a layer. *)

Lemma series_at_0 a n : series a n (0 * 0) = a O.
Proof. destruct n; cbn [series]; ring. Qed.

(* The energy is constant, so its extreme coefficient vanishes. That is the value at 0 of a polynomial. *)
Lemma ends_orthogonal a L : (forall theta, energy (fourier a (S L)) theta = 2) ->
  (fst (a O) * fst (a (S L)) + snd (a O) * snd (a (S L)) = 0)%R.
Proof.
  intros Energy. set (b k := conjugate (a k)). set (n := S L) in *.
  pose proof (agree_on_arc
    (fun z => series a n (z * z) * series (reversed n b) n (z * z)
      + series (reversed n a) n (z * z) * series b n (z * z))
    (fun z => z ^ n * z ^ n * 2) ltac:(is_cpolynomial) ltac:(is_cpolynomial)) as Identity.
  lapply Identity.
  - intros At0. generalize (f_equal fst (At0 0)). rewrite !series_at_0. unfold reversed, n, b, conjugate.
    cbn [Cpow Nat.sub]. parts. lra.
  - intros theta _. rewrite !fourier_series, <- !fourier_reflect, <- (Energy theta).
    replace (fourier b n theta) with (fourier b n (- - theta)%R) by now rewrite Ropp_involutive.
    unfold b. rewrite <- !fourier_conjugate. unfold energy, conjugate. by_parts; ring.
Qed.

(* If u and v are orthogonal, then u and i v lie on one line through 0, so some mixture of them vanishes. *)
Lemma cancelling_angle (u v : complex) : (fst v * fst u + snd v * snd u = 0)%R ->
  exists phi, (0 <= phi < 4 * PI)%R /\ cos (phi / 2) * u + Ci * sin (phi / 2) * v = 0.
Proof.
  intros Orthogonal. pose proof PI_RGT_0. destruct (classic (u = 0)) as [-> | Nonzero].
  { exists 0. split; [lra |]. replace (0 / 2) with 0 by field. rewrite sin_0. ring. }
  set (along a := (cos a * norm2 u + sin a * (snd u * fst v - fst u * snd v))%R).
  destruct (IVT_cor along 0 PI) as (a & Ha & Root).
  - pose proof continuity_cos. pose proof continuity_sin. unfold along. continuous.
  - lra.
  - unfold along. rewrite cos_0, sin_0, cos_PI, sin_PI. generalize (norm2 u). clear. intro. nra.
  - exists (2 * a)%R. split; [lra |]. replace (2 * a / 2)%R with a by field. apply (cancel_factor (conjugate u)).
    + contradict Nonzero. injection Nonzero. intros. by_parts; lra.
    + apply (f_equal (Rmult (sin a))) in Orthogonal. unfold along, conjugate in *. by_parts; lra.
Qed.

Lemma strip_layer L h : wave (S L) h -> (forall theta, energy h theta = 2) ->
  exists phi g, (0 <= phi < 4 * PI)%R /\ wave L g /\ h = layer phi g.
Proof.
  intros [a ->%functional_extensionality] Energy.
  change (fun theta => fourier a (S L) theta) with (fourier a (S L)) in *.
  destruct (cancelling_angle _ _ (ends_orthogonal a L Energy)) as (phi & Range & Cancels).
  set (c := real (cos (phi / 2))) in *. set (s := Ci * sin (phi / 2)) in *. set (h := fourier a (S L)).
  exists phi, (fun theta => t_of theta * (c * h theta + s * h (- theta)%R)). split; [easy |]. split.
  - exists (fun k => c * a k + s * reversed (S L) a k). intro theta. unfold h. rewrite fourier_reflect. unfold fourier.
    rewrite <- form_mix, form_last. unfold reversed at 2. rewrite Nat.sub_diag, Cancels. ring [(t_inverse theta)].
  - extensionality theta. unfold layer, c, s. rewrite Ropp_involutive, t_opposite.
    by_parts; ring [(pythagoras (phi / 2)) (pythagoras (theta / 2))].
Qed.

Lemma layers_agree phi psi L : (forall k, (k <= L)%nat -> phi k = psi k) -> layers phi L = layers psi L.
Proof. induction L as [| L IH]; intros Same; cbn [layers]; rewrite Same, ?IH; auto. Qed.

Lemma wave_is_product L : forall h, wave L h -> (forall theta, energy h theta = 2) ->
  exists phi, (forall k, (k <= L)%nat -> (0 <= phi k < 4 * PI)%R) /\ h = layers phi L.
Proof.
  induction L as [| L IH]; intros h Wave Energy.
  - destruct Wave as [a Ha]. specialize (Energy 0). unfold energy in Energy. rewrite !Ha in Energy. cbn in Energy.
    destruct (circle_has_angle (a O)) as (phi & Range & E); [lra |].
    exists (fun _ => phi). split; [easy |]. extensionality theta. now rewrite Ha.
  - destruct (strip_layer L h Wave Energy) as (last & g & Range & Hg & ->).
    destruct (IH g Hg) as (phi & Ranges & ->); [intro; now rewrite <- (layer_energy last) |].
    exists (fun k => if le_dec k L then phi k else last). split; [intros k _; destruct le_dec; auto |].
    cbn [layers]. destruct le_dec; [lia |]. f_equal. apply layers_agree. intros k Hk. now destruct le_dec.
Qed.

(** The theorem. *)

Lemma pauli_injective a b c d a' b' c' d' : pauli a b c d = pauli a' b' c' d' -> a = a' /\ b = b' /\ c = c' /\ d = d'.
Proof. intros [=]. repeat split; by_parts; lra. Qed.

Lemma parts_are_waves L h : wave L h ->
  wave L (part_A h) /\ wave L (part_B h) /\ wave L (part_C h) /\ wave L (part_D h).
Proof.
  intros [Re Im]%wave_parts.
  pose proof (fun x => wave_mix x (1/2) _ _ _ Re (wave_reflect _ _ Re)) as Real.
  pose proof (fun x => wave_mix x (1/2) _ _ _ Im (wave_reflect _ _ Im)) as Imaginary.
  repeat split; [apply (wave_same _ _ _ (Real (1/2))) | apply (wave_same _ _ _ (Real (-1/2)))
    | apply (wave_same _ _ _ (Imaginary (-1/2))) | apply (wave_same _ _ _ (Imaginary (1/2)))];
    intro; unfold_parts; by_parts; field.
Qed.

Lemma parts_symmetric h :
  let has sign part := forall theta, (part theta = sign * part (- theta))%R in
  has 1 (part_A h) /\ has (-1) (part_B h) /\ has (-1) (part_C h) /\ has 1 (part_D h).
Proof. repeat split; intro; unfold_parts; rewrite Ropp_involutive; field. Qed.

Lemma admissible_on_circle L sign f theta : admissible L sign f ->
  exists x : R, f (t_of theta) = x /\ f (t_of (- theta)%R) = sign * x.
Proof.
  intros (_ & _ & Reciprocal & Real). exists (fst (f (t_of theta))). specialize (Real _ (t_on_circle theta)).
  rewrite (Reciprocal (t_of (- theta)%R) (t_of theta)) by ring [(t_inverse theta)].
  split; by_parts; rewrite ?Real; ring.
Qed.

Section Theorem_1_3.
  Variables (L : nat) (A B C D : complex -> complex).

  Let U theta := pauli (A (t_of theta)) (B (t_of theta)) (C (t_of theta)) (D (t_of theta)).
  Let conditions := (forall z, norm2 z = 1 -> A z ^ 2 + B z ^ 2 + C z ^ 2 + D z ^ 2 = 1) /\
    admissible L 1 A /\ admissible L (-1) B /\ admissible L (-1) C /\ admissible L 1 D.

  Lemma necessary : (forall f, In f (A :: B :: C :: D :: nil) -> exists n, laurent n f) ->
    constructible L U -> conditions.
  Proof.
    intros Laurent (phi & _ & Product). set (h := layers phi L).
    destruct (parts_are_waves L h (layers_wave phi L)) as (WA & WB & WC & WD).
    assert (Same := fun theta Arc => pauli_injective _ _ _ _ _ _ _ _ (eq_trans (Product theta Arc)
      (product_of_layers _ _ _))).
    assert (Extend : forall sign f part, In f (A :: B :: C :: D :: nil) -> wave L (fun theta => real (part theta)) ->
      (forall theta, part theta = sign * part (- theta))%R ->
        (forall theta, 0 <= theta <= PI -> f (t_of theta) = part theta) ->
      admissible L sign f /\ forall theta, f (t_of theta) = part theta).
    { intros sign f part [n Hf]%Laurent. now apply (wave_is_admissible n). }
    destruct (parts_symmetric h) as (SA & SB & SC & SD).
    destruct (Extend 1 A _ ltac:(cbn; auto) WA SA) as [HA EA]; [apply Same |].
    destruct (Extend (-1) B _ ltac:(cbn; auto) WB SB) as [HB EB]; [apply Same |].
    destruct (Extend (-1) C _ ltac:(cbn; auto) WC SC) as [HC EC]; [apply Same |].
    destruct (Extend 1 D _ ltac:(cbn; auto) WD SD) as [HD ED]; [apply Same |].
    split; [| easy]. intros z (theta & _ & ->)%circle_has_angle. rewrite EA, EB, EC, ED.
    pose proof (layers_energy phi L theta) as Energy. fold h in Energy. unfold energy in Energy.
    unfold_parts. cbn [Cpow]. by_parts; lra.
  Qed.

  Lemma sufficient : conditions -> constructible L U.
  Proof.
    intros (Unit & HA & HB & HC & HD).
    set (h theta := 1 * (1 * A (t_of theta) + -1 * B (t_of theta)) + Ci * (1 * D (t_of theta) + -1 * C (t_of theta))).
    assert (Carries : forall theta, U theta = unitary_of h theta /\ energy h theta = 2).
    { intro theta. generalize (f_equal fst (Unit _ (t_on_circle theta))). unfold U, unitary_of, energy.
      unfold_parts. unfold h.
      destruct (admissible_on_circle _ _ _ theta HA) as (a & -> & ->),
        (admissible_on_circle _ _ _ theta HB) as (b & -> & ->).
      destruct (admissible_on_circle _ _ _ theta HC) as (c & -> & ->),
        (admissible_on_circle _ _ _ theta HD) as (d & -> & ->).
      cbn [Cpow]. parts. intros Sum. split; [do 2 f_equal; field | lra]. }
    destruct (wave_is_product L h) as (phi & Ranges & E); [| apply Carries |].
    - repeat apply wave_mix; eapply admissible_is_wave; eassumption.
    - exists phi. split; [easy |]. intros theta _. rewrite product_of_layers, <- E. apply Carries.
  Qed.

  Theorem theorem_1_3 :
    (forall f, In f (A :: B :: C :: D :: nil) -> exists n, laurent n f) -> constructible L U <-> conditions.
  Proof. intros Laurent. split; [now apply necessary | apply sufficient]. Qed.
End Theorem_1_3.
