#!/usr/bin/env python3
"""Compares libFuzzer with gramprobe's mutator and with only a dictionary, on Bison's parser for corpus/lua.y.

The parser is given actions that build a tree, and lua_target.cc walks the tree of each program that is accepted.
Both sides start from an empty corpus. Times are CPU seconds.
"""

import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1] / "fuzz"))
from build_parsers import ROOT, SOURCES, generate_bison, grammar_arguments, mutator_arguments, run  # noqa: E402

GRAMMAR = {"GRAMPROBE_GRAMMAR": str(ROOT / "corpus/lua.y"), "GRAMPROBE_LEXER": str(ROOT / "corpus/lua.l")}


def write_grammar_with_actions(folder):
    """lua.y has one alternative a line. Each gets an action, and its text goes into alternatives.inc."""
    head, rules = (ROOT / "corpus/lua.y").read_text().split("\n%%\n")
    alternatives = []

    def with_action(match):
        alternatives.append(match[2])
        return f"{match[1]}{match[2]} {{ $$ = add_node({len(alternatives) - 1}, yyvsp + 1 - yylen, yylen); }}{match[3]}"

    rules = re.sub(r"^(  [:|] |\w+ : )(.*?)((?: ;)?)$", with_action, rules, flags=re.MULTILINE)
    (folder / "lua.y").write_text(f"{head}\n%code {{ int add_node(int, const int *, int); }}\n%%\n{rules}")
    (folder / "lua.l").write_text((ROOT / "corpus/lua.l").read_text())
    (folder / "alternatives.inc").write_text("".join(f'R"x({text})x",\n' for text in alternatives))


def build(folder, library):
    write_grammar_with_actions(folder)
    flags = ["-O1", "-fsanitize=fuzzer"]
    run(folder, "clang", *flags, "-c", *generate_bison(folder, "lua"))
    run(folder, "clang++", *flags, "-std=c++20", "-I.", "-I", SOURCES, "-c", HERE / "lua_target.cc", SOURCES / "bison.cpp")
    objects = ["lua_target.o", "bison.o", "lua.tab.o", "lua.yy.o"]
    run(folder, "clang++", *flags, "-o", "lua-plain", *objects)
    run(folder, "clang++", *flags, "-o", "lua-gramprobe", *objects, *mutator_arguments(library))


def fuzz(folder, program, *arguments, seconds):
    """Returns the log. The limit is on CPU time, so that a busy machine favours nobody."""
    done = subprocess.run([folder / program, *arguments], cwd=folder, capture_output=True, text=True, errors="replace",
                          env={**os.environ, **GRAMMAR, "CPU_SECONDS": str(seconds)})
    if done.returncode != 0:
        sys.exit(done.stderr[-2000:])
    return done.stderr


def column(logs):
    def spread(pattern):
        values = [int(re.findall(pattern, log)[-1]) for log in logs]
        return f"{statistics.median(values):,.0f} ({min(values):,}–{max(values):,})"

    cells = {"Edges covered": spread(r"cov: (\d+)"), "Alternatives in accepted programs": spread(r"alternatives: (\d+)")}
    for bug in re.findall(r"^planted: (.*)$", logs[0], flags=re.MULTILINE):
        found = [re.search(rf"^reached: {re.escape(bug)} at (\S+)$", log, flags=re.MULTILINE) for log in logs]
        times = [float(match[1]) for match in found if match]
        cells[bug] = f"{len(times)} of {len(logs)}" + (f", {statistics.median(times):.2f} s" if times else "")
    return cells


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--build", type=Path, default=ROOT / "build")
    arguments.add_argument("--seeds", type=int, default=5)
    arguments.add_argument("--seconds", type=float, default=20)
    options = arguments.parse_args()
    gramprobe = options.build.resolve() / "bin/gramprobe"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        build(folder, options.build.resolve() / "fuzz/libgramprobe_fuzz.a")
        (folder / "lua.dict").write_bytes(subprocess.check_output([gramprobe, "generate", *grammar_arguments("lua"), "--dictionary"]))
        columns = [column([fuzz(folder, *command, f"-seed={seed}", "-max_len=1024", seconds=options.seconds)
                           for seed in range(1, options.seeds + 1)])
                   for command in (["lua-gramprobe"], ["lua-plain", "-dict=lua.dict"])]
    print("| | gramprobe's mutator | Dictionary only |\n|---|--:|--:|")
    for row in columns[0]:
        print(f"| {row} | {columns[0][row]} | {columns[1][row]} |")


if __name__ == "__main__":
    main()
