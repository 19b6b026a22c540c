"""The command line's grammar."""

from __future__ import annotations

import argparse
import re
from typing import Any, NoReturn

from wttga import __version__
from wttga.cli._streams import tell
from wttga.io._reading.settings import COLUMN_SEPARATOR, LISTS, ReadKeywords
from wttga.io._reading.tables.headings import role_of
from wttga.io._reading.values.numbers import share_in
from wttga.io._text import printable

READ_OPTIONS = list(ReadKeywords.__annotations__)
SOLVE_OPTIONS = [
    *("method", "time_limit", "max_generations", "target", "gap", "seed", "workers"),
    *("prove", "memory_limit"),
]

_FILES: dict[str, Any] = {"metavar": "FILE", "action": "append", "default": []}
_TABLES: dict[str, Any] = {"metavar": "FILE|SHEET", "action": "append"}


class _Repeatable(argparse.Action):
    """Join the values of an option that takes a list. Of others, keep the last, and say so."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        args: argparse.Namespace,
        value: Any,
        option: str | None = None,
    ) -> None:
        seen = vars(args).setdefault("seen", set())
        if option is not None and self.dest in seen:
            old = getattr(args, self.dest)
            dropped: list[Any] = []
            if self.dest in LISTS:
                value, dropped = _joined(old, value, self.dest)
            elif old != value:
                dropped = [old]
            for one in dropped:
                tell(f"note: {option} is given again, so {one} is not used")
        seen.add(self.dest)
        setattr(args, self.dest, value)


def _joined(old: str, new: str, name: str) -> tuple[str, list[str]]:
    """Return both lists as one, and the old items that a new one for the same key replaces."""
    if name in ("skip", "ignore"):
        return f"{old},{new}", []
    pattern = COLUMN_SEPARATOR if name == "columns" else ","
    before, after = (re.split(pattern, text) for text in (old, new))

    def key(item: str) -> str:
        word = item.partition("=")[0].strip().casefold() if "=" in item else ""
        return word if name == "weights" else role_of(word) or word

    keys = set(map(key, after))
    kept = [item for item in before if key(item) not in keys]
    return ",".join(kept + after), [item for item in before if item not in kept + after]


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.register("action", None, _Repeatable)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"wttga: {printable(message)} (see {self.prog} --help)\n")


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="wttga",
        description="Order jobs on one machine or several, for the least total weighted tardiness.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"wttga {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    def add_command(name: str, summary: str) -> argparse.ArgumentParser:
        # An abbreviation that works today could be ambiguous after the next release.
        return commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)

    solve = add_command("solve", "find the best order of the jobs in each file")
    evaluate = add_command("evaluate", "give the cost of the jobs in the file's own order")
    for command in (solve, evaluate):
        _add_output(command)
        _add_reading(command)
    _add_search(solve)

    template = add_command("template", "write a small workbook of orders and machines to fill in")
    template.add_argument("file", metavar="FILE.xlsx", help="a name that is not taken")
    template.set_defaults(format="table")

    add = add_command("generate", "draw a random problem, by Potts and Van Wassenhove").add_argument
    add("n", type=int, help="the number of jobs")
    add("--tardiness-factor", type=float, default=0.6, help="0 to 1; higher is later (0.6)")
    add("--due-date-range", type=float, default=0.6, help="0 to 1; higher is more spread (0.6)")
    add("--seed", type=int, default=0)
    add("--format", choices=("csv", "json"), default="csv")
    add("-o", "--output", **_FILES, help="write .csv, .json or .xlsx instead of printing")
    return parser


def _add_output(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help="CSV, JSON, a workbook or a benchmark file; - for standard input",
    )
    add = command.add_argument_group("output").add_argument
    add("--format", choices=("table", "csv", "json"), default="table", help="of standard output")
    add("-o", "--output", **_FILES, help="also write .csv, .json, .xlsx or .html")
    add("--plot", **_FILES, help="draw a Gantt chart as .png, .svg or .pdf")
    add("--all-notes", action="store_true", help="show the routine notes too")


def _add_reading(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("tables").add_argument
    add("--columns", metavar="p=NAME,...", help="the column of each field, by name or number")
    add("--weights", metavar="High=5,Low=1", help="a weight for each priority in a column")
    add("--where", metavar="COLUMN=VALUE", action="append", help="keep only these rows")
    add("--skip", metavar="ROWS", help="leave out hidden, finished or repeated rows; or none")
    add("--ignore", metavar="NAMES", help="columns, sheets or labels that do not matter")
    add("--strict", action="store_true", help="refuse a file whose reading raises a doubt")
    add("--sheet", help="by name, or number from 1")
    add("--encoding", help="such as cp1250")
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark, . or ,")
    add = command.add_argument_group("changeovers and machines").add_argument
    add("--setups", metavar="FILE|SHEET|TIME", action="append", help="from and to; several add up")
    add("--current", metavar="FAMILY", help="what the machine is set up for at the start")
    add("--machines", metavar="N|A,B|FILE|SHEET", help="choose each job's machine among these")
    add("--by", metavar="COLUMN", help="plan each machine in this column on its own")
    add = command.add_argument_group("files with no header").add_argument
    add("--order", help="of the fields, such as pwd, pdw or id,p,w,d")
    add("--jobs", type=int, metavar="N", help="in each instance of a stream of numbers")
    add(
        "--common-due-date",
        metavar="SHARE",
        help="of the total time, for lines of p, earliness weight and w with no header",
    )
    add("--instance", help="only this one, by name or number from 1")
    add = command.add_argument_group("time").add_argument
    add("--start", help="when the machine is free: a number (0), or a date and time (now)")
    add("--unit", help="s, min, h, d or w, for lateness and bare numbers; or as in p=h,d=d")
    add("--date-order", choices=("dmy", "mdy", "ymd"), help="how to read 03/04/2027")
    add("--calendar", metavar="HOURS", help='working time, such as "mon-fri 08:00-16:00"')
    add(
        "--holidays",
        metavar="DATES",
        action="append",
        help="such as 2027-01-06,2027-08-02..2027-08-13, or a file",
    )
    add("--downtime", **_TABLES, help="rows of machine, from and to: hours taken away")
    add("--overtime", **_TABLES, help="rows of machine, from and to: hours added")
    add("--no-pause", action="store_true", help="no job may be left half done over a break")
    add = command.add_argument_group("costs").add_argument
    add("--lateness", choices=("working", "elapsed"), help="whether it stops outside --calendar")
    add("--late-penalty", metavar="N", help="the cost of each job that is late at all")
    add("--setup-weight", metavar="N", help="the cost of each unit of setup time")
    add = command.add_argument_group("planning again").add_argument
    add("--now", metavar="TIME", help="roll a written plan forward to this time")
    add("--freeze-until", metavar="TIME", help="keep a plan's jobs that were to begin before then")
    add("--move-cost", metavar="N", help="of each job that leaves its machine; 0 for the cheapest")


def _share(text: str) -> float:
    if (share := share_in(text)) is None or not 0 <= share < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is no share below 100%; write it as 1% or 0.01")
    return share


def _add_search(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("search").add_argument
    add("--method", choices=("memetic", "genetic", "binary"), default="memetic")
    add("--time-limit", type=float, metavar="SECONDS", help="for each instance")
    add("--max-generations", type=int, metavar="N")
    add("--target", type=float, metavar="COST", help="stop at this cost or below")
    add("--gap", type=_share, help="stop once at most so much could still be saved, such as 1%%")
    add("--initial", metavar="IDS", help="start from this order, such as B,A,C; or 'file'")
    add("--seed", type=int, help="of the random choices (0)")
    add("--workers", type=int, default=1, metavar="N", help="threads; -1 for all cores")
    add("--prove", action="store_true", help="prove the schedule optimal")
    add("--memory-limit", type=float, metavar="BYTES", help="of the proof (2e9)")
    add("--progress", action=argparse.BooleanOptionalAction, help="a bar (default: on a terminal)")
