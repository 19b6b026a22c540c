"""A grid to named columns, and to the rows that are jobs."""
