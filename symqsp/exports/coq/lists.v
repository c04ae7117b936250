(* The standard library has this lemma, but under one name in Coq 8.16 and another in Rocq 9. *)
Lemma map_keeps_length {A B : Type} (f : A -> B) l : length (map f l) = length l.
Proof. induction l; cbn; congruence. Qed.
