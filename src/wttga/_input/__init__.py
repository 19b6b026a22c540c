"""Validation: whatever reaches C was checked here."""
