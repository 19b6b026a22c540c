"""Job files in, schedules out."""

from wttga.io._errors import ReadError
from wttga.io._instance import Instance
from wttga.io._reading.read import read, read_all

__all__ = ["Instance", "ReadError", "read", "read_all"]
