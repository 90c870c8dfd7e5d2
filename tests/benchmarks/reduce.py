#!/usr/bin/env python3
"""Counts the runs that `gramprobe reduce` needs, beside delta debugging on tokens (Zeller's ddmin, with a cache).

Each file is random, and has one trigger planted at a random place. A text is interesting if a real parser accepts it
and it holds the trigger: Python's json, and Lua 5.4's compiler (`lua5.4`). Both sides ask the same function.
"""

import argparse
import json
import random
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

CORPUS = Path(__file__).resolve().parents[2] / "corpus"
WORDS = "alpha beta count depth entry first group height index join kind level mode name offset parent".split()
TOKEN = re.compile(r'--[^\n]*|("[^"\n]*"|[\w.]*\d[\w.]*|\w+|==|~=|<=|>=|//|\.\.|\S)')


def tokens_of(text):
    return [token for token in TOKEN.findall(text) if token]


class Json:
    """The trigger is a null under the key "boom"."""

    name = "JSON"
    grammar = [CORPUS / "json.y", "--lexer", CORPUS / "json.l"]
    minimum = '{"boom":null}'

    @staticmethod
    def make(rng):
        objects = []

        def value(depth):
            roll = rng.random() if depth < 5 else 1
            if roll < 0.3:
                objects.append({key: value(depth + 1) for key in rng.sample(WORDS, rng.randint(1, 6))})
                return objects[-1]
            if roll < 0.45:
                return [value(depth + 1) for _ in range(rng.randint(0, 6))]
            return rng.choice([rng.randint(0, 9999), " ".join(rng.sample(WORDS, 2)), True, False, None])

        records = []
        while len(json.dumps(records, indent=1)) < 100_000:
            records.append(value(0))
        rng.choice(objects)["boom"] = None
        return json.dumps(records, indent=1)

    def is_interesting(self, text):
        found = []
        try:
            json.loads(text, object_pairs_hook=lambda pairs: found.extend(pair for pair in pairs if pair == ("boom", None)))
        except ValueError:
            return False
        return bool(found)


class Lua:
    """The trigger is a division by the numeral 0."""

    name = "Lua"
    grammar = [CORPUS / "lua.y", "--lexer", CORPUS / "lua.l"]
    minimum = "return 1//0"
    SERVER = "for n in io.lines() do print(load(io.read(tonumber(n) + 1)) and 1 or 0); io.flush() end"

    def __init__(self):
        self.lua = subprocess.Popen(["lua5.4", "-e", self.SERVER], stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    @staticmethod
    def make(rng):
        def expression(depth=0):
            roll = rng.random() if depth < 3 else 1
            if roll < 0.3:
                return f"{expression(depth + 1)} {rng.choice(['+', '*', '==', 'and', '..', '<'])} {expression(depth + 1)}"
            if roll < 0.45:
                return f"{rng.choice(WORDS)}({', '.join(expression(depth + 1) for _ in range(rng.randint(0, 3)))})"
            if roll < 0.5:
                return f"{{ {rng.choice(WORDS)} = {expression(depth + 1)}, {expression(depth + 1)} }}"
            return rng.choice([rng.choice(WORDS), str(rng.randint(1, 99)), f'"{rng.choice(WORDS)}"'])

        def block(depth):
            lines = []
            for _ in range(rng.randint(1, 5)):
                name = rng.choice(WORDS)
                if depth < 4 and rng.random() < 0.3:
                    head = rng.choice([f"if {expression()} then", f"while {expression()} do", f"for {name} = 1, {expression()} do",
                                       f"local function {name}(self)"])
                    lines += [head, *block(depth + 1), "end"]
                else:
                    lines.append(rng.choice([f"local {name} = {expression()}", f"self.{name} = {expression()}",
                                             f"self:{name}({expression()})", f"-- the {name} comes next"]))
            return ["  " + line for line in lines]

        lines = []
        while len(lines) < 2000:
            lines += [f"function {rng.choice(WORDS)}(self)", *block(0), "end"]
        place = rng.choice([number for number, line in enumerate(lines) if line.lstrip().startswith("self.")])
        lines[place] += f" + {rng.choice(WORDS)} // 0"
        return "\n".join(lines) + "\n"

    def is_interesting(self, text):
        if not re.search(r"//\s*0\b", text):
            return False
        data = text.encode()
        self.lua.stdin.write(b"%d\n%s\n" % (len(data), data))
        self.lua.stdin.flush()
        return self.lua.stdout.readline() == b"1\n"


def delta_debug(tokens, is_interesting, most_runs):
    """Returns the tokens that are left, and the number of different texts that were tested."""
    answers = {}

    def holds(candidate):
        text = " ".join(candidate)
        if hash(text) not in answers:
            answers[hash(text)] = is_interesting(text)
        return answers[hash(text)]

    parts = 2
    while len(tokens) > 1 and len(answers) < most_runs:
        bounds = [len(tokens) * part // parts for part in range(parts + 1)]
        chunks = list(zip(bounds, bounds[1:]))
        if subset := next(filter(holds, (tokens[begin:end] for begin, end in chunks)), None):
            tokens, parts = subset, 2
        elif complement := next(filter(holds, (tokens[:begin] + tokens[end:] for begin, end in chunks)), None):
            tokens, parts = complement, max(parts - 1, 2)
        elif parts < len(tokens):
            parts = min(2 * parts, len(tokens))
        else:
            break
    return tokens, len(answers)


CASES = {case.name: case for case in (Json, Lua)}


def serve(case):
    """gramprobe's batch protocol."""
    while line := sys.stdin.buffer.readline():
        text = sys.stdin.buffer.read(int(line)).decode()
        print("accept" if case.is_interesting(text) else "reject", flush=True)


def reduce(gramprobe, case, text):
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(text)
        file.flush()
        done = subprocess.run([gramprobe, "reduce", *case.grammar, file.name, "--interesting", "--batch", "--jobs", "1",
                               "--format", "json", "--", sys.executable, __file__, "--serve", case.name], capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stderr)
    result = json.loads(done.stdout)
    if not case.is_interesting(result["text"]):
        sys.exit(f"not interesting: {result['text']}")
    return result


def spread(values):
    return f"{statistics.median(values):,.0f} ({min(values):,}–{max(values):,})"


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("gramprobe", nargs="?", default=CORPUS.parent / "build/bin/gramprobe")
    arguments.add_argument("--seeds", type=int, default=5)
    arguments.add_argument("--most-runs", type=int, default=10_000, help="stop delta debugging after the step that passes this")
    arguments.add_argument("--serve", choices=CASES, help=argparse.SUPPRESS)
    options = arguments.parse_args()
    if options.serve:
        return serve(CASES[options.serve]())
    print("| File | Tokens | Fewest possible | Left by `reduce` | Its runs | Left by delta debugging | Its runs |\n|---|--:|--:|--:|--:|--:|--:|")
    for case in (make() for make in CASES.values()):
        rows = []
        for seed in range(1, options.seeds + 1):
            text = case.make(random.Random(seed))
            ours = reduce(options.gramprobe, case, text)
            left, runs = delta_debug(tokens_of(text), case.is_interesting, options.most_runs)
            rows.append((ours["before"]["tokens"], ours["after"]["tokens"], ours["runs"], len(left), runs))
            print(f"{case.name}, seed {seed}: {len(text):,} bytes, {rows[-1]}, {ours['text']!r}", file=sys.stderr)
        size, *rest = map(spread, zip(*rows))
        print(f"| {case.name} | {size} | {len(tokens_of(case.minimum))} | {' | '.join(rest)} |")


if __name__ == "__main__":
    main()
