"""From a schedule to a table, and to a file."""
