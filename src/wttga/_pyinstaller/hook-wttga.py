"""What PyInstaller cannot see: the cimports of compiled modules, and what is imported by name."""

from importlib.util import find_spec

from PyInstaller.utils.hooks import collect_submodules

hiddenimports = collect_submodules("wttga", lambda name: "_pyinstaller" not in name)
hiddenimports += [name for name in ("tqdm", "xlsxwriter") if find_spec(name)]
if find_spec("matplotlib"):
    hiddenimports += ["matplotlib.pyplot"]
    hiddenimports += [f"matplotlib.backends.backend_{kind}" for kind in ("agg", "pdf", "svg")]
