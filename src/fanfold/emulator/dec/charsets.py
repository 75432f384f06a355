"""The printers' character sets, from the manuals' appendices, and how they are selected (4.4.5)."""

from fanfold.emulator.dec.download import DownloadedSet

ERROR = "⸮"
_ASCII = "".join(map(chr, range(0x20, 0x80)))
_LATIN_1 = "".join(map(chr, range(0xA0, 0x100)))


def _national(replacements: str) -> str:
    return _ASCII.translate(str.maketrans("#@[\\]^_`{|}~", replacements))


def _dec_supplemental() -> str:
    changed = dict.fromkeys("¤¦¬\xad®¯´¸¾ÐÞðþ", ERROR)
    changed |= {"¨": "¤", "×": "Œ", "Ý": "Ÿ", "÷": "œ", "ý": "ÿ"}
    return "".join(changed.get(char, char) for char in _LATIN_1)


# Each has 96 places, from 2/0 to 7/15, and is named by the end of its SCS sequence.
SETS_OF_94 = {
    "B": _ASCII,
    "A": _national("£@[\\]^_`{|}~"),
    "4": _national("£¾ÿ½|^_`¨ƒ¼´"),
    "5": _national("#@ÄÖÅÜ_éäöåü"),
    "R": _national("£à°ç§^_`éùè¨"),
    "9": _national("#àâçêî_ôéùèû"),
    "K": _national("#§ÄÖÜ^_`äöüß"),
    "Y": _national("£§°çé^_ùàòèì"),
    "J": _national("#@[¥]^_`{|}‾"),
    "6": _national("#ÄÆØÅÜ_äæøåü"),
    "`": _national("#@ÆØÅ^_`æøå~"),
    "%6": _national("#@ÃÇÕ^_`ãçõ~"),
    "Z": _national("£§¡Ñ¿^_`°ñç~"),
    "7": _national("#ÉÄÖÅÜ_éäöåü"),
    "=": _national("ùàéçêîèôäöüû"),
    "I": " " + "".join(map(chr, range(0xFF61, 0xFFA0))) + ERROR * 32,
    "%5": _dec_supplemental(),
    "0": _ASCII[:0x3F] + " ◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£· ",
    ">": " ⎷┌─⌠⌡│⎡⎣⎤⎦⎛⎝⎞⎠⎨⎬⎲⎳╲╱⌝⌟⟩⸮⸮⸮⸮≤≠≥∫∴∝∞÷Δ∇ΦΓ∼≃Θ×Λ⇔⇒≡ΠΨ⸮Σ⸮⸮√ΩΞΥ⊂⊃∩∪∧∨"
    "¬αβχδεφγηιθκλ⸮ν∂πψρστ⸮ƒωξυζ←↑→↓ ",
    # APL, on the LA12 only.
    "8": " ¨)<≤=>]∨∧≠÷,+./0123456789([;×:\\¯α⊥∩⌊ε_∇Δι∘'⎕|⊤○*?ρ⌈∼↓∪ω⊃↑⊂←⊢→≥-"
    "◇ABCDEFGHIJKLMNOPQRSTUVWXYZ{⊣}$ ",
}
SETS_OF_94 |= {old: SETS_OF_94[new] for old, new in ("C5", "Q9", "E6", "H7")}
SETS_OF_96 = {"A": _LATIN_1}
USER_PREFERENCE = "<"

Designation = tuple[str, int]
"""A set's name and size."""
ASCII: Designation = ("B", 94)


class Selection:
    """G0 to G3, and which of them GL and GR show."""

    def __init__(self, downloaded: DownloadedSet, supplemental: bool) -> None:
        self.downloaded = downloaded
        self.preferred: Designation = ("%5", 94)
        self.designated = [ASCII] * 4
        if supplemental:
            self.designated[1:3] = [("0", 94), (USER_PREFERENCE, 94)]
        self.left, self.right = 0, 2
        self.single_shift: int | None = None

    def character(self, code: int) -> tuple[str, bytes | None] | None:
        """What a printable code prints, with its shape if downloaded. None if it is ignored."""
        place = (code & 0x7F) - 0x20
        index = self.right if code & 0x80 else self.left
        if self.single_shift is not None and code not in (0x20, 0x7F):
            index, self.single_shift = self.single_shift, None
        designation = self.designated[index]
        if designation[0] == USER_PREFERENCE:
            designation = self.preferred
        name, size = designation
        if code == 0x20:
            return " ", None
        if code == 0x7F or (size == 94 and code == 0xFF):
            return None
        if size == 94 and code == 0xA0:
            return ERROR, None
        if designation == self.downloaded.designation:
            return self.downloaded.characters.get(place, (ERROR, None))
        table = (SETS_OF_96 if size == 96 else SETS_OF_94).get(name)
        char = table[place] if table else ERROR
        return {"\xa0": " ", "\xad": "-"}.get(char, char), None
