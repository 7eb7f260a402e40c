"""Prepares users' text for a picture, and measures it."""

import re
import unicodedata
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font

from workbench.api.terminal import printable
from workbench_cypher.measures.vertex_text import ELEMENT_ID

FONT = "DejaVu Sans"
"""Matplotlib ships this font, so text measures the same on every machine."""
_BOLD_WIDENING = 1.14


def displayable(text: str) -> str:
    """Return the text on one line, with escapes for the characters that XML cannot hold."""
    escaped = printable(" ".join(text.split()))
    return re.sub("[\ufffe\uffff]", lambda match: ascii(match[0])[1:-1], escaped)


def shortened(text: str, limit: int = 30) -> str:
    """Return the text cut to the limit. An element id loses its middle, which all nodes share."""
    if element := ELEMENT_ID.fullmatch(text):
        return text.replace(element[1], "…")
    return text if len(text) <= limit else text[: limit - 1].rstrip() + "…"


def counted(count: int, singular: str, plural: str) -> str:
    return f"{count:,} {singular if count == 1 else plural}"


def text_width(text: str, size: float, *, bold: bool = False) -> float:
    return sum(map(_advance, text)) * size * (_BOLD_WIDENING if bold else 1)


def wrapped(text: str, size: float, width: float) -> list[str]:
    """Break the text at spaces into lines of at most this width."""
    lines: list[str] = []
    for word in text.split():
        if lines and text_width(f"{lines[-1]} {word}", size) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def is_in_font(character: str) -> bool:
    return bool(_font().get_char_index(ord(character)))


@cache
def _font() -> FT2Font:
    return FT2Font(str(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")))


@cache
def _advance(character: str) -> float:
    """Return a character's width in ems. That of one which the font lacks is an estimate."""
    if is_in_font(character):
        _font().set_size(100, 72)
        return _font().load_char(ord(character)).linearHoriAdvance / 65536 / 100
    if unicodedata.category(character) in ("Mn", "Cf"):
        return 0.0
    return 1.05 if unicodedata.east_asian_width(character) in "WF" else 0.75
