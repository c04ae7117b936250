(* Rocq 9 calls the standard library Stdlib, a name that Coq 8 does not know. *)
Set Warnings "-deprecated-from-Coq".
From Coq Require Import Reals List Lra Lia Bool ZArith Psatz.
From Bignums Require Import BigZ.
Import ListNotations.
Open Scope R_scope.

(* The Chebyshev polynomials. *)
Fixpoint T (n : nat) (t : R) : R :=
  match n with
  | O => 1
  | S O => t
  | S (S m as k) => 2 * t * T k t - T m t
  end.

Definition real (z : bigZ) : R := IZR (BigZ.to_Z z).

(* c0 T_k(t) + c1 T_(k+1)(t) + ... *)
Fixpoint chebyshev (k : nat) (cs : list bigZ) (t : R) : R :=
  match cs with
  | [] => 0
  | c :: rest => real c * T k t + chebyshev (S k) rest t
  end.

(* c0 + c1 x + c2 x^2 + ... *)
Fixpoint horner (cs : list R) (x : R) : R :=
  match cs with
  | [] => 0
  | c :: rest => c + x * horner rest x
  end.
