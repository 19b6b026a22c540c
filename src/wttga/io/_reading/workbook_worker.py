"""Run as a script: a workbook's bytes on standard input, its pickled sheets on standard output.

It has a process of its own because a small damaged file can make the library ask for more
memory than there is, which ends the process that asked.
"""

import contextlib
import io
import pickle
import sys
from typing import Any

TOO_MANY_CELLS = 3  # an exit status
_MEMORY_LIMIT = 3_000_000_000


def main(cells_left: int) -> int:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    if sys.platform == "linux":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_LIMIT, _MEMORY_LIMIT))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets: list[tuple[str, bool, tuple[int, int], list[list[Any]]]] = []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        cells_left -= sheet.height * sheet.width
        if cells_left < 0:
            return TOO_MANY_CELLS
        rows = sheet.to_python(skip_empty_area=True) if sheet.start is not None else []
        visible = about.visible == SheetVisibleEnum.Visible
        sheets.append((about.name, visible, sheet.start or (0, 0), rows))
    pickle.dump(sheets, sys.stdout.buffer)
    return 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1])))
