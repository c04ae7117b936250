(* The lower bound on the error of every member of P against the step, for every l.
   It is the theorem under "Steps" in docs/optimality.md.

   To see what is proved, read the three definitions below and the theorem at the end. *)

Require Import Reals Lra Lia List.
Open Scope R_scope.

(* A polynomial is its list of real coefficients, lowest degree first. So degree d means length d + 1. *)
Fixpoint eval (p : list R) (x : R) : R := match p with nil => 0 | c :: rest => c + x * eval rest x end.

(* Definition 1.1 of Sarkar and Yoder. *)
Definition in_P (p : R -> R) : Prop :=
  (forall x, 0 <= x <= 1 -> 0 <= p x <= 1) /\
  (forall x, x <= 0 -> p x <= 0) /\
  (forall x, 1 <= x -> 1 <= p x).

(* The step is 0 on [0, 1/2 - eps] and 1 on [1/2 + eps, 1]. *)
Definition error_at_most (p : R -> R) (eps e : R) : Prop :=
  (forall x, 0 <= x <= 1/2 - eps -> Rabs (p x - 0) <= e) /\
  (forall x, 1/2 + eps <= x <= 1 -> Rabs (p x - 1) <= e).

(** Polynomial functions. [poly n f a] says that f has degree at most n, and the coefficient a at x^n. *)

Fixpoint poly (n : nat) (f : R -> R) (a : R) : Prop :=
  match n with
  | O => forall x, f x = a
  | S n => exists b g, poly n g a /\ forall x, f x = b + x * g x
  end.

Lemma poly_combine n : forall f g h a b c u v w, poly n f a -> poly n g b ->
  (forall x, h x = u * f x + v * g x + w) -> c = u * a + v * b + (if n then w else 0) -> poly n h c.
Proof.
  induction n as [|n IH]; intros f g h a b c u v w Hf Hg Hh ->.
  - intros x. now rewrite Hh, Hf, Hg.
  - destruct Hf as (f0 & f1 & Hf & Ef), Hg as (g0 & g1 & Hg & Eg).
    exists (u * f0 + v * g0 + w), (fun x => u * f1 x + v * g1 x + 0). split.
    + apply (IH f1 g1 _ a b _ u v 0); auto. now destruct n.
    + intros x. rewrite Hh, Ef, Eg. ring.
Qed.

Lemma poly_linear u v n f g h a b c : poly n f a -> poly n g b ->
  (forall x, h x = u * f x + v * g x) -> c = u * a + v * b -> poly n h c.
Proof.
  intros Hf Hg Hh ->. apply (poly_combine n f g h a b _ u v 0 Hf Hg); [intros x; rewrite Hh|destruct n]; ring.
Qed.

Lemma poly_raise n : forall f a, poly n f a -> poly (S n) f 0.
Proof.
  induction n as [|n IH]; intros f a H.
  - exists a, (fun _ => 0). split; intros x; [|rewrite H]; ring.
  - destruct H as (b & g & Hg & E). exists b, g. split; [exact (IH g a Hg)|exact E].
Qed.

Lemma poly_lower n : forall f, poly (S n) f 0 -> exists a, poly n f a.
Proof.
  induction n as [|n IH]; intros f (b & g & Hg & E).
  - exists b. intros x. rewrite E, Hg. ring.
  - destruct (IH g Hg) as (a & Ha). now exists a, b, g.
Qed.

Lemma poly_of_list n : forall p, (length p <= S n)%nat -> exists a, poly n (eval p) a.
Proof.
  induction n as [|n IH]; intros [|c p] H; simpl in H.
  - now exists 0.
  - destruct p; [|simpl in H; lia]. exists c. intros x. simpl. ring.
  - destruct (IH nil) as (a & Ha); [simpl; lia|]. exists 0. exact (poly_raise n _ a Ha).
  - destruct (IH p) as (a & Ha); [lia|]. now exists a, c, (eval p).
Qed.

Lemma poly_mirror n : forall f a, poly n f a -> poly n (fun x => f (1 - x)) ((-1) ^ n * a).
Proof.
  induction n as [|n IH]; intros f a H.
  - intros x. rewrite H. ring.
  - destruct H as (b & g & Hg & E). apply IH in Hg.
    apply (poly_linear 1 (-1) _ (fun x => g (1 - x)) (fun x => - b + x * g (1 - x)) _ 0 ((-1) ^ n * a)).
    + exact (poly_raise _ _ _ Hg).
    + now exists (- b), (fun x => g (1 - x)).
    + intros x. rewrite E. ring.
    + simpl. ring.
Qed.

Lemma poly_divide c n : forall f a, poly (S n) f a ->
  exists g, poly n g a /\ forall x, f x = f c + (x - c) * g x.
Proof.
  induction n as [|n IH]; intros f a (b & h & Hh & E).
  - exists h. split; [exact Hh|]. intros x. rewrite !E, !Hh. ring.
  - destruct (IH h a Hh) as (g & Hg & Eh). exists (fun x => h c + x * g x). split.
    + now exists (h c), g.
    + intros x. rewrite !E, (Eh x). ring.
Qed.

Lemma poly_continuous n : forall f a, poly n f a -> continuity f.
Proof.
  induction n as [|n IH]; intros f a H.
  - apply continuity_const. intros x y. now rewrite !H.
  - destruct H as (b & g & Hg & E). apply IH in Hg. intros x.
    apply (continuity_pt_locally_ext (fun x => b + x * g x) f 1); [lra|now intros|reg; apply Hg].
Qed.

Lemma poly_eventually_positive n : forall f a, poly n f a -> 0 < a ->
  exists M, forall x, M <= x -> a <= f x.
Proof.
  induction n as [|n IH]; intros f a H Ha.
  - exists 0. intros x _. rewrite H. lra.
  - destruct H as (b & g & Hg & E). destruct (IH g a Hg Ha) as (M & HM).
    exists (Rmax M (Rmax 0 (1 - b / a))). intros x Hx. rewrite E.
    pose proof (Rmax_l M (Rmax 0 (1 - b / a))). pose proof (Rmax_r M (Rmax 0 (1 - b / a))).
    pose proof (Rmax_l 0 (1 - b / a)). pose proof (Rmax_r 0 (1 - b / a)).
    assert (a <= g x) by (apply HM; lra). assert (b / a * a = b) by (field; lra).
    assert (x * a <= x * g x) by nra. nra.
Qed.

(** The count of roots: n changes of sign use up degree n, and fix the sign of the leading coefficient. *)

Lemma sign_cases i : (-1) ^ i = 1 /\ Nat.Even i \/ (-1) ^ i = -1 /\ Nat.Odd i.
Proof.
  destruct (Nat.Even_or_Odd i) as [H|H]; [left|right]; (split; [|exact H]); destruct H as [j ->].
  - apply pow_1_even.
  - rewrite Nat.add_1_r. apply pow_1_odd.
Qed.

Lemma increasing (x : nat -> R) n : (forall i, (i < n)%nat -> x i < x (S i)) ->
  forall i j, (i <= j)%nat -> (j <= n)%nat -> x i <= x j.
Proof.
  intros H i j. induction 1 as [|j Hij IH]; intros Hj; [lra|].
  apply Rle_trans with (x j); [apply IH|left; apply H]; lia.
Qed.

Lemma alternation (x : nat -> R) n : forall f a, poly n f a ->
  (forall i, (i < n)%nat -> x i < x (S i)) ->
  (forall i, (i <= n)%nat -> 0 < (-1) ^ i * f (x i)) -> 0 < (-1) ^ n * a.
Proof.
  induction n as [|n IH]; intros f a Hf Order Signs.
  - rewrite <- (Hf (x O)). now apply Signs.
  - (* Divide by the root between the last two points. *)
    destruct (IVT_cor f (x n) (x (S n)) (poly_continuous _ _ _ Hf)) as (c & Hc & Root).
    { left. apply Order. lia. }
    { pose proof (Signs n ltac:(lia)) as H1. pose proof (Signs (S n) ltac:(lia)) as H2. simpl in H2.
      destruct (sign_cases n) as [[E _]|[E _]]; rewrite E in *; nra. }
    destruct (poly_divide c n f a Hf) as (g & Hg & E).
    replace ((-1) ^ S n * a) with ((-1) ^ n * - a) by (simpl; ring).
    apply (IH (fun y => - g y)).
    + apply (poly_linear (-1) 0 n g g _ a a _ Hg Hg); intros; ring.
    + intros i Hi. apply Order. lia.
    + intros i Hi. pose proof (Signs i ltac:(lia)) as H. rewrite E, Root in H.
      assert (x i <= x n) by (apply (increasing x (S n) Order); lia).
      destruct (sign_cases i) as [[Ei _]|[Ei _]]; rewrite Ei in *; nra.
Qed.

(* A polynomial that is odd about 1/2 alternates on the mirror images of the points as well. *)
Lemma odd_alternation (x : nat -> R) n d a : poly (2 * n + 1) d a -> (forall y, d (1 - y) = - d y) ->
  (forall i, (i < n)%nat -> x i < x (S i)) -> x n < 1/2 ->
  (forall i, (i <= n)%nat -> 0 < (-1) ^ i * d (x i)) -> a < 0.
Proof.
  intros Hd Odd Order Last Signs.
  cut (0 < (-1) ^ (2 * n + 1) * a); [rewrite Nat.add_1_r, pow_1_odd; lra|].
  apply (alternation (fun i => if le_dec i n then x i else 1 - x (2 * n + 1 - i)%nat) _ d a Hd); intros i Hi.
  - destruct (le_dec i n), (le_dec (S i) n); try lia.
    + apply Order. lia.
    + replace (2 * n + 1 - S i)%nat with n by lia. replace i with n by lia. lra.
    + replace (2 * n + 1 - i)%nat with (S (2 * n + 1 - S i)) by lia.
      pose proof (Order (2 * n + 1 - S i)%nat ltac:(lia)). lra.
  - destruct (le_dec i n); [now apply Signs|].
    rewrite Odd. pose proof (Signs (2 * n + 1 - i)%nat ltac:(lia)) as H.
    destruct (sign_cases i) as [[-> [u Hu]]|[-> [u Hu]]],
      (sign_cases (2 * n + 1 - i)) as [[E [v Hv]]|[E [v Hv]]]; rewrite E in H; lia || lra.
Qed.

(** The theorem. *)

Theorem step_optimal (l : nat) (p q : list R) (x : nat -> R) (eps z m e : R) :
  (* p is symmetric, of degree at most 4l + 1 *)
  (length p <= 4 * l + 2)%nat -> (forall y, eval p y + eval p (1 - y) = 1) ->
  (* 0 <= x_0 < ... < x_(2l+1) <= 1/2 - eps *)
  0 < eps -> 0 <= x O -> (forall i, (i < 2 * l + 1)%nat -> x i < x (S i)) -> x (2 * l + 1)%nat <= 1/2 - eps ->
  (* p is low and high in turn *)
  (forall j, (j <= l)%nat -> eval p (x (2 * j)%nat) <= z /\ m <= eval p (x (2 * j + 1)%nat)) ->
  z < m <= 1/2 ->
  (* q is any member of P of degree at most 4l + 4 *)
  (length q <= 4 * l + 5)%nat -> in_P (eval q) -> error_at_most (eval q) eps e ->
  (m - z) / (1 - 2 * z) <= e.
Proof.
  intros Lp Symmetric Heps First Order Last Heights Hzm Lq (Inside & Left & Right) (Low & High).
  apply Rnot_lt_le. intros Better.
  set (n := (2 * l + 1)%nat) in *.

  (* r is the sign form of the average of q and its mirror image. Its term of degree 4l + 4 cancels. *)
  set (r := fun y => eval q (1 - y) - eval q y).
  assert (exists a, poly (2 * n + 1) r a) as (a & Hr).
  { apply poly_lower. destruct (poly_of_list (S (2 * n + 1)) q) as (b & Hq); [lia|].
    apply (poly_linear 1 (-1) _ _ _ _ _ _ _ (poly_mirror _ _ _ Hq) Hq); [intros; unfold r; ring|].
    replace (S (2 * n + 1)) with (2 * S n)%nat by lia. rewrite pow_1_even. ring. }
  assert (Band : forall i, (i <= n)%nat -> 1 - 2 * e <= r (x i) <= 1).
  { intros i Hi. pose proof (increasing x n Order O i ltac:(lia) Hi).
    pose proof (increasing x n Order i n Hi ltac:(lia)).
    pose proof (Low (x i) ltac:(lra)) as H1. pose proof (High (1 - x i) ltac:(lra)) as H2.
    pose proof (Inside (x i) ltac:(lra)). pose proof (Inside (1 - x i) ltac:(lra)).
    unfold r, Rabs in *. destruct Rcase_abs in H1; destruct Rcase_abs in H2; lra. }

  (* The smaller error leaves room for a factor k that makes d = 1 - 2p - k r alternate. *)
  assert (exists k, 0 < k < 1 - 2 * z /\ 1 - 2 * m < k * (1 - 2 * e)) as (k & Hk & Hke).
  { assert ((m - z) / (1 - 2 * z) * (1 - 2 * z) = m - z) by (field; lra).
    assert (1 - 2 * m < (1 - 2 * z) * (1 - 2 * e)) by nra. assert (0 < 1 - 2 * e) by nra.
    set (t := (1 - 2 * m) / (1 - 2 * e)). assert (t * (1 - 2 * e) = 1 - 2 * m) by (unfold t; field; lra).
    assert (0 <= t < 1 - 2 * z) by (split; nra). exists ((t + (1 - 2 * z)) / 2). split; lra. }
  assert (Leading : - k * a < 0).
  { apply (odd_alternation x n (fun y => 1 - 2 * eval p y - k * r y)); [| |exact Order|lra|].
    - destruct (poly_of_list (2 * n) p) as (b & Hp); [lia|]. apply poly_raise in Hp.
      rewrite Nat.add_1_r in *. apply (poly_combine _ _ _ _ _ _ _ (-2) (- k) 1 Hp Hr); intros; ring.
    - intros y. unfold r. replace (1 - (1 - y)) with y by ring. pose proof (Symmetric y). lra.
    - intros i Hi. pose proof (Band i Hi).
      destruct (sign_cases i) as [[-> [j ->]]|[-> [j ->]]]; destruct (Heights j ltac:(lia)); nra. }

  (* So r is positive far to the right, where a member of P has r <= -1. *)
  destruct (poly_eventually_positive _ r a Hr) as (M & HM); [nra|].
  pose proof (HM _ (Rmax_l M 1)) as Far. pose proof (Rmax_r M 1).
  pose proof (Left (1 - Rmax M 1) ltac:(lra)). pose proof (Right (Rmax M 1) ltac:(lra)).
  unfold r in Far. nra.
Qed.

Print Assumptions step_optimal.
