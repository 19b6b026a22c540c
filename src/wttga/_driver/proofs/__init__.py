"""How each kind of problem is bounded and proved. Importing these loads the compiled proofs."""
