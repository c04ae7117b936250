(* Chebyshev models: a series with integer coefficients, and a bound on its distance from a function of t.
   Each operation is proved to keep that bound for -1 <= t <= 1, and is then run by computation. *)
Module Models.

Definition model := (list bigZ * bigZ)%type.
Definition small (a b : R) : Prop := - b <= a <= b.

Lemma small_mul a b c d : small a b -> small c d -> small (a * c) (b * d).
Proof. unfold small; nra. Qed.
Lemma small_abs a b : small a b <-> Rabs a <= b.
Proof. unfold small; split_Rabs; lra. Qed.
Lemma small_div a b d : 0 < d -> small a b -> small (a / d) (b / d).
Proof. intros D%Rinv_0_lt_compat; unfold small, Rdiv; nra. Qed.

(** Series with an error, in any unit *)

Definition size (f : list bigZ) : bigZ := BigZ.of_Z (Z.of_nat (length f)).
Definition shrink (d : bigZ) := map (fun c => (c / d)%bigZ).

(* Drops the last coefficients for as long as they are 0, 1 or -1. *)
Fixpoint trim (f : list bigZ) : list bigZ :=
  match f with
  | [] => []
  | c :: rest => match trim rest with [] => if (BigZ.abs c <=? 1)%bigZ then [] else [c] | kept => c :: kept end
  end.

Definition divide (d : bigZ) (m : model) : model :=
  (trim (shrink d (fst m)), (snd m / d + 1 + 2 * size (fst m))%bigZ).
Definition plus (m n : model) : model := (add (fst m) (fst n), (snd m + snd n)%bigZ).
Definition opposite (m : model) : model := (negate (fst m), snd m).
Definition minus (m n : model) : model := plus m (opposite n).
Definition double (m : model) : model := plus m m.
Definition widen (m : model) (e : bigZ) : model := (fst m, (snd m + e)%bigZ).
Definition exact (f : list bigZ) : model := (f, 0%bigZ).
Definition reach (m : model) : bigZ := (norm (fst m) + snd m)%bigZ.
Definition mean (m : model) : bigZ := hd 0%bigZ (fst m).
Definition lowest (m : model) : bigZ := (mean m - norm (tl (fst m)) - snd m)%bigZ.

Section AtOnePoint.
Variable t : R.
Hypothesis Inside : -1 <= t <= 1.

Lemma T_small k : small (T k t) 1.
Proof. now apply T_inside. Qed.

Lemma norm_small f k : small (chebyshev k f t) (real (norm f)).
Proof.
  apply small_abs; rewrite <- (Rmult_1_r (real _)).
  apply (norm_ok _ _ _ _ _ (ends_by_length f)); intros; apply -> small_abs; apply T_small.
Qed.

Lemma size_cons c f : real (size (c :: f)) = real (size f) + 1.
Proof. unfold size; rewrite !real_of, <- !INR_IZR_INZ; apply S_INR. Qed.

Lemma shrink_ok d f : 0 < real d ->
  forall k, small (chebyshev k f t / real d - chebyshev k (shrink d f) t) (real (size f)).
Proof.
  intro D; unfold shrink; induction f as [| c f]; intro k; cbn [map chebyshev].
  - change (real (size [])) with 0; unfold small; lra.
  - specialize (IHf (S k)); pose proof (real_div c d D); pose proof (T_small k).
    rewrite size_cons; unfold small, Rdiv in *; nra.
Qed.

Lemma trim_ok f : forall k, small (chebyshev k f t - chebyshev k (trim f) t) (real (size f)).
Proof.
  induction f as [| c f]; intro k; cbn [trim].
  - change (real (size [])) with 0; unfold small; lra.
  - specialize (IHf (S k)); pose proof (T_small k); rewrite size_cons.
    destruct (trim f); [destruct (_ <=? _)%bigZ eqn:C |]; cbn [chebyshev] in *; try (unfold small in *; lra).
    apply real_le in C; rewrite real_abs, real_1 in C; apply small_abs in C; unfold small in *; nra.
Qed.

Definition holds (m : model) (y : R) : Prop := small (y - chebyshev 0 (fst m) t) (real (snd m)).

Lemma divide_holds d m y : 0 < real d -> holds m y -> holds (divide d m) (y / real d).
Proof.
  intros D H%(small_div _ _ _ D); pose proof (shrink_ok d (fst m) D 0); pose proof (real_div (snd m) d D).
  pose proof (trim_ok (shrink d (fst m)) 0) as E.
  replace (size (shrink d (fst m))) with (size (fst m)) in E
    by (unfold size, shrink; now rewrite map_keeps_length).
  unfold holds, divide, small in *; cbn [fst snd]; rewrite !real_add, real_mul, real_1, real_2; lra.
Qed.

(** Numbers in fixed point: `one` stands for 1 *)

Variable one : bigZ.
Hypothesis One : 0 < real one.

Definition near (m : model) (y : R) : Prop := holds m (y * real one).
Definition value (f : list bigZ) : R := chebyshev 0 f t / real one.
Ltac open := unfold near, holds, small in *; simplify.

Definition integer (n : bigZ) : model := exact [(n * one)%bigZ].
Definition fraction (n d : bigZ) : model := divide d (integer n).
Definition variable : model := exact [0%bigZ; one].

(* The first series should be the shorter. *)
Definition times (m n : model) : model :=
  divide (2 * one) (twice (fst m) (fst n), (2 * (snd m * reach n + norm (fst m) * snd n))%bigZ).

Lemma near_same m y z : near m y -> y = z -> near m z.
Proof. now intros H <-. Qed.
Lemma exact_ok f : near (exact f) (value f).
Proof. unfold exact, value; open; replace (_ * real one) with (chebyshev 0 f t) by (field; lra); lra. Qed.
Lemma integer_ok n : near (integer n) (real n).
Proof. unfold integer, exact; open; lra. Qed.
Lemma variable_ok : near variable t.
Proof. unfold variable, exact; open; lra. Qed.
Lemma plus_ok m n y z : near m y -> near n z -> near (plus m n) (y + z).
Proof. unfold plus; open; lra. Qed.
Lemma opposite_ok m y : near m y -> near (opposite m) (- y).
Proof. unfold opposite; open; lra. Qed.
Lemma minus_ok m n y z : near m y -> near n z -> near (minus m n) (y - z).
Proof. intros; now apply plus_ok, opposite_ok. Qed.
Lemma double_ok m y : near m y -> near (double m) (y + y).
Proof. intro; now apply plus_ok. Qed.
Lemma widen_ok m e y z : near m y -> small ((z - y) * real one) (real e) -> near (widen m e) z.
Proof. unfold widen; open; lra. Qed.
Lemma reach_ok m y : near m y -> small (y * real one) (real (reach m)).
Proof. pose proof (norm_small (fst m) 0); unfold reach; open; lra. Qed.

Lemma lowest_ok m y : near m y -> real (lowest m) <= y * real one.
Proof.
  destruct m as [[| c f] r]; unfold lowest, mean; open; cbn [hd tl].
  - change (real (norm [])) with 0; rewrite real_0; lra.
  - pose proof (norm_small f 1); unfold small in *; lra.
Qed.

Lemma divide_ok d m y : 0 < real d -> near m y -> near (divide d m) (y / real d).
Proof. intros D H%(divide_holds d _ _ D); unfold near; now replace (y / real d * _) with (y * real one / real d) by lra. Qed.

Lemma fraction_ok n d : 0 < real d -> near (fraction n d) (real n / real d).
Proof. intro; now apply divide_ok, integer_ok. Qed.

Lemma times_ok m n y z : near m y -> near n z -> near (times m n) (y * z).
Proof.
  intros M N; unfold near.
  replace (y * z * _) with (2 * (y * real one) * (z * real one) / real (2 * one)) by (simplify; field; lra).
  apply divide_holds; [simplify; lra |].
  pose proof (small_mul _ _ _ _ M (reach_ok _ _ N)); pose proof (small_mul _ _ _ _ (norm_small (fst m) 0) N).
  clear M N; open; lra.
Qed.

(** A long series at a model. Each step of Clenshaw's recurrence adds its own error, and none is magnified. *)

Fixpoint clenshaw (cs : list bigZ) (d : bigZ) (twice_y : model) : list bigZ * list bigZ * bigZ :=
  match cs with
  | [] => ([], [], 0%bigZ)
  | c :: rest =>
      let '(b1, b2, e) := clenshaw rest d twice_y in
      let b := minus (plus (fraction c d) (times twice_y (exact b1))) (exact b2) in
      (fst b, b1, (e + snd b)%bigZ)
  end.
Definition compose (cs : list bigZ) (d : bigZ) (y : model) : model :=
  let '(b1, b2, e) := clenshaw cs d (double y) in widen (minus (exact b1) (times y (exact b2))) e.

Lemma compose_ok cs d m y : 0 < real d -> -1 <= y <= 1 -> near m y ->
  near (compose cs d m) (chebyshev 0 cs y / real d).
Proof.
  intros D Y M.
  (* T_(k-1) is 2 y T_k - T_(k+1), also for k = 0. *)
  assert (G : forall k, let '(b1, b2, e) := clenshaw cs d (double m) in
    small ((chebyshev k cs y / real d - value b1 * T k y + value b2 * (2 * y * T k y - T (S k) y)) * real one) (real e)).
  { induction cs as [| c cs]; intro k; cbn [clenshaw]; [unfold value, small; simplify; lra |].
    specialize (IHcs (S k)); destruct (clenshaw cs d (double m)) as [[b1 b2] e]; rewrite T_step in IHcs.
    pose proof (times_ok _ _ _ _ (double_ok _ _ M) (exact_ok b1)) as B.
    apply (plus_ok _ _ _ _ (fraction_ok c d D)) in B; pose proof (minus_ok _ _ _ _ B (exact_ok b2)) as N.
    pose proof (small_mul _ _ _ 1 N (T_inside y k Y)) as E; clear B N; set (b := minus _ _) in *.
    replace (chebyshev 0 (fst b) t) with (value (fst b) * real one) in E by (unfold value; field; lra).
    clearbody b; unfold small in *; simplify; lra. }
  specialize (G 0%nat); unfold compose; destruct (clenshaw cs d (double m)) as [[b1 b2] e].
  apply (widen_ok _ _ _ _ (minus_ok _ _ _ _ (exact_ok b1) (times_ok _ _ _ _ M (exact_ok b2)))).
  rewrite T_0, T_1 in G; unfold small in *; lra.
Qed.

(* The same for any polynomial expression. *)
Definition at_model (g : expr) (y : model) : model := let (cs, d) := expand g in compose cs d y.

Lemma at_model_ok g m y : proper g = true -> -1 <= y <= 1 -> near m y -> near (at_model g m) (meaning g y).
Proof.
  intros P Y M; destruct (expand_ok g P y) as [D <-]; unfold at_model; destruct (expand g); now apply compose_ok.
Qed.

(* All that the model holds is at most n/d in modulus. *)
Definition at_most (m : model) (n d : Z) : bool :=
  ((0 <? BigZ.of_Z d) && (reach m * BigZ.of_Z d <=? BigZ.of_Z n * one))%bigZ.

Lemma at_most_ok m n d y : at_most m n d = true -> near m y -> Rabs y <= IZR n / IZR d.
Proof.
  intros [D%real_lt H%real_le]%andb_true_iff M%reach_ok; rewrite real_0, real_of in D.
  rewrite !real_mul, !real_of in H; replace (IZR n) with (IZR n / IZR d * IZR d) in H by (field; lra).
  assert (real (reach m) <= IZR n / IZR d * real one) by nra; apply -> small_abs; unfold small in *; nra.
Qed.
End AtOnePoint.

Lemma coarser t one extra m y : -1 <= t <= 1 -> 0 < real extra ->
  near t (one * extra) m y -> near t one (divide extra m) y.
Proof.
  intros I E H%(divide_holds t I extra _ _ E); unfold near.
  now replace (y * real one) with (y * real (one * extra) / real extra) by (simplify; field; lra).
Qed.

End Models.
