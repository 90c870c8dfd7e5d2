#!/usr/bin/env python3
"""Runs each command at one size and at ten times that size, and prints how its CPU time and peak memory grow.

A row's time is the least of several runs. The exit code is 1 if a row grows more than three times as fast as its
bound, which leaves room for caches and logarithms, but not for another power of n.
"""

import argparse
import random
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

from speed import JSON_GRAMMAR, write_json
from timing import ROOT, seconds_and_megabytes

BOUNDS = {"n": 10, "n²": 100, "n³": 1000}


def ll1_rules(size):
    """Each rule uses the next one and a random one. There are 31 tokens at any size."""
    chance = random.Random(1)
    return "".join(
        f"r{rule} -> 'a{rule % 10}' r{(rule + 1) % size} 'z' | 'b{chance.randrange(10)}' r{chance.randrange(size)}"
        f" | 'c{chance.randrange(10)}'\n" for rule in range(size))


def conflicting_rules(size):
    """The same, but one rule in ten has two alternatives that begin alike."""
    return ll1_rules(size) + "".join(f"r{rule} -> 'a0' 'z'\n" for rule in range(0, size, 10))


def edited_rules(size):
    return ll1_rules(size) + f"r{size // 2} -> 'z' 'z'\n"


def bison_rules(size):
    return "%%\n" + conflicting_rules(size).replace("->", ":").replace("\n", ";\n").replace("'", '"')


def antlr_rules(size):
    return "grammar g;\n" + ll1_rules(size).replace("->", ":").replace("\n", ";\n") + "W : ' ' -> skip ;\n"


def keywords(size):
    return "%token ID /[a-z0-9]+/\nS -> ID" + "".join(f" | 'key{index}' S" for index in range(size))


def json_text(size):
    with tempfile.NamedTemporaryFile() as file:
        return write_json(Path(file.name), size).read_text()


def faulty_json(size):
    return "[" + "[1, 2 3], " * size + "0]"


@dataclass
class Row:
    """In `words`, a function stands for a file with its text at the size, and `{n}` for the size."""

    work: str
    size: int
    words: list[str | Path | Callable[[int], str]]
    exit_code: int = 0
    bound: str = "n"


SUMS = [lambda _: "E -> E + E | id", lambda size: "id" + " + id" * (size // 2)]
ROWS = [
    Row("`check`, LL(1) rules", 5_000, ["check", ll1_rules]),
    Row("`check`, ANTLR rules", 5_000, ["check", antlr_rules]),
    Row("`check`, keywords", 1_000, ["check", keywords]),
    Row("`sets`, rules", 5_000, ["sets", ll1_rules]),
    Row("`table`, rules", 5_000, ["table", ll1_rules]),
    Row("`explain`, rules with conflicts", 5_000, ["explain", conflicting_rules], exit_code=1),
    Row("`fix`, rules with conflicts", 2_000, ["fix", conflicting_rules]),
    Row("`ambiguity`, Bison rules", 2_000, ["ambiguity", bison_rules]),
    Row("`diff`, rules", 2_000, ["diff", ll1_rules, edited_rules], exit_code=1),
    Row("`convert`, rules", 5_000, ["convert", antlr_rules, "--to", "bison"]),
    Row("`generate`, rules", 5_000, ["generate", ll1_rules]),
    Row("`generate --cover 1`, rules", 2_000, ["generate", ll1_rules, "--cover", "1"]),
    Row("`generate`, tokens of JSON", 50_000, ["generate", JSON_GRAMMAR, "--length", "{n}..{n}0"]),
    Row("Predictive, bytes of JSON", 5_000_000, ["parse", JSON_GRAMMAR, json_text]),
    Row("Backtracking, bytes of JSON", 500_000, ["parse", JSON_GRAMMAR, json_text, "--engine", "backtrack"]),
    Row("Earley, bytes of JSON", 1_000_000, ["parse", JSON_GRAMMAR, json_text, "--engine", "earley"]),
    Row("Earley, tokens of a right-recursive list", 200_000,
        ["parse", lambda _: "S -> a S | ε", lambda size: "a " * size, "--engine", "earley"]),
    Row("Earley, tokens of ambiguous sums", 201, ["parse", *SUMS, "--engine", "earley"], bound="n³"),
    Row("CYK, tokens of ambiguous sums", 1_001, ["parse", *SUMS, "--engine", "cyk"], bound="n³"),
    Row("`parse --recover`, errors in JSON", 900, ["parse", JSON_GRAMMAR, faulty_json, "--recover"], exit_code=1),
]


def argument(word, size, path):
    if not callable(word):
        return str(word).replace("{n}", str(size))
    path.write_text(word(size))
    return path


def measure(program, row, size, runs, folder):
    words = [argument(word, size, folder / f"file{index}") for index, word in enumerate(row.words)]
    return seconds_and_megabytes(program, *words, "--jobs", 1, runs=runs, codes=(row.exit_code,), stdout=folder / "output")


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--program", type=Path, default=ROOT / "build/bin/gramprobe")
    arguments.add_argument("--runs", type=int, default=3)
    arguments.add_argument("--only", default="", help="measure the rows whose name has this text")
    options = arguments.parse_args()
    print("| Work | n | Bound | Time at n | At 10 n | Memory at n | At 10 n |\n|---|--:|---|--:|--:|--:|--:|")
    too_steep = []
    with tempfile.TemporaryDirectory() as folder:
        for row in (row for row in ROWS if options.only in row.work):
            (seconds, memory), (more_seconds, more_memory) = (
                measure(options.program, row, size, options.runs, Path(folder)) for size in (row.size, 10 * row.size))
            print(f"| {row.work} | {row.size:,} | {row.bound} | {seconds * 1000:,.0f} ms | {more_seconds / seconds:.1f}× "
                  f"| {memory:,.0f} MB | {more_memory / memory:.1f}× |", flush=True)
            if max(more_seconds / seconds, more_memory / memory) > 3 * BOUNDS[row.bound]:
                too_steep.append(row.work)
    sys.exit(f"grows faster than its bound: {'; '.join(too_steep)}" if too_steep else 0)


if __name__ == "__main__":
    main()
