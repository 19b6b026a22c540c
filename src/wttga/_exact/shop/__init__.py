"""Tighter bounds where there are setups, precedence or unlike machines."""
