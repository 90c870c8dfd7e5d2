#!/usr/bin/env python3
"""Runs `gramprobe ambiguity` and `bison -Wcounterexamples` on every .y file under a folder.

Both get one core and the same time for each grammar. If the folder has an expected.tsv, with the columns `file`, `best_known` and
`shortest_known`, verdicts and witness lengths are compared with it. Exits with 1 if a verdict contradicts it or Bison's
proof, or if a witness does not replay.
"""

import argparse
import csv
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Optional


@dataclass
class Run:
    verdict: str = "unknown"
    seconds: float = 0
    to_first: Optional[float] = None
    proof: Optional[str] = None
    length: Optional[int] = None
    phrase: Optional[int] = None
    is_shortest: bool = False
    replays: bool = True


def replays(report, witness):
    """Are these two different leftmost derivations of the witness's tokens?"""
    productions = {each["number"]: each for each in report["productions"]}

    def sentence(derivation):
        pending, tokens = [productions[derivation[0]]["lhs"]], []
        for number in derivation:
            while pending and pending[-1] not in rules:
                tokens.append(pending.pop())
            if not pending or pending.pop() != productions[number]["lhs"]:
                return None
            pending.extend(reversed(productions[number]["rhs"]))
        return tokens + pending[::-1]

    rules = {each["lhs"] for each in productions.values()}
    first, second = witness["derivations"]
    starts = {productions[first[0]]["lhs"], productions[second[0]]["lhs"]}
    is_whole = len(starts) == 1 and starts <= set(report["start"])
    return is_whole and first != second and sentence(first) == sentence(second) == witness["tokens"]


def watch(command, marker, timeout, stops_at_marker):
    """Runs a command. Gives its exit code, its output, the seconds to a line with `marker`, and those to its end."""
    began, to_marker, lines = time.perf_counter(), None, []
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace") as tool:
        alarm = threading.Timer(timeout, tool.kill)
        alarm.start()
        for line in tool.stdout:
            lines.append(line)
            if to_marker is None and line.startswith(marker):
                to_marker = time.perf_counter() - began
                if stops_at_marker:
                    tool.kill()
                    break
        alarm.cancel()
    return tool.returncode, "".join(lines), to_marker, time.perf_counter() - began


def time_to_first(command, marker, timeout):
    """The best of a few runs, since a few milliseconds are easily disturbed."""
    times = [watch(command, marker, timeout, stops_at_marker=True)[2] for _ in range(5)]
    return min(filter(None, times), default=None)


def our_command(path, options):
    return [options.program, "ambiguity", str(path), "--timeout", str(options.timeout), "--jobs", str(options.jobs)]


def run_ours(path, options):
    began = time.perf_counter()
    done = subprocess.run(our_command(path, options) + ["--format", "json"], capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - began
    if done.returncode not in (0, 1):
        sys.exit(f"gramprobe ended with {done.returncode} on {path}\n{done.stderr}")
    report = json.loads(done.stdout)
    run = Run(report["verdict"], seconds, proof=report["proof"])
    if report["witnesses"]:
        run.length = len(report["witnesses"][0]["tokens"])
        run.phrase = min(each["differs_in"][1] - each["differs_in"][0] for each in report["witnesses"])
        run.is_shortest = report["witnesses"][0]["shortest"]
        run.replays = all(replays(report, witness) for witness in report["witnesses"])
    return run


def run_bison(path, options, ours):
    """Bison's examples with two derivations are taken on trust. Where both tools have one, both are timed to it."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["bison", "-Wcounterexamples", "-o", f"{folder}/parser.c", str(path)]
        code, output, to_first, seconds = watch(command, "  Example:", options.timeout, stops_at_marker=False)
        if to_first is None:
            return Run("unambiguous" if code == 0 and "/reduce conflict" not in output else "unknown", seconds)
        ours.to_first = time_to_first(our_command(path, options) + ["--first"], "error[ambiguity]", options.timeout)
        return Run("ambiguous", seconds, time_to_first(command, "  Example:", options.timeout))


def read_expected(folder):
    table = folder / "expected.tsv"
    if not table.exists():
        return {}
    with table.open(encoding="utf-8") as lines:
        return {row["file"]: row for row in csv.DictReader(lines, delimiter="\t")}


def compare_lengths(ours, known):
    """Some tools give the length of an ambiguous phrase, which no whole sentence may be able to match."""
    if ours.length is not None and ours.length <= known:
        return "sentence-as-short"
    if ours.phrase is not None and ours.phrase <= known:
        return "phrase-as-short"
    return "longer-but-shortest" if ours.is_shortest else "LONGER"


def remarks_on(ours, bisons, known):
    remarks = []
    verdicts = {ours.verdict, known.get("best_known"), "unambiguous" if bisons.verdict == "unambiguous" else None}
    if {"ambiguous", "unambiguous"} <= verdicts or not ours.replays:
        remarks.append("WRONG")
    if ours.verdict == "unknown" and known.get("best_known", "unknown") != "unknown":
        remarks.append("missed")
    if ours.verdict != "unknown" and known.get("best_known") == "unknown":
        remarks.append("new")
    if known.get("shortest_known"):
        remarks.append(compare_lengths(ours, int(known["shortest_known"])))
    return remarks


def print_summary(rows):
    print()
    for name, column in (("gramprobe", 0), ("bison", 1)):
        counts = Counter(row[column].verdict for row in rows)
        if counts["unknown"] < len(rows):
            print(f"{name}: decided {len(rows) - counts['unknown']} of {len(rows)}: "
                  f"{counts['ambiguous']} ambiguous, {counts['unambiguous']} unambiguous")
    print("proofs:", dict(Counter(row[0].proof for row in rows if row[0].proof)))
    print("witnesses shown to be shortest:", sum(row[0].is_shortest for row in rows))
    print("against expected.tsv:", dict(Counter(remark for row in rows for remark in row[2])))
    both = [(ours, bisons) for ours, bisons, _ in rows if ours.to_first and bisons.to_first]
    if both:
        print(f"median ms on the {len(both)} grammars where both find a witness:")
        for name, runs in zip(("gramprobe", "bison"), zip(*both)):
            print(f"  {name}: {1000 * statistics.median(run.to_first for run in runs):.1f} to the first, "
                  f"{1000 * statistics.median(run.seconds for run in runs):.1f} to the end")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--program", default=str(Path(__file__).resolve().parents[2] / "build/bin/gramprobe"))
    parser.add_argument("--timeout", type=float, default=3, help="seconds for each grammar and tool")
    parser.add_argument("--jobs", type=int, default=1, help="threads for gramprobe; Bison has one")
    parser.add_argument("--conflict-time", default="0.05",
                        help="Bison's TIME_LIMIT: its seconds for each conflict, so that one cannot use up all")
    parser.add_argument("--only", default="", help="a regular expression that file names must match")
    parser.add_argument("--no-bison", action="store_true")
    options = parser.parse_args()

    os.environ["TIME_LIMIT"] = options.conflict_time
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:options.jobs])
    expected = read_expected(options.folder)
    rows = []
    for path in sorted(options.folder.rglob("*.y")):
        name = str(path.relative_to(options.folder))
        if re.search(options.only, name):
            ours = run_ours(path, options)
            bisons = Run() if options.no_bison else run_bison(path, options, ours)
            rows.append((ours, bisons, remarks_on(ours, bisons, expected.get(name, {}))))
            grounds = ours.proof or ("" if ours.length is None else f"{ours.length}{'' if ours.is_shortest else '?'}")
            peer = "" if options.no_bison else f"bison:{bisons.verdict:12}"
            print(f"{name:36} {ours.verdict:12} {grounds:24} {ours.seconds:6.3f}s {peer} {' '.join(rows[-1][2])}",
                  flush=True)
    if not rows:
        sys.exit(f"no .y file under {options.folder}")
    print_summary(rows)
    if expected:
        print("best known:", dict(Counter(row["best_known"] for row in expected.values())))
    return int(any("WRONG" in row[2] for row in rows))


if __name__ == "__main__":
    sys.exit(main())
