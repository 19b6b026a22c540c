"""The ``wttga`` command."""

from wttga.cli._command import main

__all__ = ["main"]
