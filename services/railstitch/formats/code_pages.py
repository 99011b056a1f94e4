"""Text that is not Unicode. A file does not say which code page it was saved in.

Detectors choose the likeliest one, and a few station names are too little for that. Here a code
page is taken only if every other gives the same text, or gives what cannot be words.
"""

import codecs
import re
import unicodedata
from collections.abc import Collection, Mapping
from functools import cache

from railstitch.formats.mistakes import Misread, quoted

WINDOWS = {
    f"windows-{page}": f"cp{page}"
    for page in (1252, 1250, 1251, 1253, 1254, 1257, 1255, 1256, 1258, 874, 932, 936, 949, 950)
}
"""Python's codecs, by the names that users give."""
OLD_MAC = {"mac-roman": "mac-roman"}

WORD = re.compile(rb"(?<![\x40-\xff])[\x40-\x7f]*+[\x80-\xff][\x40-\xff]*+")
"""A run of bytes with one beyond ASCII. No character of these code pages reaches over its ends."""

_DECLARABLE = re.compile(
    r"cp(437|[789]\d\d|125\d)|iso8859-\d+|mac-\w+|koi8-\w|shift_jis|euc_(jp|kr)|gb\w+|big5|utf-8"
)
_SCRIPTS = {
    **dict.fromkeys(("FEMININE", "MASCULINE", "MICRO"), "LATIN"),
    **dict.fromkeys(("HIRAGANA", "KATAKANA", "HALFWIDTH", "FULLWIDTH", "IDEOGRAPHIC"), "CJK"),
}
"""By the first word of a letter's name, where that is not its script."""
_LETTERS = {
    "ARABIC": "\N{ARABIC LETTER ALEF}",
    "HEBREW": "\N{HEBREW LETTER ALEF}",
    "THAI": "\N{THAI CHARACTER KO KAI}",
}
_JOINERS = "\u2019\u00b4\u2013\u2014\u2026\u00b7\u00a0\u00ad"
"""Apostrophes, dashes, dots and spaces, which may stand between two letters."""
_SIGN = rf"[^\w\x00-\x7f{_JOINERS}]"
_NO_WORD = re.compile(rf"\w{_SIGN}\w|{_SIGN}{{2}}|\w[\u201a\u201e\u2020\u2021\u2030\u0e3f]")
_MOST_SHOWN = 6


def parse_encoding(name: str) -> str:
    """Python's codec for a declared name."""
    try:
        codec = codecs.lookup(WINDOWS.get(name.lower(), name)).name
    except (LookupError, ValueError):
        codec = ""
    if not _DECLARABLE.fullmatch(codec):
        raise Misread(f'{quoted(name)} is not a code page. Use a name like "windows-1252".')
    return codec


class DoubtError(ValueError):
    """No one code page is sure. Holds the cause, and a word that shows it."""

    def __init__(self, cause: str, word: bytes) -> None:
        super().__init__(cause)
        self.word = word


def sure_code_page(words: Collection[bytes], pages: Mapping[str, str]) -> str:
    """The codec for a file that holds these words, of which there is one at least."""
    first = next(iter(words))
    if any(_decoded(word, "utf-8") for word in words):
        odd = next((word for word in words if not _decoded(word, "utf-8")), first)
        raise DoubtError("this is not UTF-8 text, though part of it may be.", odd)
    possible = {
        name: codec for name, codec in pages.items() if all(_is_word(w, codec) for w in words)
    }
    if not possible:
        raise DoubtError("this is not UTF-8 or UTF-16 text, and its code page is unclear.", first)
    for word in words:
        readings: dict[str, str] = {}
        for name, codec in possible.items():
            readings.setdefault(word.decode(codec), name)
        if len(readings) > 1:
            raise DoubtError(_why_ambiguous(readings), word)
    return next(iter(possible.values()))


def _why_ambiguous(readings: Mapping[str, str]) -> str:
    shown = [f"{quoted(text)} in {name}" for text, name in readings.items()][:_MOST_SHOWN]
    return f"this is not UTF-8, and its code page is ambiguous: it says {', or '.join(shown)}."


def _decoded(word: bytes, codec: str) -> str | None:
    try:
        return word.decode(codec)
    except UnicodeDecodeError:
        return None


def _is_word(word: bytes, codec: str) -> bool:
    """Letters next to each other are of one script, and no odd sign stands among them."""
    text = _decoded(word, codec)
    if text is None or any(unicodedata.category(each) in ("Cc", "Co", "Cn") for each in text):
        return False
    text = "".join(map(_plain, text))
    runs = re.findall(r"[^\W_]+", text)
    return not _NO_WORD.search(text) and all(len(set(map(_script, run))) == 1 for run in runs)


@cache
def _plain(character: str) -> str:
    """An accent counts as a letter of its script, and a raised digit or a fraction as a sign."""
    category = unicodedata.category(character)
    if category.startswith("M"):
        return _LETTERS.get(_script(character), "a")
    return "\N{SECTION SIGN}" if category == "No" else character


@cache
def _script(letter: str) -> str:
    script = re.split("[ -]", unicodedata.name(letter, ""))[0]
    return _SCRIPTS.get(script, script)
