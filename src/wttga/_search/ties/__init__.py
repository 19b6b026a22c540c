"""Among plans of one cost, the one with the least setup time."""
