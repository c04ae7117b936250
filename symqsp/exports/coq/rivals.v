(* A lower bound on the error of every rival, from one odd polynomial that is high and low in turn. *)
Module Rivals.

(* f is a polynomial with at most n coefficients. *)
Fixpoint poly (n : nat) (f : R -> R) : Prop :=
  match n with
  | O => forall x, f x = 0
  | S m => exists c g, poly m g /\ forall x, f x = c + x * g x
  end.

Lemma poly_same n f g : poly n f -> (forall x, g x = f x) -> poly n g.
Proof.
  destruct n; cbn; intros H E; [intro; now rewrite E |].
  destruct H as (c & h & H & F); exists c, h; split; [easy | intro; now rewrite E].
Qed.

Lemma poly_more n : forall m f, poly n f -> (n <= m)%nat -> poly m f.
Proof.
  induction n; intros m f H L.
  - clear L; revert f H; induction m; intros; [easy |].
    exists 0, f; split; [now apply IHm | intro; rewrite H; ring].
  - destruct m; [lia |]; destruct H as (c & g & H & F); exists c, g; split; [apply IHn; [easy | lia] | easy].
Qed.

Lemma poly_mix a b n : forall f g, poly n f -> poly n g -> poly n (fun x => a * f x + b * g x).
Proof.
  induction n; cbn; intros f g F G; [intro; rewrite F, G; ring |].
  destruct F as (c & f' & F & A), G as (d & g' & G & B).
  exists (a * c + b * d), (fun x => a * f' x + b * g' x); split; [now apply IHn | intro; rewrite A, B; ring].
Qed.

Lemma poly_step c a b n g : poly n g -> poly (S n) (fun x => c + (a * x + b) * g x).
Proof.
  intro G; assert (H : poly (S n) (fun x => c + x * (a * g x + 0 * g x))).
  { exists c, (fun x => a * g x + 0 * g x); split; [now apply poly_mix | easy]. }
  apply (poly_same _ _ _ (poly_mix 1 b _ _ g H (poly_more _ (S n) _ G ltac:(lia)))); intro; ring.
Qed.

Lemma poly_horner a b cs : poly (length cs) (fun x => horner cs (a * x + b)).
Proof. induction cs; [easy | now apply poly_step]. Qed.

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

Lemma poly_divide r n : forall f, poly (S n) f -> exists g, poly n g /\ forall x, f x = f r + (x - r) * g x.
Proof.
  induction n; intros f (c & g & G & F).
  - exists g; split; [easy | intro; rewrite !F, !G; ring].
  - destruct (IHn g G) as (h & H & E); exists (fun x => g r + x * h x).
    split; [now exists (g r), h | intro; rewrite !F, (E x); ring].
Qed.

Lemma poly_continuous n : forall f, poly n f -> continuity f.
Proof.
  induction n; intros f H; [apply continuity_const; intros x y; now rewrite !H |].
  destruct H as (c & g & G%IHn & F); intro x.
  apply (continuity_pt_locally_ext (fun y => c + y * g y) _ 1); [lra | now intros | reg].
Qed.

Lemma poly_odd_part n : forall f,
  poly (2 * n + 1) f -> exists h, poly n h /\ forall t, f t - f (- t) = 2 * t * h (t * t).
Proof.
  induction n; intro f; [intros (c & g & G & F); exists g; split; [easy | intro; rewrite !F, !G; ring] |].
  replace (2 * S n + 1)%nat with (S (S (2 * n + 1))) by lia; intros (a & f' & (b & g & G & B) & A).
  destruct (IHn g G) as (h & H & E); exists (fun u => b + u * h u); split; [now exists b, h |].
  intro t; rewrite !A, !B; replace (g t) with (g (- t) + 2 * t * h (t * t)) by (rewrite <- E; ring); ring.
Qed.

Lemma poly_growth n : forall f, poly n f -> exists M, 0 <= M /\ forall x, 1 <= x -> f x * x <= M * x ^ n.
Proof.
  induction n; intros f H; [exists 0; split; intros; rewrite ?H; lra |].
  destruct H as (c & g & (M & P & G)%IHn & F); exists (Rabs c + M); pose proof (Rabs_pos c).
  split; [lra |]; intros x X; specialize (G x X); pose proof (pow_R1_Rle x n X); pose proof (Rle_abs c).
  rewrite F; cbn [pow]; assert (c + x * g x <= (Rabs c + M) * x ^ n) by nra; nra.
Qed.

(* The points fall from `top`, and f has the sign s, -s, s, ... at them. *)
Fixpoint alternates (f : R -> R) (s top : R) (us : list R) : Prop :=
  match us with
  | [] => True
  | u :: rest => u < top /\ 0 < s * f u /\ alternates f (- s) u rest
  end.

Lemma alternates_divided f g r us : (forall u, f u = (u - r) * g u) ->
  forall s top, top <= r -> alternates f s top us -> alternates g (- s) top us.
Proof.
  intro E; induction us as [| u us]; intros s top L; cbn; [easy |]; rewrite E; intros (A & B & C).
  repeat split; [easy | nra | apply IHus; [lra | easy]].
Qed.

(* With a root between each two points, f grows as fast as its degree allows. *)
Lemma alternation_growth us : forall f top, poly (S (length us)) f -> 0 < f top -> alternates f (-1) top us ->
  exists c, 0 < c /\ forall u v, 0 <= v <= u - top -> c * v ^ length us <= f u.
Proof.
  induction us as [| u us]; intros f top F P A.
  - destruct F as (c & g & G & F); exists (f top); split; [easy |]; intros; rewrite !F, !G; cbn; lra.
  - destruct A as (L & N & A).
    destruct (IVT f u top (poly_continuous _ _ F) L ltac:(lra) P) as (r & B & Z).
    destruct (poly_divide r _ _ F) as (g & G & E).
    assert (E' : forall x, f x = (x - r) * g x) by (intro x; rewrite (E x), Z; ring).
    apply (alternates_divided f g r us E') in A; [| lra]; replace (- - -1) with (-1) in A by ring.
    destruct (IHus g u G ltac:(rewrite E' in N; nra) A) as (c & C & H); exists c; split; [easy |].
    intros x v V; specialize (H x v ltac:(lra)); pose proof (pow_le v (length us) (proj1 V)).
    rewrite E'; cbn [length pow]; assert (0 <= c * v ^ length us) by nra; nra.
Qed.

Lemma too_many_roots us f g top : poly (S (length us)) f -> poly (length us) g -> top <= 1 ->
  0 < f top -> alternates f (-1) top us -> (forall u, 1 <= u -> f u <= g u) -> False.
Proof.
  intros F G L P A B; destruct (alternation_growth us f top F P A) as (c & C & H).
  destruct (poly_growth _ _ G) as (M & N & K); set (n := length us) in *.
  pose proof (pow_lt 2 n ltac:(lra)); assert (0 <= M * 2 ^ n / c) by (apply Rle_mult_inv_pos; nra).
  set (v := 1 + M * 2 ^ n / c); assert (V : 1 <= v) by (unfold v; lra).
  assert (c * v = c + M * 2 ^ n) by (unfold v; field; lra); pose proof (pow_lt v n ltac:(lra)).
  specialize (H (2 * v) v ltac:(lra)); specialize (B (2 * v) ltac:(lra)); specialize (K (2 * v) ltac:(lra)).
  rewrite Rpow_mult_distr in K; assert (0 < c * v ^ n) by nra.
  assert (c * v ^ n * v <= g (2 * v) * (2 * v)) by nra; nra.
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

Lemma divide_near a d : 0 < real d -> -1 <= real (a / d) - real a / real d <= 0.
Proof.
  unfold real; rewrite BigZ.spec_div; generalize (BigZ.to_Z a) (BigZ.to_Z d); intros x y Y.
  pose proof (lt_IZR _ _ Y) as P; pose proof (Z.mul_div_le x y P) as A; pose proof (Z.mul_succ_div_gt x y P) as B.
  apply IZR_le in A; apply IZR_lt in B; rewrite mult_IZR, ?succ_IZR in *.
  assert (IZR x / IZR y * IZR y = IZR x) by (field; lra); nra.
Qed.

Lemma near_ok cs w d y : 0 < real d -> y = real w / real d -> -1 <= y <= 1 ->
  - INR (length cs) <= chebyshev 0 cs y - real (near cs w d) <= INR (length cs).
Proof.
  intros D Y B; assert (G : forall h k, let (b1, b2) := clenshaw_near h w d in
    - INR (length h) <= chebyshev (S k) h y - (real b1 * T (S k) y - real b2 * T k y) <= INR (length h)).
  { induction h; intro k; cbn [clenshaw_near length]; [simplify; cbn [INR]; lra |].
    specialize (IHh (S k)); destruct (clenshaw_near h w d) as [b1 b2].
    pose proof (divide_near ((w + w) * b1) d D) as E; rewrite real_mul, real_add in E.
    replace (_ * real b1 / real d) with (2 * y * real b1) in E by (rewrite Y; field; lra).
    pose proof (T_inside y (S k) B); rewrite T_step in IHh; rewrite S_INR; simplify; nra. }
  destruct cs as [| c cs]; cbn [near length]; [simplify; cbn [INR]; lra |].
  specialize (G cs 0%nat); destruct (clenshaw_near cs w d) as [b1 b2]; rewrite T_0, T_1 in G.
  pose proof (divide_near (w * b1) d D) as E; rewrite real_mul in E.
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
  destruct up; apply real_le in C; unfold count in C; autorewrite with series in C; rewrite M in C.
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
  apply Rnot_lt_le; intro X; assert (0 < 1 - e) by nra.
  set (k := (IZR high + IZR low / (1 - e)) / 2).
  assert (IZR low / (1 - e) * (1 - e) = IZR low) by (field; lra).
  assert (K : 0 < k < IZR high /\ IZR low < k * (1 - e)) by (unfold k; nra); clearbody k.
  pose proof (poly_chebyshev 2 (-1) gs 0) as PG; fold G in PG; cbn [Nat.add] in PG.
  assert (exists h g, (forall t, F t - F (- t) = 2 * t * h (t * t)) /\ poly (S (length gs)) h
    /\ poly (length gs) g /\ forall u, 1 <= u -> 1 * G u + - k * h u <= g u) as (h & g & Odd & PH & Pg & Below).
  { destruct Deg as [(h & PH & Odd)%poly_odd_part | [(h & PH & Odd)%poly_odd_part Tail]]; exists h.
    - exists (fun u => 1 * G u + - k * h u); repeat split; [easy | | now apply poly_mix | intros; lra].
      apply (poly_more _ _ _ PH); lia.
    - exists G; repeat split; try easy; intros u U.
      assert (1 <= sqrt u) by (rewrite <- sqrt_1; now apply sqrt_le_1_alt).
      specialize (Tail (sqrt u) ltac:(easy)); specialize (Odd (sqrt u)); rewrite sqrt_sqrt in Odd by lra.
      assert (0 <= h u) by nra; nra. }
  set (f := fun u => 1 * G u + - k * h u) in *; set (u := fun m => real m / IZR d * (real m / IZR d)).
  assert (Sign : forall up m, is_high_or_low up m = true ->
    0 < real m / IZR d <= 1 /\ 0 < (if up then 1 else -1) * f (u m)).
  { intros up m (A & B & C)%(is_high_or_low_ok up m E D); unfold f, u; set (t := real m / IZR d) in *.
    specialize (Band t ltac:(lra)); rewrite Odd in Band; split; [lra |].
    assert (k * (1 - e) <= k * (t * h (t * t)) <= k) by nra; destruct up; nra. }
  assert (Alt : forall l up m, swings up m l = true -> alternates f (if up then 1 else -1) (u m) (map u l)).
  { induction l as [| a l]; intros up m; cbn [swings map alternates]; [easy |]; rewrite !andb_true_iff.
    intros [[A%real_lt [B C]%Sign] N%IHl]; repeat split; [| easy |].
    - apply (Rmult_lt_compat_r (/ IZR d)) in A; [unfold u; nra | now apply Rinv_0_lt_compat].
    - destruct up; [easy | now replace (- -1) with 1 by ring]. }
  destruct (Sign _ _ Top); apply (too_many_roots (map u ms) f g (u top)); rewrite ?map_length, ?L; try easy.
  - apply poly_mix; [apply (poly_more _ _ _ PG); lia | easy].
  - unfold u; nra.
  - lra.
  - apply (Alt ms false top Sw).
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
