(* Facts about the real line that the standard library lacks, or has in an awkward form. *)

From SarkarYoder Require Export Definitions.

(** Small and large numbers. *)

Lemma below_both a b : 0 < a -> 0 < b -> exists d, 0 < d /\ d < a /\ d < b.
Proof. intros. destruct (Rle_dec a b); [exists (a / 2) | exists (b / 2)]; lra. Qed.

Lemma small_multiple M e : 0 < e -> exists d, 0 < d < 1 /\ d * M < e.
Proof.
  intros He. destruct (Rle_dec M e); [exists (1/2); lra |].
  exists (e / M / 2). assert (e / M * M = e) by (field; lra). nra.
Qed.

Lemma large_multiple M e : 0 < e -> exists n, (0 < n)%nat /\ M < INR n * e.
Proof.
  intros He. destruct (small_multiple M e He) as (d & Hd & Small), (archimed_cor1 d) as (n & Hn & Positive); [lra |].
  exists n. split; [easy |]. apply lt_0_INR in Positive. assert (/ INR n * INR n = 1) by (field; lra).
  assert (1 < d * INR n) by nra. destruct (Rle_dec M 0); nra.
Qed.

Lemma at_most_by_approach a b : (forall e, 0 < e -> a <= b + e) -> a <= b.
Proof. intros H. specialize (H ((a - b) / 2)). lra. Qed.

Lemma Rabs_product_le a b A B : Rabs a <= A -> Rabs b <= B -> Rabs (a * b) <= A * B.
Proof. intros. rewrite Rabs_mult. apply Rmult_le_compat; auto using Rabs_pos. Qed.

(** Finite sequences. *)

Definition prepend {T} (first : T) (rest : nat -> T) (i : nat) : T := match i with O => first | S j => rest j end.

(* Finitely many choices need no axiom. *)
Lemma finite_choice (P : nat -> R -> Prop) n :
  (forall i, (i < n)%nat -> exists x, P i x) -> exists f, forall i, (i < n)%nat -> P i (f i).
Proof.
  revert P. induction n as [| n IH]; intros P H; [exists (fun _ => 0); lia |].
  destruct (H O) as [x Hx]; [lia |]. destruct (IH (fun i => P (S i))) as [f Hf]; [intros; apply H; lia |].
  exists (prepend x f). intros [| i] Hi; [easy | apply Hf; lia].
Qed.

(* y 0 < y 1 < ... < y n *)
Definition ascending (y : nat -> R) (n : nat) : Prop := forall i, (i < n)%nat -> y i < y (S i).

Lemma ascending_lt y n : ascending y n -> forall i j, (i < j <= n)%nat -> y i < y j.
Proof.
  intros H i j [Hij Hj]. induction Hij as [| j Hij IH]; [now apply H |].
  apply Rlt_trans with (y j); [apply IH | apply H]; lia.
Qed.

Lemma ascending_le y n : ascending y n -> forall i j, (i <= j <= n)%nat -> y i <= y j.
Proof. intros H i j Hij. destruct (Nat.eq_dec i j) as [-> |]; [lra | left; apply (ascending_lt y n H); lia]. Qed.

Lemma ascending_locate y n x : y O <= x < y n -> exists i, (i < n)%nat /\ y i <= x < y (S i).
Proof.
  induction n as [| n IH]; intros Hx; [lra |]. destruct (Rle_dec (y n) x); [exists n; split; [lia | lra] |].
  destruct IH as (i & Hi & Between); [lra |]. exists i. split; [lia | easy].
Qed.

(** Compactness. *)

Lemma infimum (A : R -> Prop) low : (exists x, A x) -> (forall x, A x -> low <= x) ->
  exists m, (forall x, A x -> m <= x) /\ forall e, 0 < e -> exists x, A x /\ x < m + e.
Proof.
  intros [x Hx] Low. destruct (completeness (fun m => forall x, A x -> m <= x)) as (m & Upper & Least).
  - exists x. intros m H. now apply H.
  - now exists low.
  - exists m. split; [intros y Hy; apply Least; intros b H; now apply H |].
    intros e He. apply NNPP. intros None. enough (m + e <= m) by lra.
    apply Upper. intros y Hy. apply Rnot_lt_le. intro. apply None. now exists y.
Qed.

(* The sets A e shrink as e falls to 0, and none is empty. They do the work of a sequence and its subsequences. *)
Definition shrinking {T} (A : R -> T -> Prop) : Prop :=
  (forall e, 0 < e -> exists t, A e t) /\ (forall d e t, d <= e -> A d t -> A e t).

(* Bolzano and Weierstrass: a bounded quantity comes near its upper limit c in each of the sets. *)
Lemma cluster_value {T} (A : R -> T -> Prop) (u : T -> R) M :
  shrinking A -> (forall t, A 1 t -> Rabs (u t) <= M) ->
  exists c, shrinking (fun e t => A e t /\ Rabs (u t - c) < e).
Proof.
  intros [Inhabited Nested] Bounded.
  destruct (infimum (fun x => exists d, 0 < d /\ forall t, A d t -> u t <= x) (- M)) as (c & Lower & Near).
  - exists M, 1. split; [lra |]. intros t H%Bounded. split_Rabs; lra.
  - intros x (d & Hd & Above). destruct (below_both d 1) as (e & He); try lra.
    destruct (Inhabited e) as [t Ht]; [lra |].
    specialize (Above t (Nested e d t ltac:(lra) Ht)). specialize (Bounded t (Nested e 1 t ltac:(lra) Ht)).
    split_Rabs; lra.
  - exists c. split; [| intros d e t Hde [Ht Close]; split; [now apply (Nested d) | lra]].
    intros e He. destruct (Near e He) as (x & (d & Hd & Above) & Hx). destruct (below_both d e Hd He) as (s & Hs).
    apply NNPP. intros None. enough (c <= c - e) by lra. apply Lower. exists s. split; [lra |].
    intros t Ht. apply Rnot_lt_le. intro. apply None. exists t. split; [apply (Nested s); [lra | easy] |].
    specialize (Above t (Nested s d t ltac:(lra) Ht)). split_Rabs; lra.
Qed.

(* Lebesgue's number: a size that serves near each point of [0, 1] can be chosen once for all of them. *)
Lemma uniform_size (P : R -> R -> Prop) : (forall d e y, d <= e -> P e y -> P d y) ->
  (forall c, 0 <= c <= 1 -> exists d, 0 < d /\ forall y, Rabs (y - c) < d -> P d y) ->
  exists d, 0 < d /\ forall y, 0 <= y <= 1 -> P d y.
Proof.
  intros Smaller Local. apply NNPP. intros None.
  destruct (cluster_value (fun d y => 0 <= y <= 1 /\ ~ P d y) (fun y => y) 1) as (c & Near & _).
  - split; [| intros d e y Hde [Hy Bad]; split; [easy | eauto]].
    intros d Hd. apply NNPP. intros Good. apply None. exists d. split; [easy |].
    intros y Hy. apply NNPP. eauto.
  - intros y [Hy _]. split_Rabs; lra.
  - destruct (Local c) as (d & Hd & Good).
    + split; apply at_most_by_approach; intros e (y & [Hy _] & Close)%Near; split_Rabs; lra.
    + destruct (Near d Hd) as (y & [_ Bad] & Close). auto.
Qed.

(** Continuous functions. *)

(* Proves that a sum, product or absolute value of functions known to be continuous is continuous. *)
Ltac continuous :=
  assumption || lazymatch goal with
  | |- continuity (fun _ => ?c) => now apply continuity_const
  | |- continuity (fun x => x) => apply derivable_continuous, derivable_id
  | |- continuity (fun x => @?f x + @?g x) => apply (continuity_plus f g); continuous
  | |- continuity (fun x => @?f x - @?g x) => apply (continuity_minus f g); continuous
  | |- continuity (fun x => @?f x * @?g x) => apply (continuity_mult f g); continuous
  | |- continuity (fun x => - @?f x) => apply (continuity_opp f); continuous
  | |- continuity (fun x => Rabs (@?f x)) => apply (continuity_comp f Rabs); [continuous | apply Rcontinuity_abs]
  end.

Lemma stays_near f x e : continuity f -> 0 < e ->
  exists d, 0 < d /\ forall y, Rabs (y - x) < d -> Rabs (f y - f x) < e.
Proof.
  intros Hf He. destruct (Hf x e He) as (d & Hd & Near). exists d. split; [easy |]. intros y Hy.
  destruct (Req_dec x y) as [-> | Apart]; [split_Rabs; lra | now apply Near].
Qed.

Lemma maximum f a b : continuity f -> a <= b -> exists m, a <= m <= b /\ forall x, a <= x <= b -> f x <= f m.
Proof. intros Hf H. destruct (continuity_ab_maj f a b H (fun x _ => Hf x)) as (m & Hm). now exists m. Qed.

(* A weak inequality passes from an open interval to its ends. *)
Lemma nonnegative_closure f a b x :
  continuity f -> a < b -> a <= x <= b -> (forall y, a < y < b -> 0 <= f y) -> 0 <= f x.
Proof.
  intros Hf Hab Hx Inside. apply at_most_by_approach. intros e He.
  destruct (stays_near f x e Hf He) as (d & Hd & Near). destruct (below_both d ((b - a) / 2)) as (s & Hs); try lra.
  assert (exists y, a < y < b /\ Rabs (y - x) < d) as (y & Hy%Inside & Close%Near).
  { destruct (Rle_dec x ((a + b) / 2)); [exists (x + s) | exists (x - s)]; split_Rabs; lra. }
  split_Rabs; lra.
Qed.

(* If f takes a value after a, it does so for a first time. *)
Lemma first_solution f v a x : continuity f -> a <= x -> f x = v ->
  exists m, a <= m <= x /\ f m = v /\ forall y, a <= y < m -> f y <> v.
Proof.
  intros Hf Hx Hv. destruct (infimum (fun y => a <= y /\ f y = v) a) as (m & Lower & Near); [now exists x | easy |].
  exists m. repeat split.
  - apply at_most_by_approach. intros e (y & Hy)%Near. lra.
  - now apply Lower.
  - apply NNPP. intros Apart. destruct (stays_near f m (Rabs (v - f m)) Hf) as (d & Hd & Close); [split_Rabs; lra |].
    destruct (Near d Hd) as (y & Hy & Below). specialize (Lower y Hy).
    specialize (Close y ltac:(split_Rabs; lra)). destruct Hy as [_ <-]. lra.
  - intros y Hy Same. specialize (Lower y). lra.
Qed.

(** Derivatives. *)

Lemma derivative_eq f x a b : derivable_pt_lim f x a -> a = b -> derivable_pt_lim f x b.
Proof. now intros H <-. Qed.

(* Differentiates sums and products of functions whose derivatives are among the hypotheses. *)
Ltac by_rules :=
  lazymatch goal with
  | |- derivable_pt_lim (fun _ => ?c) _ _ => apply (derivable_pt_lim_const c)
  | |- derivable_pt_lim (fun x => x) _ _ => apply derivable_pt_lim_id
  | |- derivable_pt_lim (fun x => @?f x + @?g x) _ _ => apply (derivable_pt_lim_plus f g); by_rules
  | |- derivable_pt_lim (fun x => @?f x - @?g x) _ _ => apply (derivable_pt_lim_minus f g); by_rules
  | |- derivable_pt_lim (fun x => @?f x * @?g x) _ _ => apply (derivable_pt_lim_mult f g); by_rules
  | |- _ => eassumption
  end.

(* Leaves the equation between the derivative that the rules give and the one that is claimed. *)
Ltac differentiate := eapply derivative_eq; [by_rules | cbv beta].

Lemma derivative_mirror f x a : derivable_pt_lim f (1 - x) a -> derivable_pt_lim (fun y => f (1 - y)) x (- a).
Proof.
  intros H. apply derivative_eq with (a * -1); [| ring].
  apply (derivable_pt_lim_comp (fun y => 1 - y) f); [differentiate; ring | exact H].
Qed.

Lemma mean_value f f' a b : (forall x, derivable_pt_lim f x (f' x)) -> a < b ->
  exists x, a < x < b /\ f b - f a = f' x * (b - a).
Proof. intros Hf H. destruct (MVT_cor2 f f' a b H (fun x _ => Hf x)) as (x & Hx). now exists x. Qed.

(* Fermat: the slope is 0 at an inner maximum or minimum. *)
Lemma extremum_is_critical f slope a b x : derivable_pt_lim f x slope -> a < x < b ->
  (forall y, a < y < b -> f y <= f x) \/ (forall y, a < y < b -> f x <= f y) -> derivable_pt_lim f x 0.
Proof.
  intros Hf [Ha Hb] Extreme. apply (derivative_eq _ _ _ _ Hf). destruct Extreme as [H | H].
  - apply (deriv_maximum f a b x (exist _ slope Hf)); auto.
  - apply (deriv_minimum f a b x (exist _ slope Hf)); auto.
Qed.
