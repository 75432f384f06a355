"""The host's time and memory on long documents, beside Ghostscript's."""

import tempfile
from pathlib import Path

from benchmarks.documents import LONG_MANUAL, write_pages
from benchmarks.measure import FANFOLD, Cost, ghostscript, run

_TRIES = {1: 5, 100: 3, 1000: 1}


def _best(command: list[str], output: Path, tries: int) -> Cost:
    return min(run(command, output) for _ in range(tries))


def main() -> None:
    print("| Program | Pages | Seconds | First byte, seconds | Peak MB |")
    print("|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        stream, other = folder / "stream", folder / "other"
        convert = [*FANFOLD, "convert", "-m", "la75"]
        emulate = [*FANFOLD, "emulate", "-m", "la75", "--output", str(folder / "paper.pdf")]
        for pages, tries in _TRIES.items():
            pdf = str(write_pages(LONG_MANUAL, pages, folder / "document.pdf"))
            programs = {
                "gs la75": ([*ghostscript("la75"), pdf], other),
                "convert": ([*convert, pdf], stream),
                "convert, draft": ([*convert, "-o", "print-quality=draft", pdf], other),
                "emulate to PDF": ([*emulate, str(stream)], other),
            }
            for program, (command, output) in programs.items():
                cost = _best(command, output, tries)
                first = f"{cost.first_byte:.2f}" if output.stat().st_size else ""
                cells = (
                    program,
                    f"{pages:,}",
                    f"{cost.seconds:.2f}",
                    first,
                    f"{cost.megabytes:.0f}",
                )
                print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
