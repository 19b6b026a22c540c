"""What names and cells say of a table, which sources and inference both ask."""
