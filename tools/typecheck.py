"""Type-check the source with basedpyright: `python tools/typecheck.py [PATH ...]`.

The tools are checked as CPython. What runs on a board is checked against the MicroPython stubs
of each port, which the first run installs into typings/.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import boards

ROOT = Path(__file__).resolve().parents[1]
TYPINGS = ROOT / "typings"
STUBS_VERSION = "1.28.0.post4"
PORTS = ("rp2", "esp32")
BOARD_FOLDERS = ("lib", "firmware", "boards")
IMPORT_ROOTS = ("tools", "lib", "firmware", ".")


@dataclass
class Result:
    target: str
    file_count: int
    complaints: list[str]


def sources(paths: list[Path]) -> list[Path]:
    files = [file for path in paths for file in (path.rglob("*.py") if path.is_dir() else [path])]
    return sorted({file.resolve() for file in files})


def targets_of(file: Path) -> tuple[str, ...]:
    """Either "host", or the ports on which the file runs."""
    if not any(file.is_relative_to(ROOT / folder) for folder in BOARD_FOLDERS):
        return ("host",)
    if file.parent == ROOT / "boards":
        if file.stem in boards.NAMES:
            return (boards.declaration(file.stem)["PORT"],)
        if file.stem.startswith("port_"):
            return (file.stem.removeprefix("port_"),)
    return PORTS


def install_stubs(port: str) -> Path:
    folder = TYPINGS / f"{port}-{STUBS_VERSION}"
    if not folder.exists():
        print(f"Installing MicroPython's {port} stubs into typings/", file=sys.stderr)
        TYPINGS.mkdir(exist_ok=True)
        # Renamed once complete, so that an interrupted download is not taken for the stubs.
        unfinished = Path(tempfile.mkdtemp(dir=TYPINGS))
        package = f"micropython-{port}-stubs=={STUBS_VERSION}"
        command = [sys.executable, "-m", "pip", "install", "-q", "--target", unfinished, package]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode:
            shutil.rmtree(unfinished)
            sys.exit(f"{done.stderr}Could not install {package}.")
        unfinished.rename(folder)
    return folder


def configuration(target: str) -> dict[str, object]:
    shared: dict[str, object] = {
        "typeCheckingMode": "standard",
        "pythonVersion": "3.11",
        "extraPaths": [str(ROOT / folder) for folder in IMPORT_ROOTS],
        "reportMissingModuleSource": False,  # stubs have none
    }
    if target == "host":
        return shared | {"stubPath": "none"}
    stubs = str(install_stubs(target))
    # As the typeshed too, they replace CPython's standard library with MicroPython's.
    return shared | {"stubPath": stubs, "typeshedPath": stubs, "pythonPlatform": "Linux"}


def check(target: str, files: list[Path]) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        project = Path(folder) / "pyrightconfig.json"
        project.write_text(json.dumps(configuration(target)), encoding="utf-8")
        command = [sys.executable, "-m", "basedpyright", "--outputjson", "-p", project, "-"]
        command += ["--pythonpath", sys.executable]
        names = "\n".join(map(str, files))
        done = subprocess.run(command, input=names, capture_output=True, encoding="utf-8")
    if done.returncode not in (0, 1) or not done.stdout.strip():
        return Result(target, 0, [f"basedpyright failed: {done.stderr or done.stdout}".strip()])
    report = json.loads(done.stdout)
    complaints = [describe(found) for found in report["generalDiagnostics"]]
    file_count = report["summary"]["filesAnalyzed"]
    if file_count < len(files):
        complaints.append(f"only {file_count} of {len(files)} files were checked")
    return Result(target, len(files), complaints)


def describe(diagnostic: dict) -> str:
    file = Path(diagnostic["file"])
    name = file.relative_to(ROOT) if file.is_relative_to(ROOT) else file
    line = diagnostic.get("range", {}).get("start", {}).get("line", 0) + 1
    return f"{name}:{line}: {diagnostic['message']} [{diagnostic.get('rule', 'syntax')}]"


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    everything = [ROOT / folder for folder in (*BOARD_FOLDERS, "tools")]
    parser.add_argument("paths", nargs="*", type=Path, default=everything, metavar="PATH")
    paths = parser.parse_args(argv).paths
    for path in paths:
        if not path.exists() or not sources([path]):
            parser.error(f"no Python source at {path}")

    work: dict[str, list[Path]] = {}
    for file in sources(paths):
        for target in targets_of(file):
            work.setdefault(target, []).append(file)
    with ThreadPoolExecutor() as pool:
        results = list(pool.map(check, work, work.values()))

    # Code that runs on both ports usually has the same fault on both: say it once.
    for complaint in dict.fromkeys(line for result in results for line in result.complaints):
        print(complaint)
    for result in results:
        print(f"{result.target}: {result.file_count} files, {len(result.complaints)} problems")
    return 1 if any(result.complaints for result in results) else 0


if __name__ == "__main__":
    sys.exit(main())
