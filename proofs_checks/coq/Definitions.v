(* The real definitions of Paper.v, where they are explained, for the proofs to use.
   Paper.v repeats them so that it can be read alone, and Coq checks there that the two agree. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Export Arith Reals List Lra Lia Psatz Classical FunctionalExtensionality.
Open Scope R_scope.

Definition eval (p : list R) (x : R) : R := fold_right (fun c rest => c + x * rest) 0 p.

Definition in_P (p : R -> R) : Prop :=
  (forall x, 0 <= x <= 1 -> 0 <= p x <= 1) /\ (forall x, x <= 0 -> p x <= 0) /\ (forall x, 1 <= x -> 1 <= p x).
Definition in_Q (p : R -> R) : Prop :=
  (forall x, 0 <= x <= 1 -> 0 <= p x <= 1) /\ (forall x, x <= 0 -> p x <= 0) /\ (forall x, 1 <= x -> p x <= 0).
Definition in_strict_P (p : R -> R) : Prop :=
  (forall x, 0 < x < 1 -> 0 < p x < 1) /\ (forall x, x < 0 -> p x < 0) /\ (forall x, 1 < x -> 1 < p x).
Definition in_strict_Q (p : R -> R) : Prop :=
  (forall x, 0 < x < 1 -> 0 < p x < 1) /\ (forall x, x < 0 -> p x < 0) /\ (forall x, 1 < x -> p x < 0).

Definition continuous_on (A : R -> Prop) (f : R -> R) : Prop :=
  forall x e, A x -> 0 < e -> exists d, 0 < d /\ forall y, A y -> Rabs (y - x) < d -> Rabs (f y - f x) < e.
Definition F (at_one : R) (f : R -> R) : Prop :=
  continuous_on (fun x => 0 <= x <= 1) f /\ f 0 = 0 /\ f 1 = at_one /\ forall x, 0 <= x <= 1 -> 0 <= f x <= 1.
Definition F_on (A : R -> Prop) (at_one : R) (f : R -> R) : Prop :=
  continuous_on A f /\ (A 0 -> f 0 = 0) /\ (A 1 -> f 1 = at_one) /\ forall x, A x -> 0 <= f x <= 1.
Definition is_limit_on (A : R -> Prop) (class : (R -> R) -> Prop) (f : R -> R) : Prop :=
  forall e, 0 < e -> exists p, class (eval p) /\ forall x, A x -> Rabs (eval p x - f x) < e.
Definition is_limit_of := is_limit_on (fun x => 0 <= x <= 1).

Definition Theta (x : R) : R := if Rlt_dec x (1/2) then 0 else if Rlt_dec (1/2) x then 1 else 1/2.
Definition basis (L k : nat) (x : R) : R := C L k * (x ^ k * (1 - x) ^ (L - k)).
Definition B (L : nat) (x : R) : R := sum_f_R0 (fun k => Theta (INR k / INR L) * basis L k x) L.
Definition outside_gap (eps x : R) : Prop := 0 <= x <= 1/2 - eps \/ 1/2 + eps <= x <= 1.

Definition are_zeros (l : nat) (a : nat -> R) : Prop :=
  (1 <= l)%nat /\ a 0%nat = 0 /\ (forall i, (i < l)%nat -> a i < a (S i)) /\ a l < 1/2.
Definition has_zeros (l : nat) (a : nat -> R) (p : list R) : Prop :=
  (length p <= 4 * l + 2)%nat /\ (forall x, eval p x + eval p (1 - x) = 1) /\
  (forall i, (i <= l)%nat -> eval p (a i) = 0) /\ (forall i, (1 <= i <= l)%nat -> derivable_pt_lim (eval p) (a i) 0).

Lemma Theta_below x : x < 1/2 -> Theta x = 0.
Proof. unfold Theta. repeat destruct Rlt_dec; lra. Qed.

Lemma Theta_above x : 1/2 < x -> Theta x = 1.
Proof. unfold Theta. repeat destruct Rlt_dec; lra. Qed.

(** Complex numbers, and the unitaries of Theorem 1.3. *)

Definition complex : Type := R * R.
Coercion real (x : R) : complex := (x, 0).
Definition Ci : complex := (0, 1).
Definition Cplus (z w : complex) : complex := (fst z + fst w, snd z + snd w).
Definition Cmult (z w : complex) : complex := (fst z * fst w - snd z * snd w, fst z * snd w + snd z * fst w).
Definition Copp (z : complex) : complex := (- fst z, - snd z).
Definition Cminus (z w : complex) : complex := Cplus z (Copp w).
Fixpoint Cpow (z : complex) (n : nat) : complex := match n with O => 1 | S m => Cmult z (Cpow z m) end.
Definition norm2 (z : complex) : R := fst z * fst z + snd z * snd z.
Definition t_of (theta : R) : complex := (cos (theta / 2), - sin (theta / 2)).

Declare Scope complex_scope.
Delimit Scope complex_scope with C.
Infix "+" := Cplus : complex_scope.
Infix "-" := Cminus : complex_scope.
Infix "*" := Cmult : complex_scope.
Infix "^" := Cpow : complex_scope.
Notation "- z" := (Copp z) : complex_scope.
Local Open Scope complex_scope.

Definition matrix : Type := complex * complex * complex * complex.
Definition times (M N : matrix) : matrix :=
  let '(a, b, c, d) := M in let '(e, f, g, h) := N in (a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h).
Definition pauli (a b c d : complex) : matrix := (a + Ci * d, c + Ci * b, - c + Ci * b, a - Ci * d).
Definition signal (theta : R) : matrix := pauli (cos (theta / 2)) 0 (- sin (theta / 2)) 0.
Definition rotation (phi : R) : matrix := pauli (cos (phi / 2)) 0 0 (- sin (phi / 2)).
Fixpoint V (phi : nat -> R) (L : nat) (theta : R) : matrix :=
  match L with O => rotation (phi O) | S k => times (rotation (phi L)) (times (signal theta) (V phi k theta)) end.
Definition constructible (L : nat) (U : R -> matrix) : Prop :=
  exists phi, (forall k, (k <= L)%nat -> (0 <= phi k < 4 * PI)%R) /\ forall theta, 0 <= theta <= PI ->
    U theta = V phi L theta.

Fixpoint series (a : nat -> complex) (n : nat) (z : complex) : complex :=
  match n with O => a O | S m => a O + z * series (fun k => a (S k)) m z end.
Definition laurent (n : nat) (f : complex -> complex) : Prop :=
  exists a, forall z : complex, z <> 0 -> z ^ n * f z = series a (2 * n) z.
Definition admissible (L : nat) (sign : R) (f : complex -> complex) : Prop :=
  laurent L f /\
  (forall z : complex, z <> 0 -> f (- z) = (-1) ^ L * f z) /\
  (forall z w, z * w = 1 -> f z = sign * f w) /\
  (forall z, norm2 z = 1 -> snd (f z) = 0).
