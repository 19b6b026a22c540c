"""With no header: the layouts of benchmark files, to fields."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from wttga.io._cells import Cell, as_text
from wttga.io._errors import Doubt, Findings, ReadError, Remedy, counted, counted_from, quoted
from wttga.io._reading.grid import Column, Grid, Leftover, gathered
from wttga.io._reading.inference.account import not_used
from wttga.io._reading.inference.blocks import Block, Line, find_blocks
from wttga.io._reading.inference.column_map import ColumnMap
from wttga.io._reading.inference.field_order import guess_order, guess_stream_jobs
from wttga.io._reading.inference.headers import Header
from wttga.io._reading.inference.refusals import JOB_SHOP, missing_fields
from wttga.io._reading.settings import Settings
from wttga.io._reading.side_tables.machines import MachineTable
from wttga.io._reading.tables.header_search import names_from
from wttga.io._reading.tables.headings import role_of
from wttga.io._reading.values.numbers import rough_value

_ROLES = {"e": "earliness_weight"}
_ORDER_CURE = "give --order, such as pwd or pdw (id for a job's number, x for a column to skip)"


@dataclass
class Shape:
    """One way to read some lines as an instance."""

    cells: list[Sequence[Cell]]  # Each field has a cell for each job.
    rows: list[Sequence[int]]  # This has each cell's row in the grid.
    layout: str
    labels: list[str] | None = None

    @property
    def n(self) -> int:
        return len(self.cells[0])


def read_layout(grid: Grid, settings: Settings, machines: MachineTable | None) -> list[ColumnMap]:
    _refuse_unknown_header(grid, settings)
    blocks = find_blocks(grid)
    if not blocks:
        raise ReadError("there are no jobs: expected a table with a header, or lines of numbers")
    if settings.weights:
        raise ReadError("--weights needs a header, so add one")
    if settings.columns or settings.where:
        raise ReadError("--columns and --where need a header; with none, give --order")
    if not (settings.setups is settings.current is settings.by is None):
        raise ReadError("--setups, --current and --by need a header, so add one")
    leftovers = list(grid.unused)
    for block in blocks:
        _refuse_job_shop(block, grid)
        leftovers += _split_count_line(block, grid, settings)
    found = [
        (block, shapes)
        for block in blocks
        for shapes in _instances(block, grid, settings, len(blocks))
    ]
    orders = _choose_orders([shapes for _, shapes in found], settings)
    instances = []
    for number, ((block, _), (shape, order)) in enumerate(zip(found, orders, strict=True), 1):
        name = "" if len(found) == 1 else block.name if len(found) == len(blocks) else str(number)
        ids = "" if shape.labels or "id" in order else "; ids are row numbers"
        said: Findings = [
            f"{counted(shape.n, 'job')}, no header: read as {shape.layout}, in the order "
            f"{' '.join(order)} (--order){ids}{not_used(leftovers)}"
        ]
        if block.numbered and settings.jobs is None:
            rows = counted_from(len(block.numbered), "row", grid.place(block.numbered[0]))
            finding = (
                f"took {rows} with numbers as a title; if it is a job, remove the text beside it"
            )
            said.append(Doubt(finding, Remedy("jobs", str(shape.n), "confirms that it is none")))
        elif block.heading and any(rough_value(word) is not None for word in block.heading[1]):
            said.append(f"{grid.place(block.heading[0])} is taken as a title, and is no job")
        if "w" not in order:
            said.append("there are no weights, so every job has weight 1")
        parts = zip(order, shape.rows, shape.cells, strict=True)
        fields = {
            role: gathered(role, grid, *part)
            for letter, *part in parts
            if (role := _ROLES.get(letter, letter)) != "x"
        }
        if settings.common_due_date is not None:
            fields["d"] = _common_due_date(fields["p"], settings.common_due_date, said)
        numbers = fields.pop("id").cells if "id" in fields else range(1, shape.n + 1)
        names = shape.labels or list(map(as_text, numbers))
        kept, stated = (
            [(role, fields[role]) for role in (*"pwd", *_ROLES.values()) if role in fields],
            _stated(block, shape.n, grid),
        )
        instances.append(
            ColumnMap(grid, fields, names, kept, said, machines, leftovers, name, stated)
        )
    return instances


def _common_due_date(times: Column, share: float, said: Findings) -> Column:
    """Among whole times it is rounded down, as in Biskup and Feldmann's benchmark."""
    total = sum(map(Fraction, filter(math.isfinite, _values(times.cells).tolist())))
    exact = Fraction(str(share)) * total
    due = math.floor(exact) if total.denominator == 1 else float(exact)
    said.append(f"all jobs are due at {due}, which is {share} of their total time")
    return gathered("d", times.grid, times.rows, [due] * len(times.rows))


def _refuse_unknown_header(grid: Grid, settings: Settings) -> None:
    """A line of words over lines of as many cells is a header, and must not be guessed past."""
    filled = [
        (row, list(map(as_text, cells))) for row, cells in enumerate(grid.rows[:1000]) if any(cells)
    ]
    headers = {}
    for (row, cells), (_, below) in zip(filled, [*filled[1:], (0, [])], strict=False):
        names = [cell for cell in cells[:1000] if cell]
        if len(names) < 2 or any(rough_value(name) is not None for name in names):
            continue
        is_over_table = (
            max(len(names) // 3, 2) <= sum(map(bool, below)) <= len(below) <= len(cells) + 1
        )
        is_comment = names[0].startswith(("#", "%", "//"))
        if not is_comment and (is_over_table or role_of(names[-1]) in ("p", "d")):
            headers[row] = len(set(names))
    if headers and settings.order is None:
        row = max(headers, key=headers.__getitem__)  # A title has fewer cells.
        raise missing_fields(Header(grid, row, *names_from(grid, row, {})), settings.columns)


def _refuse_job_shop(block: Block, grid: Grid) -> None:
    """In the field's benchmarks, each job's line has a machine and a time for every step."""
    routes = [sorted(_values(line.cells[::2])) for line in block.lines[1:20]]
    if len(routes) > 1 and len(routes[0]) > 2 and all(r == [*range(len(r))] for r in routes):
        raise ReadError(f"{grid.place(block.lines[1].row)}: the lines list {JOB_SHOP}")


def _split_count_line(block: Block, grid: Grid, settings: Settings) -> list[Leftover]:
    """A first line may give n and more numbers. Keep n alone, as the other layouts have it."""
    first, *body = block.lines
    n = _count(Line(first.row, first.cells[:1]))
    if (
        len(first.cells) < 2
        or len(body) < 2
        or first.label
        or any(_width(line) != _width(body[0]) for line in body)
    ):
        return []
    width, place = len(body[0].cells), grid.place(first.row)
    if _width(first) != _width(body[0]):
        is_count = len(first.cells) <= 4 and n in (len(body), width if len(body) <= 4 else -1)
    elif (
        n != len(body)
        or n < 3
        or width > 4
        or settings.jobs == n + 1
        or (settings.order or "")[:1] == ["id"]
    ):
        return []
    else:  # It is as wide as a job, so its other numbers must show that it is none.
        columns = np.array([_values(line.cells) for line in block.lines]).T
        is_outlier = any(not min(c[1:]) <= c[0] <= max(c[1:]) for c in columns[1:])
        if not (is_count := width == 2 or is_outlier or settings.jobs == n):
            remedies = Remedy("jobs", str(n + 1)), Remedy("jobs", str(n))
            raise ReadError(f"{place} could be a job, or give the number of jobs", *remedies)
    if not is_count:
        return []
    block.lines[0] = Line(first.row, first.cells[:1])
    others = [cell for cell in first.cells[1:] if rough_value(cell) != min(width, len(body))]
    return [Leftover(f"the rest of {place}", "", [others])]


def _instances(block: Block, grid: Grid, settings: Settings, block_count: int) -> list[list[Shape]]:
    """For each instance in the block, the ways to read it."""
    lines, width = block.lines, len(settings.order) if settings.order else 3
    total = sum(len(line.cells) for line in lines)
    announced = _count(lines[0])
    is_flat = all(len(line.cells) == 1 for line in lines)
    if announced is not None and (not is_flat or total == width * announced + 1):
        counted = _counted(lines, grid, width, bool(settings.order))
        if counted is not None:
            return counted
    if block_count > 1:
        raise ReadError(
            f"{grid.place(lines[0].row)}: lines of text divide the numbers, so each part must "
            "begin with its number of jobs"
        )
    shapes = _rectangles(lines, settings.jobs, bool(settings.order))
    if shapes and (settings.jobs or len(lines[0].cells) <= max(4, width) or len(lines) <= 3):
        return [shapes]
    if not is_flat and 2 <= len(lines[0].cells) <= 4 and not settings.jobs:
        odd = next(line for line in lines if _width(line) != _width(lines[0]))
        is_first_odd = len(lines) > 2 and odd is lines[1] and _width(odd) == _width(lines[2])
        raise _uneven(lines[0], odd, grid) if is_first_odd else _uneven(odd, lines[0], grid)
    return _stream(lines, settings.jobs, width)


def _count(line: Line) -> int | None:
    text = as_text(line.cells[0])
    is_count = len(line.cells) == 1 and text.isascii() and text.isdigit() and len(text) < 9
    return int(text) or None if is_count else None


def _counted(
    lines: list[Line], grid: Grid, width: int, is_ordered: bool
) -> list[list[Shape]] | None:
    """Read instances that each begin with their number of jobs."""
    starts = [0]
    if any(len(line.cells) > 1 for line in lines):
        is_wrapped = len(lines) > 1 and len(lines[1].cells) > max(4, width)
        total = sum(len(line.cells) for line in lines)
        if not (is_wrapped and total == width * (_count(lines[0]) or 0) + 1):
            starts = [k for k, line in enumerate(lines[:-1]) if _count(line)]
        # The first count is that of the instances.
        if starts[:2] == [0, 1] and _count(lines[0]) == len(starts) - 1:
            starts = starts[1:]
    instances = []
    for first, stop in zip(starts, [*starts[1:], len(lines)], strict=True):
        n, body = _count(lines[first]) or 0, lines[first + 1 : stop]
        shapes = _rectangles(body, n, is_ordered)
        total = sum(len(line.cells) for line in body)
        is_tabular = bool(body) and 2 <= len(body[0].cells) <= 4
        if not shapes and total == width * n and not is_tabular:
            by_field, by_job = (_cut_stream(body, size, width) for size in (n, 1))
            shapes = by_field + (by_job if n > 1 and not is_ordered else [])
        if not shapes:
            raise _miscount(n, lines[first], body, grid)
        instances.append(shapes)
    return instances


def _rectangles(lines: list[Line], n: int | None, is_ordered: bool) -> list[Shape]:
    """Read a job from each line, or a field from each line. A square can be either."""
    if not lines or any(_width(line) != _width(lines[0]) for line in lines):
        return []
    rows, cells = [line.row for line in lines], [line.cells for line in lines]
    width, has_labels = len(cells[0]), lines[0].label is not None
    shapes = []
    if n in (None, len(rows)) and 2 <= width <= (20 if is_ordered else 4):
        labels = [str(line.label) for line in lines] if has_labels else None
        fields = [[line[index] for line in cells] for index in range(width)]
        shapes.append(Shape(list(fields), [rows] * width, "a job a line", labels))
    if n in (None, width) and 2 <= len(rows) <= 4 and not has_labels and (n or width > 1):
        shapes.append(Shape(cells, [[row] * width for row in rows], "a field a line"))
    return shapes


def _stream(lines: list[Line], n: int | None, width: int) -> list[list[Shape]]:
    values = _values([cell for line in lines for cell in line.cells])
    if any(line.label is not None for line in lines):
        raise ReadError(f"the lines have ids but more numbers than p, w and d; {_ORDER_CURE}")
    if n is None and (n := guess_stream_jobs(values) if width == 3 else None) is None:
        raise ReadError(
            f"cannot tell how its {len(values)} numbers divide into jobs; for instances of n times "
            "p, n times w and n times d, give --jobs n, and for a table add a header"
        )
    if len(values) % (width * n):
        raise ReadError(
            f"its {len(values)} numbers do not make instances of {n} jobs: "
            f"{len(values) % (width * n)} are left over; check --jobs"
        )
    return [[shape] for shape in _cut_stream(lines, n, width)]


def _cut_stream(lines: list[Line], n: int, width: int) -> list[Shape]:
    """With n = 1, one instance that goes job by job."""
    cells = [cell for line in lines for cell in line.cells]
    rows = [line.row for line in lines for _ in line.cells]

    def shape(parts: list[slice], layout: str) -> Shape:
        return Shape([cells[part] for part in parts], [rows[part] for part in parts], layout)

    if n == 1:
        return [shape([slice(k, None, width) for k in range(width)], "job after job")]
    parts = [slice(first, first + n) for first in range(0, len(cells), n)]
    layout = f"{n} jobs, field after field"
    return [shape(parts[k : k + width], layout) for k in range(0, len(parts), width)]


def _choose_orders(
    instances: list[list[Shape]], settings: Settings
) -> list[tuple[Shape, list[str]]]:
    """One file has one layout, so the instances that are clear settle the others."""
    if settings.order:
        return [_as_ordered(shapes, settings.order) for shapes in instances]
    clear = []
    for shapes in instances:
        guesses = [
            (shape, order)
            for shape in shapes
            if (order := guess_order(np.array(list(map(_values, shape.cells)))))
        ]
        if len(guesses) == 1:
            clear.append((guesses[0][0].layout.split(", ")[-1], tuple(guesses[0][1])))
    if len(set(clear)) == 1 and 2 * len(clear) >= len(instances):
        layout, roles = clear[0]
        fitting = [
            [shape for shape in shapes if shape.layout.endswith(layout)] for shapes in instances
        ]
        if all(shapes and len(shapes[0].cells) == len(roles) for shapes in fitting):
            return [(shapes[0], list(roles)) for shapes in fitting]
    p, *others = map(_values, instances[0][0].cells)
    if len(p) > 5 and max(other.max() for other in others) < p.sum() / 5:
        raise ReadError(
            f"found {len(p)} jobs with no header, and no column on the scale of due dates, as "
            f"where all share one and earliness costs too. If they are there, {_ORDER_CURE}",
            Remedy("common_due_date", "0.4", "reads the OR-Library's layout, with that share"),
        )
    raise ReadError(
        "there is no header, and the values do not show which are the weights and which the due "
        f"dates, or there are numbers to spare; {_ORDER_CURE}"
    )


def _as_ordered(shapes: list[Shape], order: list[str]) -> tuple[Shape, list[str]]:
    for shape in shapes:
        fields = order[1:] if shape.labels and order[0] in ("id", "x") else order
        if len(shape.cells) == len(fields):
            return shape, fields
    raise ReadError(
        f"each job has {len(shapes[0].cells)} numbers, but --order names {len(order)}; "
        "name each, with x for one to skip"
    )


def _stated(block: Block, n: int, grid: Grid) -> float | None:
    if not block.answer:
        return None
    if len(block.answer) not in (1, n, n + 1):
        raise ReadError(
            f"after {grid.place(block.lines[-1].row)}: a stated optimum is one number and perhaps "
            f"a sequence, but {len(block.answer)} numbers follow; name the next instance"
        )
    return rough_value(block.answer[0]) if len(block.answer) != n or n == 1 else None


def _values(cells: Sequence[Cell]) -> NDArray[np.float64]:
    """Good enough to judge scale by."""
    try:
        values = np.array(list(map(float, cells)))
    except (ValueError, TypeError, OverflowError):
        values = np.array([rough_value(cell) or 0.0 for cell in cells])
    return values.clip(-1e100, 1e100)


def _width(line: Line) -> tuple[int, bool]:
    return len(line.cells), line.label is None


def _uneven(line: Line, model: Line, grid: Grid) -> ReadError:
    after_text = "" if line.label is None else f" after {quoted(line.label)}"
    return ReadError(
        f"{grid.place(line.row)} has {len(line.cells)} numbers{after_text}, "
        f"but {grid.place(model.row)} has {len(model.cells)}; give every job the same fields"
    )


def _miscount(n: int, count_line: Line, body: list[Line], grid: Grid) -> ReadError:
    if not body:
        return ReadError(f"{grid.place(count_line.row)}: {n} jobs announced, 0 found")
    by_field = len(body[0].cells) == n or len(body[0].cells) > 4
    expected = 3 if by_field else n
    if odd := next((line for line in body[:expected] if _width(line) != _width(body[0])), None):
        return _uneven(odd, body[0], grid)
    if len(body) > expected:
        left_over = sum(len(line.cells) for line in body[expected:])
        return ReadError(
            f"{grid.place(body[expected].row)}: {left_over} numbers are left over after the "
            f"{n} jobs announced; correct the count, or remove them"
        )
    found = len(body[0].cells) if by_field else len(body)
    return ReadError(
        f"{grid.place(count_line.row)}: {n} jobs announced, {found} found; correct the count"
    )
