(* The first column of a circuit's product, in fixed point. Its four real parts are arranged as two complex
   numbers a and b, on which every convention acts by the same few moves. Each move keeps lengths, so the
   errors of rounding only add. *)
Module Circuits.
Import Models Functions.

Record vector := Vector { re_a : R; im_a : R; re_b : R; im_b : R }.
Definition dot (u v : vector) : R := re_a u * re_a v + im_a u * im_a v + re_b u * re_b v + im_b u * im_b v.
Definition start : vector := Vector 1 0 0 0.

(* With w = t + i s, these give (w a, b / w), the two conjugates, and (b, - a). *)
Inductive move := Shift | Conjugate | Swap.
Definition act (t s : R) (m : move) (v : vector) : vector :=
  let (a, a', b, b') := v in
  match m with
  | Shift => Vector (t * a - s * a') (s * a + t * a') (t * b + s * b') (t * b' - s * b)
  | Conjugate => Vector a (- a') b (- b')
  | Swap => Vector b b' (- a) (- a')
  end.
Definition turn (c s : R) (v : vector) : vector :=
  let (a, a', b, b') := v in Vector (c * a - s * b) (c * a' - s * b') (s * a + c * b) (s * a' + c * b').

(* A signal is a list of moves, of which the last comes first. It may depend on the parity of its place. *)
Fixpoint ideal (t s : R) (signal : bool -> list move) (angles : list R) : vector :=
  match angles with
  | [] => start
  | angle :: rest =>
      let moves := match rest with [] => [] | _ => signal (Nat.odd (length rest)) end in
      turn (cos angle) (sin angle) (fold_right (act t s) (ideal t s signal rest) moves)
  end.

(** Maps that keep lengths *)

Definition is_orthogonal (M : vector -> vector) : Prop := (forall v, dot (M v) (M v) = dot v v) /\
  exists N, forall l, dot (N l) (N l) = dot l l /\ forall v, dot l (M v) = dot (N l) v.

Ltac by_parts := repeat match goal with v : vector |- _ => destruct v end; unfold dot; cbn.

Lemma act_orthogonal t s m : s * s = 1 - t * t -> is_orthogonal (act t s m).
Proof.
  intro H; split; [intro; destruct m; by_parts; ring [H] |].
  exists (fun l => match m with Swap => turn 0 1 l | _ => act t (- s) m l end).
  split; intros; destruct m; by_parts; ring [H].
Qed.

Lemma turn_orthogonal a : is_orthogonal (turn (cos a) (sin a)).
Proof.
  pose proof (sin2 a) as H; unfold Rsqr in H; split; [| exists (turn (cos a) (- sin a)); split];
    intros; by_parts; ring [H].
Qed.

Lemma ideal_length t s signal angles : s * s = 1 - t * t -> let v := ideal t s signal angles in dot v v = 1.
Proof.
  intro H; induction angles as [| a rest]; cbn [ideal]; [unfold dot; cbn; ring |].
  rewrite (proj1 (turn_orthogonal a)).
  induction (match rest with [] => [] | _ => signal (Nat.odd (length rest)) end) as [| m moves]; [easy |].
  cbn [fold_right]; now rewrite (proj1 (act_orthogonal t s m H)).
Qed.

(* The distance is at most e, as seen along every unit vector. In this form the triangle inequality is linear. *)
Definition close (u v : vector) (e : R) : Prop := forall l, dot l l <= 1 -> dot l u - dot l v <= e.

Lemma close_after M u v e : is_orthogonal M -> close u v e -> close (M u) (M v) e.
Proof. intros (_ & N & H) C l L; destruct (H l) as [A B]; rewrite !B; apply C; lra. Qed.

(** The vector in series: a = A + i s A' and b = B + i s B' *)

Record state := State { A : list bigZ; A' : list bigZ; B : list bigZ; B' : list bigZ; drift : bigZ }.

Definition settle (a a' b b' : model) (e : bigZ) : state :=
  State (fst a) (fst a') (fst b) (fst b') (e + snd a + snd a' + snd b + snd b')%bigZ.

(* t f - (1 - t^2) g and f + t g, which are the parts of w (f + i s g). *)
Definition shifted (f g : list bigZ) : model :=
  divide 4 (exact (add (times_2t (add (add f f) (times_2t g))) (scale (BigZ.opp 4) g))).
Definition shifted' (f g : list bigZ) : model := divide 2 (exact (add (add f f) (times_2t g))).

Definition apply_move (m : move) (v : state) : state :=
  let (a, a', b, b', e) := v in
  match m with
  | Shift => settle (shifted a a') (shifted' a a') (shifted b (negate b')) (shifted' (negate b) b') e
  | Conjugate => State a (negate a') b (negate b') e
  | Swap => State b b' (negate a) (negate a') e
  end.

Definition apply_turn (one : bigZ) (c s : model) (v : state) : state :=
  let (a, a', b, b', e) := v in
  let mix m f n g := plus (times one m (exact f)) (times one n (exact g)) in
  settle (mix c a (opposite s) b) (mix c a' (opposite s) b') (mix s a c b) (mix s a' c b') e.

Fixpoint multiply (one : bigZ) (of : term -> option model) (signal : bool -> list move) (angles : list term) :=
  match angles with
  | [] => Some (State [one] [] [] [] 0)
  | angle :: rest =>
      let moves := match rest with [] => [] | _ => signal (Nat.odd (length rest)) end in
      match multiply one of signal rest, of (Cos angle), of (Sin angle) with
      | Some v, Some c, Some s => Some (apply_turn one c s (fold_right apply_move v moves))
      | _, _, _ => None
      end
  end.

Inductive reading := RealPart | ImaginaryPart | Probability.
Definition read (r : reading) (v : vector) : R :=
  match r with RealPart => re_a v | ImaginaryPart => re_b v | Probability => im_a v * im_a v + im_b v * im_b v end.
Definition read_model (one : bigZ) (r : reading) (v : state) : model :=
  let a := (A v, drift v) in
  let b := (B v, drift v) in
  match r with
  | RealPart => a
  | ImaginaryPart => b
  | Probability => minus (integer one 1) (plus (times one a a) (times one b b))
  end.

Section AtOnePoint.
Variables (t s : R) (one : bigZ).
Hypotheses (Inside : -1 <= t <= 1) (Circle : s * s = 1 - t * t) (One : 0 < real one).
Notation "'near'" := (Models.near t one).
Notation "'value'" := (Models.value t one).

Definition follows (v : state) (u : vector) : Prop :=
  close u (Vector (value (A v)) (s * value (A' v)) (value (B v)) (s * value (B' v))) (real (drift v) / real one).

Lemma part_ok m y k : near m y -> k * k <= 1 -> k * (y - value (fst m)) <= real (snd m) / real one.
Proof.
  intros M%(small_div _ _ _ One) K; assert (-1 <= k <= 1) by nra.
  replace (_ / real one) with (y - value (fst m)) in M at 1 by (unfold Models.value; field; lra).
  unfold small in M; nra.
Qed.

Lemma settle_ok a a' b b' e u w x y z : near a w -> near a' x -> near b y -> near b' z ->
  close u (Vector w (s * x) y (s * z)) (real e / real one) -> follows (settle a a' b b' e) u.
Proof.
  intros W X Y Z C l L; specialize (C l L); destruct l as [i j k n]; unfold dot in *; cbn -[Models.value] in *.
  assert (s * s <= 1) by nra; assert (j * j <= 1 /\ n * n <= 1) as [] by nra.
  pose proof (part_ok _ _ i W ltac:(nra)); pose proof (part_ok _ _ (j * s) X ltac:(nra)).
  pose proof (part_ok _ _ k Y ltac:(nra)); pose proof (part_ok _ _ (n * s) Z ltac:(nra)).
  rewrite !real_add; lra.
Qed.

Lemma value_negate f : value (negate f) = - value f.
Proof. unfold Models.value; rewrite negate_ok; lra. Qed.

Lemma shifted_ok f g : near (shifted f g) (t * value f - s * s * value g).
Proof.
  assert (F : real 4 = 4) by reflexivity; eapply near_same; [apply divide_ok, exact_ok; [easy | lra | easy] |].
  unfold Models.value; simplify; rewrite Circle, F; field; lra.
Qed.

Lemma shifted'_ok f g : near (shifted' f g) (value f + t * value g).
Proof.
  eapply near_same; [apply half_ok, exact_ok; easy |]; unfold Models.value; simplify; field; lra.
Qed.

Lemma close_same u v w e : close u v e -> v = w -> close u w e.
Proof. now intros C <-. Qed.

Lemma apply_move_ok m v u : follows v u -> follows (apply_move m v) (act t s m u).
Proof.
  intro F; apply (close_after _ _ _ _ (act_orthogonal t s m Circle)) in F; destruct v, m; cbn [apply_move].
  1: eapply settle_ok; [apply shifted_ok | apply shifted'_ok | apply shifted_ok | apply shifted'_ok |].
  all: apply (close_same _ _ _ _ F); cbn [act A A' B B']; rewrite ?value_negate; f_equal; ring.
Qed.

Lemma apply_turn_ok c n angle v u : near c (cos angle) -> near n (sin angle) -> follows v u ->
  follows (apply_turn one c n v) (turn (cos angle) (sin angle) u).
Proof.
  intros C N F; apply (close_after _ _ _ _ (turn_orthogonal angle)) in F; destruct v; cbn [apply_turn].
  eapply settle_ok; [apply plus_ok; apply times_ok; eauto using exact_ok, opposite_ok .. |].
  apply (close_same _ _ _ _ F); cbn [turn A A' B B']; f_equal; ring.
Qed.

Lemma some_same (v w : state) : Some v = Some w -> v = w.
Proof. congruence. Qed.

Lemma multiply_ok of signal : (forall e, gives t one (of e) (denote e 0)) -> forall angles v,
  multiply one of signal angles = Some v -> follows v (ideal t s signal (map (fun e => denote e 0) angles)).
Proof.
  intro Of; induction angles as [| angle rest]; intro v; cbn [multiply map ideal].
  - intros <-%some_same l _; unfold dot, Models.value; cbn [start re_a im_a re_b im_b A A' B B' drift]; simplify.
    replace (_ / real one) with 1 at 1 by (field; lra); lra.
  - pose proof (Of (Cos angle)) as C; pose proof (Of (Sin angle)) as N; destruct multiply as [w |]; [| easy].
    destruct (of (Cos angle)); [| easy]; destruct (of (Sin angle)); [intros <-%some_same | easy].
    apply apply_turn_ok; [now apply C | now apply N |]; specialize (IHrest w eq_refl).
    rewrite map_keeps_length; destruct rest; [easy |]; cbn [map] in *.
    induction (signal _); cbn [fold_right]; auto using apply_move_ok.
Qed.

Lemma read_model_ok r v u : dot u u = 1 -> follows v u -> near (read_model one r v) (read r u).
Proof.
  intros U F; assert (G : forall f y, small (y - value f) (real (drift v) / real one) -> near (f, drift v) y).
  { intros f y H; assert (E : small (real one) (real one)) by (unfold small; lra).
    apply (small_mul _ _ _ _ H) in E; unfold Models.value, Rdiv in E.
    now rewrite Rmult_minus_distr_r, !Rmult_assoc, Rinv_l, !Rmult_1_r in E by lra. }
  pose proof (F (Vector 1 0 0 0)); pose proof (F (Vector (-1) 0 0 0)).
  pose proof (F (Vector 0 0 1 0)); pose proof (F (Vector 0 0 (-1) 0)).
  unfold dot in *; cbn [re_a im_a re_b im_b] in *.
  assert (near (A v, drift v) (re_a u) /\ near (B v, drift v) (re_b u)) as [] by (split; apply G; unfold small; lra).
  destruct r; cbn [read read_model]; [easy .. |].
  eapply near_same; [apply minus_ok; [apply integer_ok | apply plus_ok; apply times_ok; eassumption] |].
  rewrite real_1; lra.
Qed.
End AtOnePoint.

(** The checker *)

(* `local` is the variable of the entry's Chebyshev series, in terms of t. *)
Record convention := Convention { signal : bool -> list move; entry_read : reading; local : expr }.
Definition realises (c : convention) (angles : list R) (y entry : R) : Prop :=
  exists t s, -1 <= t <= 1 /\ s * s = 1 - t * t /\ y = meaning (local c) t
    /\ entry = read (entry_read c) (ideal t s (signal c) angles).

Definition entry_is_near (p : precision) (c : convention) (angles : list term) (g : expr) (n d : Z) : bool :=
  is_precision p && proper g && proper (local c) &&
  match multiply (one p) (modeller p (exact [])) (signal c) angles with
  | Some v => at_most (one p) (minus (read_model (one p) (entry_read c) v) (along (one p) g (local c))) n d
  | None => false
  end.

Theorem entry_is_near_ok p c angles g n d : entry_is_near p c angles g n d = true -> forall y entry,
  -1 <= y <= 1 -> realises c (map (fun e => denote e 0) angles) y entry ->
  Rabs (entry - meaning g y) <= IZR n / IZR d.
Proof.
  unfold entry_is_near; rewrite !andb_true_iff; intros [[[P G] L] C] y entry Y (t & s & I & Circle & -> & ->).
  destruct (is_precision_ok p P) as (One & _); destruct multiply as [v |] eqn:M; [| easy].
  apply (at_most_ok t I _ One _ _ _ _ C), minus_ok; [| now apply along_ok].
  apply (read_model_ok t s); [easy .. | now apply ideal_length |].
  refine (multiply_ok t s _ I Circle One _ _ _ _ _ M); intro e; apply modeller_ok; [easy .. |].
  unfold near, holds, small, exact; simplify; lra.
Qed.

(** The conventions *)

Definition column := (complex * complex)%type.
Definition first_column (M : matrix) : column := (U00 M, U10 M).
Definition image (M : matrix) (v : column) : column :=
  first_column (matrix_times M (Matrix (fst v) (0, 0) (snd v) (0, 0))).

Lemma column_is_ideal (arrange : column -> vector) rotation M N t s moves :
  arrange (first_column identity) = start ->
  (forall a v, arrange (image (rotation a) v) = turn (cos a) (sin a) (arrange v)) ->
  (forall (odd : bool) v, arrange (image (if odd then M else N) v) = fold_right (act t s) (arrange v) (moves odd)) ->
  forall angles, ideal t s moves angles = arrange (first_column (alternating M N (map rotation angles))).
Proof.
  intros Start Turn Signal; induction angles as [| a rest]; [easy |]; cbn [ideal]; rewrite IHrest.
  destruct rest as [| b rest].
  - cbn [map alternating fold_right]; rewrite <- Turn; f_equal; destruct (rotation a) as [[] [] [] []].
    cbv -[Rplus Rmult Rminus IZR]; repeat f_equal; ring.
  - now rewrite <- Signal, <- Turn, <- (map_keeps_length rotation).
Qed.

Definition for_W (v : column) := Vector (Re (fst v)) (Im (snd v)) (Im (fst v)) (Re (snd v)).
Definition for_R (v : column) := Vector (Re (fst v)) (Re (snd v)) (Im (fst v)) (- Im (snd v)).
Definition for_D (v : column) := Vector (Re (fst v)) (Im (fst v)) (Im (snd v)) (- Re (snd v)).

Definition W_real_moves := Convention (fun _ => [Shift]) RealPart Var.
Definition W_imaginary_moves := Convention (fun _ => [Shift]) ImaginaryPart Var.
Definition R_real_moves := Convention (fun _ => [Shift; Conjugate]) RealPart Var.
Definition minus_iR_real_moves := Convention (fun _ => [Shift; Swap]) RealPart Var.
Definition D_real_moves := W_real_moves.
Definition D_and_inverse_real_moves :=
  Convention (fun odd : bool => if odd then [Shift] else [Conjugate; Shift; Conjugate]) RealPart Var.
Definition S_probability_moves := Convention (fun _ => [Shift]) Probability (Sub (Num 1 1) (Mul (Num 2 1) (Square Var))).

Ltac same_vectors :=
  intros; repeat match goal with v : column |- _ => destruct v as [[] []] | b : bool |- _ => destruct b end;
  cbv -[Rplus Rmult Rminus Ropp IZR cos sin sqrt]; f_equal; ring.
Ltac amplitude x arrange rotation M N :=
  exists x, (sqrt (1 - x * x)); repeat split; [easy .. | apply sqrt_sqrt; nra |];
  rewrite (column_is_ideal arrange rotation M N); [reflexivity | same_vectors ..].

Section Amplitudes.
Variables (angles : list R) (x : R).
Hypothesis Inside : -1 <= x <= 1.

Lemma W_real : realises W_real_moves angles x (Re (U00 (interleaved (signal_W x) (map exp_iZ angles)))).
Proof. amplitude x for_W exp_iZ (signal_W x) (signal_W x). Qed.
Lemma W_imaginary : realises W_imaginary_moves angles x (Im (U00 (interleaved (signal_W x) (map exp_iZ angles)))).
Proof. amplitude x for_W exp_iZ (signal_W x) (signal_W x). Qed.
Lemma R_real : realises R_real_moves angles x (Re (U00 (interleaved (signal_R x) (map exp_iZ angles)))).
Proof. amplitude x for_R exp_iZ (signal_R x) (signal_R x). Qed.
Lemma minus_iR_real : realises minus_iR_real_moves angles x (Re (U00 (interleaved (signal_minus_iR x) (map exp_iZ angles)))).
Proof. amplitude x for_R exp_iZ (signal_minus_iR x) (signal_minus_iR x). Qed.
Lemma D_real : realises D_real_moves angles x (Re (U00 (interleaved (signal_D x) (map exp_iX angles)))).
Proof. amplitude x for_D exp_iX (signal_D x) (signal_D x). Qed.
Lemma D_and_inverse_real :
  realises D_and_inverse_real_moves angles x (Re (U00 (alternating (signal_D x) (signal_D_inverse x) (map exp_iX angles)))).
Proof. amplitude x for_D exp_iX (signal_D x) (signal_D_inverse x). Qed.
End Amplitudes.

Lemma S_probability angles x : 0 <= x <= 1 ->
  realises S_probability_moves angles (2 * x - 1) (squared_modulus (U10 (interleaved (signal_S x) (map exp_iZ angles)))).
Proof.
  intro X; exists (sqrt (1 - x)), (sqrt x); pose proof (sqrt_pos (1 - x)).
  pose proof (sqrt_sqrt (1 - x) ltac:(lra)); pose proof (sqrt_sqrt x ltac:(lra)).
  repeat split; [lra | nra | lra | cbn [local S_probability_moves meaning]; lra |].
  rewrite (column_is_ideal for_R exp_iZ (signal_S x) (signal_S x)); [| same_vectors ..].
  unfold squared_modulus, interleaved; cbn [read entry_read S_probability_moves for_R im_a im_b first_column snd]; ring.
Qed.

(* A list of the angles of the gates RZ, in the order of time. *)
Definition of_gates (angles : list term) : list term := map (fun e => Over (Opposite e) (Int 2) []) (rev angles).

Lemma of_gates_ok angles : map (fun a => exp_iZ (- a / 2)) (rev (map (fun e => denote e 0) angles))
  = map exp_iZ (map (fun e => denote e 0) (of_gates angles)).
Proof. unfold of_gates; now rewrite <- map_rev, !map_map. Qed.

End Circuits.
