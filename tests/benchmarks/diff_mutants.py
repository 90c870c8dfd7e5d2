#!/usr/bin/env python3
"""Runs `gramprobe diff` on seeded one-edit mutants of grammars, and counts how many it decides.

usage: diff_mutants.py [--count N] [--seed N] [--keep DIR] GRAMPROBE GRAMMAR...

Each grammar is flattened by `gramprobe sets`, so any token-level grammar will do. A mutant is decided if `diff`
shows a difference or proves that there is none, within the time limit. Every example is checked again here, by
a recogniser that shares no code with the program.
"""

import argparse
import collections
import json
import pathlib
import random
import resource
import statistics
import subprocess
import sys
import tempfile

EDITS = ["drop alternative", "add alternative", "drop symbol", "insert symbol", "replace symbol", "swap symbols"]


def load(program, path):
    """The start rule and the productions, with plain names that need no quoting."""
    flat = json.loads(subprocess.run([program, "sets", path, "--format", "json"], capture_output=True, check=True).stdout)
    rules = {production["lhs"] for production in flat["productions"]}
    names = {}

    def plain(symbol):
        word = "".join(letter for letter in symbol if letter.isascii() and letter.isalnum())
        return names.setdefault(symbol, f"{'r' if symbol in rules else 'T'}{len(names)}_{word}")

    productions = [(plain(each["lhs"]), tuple(map(plain, each["rhs"]))) for each in flat["productions"]]
    return plain(flat["start"][0]), productions


def bison_text(start, productions):
    tokens = sorted({symbol for _, rhs in productions for symbol in rhs if symbol.startswith("T")})
    lines = [f"%token {' '.join(tokens)}", f"%start {start}", "%%"]
    return "\n".join(lines + [f"{lhs}: {' '.join(rhs) or '%empty'};" for lhs, rhs in productions]) + "\n"


def edited(edit, rhs, symbols, rng):
    """A right-hand side after one edit; the same one if the edit does not apply."""
    at = rng.randrange(max(len(rhs), 1))
    if edit == "drop symbol":
        return rhs[:at] + rhs[at + 1 :]
    if edit == "insert symbol":
        at = rng.randrange(len(rhs) + 1)
        return rhs[:at] + (rng.choice(symbols),) + rhs[at:]
    if edit == "replace symbol" and rhs:
        return rhs[:at] + (rng.choice(symbols),) + rhs[at + 1 :]
    if edit == "swap symbols" and at + 1 < len(rhs):
        return rhs[:at] + (rhs[at + 1], rhs[at]) + rhs[at + 2 :]
    return rhs


def mutant(productions, rng, is_near):
    """With `is_near`, new symbols come from the rules next to the edited one, which makes subtler mutants."""
    edit = rng.choice(EDITS)
    while True:
        index = rng.randrange(len(productions))
        lhs, rhs = productions[index]
        pool = [each for each in productions if not is_near or each[0] == lhs or each[0] in rhs or lhs in each[1]]
        symbols = sorted({symbol for left, right in pool for symbol in (left, *right)})
        result = list(productions)
        if edit == "drop alternative":
            del result[index]
        elif edit == "add alternative":
            result.insert(index, (lhs, edited(rng.choice(EDITS[2:]), rhs, symbols, rng)))
        else:
            result[index] = (lhs, edited(edit, rhs, symbols, rng))
        if set(result) != set(productions) and any(left == lhs for left, _ in result):
            return edit, result


def accepts(start, productions, tokens):
    """Earley's recogniser at its plainest: each set is closed by repeating until nothing is added."""
    alternatives = collections.defaultdict(list)
    for lhs, rhs in productions:
        alternatives[lhs].append(rhs)
    chart = [{(start, rhs, 0, 0) for rhs in alternatives[start]}]
    for position in range(len(tokens) + 1):
        items = chart[position]
        size = 0
        while size != len(items):
            size = len(items)
            for wanted in {rhs[dot] for _, rhs, dot, _ in items if dot < len(rhs)}:
                items.update((wanted, rhs, 0, position) for rhs in alternatives[wanted])
            for done, origin in {(lhs, origin) for lhs, rhs, dot, origin in items if dot == len(rhs)}:
                items.update([(l, r, d + 1, o) for l, r, d, o in chart[origin] if r[d : d + 1] == (done,)])
        token = tuple(tokens[position : position + 1])
        chart.append({(l, r, d + 1, o) for l, r, d, o in items if token and r[d : d + 1] == token})
    return any(lhs == start and dot == len(rhs) and origin == 0 for lhs, rhs, dot, origin in chart[len(tokens)])


def timed_diff(program, old, new):
    """The report, and the seconds of processor time."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run = subprocess.run([program, "diff", old, new, "--format", "json", "--jobs", "1"], capture_output=True, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if run.returncode not in (0, 1):
        sys.exit(f"diff failed on {new}: {run.stderr}")
    return json.loads(run.stdout), after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def measure(options, path, folder):
    """Prints a row for one grammar, and returns how many of its mutants were decided."""
    start, productions = load(options.program, path)
    name = pathlib.Path(path).stem
    old = folder / f"{name}.y"
    old.write_text(bison_text(start, productions))
    verdicts = collections.Counter()
    times = []
    for number in range(options.count):
        edit, changed = mutant(productions, random.Random(f"{options.seed} {name} {number}"), number % 2 == 1)
        new = folder / f"{name}-{number}.y"
        new.write_text(bison_text(start, changed))
        report, seconds = timed_diff(options.program, old, new)
        for field, owner, other in (("removed", productions, changed), ("added", changed, productions)):
            for example in report[field]:
                if not accepts(start, owner, example["tokens"]) or accepts(start, other, example["tokens"]):
                    sys.exit(f"wrong example for {new}: {example['tokens']}")
        verdict = report["verdict"] if seconds <= options.limit else "late"
        if verdict in ("unknown", "late"):
            print(f"  {new.name}: {edit}: {report['verdict']} after {seconds:.2f} s", file=sys.stderr)
        verdicts[verdict] += 1
        times.append(seconds)
    counts = " ".join(f"{verdicts[each]:>9}" for each in ("different", "same", "unknown", "late"))
    print(f"{name:<12} {counts} {statistics.median(times):>8.3f}s {max(times):>8.3f}s", flush=True)
    return verdicts["different"] + verdicts["same"]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("program")
    parser.add_argument("grammars", nargs="+")
    parser.add_argument("--count", type=int, default=70, help="mutants of each grammar")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--limit", type=float, default=2, help="seconds of processor time for each")
    parser.add_argument("--keep", type=pathlib.Path, help="an existing folder to leave the mutants in")
    options = parser.parse_args()
    print(f"{'':<12} " + " ".join(f"{each:>9}" for each in ("different", "same", "unknown", "late", "median", "slowest")))
    with tempfile.TemporaryDirectory() as scratch:
        decided = sum(measure(options, path, options.keep or pathlib.Path(scratch)) for path in options.grammars)
    total = options.count * len(options.grammars)
    print(f"decided {decided} of {total}: {100 * decided / total:.1f}%")
    return 0 if decided >= 0.98 * total else 1


if __name__ == "__main__":
    sys.exit(main())
