"""What a column can stand for."""

FIELDS = {
    "id": "id",
    "p": "processing time",
    "w": "weight",
    "d": "due date",
    "quantity": "quantity",
    "release": "release date",
    "setup": "setup time",
    "family": "family",
    "after": "predecessors",
}
CONSTRAINTS = ("release", "setup", "family", "after")
