#!/usr/bin/env python3
"""Shows that `gramprobe fuzz` finds every planted bug, shrinks it, and raises no false alarm.

Each bug must be found within a count of inputs, so the verdict is the same on any machine. Times are only shown.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time

from build_parsers import Builder, grammar_arguments
from planted_bugs import BUGS, PARSERS


def fuzz(options, folder, name, program, count, *more, bug="", seed=1):
    batch = [] if options.spawn else ["--batch"]
    command = [options.gramprobe, "fuzz", *grammar_arguments(name), "--format", "json", "--out", folder, "--count", count,
               "--seed", seed, *more, *batch, "--", program, *batch]
    begin = time.monotonic()
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, env={**os.environ, "BUG": bug})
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
    options = arguments.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        builder = Builder(folder)
        print(f"{'':6} {'':5} {'bug':23} seconds inputs tokens least  shrunk to")
        results = [is_found(options, builder, bug) for bug in BUGS]
        results += [is_quiet(options, builder, name) for name in PARSERS if options.clean_count > 0]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
