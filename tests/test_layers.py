"""Imports run one way, between files and between folders. Type annotations are exempt."""

import ast
import graphlib
import re

import pytest

from support import ROOT

PACKAGE = ROOT / "src" / "wttga"
pytestmark = pytest.mark.skipif(not PACKAGE.exists(), reason="the source is not here")

# A part may use itself and the lines below its own. The longest name that fits a module counts.
LAYERS = """
    __main__
    cli
    __init__
    plot
    io.__init__
    io._reading io._writing
    io._reading.checks
    io._reading.building
    io._reading.inference
    io._reading.side_tables
    io._reading.own_settings
    io._reading.sources
    io._reading.settings
    io._reading.tables
    io._reading.values
    io._reading.grid io._reading.fields
    io
    _api _many operators rules
    _problem
    _annotations
    _result
    _driver
    _methods
    _input
    _machine
    capi
    _bindings
    _binary
    _core
    _search
    _exact
    _local_search
    _model
    _base _pyinstaller _support
"""
DEPTHS = {part: depth for depth, line in enumerate(LAYERS.splitlines()) for part in line.split()}


def sources():
    for path in PACKAGE.rglob("*"):
        if path.suffix in (".py", ".pyx", ".pxd"):
            yield ".".join(path.relative_to(PACKAGE).with_suffix("").parts), path


def imported_names(path):
    text = path.read_text("utf-8")
    names, nodes = [], [ast.parse(text)]
    for node in nodes:
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            names += [f"{node.module}.{alias.name}" for alias in node.names]
        elif not (isinstance(node, ast.If) and "TYPE_CHECKING" in ast.unparse(node.test)):
            nodes += ast.iter_child_nodes(node)
    return names


def compiled_uses():
    """The compiled files form one module, so a file uses those whose functions it calls."""
    texts = {}
    for module, path in sources():
        if path.suffix == ".pyx":
            texts[module] = re.sub(r'(?s:""".*?""")|#.*', "", path.read_text("utf-8"))
    homes = {
        name: module
        for module, text in texts.items()
        for name in re.findall(r"^cdef [\w *]+ \**(\w+)\(", text, re.M)
        if module != "capi"
    }
    return {
        module: {homes.get(name, module) for name in re.findall(r"(?<![\w.])(\w+)\(", text)}
        - {module}
        for module, text in texts.items()
    }


def longest_fit(name, known):
    words = name.split(".")
    for count in range(len(words), -1, -1):
        for candidate in (".".join(words[:count]), ".".join([*words[:count], "__init__"])):
            if candidate in known:
                return candidate
    raise AssertionError(name)


@pytest.fixture(scope="module")
def imports():
    uses = {module: set() for module, _ in sources()}
    uses |= compiled_uses()
    for module, path in sources():
        for name in imported_names(path) if path.suffix == ".py" else ():
            top, _, rest = name.partition(".")
            if top == "wttga":
                uses[module].add(longest_fit(rest, uses))
    return uses


def test_no_files_import_each_other_in_a_circle(imports):
    order = list(graphlib.TopologicalSorter(imports).static_order())
    assert order.index("_model.timing") < order.index("_core") < order.index("_problem")


def test_each_part_uses_only_those_below_it(imports):
    parts = {module: longest_fit(module, DEPTHS) for module in imports}
    assert [module for module, part in parts.items() if part == "__init__"] == ["__init__"]
    upward = [
        (module, other)
        for module, used in imports.items()
        for other in used
        if parts[module] != parts[other] and DEPTHS[parts[module]] >= DEPTHS[parts[other]]
    ]
    assert upward == []


def test_a_pxd_file_holds_only_data():
    for path in PACKAGE.rglob("*.pxd"):
        assert not re.search(r"\).* nogil:\n", path.read_text("utf-8")), path


def test_msvc_is_forced_to_inline_only_the_lanes_own_operations():
    """It never finishes a function into which whole loops are forced."""
    forcing = re.compile("LANES_INLINE|__forceinline|always_inline")
    compiled = [path for path in PACKAGE.rglob("*") if path.suffix in (".h", ".pyx", ".pxd")]
    (lanes,) = (path for path in compiled if forcing.search(path.read_text("utf-8")))
    assert lanes.name == "lanes.h"
    assert not re.search(r"\b(for|while) \(", lanes.read_text("utf-8"))


def test_the_command_line_uses_only_the_public_api_and_io(imports):
    used = {other for module in imports if module.startswith("cli.") for other in imports[module]}
    assert {other.partition(".")[0] for other in used} == {"__init__", "cli", "io"}
    sources = "".join(path.read_text("utf-8") for path in (PACKAGE / "cli").glob("*.py"))
    assert not re.search(r"\bwttga\._", sources)


def test_writing_uses_nothing_of_reading(imports):
    used = {other for module in imports if "._writing" in module for other in imports[module]}
    assert used
    assert not [module for module in used if "._reading" in module]
