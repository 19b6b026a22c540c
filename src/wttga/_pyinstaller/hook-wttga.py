"""What PyInstaller cannot see: modules that only other Cython code or a name loads."""

from importlib.util import find_spec

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

datas = collect_data_files("wttga", includes=["**/page.css", "**/page.js"])
hiddenimports = collect_submodules("wttga", lambda name: "_pyinstaller" not in name)
hiddenimports += [name for name in ("tqdm", "xlsxwriter") if find_spec(name)]
if find_spec("matplotlib"):
    hiddenimports += ["matplotlib.pyplot"]
    hiddenimports += [f"matplotlib.backends.backend_{kind}" for kind in ("agg", "pdf", "svg")]
