"""The descent of a plain problem."""
