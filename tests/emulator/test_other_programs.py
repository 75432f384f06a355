"""Bytes that neither our encoders nor our emulator had a part in."""

import io
import subprocess

import numpy as np
import pytest
from PIL import Image

from fanfold.sheet import Colour
from tests.support.documents import pdf, saved, statement
from tests.support.paper import converted, dots, emulated, places


def run(*command, stdin=None):
    return subprocess.run(command, input=stdin, capture_output=True, check=True).stdout


def ghostscript(device, resolution):
    # Each device has its own default screen, so one is set for all.
    screen = "<</Install {30 45 {add 2 div} setscreen}>> setpagedevice"
    document = pdf(lambda pen: (statement(pen), pen.box(60, 40, 2, 2)))
    return run(
        "gs",
        "-q",
        f"-sDEVICE={device}",
        f"-r{resolution}",
        "-o",
        "-",
        "-c",
        screen,
        "-f",
        "-",
        stdin=document,
    )


def from_corner(found):
    top, left = min(y for y, _ in found), min(x for _, x in found)
    return {(y - top, x - left) for y, x in found}


@pytest.mark.parametrize(
    ("device", "model", "across", "down"),
    [
        ("la75", "la75", 144, 72),
        ("la70", "la75", 144, 144),
        ("la50", "la50", 144, 72),
        ("okiibm", "proprinter", 120, 72),
    ],
)
def test_ghostscripts_stream_matches_its_own_bitmap(device, model, across, down):
    result = emulated(ghostscript(device, f"{across}x{down}"), model)
    bitmap = ~np.asarray(Image.open(io.BytesIO(ghostscript("pbmraw", f"{across}x{down}"))))
    assert result.faults == []
    assert bitmap.sum() > 10000
    assert from_corner(dots(result.pages[0], across, down)) == from_corner(places(bitmap))


def test_ghostscripts_ibmpro_device_uses_an_epson_command():
    assert (
        "ESC * is an Epson command, unknown to this printer"
        in emulated(ghostscript("ibmpro", "240x72"), "proprinter").faults
    )


def test_ppmtosixel_is_read_dot_for_dot():
    palette = np.array([(255, 255, 255), (0, 0, 0), (255, 0, 0), (51, 153, 204)], np.uint8)
    indices = np.random.default_rng(1).integers(0, 4, (20, 50))
    [page] = emulated(
        run("ppmtosixel", stdin=saved(Image.fromarray(palette[indices]), "PPM")), "lj250"
    ).pages
    for index in (1, 2, 3):
        assert dots(page, 90, 90, Colour(*palette[index])) == places(indices == index)


@pytest.mark.parametrize(("quality", "down"), [("normal", 72), ("high", 144)])
def test_libsixel_reads_our_sixel_dot_for_dot(quality, down, tmp_path):
    stream = converted(pdf(statement), print_quality=quality)
    start = stream.index(b"\x1bP")
    # libsixel is a screen decoder: it needs an ink that differs from its background.
    body = stream.index(b"-", start)
    (tmp_path / "page.six").write_bytes(stream[start:body] + b"#1;2;100;0;0#1" + stream[body:])
    run("sixel2png", "-i", tmp_path / "page.six", "-o", tmp_path / "page.png")
    red = (np.asarray(Image.open(tmp_path / "page.png").convert("RGB")) == (255, 0, 0)).all(axis=2)
    assert red.sum() > 10000
    assert places(red) == dots(emulated(stream).pages[0], 144, down)
