from typing_extensions import disjoint_base

@disjoint_base
class Numbers:
    def __new__(cls, array: object, size: int = -1, most: int = ...) -> Numbers: ...

@disjoint_base
class Permutations:
    def __new__(cls, array: object, n: int, machines: int = 0) -> Permutations: ...
