"""From a workbook's bytes to its sheets. It imports nothing of ours, so it can run as a script.

It should have a process of its own, because a small damaged file can make the library ask for
more memory than there is, which ends the process that asked.
"""

import contextlib
import io
import pickle
import posixpath
import re
import sys
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree

READY = b"\0wttga is ready\0"  # What fails after this mark on standard output fails on the file.
STRAY = "\0stray"  # This is the one cell of a sheet that has only a few, too far apart to be read.
_MEMORY_LIMIT = 3_000_000_000
# This is as in wttga.io._cells, which would be slow to import here.
_UNCALCULATED = "#UNCALCULATED!"
_SMALL_SHEET = 100_000  # This is in bytes.
_FILLED_CELL = re.compile(rb"""[<:]c [^>]*?\br=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>""")

Place = tuple[int, int]  # a row and a column, from 0
# Its name, whether it is visible, its first cell, its rows, and as in Grid `hidden` and `merged`.
Sheet = tuple[str, bool, Place, list[list[Any]], frozenset[int], frozenset[Place]]


@dataclass
class Unseen:
    """What a user sees in a sheet, and the library does not tell."""

    shown: dict[Place, str] = field(default_factory=dict)  # errors, and dates at midnight
    hidden: set[int] = field(default_factory=set)
    merges: list[tuple[Place, Place]] = field(default_factory=list)
    is_stray: bool = False


class TooManyCells(Exception):
    pass


def main(most_cells: int, library_folders: list[str]) -> None:
    """The bytes come on standard input, and what `load` gives is pickled on standard output."""
    sys.path += library_folders  # last, so that nothing there hides a standard module
    import python_calamine  # noqa: F401

    if sys.platform == "linux":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_LIMIT, _MEMORY_LIMIT))
    data = sys.stdin.buffer.read()
    sys.stdout.buffer.write(READY)
    sys.stdout.buffer.flush()
    pickle.dump(load(data, most_cells), sys.stdout.buffer)


def load(data: bytes, cells_left: int, is_careful: bool = False) -> tuple[list[Sheet], bool]:
    """The sheets, and whether their errors and hidden rows could be seen."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    # First, as the library loads an ods file whole when it opens it.
    unseen = _inspect(data, cells_left, is_careful)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets: list[Sheet] = []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        if (more := (unseen or {}).get(about.name, Unseen())).is_stray:
            sheets.append((about.name, False, (0, 0), [[STRAY]], frozenset(), frozenset()))
            continue
        sheet, merges = _open_sheet(workbook, about.name)
        corners = [*filter(None, (sheet.start, sheet.end)), *more.shown]
        (top, bottom), (left, right) = (
            ((min(side), max(side) + 1) for side in zip(*corners, strict=True))
            if corners
            else ((0, 0), (0, 0))
        )
        cells_left -= (bottom - top) * (right - left)
        if cells_left < 0:
            raise TooManyCells
        rows: list[list[Any]] = [[""] * (right - left) for _ in range(top, bottom)]
        if sheet.start is not None:
            at = sheet.start[1] - left
            for row, cells in enumerate(
                sheet.to_python(skip_empty_area=True), sheet.start[0] - top
            ):
                rows[row][at : at + len(cells)] = cells
        for (row, column), text in more.shown.items():
            rows[row - top][column - left] = text
        merged = _fill_merges(rows, (top, left), merges or more.merges)
        hidden = frozenset(row - top for row in more.hidden)
        sheets.append(
            (
                about.name,
                about.visible == SheetVisibleEnum.Visible,
                (top, left),
                rows,
                hidden,
                merged,
            )
        )
    return sheets, unseen is not None


def _open_sheet(workbook: Any, name: str) -> tuple[Any, list[tuple[Place, Place]] | None]:
    """Return the sheet, and its merged ranges unless the library cannot read this format's."""
    import python_calamine

    unsupported = getattr(python_calamine, "MergedCellsNotSupported", None)
    if unsupported is None:  # Before version 0.12, the library has no such option.
        sheet = workbook.get_sheet_by_name(name)
        return sheet, sheet.merged_cell_ranges
    try:
        sheet = workbook.get_sheet_by_name(name, load_merged_cells=True)
    except unsupported:
        return workbook.get_sheet_by_name(name, load_merged_cells=False), None
    return sheet, sheet.merged_cell_ranges


def _fill_merges(
    rows: list[list[Any]], origin: Place, merges: list[tuple[Place, Place]]
) -> frozenset[Place]:
    """Give each merged cell its range's value. Return the cells below a range's first row."""
    lower: set[Place] = set()
    for corners in merges:
        (top, left), (bottom, right) = ((row - origin[0], k - origin[1]) for row, k in corners)
        if 0 <= top < len(rows) and 0 <= left < len(rows[top]):
            columns = range(left, min(right + 1, len(rows[top])))
            for row in range(top, min(bottom + 1, len(rows))):
                rows[row][left : columns.stop] = [rows[top][left]] * len(columns)
                lower.update((row, k) for k in columns if row > top)
    return frozenset(lower)


def _inspect(data: bytes, most_cells: int, is_careful: bool) -> dict[str, Unseen] | None:
    """The result goes by sheet. It is None for a format that we cannot look into."""
    if not data.startswith(b"PK"):
        return _inspect_xls(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = {name.replace("\\", "/").casefold(): name for name in archive.namelist()}
    if "content.xml" in parts:
        return _inspect_ods(archive.read(parts["content.xml"]), most_cells)
    main = _targets(archive, parts, "").get("officeDocument", "xl/workbook.xml")
    if main not in parts or not main.endswith(".xml"):
        return None
    book, targets = (
        ElementTree.fromstring(archive.read(parts[main])),
        _targets(archive, parts, main),
    )
    # A library that cannot calculate stores 0, and asks the program that opens the file to do it.
    is_stale = any(_attribute(e, "fullCalcOnLoad") in ("1", "true") for e in book.iter())
    unseen = {}
    for sheet in book.iterfind(".//{*}sheet"):
        if (part := parts.get(targets.get(_attribute(sheet, "id"), ""))) is not None:
            xml = archive.read(part)
            unseen[sheet.get("name", "")] = own = _inspect_xlsx(xml, is_stale)
            own.is_stray = _is_stray(xml, most_cells, is_careful)
    return unseen


def _targets(archive: zipfile.ZipFile, parts: dict[str, str], part: str) -> dict[str, str]:
    """The parts that this one links to, by id and by kind. "" stands for the whole file."""
    folder, name = posixpath.split(part)
    links = parts.get(posixpath.join(folder, "_rels", f"{name}.rels"))
    return {
        key: posixpath.normpath(posixpath.join("/", folder, link.get("Target", "")))
        .lstrip("/")
        .casefold()
        for link in (ElementTree.fromstring(archive.read(links)) if links else ())
        for key in (link.get("Id", ""), link.get("Type", "").rpartition("/")[2])
    }


def _is_stray(xml: bytes, most_cells: int, is_careful: bool) -> bool:
    """Whether a few cells lie so far apart that the library would take too much memory for them."""
    if not is_careful and len(xml) > _SMALL_SHEET:  # then only this process is at stake
        return False
    places = _FILLED_CELL.findall(xml)
    rows = {int(row) for _, row in places} or {0}
    columns = {column_number(name.decode()) for name in {name for name, _ in places}} or {0}
    if (max(rows) - min(rows) + 1) * (max(columns) - min(columns) + 1) <= most_cells:
        return False
    if len(places) > 10:
        raise TooManyCells
    return True


def _attribute(element: ElementTree.Element, name: str, default: str = "") -> str:
    """Whatever its namespace."""
    return next((v for key, v in element.items() if key.rpartition("}")[2] == name), default)


def _inspect_xlsx(xml: bytes, is_stale: bool) -> Unseen:
    unseen, row = Unseen(), -1
    if not re.search(rb"""[<:]f[ >/]|t=["'][ed]["']|row [^>]*hidden=["'][1t]""", xml):  # as a rule
        return unseen
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if not element.tag.endswith("}row"):
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        if element.get("hidden") in ("1", "true"):
            unseen.hidden.add(row)
        for cell in element:
            column = column_number(cell.get("r", "")) if cell.get("r") else column + 1
            children = {child.tag.rpartition("}")[2]: child.text or "" for child in cell}
            value, kind = children.get("v", ""), cell.get("t")
            if kind == "e":
                unseen.shown[row, column] = value if value.startswith("#") else "#VALUE!"
            elif kind == "d" and value.endswith("T00:00:00") and value > "1905":
                unseen.shown[row, column] = value[:10]
            elif "f" in children and "is" not in children:
                is_empty_text = kind == "str" and "v" in children and not is_stale
                if (not value and not is_empty_text) or (value == "0" and is_stale):
                    unseen.shown[row, column] = _UNCALCULATED
        element.clear()
    return unseen


def column_number(reference: str) -> int:
    number = 0
    for letter in reference.rstrip("0123456789").upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def _inspect_ods(xml: bytes, cells_left: int) -> dict[str, Unseen]:
    sheets: dict[str, Unseen] = {}
    for table in ElementTree.fromstring(xml).iterfind(".//{*}table"):
        unseen = sheets.setdefault(_attribute(table, "name"), Unseen())
        # A few bytes can repeat a cell without end, so nothing is expanded outside the filled area.
        hidden, down, across = [], range(0), range(0)
        for rows, line in _repeats(table.iterfind(".//{*}table-row"), "rows"):
            if _attribute(line, "visibility", "visible") != "visible":
                hidden.append(rows)
            for columns, cell in _repeats(line, "columns"):
                kinds = [v for key, v in cell.items() if key.endswith("}value-type")]
                is_uncalculated = _attribute(cell, "formula") and not kinds and not len(cell)
                if kinds or is_uncalculated:
                    down, across = _hull(down, rows), _hull(across, columns)
                    if len(down) * len(across) > cells_left:
                        raise TooManyCells
                if "error" in kinds or is_uncalculated:
                    text = "".join(cell.itertext()) or _UNCALCULATED
                    unseen.shown.update(((r, c), text) for r in rows for c in columns)
                day, _, clock = _attribute(cell, "date-value").partition("T")
                if day > "1905" and not clock.strip("0:."):
                    text = day + " 00:00" * (":" in "".join(cell.itertext()))
                    unseen.shown.update(((r, c), text) for r in rows for c in columns)
                height, width = (
                    int(_attribute(cell, f"number-{way}-spanned", "1"))
                    for way in ("rows", "columns")
                )
                if height * width > 1:
                    unseen.merges.append(
                        ((rows[0], columns[0]), (rows[0] + height - 1, columns[0] + width - 1))
                    )
        for rows in hidden:
            unseen.hidden.update(range(max(rows.start, down.start), min(rows.stop, down.stop)))
        cells_left -= len(down) * len(across)
    return sheets


def _repeats(
    elements: Iterable[ElementTree.Element], way: str
) -> Iterator[tuple[range, ElementTree.Element]]:
    """Each element, with the rows or columns that it stands for."""
    at = 0
    for element in elements:
        count = int(_attribute(element, f"number-{way}-repeated", "1"))
        if count < 1:
            raise ValueError(f"{count} {way}")
        yield range(at, at := at + count), element


def _hull(so_far: range, more: range) -> range:
    return range(min(so_far.start, more.start), max(so_far.stop, more.stop)) if so_far else more


def _inspect_xls(data: bytes) -> dict[str, Unseen] | None:
    try:
        import xlrd

        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except Exception:  # It is missing, or stricter than the library that reads the values.
        return None
    sheets = {}
    for sheet in book.sheets():
        errors = {
            (row, column): xlrd.error_text_from_code.get(cell.value, "#VALUE!")
            for row in range(sheet.nrows)
            for column, cell in enumerate(sheet.row(row))
            if cell.ctype == xlrd.XL_CELL_ERROR
        }
        sheets[sheet.name] = Unseen(
            errors, {row for row, info in sheet.rowinfo_map.items() if info.hidden}
        )
    return sheets


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2:])
