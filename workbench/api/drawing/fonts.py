"""Finds installed fonts for the characters that the picture's own font lacks."""

import unicodedata
from contextlib import suppress

import matplotlib
from matplotlib.font_manager import fontManager, get_font

from workbench.api.drawing.text import is_in_font

_SHAPES_TEXT = matplotlib.__version_info__ >= (3, 11)


def fallback_fonts(text: str) -> tuple[list[str], set[str]]:
    """Return the font families that the text needs, and the characters that cannot be drawn."""
    unshaped = set() if _SHAPES_TEXT else set(filter(_needs_shaping, text))
    missing = {character for character in set(text) if not is_in_font(character)}
    families = []
    installed = {font.name for font in fontManager.ttflist}
    for family in sorted(installed, key=lambda name: ("Sans" not in name, name)):
        if not missing:
            break
        # A font of last resort has a box for every character.
        if "lastresort" in family.lower().replace(" ", ""):
            continue
        with suppress(OSError, RuntimeError, ValueError):  # The file is gone, or is unreadable.
            entries = (font for font in fontManager.ttflist if font.name == family)
            regular = min(entries, key=lambda font: (font.style != "normal", font.weight != 400))
            font = get_font(regular.fname)
            if found := {character for character in missing if font.get_char_index(ord(character))}:
                families.append(family)
                missing -= found
    return families, missing | unshaped


def _needs_shaping(character: str) -> bool:
    """Return whether the character is of a right-to-left or an Indic script."""
    return unicodedata.bidirectional(character) in ("R", "AL") or "\u0900" <= character <= "\u0dff"
