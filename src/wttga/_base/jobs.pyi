"""This module has C names only, which its .pxd declares."""
