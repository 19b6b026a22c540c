"""The tables of machines and of setups."""
