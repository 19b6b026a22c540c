"""The descent: schedules laid out by position, scans for moves, and kicks."""
