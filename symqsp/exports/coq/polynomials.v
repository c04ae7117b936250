(* Real polynomials, and how often they can change sign.
   This needs only the standard library, lists.v and `horner`. *)
Module Polynomials.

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

Lemma poly_even_part n : forall f,
  poly (2 * n) f -> exists h, poly n h /\ forall t, f t + f (- t) = 2 * h (t * t).
Proof.
  induction n; intro f; [intro F; exists f; split; [easy | intro; rewrite !F; ring] |].
  replace (2 * S n)%nat with (S (S (2 * n))) by lia; intros (a & f' & (b & g & G & B) & A).
  destruct (IHn g G) as (h & H & E); exists (fun u => a + u * h u); split; [now exists a, h |].
  intro t; rewrite !A, !B; replace (g t) with (2 * h (t * t) - g (- t)) by (rewrite <- E; ring); ring.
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

(** The lower bound for steps. The odd polynomial t G(t^2) is at least `high` and at most `low` in turn. *)
Section Steps.
Variables (G : R -> R) (edge high low : R).

Definition extreme (up : bool) (t : R) : Prop :=
  edge <= t <= 1 /\ if up then high <= t * G (t * t) else t * G (t * t) <= low.

(* The points fall from `top`. *)
Fixpoint swinging (up : bool) (top : R) (ts : list R) : Prop :=
  match ts with
  | [] => True
  | t :: rest => t < top /\ extreme up t /\ swinging (negb up) t rest
  end.

(* The odd part of F is within e of 1 on the band. F has one degree more only if it has tails. *)
Theorem step_bound top ts F e : poly (length ts) G -> 0 < edge -> 0 <= low -> 0 < high ->
  extreme true top -> swinging false top ts ->
  (forall t, edge <= t <= 1 -> 2 * (1 - e) <= F t - F (- t) <= 2) ->
  poly (2 * length ts + 1) F \/ poly (2 * S (length ts) + 1) F /\ (forall t, 1 <= t -> F (- t) <= F t) ->
  high * (1 - e) <= low.
Proof.
  intros PG E Lo Hi Top Sw Band Deg; apply Rnot_lt_le; intro X; assert (0 < 1 - e) by nra.
  set (k := (high + low / (1 - e)) / 2); assert (low / (1 - e) * (1 - e) = low) by (field; lra).
  assert (K : 0 < k < high /\ low < k * (1 - e)) by (unfold k; nra); clearbody k.
  assert (exists h g, (forall t, F t - F (- t) = 2 * t * h (t * t)) /\ poly (S (length ts)) h
    /\ poly (length ts) g /\ forall u, 1 <= u -> 1 * G u + - k * h u <= g u) as (h & g & Odd & PH & Pg & Below).
  { destruct Deg as [(h & PH & Odd)%poly_odd_part | [(h & PH & Odd)%poly_odd_part Tail]]; exists h.
    - exists (fun u => 1 * G u + - k * h u); repeat split; [easy | | now apply poly_mix | intros; lra].
      apply (poly_more _ _ _ PH); lia.
    - exists G; repeat split; try easy; intros u U.
      assert (1 <= sqrt u) by (rewrite <- sqrt_1; now apply sqrt_le_1_alt).
      specialize (Tail (sqrt u) ltac:(easy)); specialize (Odd (sqrt u)); rewrite sqrt_sqrt in Odd by lra.
      assert (0 <= h u) by nra; nra. }
  set (f := fun u => 1 * G u + - k * h u) in *; set (square := fun t => t * t).
  assert (Sign : forall up t, extreme up t -> 0 < t <= 1 /\ 0 < (if up then 1 else -1) * f (square t)).
  { intros up t (A & C); unfold f, square; specialize (Band t A); rewrite Odd in Band; split; [lra |].
    assert (k * (1 - e) <= k * (t * h (t * t)) <= k) by nra; destruct up; nra. }
  assert (Alt : forall l up t, swinging up t l -> alternates f (if up then 1 else -1) (square t) (map square l)).
  { induction l as [| a l]; intros up t; cbn [swinging map alternates]; [easy |].
    intros (A & [B C]%Sign & N%IHl); repeat split; [unfold square; nra | easy |].
    destruct up; [easy | now replace (- -1) with 1 by ring]. }
  destruct (Sign _ _ Top); apply (too_many_roots (map square ts) f g (square top));
    rewrite ?map_keeps_length; try easy.
  - apply poly_mix; [apply (poly_more _ _ _ PG); lia | easy].
  - unfold square; nra.
  - lra.
  - apply (Alt ts false top Sw).
Qed.
End Steps.

End Polynomials.
Import Polynomials.
