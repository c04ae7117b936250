(* A lower bound on the error of every rival, from one odd polynomial that is high and low in turn. *)
Module Rivals.

Lemma poly_T a b k : poly (S k) (fun x => T k (a * x + b)).
Proof.
  induction k as [| | k A B] using two_steps.
  - apply (poly_same _ _ _ (poly_horner a b [1])); intro; simpl; ring.
  - apply (poly_same _ _ _ (poly_horner a b [0; 1])); intro; simpl; ring.
  - apply (poly_more _ (S (S (S k)))) in A; [| lia].
    apply (poly_same _ _ _ (poly_mix 2 (-1) _ _ _ (poly_step 0 a b _ _ B) A)); intro; rewrite T_step; ring.
Qed.

Lemma poly_chebyshev a b cs : forall k, poly (k + length cs) (fun x => chebyshev k cs (a * x + b)).
Proof.
  induction cs as [| c cs]; intro k; [apply (poly_more 0); [easy | lia] |].
  cbn [length]; rewrite Nat.add_succ_r.
  pose proof (poly_more _ (S k + length cs) _ (poly_T a b k) ltac:(lia)) as A.
  apply (poly_same _ _ _ (poly_mix (real c) 1 _ _ _ A (IHcs (S k)))); intro; cbn [chebyshev]; ring.
Qed.

(** Values in fixed point: each step of Clenshaw's recurrence is off by at most 1. *)

Fixpoint clenshaw_near (cs : list bigZ) (w d : bigZ) : bigZ * bigZ :=
  match cs with
  | [] => (0, 0)%bigZ
  | c :: rest => let (b1, b2) := clenshaw_near rest w d in (c + (w + w) * b1 / d - b2, b1)%bigZ
  end.
Definition near (cs : list bigZ) (w d : bigZ) : bigZ :=
  match cs with
  | [] => 0%bigZ
  | c :: rest => let (b1, b2) := clenshaw_near rest w d in (c + w * b1 / d - b2)%bigZ
  end.

Lemma near_ok cs w d y : 0 < real d -> y = real w / real d -> -1 <= y <= 1 ->
  - INR (length cs) <= chebyshev 0 cs y - real (near cs w d) <= INR (length cs).
Proof.
  intros D Y B; assert (G : forall h k, let (b1, b2) := clenshaw_near h w d in
    - INR (length h) <= chebyshev (S k) h y - (real b1 * T (S k) y - real b2 * T k y) <= INR (length h)).
  { induction h; intro k; cbn [clenshaw_near length]; [simplify; cbn [INR]; lra |].
    specialize (IHh (S k)); destruct (clenshaw_near h w d) as [b1 b2].
    pose proof (real_div ((w + w) * b1) d D) as E; rewrite real_mul, real_add in E.
    replace (_ * real b1 / real d) with (2 * y * real b1) in E by (rewrite Y; field; lra).
    pose proof (T_inside y (S k) B); rewrite T_step in IHh; rewrite S_INR; simplify; nra. }
  destruct cs as [| c cs]; cbn [near length]; [simplify; cbn [INR]; lra |].
  specialize (G cs 0%nat); destruct (clenshaw_near cs w d) as [b1 b2]; rewrite T_0, T_1 in G.
  pose proof (real_div (w * b1) d D) as E; rewrite real_mul in E.
  replace (_ * real b1 / real d) with (y * real b1) in E by (rewrite Y; field; lra).
  rewrite S_INR; simplify; lra.
Qed.

(** The odd polynomial is t G(2t^2 - 1). At the points t = m/d it is at least `high` and at most `low` in turn. *)
Section Bound.
Variables (gs : list bigZ) (d edge high low : Z).
Let G (u : R) := chebyshev 0 gs (2 * u + -1).
Let count := BigZ.of_Z (Z.of_nat (length gs)).

Definition is_high_or_low (up : bool) (m : bigZ) : bool :=
  let e := BigZ.of_Z d in
  let v := near gs (2 * m * m - e * e)%bigZ (e * e)%bigZ in
  ((BigZ.of_Z edge <=? m) && (m <=? e)
   && if up then BigZ.of_Z high * e <=? m * (v - count) else m * (v + count) <=? BigZ.of_Z low * e)%bigZ.

Fixpoint swings (up : bool) (top : bigZ) (ms : list bigZ) : bool :=
  match ms with
  | [] => true
  | m :: rest => (m <? top)%bigZ && is_high_or_low up m && swings (negb up) m rest
  end.

Definition alternation (top : bigZ) (ms : list bigZ) : bool :=
  ((0 <? edge) && (0 <? d) && (0 <=? low) && (0 <? high))%Z
  && (length ms =? length gs)%nat && is_high_or_low true top && swings false top ms.

Lemma is_high_or_low_ok up m : 0 < IZR edge -> 0 < IZR d -> is_high_or_low up m = true ->
  let t := real m / IZR d in
  0 < IZR edge / IZR d <= t /\ t <= 1 /\ if up then IZR high <= t * G (t * t) else t * G (t * t) <= IZR low.
Proof.
  unfold is_high_or_low; rewrite !andb_true_iff; intros E D [[A%real_le B%real_le] C]; rewrite real_of in *.
  set (t := real m / IZR d); assert (M : real m = t * IZR d) by (unfold t; field; lra).
  assert (0 < t <= 1) by nra; assert (IZR edge / IZR d * IZR d = IZR edge) by (field; lra).
  split; [nra |]; split; [lra |]; set (w := (2 * m * m - _)%bigZ) in C.
  pose proof (near_ok gs w (BigZ.of_Z d * BigZ.of_Z d) (2 * (t * t) + -1)) as N.
  specialize (N ltac:(simplify; nra) ltac:(unfold w; simplify; rewrite M; field; lra) ltac:(nra)).
  fold (G (t * t)) in N; rewrite INR_IZR_INZ in N; set (v := near _ _ _) in *; clearbody v.
  destruct up; apply real_le in C; revert C; unfold count; simplify; rewrite M; intro C.
  - assert (IZR high <= t * (real v - IZR (Z.of_nat (length gs)))) by nra; nra.
  - assert (t * (real v + IZR (Z.of_nat (length gs))) <= IZR low) by nra; nra.
Qed.

(* The odd part of F is within e of 1 on the band. F has one degree more only if it has tails. *)
Theorem bound top ms F e : alternation top ms = true ->
  (forall t, IZR edge / IZR d <= t <= 1 -> 2 * (1 - e) <= F t - F (- t) <= 2) ->
  poly (2 * length gs + 1) F \/ poly (2 * S (length gs) + 1) F /\ (forall t, 1 <= t -> F (- t) <= F t) ->
  IZR high * (1 - e) <= IZR low.
Proof.
  unfold alternation; rewrite !andb_true_iff, !Z.ltb_lt, Z.leb_le, Nat.eqb_eq.
  intros [[[[[[E%IZR_lt D%IZR_lt] Lo%IZR_le] Hi%IZR_lt] L] Top] Sw] Band Deg.
  set (t := fun m => real m / IZR d).
  assert (Point : forall up m, is_high_or_low up m = true -> extreme G (IZR edge / IZR d) (IZR high) (IZR low) up (t m)).
  { intros up m (A & B & C)%(is_high_or_low_ok up m E D); unfold extreme, t; split; [lra | easy]. }
  apply (step_bound G (IZR edge / IZR d) _ _ (t top) (map t ms) F); rewrite ?map_keeps_length, ?L; auto.
  - apply (poly_chebyshev 2 (-1) gs 0).
  - now apply Rdiv_lt_0_compat.
  - clear L Top; revert top Sw; generalize false.
    induction ms as [| m ms]; intros up top; cbn [swings map swinging]; [easy |]; rewrite !andb_true_iff.
    intros [[A%real_lt B%Point] C%IHms]; split; [| easy].
    apply Rmult_lt_compat_r; [now apply Rinv_0_lt_compat | easy].
Qed.

Theorem bound_in_P top ms cs e eps : alternation top ms = true -> (length cs <= 2 * length gs + 3)%nat ->
  2 * eps = IZR edge / IZR d -> 0 < eps ->
  (forall x, 0 <= x <= 1 -> 0 <= horner cs x <= 1) ->
  (forall x, x <= 0 -> horner cs x <= 0) -> (forall x, 1 <= x -> 1 <= horner cs x) ->
  (forall x, 0 <= x <= 1/2 - eps -> horner cs x <= e) -> (forall x, 1/2 + eps <= x <= 1 -> 1 - e <= horner cs x) ->
  IZR high * (1 - 2 * e) <= IZR low.
Proof.
  intros A L Eps P In Left Right Low High; set (q := fun t => horner cs (/ 2 * t + / 2)).
  apply (bound top ms (fun t => 2 * q t + 0 * q t) _ A); unfold q.
  - intros t B; pose proof (In (/ 2 * t + / 2)); pose proof (In (/ 2 * - t + / 2)).
    specialize (High (/ 2 * t + / 2)); specialize (Low (/ 2 * - t + / 2)); lra.
  - right; split; [apply (poly_more (length cs)); [apply poly_mix; apply poly_horner | lia] |].
    intros t B; specialize (Right (/ 2 * t + / 2)); specialize (Left (/ 2 * - t + / 2)); lra.
Qed.

Theorem bound_for_sign top ms cs e eps : alternation top ms = true -> (length cs <= 2 * length gs + 1)%nat ->
  2 * eps = IZR edge / IZR d -> 0 < eps ->
  (forall x, -1 <= x <= 1 -> -1 <= horner cs x <= 1) ->
  (forall x, -1 <= x <= - 2 * eps -> horner cs x <= -1 + e) -> (forall x, 2 * eps <= x <= 1 -> 1 - e <= horner cs x) ->
  IZR high * (1 - e) <= IZR low.
Proof.
  intros A L Eps P In Low High; apply (bound top ms (horner cs) _ A).
  - intros t B; pose proof (In t); pose proof (In (- t)); specialize (High t); specialize (Low (- t)); lra.
  - left; apply (poly_more (length cs)); [| lia].
    apply (poly_same _ _ _ (poly_horner 1 0 cs)); intro; f_equal; ring.
Qed.
End Bound.

End Rivals.
