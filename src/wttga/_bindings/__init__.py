"""The compiled parts as Python sees them. Whatever reaches C is checked once more here."""
