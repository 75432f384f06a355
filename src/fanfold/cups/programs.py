"""The programs that CUPS runs, as scripts of a few lines."""

from pathlib import Path
from typing import NamedTuple

SYSTEM_PYTHON = "/usr/bin/python3"


class Program(NamedTuple):
    # Below CUPS's ServerBin.
    path: str
    module: str
    function: str
    mode: int = 0o755


PROGRAMS = (
    Program("filter/fanfold-direct", "filters", "direct"),
    Program("filter/fanfold-pdf", "filters", "pdf"),
    Program("filter/fanfold-prepare", "prepare", "prepare"),
    # CUPS runs a backend as root if others may not run it, and only root can open every port.
    Program("backend/fanfold", "backend", "backend", 0o744),
)


def script(program: Program, python: str = SYSTEM_PYTHON, library: Path | None = None) -> str:
    """`library` is the folder that holds the package, if `python` does not find it by itself."""
    finding = f"import sys\n\nsys.path.insert(0, {str(library)!a})\n" if library else ""
    return (
        f"#!{python} -I\n{finding}from fanfold.cups.entry import run\n\n"
        f'run("{program.module}", "{program.function}")\n'
    )
