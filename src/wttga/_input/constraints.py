"""What a problem has beyond p, w, d and start, as one object."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

from wttga._core import are_identical


class Constraints(NamedTuple):
    """The keywords of `Problem`, in the order of every public signature."""

    release: Any = None
    setup: Any = None
    family: Any = None
    first_setup: Any = None
    current_family: Hashable = None
    precedence: Any = None
    machines: Any = None
    eligible: Any = None
    frozen: Any = None
    breaks: Any = None
    resumable: Any = True
    deadline: Any = None
    late_penalty: Any = None
    setup_weight: Any = None
    machine_cost: Any = None
    earliness_weight: Any = None

    def keywords(self) -> dict[str, Any]:
        """Return the keywords that are given, in forms that pickle."""
        return {
            name: dict(value) if isinstance(value, Mapping) else value
            for name, value, default in zip(self._fields, self, NO_CONSTRAINTS, strict=True)
            if value is not default
        }


NO_CONSTRAINTS = Constraints()
_DEFAULTS = tuple(NO_CONSTRAINTS)


def constraints_of(*values: Any) -> Constraints:
    """Return the one empty object if none is given, which a plain problem tells at a glance."""
    return NO_CONSTRAINTS if are_identical(values, _DEFAULTS) else Constraints._make(values)
