#!/usr/bin/env python3
"""Compares AFL++ with gramprobe's mutator and with only a dictionary, on a parser that you have instrumented.

TARGET is built by AFL++'s compiler and reads standard input, or has libFuzzer's entry point. What follows it names
the grammar, as for gramprobe. Both sides have the dictionary of `generate --dictionary`, and start from one short
sentence. The sides take turns, so that a busy machine favours neither. The edges of each final queue are
counted by afl-showmap.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "fuzz"))
from run_afl import afl_fuzz, inputs_in, statistics_in  # noqa: E402

SETTINGS = ("lexer", "start", "overlay")


def edges_of(target, out):
    subprocess.run(["afl-showmap", "-C", "-e", "-q", "-t", "5000", "-i", out / "default/queue", "-o", out / "edges", "--", target],
                   capture_output=True)
    return len((out / "edges").read_text().splitlines())


def spread(values):
    return f"{statistics.median(values):,.0f} ({min(values):,}–{max(values):,})"


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("target", type=Path)
    arguments.add_argument("grammar")
    for name in SETTINGS:
        arguments.add_argument(f"--{name}")
    arguments.add_argument("--build", type=Path, default=ROOT / "build")
    arguments.add_argument("--runs", type=int, default=5)
    arguments.add_argument("--seconds", type=int, default=60)
    options = arguments.parse_args()
    target = options.target.resolve()
    given = {name: getattr(options, name) for name in SETTINGS if getattr(options, name)}
    generate = [options.build / "bin/gramprobe", "generate", options.grammar, *(f"--{name}={value}" for name, value in given.items())]
    sides = {"gramprobe's mutator": {"AFL_CUSTOM_MUTATOR_LIBRARY": options.build.resolve() / "fuzz/libgramprobe_afl.so",
                                     "GRAMPROBE_GRAMMAR": options.grammar,
                                     **{f"GRAMPROBE_{name.upper()}": value for name, value in given.items()}},
             "Dictionary only": {}}
    rows = {side: [] for side in sides}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "words").write_bytes(subprocess.check_output([*generate, "--dictionary"]))
        (folder / "in").mkdir()
        (folder / "in/seed").write_bytes(subprocess.check_output([*generate, "--count", "1", "--length", "1..10"]))
        for run in range(1, options.runs + 1):
            for number, (side, environment) in enumerate(sides.items()):
                out = folder / f"{run}-{number}"
                done = afl_fuzz(target, folder / "in", out, "-s", run, "-V", options.seconds, "-t", 1000, "-x", folder / "words",
                                **environment)
                if done.returncode != 0:
                    sys.exit((done.stdout + done.stderr)[-2000:])
                rows[side].append((edges_of(target, out), len(inputs_in(out)), int(statistics_in(out)["execs_done"])))
                print(f"run {run}, {side}: {rows[side][-1]}", file=sys.stderr)
    print(f"| | {' | '.join(sides)} |\n|---|--:|--:|")
    for column, row in enumerate(("Edges covered", "Inputs in the queue", "Executions")):
        print(f"| {row} | {' | '.join(spread([each[column] for each in rows[side]]) for side in sides)} |")


if __name__ == "__main__":
    main()
