"""Run mypy on the source. It does not follow the package mapping, so it is given a link.

Usage: python scripts/typecheck.py [PACKAGE...], for example extremum.solvers.linear.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def main() -> int:
    everything = [f"extremum.{init.parent.name}" for init in sorted(ROOT.glob("*/__init__.py"))]
    packages = [word for name in sys.argv[1:] or everything for word in ("-p", name)]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "extremum").symlink_to(ROOT, target_is_directory=True)
        options = ["--config-file", ROOT / "pyproject.toml", "--cache-dir", ROOT / ".mypy_cache"]
        command = [sys.executable, "-m", "mypy", *options, *packages]
        return subprocess.call(command, cwd=folder, env={**os.environ, "MYPYPATH": folder})


if __name__ == "__main__":
    sys.exit(main())
