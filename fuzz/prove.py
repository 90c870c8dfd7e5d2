#!/usr/bin/env python3
"""Shows that `gramprobe fuzz` finds every planted bug, shrinks it, and raises no false alarm.

Each bug must be found within a count of inputs, so the verdict is the same on any machine. Times are only shown.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time

from build_parsers import Builder, grammar_arguments
from planted_bugs import BUGS, PARSERS


def fuzz(options, folder, name, program, count, *more, bug="", seed=1, messages=False):
    batch = [] if options.spawn else ["--batch"]
    command = [options.gramprobe, "fuzz", *grammar_arguments(name), "--format", "json", "--out", tempfile.mkdtemp(dir=folder), "--count", count,
               "--seed", seed, *more, *batch, "--", program, *batch]
    begin = time.monotonic()
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True,
                          env={**os.environ, "BUG": bug, **({"MESSAGES": "1"} if messages else {})})
    if done.returncode not in (0, 1):
        sys.exit(done.stderr)
    return json.loads(done.stdout), time.monotonic() - begin


def is_found(options, builder, bug):
    program = builder.build(bug.parser, bug)
    runs = [fuzz(options, builder.folder, bug.parser, program, options.count, "--max-findings", 1, bug=bug.name, seed=seed)
            for seed in range(1, options.seeds + 1)]
    findings = [finding for report, _ in runs for finding in report["findings"] if finding["kind"] == bug.kind]
    longest = max(findings, key=lambda finding: len(finding["tokens"]), default={"tokens": [], "text": ""})
    is_good = len(findings) == len(runs) and len(longest["tokens"]) <= bug.least + max(2, bug.least // 10)
    print(f"{'ok' if is_good else 'FAILED':6} {bug.parser:5} {bug.name:23} {max(seconds for _, seconds in runs):7.2f}",
          f"{max(report['valid'] + report['invalid'] for report, _ in runs):6} {len(longest['tokens']):6} {bug.least:5} ",
          repr(longest["text"][:50]), flush=True)
    return is_good


def shows(builder, bug, finding):
    """Whether a parser with just this bug fails on the finding's input, and in that way."""
    try:
        code = subprocess.run([builder.build(bug.parser, bug)], input=finding["text"].encode(), capture_output=True, timeout=2,
                              env={"BUG": bug.name}).returncode
    except subprocess.TimeoutExpired:
        return finding["kind"] == "hang"
    return finding["kind"] == ("crash" if code < 0 else "rejects-valid" if code else "accepts-invalid")


def are_told_apart(options, builder, seed, messages):
    """Five bugs of one parser, all at once. Only the JSON, Lua and query parsers have so many."""
    name = {1: "json", 2: "lua"}.get(seed, "query")
    bugs = random.Random(seed).sample([bug for bug in BUGS if bug.parser == name], 5)
    report, seconds = fuzz(options, builder.folder, name, builder.build(name, *bugs), options.count,
                           bug=" ".join(bug.name for bug in bugs), seed=seed, messages=messages)
    findings = report["findings"]
    missed = [bug.name for bug in bugs if not any(shows(builder, bug, each) for each in findings if each["kind"] == bug.kind)]
    is_good = not missed and len(findings) <= 6
    print(f"{'ok' if is_good else 'FAILED':6} {name:5} {f'five, seed {seed}' + ', messages' * messages:23} {seconds:7.2f}",
          f"{report['valid'] + report['invalid']:6} {len(findings)} findings", *(f"missed:{bug}" for bug in missed),
          *(repr(each["text"][:40]) for each in findings if not is_good), flush=True)
    return is_good


def is_quiet(options, builder, name):
    report, seconds = fuzz(options, builder.folder, name, builder.build(name), options.clean_count)
    is_good = not report["findings"] and report["valid"] + report["invalid"] == options.clean_count
    print(f"{'ok' if is_good else 'FAILED':6} {name:5} {'(correct)':23} {seconds:7.2f} {options.clean_count:6}",
          *(finding["message"] for finding in report["findings"]), flush=True)
    return is_good


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("gramprobe")
    arguments.add_argument("--count", type=int, default=20_000, help="inputs within which a bug must be found")
    arguments.add_argument("--clean-count", type=int, default=100_000, help="inputs for each correct parser")
    arguments.add_argument("--seeds", type=int, default=1, help="the worst of so many runs is shown")
    arguments.add_argument("--spawn", action="store_true", help="a process for each input, not the batch protocol")
    arguments.add_argument("--together", type=int, default=0, metavar="N", help="instead, N choices of five bugs at once")
    options = arguments.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        builder = Builder(folder)
        if options.together:
            results = [are_told_apart(options, builder, seed, messages)
                       for seed in range(1, options.together + 1) for messages in (False, True)]
            return 0 if all(results) else 1
        print(f"{'':6} {'':5} {'bug':23} seconds inputs tokens least  shrunk to")
        results = [is_found(options, builder, bug) for bug in BUGS]
        results += [is_quiet(options, builder, name) for name in PARSERS if options.clean_count > 0]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
