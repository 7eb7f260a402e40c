"""The managed servers of one home: one by default, or several replicas."""

import shutil
import time
from collections.abc import Callable, Sequence
from concurrent.futures import wait
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from typing import TypeVar

from workbench_cypher.client.address import Address
from workbench_cypher.errors import ServerError
from workbench_cypher.progress import SILENT, CombinedProgress, Progress
from workbench_cypher.server.folder import ServerFolder
from workbench_cypher.server.locking import exclusive
from workbench_cypher.server.managed import ManagedServer
from workbench_cypher.server.staging import Journal

T = TypeVar("T")


class ManagedGroup:
    """The managed servers of one home, which are started and stopped together.

    The first member uses the home's server folder. Every other member has a home inside that
    folder.
    """

    def __init__(self, home: Path, progress: Progress = SILENT) -> None:
        self._home = home
        self._progress = progress
        self.folder = ServerFolder(home)
        self.journal = Journal(self.folder)
        self._members_folder = self.folder.path / "members"
        self._retired_folder = self.folder.path / "retired"

    @property
    def size(self) -> int:
        """The number of members, counted from their folders so that none can be forgotten."""
        numbers = (int(f.name) for f in self._members_folder.glob("*") if f.name.isdecimal())
        return max(numbers, default=1)

    def members(self, progress: Progress | None = None) -> list[ManagedServer]:
        progress = progress or self._progress
        return [ManagedServer(self._home, progress)] + [
            ManagedServer(
                self._members_folder / str(number), progress, first=self.folder, index=number - 1
            )
            for number in range(2, self.size + 1)
        ]

    def locators(self) -> list[Callable[[], Address]]:
        """Return, for each member, a function that returns its address or raises if it is down."""
        return [partial(_locate, member, n) for n, member in enumerate(self.members(), 1)]

    def lock(self) -> AbstractContextManager[None]:
        """Return the lock to hold while the number of members changes."""
        self.folder.create()
        return exclusive(self.folder.path / "members.lock", self._progress, "starting the members")

    def start(
        self, size: int | None = None, *, heap: str | None = None, page_cache: str | None = None
    ) -> list[ServerError]:
        """Start all members, adding some to reach `size`. Return the errors of any that failed."""
        size = max(size or 1, self.size)
        first = ManagedServer(self._home, self._progress)
        if size == 1:
            first.start(heap=heap, page_cache=page_cache, members=1)
            self.close_journal()
            return []
        heap, page_cache = first.resolve_sizes(heap, page_cache, size)
        self.folder.create()
        for number in range(2, size + 1):
            (self._members_folder / str(number)).mkdir(parents=True, exist_ok=True)
        failures = self._start(range(size), heap, page_cache)
        self.close_journal()
        return failures

    def start_on_demand(self) -> None:
        """Start all members if none runs, and otherwise restart only the outdated members.

        A member that is down while others run stays down, so that its owner notices, unless an
        offline import stopped it.
        """
        members = self.members()
        running = [index for index, member in enumerate(members) if member.status()]
        for member in members:
            member.staging.discard_abandoned()
        if not running or self.journal.exists():
            self.start()
        elif outdated := [index for index in running if not members[index].is_current()]:
            self._start(outdated, None, None)

    def close_journal(self) -> None:
        """Delete the journal of an offline import that has ended, if no member still needs it."""
        if self.journal.exists():
            with self.journal.lock() as locked:
                if locked and not any(member.staging.is_pending() for member in self.members()):
                    self.journal.delete()

    def has_store(self) -> bool:
        """Return whether any member has a store, which it has from its first start."""
        return any(member.staging.has_store() or member.status() for member in self.members())

    def stop(self) -> bool:
        """Stop all members, and return whether any was running."""
        if self.size == 1:
            return self.members()[0].stop()
        outcomes = self._in_parallel("Stopping the members", range(self.size), ManagedServer.stop)
        for failure in (found for found in outcomes if isinstance(found, ServerError)):
            raise failure
        return any(outcomes)

    def retire(self, size: int) -> Path:
        """Keep only the first `size` members, and return the folder that the others moved to."""
        folder = self._retired_folder / time.strftime("%Y-%m-%d-%H%M%S")
        folder.mkdir(parents=True, exist_ok=True)
        for member in reversed(self.members()[size:]):
            member.stop()
            if (home := member.folder.path.parent).exists():
                home.rename(folder / home.name)
        return folder

    def reset(self) -> None:
        """Stop all members, delete what the workbench made, and go back to one member."""
        self.stop()
        self.members()[0].reset()
        for folder in (self._members_folder, self._retired_folder):
            if folder.exists():
                shutil.rmtree(folder)

    def _start(
        self, indexes: Sequence[int], heap: str | None, page_cache: str | None
    ) -> list[ServerError]:
        size = self.size
        self.members()[0].ensure_password()
        outcomes = self._in_parallel(
            f"Starting {len(indexes)} members",
            indexes,
            lambda member: member.start(heap=heap, page_cache=page_cache, members=size),
        )
        failures = {
            i: e for i, e in zip(indexes, outcomes, strict=True) if isinstance(e, ServerError)
        }
        if len(failures) == size:
            raise failures[0]
        named = [ServerError(f"Member {index + 1}: {error}") for index, error in failures.items()]
        for failure in named:
            self._progress.note(str(failure))
        return named

    def _in_parallel(
        self, title: str, indexes: Sequence[int], work: Callable[[ManagedServer], T]
    ) -> list[T | ServerError]:
        # This import loads Neo4j's driver, which takes longer than one server needs to stop.
        from workbench_cypher.client.calls import in_background

        combined = CombinedProgress(self._progress)
        members = self.members(combined)

        def attempt(index: int) -> T | ServerError:
            try:
                return work(members[index])
            except ServerError as error:
                return error

        running = [in_background(partial(attempt, index)) for index in indexes]
        with self._progress.task(title) as task:
            while wait(running, 0.1).not_done:
                combined.show(task)
        return [outcome.result() for outcome in running]


def _locate(member: ManagedServer, number: int) -> Address:
    if address := member.address():
        return address
    last = member.last_uri()
    raise ServerError(
        f"{f'The server at {last}' if last else f'Server {number}'} is not running.\n"
        "Run `workbench server start`."
    )
