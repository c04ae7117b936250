(* Chebyshev's theorem, for the polynomials that are odd about 1/2, against the constant 1 on [0, c] with c < 1/2:
   a best one exists, and its error reaches its largest size at n + 1 points, with alternating signs. *)

From SarkarYoder Require Export RealPolynomials.

(* These form a space of dimension n. *)
Definition odd_poly (n : nat) (f : R -> R) : Prop := poly (2 * n) f /\ forall x, f (1 - x) = - f x.

Lemma odd_line n s : odd_poly (S n) (fun x => s * (1 - 2 * x)).
Proof.
  split; [| intro; ring]. apply (poly_more 2); [| lia]. apply (poly_same _ _ _ (poly_line (-2 * s) s)). intro. ring.
Qed.

(** Compactness. *)

(* Polynomials of bounded degree that are bounded on an interval have a uniform limit point.
   Take a cluster value at the left end, divide it out, and go on in the right half of the interval. *)
Lemma cluster_polynomial n : forall (A : R -> (R -> R) -> Prop) a b M, 0 <= a < b -> b <= 1 -> shrinking A ->
  (forall e f, A e f -> poly n f) -> (forall f x, A 1 f -> a <= x <= b -> Rabs (f x) <= M) ->
  exists g, poly n g /\ forall e, 0 < e -> exists f, A e f /\ forall x, 0 <= x <= 1 -> Rabs (f x - g x) <= e.
Proof.
  induction n as [| n IH]; intros A a b M Hab Hb Shrinking Degree Bounded.
  { exists (fun _ => 0). split; [easy |]. intros e He. destruct (proj1 Shrinking e He) as (f & Hf).
    exists f. split; [easy |]. intros. rewrite (Degree e f Hf). split_Rabs; lra. }
  destruct (cluster_value A (fun f => f a) M Shrinking) as (v & Inhabited & Nested);
    [intros; apply Bounded; easy || lra |].
  set (Quotient e g := poly n g /\ exists f, (A e f /\ Rabs (f a - v) < e) /\ forall x, f x = f a + (x - a) * g x).
  destruct (IH Quotient ((a + b) / 2) b (4 * M / (b - a))) as (g & Hg & Near); try lra.
  - split.
    + intros e (f & Hf)%Inhabited. destruct (poly_divide a n f (Degree e f (proj1 Hf))) as (g & Hg & E).
      exists g. split; [easy | now exists f].
    + intros d e g Hde (Hg & f & Hf & E). split; [easy |]. exists f. split; [now apply (Nested d) | easy].
  - now intros e g [Hg _].
  - intros g x (_ & f & [Hf _] & E) Hx. specialize (E x).
    assert (Size : Rabs ((x - a) * g x) <= 2 * M).
    { generalize (Bounded f x Hf ltac:(lra)) (Bounded f a Hf ltac:(lra)). intros. split_Rabs; lra. }
    rewrite Rabs_mult, (Rabs_pos_eq (x - a)) in Size by lra. pose proof (Rabs_pos (g x)).
    apply (Rmult_le_reg_r (b - a)); [lra |]. replace (4 * M / (b - a) * (b - a)) with (4 * M) by (field; lra). nra.
  - exists (fun x => v + (1 * x + - a) * g x). split; [now apply poly_step |]. intros e He.
    destruct (Near (e / 2)) as (h & (_ & f & [Hf Close] & E) & Uniform); [lra |].
    exists f. split; [apply (proj2 Shrinking (e / 2)); [lra | easy] |]. intros x Hx. rewrite (E x).
    pose proof (Rabs_product_le (x - a) _ 1 _ ltac:(split_Rabs; lra) (Uniform x Hx)). clear Uniform. split_Rabs; lra.
Qed.

Section Interval.
  Variable c : R.
  Hypothesis Hc : 0 < c < 1/2.

  Definition bounded_by (E : R) (r : R -> R) : Prop := forall x, 0 <= x <= c -> Rabs (r x) <= E.

  Definition is_best (n : nat) (f : R -> R) (E : R) : Prop :=
    odd_poly n f /\ bounded_by E (fun x => f x - 1) /\
    forall g E', odd_poly n g -> bounded_by E' (fun x => g x - 1) -> E <= E'.

  (* The odd part of a limit point of ever better approximations is a best one. *)
  Lemma best_exists n : exists f E, is_best (S n) f E.
  Proof.
    destruct (infimum (fun E => exists f, odd_poly (S n) f /\ bounded_by E (fun x => f x - 1)) 0) as (E & Least & Near).
    { exists 1, (fun x => 1 * (1 - 2 * x)). split; [apply odd_line |]. intros x Hx. split_Rabs; lra. }
    { intros E (f & _ & Bound). specialize (Bound 0 ltac:(lra)). split_Rabs; lra. }
    destruct (cluster_polynomial (2 * S n) (fun e f => odd_poly (S n) f /\ bounded_by (E + e)
      (fun x => f x - 1)) 0 c (E + 2))
      as (g & Hg & Limit); try lra.
    - split.
      + intros e (E' & (f & Hf & Bound) & Close)%Near. exists f. split; [easy |]. intros x Hx%Bound. lra.
      + intros d e f Hde [Hf Bound]. split; [easy |]. intros x Hx%Bound. lra.
    - now intros e f [[Hf _] _].
    - intros f x [_ Bound] Hx%Bound. split_Rabs; lra.
    - exists (fun x => / 2 * g x + - / 2 * g (-1 * x + 1)), E. repeat split.
      + apply poly_mix; [easy | now apply poly_affine].
      + intro. replace (-1 * (1 - x) + 1) with x by ring. replace (-1 * x + 1) with (1 - x) by ring. ring.
      + intros x Hx. apply at_most_by_approach. intros e He. replace (-1 * x + 1) with (1 - x) by ring.
        destruct (Limit (e / 2)) as (f & [[_ Odd] Bound] & Close); [lra |].
        generalize (Bound x Hx) (Close x ltac:(lra)) (Close (1 - x) ltac:(lra)). rewrite Odd. intros. split_Rabs; lra.
      + eauto.
  Qed.

  (** An error r of largest size E either alternates, or can be lowered. *)
  Section Error.
    Variables (r : R -> R) (E : R).
    Hypotheses (Continuous : continuity r) (Positive : 0 < E) (Bound : bounded_by E r).

    (* Kolmogorov's criterion: if h has the sign of r wherever r is extreme, then a small multiple of h lowers r. *)
    Lemma lower_error h : continuity h -> (forall x, 0 <= x <= c -> Rabs (r x) = E -> 0 < r x * h x) ->
      exists k E', E' < E /\ bounded_by E' (fun x => r x - k * h x).
    Proof.
      intros Hh Signs.
      (* At each point either r is well below E, or r h is well above 0. *)
      assert (exists m, 0 < m /\ forall x, 0 <= x <= c -> Rabs (r x) <= E - m \/ m <= r x * h x) as (m & Hm & Either).
      { set (margin x := E - Rabs (r x) + (r x * h x + Rabs (r x * h x))).
        destruct (maximum (fun x => - margin x) 0 c) as (u & Hu & Least); [unfold margin; continuous | lra |].
        exists (margin u / 4). assert (0 < margin u).
        { generalize (Signs u Hu) (Bound u Hu). unfold margin. intros. split_Rabs; lra. }
        split; [lra |]. intros x Hx%Least. unfold margin at 1 in Hx. split_Rabs; lra. }
      destruct (maximum (fun x => Rabs (h x) + h x * h x) 0 c) as (u & _ & Largest); [continuous | lra |].
      destruct (small_multiple (Rabs (h u) + h u * h u) m Hm) as (k & Hk & Small).
      destruct (maximum (fun x => Rabs (r x - k * h x)) 0 c) as (x & Hx & Worst); [continuous | lra |].
      exists k, (Rabs (r x - k * h x)). split; [| exact Worst].
      assert (Sum : k * Rabs (h x) + k * (h x * h x) < m) by (specialize (Largest x Hx); clear - Largest Small Hk; nra).
      assert (0 <= k * Rabs (h x) /\ 0 <= k * (h x * h x)) as [Size Square].
      { split; apply Rmult_le_pos; try lra; [apply Rabs_pos | apply Rle_0_sqr]. }
      destruct (Either x Hx) as [Below | Aligned].
      - clear - Below Sum Square Size. split_Rabs; lra.
      - eapply Rlt_le_trans; [| apply (Bound x Hx)]. apply Rsqr_lt_abs_0. unfold Rsqr.
        assert (0 < k * (2 * (r x * h x) - k * (h x * h x))) by (apply Rmult_lt_0_compat; lra). lra.
    Qed.

    (* After u, r takes the values - r u, r u, - r u, ... at n further points. *)
    Definition alternates_from (u : R) (n : nat) : Prop :=
      exists y, y O = u /\ ascending y n /\ y n <= c /\ forall i, (i <= n)%nat -> r (y i) = (-1) ^ i * r u.

    (* h has the sign of r u up to u, and then the sign of r wherever r is extreme. *)
    Definition follows_from (u : R) (h : R -> R) : Prop :=
      (forall x, x <= u -> 0 < r u * h x) /\ (forall x, u <= x <= c -> Rabs (r x) = E -> 0 < r x * h x).

    (* Go to the first point m where r has the opposite extreme, and give h a root just before m. *)
    Lemma alternates_or_follows n : forall u, u <= c -> Rabs (r u) = E ->
      alternates_from u n \/ exists h, odd_poly n h /\ follows_from u h.
    Proof.
      induction n as [| n IH]; intros u Hu Extreme.
      { left. exists (fun _ => u). repeat split; try easy. intros i ->%Nat.le_0_r. ring. }
      assert (Square : 0 < r u * r u) by (clear - Extreme Positive; split_Rabs; nra).
      assert (Values : forall x, Rabs (r x) = E -> r x = r u \/ r x = - r u) by (intros; split_Rabs; lra).
      destruct (classic (exists x, u <= x <= c /\ r x = - r u)) as [(x & Hx & Opposite) | None].
      2: { right. exists (fun x => r u * (1 - 2 * x)). split; [apply odd_line |].
           split; [intros; nra |]. intros x Hx [-> | Opposite]%Values; [nra | exfalso; eauto]. }
      destruct (first_solution r _ u x Continuous (proj1 Hx) Opposite) as (m & Hm & At_m & First).
      assert (Later : u < m) by (destruct Hm as [[| <-] _]; [easy | split_Rabs; lra]).
      destruct (IH m) as [(y & Start & Order & Last & Signs) | (h & [Hh Odd] & Before & After)].
      - lra.
      - now rewrite At_m, Rabs_Ropp.
      - left. exists (prepend u y). repeat split; try easy.
        + intros [| i] Hi; cbn; [lra | apply Order; lia].
        + intros [| i] Hi; cbn; [ring |]. rewrite Signs, At_m by lia. ring.
      - right. destruct (stays_near r m E Continuous Positive) as (d & Hd & Near).
        destruct (below_both d (m - u)) as (s & Hs); try lra. rewrite At_m in *.
        assert (Early : forall t, t < m - s -> 0 < r u * (- mirrored (m - s) t * h t)).
        { intros t Ht. specialize (Before t ltac:(lra)).
          assert (0 < mirrored (m - s) t) by (apply Rmult_lt_0_compat; lra). clear - Before H. nra. }
        exists (fun t => - mirrored (m - s) t * h t). repeat split.
        + apply (poly_more (2 + 2 * n)); [| lia].
          apply (poly_same _ _ _ (poly_mirrored (m - s) _ _ (poly_mix (-1) 0 _ _ _ Hh Hh))). intro. ring.
        + intro. rewrite Odd. unfold mirrored. ring.
        + intros t Ht. apply Early. lra.
        + intros t Ht Peak. destruct (Rle_dec m t).
          * specialize (After t ltac:(lra) Peak).
            assert (Sign : 0 < (t - (m - s)) * (1 - (m - s) - t)) by (apply Rmult_lt_0_compat; lra).
            unfold mirrored. clear - After Sign. nra.
          * destruct (Values t Peak) as [Same | Other]; [| now destruct (First t); [lra |]].
            rewrite Same. apply Early. specialize (Near t). rewrite Same in Near. split_Rabs; lra.
    Qed.
  End Error.

  (* An odd polynomial vanishes at 1/2, so it cannot be 1 on an interval. *)
  Lemma best_error_positive n f E : is_best (S n) f E -> 0 < E.
  Proof.
    intros ([Hf Odd] & Bound & _). apply Rnot_le_lt. intros Exact.
    assert (One : forall x, 1 * f x + -1 * (0 * x + 1) = 0).
    { apply (poly_vanishing (2 * S n) _ 0 c); [| lra | intros x Hx%Bound; split_Rabs; lra].
      apply poly_mix, (poly_more 2); [easy | apply poly_line | lia]. }
    generalize (One 0) (One (1 - 0)). rewrite Odd. lra.
  Qed.

  Theorem chebyshev n : exists f E y, odd_poly (S n) f /\ 0 < E < 1 /\ bounded_by E (fun x => f x - 1) /\
    0 <= y O /\ ascending y (S n) /\ y (S n) <= c /\ Rabs (f (y O) - 1) = E /\
    forall i, (i <= S n)%nat -> f (y i) - 1 = (-1) ^ i * (f (y O) - 1).
  Proof.
    destruct (best_exists n) as (f & E & Best). pose proof (best_error_positive _ _ _ Best) as Positive.
    destruct Best as ([Hf Odd] & Bound & Least). pose proof (poly_continuous _ _ Hf).
    set (r := fun x => f x - 1) in *. assert (Hr : continuity r) by (unfold r; continuous).
    assert (Small : E <= 2 * c) by (apply (Least _ _ (odd_line n 1)); intros x Hx; split_Rabs; lra).
    (* Start at the first point u where the error is extreme. *)
    destruct (maximum (fun x => Rabs (r x)) 0 c) as (x & Hx & Worst); [continuous | lra |].
    destruct (first_solution (fun x => Rabs (r x)) E 0 x) as (u & Hu & Extreme & First); [continuous | lra | |].
    { apply Rle_antisym; [now apply Bound | now apply (Least f)]. }
    destruct (alternates_or_follows r E Hr Positive (S n) u ltac:(lra) Extreme)
      as [(y & <- & Order & Last & Signs) | (h & [Hh Odd'] & _ & Signs)].
    - exists f, E, y. repeat split; easy || lra.
    - exfalso. destruct (lower_error r E Hr Bound h (poly_continuous _ _ Hh)) as (k & E' & Lower & Better).
      { intros t Ht Peak. apply Signs; [| easy]. specialize (First t). lra. }
      apply (Rlt_not_le _ _ Lower), (Least (fun x => 1 * f x + - k * h x)).
      + split; [now apply poly_mix | intro; rewrite Odd, Odd'; ring].
      + intros t Ht%Better. unfold r in Ht. clear - Ht. split_Rabs; lra.
  Qed.
End Interval.
