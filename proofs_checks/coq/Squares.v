(* Lemmas 1.4 and 1.5. A polynomial that is never negative is a sum of two squares: by the fundamental theorem of
   algebra it is a product of factors (x - a)^2 + b^2, and identity (1.7) multiplies such sums. *)

From SarkarYoder Require Import Roots.

Lemma nonnegative_everywhere g a b : polynomial g -> (forall x, x <> a -> x <> b -> 0 <= g x) -> forall x, 0 <= g x.
Proof.
  intros Hg Elsewhere x.
  assert (exists d, 0 < d /\ forall y, x < y < x + d -> y <> a /\ y <> b) as (d & Hd & Free).
  { destruct (below_both (if Rlt_dec x a then a - x else 1) (if Rlt_dec x b then b - x else 1)) as (d & Hd);
      [| | exists d; split; intros]; repeat destruct Rlt_dec; lra. }
  apply (polynomial_nonnegative g x (x + d)); [easy | lra | lra |]. intros y [Ha Hb]%Free. auto.
Qed.

(* A real root is double. For a root a + ib off the line, the imaginary part of the quotient gives the cofactor. *)
Lemma quadratic_factor n f : poly (S n) f -> (forall x, 0 <= f x) ->
  (forall x, f x = f 0) \/ exists a b g, poly n g /\ forall x, f x = ((x - a) ^ 2 + b ^ 2) * g x.
Proof.
  intros Hf Nonnegative. destruct (cpoly_of_real _ f Hf) as (h & Hh & Same).
  destruct (fundamental_theorem n h Hh) as [Constant | ([a b] & Root)].
  { left. intro x. specialize (Constant x). rewrite !Same in Constant. now injection Constant. }
  right. exists a, b. destruct (cpoly_divide (a, b) n h Hh) as (q & [Hu Hv]%(cpoly_on_line 0 1) & E).
  set (u := fun x : R => fst (q (0 + x * 1)%C)) in *. set (v := fun x : R => snd (q (0 + x * 1)%C)) in *.
  assert (Parts : forall x, f x = (x - a) * u x + b * v x /\ b * u x = (x - a) * v x).
  { intro x. unfold u, v. replace (0 + x * 1)%C with (real x) by ring.
    specialize (E x). rewrite Root, Same in E. generalize (f_equal fst E) (f_equal snd E). parts. lra. }
  clearbody u v. destruct (Req_dec b 0) as [-> | Off].
  - assert (Continuous : continuity u) by now apply (poly_continuous n).
    assert (Sign : forall x, 0 <= (x - a) * u x) by (intro x; generalize (Parts x) (Nonnegative x); lra).
    assert (0 <= u a) by
      (apply (nonnegative_closure u a (a + 1)); easy || lra || (intros y Hy; specialize (Sign y); nra)).
    assert (0 <= - u a).
    { apply (nonnegative_closure (fun x => - u x) (a - 1) a); [continuous | lra | lra |].
      intros y Hy. specialize (Sign y). nra. }
    destruct (poly_divide a n u) as (g & Hg & Eu); [apply (poly_more n); [easy | lia] |].
    exists g. split; [easy |]. intro x. rewrite (proj1 (Parts x)), (Eu x). replace (u a) with 0 by lra. ring.
  - exists (fun x => / b * v x + 0 * v x). split; [now apply poly_mix |]. intro x. destruct (Parts x) as [-> Im].
    replace (u x) with ((x - a) * v x / b) by (rewrite <- Im; now field). now field.
Qed.

Lemma two_squares_of_degree n : forall f, poly n f -> (forall x, 0 <= f x) ->
  exists c d, polynomial c /\ polynomial d /\ forall x, f x = c x ^ 2 + d x ^ 2.
Proof.
  induction n as [| n IH]; intros f Hf Nonnegative.
  { exists (fun _ => 0), (fun _ => 0). repeat split; try is_polynomial. intro. rewrite Hf. ring. }
  destruct (quadratic_factor n f Hf Nonnegative) as [Constant | (a & b & g & Hg & E)].
  { exists (fun _ => sqrt (f 0)), (fun _ => 0). repeat split; try is_polynomial.
    intro x. rewrite pow2_sqrt, (Constant x) by easy. ring. }
  destruct (IH g Hg) as (c & d & Hc & Hd & Eg).
  { apply (nonnegative_everywhere g a a); [now exists n |]. intros x Hx _. specialize (Nonnegative x).
    rewrite E in Nonnegative.
    assert (0 < (x - a) ^ 2 + b ^ 2) by (destruct (Rdichotomy _ _ Hx); nra). nra. }
  exists (fun x => (x - a) * c x + b * d x), (fun x => (x - a) * d x - b * c x).
  repeat split; try is_polynomial. intro. rewrite E, Eg. ring.
Qed.

(* If f = w g has the sign of w, which vanishes at most at 0 and 1, then g is two squares. *)
Lemma weighted_squares f w g : polynomial g -> (forall x, f x = w x * g x) ->
  (forall x, x <> 0 -> x <> 1 -> 0 < w x /\ 0 <= f x \/ w x < 0 /\ f x <= 0) ->
  exists c d, forall x, f x = w x * (eval c x ^ 2 + eval d x ^ 2).
Proof.
  intros Hg E Signs. destruct (Hg) as [n Degree].
  destruct (two_squares_of_degree n g Degree) as (c & d & Hc & Hd & Eg).
  - apply (nonnegative_everywhere g 0 1 Hg). intros x H0 H1. specialize (Signs x H0 H1). rewrite E in Signs. nra.
  - apply polynomial_coefficients in Hc as [p <-], Hd as [q <-]. exists p, q. intro. now rewrite E, Eg.
Qed.

Lemma squares_nonnegative a b : exists s, 0 <= s /\ a ^ 2 + b ^ 2 = s.
Proof. eexists. split; [| easy]. nra. Qed.

Theorem lemma_1_4 p : in_P (eval p) <-> exists a b c d, forall x,
  eval p x = x * (eval c x ^ 2 + eval d x ^ 2) /\ 1 - eval p x = (1 - x) * (eval a x ^ 2 + eval b x ^ 2).
Proof.
  split.
  - intros Member. destruct (P_at_ends _ Member) as [At0 At1], Member as (Inside & Left & Right).
    destruct (polynomial_root (eval p) 0) as (u & Hu & Eu); [is_polynomial | easy |].
    destruct (polynomial_root (fun x => eval p x - 1) 1) as (v & Hv & Ev); [is_polynomial | lra |].
    destruct (weighted_squares (eval p) (fun x => x) u Hu) as (c & d & Lower).
    { intro. rewrite Eu. ring. }
    { intro x. generalize (Inside x) (Left x) (Right x). lra. }
    destruct (weighted_squares (fun x => 1 - eval p x) (fun x => 1 - x) v Hv) as (a & b & Upper).
    { intro x. specialize (Ev x). lra. }
    { intro x. generalize (Inside x) (Left x) (Right x). lra. }
    now exists a, b, c, d.
  - intros (a & b & c & d & Squares). split; [| split]; intros x Hx; specialize (Squares x);
      destruct (squares_nonnegative (eval a x) (eval b x)) as (s & Hs & Es);
      destruct (squares_nonnegative (eval c x) (eval d x)) as (t & Ht & Et);
      rewrite Es, Et in Squares; clear Es Et; nra.
Qed.

Theorem lemma_1_5 p : in_Q (eval p) <-> exists a b c d, forall x,
  eval p x = x * (1 - x) * (eval c x ^ 2 + eval d x ^ 2) /\ 1 - eval p x = eval a x ^ 2 + eval b x ^ 2.
Proof.
  split.
  - intros Member. destruct (Q_at_ends _ Member) as [At0 At1], Member as (Inside & Left & Right).
    destruct (polynomial_ends (eval p) (polynomial_eval p) At0 At1) as (u & Hu & Eu).
    destruct (weighted_squares (eval p) (fun x => x * (1 - x)) u Hu Eu) as (c & d & Lower).
    { intros x H0 H1. assert (0 < x < 1 \/ x < 0 \/ 1 < x) as [Hx | Hx] by lra; [left | right];
        (split; [nra | generalize (Inside x) (Left x) (Right x); lra]). }
    destruct (weighted_squares (fun x => 1 - eval p x) (fun _ => 1) (fun x => 1 - eval p x)) as (a & b & Upper);
      [is_polynomial | intro; ring | intro x; generalize (Inside x) (Left x) (Right x); lra |].
    exists a, b, c, d. intro x. split; [apply Lower | rewrite Upper; ring].
  - intros (a & b & c & d & Squares).
    assert (Signs : forall x,
      eval p x <= 1 /\ (0 <= x * (1 - x) -> 0 <= eval p x) /\ (x * (1 - x) <= 0 -> eval p x <= 0)).
    { intro x. destruct (Squares x) as [Lower Upper]. split; [clear Lower; nra |].
      destruct (squares_nonnegative (eval c x) (eval d x)) as (s & Hs & Es).
      rewrite Lower, Es. generalize (x * (1 - x)). clear - Hs. intro. nra. }
    repeat split; intros; apply Signs; nra.
Qed.
