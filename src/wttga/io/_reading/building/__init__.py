"""From a mapping of columns to instances."""
