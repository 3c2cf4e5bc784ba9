"""Sets up a fresh checkout in .venv and runs one task. Needs nothing but Python 3.11 or later.

python tools/start.py sim     any `hygro` command, with its arguments
python tools/start.py test    the tests, with any arguments for pytest
python tools/start.py lint    ruff and the type checker
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PYTHON = str(ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def install(extras: str) -> None:
    """Does nothing while pyproject.toml is as it was at the last install."""
    stamp = ENVIRONMENT / f"installed{extras}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing into {ENVIRONMENT}, once.", file=sys.stderr)
    if not (ENVIRONMENT / "created").exists():
        venv.create(ENVIRONMENT, with_pip=True)
        (ENVIRONMENT / "created").touch()
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "--editable", f".{extras}"], cwd=ROOT, check=True, stdout=sys.stderr)
    stamp.write_text(wanted)


def run(task: str, arguments: list[str]) -> int:
    if task == "test":
        install("[test]")
        # The slow tests lie side by side, so an idle worker must be able to take some over.
        workers = ("--numprocesses", "auto", "--dist", "worksteal")
        return subprocess.call([PYTHON, "-m", "pytest", *workers, *arguments], cwd=ROOT)
    if task == "lint":
        install("[test,emulator,lint]")
        checks = (
            ["-m", "ruff", "check"],
            ["-m", "ruff", "format", "--check"],
            ["tools/typecheck.py"],
        )
        return max(subprocess.call([PYTHON, *check], cwd=ROOT) for check in checks)
    install("")
    return subprocess.call([PYTHON, "-m", "hygro", task, *arguments])


def main() -> int:
    if sys.version_info < (3, 11):
        sys.exit("Hygro needs Python 3.11 or later.")
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    try:
        return run(sys.argv[1], sys.argv[2:])
    except subprocess.CalledProcessError:
        sys.exit("The installation failed. Mend the cause given above, and run this again.")
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
