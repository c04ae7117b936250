(* No rival stays within its limits at all the points of a reference. One polynomial is above the upper limit
   and below the lower one in turn, so its difference from a rival would have too many roots. *)
Module References.
Import Models Functions.

(* A rival is factor(x) h(node(x)), where h has as many coefficients as the rival has free ones. *)
Inductive parity := Even | Odd | Neither.
Definition factor (k : parity) (x : R) : R := match k with Odd => x | _ => 1 end.
Definition node (k : parity) (x : R) : R := match k with Neither => x | _ => x * x end.
Definition room (k : parity) (n : nat) : nat := match k with Even => 2 * n | Odd => 2 * n + 1 | Neither => n end.
Definition has_parity (k : parity) (F : R -> R) : Prop :=
  match k with Even => forall x, F (- x) = F x | Odd => forall x, F (- x) = - F x | Neither => True end.

Lemma reduced k n F : poly (room k n) F -> has_parity k F -> exists h, poly n h /\ forall x, F x = factor k x * h (node k x).
Proof.
  destruct k; cbn [room has_parity factor node]; intros P H.
  - destruct (poly_even_part n F P) as (h & A & B); exists h; split; [easy | intro x; specialize (B x); rewrite H in B; lra].
  - destruct (poly_odd_part n F P) as (h & A & B); exists h; split; [easy | intro x; specialize (B x); rewrite H in B; lra].
  - exists F; split; [easy | intro; ring].
Qed.

(* The point x = m/d, and whether its limits come from the target or from the bound of the class. *)
Definition point := (bigZ * bool)%type.

Section Reference.
Variables (p : precision) (k : parity) (gs : list bigZ) (d : Z) (bands : list (Z * Z)) (lower upper ceiling : term).
Let D := BigZ.of_Z d.
Let slope := match k with Neither => 1 | _ => 2 end.
Let G (u : R) := / real (one p) * chebyshev 0 gs (slope * u + (1 - slope)) + 0 * chebyshev 0 gs (slope * u + (1 - slope)).

Definition whole_node (m : bigZ) : bigZ := match k with Neither => m * D | _ => m * m end%bigZ.
Definition comparison_at (m : bigZ) : model :=
  let w := match k with Neither => m * D | _ => 2 * m * m - D * D end%bigZ in
  let g := ([Rivals.near gs w (D * D)%bigZ], size gs) in
  match k with Odd => times (one p) (fraction (one p) m D) g | _ => g end.

Definition limit (on_target above : bool) : term :=
  if on_target then if above then upper else lower else if above then ceiling else Opposite ceiling.
Definition in_band (m : bigZ) (band : Z * Z) : bool := ((BigZ.of_Z (fst band) <=? m) && (m <=? BigZ.of_Z (snd band)))%bigZ.

(* With `up`, G is above what h can be. The factor may turn that round. *)
Definition is_beyond (of : model -> term -> option model) (up : bool) (x : point) : bool :=
  let (m, on_target) := x in
  let above := match k with Odd => eqb up (0 <=? m)%bigZ | _ => up end in
  (BigZ.abs m <=? D)%bigZ && (negb on_target || existsb (in_band m) bands) &&
  match of (fraction (fine p) m D) (limit on_target above) with
  | Some l => let gap := minus (comparison_at m) l in (0 <? lowest (if above then gap else opposite gap))%bigZ
  | None => false
  end.

Fixpoint swings of (up : bool) (top : bigZ) (xs : list point) : bool :=
  match xs with
  | [] => true
  | x :: rest => (whole_node (fst x) <? whole_node top)%bigZ && is_beyond of up x && swings of (negb up) (fst x) rest
  end.

Definition rules_out (up : bool) (top : point) (xs : list point) : bool :=
  let of := modeller p in
  is_precision p && (0 <? d)%Z && (length xs =? length gs)%nat && is_beyond of up top && swings of (negb up) (fst top) xs.

Section Rival.
Variables F h : R -> R.
Hypotheses (P : is_precision p = true) (Positive : 0 < IZR d) (Form : forall x, F x = factor k x * h (node k x)).
Hypothesis Bounded : forall x, -1 <= x <= 1 -> - denote ceiling x <= F x <= denote ceiling x.
Hypothesis Banded : Forall (fun band => forall x, IZR (fst band) / IZR d <= x <= IZR (snd band) / IZR d ->
  denote lower x <= F x <= denote upper x) bands.
Let at_point (m : bigZ) := real m / IZR d.

Lemma comparison_at_ok m : -1 <= at_point m <= 1 ->
  near 0 (one p) (comparison_at m) (factor k (at_point m) * G (node k (at_point m))).
Proof.
  intro X; destruct (is_precision_ok p P) as (One & _); unfold comparison_at.
  set (w := match k with Neither => m * D | _ => 2 * m * m - D * D end%bigZ).
  assert (N : near 0 (one p) ([Rivals.near gs w (D * D)], size gs) (G (node k (at_point m)))).
  { pose proof (Rivals.near_ok gs w (D * D) (slope * node k (at_point m) + (1 - slope))) as N.
    unfold near, holds, small, G, size; simplify; rewrite <- INR_IZR_INZ; set (v := chebyshev _ _ _) in *.
    replace (_ * real (one p)) with v by (field; lra); rewrite Rmult_1_r, Rplus_0_r.
    apply N; unfold w, D, slope; destruct k; cbn [node]; simplify; try nra; unfold at_point; field; lra. }
  destruct k; cbn [factor]; rewrite ?Rmult_1_l; [easy | | easy].
  apply times_ok; [lra | easy | | easy]; unfold at_point; rewrite <- (real_of d).
  apply fraction_ok; [lra | now unfold D; rewrite real_of].
Qed.

Lemma is_beyond_ok up x : is_beyond (modeller p) up x = true ->
  let u := node k (at_point (fst x)) in u <= 1 /\ 0 < (if up then 1 else -1) * (G u - h u).
Proof.
  destruct x as [m on_target]; unfold is_beyond; cbn [fst]; set (above := match k with Odd => _ | _ => up end).
  rewrite !andb_true_iff; intros [[I%real_le Band] C]; destruct (is_precision_ok p P) as (One & _).
  assert (M : real m = at_point m * IZR d) by (unfold at_point; field; lra).
  unfold D in I; rewrite real_abs, real_of, M in I; assert (X : -1 <= at_point m <= 1) by (split_Rabs; nra).
  assert (Y : near 0 (fine p) (fraction (fine p) m D) (at_point m)).
  { unfold at_point; rewrite <- (real_of d); apply fraction_ok; [lra | now unfold D; rewrite real_of]. }
  pose proof (modeller_ok p 0 _ _ (limit on_target above) P ltac:(lra) Y) as L.
  destruct (modeller p _ _) as [l |]; [| easy]; apply real_lt in C; rewrite real_0 in C.
  pose proof (minus_ok _ _ _ _ _ _ (comparison_at_ok m X) (L l eq_refl)) as Gap; clear L Y I.
  assert (Limits :
    denote (limit on_target false) (at_point m) <= F (at_point m) <= denote (limit on_target true) (at_point m)).
  { destruct on_target; [| now apply Bounded].
    apply existsb_exists in Band as (band & Listed & [A%real_le B%real_le]%andb_true_iff); rewrite real_of in A, B.
    apply (proj1 (Forall_forall _ _) Banded band Listed); pose proof (Rinv_0_lt_compat _ Positive); unfold at_point; nra. }
  assert (S : 0 < (if above then 1 else -1)
    * (factor k (at_point m) * (G (node k (at_point m)) - h (node k (at_point m))))).
  { rewrite Form in Limits; destruct above; [| apply opposite_ok in Gap]; apply lowest_ok in Gap; nra. }
  clear C Gap Limits; unfold above in S; generalize dependent (G (node k (at_point m)) - h (node k (at_point m))); intros v S.
  destruct k; cbn [node factor] in *; (split; [nra |]); [lra | | lra].
  destruct (0 <=? m)%bigZ eqn:Z.
  - apply real_le in Z; rewrite real_0 in Z; assert (0 <= at_point m) by nra; destruct up; cbn [eqb] in S; nra.
  - rewrite BigZ.spec_leb in Z; apply Z.leb_gt, IZR_lt in Z; change (real m < 0) in Z.
    assert (at_point m < 0) by nra; destruct up; cbn [eqb] in S; nra.
Qed.

Lemma swings_ok s xs : forall up top, swings (modeller p) up top xs = true ->
  s * s = 1 -> alternates (fun u => s * G u + - s * h u) (s * if up then 1 else -1)
    (node k (at_point top)) (map (fun x => node k (at_point (fst x))) xs).
Proof.
  induction xs as [| x xs]; intros up top; cbn [swings map alternates]; [easy |]; rewrite !andb_true_iff.
  intros [[Below%real_lt [_ B]%is_beyond_ok] Rest] S; split; [| split].
  - assert (E : forall m, real (whole_node m) = node k (at_point m) * (IZR d * IZR d)).
    { intro; unfold whole_node, at_point, D; destruct k; cbn [node]; simplify; field; lra. }
    rewrite !E in Below; nra.
  - set (u := node k (at_point (fst x))) in *.
    replace (s * _ * _) with (s * s * ((if up then 1 else -1) * (G u - h u))) by ring.
    rewrite S; lra.
  - replace (- (s * _)) with (s * if negb up then 1 else -1) by (destruct up; cbn [negb]; ring); now apply IHxs.
Qed.
End Rival.

Theorem rules_out_ok up top xs cs : rules_out up top xs = true ->
  (length cs <= room k (length gs))%nat -> has_parity k (horner cs) ->
  (forall x, -1 <= x <= 1 -> - denote ceiling x <= horner cs x <= denote ceiling x) ->
  Forall (fun band => forall x, IZR (fst band) / IZR d <= x <= IZR (snd band) / IZR d ->
    denote lower x <= horner cs x <= denote upper x) bands -> False.
Proof.
  unfold rules_out; rewrite !andb_true_iff, Z.ltb_lt, Nat.eqb_eq.
  intros [[[[P Positive%IZR_lt] L] Top] Swings] Length Parity Bounded Banded.
  destruct (reduced k (length gs) (horner cs)) as (h & H & Form); [| easy |].
  { apply (poly_more (length cs)); [| easy]; apply (poly_same _ _ _ (poly_horner 1 0 cs)); intro; f_equal; ring. }
  set (s := if up then 1 else -1); set (f := fun u => s * G u + - s * h u).
  assert (Pf : poly (length gs) f) by (apply poly_mix; [apply poly_mix; apply (Rivals.poly_chebyshev _ _ gs 0) | easy]).
  apply (is_beyond_ok _ h P Positive Form Bounded Banded) in Top as [U Top].
  apply (swings_ok _ h P Positive Form Bounded Banded s) in Swings; [| unfold s; destruct up; ring].
  replace (s * if negb up then 1 else -1) with (-1) in Swings by (unfold s; destruct up; cbn [negb]; ring).
  refine (too_many_roots _ f f _ _ _ U _ Swings _); [| | unfold f, s; lra | intros; lra].
  all: apply (poly_more _ _ _ Pf); rewrite map_keeps_length; unfold point in L; lia.
Qed.
End Reference.

End References.
