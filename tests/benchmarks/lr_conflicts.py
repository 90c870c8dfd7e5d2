#!/usr/bin/env python3
"""Compares `explain --parser` with Bison's report and Bison's compiled parser, on seeded random grammars.

usage: lr_conflicts.py [--count N] [--seed N] [--effort X] [--end-share X] GRAMPROBE

Each grammar gets one `lr.type` or is a GLR parser, in turn, and most get a `%expect` that is right or nearly so. The
groups' counts must add up to Bison's, the verdict must be whether Bison is content, and each lost input must be
derived by the rules and rejected by Bison's parser. A loss that random sentences show and the search does not is
counted, and is no fault.
"""

import argparse
import collections
import json
import pathlib
import random
import subprocess
import sys
import tempfile

from bison_tables import END, LR_TYPES, BisonParser, random_grammar

KINDS = ["lalr", *LR_TYPES, "glr"]


def yield_of(grammar, derivation):
    """The text of a leftmost derivation, or None if it is not one."""
    steps, pending, text = [grammar.productions()[number] for number in reversed(derivation)], [grammar.alternatives[0].lhs], ""
    while pending:
        symbol = pending.pop()
        if symbol in grammar.tokens:
            text += symbol
        elif steps and steps[-1].lhs == symbol:
            pending += reversed(steps.pop().rhs)
        elif symbol != END:
            return None
    return None if steps else text


def declare_counts(grammar, parser, rng):
    for directive, count in [("%expect", parser.shift_reduce), ("%expect-rr", parser.reduce_reduce)]:
        if rng.random() < 0.7:
            grammar.declarations.append(f"{directive} {max(0, count + rng.choice([0, 0, 0, 0, 1, -1]))}")
    if rng.random() < 0.3:
        rng.choice(grammar.alternatives).modifiers += f"{rng.choice(['%expect', '%expect-rr'])} {rng.randint(0, 1)} "


def is_content(path):
    command = ["bison", "-Wnone", "-Werror=conflicts-sr", "-Werror=conflicts-rr", "-o", path.with_suffix(".plain.c"), path]
    return subprocess.run(command, capture_output=True).returncode == 0


def compare(grammar, lr_type, stem, rng, options, tally):
    """What differs, in words."""
    parser = BisonParser(grammar, lr_type, stem)
    declare_counts(grammar, parser, rng)
    path = stem.with_suffix(".y")
    path.write_text(grammar.text(lr_type))
    command = [options.gramprobe, "explain", "--parser", "--format", "json", "--effort", options.effort, path]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode not in (0, 1):
        return f"gramprobe ended with {done.returncode}: {done.stderr}"
    report = json.loads(done.stdout)
    groups = report["conflicts"]
    tally.update(["grammars", f"grammars that {'fail' if done.returncode else 'hold'}"])
    tally.update(f"groups caused by {each['cause']}" for each in groups)
    tally.update(groups=len(groups), cures=sum(each["cure"] is not None for each in groups))
    ours = [sum(each[kind] for each in groups) for kind in ["shift_reduce", "reduce_reduce"]]
    if ours != [parser.shift_reduce, parser.reduce_reduce]:
        return f"Bison counts {parser.shift_reduce} and {parser.reduce_reduce}, the groups {ours}"
    if is_content(path) != (done.returncode == 0):
        return f"gramprobe ends with {done.returncode}, and Bison disagrees"
    losses = [each["lost_input"] for each in groups if each["lost_input"]]
    texts = ["".join(token.strip("'") for token in each["tokens"]) for each in losses]
    for lost, text, (verdict, _) in zip(losses, texts, parser.parse(texts) if texts else []):
        tally["lost inputs"] += 1
        if yield_of(grammar, grammar.first_alike(lost["derivation"], report["productions"])) != text or verdict not in ("rejected", "loops"):
            return f"`{text}` is not lost: Bison says {verdict}, and the derivation is {lost['derivation']}"
    has_levels = any(each.startswith(("%left", "%right", "%nonassoc", "%precedence")) for each in grammar.declarations)
    if groups and not losses and not has_levels and not any("error" in each.rhs for each in grammar.alternatives):
        sentences = sorted({grammar.sentence(rng) for _ in range(200)} - {None})
        if "%glr-parser" not in grammar.declarations:
            is_missed = any(verdict == "rejected" for verdict, _ in parser.parse(sentences))
            tally[f"grammars without levels or a loss, {'refuted' if is_missed else 'borne out'} by sampling"] += 1
    return None


def main():
    arguments = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    arguments.add_argument("--count", type=int, default=500)
    arguments.add_argument("--seed", type=int, default=1, help="of the first grammar; each later one has the next")
    arguments.add_argument("--effort", default="1")
    arguments.add_argument("--end-share", type=float, default=0.25, help="of grammars whose rules name the end of the input")
    arguments.add_argument("gramprobe")
    options = arguments.parse_args()
    tally = collections.Counter(differences=0)
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(options.seed, options.seed + options.count):
            rng, kind = random.Random(seed), KINDS[seed % len(KINDS)]
            grammar = random_grammar(rng, glr=kind == "glr", end_share=options.end_share)
            lr_type = "lalr" if kind == "glr" else kind
            if difference := compare(grammar, lr_type, pathlib.Path(folder, "parser"), rng, options, tally):
                tally["differences"] += 1
                print(f"seed {seed}: {difference}\n{grammar.text(lr_type)}", flush=True)
    for name, number in sorted(tally.items()):
        print(f"{number:8} {name}")
    return 1 if tally["differences"] else 0


if __name__ == "__main__":
    sys.exit(main())
