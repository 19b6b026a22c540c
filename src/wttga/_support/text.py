"""Numbers, made fit to show."""


def format_number(value: float) -> str:
    """Write integers in full, and floats without the noise of binary fractions."""
    return str(value) if isinstance(value, int) else f"{value:.15g}"
