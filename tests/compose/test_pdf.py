import numpy as np
import pytest
from pytest import approx

import fanfold
from fanfold.emulator.output.picture import page_picture
from fanfold.sheet import BLACK
from tests.support import documents
from tests.support.documents import (
    A4,
    LETTER,
    corners,
    numbered,
    pdf,
    photograph,
    statement,
    with_page_key,
)
from tests.support.paper import ALL_MODELS, converted, dots, ink_box, ink_in, named, printed


def page_of(draw, size=LETTER, **options):
    [page] = printed(pdf(draw, size=size), **options).pages
    return page


@pytest.mark.parametrize("model", ALL_MODELS)
@pytest.mark.parametrize("quality", ["draft", "high"])
def test_a_page_with_everything_verifies(model, quality):
    verdict = fanfold.verify(pdf(statement), model, {"print-quality": quality})
    assert (verdict.ok, len(verdict.pages)) == (True, 1), verdict


def test_text_is_solid_ink_whatever_its_colour():
    def draw(colour):
        return lambda pen: (pen.setFillColorRGB(*colour), pen.drawString(100, -100, "Colour"))

    assert (
        dots(page_of(draw((1, 1, 0))))
        == dots(page_of(draw((0.7, 0.7, 0.7))))
        == dots(page_of(draw((0, 0, 0))))
    )


def test_white_text_on_a_bar_is_left_out_of_solid_ink():
    def white(pen):
        pen.box(90, 80, 200, 30, grey=0.4)
        pen.text(100, 100, "Heading", grey=1)

    letters = dots(page_of(lambda pen: pen.text(100, 100, "Heading"), offset_y=0.01))
    bar = dots(page_of(white))
    assert not letters & bar
    assert not {(y, x + 1) for y, x in letters} & bar
    assert {(min(letters)[0] - 1, x) for y, x in letters if y == min(letters)[0]} < bar


def test_a_pale_tint_behind_text_is_only_outlined():
    page = page_of(lambda pen: (pen.box(90, 80, 300, 60, grey=0.9), pen.text(100, 100, "Shaded")))
    assert ink_in(page, 200, 90, 380, 130) == 0
    assert ink_box(page) == approx((90, 80, 390, 140), abs=1.1)


def test_a_watermark_does_not_become_solid():
    page = page_of(lambda pen: pen.text(100, 300, "I", 300, "Helvetica-Bold", grey=0.85))
    assert 0 < ink_in(page, 125, 120, 155, 280) < 0.2


@pytest.mark.parametrize("grey", [0, 0.75])
@pytest.mark.parametrize("y", [100, 100.3, 100.7])
def test_a_thin_rule_is_one_unbroken_row(grey, y):
    found = dots(page_of(lambda pen: pen.box(100, y, 200, 0.6, grey)))
    assert (len({row for row, _ in found}), len(found)) == (1, approx(400, abs=3))


@pytest.mark.parametrize(
    ("model", "method"), [("la75", "ordered"), ("la75", "diffusion"), ("proprinter", "auto")]
)
def test_greys_come_out_as_dark_as_they_are(model, method):
    def ramp(pen):
        for step in range(1, 5):
            pen.box(72 * step, 72, 72, 72, step / 5)

    picture = np.asarray(
        page_picture(page_of(ramp, model=model, halftone=method), 288).convert("L")
    )
    tones = [
        picture[310:550, 288 * step + 20 : 288 * step + 260].mean() / 255 for step in range(1, 5)
    ]
    assert tones == approx([0.2, 0.4, 0.6, 0.8], abs=0.08)


def test_threshold_makes_no_halftone():
    page = page_of(
        lambda pen: (pen.box(72, 72, 72, 72, 0.4), pen.box(200, 72, 72, 72, 0.6)),
        halftone="threshold",
    )
    assert (ink_in(page, 80, 80, 130, 130), ink_in(page, 210, 80, 260, 130)) == (1, 0)


def test_filled_fields_and_annotations_print():
    [page] = printed(documents.filled_form()).pages
    assert ink_in(page, 100, 190, 130, 202) > 0.05
    assert ink_in(page, 150, 82, 200, 110) > 0.03


@pytest.mark.parametrize("size", [LETTER, A4])
def test_a_page_whose_ink_fits_keeps_its_true_size(size):
    left, top, right, bottom = ink_box(page_of(lambda pen: pen.box(72, 72, 432, 700), size))
    assert (right - left, bottom - top, top) == approx((432, 700, 72), abs=1.1)
    assert left == approx(72 + (612 - size[0]) / 2, abs=0.6)


def test_ink_outside_the_printable_area_is_moved_in_before_it_is_shrunk():
    assert ink_box(page_of(lambda pen: pen.box(0, 100, 200, 100))) == approx(
        (18, 100, 218, 200), abs=1.1
    )


@pytest.mark.parametrize("size", [LETTER, LETTER[::-1], (1191, 842)])
@pytest.mark.parametrize("rotate", [0, 90])
@pytest.mark.parametrize("options", [{}, {"landscape": "true"}])
def test_all_four_corners_are_kept_and_shrunk_just_enough(size, rotate, options):
    [page] = printed(
        with_page_key(pdf(corners(size), size=size), "Rotate", str(rotate)), **options
    ).pages
    left, top, right, bottom = ink_box(page)
    assert max((right - left) / 576, (bottom - top) / 792) > 0.99
    assert max(right - left, bottom - top) / min(right - left, bottom - top) == approx(
        max(size) / min(size), rel=0.01
    )
    assert [
        ink_in(page, x, y, x + 5, y + 5) > 0.9
        for x in (left + 1, right - 6)
        for y in (top + 1, bottom - 6)
    ] == [True] * 4


@pytest.mark.parametrize(
    ("orientation", "corner"), [(3, (0, 0)), (4, (0, 1)), (5, (1, 0)), (6, (1, 1))]
)
def test_orientations(orientation, corner):
    left, top, _, _ = ink_box(
        page_of(lambda pen: pen.box(100, 100, 20, 20), orientation_requested=orientation)
    )
    assert (left > 306, top > 396) == corner


def test_a_form_wider_than_tall_is_not_turned():
    result = printed(numbered(2, size=(612, 396)), media="Custom.8.5x5.5in", print_quality="draft")
    assert result.words == ["Page1", "Page2"]


def test_scaling_options():
    def width(size, **options):
        left, _, right, _ = ink_box(
            page_of(lambda pen: pen.box(100, 100, 100, 100), size, **options)
        )
        return right - left

    assert width((288, 360), fit_to_page="true") == approx(200, abs=1)
    assert width((288, 360), print_scaling="fill") == approx(220, abs=1)
    assert width(A4, print_scaling="auto-fit") == approx(94, abs=1)
    assert width(A4, print_scaling="none") == approx(100, abs=1)


def test_offsets_move_the_image_but_never_cut_it():
    def draw(pen):
        pen.box(100, 100, 50, 50)

    assert ink_box(page_of(draw, offset_x=-10, offset_y=25))[:2] == approx((90, 125), abs=0.6)
    with pytest.warns(UserWarning, match="offset was shortened"):
        assert ink_box(page_of(draw, offset_x=-200)) == approx((18, 100, 68, 150), abs=1.1)


def test_number_up_and_ranges_count_sheets():
    pages = printed(
        pdf(*[lambda pen: pen.box(100, 100, 100, 100)] * 7), number_up=4, page_ranges="2"
    ).pages
    assert [ink_in(pages[0], x, y, x + 288, y + 396) > 0 for y in (0, 396) for x in (18, 306)] == [
        True,
        True,
        True,
        False,
    ]
    assert len(pages) == 1


def test_a_long_document_keeps_its_order():
    small = numbered(70, size=(216, 144))
    pages = printed(small, media="Custom.3x2in", page_ranges="1,70", copies=2, collate="true").pages
    every = printed(small, media="Custom.3x2in").pages
    assert pages == [every[0], every[69]] * 2
    assert len({page.bands[0].columns + page.bands[-1].columns for page in every}) == 70


@pytest.mark.parametrize(
    "change",
    [
        lambda data: b"HTTP/1.0 200 OK\r\n\r\n" + data,
        lambda data: data.replace(b"startxref\n", b"startxref\n1"),
        lambda data: data.replace(b"00000 n", b"00007 x"),
        documents.encrypted,
    ],
    ids=["junk first", "wrong startxref", "damaged xref", "owner password"],
)
def test_pdfs_as_people_have_them(change):
    assert converted(change(numbered(2))) == converted(numbered(2))


def test_a_password_opens_a_locked_pdf():
    locked = documents.encrypted(numbered(1), user="sesame")
    assert converted(locked, password="sesame") == converted(numbered(1))
    with pytest.raises(fanfold.FanfoldError, match=r"the password is wrong$"):
        converted(locked, password="guess")


def test_a_crop_box_away_from_the_origin():
    def draw(pen):
        pen.text(250, 300, "Inside")
        pen.text(50, 50, "Outside")

    cropped = with_page_key(pdf(draw), "CropBox", "[200 400 500 600]")
    result = printed(cropped, print_quality="draft")
    assert (result.words, dots(result.pages[0])) == (["Inside"], set())
    assert result.at("I") == approx(((156 + 50 - 18) / 72, (108 - 7) / 72), abs=0.04)


def test_pages_of_mixed_sizes():
    def second(pen):
        pen.setPageSize((842, 1191))
        pen.box(20, -380, 800, 1100)

    assert fanfold.verify(pdf(statement, second), "la75").ok


def test_colour_keeps_black_text_black_and_a_photograph_gets_many_colours():
    page = page_of(statement, model="lj250")
    assert {band.colour for band in page.bands if band.y < 2 * 23760} == {BLACK}
    assert {band.grid for band in page.bands} == {(180, 180)}
    assert all(set(band.colour) <= {0, 255} for band in page.bands)
    photo = page_of(lambda pen: pen.picture(72, 72, 144, 108, photograph()), model="lj250")
    assert {band.grid for band in photo.bands} == {(90, 90)}
    assert len({band.colour for band in photo.bands}) > 32
    grey = page_of(statement, model="lj250", print_color_mode="monochrome")
    assert {band.colour for band in grey.bands} == {BLACK}


@pytest.mark.parametrize(
    ("model", "grid"), [("la50", "180x72"), ("proprinter", "240x144"), ("proprinter", "60x72")]
)
def test_other_grids(model, grid):
    assert fanfold.verify(pdf(statement), model, named({"grid": grid})).ok


def test_the_lj250_ejects_once_after_ink_at_the_very_foot():
    assert len(printed(pdf(corners((576, 792)), size=(576, 792)), "lj250").pages) == 1


def test_a_fill_stays_inside_its_border():
    def draw(pen):
        pen.setLineWidth(0.7)
        pen.setFillGray(0.6)
        pen.rect(100, -130, 60, 30, fill=1)

    rows = [row for row, _ in dots(page_of(draw))]
    assert min(rows.count(min(rows)), rows.count(max(rows))) >= 110
