from typing import Any, final

@final
class JobArrays:
    def __new__(
        cls,
        p: object,
        w: object,
        d: object,
        start: float,
        integer_costs: bool,
        shop: tuple[object, ...] | None = None,
    ) -> JobArrays: ...
    def evaluate(self, sequences: object) -> Any: ...
    def improve(self, sequences: object) -> bytes: ...
