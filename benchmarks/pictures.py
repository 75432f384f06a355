"""Makes the README's two pictures, from real emulator output."""

import tempfile
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

import fanfold
from benchmarks.documents import SAMPLES, write_pages
from benchmarks.measure import FANFOLD, run
from benchmarks.pages import DRIVERS

_DOCS = Path(__file__).resolve().parent.parent / "docs"
_DPI = 216
_CAPTION = 70


def _printed(command: list[str], folder: Path) -> tuple[Image.Image, str]:
    run(command, folder / "stream")
    report = fanfold.emulate(folder / "stream", "la75", output=folder / "page.png")
    with Image.open(folder / "page.png") as page:
        return page.convert("L"), f"{report.bytes:,} bytes, {report.seconds:.0f} s"


def _crop(page: Image.Image, *inches: float) -> Image.Image:
    left, top, right, bottom = (round(length * _DPI) for length in inches)
    return page.crop((left, top, right, bottom))


def _save(picture: Image.Image, name: str) -> None:
    picture.quantize(8).save(_DOCS / name, optimize=True)


def _side_by_side(folder: Path) -> None:
    pdf = str(write_pages(SAMPLES[0], 1, folder / "page.pdf"))
    font = ImageFont.truetype("DejaVuSans.ttf", 32)
    width, height = 3.4, 2.4
    picture = Image.new(
        "L", (round((3 * width + 0.4) * _DPI), round(height * _DPI) + _CAPTION), 225
    )
    for index, driver in enumerate((DRIVERS[0], DRIVERS[2], DRIVERS[1])):
        page, cost = _printed([*driver.command, pdf], folder)
        left = round(index * (width + 0.2) * _DPI)
        picture.paste(_crop(page, 1.1, 1.1, 1.1 + width, 1.1 + height), (left, _CAPTION))
        ImageDraw.Draw(picture).text((left + 12, 16), f"{driver.name}: {cost}", 0, font)
    _save(picture, "side-by-side.png")


def _test_page(folder: Path) -> None:
    run([*FANFOLD, "test-page", "-m", "la75"], folder / "test.pdf")
    page, _ = _printed([*FANFOLD, "convert", "-m", "la75", str(folder / "test.pdf")], folder)
    _save(_crop(page, 0.3, 0.3, 7.2, 4.5), "test-page.png")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        _side_by_side(Path(name))
        _test_page(Path(name))


if __name__ == "__main__":
    main()
