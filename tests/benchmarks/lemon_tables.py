#!/usr/bin/env python3
"""Compares gramprobe's reading of Lemon grammars with Lemon's report and Lemon's compiled parser.

usage: lemon_tables.py [--count N] [--seed N] [--tables-only] GRAMPROBE [FILE...]

The seeded random grammars have precedence, marks, classes, `%fallback`, `%wildcard` and conditions. For each, the
numbers of conflicts of each kind and the rules that cannot be reduced must be equal. Where Lemon takes the grammar
without a complaint, so must the verdict on each input. With FILEs, their conflicts are compared instead: as they
stand, and without their precedence lines.
"""

import argparse
import collections
import itertools
import json
import pathlib
import random
import re
import subprocess
import sys
import tempfile

TOKENS = "ABCDE"

# One input a line, one letter a token. The first error decides.
DRIVER = """
%include { #include <stdio.h>
#include <stdlib.h>
static int failed; }
%syntax_error { failed = 1; }
%code { int main(void) {
  char line[99];
  while (fgets(line, sizeof line, stdin)) {
    void* parser = ParseAlloc(malloc);
    failed = 0;
    for (char* at = line; *at != '\\n' && !failed; ++at) Parse(parser, *at - 'A' + 1, 0);
    if (!failed) Parse(parser, 0, 0);
    printf("%d\\n", !failed);
    ParseFree(parser, free);
  }
} }
"""


def random_condition(rng, depth=0):
    terms = [rng.choice(["", "!"]) + (f"({random_condition(rng, 1)})" if not depth and rng.random() < 0.2 else "X")
             for _ in range(rng.randint(1, 3))]
    return "".join(term + rng.choice([" && ", " || "]) for term in terms[:-1]) + terms[-1]


def random_grammar(rng):
    """Every rule is in some sentence, since gramprobe builds no states for those that are not."""
    lines = [f"%token {' '.join(TOKENS)}."]
    ranked = rng.sample(TOKENS, rng.randint(0, len(TOKENS)))
    while ranked:
        size = rng.randint(1, 2)
        lines.append(f"%{rng.choice(['left', 'left', 'right', 'right', 'nonassoc'])} {' '.join(ranked[:size])}.")
        ranked = ranked[size:]
    tokens = list(TOKENS)
    if rng.random() < 0.5:
        lines.append(f"%fallback {' '.join(rng.sample(TOKENS, rng.randint(2, 3)))}.")
    if rng.random() < 0.3:
        lines.append(f"%wildcard {rng.choice(TOKENS)}.")
    if rng.random() < 0.3:
        lines.append(f"%token_class some {'|'.join(rng.sample(TOKENS, 2))}.")
        tokens += ["some", "|".join(rng.sample(TOKENS, 2))]
    names = ["p", "q", "r"][: rng.randint(1, 3)]

    def rule(name, symbols):
        mark = f" [{rng.choice(TOKENS)}]" if rng.random() < 0.2 else ""
        return f"{name} ::= {' '.join(symbols)}.{mark}"

    lines.append(rule("start", ["p"]))
    for index, name in enumerate(names):
        base = rng.choices(tokens, k=rng.randint(0, 2)) + names[index + 1 : index + 2]
        lines.append(rule(name, rng.sample(base, len(base))))
        for _ in range(rng.randint(0, 3)):
            is_operator = rng.random() < 0.3
            text = rule(name, [name, rng.choice(tokens), name] if is_operator else rng.choices(tokens + names, k=rng.randint(1, 3)))
            if rng.random() < 0.15:
                text = f"%if {random_condition(rng)}\n{text}\n%else\n{rule(name, rng.choices(tokens, k=2))}\n%endif"
            lines.append(text)
    return "\n".join(lines) + "\n"


def lemon_report(path):
    """Conflicts by kind and the lines of rules that cannot be reduced; None if Lemon fails an assertion."""
    # The report on a compressed table leaves some states out.
    run = subprocess.run(["lemon", "-c", path.name], cwd=path.parent, capture_output=True, text=True, check=False)
    if run.returncode < 0:
        return None
    counts = collections.Counter()
    counts.update(re.findall(r" (shift|reduce) +-?\d+ *\*\* Parsing conflict", path.with_suffix(".out").read_text()))
    total = re.search(r"(\d+) parsing conflicts", run.stderr)
    assert sum(counts.values()) == (int(total[1]) if total else 0), run.stderr
    unreduced = {int(line) for line in re.findall(r":(\d+): This rule can not be reduced", run.stderr)}
    return {"shift/shift": counts["shift"], "others": counts["reduce"], "unreduced": unreduced}


def gramprobe_report(program, path):
    run = subprocess.run([program, "explain", "--parser", "--effort", "0.001", "--format", "json", path],
                         capture_output=True, text=True, check=False)
    report = json.loads(run.stdout)
    counts = {kind: int(number.replace(",", "")) for number, kind in re.findall(r"([\d,]+) (\w+/\w+)", report["summary"])}
    unreduced = {finding["line"] for finding in report["findings"] if finding["code"] == "dead-alternative"}
    return {"shift/shift": counts.pop("shift/shift", 0), "others": sum(counts.values()), "unreduced": unreduced}


def compare_inputs(program, path, rng, tally):
    subprocess.run(["lemon", "-q", path.name], cwd=path.parent, check=True)
    subprocess.run(["gcc", "-w", "-DYYSTACKDEPTH=1000", path.with_suffix(".c"), "-o", path.with_suffix("")], check=True)
    inputs = ["".join(word) for size in range(5) for word in itertools.product(TOKENS, repeat=size)]
    verdicts = subprocess.run([path.with_suffix("")], input="".join(f"{each}\n" for each in inputs), capture_output=True,
                              text=True, check=True, timeout=60).stdout.split()
    arguments = []
    with tempfile.TemporaryDirectory() as folder:
        for flag, verdict in (("--valid", "1"), ("--invalid", "0")):
            chosen = [each for each, said in zip(inputs, verdicts) if said == verdict]
            for each in rng.sample(chosen, min(len(chosen), 100)):
                pathlib.Path(folder, "_" + each).write_text(" ".join(each))
                arguments += [flag, pathlib.Path(folder, "_" + each)]
                tally[f"{flag[2:]} inputs"] += 1
        run = subprocess.run([program, "check", "--require", "none", "--effort", "0.001", "--format", "json", path, *arguments],
                             capture_output=True, text=True, check=False)
    wrong = re.findall(r'"code": ?"example".*?"file": ?"[^"]*/_([A-Z]*)"', run.stdout)
    return f"the verdicts differ on {wrong[:5]}" if wrong or run.returncode > 1 else None


def compare(program, path, rng, tally):
    """With no `rng`, only the tables."""
    theirs = lemon_report(path)
    if theirs is None:
        tally["grammars on which Lemon fails an assertion"] += 1
        return None
    ours = gramprobe_report(program, path)
    tally["grammars"] += 1
    if theirs["shift/shift"] and ours["shift/shift"]:  # From such a state on, the two automata differ.
        tally["grammars with a shift/shift conflict"] += 1
        return None
    tally["conflicts"] += theirs["others"]
    tally["rules that cannot be reduced"] += len(theirs["unreduced"])
    if ours != theirs:
        return f"Lemon has {theirs}, and gramprobe {ours}"
    if rng and not any(theirs.values()):
        tally["parsers"] += 1
        return compare_inputs(program, path, rng, tally)
    return None


def cases(options):
    for file in options.files:
        text = file.read_text()
        yield file, text, None
        yield f"{file} without precedence", re.sub(r"^%(left|right|nonassoc)\b[^.]*\.", "", text, flags=re.M), None
    for seed in range(options.seed, options.seed + (0 if options.files else options.count)):
        rng = random.Random(seed)
        yield f"seed {seed}", random_grammar(rng) + DRIVER, None if options.tables_only else rng


def main():
    arguments = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    arguments.add_argument("--count", type=int, default=1000)
    arguments.add_argument("--seed", type=int, default=1, help="of the first grammar; each later one has the next")
    arguments.add_argument("--tables-only", action="store_true", help="compile and run no parser")
    arguments.add_argument("gramprobe")
    arguments.add_argument("files", nargs="*", type=pathlib.Path)
    options = arguments.parse_args()
    tally = collections.Counter(differences=0)
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder, "grammar.y")
        for name, text, rng in cases(options):
            path.write_text(text)
            if difference := compare(options.gramprobe, path, rng, tally):
                tally["differences"] += 1
                print(f"{name}: {difference}\n{'' if options.files else text.removesuffix(DRIVER)}", flush=True)
    for name, number in sorted(tally.items()):
        print(f"{number:8} {name}")
    return 1 if tally["differences"] else 0


if __name__ == "__main__":
    sys.exit(main())
