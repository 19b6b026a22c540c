"""Match the labels that pandas objects carry. pandas itself is not imported here."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from itertools import chain, product
from typing import Any

from wttga._support.warning import warn_caller

Index = Any  # This is a pandas Index.


class FrameTable(Mapping[tuple[Hashable, Hashable], Any]):
    """A copy of a frame as a read-only mapping by (row, column), at the frame's own size."""

    def __init__(self, frame: Any) -> None:
        self._cells = frame.to_numpy(copy=True)
        self._rows, self._columns = ({label: k for k, label in enumerate(a)} for a in frame.axes)

    def __getitem__(self, pair: tuple[Hashable, Hashable]) -> Any:
        return self._cells.item(self._rows[pair[0]], self._columns[pair[1]])

    def __iter__(self) -> Iterator[tuple[Hashable, Hashable]]:
        return product(self._rows, self._columns)

    def __len__(self) -> int:
        return len(self._rows) * len(self._columns)


def is_series(values: Any) -> bool:
    return hasattr(values, "iloc") and values.ndim == 1


def common_index(columns: Mapping[str, Any]) -> Index | None:
    """Return the jobs' index, if a column has one. Series must agree, as they go by position."""
    series = [(field, column) for field, column in columns.items() if is_series(column)]
    if not series:
        return None
    first, one = series[0]
    for field, other in series[1:]:
        if len(one) == len(other) and not one.index.equals(other.index):
            raise ValueError(
                f"{first} and {field} are pandas Series with different indexes, and jobs are "
                f"matched by position; align them with {field}.reindex({first}.index), "
                "or pass .to_numpy() if their order is right"
            )
    return one.index


def is_counting(index: Index) -> bool:
    """Return whether the labels are the positions."""
    return bool(index.tolist() == list(range(len(index))))


def refuse_repeats(field: str, *indexes: Index) -> None:
    for index in indexes:
        for label in index[index.duplicated()][:1]:
            raise ValueError(f"{field} has the label {label!r} twice; keep one")


def labels_in_table(table: Any, index: Index | None) -> list[Hashable] | None:
    """Return the jobs' labels, if a table from job to job goes by those and not by positions."""
    if index is None or is_counting(index):
        return None
    labels, positions = index.tolist(), set(range(len(index)))
    if isinstance(table, Mapping):
        named = set(chain.from_iterable(key for key in table if type(key) is tuple))
        if index.is_unique and set(labels) == positions:
            warn_caller(
                "the keys of setup are taken as the jobs' positions, which are not in the order of "
                "their index; if they are its labels, pass family=p.index, or else p.to_numpy()"
            )
            return None
        return labels if index.is_unique and named >= set(labels) else None
    if not hasattr(table, "iloc"):
        return None
    named = set(chain(*table.index) if table.ndim == 1 else chain(*table.axes))
    if named == positions and not (index.is_unique and named == set(labels)):
        return None  # It has no labels of its own.
    refuse_repeats("the jobs' index", index)
    return list(labels)


def in_job_order(field: str, times: Any, families: list[Hashable] | None, index: Index) -> Any:
    """A Series of setups is by job or by family. `families` has each job's, if they are given."""
    if not is_series(times) or (index is not None and times.index.equals(index)):
        return times
    own, wanted = set(times.index), set(families or ())
    may_be_by_job = index is None and families is not None and len(times) == len(families)
    is_numbered = may_be_by_job and times.index.dtype.kind in "iu" and own != wanted
    if families is not None and own & wanted and not is_numbered:
        refuse_repeats(field, times.index)
        for family in [family for family in families if family not in own][:1]:
            raise ValueError(
                f"{field} has no time for family {family!r}; give one for each family, "
                "or pass .to_numpy() if it is by job"
            )
        return times.iloc[times.index.get_indexer(families)]
    if index is not None:
        common_index({"the jobs": index.to_series(), field: times})
    return times


def as_positions_in(index: Index | None, name: str, sequence: Any) -> Any:
    """A pandas Index, such as that of a sorted frame, holds the jobs' labels."""
    if index is None or not hasattr(sequence, "get_indexer") or is_counting(index):
        return sequence
    refuse_repeats("the jobs' index", index)
    positions = index.get_indexer(sequence)
    for label in sequence[positions < 0][:1]:
        raise ValueError(
            f"{name} has the label {label!r}, which no job has; for positions, pass .to_numpy()"
        )
    return positions
