"""From a grid to one mapping of its columns to fields."""
