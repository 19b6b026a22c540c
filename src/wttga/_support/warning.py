"""Warnings that point at the caller's own line, however deep the package's calls are."""

import inspect
import warnings


def warn_caller(message: str) -> None:
    frame, level = inspect.currentframe(), 1
    while frame is not None and str(frame.f_globals.get("__name__")).startswith("wttga."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
