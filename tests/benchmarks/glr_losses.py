#!/usr/bin/env python3
"""Compares what `diff` says a change costs a GLR parser with Bison's two compiled parsers, on seeded random grammars.

usage: glr_losses.py [--count N] [--seed N] [--effort X] GRAMPROBE

Each grammar loses one `%dprec` or `%merge`, or gains an alternative. Each input that `diff` calls lost to an ambiguity
must be accepted by the old parser, and stop the new one as ambiguous. A loss that random sentences show and `diff`
does not is counted, and is no fault; a run that confirms no loss is one.
"""

import argparse
import collections
import copy
import json
import pathlib
import random
import re
import subprocess
import sys
import tempfile

from bison_tables import Alternative, BisonParser, random_grammar


def changed(grammar, rng):
    grammar = copy.deepcopy(grammar)
    choosing = [each for each in grammar.alternatives if re.search("%dprec|%merge", each.modifiers)]
    if choosing and rng.random() < 0.7:
        each = rng.choice(choosing)
        each.modifiers = each.modifiers.replace(rng.choice(re.findall(r"%(?:dprec|merge) \S+", each.modifiers)), "")
        return grammar
    # One rule written out inside another gives a second tree, and no new sentence.
    outer = rng.choice(grammar.useful())
    rhs = list(outer.rhs)
    if places := [place for place, symbol in enumerate(rhs) if symbol.isupper()]:
        place = rng.choice(places)
        rhs[place : place + 1] = rng.choice([each.rhs for each in grammar.useful() if each.lhs == rhs[place]])
    grammar.alternatives.append(Alternative(outer.lhs, rhs))
    return grammar


def compare(before, after, folder, rng, options, tally):
    """What differs, in words."""
    old, new = BisonParser(before, "lalr", folder / "old"), BisonParser(after, "lalr", folder / "new")
    (folder / "old.y").write_text(before.text())
    (folder / "new.y").write_text(after.text())
    command = [options.gramprobe, "diff", "--format", "json", "--effort", options.effort, folder / "old.y", folder / "new.y"]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode not in (0, 1, 3):
        return f"gramprobe ended with {done.returncode}: {done.stderr}"

    def lost_among(texts):
        answers = zip(texts, old.parse(texts), new.parse(texts))
        return [text for text, (was, _), (now, _) in answers if was in ("accepted", "merged") and now == "ambiguous"]

    removed = [each for each in json.loads(done.stdout)["removed"] if each["cause"] == "ambiguity"]
    claimed = ["".join(token.strip("'") for token in each["tokens"]) for each in removed]
    tally["changes"] += 1
    if not claimed:
        sentences = sorted(each for each in {before.sentence(rng) for _ in range(200)} - {None} if len(each) <= 7)
        tally[f"changes without a loss, {'refuted' if lost_among(sentences) else 'borne out'} by sampling"] += 1
        return None
    if lost_among(claimed) != claimed:
        return f"of {claimed}, the old parser says {old.parse(claimed)} and the new one {new.parse(claimed)}"
    tally.update({"changes with a loss": 1, "lost inputs": len(claimed)})
    return None if done.returncode == 1 else "a loss does not fail the run"


def main():
    arguments = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    arguments.add_argument("--count", type=int, default=200)
    arguments.add_argument("--seed", type=int, default=1, help="of the first grammar; each later one has the next")
    arguments.add_argument("--effort", default="1")
    arguments.add_argument("gramprobe")
    options = arguments.parse_args()
    tally = collections.Counter(differences=0)
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(options.seed, options.seed + options.count):
            rng = random.Random(seed)
            before = random_grammar(rng, glr=True, lalr_only=True, end_share=0)
            after = changed(before, rng)
            if not after.stalls_glr() and (difference := compare(before, after, pathlib.Path(folder), rng, options, tally)):
                tally["differences"] += 1
                print(f"seed {seed}: {difference}\n{before.text()}\n{after.text()}", flush=True)
    for name, number in sorted(tally.items()):
        print(f"{number:8} {name}")
    return 1 if tally["differences"] or not tally["lost inputs"] else 0


if __name__ == "__main__":
    sys.exit(main())
