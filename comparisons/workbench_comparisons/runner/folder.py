"""A comparison's folder: its results and, until they are complete, what resuming them needs."""

import hashlib
import json
import shutil
from pathlib import Path
from zipfile import BadZipFile

import numpy as np

from workbench_comparisons import results
from workbench_comparisons.results import Cell, Results
from workbench_comparisons.runner.answers import Answer
from workbench_cypher.errors import InputError
from workbench_importers.edges.edge_list import EdgeList

_UNREADABLE = (OSError, ValueError, KeyError, EOFError, BadZipFile)


class ResultsFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.results_file = path / results.FILE_NAME
        self._answers = path / ".workbench-answers"
        self._copies = path / ".workbench-selections"

    def create(self) -> None:
        try:
            self.path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(
                f"Cannot make the folder {self.path}: {error.strerror}.\nChoose another --out."
            ) from None

    def save(self, found: Results) -> None:
        """Write `results.json`, and remove the saved answers once no resumed run can need them."""
        results.save(found, self.results_file)
        if found.complete or not found.cells:
            shutil.rmtree(self._answers, ignore_errors=True)
        if found.complete:
            shutil.rmtree(self._copies, ignore_errors=True)

    def save_copy(self, name: str, graph: EdgeList) -> None:
        """Save a selection's graph, since reading it again may give a resumed run another."""
        self._copies.mkdir(exist_ok=True)
        np.savez(
            self._copy_file(name),
            ids=np.frombuffer(json.dumps(graph.ids.tolist()).encode(), np.uint8),
            text_ids=graph.has_text_ids,
            sources=graph.sources,
            targets=graph.targets,
            weights=[] if graph.weights is None else graph.weights,
            directed=graph.directed,
        )

    def load_copy(self, name: str) -> EdgeList | None:
        """Return a selection's saved graph, or None if it is missing or unreadable."""
        try:
            with np.load(self._copy_file(name), allow_pickle=False) as arrays:
                ids = json.loads(arrays["ids"].tobytes())
                return EdgeList(
                    np.array(ids, dtype=object if arrays["text_ids"] else np.int64),
                    arrays["sources"],
                    arrays["targets"],
                    weights if len(weights := arrays["weights"]) else None,
                    bool(arrays["directed"]),
                )
        except _UNREADABLE:
            return None

    def save_answer(self, cell: Cell, answer: Answer) -> None:
        """Save a cell's answer, so that a resumed run can check later cells against it.

        This must come before the cell itself is saved.
        """
        self._answers.mkdir(exist_ok=True)
        np.savez(
            self._file(cell),
            keys=answer.keys,
            values=answer.values,
            sampled=answer.sampled,
            fault=answer.defect,
        )

    def load_answer(self, cell: Cell) -> Answer | None:
        """Return a cell's saved answer, or None if it is missing or unreadable."""
        try:
            with np.load(self._file(cell), allow_pickle=False) as arrays:
                return Answer(
                    arrays["keys"], arrays["values"], bool(arrays["sampled"]), str(arrays["fault"])
                )
        except _UNREADABLE:
            return None

    def _copy_file(self, name: str) -> Path:
        return self._copies / f"{hashlib.sha256(ascii(name).encode()).hexdigest()[:24]}.npz"

    def _file(self, cell: Cell) -> Path:
        key = ascii((cell.graph, cell.engine, cell.measure, cell.workers))
        return self._answers / f"{hashlib.sha256(key.encode()).hexdigest()[:24]}.npz"
