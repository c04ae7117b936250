(* Sarkar and Yoder, "Density theorems with applications in quantum signal processing", for every degree.
   The numbers are the paper's. Every name in a statement is defined in this file or in the standard library. *)

Set Warnings "-deprecated-from-Coq". (* Rocq 9 calls the standard library Stdlib, a name that Coq 8 does not know. *)
From Coq Require Import Arith Reals List.
From SarkarYoder Require Unitaries Squares Density Bernstein Zeros StepOptimal Equiripple.
Open Scope R_scope.

(** * The classes *)

(* A polynomial is the list of its coefficients, lowest first. So the degree d means the length d + 1. *)
Definition eval (p : list R) (x : R) : R := fold_right (fun c rest => c + x * rest) 0 p.

(* Definition 1.1, and the strict classes P' and Q' of Theorems 2.10 and 2.15. *)
Definition in_P (p : R -> R) : Prop :=
  (forall x, 0 <= x <= 1 -> 0 <= p x <= 1) /\ (forall x, x <= 0 -> p x <= 0) /\ (forall x, 1 <= x -> 1 <= p x).
Definition in_Q (p : R -> R) : Prop :=
  (forall x, 0 <= x <= 1 -> 0 <= p x <= 1) /\ (forall x, x <= 0 -> p x <= 0) /\ (forall x, 1 <= x -> p x <= 0).
Definition in_strict_P (p : R -> R) : Prop :=
  (forall x, 0 < x < 1 -> 0 < p x < 1) /\ (forall x, x < 0 -> p x < 0) /\ (forall x, 1 < x -> 1 < p x).
Definition in_strict_Q (p : R -> R) : Prop :=
  (forall x, 0 < x < 1 -> 0 < p x < 1) /\ (forall x, x < 0 -> p x < 0) /\ (forall x, 1 < x -> p x < 0).

(* The paper's odd and even polynomials in a square root are written out as polynomials in x. *)
Theorem lemma_1_4 : forall p, in_P (eval p) <-> exists a b c d, forall x,
  eval p x = x * (eval c x ^ 2 + eval d x ^ 2) /\ 1 - eval p x = (1 - x) * (eval a x ^ 2 + eval b x ^ 2).
Proof. exact Squares.lemma_1_4. Qed.

Theorem lemma_1_5 : forall p, in_Q (eval p) <-> exists a b c d, forall x,
  eval p x = x * (1 - x) * (eval c x ^ 2 + eval d x ^ 2) /\ 1 - eval p x = eval a x ^ 2 + eval b x ^ 2.
Proof. exact Squares.lemma_1_5. Qed.

(** * Density *)

Definition continuous_on (A : R -> Prop) (f : R -> R) : Prop :=
  forall x e, A x -> 0 < e -> exists d, 0 < d /\ forall y, A y -> Rabs (y - x) < d -> Rabs (f y - f x) < e.

(* Definition 2.1: F 1 is the paper's F_1, and F 0 its F_2. F_on asks the same on a subset A of [0, 1]. *)
Definition F (at_one : R) (f : R -> R) : Prop :=
  continuous_on (fun x => 0 <= x <= 1) f /\ f 0 = 0 /\ f 1 = at_one /\ forall x, 0 <= x <= 1 -> 0 <= f x <= 1.
Definition F_on (A : R -> Prop) (at_one : R) (f : R -> R) : Prop :=
  continuous_on A f /\ (A 0 -> f 0 = 0) /\ (A 1 -> f 1 = at_one) /\ forall x, A x -> 0 <= f x <= 1.

(* f is a uniform limit of members, on A or on [0, 1]. *)
Definition is_limit_on (A : R -> Prop) (class : (R -> R) -> Prop) (f : R -> R) : Prop :=
  forall e, 0 < e -> exists p, class (eval p) /\ forall x, A x -> Rabs (eval p x - f x) < e.
Definition is_limit_of := is_limit_on (fun x => 0 <= x <= 1).

Theorem theorem_2_2 : forall f, is_limit_of in_P f <-> F 1 f.
Proof. exact Density.theorem_2_2. Qed.

Theorem theorem_2_3 : forall f, is_limit_of in_Q f <-> F 0 f.
Proof. exact Density.theorem_2_3. Qed.

Theorem theorem_2_10 : forall f, is_limit_of in_strict_P f <-> F 1 f.
Proof. exact Density.theorem_2_10. Qed.

Theorem theorem_2_15 : forall f, is_limit_of in_strict_Q f <-> F 0 f.
Proof. exact Density.theorem_2_15. Qed.

Theorem corollary_2_11 : forall A f,
  closed_set A -> (forall x, A x -> 0 <= x <= 1) -> F_on A 1 f -> is_limit_on A in_strict_P f.
Proof. exact Density.corollary_2_11. Qed.

Theorem corollary_2_16 : forall A f,
  closed_set A -> (forall x, A x -> 0 <= x <= 1) -> F_on A 0 f -> is_limit_on A in_strict_Q f.
Proof. exact Density.corollary_2_16. Qed.

(** * The step *)

(* Equations (3.1) and (3.2), and the set A_eps. In the standard library, C is the binomial coefficient,
   INR makes a natural number real, and sum_f_R0 f L is f 0 + ... + f L. *)
Definition Theta (x : R) : R := if Rlt_dec x (1/2) then 0 else if Rlt_dec (1/2) x then 1 else 1/2.
Definition B (L : nat) (x : R) : R :=
  sum_f_R0 (fun k => Theta (INR k / INR L) * (C L k * (x ^ k * (1 - x) ^ (L - k)))) L.
Definition outside_gap (eps x : R) : Prop := 0 <= x <= 1/2 - eps \/ 1/2 + eps <= x <= 1.

Theorem lemma_3_1 : forall L, Nat.Odd L ->
  (forall a b, 0 <= a -> a < b -> b <= 1 -> B L a < B L b) /\
  (forall x, B L x + B L (1 - x) = 1) /\
  (in_P (B L) <-> (L mod 4 = 1)%nat).
Proof. exact Bernstein.lemma_3_1. Qed.

Theorem lemma_3_2 : forall l eps x, 0 < eps < 1/2 -> outside_gap eps x ->
  Rabs (B (4 * l + 1) x - Theta x) <= 2 * exp (-2 * INR (4 * l + 1) * eps ^ 2).
Proof. exact Bernstein.lemma_3_2. Qed.

(* The hypothesis of Lemma 3.3, and its conditions (i) and (ii). `derivable_pt_lim f x s` says that f'(x) = s. *)
Definition are_zeros (l : nat) (a : nat -> R) : Prop :=
  (1 <= l)%nat /\ a 0%nat = 0 /\ (forall i, (i < l)%nat -> a i < a (S i)) /\ a l < 1/2.
Definition has_zeros (l : nat) (a : nat -> R) (p : list R) : Prop :=
  (length p <= 4 * l + 2)%nat /\ (forall x, eval p x + eval p (1 - x) = 1) /\
  (forall i, (i <= l)%nat -> eval p (a i) = 0) /\ (forall i, (1 <= i <= l)%nat -> derivable_pt_lim (eval p) (a i) 0).

Theorem lemma_3_3 : forall l a, are_zeros l a -> exists p,
  has_zeros l a p /\ (forall q, has_zeros l a q -> forall x, eval q x = eval p x) /\
  (forall i, (i < l)%nat -> exists! b, a i < b < a (S i) /\ derivable_pt_lim (eval p) b 0) /\
  (forall x slope, x <= 0 \/ a l < x <= 1/2 -> derivable_pt_lim (eval p) x slope -> 0 < slope) /\
  (forall x, x < 0 -> eval p x < 0) /\
  (forall x, 0 <= x <= 1/2 -> 0 <= eval p x /\ (eval p x = 0 <-> exists i, (i <= l)%nat /\ x = a i)).
Proof. exact Zeros.lemma_3_3. Qed.

Theorem lemma_3_4 : forall l, (1 <= l)%nat -> exists a p, are_zeros l a /\ has_zeros l a p /\ in_P (eval p).
Proof. exact Equiripple.lemma_3_4. Qed.

(* The equi-ripple step exists, and nothing in P of degree up to 4l + 4 does better.
   The paper claims this from numerical evidence, and only against rivals of its own family. *)
Theorem equiripple : forall l eps, (1 <= l)%nat -> 0 < eps < 1/2 -> exists a p delta,
  are_zeros l a /\ has_zeros l a p /\ in_P (eval p) /\ a l < 1/2 - eps /\ eval p (1/2 - eps) = delta /\
  (forall i, (i < l)%nat -> exists b, a i < b < a (S i) /\ eval p b = delta) /\
  (forall x, outside_gap eps x -> Rabs (eval p x - Theta x) <= delta) /\
  (forall q, (length q <= 4 * l + 5)%nat -> in_P (eval q) ->
    exists x, outside_gap eps x /\ delta <= Rabs (eval q x - Theta x)).
Proof. exact Equiripple.equiripple. Qed.

(* Not in the paper: a symmetric p that is low and high in turn bounds the error e of every member q from below. *)
Theorem step_optimal : forall l p q x eps z m e,
  (length p <= 4 * l + 2)%nat -> (forall y, eval p y + eval p (1 - y) = 1) ->
  0 < eps -> 0 <= x 0%nat -> (forall i, (i < 2 * l + 1)%nat -> x i < x (S i)) -> x (2 * l + 1)%nat <= 1/2 - eps ->
  (forall j, (j <= l)%nat -> eval p (x (2 * j)%nat) <= z /\ m <= eval p (x (2 * j + 1)%nat)) -> z < m <= 1/2 ->
  (length q <= 4 * l + 5)%nat -> in_P (eval q) -> (forall y, outside_gap eps y -> Rabs (eval q y - Theta y) <= e) ->
  (m - z) / (1 - 2 * z) <= e.
Proof. exact StepOptimal.step_optimal. Qed.

(** * Constructible unitaries *)

(* A complex number is the pair of its real and imaginary parts. Ci is i, and norm2 is the squared modulus. *)
Definition complex : Type := R * R.
Local Coercion real (x : R) : complex := (x, 0).
Definition Ci : complex := (0, 1).
Definition Cplus (z w : complex) : complex := (fst z + fst w, snd z + snd w).
Definition Cmult (z w : complex) : complex := (fst z * fst w - snd z * snd w, fst z * snd w + snd z * fst w).
Definition Copp (z : complex) : complex := (- fst z, - snd z).
Fixpoint Cpow (z : complex) (n : nat) : complex := match n with O => 1 | S m => Cmult z (Cpow z m) end.
Definition norm2 (z : complex) : R := fst z * fst z + snd z * snd z.
Definition t_of (theta : R) : complex := (cos (theta / 2), - sin (theta / 2)). (* exp (-i theta / 2) *)

Declare Scope complex_scope.
Local Infix "+" := Cplus : complex_scope.
Local Infix "*" := Cmult : complex_scope.
Local Infix "^" := Cpow : complex_scope.
Local Notation "- z" := (Copp z) : complex_scope.
Local Open Scope complex_scope.

(* A matrix is its four entries, row by row. `pauli a b c d` is a I + i b X + i c Y + i d Z. *)
Definition matrix : Type := complex * complex * complex * complex.
Definition times (M N : matrix) : matrix :=
  let '(a, b, c, d) := M in let '(e, f, g, h) := N in (a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h).
Definition pauli (a b c d : complex) : matrix := (a + Ci * d, c + Ci * b, - c + Ci * b, a + - (Ci * d)).

(* S(theta), Z(phi), the product (1.3) and the set (1.4). Correction: the angles range over [0, 4 pi). *)
Definition signal (theta : R) : matrix := pauli (cos (theta / 2)) 0 (- sin (theta / 2)) 0.
Definition rotation (phi : R) : matrix := pauli (cos (phi / 2)) 0 0 (- sin (phi / 2)).
Fixpoint V (phi : nat -> R) (L : nat) (theta : R) : matrix :=
  match L with O => rotation (phi O) | S k => times (rotation (phi L)) (times (signal theta) (V phi k theta)) end.
Definition constructible (L : nat) (U : R -> matrix) : Prop := exists phi,
  (forall k, (k <= L)%nat -> (0 <= phi k < 4 * PI)%R) /\ forall theta, 0 <= theta <= PI -> U theta = V phi L theta.

(* `series a n z` is a 0 + a 1 z + ... + a n z^n. So `laurent n f` says that f has only the powers from -n to n. *)
Fixpoint series (a : nat -> complex) (n : nat) (z : complex) : complex :=
  match n with O => a O | S m => a O + z * series (fun k => a (S k)) m z end.
Definition laurent (n : nat) (f : complex -> complex) : Prop :=
  exists a, forall z : complex, z <> 0 -> z ^ n * f z = series a (2 * n) z.

Definition admissible (L : nat) (sign : R) (f : complex -> complex) : Prop :=
  laurent L f /\                                                (* (ii), corrected: the degree is at most L *)
  (forall z : complex, z <> 0 -> f (- z) = (-1) ^ L * f z) /\   (* (iii) *)
  (forall z w, z * w = 1 -> f z = sign * f w) /\                (* (iv) *)
  (forall z, norm2 z = 1 -> snd (f z) = 0).                     (* correction: f is real on the unit circle *)

Theorem theorem_1_3 : forall L A B C D, (forall f, In f (A :: B :: C :: D :: nil) -> exists n, laurent n f) ->
  constructible L (fun theta => pauli (A (t_of theta)) (B (t_of theta)) (C (t_of theta)) (D (t_of theta))) <->
  (forall z, norm2 z = 1 -> A z ^ 2 + B z ^ 2 + C z ^ 2 + D z ^ 2 = 1) /\
  admissible L 1 A /\ admissible L (-1) B /\ admissible L (-1) C /\ admissible L 1 D.
Proof. exact Unitaries.theorem_1_3. Qed.
