"""The gate: whatever reaches C was checked here."""
