"""AMPL and GLPK data to cells: parameters by job, as lists or as a table."""

import re
from collections.abc import Mapping
from dataclasses import replace

from wttga.io._errors import ReadError, listed, quoted
from wttga.io._reading.grid import Grid, Leftover, from_records
from wttga.io._reading.tables.header_search import role_among

_TOKEN = re.compile(r"""'[^']*'|"[^"]*"|:=|:|[^\s,:\[\]]+""")
_COMMENT = re.compile(r"""('[^'\n]*'|"[^"\n]*")|#.*|/\*[\s\S]*?(?:\*/|\Z)""")
_DEFAULT = re.compile(r"\bparam\s+(\w+)[^;]{0,200}?\bdefault\s+([-+.\d]+)\s*[,;<>]")

Parameter = dict[str, str]  # A parameter has a value for each job.


def is_ampl(text: str) -> bool:
    return re.search(r"^[ \t]*param\b[^,;\n]*(:=|:|\{|;)", text[:100_000], re.M) is not None


def read_ampl(text: str, wanted: Mapping[str, str]) -> Grid:
    text = _COMMENT.sub(lambda found: found[1] or "\n" * found[0].count("\n"), text)
    data = re.search(r"^[ \t]*data[ \t]*;", text, re.M)  # A model may come before it.
    line = text.count("\n", 0, data.end() if data else 0) + 1
    parameters: dict[str, Parameter] = {}
    defaults = dict(_DEFAULT.findall(text, 0, data.end() if data else 0))
    sets: dict[str, list[str]] = {}
    for statement in text[data.end() if data else 0 :].split(";"):
        place = line + statement.count("\n", 0, len(statement) - len(statement.lstrip()))
        line += statement.count("\n")
        tokens = [token.strip("'\"") for token in _TOKEN.findall(statement)]
        if tokens[:1] == ["set"] and len(tokens) > 2:
            sets[tokens[1]] = tokens[2 + (tokens[2] == ":=") :]
        elif tokens not in ([], ["end"]) and not _add_parameters(tokens, parameters, defaults):
            raise ReadError(
                f"line {place}: of AMPL and GLPK data, only sets and parameters with one value "
                f"for each job are read, not {quoted(' '.join(tokens[:6]))}; save the jobs as CSV"
            )
    times = next((k for k, v in parameters.items() if v and role_among(k, wanted) == "p"), "")
    if not (jobs := list(parameters.get(times, ()))):
        raise ReadError(
            f"this AMPL or GLPK data has no processing times among {listed(parameters)}; "
            "name them with --columns p=NAME"
        )
    known = set(jobs)
    for keys in (*sets.values(), *parameters.values()):
        if known < {*keys} and times not in defaults:
            job = next(job for job in keys if job not in known)
            raise ReadError(f"in this AMPL or GLPK data, job {quoted(job)} has no processing time")
        if known < {*keys}:
            jobs, known = list(keys), {*keys}
    for name in defaults:
        parameters.setdefault(name, {})
    by_job = {
        name: values
        for name, values in parameters.items()
        if values.keys() <= known and (values or role_among(name, wanted) in ("w", "d"))
    }
    records = [
        {"id": job, **{name: by_job[name].get(job, defaults.get(name, "")) for name in by_job}}
        for job in jobs
    ]
    unused = [Leftover("set", name, [sets[name]]) for name in sets if set(sets[name]) != known]
    unused += [
        Leftover("parameter", name, [[*values.values()] or [defaults[name]]])
        for name, values in parameters.items()
        if name not in by_job
    ]
    return replace(from_records(records, "AMPL job"), unused=tuple(unused))


def _add_parameters(
    tokens: list[str], parameters: dict[str, Parameter], defaults: dict[str, str]
) -> bool:
    """Take in one statement. False if it is of another form."""
    cut = tokens.index(":=") if ":=" in tokens else len(tokens)
    names, values, default = tokens[1:cut], tokens[cut + 1 :], None
    if "default" in names[:-1]:
        at = names.index("default")
        default, names = names[at + 1], names[:at] + names[at + 2 :]
    if names[:1] == [":"]:  # This is a table, which may name its set first.
        names = names[3:] if names[2:3] == [":"] else names[1:]
    elif len(names) != 1:
        return False
    elif len(values) == 1:
        default, values = values[0], []
    width = len(names) + 1
    jobs = values[::width]
    is_whole = len(values) % width == 0 and len(set(jobs)) == len(jobs) and bool(values or default)
    if (
        tokens[0] != "param"
        or not is_whole
        or ":" in (*names, *values)
        or parameters.keys() & names
    ):
        return False
    for k, name in enumerate(names, 1):
        cells = zip(jobs, values[k::width], strict=True)
        parameters[name] = {
            job: value if value != "." else default or defaults.get(name, "")
            for job, value in cells
        }
        if default is not None:
            defaults[name] = default
    return True
