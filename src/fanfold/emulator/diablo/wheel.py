"""Print wheels: which character a code strikes, and how wide it is."""

_NATIONAL_CODES = "#@[\\]^`{|}~"
# The manual's figures of the national wheels are not legible, so these follow ISO 646.
_FRENCH = str.maketrans(_NATIONAL_CODES, "£à°ç§^`éùè¨")
_GERMAN = str.maketrans(_NATIONAL_CODES, "#§ÄÖÜ^`äöüß")
_SCANDINAVIAN = str.maketrans(_NATIONAL_CODES, "#ÉÄÖÅÜéäöåü")
_NORSK = str.maketrans(_NATIONAL_CODES, "#@ÆØÅ^`æøå~")
LANGUAGES: dict[str, dict[int, int]] = {
    "ascii": {},
    "french": _FRENCH,
    "german": _GERMAN,
    "scandinavian": _SCANDINAVIAN,
    "norsk": _NORSK,
}
# The low three bits of ESC SYN's parameter (table 4-1). None is APL.
BY_NUMBER = ("ascii", "ascii", "ascii", None, "french", "german", "scandinavian", "norsk")

# Half of each character's width in steps, where it is not 5 (table 5-6).
_HALF_WIDTHS = {2: "j`|", 3: ",.:I;{)(}'li!", 4: 'J[]*/"rtsf', 6: "CARHONDUGYQKVX_&", 7: "wWMm@"}
# The 96-character plastic wheel from spoke 0, as far as that table is legible.
_SPOKES = "w¬¢,W.MZBFCA:RSETHONILDUGYPQKJV;X1234056789-$+#%={>[~]`_\\<)|(*@'^?/}!&\"mjvgxdlbco"
_SPOKES += "rneaithsfpuqkyz"


def half_width(char: str) -> int:
    return next((half for half, chars in _HALF_WIDTHS.items() if char in chars), 5)


def on_spoke(spoke: int) -> str:
    return _SPOKES[spoke]
