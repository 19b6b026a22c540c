"""The descent on several machines."""
