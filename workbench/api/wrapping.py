"""Fits text to a terminal's width, breaking it only at spaces."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from rich.cells import cell_len

_QUOTED = r"""`[^`]*`|"[^"]*"|(?<!\w)'[^']*'"""
_PHRASE = re.compile(rf"(?:^| )((?:{_QUOTED}|[^ ])*)")
_CODE_WORD = re.compile(r"""(?:^| )((?:`[^`]*`|"(?:\\.|[^"\\])*"|'[^']*'|[^ ])*)""")
_COMMAND = re.compile(r"(?:^|(?<=: ))(?:workbench|pip install|cd|mvn|neo4j-admin) ")
_PLAIN_QUERY = re.compile(r"""(['"])[^'"`\\]*\1""")
_CARET = re.compile(r" *\^+ *")


def wrap(text: str, width: int) -> str:
    """Return a message with its prose broken into lines of at most `width` columns.

    A word that is wider gets a line of its own. Code gets no line break, so that it can be pasted:
    that is an indented line which is no sentence, or a command that ends a line. A line of carets
    and the line that it points at are left as they are.
    """
    lines = text.split("\n")
    return "\n".join(
        line
        if cell_len(line) <= width or _CARET.fullmatch(line) or _CARET.fullmatch(below)
        else "\n".join(_wrap_line(line, width))
        for line, below in zip(lines, [*lines[1:], ""], strict=True)
    )


def phrases(text: str) -> list[str]:
    """Split the text at each space that is not between quotes or backticks."""
    return _PHRASE.findall(text) if text[:1] != " " else ["", *_PHRASE.findall(text)]


def fill(parts: Iterable[str], width: int) -> list[str]:
    """Join the parts by spaces into lines. Only a part wider than a line is split at its own."""
    lines: list[str] = []
    for part in parts:
        for word in part.split(" ") if cell_len(part) > width else [part]:
            if lines and cell_len(lines[-1]) + 1 + cell_len(word) <= width:
                lines[-1] += " " + word
            elif word or not lines:
                lines.append(word)
    return lines or [""]


def _wrap_line(line: str, width: int) -> list[str]:
    text = line.lstrip(" ")
    indent = line[: len(line) - len(text)]
    is_sentence = text.endswith((".", ":", "?")) and not text.endswith(" .")
    if indent and not is_sentence:
        return [_padded(indent, text, width)]
    command = None if is_sentence else _COMMAND.search(text)
    if command is None:
        return [indent + row for row in _fill_prose(text, width - len(indent))]
    if not (prose := text[: command.start()].rstrip()):
        return [_padded("", text, width)]
    return [*_fill_prose(prose, width), _padded("  ", text[command.start() :], width)]


def _fill_prose(text: str, width: int) -> Iterator[str]:
    """Yield the lines of a paragraph. Long code between backticks stays on one, as other code."""

    def is_long_code(phrase: str) -> bool:
        return phrase.startswith("`") and cell_len(phrase) > width

    for is_code, group in groupby(phrases(text), is_long_code):
        if is_code:
            yield from (_padded("`", phrase[1:], width) for phrase in group)
        else:
            yield from fill(group, width)


def _padded(prefix: str, code: str, width: int) -> str:
    """Return the code as one line, with spaces added so that the terminal wraps between words.

    No way to continue a line is common to all shells and to Cypher, but all ignore extra spaces.
    """
    first, *others = _code_words(code)
    line = prefix + first
    for word in others:
        left = -cell_len(line) % width
        line += " " * (left if 0 < left <= cell_len(word) <= width else 1) + word
    return line


def _code_words(code: str) -> Iterator[str]:
    """Yield the parts of a command or of Cypher between which more spaces change nothing."""
    previous = ""
    for word in _CODE_WORD.findall(code):
        is_cypher = previous in ("--query", "query") and _PLAIN_QUERY.fullmatch(word)
        yield from word.split(" ") if is_cypher else [word]
        previous = word
