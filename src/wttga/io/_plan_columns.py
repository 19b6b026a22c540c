"""The columns that a written plan adds, by which reading knows one again."""

SCHEDULE_COLUMNS = ("start", "finish", "tardiness", "cost")  # what writing adds
INSTANCE_COLUMN = "instance"
