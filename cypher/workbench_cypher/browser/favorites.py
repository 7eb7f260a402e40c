"""Exports the lessons as favourites and a style sheet, to drop on any Browser's window."""

import hashlib
import re
import textwrap
import zipfile
from pathlib import Path

from workbench_cypher.browser.example import Example, graph_argument
from workbench_cypher.browser.lesson import lessons
from workbench_cypher.browser.rendering import style
from workbench_cypher.errors import InputError
from workbench_cypher.storage.catalog import Entry
from workbench_cypher.storage.selection import Selection


def write_favorites(example: Example, folder: Path) -> tuple[Path, Path]:
    """Write a zip of the queries and a style sheet, and return the paths of the two."""
    label = _folder_name(example)
    # The name of a file has 255 bytes at most.
    stem = "workbench-" + label.removeprefix("Graph_").encode()[:200].decode(errors="ignore")
    queries, sheet = folder / f"{stem}.zip", folder / f"{stem}.grass"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with zipfile.ZipFile(queries, "w") as archive:
            for lesson in lessons(example):
                # Browser names a favourite by its first line, and files it by its folder.
                comments = [lesson.title, *textwrap.wrap(lesson.explanation, 90)]
                text = "".join(f"// {line}\n" for line in comments) + lesson.query + "\n"
                archive.writestr(f"{label}/{lesson.file}", text)
        sheet.write_text(style(example), encoding="utf-8")
    except OSError as error:
        raise InputError(
            f"Cannot write the favourites in {folder}: {error.strerror}.\n"
            "Pass --favorites a folder that you can write in."
        ) from error
    return queries, sheet


def _folder_name(example: Example) -> str:
    """Return the name of the favourites' folder in Browser, which differs between graphs."""
    subject = example.subject
    if isinstance(subject, Entry):
        return subject.generation.label
    words = (*subject.labels, *subject.types) if isinstance(subject, Selection) else ("query",)
    digest = hashlib.sha256(ascii(graph_argument(subject)).encode()).hexdigest()[:6]
    return re.sub(r"\W+", "-", " ".join([*words, ""]))[:40].lstrip("-") + digest
