"""Runs `workbench ARGUMENTS` with every import offline, and sends itself a signal at one step.

Usage: killed_import.py SIGNAL STEP COUNT ARGUMENTS. The signal comes just before the COUNT-th call
of the step.
"""

import os
import signal
import sys
from itertools import count
from pathlib import Path

from workbench.cli.main import main
from workbench_cypher.progress import Task
from workbench_cypher.server import process, staging
from workbench_importers.store.offline import loader

STEPS = {
    "build": (Task, "update"),
    "seal": (staging.Staging, "seal"),
    "begin": (staging.Journal, "begin"),
    "stop": (process, "end"),
    "commit": (staging.Journal, "commit"),
    "rename": (Path, "rename"),
    "launch": (process, "launch"),
    "wait": (process, "wait_until_ready"),
}

if __name__ == "__main__":
    _, name, step, fatal, *arguments = sys.argv
    owner, method = STEPS[step]
    original, calls = getattr(owner, method), count(1)

    def signal_first(*given):
        if next(calls) == int(fatal):
            os.kill(os.getpid(), signal.Signals[name])
        return original(*given)

    setattr(owner, method, signal_first)
    loader.MIN_SIZE = loader.CARRY_COST = 0
    sys.argv = ["workbench", *arguments]
    main()
