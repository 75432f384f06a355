"""Print a file, or the test page, with lp on an emulated LA75."""

import shutil
import sys
from pathlib import Path

from scripts.private_cups import ROOT, PrivateCups

_COMPLETED = 9


def main() -> None:
    with PrivateCups() as cups:
        file = Path(sys.argv[1]) if sys.argv[1:] else cups.folder / "test-page.pdf"
        if not sys.argv[1:]:
            cups.fanfold("test-page", "-m", "la75", "--output", file)
        print(f"fanfold add la75 -m la75\nlp -d la75 {file.name}", flush=True)
        cups.fanfold("add", "la75", "-m", "la75", "--device", cups.emulator)
        number = cups.submit("la75", file.absolute())
        job = cups.wait(number, seconds=3600)
        printed = cups.output("la75", number)
        if job["job-state"] != _COMPLETED or not printed:
            sys.exit(f"demo: nothing was printed: {job.get('job-printer-state-message')}")
        result = ROOT / "build/demo" / f"{file.stem}-la75.pdf"
        result.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(printed, result)
        print(f"The printed pages are in {result}")


if __name__ == "__main__":
    try:
        main()
    except RuntimeError as error:
        sys.exit(f"demo: {error}")
