import json

import pytest

from wttga.cli import main


@pytest.fixture
def run(capsys):
    def run(*arguments, status=0):
        assert main(list(map(str, arguments))) == status
        return capsys.readouterr()

    return run


@pytest.fixture
def solve(run):
    def solve(*arguments, command="solve"):
        lines = run(command, *arguments, "--format", "json").out.splitlines()
        return list(map(json.loads, lines))

    return solve
