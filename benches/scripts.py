"""What the benchmark scripts share: their options, finding the tools to time, and making texts."""

import shutil
import subprocess
import sys
from argparse import ArgumentParser
from os import environ
from pathlib import Path

BENCHES = Path(__file__).resolve().parent
ROOT = BENCHES.parent

Command = list[str | Path]


def add_quern_option(parser: ArgumentParser) -> None:
    parser.add_argument("--quern", metavar="FILE", help="time this binary instead of making a release build")


def find_quern(given: str | None) -> str:
    """The binary that the user named, or else a fresh release build."""
    if given:
        require(given)
        return given
    require("cargo")
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return str(ROOT / environ.get("CARGO_TARGET_DIR", "target") / "release/quern")


def require(*tools: str) -> None:
    if missing := [tool for tool in tools if not shutil.which(tool)]:
        sys.exit("not installed: " + ", ".join(missing))


def positive(text: str) -> int:
    if (number := int(text)) < 1:
        raise ValueError(text)
    return number


def each(count: int, text: str, between: str = "") -> str:
    """Repeats the text, with a rising number for `#` and the number after that for `%`."""
    return between.join(text.replace("#", str(n)).replace("%", str(n + 1)) for n in range(count))
