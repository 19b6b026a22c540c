"""The descent where there are setups, releases or precedence."""
