"""What a problem has beyond p, w, d and start, as one object."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple


class Constraints(NamedTuple):
    """The keywords of `Problem`, in the order of every public signature. None is not given."""

    release: Any = None
    setup: Any = None
    family: Any = None
    first_setup: Any = None
    current_family: Hashable = None
    precedence: Any = None
    machines: Any = None
    eligible: Any = None
    frozen: Any = None

    def keywords(self) -> dict[str, Any]:
        """Return the keywords that are given, in forms that pickle."""
        return {
            name: dict(value) if isinstance(value, Mapping) else value
            for name, value in zip(self._fields, self, strict=True)
            if value is not None
        }


NO_CONSTRAINTS = Constraints()


def constraints_of(*values: Any) -> Constraints:
    """Return the one empty object if none is given, which a plain problem tells at a glance."""
    for value in values:
        if value is not None:
            return Constraints(*values)
    return NO_CONSTRAINTS
