"""Runs AFL++, and reads what it leaves."""

import os
import subprocess

# Nothing here needs the machine to be set up for AFL++.
QUIET = {"AFL_NO_UI": "1", "AFL_SKIP_CPUFREQ": "1", "AFL_NO_AFFINITY": "1", "AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES": "1"}

# What AFL++'s compilers take for libFuzzer's entry point, which then runs many inputs in one process.
DRIVER = "-fsanitize=fuzzer"


def afl_fuzz(program, seeds, out, *options, **environment):
    """`out/default` then holds the results."""
    command = ["afl-fuzz", "-i", seeds, "-o", out, *options, "--", program]
    environment = {**os.environ, **QUIET, **{name: str(value) for name, value in environment.items()}}
    return subprocess.run([str(word) for word in command], env=environment, capture_output=True, text=True, errors="replace")


def statistics_in(out):
    lines = (out / "default" / "fuzzer_stats").read_text().splitlines()
    return {name.strip(): value.strip() for name, value in (line.split(":", 1) for line in lines)}


def inputs_in(out, kind="queue"):
    return sorted((out / "default" / kind).glob("id:*"))
