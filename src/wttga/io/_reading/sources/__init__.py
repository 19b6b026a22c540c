"""Bytes and frames to grids of cells."""
