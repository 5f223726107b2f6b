"""What the scripts `compare` and `rebuild` share: their options, and finding the tools to time."""

import shutil
import subprocess
import sys
from os import environ
from pathlib import Path

BENCHES = Path(__file__).resolve().parent
ROOT = BENCHES.parent


def add_quern_option(parser):
    parser.add_argument("--quern", metavar="FILE", help="time this binary instead of making a release build")


def find_quern(given):
    """The binary that the user named, or else a fresh release build."""
    if given:
        require(given)
        return given
    require("cargo")
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return ROOT / environ.get("CARGO_TARGET_DIR", "target") / "release/quern"


def require(*tools):
    if missing := [tool for tool in tools if not shutil.which(tool)]:
        sys.exit("not installed: " + ", ".join(missing))


def positive(text):
    if (number := int(text)) < 1:
        raise ValueError(text)
    return number
