(* Polynomials as functions. `poly n f` says that f has at most n coefficients, and `polynomial f` that it has some. *)

From SarkarYoder Require Export Analysis.
Import ListNotations.

(* The first lemmas are shared with the files that `symqsp export --to coq` writes. *)
Definition horner := eval.
Load "../../symqsp/exports/coq/lists.v".
Load "../../symqsp/exports/coq/polynomials.v".
Export Polynomials.

Lemma poly_eval p n : (length p <= n)%nat -> poly n (eval p).
Proof. apply poly_more, (poly_same _ _ _ (poly_horner 1 0 p)). intro. unfold horner. f_equal. ring. Qed.

Lemma poly_coefficients n : forall f, poly n f -> exists p, length p = n /\ eval p = f.
Proof.
  induction n as [| n IH]; intros f Hf.
  - exists []. split; [easy |]. extensionality x. now rewrite Hf.
  - destruct Hf as (c & g & (p & <- & <-)%IH & Hf). exists (c :: p). split; [easy |]. extensionality x. now rewrite Hf.
Qed.

Lemma poly_affine a b n f : poly n f -> poly n (fun x => f (a * x + b)).
Proof. intros (p & <- & <-)%poly_coefficients. apply poly_horner. Qed.

Lemma poly_line a b : poly 2 (fun x => a * x + b).
Proof. apply (poly_same _ (eval [b; a])); [now apply poly_eval | intro; cbn; ring]. Qed.

(* This factor vanishes at y and at its mirror image 1 - y. For x and y below 1/2 it has the sign of y - x. *)
Definition mirrored (y x : R) : R := (y - x) * (1 - y - x).

Lemma poly_mirrored y n f : poly n f -> poly (2 + n) (fun x => mirrored y x * f x).
Proof.
  intros H%(poly_step 0 (-1) y)%(poly_step 0 (-1) (1 - y)). apply (poly_same _ _ _ H). intro. unfold mirrored. ring.
Qed.

Lemma poly_derivative n : forall f, poly (S n) f -> exists f', poly n f' /\ forall x, derivable_pt_lim f x (f' x).
Proof.
  induction n as [| n IH]; intros f (c & g & Hg & ->%functional_extensionality).
  - apply functional_extensionality in Hg as ->. exists (fun _ => 0). split; [easy |]. intro. differentiate. ring.
  - destruct (IH g Hg) as (g' & Hg' & Slope). exists (fun x => 1 * g x + 1 * (0 + (1 * x + 0) * g' x)).
    split; [now apply poly_mix, poly_step |]. intro x. specialize (Slope x). differentiate. ring.
Qed.

(* A polynomial that vanishes on an interval is 0: divide out the root at one end, and halve the interval. *)
Lemma poly_vanishing n : forall f a b, poly n f -> a < b -> (forall x, a <= x <= b -> f x = 0) -> forall x, f x = 0.
Proof.
  induction n as [| n IH]; intros f a b Hf Hab Zero; [easy |]. destruct (poly_divide b n f Hf) as (g & Hg & E).
  rewrite (Zero b) in E by lra. intro x. rewrite E, (IH g a ((a + b) / 2)); try easy; try lra.
  intros y Hy. specialize (E y). rewrite Zero in E by lra. nra.
Qed.

(** Polynomials of any degree. *)

Definition polynomial (f : R -> R) : Prop := exists n, poly n f.

Lemma polynomial_eval p : polynomial (eval p).
Proof. exists (length p). now apply poly_eval. Qed.

Lemma polynomial_coefficients f : polynomial f -> exists p, eval p = f.
Proof. intros (n & (p & _ & H)%poly_coefficients). now exists p. Qed.

Lemma polynomial_same f g : polynomial f -> (forall x, g x = f x) -> polynomial g.
Proof. now intros H ->%functional_extensionality. Qed.

Lemma polynomial_const c : polynomial (fun _ => c).
Proof. apply (polynomial_same _ _ (polynomial_eval [c])). intro. cbn. ring. Qed.

Lemma polynomial_id : polynomial (fun x => x).
Proof. apply (polynomial_same _ _ (polynomial_eval [0; 1])). intro. cbn. ring. Qed.

Lemma polynomial_plus f g : polynomial f -> polynomial g -> polynomial (fun x => f x + g x).
Proof.
  intros [n Hf] [m Hg]. exists (n + m)%nat. apply (poly_same _ (fun x => 1 * f x + 1 * g x)); [| intro; ring].
  apply poly_mix; [apply (poly_more n) | apply (poly_more m)]; easy || lia.
Qed.

Lemma polynomial_times f g : polynomial f -> polynomial g -> polynomial (fun x => f x * g x).
Proof.
  intros [p <-]%polynomial_coefficients [m Hg]. induction p as [| c p [n IH]].
  - exists O. intro. cbn. ring.
  - apply (polynomial_same (fun x => (c * g x + 0 * g x) + (0 + (1 * x + 0) * (eval p x * g x)))).
    + apply polynomial_plus; [exists m; now apply poly_mix | exists (S n); now apply poly_step].
    + intro. unfold eval. cbn. ring.
Qed.

Lemma polynomial_opposite f : polynomial f -> polynomial (fun x => - f x).
Proof. intros H. apply (polynomial_same _ _ (polynomial_times _ _ (polynomial_const (-1)) H)). intro. ring. Qed.

Lemma polynomial_power f n : polynomial f -> polynomial (fun x => f x ^ n).
Proof. intros H. induction n; [apply (polynomial_const 1) | now apply (polynomial_times f)]. Qed.

Lemma polynomial_compose f g : polynomial f -> polynomial g -> polynomial (fun x => f (g x)).
Proof.
  intros [p <-]%polynomial_coefficients Hg. induction p as [| c p IH]; [apply (polynomial_const 0) |].
  apply (polynomial_plus _ _ (polynomial_const c) (polynomial_times _ _ Hg IH)).
Qed.

(* Proves that an expression in known polynomials is a polynomial. *)
Ltac is_polynomial :=
  assumption || lazymatch goal with
  | |- polynomial (fun _ => ?c) => apply polynomial_const
  | |- polynomial (fun x => x) => apply polynomial_id
  | |- polynomial (eval ?p) => apply polynomial_eval
  | |- polynomial (fun x => @?f x + @?g x) => apply (polynomial_plus f g); is_polynomial
  | |- polynomial (fun x => @?f x - @?g x) => apply (polynomial_plus f (fun x => - g x)); is_polynomial
  | |- polynomial (fun x => @?f x * @?g x) => apply (polynomial_times f g); is_polynomial
  | |- polynomial (fun x => - @?f x) => apply (polynomial_opposite f); is_polynomial
  | |- polynomial (fun x => @?f x ^ ?n) => apply (polynomial_power f n); is_polynomial
  | |- polynomial (fun x => ?f (@?g x)) => apply (polynomial_compose f g); is_polynomial
  end.

Lemma polynomial_continuous f : polynomial f -> continuity f.
Proof. intros [n H]. now apply (poly_continuous n). Qed.

Lemma polynomial_nonnegative f a b x :
  polynomial f -> a < b -> a <= x <= b -> (forall y, a < y < b -> 0 <= f y) -> 0 <= f x.
Proof. intros H%polynomial_continuous. now apply nonnegative_closure. Qed.

Lemma polynomial_root f r : polynomial f -> f r = 0 -> exists g, polynomial g /\ forall x, f x = (x - r) * g x.
Proof.
  intros [n Hf] Root. destruct (poly_divide r n f) as (g & Hg & E); [apply (poly_more n); [easy | lia] |].
  exists g. split; [now exists n |]. intro x. rewrite (E x), Root. ring.
Qed.

Lemma polynomial_ends f : polynomial f -> f 0 = 0 -> f 1 = 0 ->
  exists g, polynomial g /\ forall x, f x = x * (1 - x) * g x.
Proof.
  intros Hf At0 At1. destruct (polynomial_root f 0 Hf At0) as (g & Hg & E).
  destruct (polynomial_root g 1 Hg) as (h & Hh & E'); [rewrite E in At1; lra |].
  exists (fun x => - h x). split; [is_polynomial |]. intro. rewrite E, E'. ring.
Qed.

Lemma rolle f a b : polynomial f -> a < b -> f a = f b -> exists x, a < x < b /\ derivable_pt_lim f x 0.
Proof.
  intros [n Hf] Hab Same. destruct (poly_derivative n f) as (f' & _ & Slope); [apply (poly_more n); [easy | lia] |].
  destruct (mean_value f f' a b Slope Hab) as (x & Hx & E). exists x. split; [easy |].
  apply (derivative_eq _ _ _ _ (Slope x)). nra.
Qed.

(** The values of members at 0 and 1. *)

Lemma P_at_ends p : in_P p -> p 0 = 0 /\ p 1 = 1.
Proof. intros (In & Left & Right). generalize (In 0) (In 1) (Left 0) (Right 1). lra. Qed.

Lemma Q_at_ends p : in_Q p -> p 0 = 0 /\ p 1 = 0.
Proof. intros (In & Left & Right). generalize (In 0) (In 1) (Left 0) (Right 1). lra. Qed.
