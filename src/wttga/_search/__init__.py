"""What the generation loops in `wttga._core` build on."""
