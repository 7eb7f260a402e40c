"""Finds the texts that a mistyped name may stand for. NearMatches.java is the plugin's counterpart.

Texts are compared as words in lower case, without accents or punctuation. From nearest to farthest:
the same letters; all the given words and more; one typing error; two; the given letters within a
longer text; words that each match but for typing errors, or that are some of the given words.
"""

import heapq
import re
import unicodedata
from collections.abc import Iterable

MAX_MATCHES = 5

_WORD = re.compile(r"[^\W_]+")
_SAME_LETTERS, _MORE_WORDS, _WITHIN, _SIMILAR_WORDS = 0, 1, 4, 5
_MIN_PART = 3
"""Fewer letters than this are part of too many texts."""


def near_matches(given: str, texts: Iterable[str]) -> list[str]:
    """Return the few shortest of the texts that are nearest to `given`, if any is near."""
    wanted = _Wanted(given)
    scores = {text: score for text in texts if (score := wanted.score(text)) is not None}
    best = min(scores.values(), default=None)
    nearest = (text for text, score in scores.items() if score == best)
    return heapq.nsmallest(MAX_MATCHES, nearest, key=lambda text: (len(text), text))


class _Wanted:
    def __init__(self, given: str) -> None:
        self._words = _words(given)
        self._letters = "".join(self._words)
        # Nearly every number is one digit away from another.
        self._is_number = self._letters.isascii() and self._letters.isdigit()

    def score(self, text: str) -> int | None:
        """Return how far the text is, where 0 is nearest; None if it is not near."""
        words = _words(text)
        letters = "".join(words)
        if not letters or not self._letters:
            return None
        if letters == self._letters:
            return _SAME_LETTERS
        contains = self._words[0] in letters
        if contains and all(word in words for word in self._words):
            return _MORE_WORDS
        if self._is_number:
            return None
        if (errors := _typing_errors(self._letters, letters)) is not None:
            return _MORE_WORDS + errors
        if contains and len(self._letters) >= _MIN_PART and self._letters in letters:
            return _WITHIN
        if len(letters) >= _MIN_PART and all(word in self._words for word in words):
            return _SIMILAR_WORDS
        for given in self._words:
            if all(_typing_errors(given, word) is None for word in words):
                return None
        return _SIMILAR_WORDS


def _words(text: str) -> list[str]:
    if not text.isascii():
        parts = unicodedata.normalize("NFKD", text)
        text = "".join(part for part in parts if unicodedata.category(part)[0] != "M")
    return _WORD.findall(text.lower())


def _typing_errors(given: str, text: str) -> int | None:
    """Return the fewest edits between the two, or None if that is too many for their length."""
    limit = 0 if len(given) < _MIN_PART else 1 if len(given) < 6 else 2
    if abs(len(given) - len(text)) > limit or len(set(given).difference(text)) > limit:
        return None
    return next((edits for edits in range(limit + 1) if _within_edits(given, text, edits)), None)


def _within_edits(a: str, b: str, edits: int) -> bool:
    """Return whether so many insertions, deletions, changes or swaps of neighbours make b of a."""
    if edits == 0 or abs(len(a) - len(b)) > edits:
        return a == b
    same = next((i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), None)
    if same is None:
        return True
    a, b = a[same:], b[same:]
    return (
        _within_edits(a[1:], b[1:], edits - 1)
        or _within_edits(a[1:], b, edits - 1)
        or _within_edits(a, b[1:], edits - 1)
        or (a[:2] == b[1::-1] and _within_edits(a[2:], b[2:], edits - 1))
    )
