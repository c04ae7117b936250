(* The ring of complex numbers, and polynomials over it. The standard library has neither. *)

From SarkarYoder Require Export RealPolynomials.
Local Open Scope complex_scope.

(* Writes the real and imaginary parts of every sum and product in terms of those of its operands. *)
Ltac parts := unfold norm2 in *; cbn [fst snd real Ci Cplus Cminus Cmult Copp t_of] in *.

(* Turns an equation between complex numbers into two between real numbers. *)
Ltac by_parts := apply injective_projections; parts.

Lemma complex_ring : ring_theory (real 0) (real 1) Cplus Cmult Cminus Copp eq.
Proof. split; intros; by_parts; ring. Qed.
Add Ring complex_ring : complex_ring.

Lemma norm2_nonnegative z : 0 <= norm2 z.
Proof. parts. nra. Qed.

Lemma norm2_positive (z : complex) : z <> 0 -> 0 < norm2 z.
Proof. intros Nonzero. apply Rnot_le_lt. contradict Nonzero. by_parts; nra. Qed.

Lemma inverse_exists (z : complex) : z <> 0 -> exists w, z * w = 1.
Proof. intros H%norm2_positive. exists (fst z / norm2 z, - snd z / norm2 z)%R. by_parts; field; lra. Qed.

Lemma invertible_nonzero z w : z * w = 1 -> z <> 0.
Proof. intros H%(f_equal fst) ->. parts. lra. Qed.

Lemma cancel_factor (z a b : complex) : z <> 0 -> z * a = z * b -> a = b.
Proof. intros [w Hw]%inverse_exists H. transitivity (w * (z * a)); [| rewrite H]; ring [Hw]. Qed.

Lemma power_of_product z w n : (z * w) ^ n = z ^ n * w ^ n.
Proof. induction n as [| n IH]; cbn [Cpow]; [| rewrite IH]; ring. Qed.

Lemma power_of_real (x : R) n : x ^ n = real (x ^ n)%R.
Proof. induction n as [| n IH]; cbn [Cpow pow]; [easy |]. rewrite IH. by_parts; ring. Qed.

Lemma power_nonzero (z : complex) n : z <> 0 -> z ^ n <> 0.
Proof.
  intros [w Hw]%inverse_exists. apply (invertible_nonzero _ (w ^ n)).
  now rewrite <- power_of_product, Hw, power_of_real, pow1.
Qed.

(** Polynomials. As with `poly`, n counts the coefficients. *)

Fixpoint cpoly (n : nat) (f : complex -> complex) : Prop :=
  match n with
  | O => forall z, f z = 0
  | S m => exists c g, cpoly m g /\ forall z, f z = c + z * g z
  end.

Lemma cpoly_divide r n : forall f, cpoly (S n) f -> exists g, cpoly n g /\ forall z, f z = f r + (z - r) * g z.
Proof.
  induction n as [| n IH]; intros f (c & g & Hg & E).
  - exists g. split; [easy |]. intro. rewrite !E, !Hg. ring.
  - destruct (IH g Hg) as (h & Hh & E'). exists (fun z => g r + z * h z).
    split; [now exists (g r), h |]. intro z. rewrite !E, (E' z). ring.
Qed.

Definition cpolynomial (f : complex -> complex) : Prop := exists n, cpoly n f.

Lemma cpolynomial_same f g : cpolynomial f -> (forall z, g z = f z) -> cpolynomial g.
Proof. now intros H ->%functional_extensionality. Qed.

Lemma cpolynomial_step c g : cpolynomial g -> cpolynomial (fun z => c + z * g z).
Proof. intros [n Hg]. now exists (S n), c, g. Qed.

Lemma cpolynomial_const c : cpolynomial (fun _ => c).
Proof. exists 1%nat, c, (fun _ => real 0). split; [easy | intro; ring]. Qed.

Lemma cpolynomial_id : cpolynomial (fun z => z).
Proof. apply (cpolynomial_same _ _ (cpolynomial_step 0 _ (cpolynomial_const 1))). intro. ring. Qed.

Lemma cpolynomial_mix a f g : cpolynomial f -> cpolynomial g -> cpolynomial (fun z => a * f z + g z).
Proof.
  intros [n Hf]. revert f g Hf. induction n as [| n IH]; intros f g Hf Hg.
  - apply (cpolynomial_same _ _ Hg). intro. rewrite Hf. ring.
  - assert (exists d g', cpolynomial g' /\ forall z, g z = d + z * g' z) as (d & g' & Hg' & Eg).
    { destruct Hg as [[| m] Hg]; [| destruct Hg as (d & g' & Hg' & E); exists d, g'; split; [now exists m | easy]].
      exists 0, g. split; [now exists O | intro; rewrite Hg; ring]. }
    destruct Hf as (c & f' & Hf' & Ef).
    apply (cpolynomial_same _ _ (cpolynomial_step (a * c + d) _ (IH f' g' Hf' Hg'))).
    intro. rewrite Ef, Eg. ring.
Qed.

Lemma cpolynomial_plus f g : cpolynomial f -> cpolynomial g -> cpolynomial (fun z => f z + g z).
Proof. intros Hf Hg. apply (cpolynomial_same _ _ (cpolynomial_mix 1 f g Hf Hg)). intro. ring. Qed.

Lemma cpolynomial_times f g : cpolynomial f -> cpolynomial g -> cpolynomial (fun z => f z * g z).
Proof.
  intros [n Hf] Hg. revert f Hf. induction n as [| n IH]; intros f Hf; [exists O; intro; rewrite Hf; ring |].
  destruct Hf as (c & f' & Hf'%IH%(cpolynomial_step 0) & E).
  apply (cpolynomial_same _ _ (cpolynomial_mix c _ _ Hg Hf')). intro. rewrite E. ring.
Qed.

Lemma cpolynomial_power n : cpolynomial (fun z => z ^ n).
Proof. induction n; [apply (cpolynomial_const 1) | now apply (cpolynomial_times _ _ cpolynomial_id)]. Qed.

Lemma cpolynomial_series g n : cpolynomial g -> forall a, cpolynomial (fun z => series a n (g z)).
Proof.
  intros Hg. induction n as [| n IH]; intros a; [apply (cpolynomial_const (a O)) |].
  apply (cpolynomial_plus _ _ (cpolynomial_const _) (cpolynomial_times _ _ Hg (IH _))).
Qed.

Ltac is_cpolynomial :=
  lazymatch goal with
  | |- cpolynomial (fun _ => ?c) => apply cpolynomial_const
  | |- cpolynomial (fun z => z) => apply cpolynomial_id
  | |- cpolynomial (fun z => z ^ ?n) => apply cpolynomial_power
  | |- cpolynomial (fun z => @?f z + @?g z) => apply (cpolynomial_plus f g); is_cpolynomial
  | |- cpolynomial (fun z => @?f z * @?g z) => apply (cpolynomial_times f g); is_cpolynomial
  | |- cpolynomial (fun z => series ?a ?n (@?g z)) => apply (cpolynomial_series g n); is_cpolynomial
  end.

(* Along a line, the real and imaginary parts are real polynomials. *)
Lemma cpoly_on_line z u n : forall f, cpoly n f ->
  poly n (fun x : R => fst (f (z + x * u))) /\ poly n (fun x : R => snd (f (z + x * u))).
Proof.
  induction n as [| n IH]; intros f Hf; [split; intro; now rewrite Hf |].
  destruct Hf as (c & g & [Re Im]%IH & E). split.
  - apply (poly_same _ _ _ (poly_mix 1 (-1) _ _ _ (poly_step (fst c) (fst u) (fst z) _ _ Re)
      (poly_step 0 (snd u) (snd z) _ _ Im))).
    intro. rewrite E. parts. ring.
  - apply (poly_same _ _ _ (poly_mix 1 1 _ _ _ (poly_step (snd c) (fst u) (fst z) _ _ Im)
      (poly_step 0 (snd u) (snd z) _ _ Re))).
    intro. rewrite E. parts. ring.
Qed.

Lemma cpoly_of_real n : forall f, poly n f -> exists g, cpoly n g /\ forall x : R, g x = f x.
Proof.
  induction n as [| n IH]; intros f Hf; [exists (fun _ => real 0); split; [easy | intro; now rewrite Hf] |].
  destruct Hf as (c & f' & (g & Hg & Same)%IH & E). exists (fun z => c + z * g z).
  split; [now exists c, g |]. intro. rewrite Same, E. by_parts; ring.
Qed.
