"""What a command costs, for speed.py and growth.py."""

import os
import resource
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]


class Cost(NamedTuple):
    wall: float
    cpu: float


def run(*command, **options):
    return subprocess.run([str(word) for word in command], check=True, **options)


def children_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def cost_of(*command, codes=(0,), stdin=os.devnull, stdout=os.devnull, **options):
    """One run, which must end with one of the exit codes. `stdin` and `stdout` are paths."""
    with open(stdin, "rb") as source, open(stdout, "wb") as sink, tempfile.TemporaryFile() as errors:
        began, before = time.perf_counter(), children_seconds()
        done = subprocess.run([str(word) for word in command], stdin=source, stdout=sink, stderr=errors, **options)
        cost = Cost(time.perf_counter() - began, children_seconds() - before)
        if done.returncode not in codes:
            errors.seek(0)
            raise SystemExit(f"{command[0]} exited with {done.returncode}:\n{errors.read().decode(errors='replace')[-1000:]}")
    return cost


def cpu_seconds(*command, runs=9, **options):
    return min(cost_of(*command, **options).cpu for _ in range(runs))


def seconds_and_megabytes(*command, runs=3, **options):
    """GNU time reads the peak memory, since a child of Python would count Python's."""
    with tempfile.NamedTemporaryFile("r") as memory:
        seconds = cpu_seconds("time", "-q", "-f", "%M", "-o", memory.name, *command, runs=runs, **options)
        return seconds, int(memory.read()) / 1024
