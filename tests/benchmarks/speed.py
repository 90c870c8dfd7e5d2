#!/usr/bin/env python3
"""Times gramprobe beside its peers, and prints the ratios. scripts/benchmark builds what this needs.

Times are CPU seconds, the least of several runs, unless a row says otherwise.
"""

import argparse
import json
import os
import random
import re
import tempfile
from pathlib import Path

from speed_antlr import LISTS_OF_LISTS, time_explain, time_java
from speed_search import time_batch_fuzz, time_history
from timing import ROOT, cpu_seconds, run, seconds_and_megabytes

JSON_GRAMMAR = ROOT / "corpus/json.g4"
LUA = {"GRAMPROBE_GRAMMAR": str(ROOT / "corpus/lua.y"), "GRAMPROBE_LEXER": str(ROOT / "corpus/lua.l")}
EMPTY_TARGET = 'extern "C" int LLVMFuzzerTestOneInput(const unsigned char*, unsigned long) { return 0; }'
PEER_MAIN = """
#include <stdlib.h>
int yyparse(void);
void yyerror(const char *message) { exit(1); }
int main(void) { return yyparse(); }
"""


def random_value(chance, depth):
    """Small nested records, with about three bytes a token."""
    kind = chance.randrange(7 if depth > 0 else 4)
    if kind >= 5:
        return {f"k{index}": random_value(chance, depth - 1) for index in range(chance.randrange(6))}
    if kind == 4:
        return [random_value(chance, depth - 1) for _ in range(chance.randrange(6))]
    word = "".join(chance.choices("abcdefgh ", k=chance.randrange(12)))
    return [word, chance.randrange(10000), round(chance.random(), 3), chance.choice([True, False, None])][kind]


def write_json(path, size):
    chance = random.Random(1)
    values, total = [], 0
    while total < size:
        values.append(json.dumps(random_value(chance, 5), separators=(",", ":")))
        total += len(values[-1]) + 2
    path.write_text("[" + ",\n".join(values) + "]")
    return path


def build_bison_peer(folder):
    (folder / "main.c").write_text(PEER_MAIN)
    run("bison", "-d", "-o", "json.tab.c", ROOT / "corpus/json.y", cwd=folder)
    run("flex", "-Cf", "-8", "-o", "json.yy.c", ROOT / "corpus/json.l", cwd=folder)
    run("cc", "-O2", "-o", "peer", "main.c", "json.tab.c", "json.yy.c", cwd=folder)
    return folder / "peer"


def marpa_seconds(grammar, tokens):
    script = Path(__file__).with_name("marpa.pl")
    runs = (run("perl", script, grammar, input="\n".join(tokens), text=True, capture_output=True) for _ in range(3))
    return min(float(done.stdout) for done in runs)


def json_tokens(text):
    lexemes = re.findall(r'"[^"]*"|[\w.+-]+|\S', text)
    return ["STRING" if lexeme[0] == '"' else "NUMBER" if lexeme[0].isdigit() else lexeme for lexeme in lexemes]


def row(work, ours, peer, theirs):
    print(f"| {work} | {ours * 1000:,.1f} ms | {peer} | {theirs * 1000:,.1f} ms | {theirs / ours:.2f}× |", flush=True)


def time_predictive(program, peer, folder):
    large = write_json(folder / "large.json", 10_000_000)
    row("Predictive parse of 10 MB of JSON, with scanning", cpu_seconds(program, "parse", JSON_GRAMMAR, large),
        "Bison with flex `-Cf`", cpu_seconds(peer, stdin=large))


def time_general_engines(build, folder):
    small = write_json(folder / "small.json", 1_000_000)
    report = run(build / "tests/engines_benchmark", JSON_GRAMMAR, small, "--benchmark_format=json", capture_output=True)
    seconds = {each["name"]: each["cpu_time"] / 1e9 for each in json.loads(report.stdout)["benchmarks"]}
    tokens = json_tokens(small.read_text())
    row(f"Earley, {len(tokens):,} JSON tokens", seconds["earley_on_json"], "Marpa::R2", marpa_seconds("json", tokens))
    row("CYK, sums of 401 tokens", seconds["cyk_on_sums/401"],
        "Marpa::R2", marpa_seconds("sums", ["id", "+"] * 200 + ["id"]))
    row("CYK, sums of 2,001 tokens", seconds["cyk_on_sums/2001"], "A triple loop", seconds["triple_loop_on_sums/2001"])


def time_generate(program, peer, folder):
    command = [program, "generate", JSON_GRAMMAR, "--length", "90..110", "--count", "100000", "--jobs", "1"]
    texts = run(*command, "--null", capture_output=True).stdout.split(b"\0")[:-1]
    (folder / "generated.json").write_bytes(b"[" + b",".join(texts) + b"]")
    row(f"`generate`, {sum(map(len, texts)) / 1e6:.0f} MB of JSON at about 100 tokens", cpu_seconds(*command, runs=3),
        "Bison with flex `-Cf`, parsing it", cpu_seconds(peer, stdin=folder / "generated.json"))


def time_mutator(program, build, folder):
    """An empty target keeps no input, so -keep_seed holds on to the seeds."""
    run(program, "generate", LUA["GRAMPROBE_GRAMMAR"], "--lexer", LUA["GRAMPROBE_LEXER"], "--count", 40,
        "--length", "230..270", "--out", folder / "seeds", capture_output=True)
    size = sum(file.stat().st_size for file in (folder / "seeds").iterdir()) / 40
    (folder / "empty.cpp").write_text(EMPTY_TARGET)
    mutator = [build / "fuzz/libgramprobe_fuzz.a", "-Wl,-u,LLVMFuzzerCustomMutator", "-licuuc"]
    seconds = []
    for libraries in (mutator, []):
        run("clang++", "-O1", "-fsanitize=fuzzer", "-o", folder / "empty", folder / "empty.cpp", *libraries)
        seconds.append(cpu_seconds(folder / "empty", "-seed=1", "-runs=1000000", "-keep_seed=1", "-max_len=2048",
                                   "-len_control=0", folder / "seeds", runs=3, env={**os.environ, **LUA}))
    row(f"The libFuzzer mutator, a million runs on Lua of {size:,.0f} bytes", seconds[0], "libFuzzer's own", seconds[1])


def time_lists_of_lists(program, parsers, folder):
    """A table of its own: the same parse at a size n and at 10 n, for the verdict and with its tree."""
    (folder / "lists.bnf").write_text("file -> batch file | ε\nbatch -> stmt | stmt batch\nstmt -> id = id ;\n")
    cases = [(folder / "lists.bnf", "Statements in a list of lists", 3_000, lambda size: "id = id ;\n" * size)]
    cases += [(parser, *LISTS_OF_LISTS[parser.name]) for parser in parsers if parser.name in LISTS_OF_LISTS]
    print("\n| Input | n | Answer | Time at n | At 10 n | Memory at n | At 10 n |\n|---|--:|---|--:|--:|--:|--:|")
    for grammar, what, size, text in cases:
        for answer, flags in (("Verdict", ["--show", "none"]), ("Tree", ["--format", "json"])):
            costs = []
            for count in (size, 10 * size):
                (folder / "list").write_text(text(count))
                costs.append(seconds_and_megabytes(program, "parse", grammar, folder / "list", *flags))
            (seconds, memory), (more_seconds, more_memory) = costs
            print(f"| {what} | {size:,} | {answer} | {seconds * 1000:,.0f} ms | {more_seconds / seconds:.1f}× "
                  f"| {memory:,.0f} MB | {more_memory / memory:.1f}× |", flush=True)


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--build", type=Path, default=ROOT / "build")
    arguments.add_argument("parsers", type=Path, nargs="*", help="ANTLR files named NAMEParser.g4, beside their lexers")
    arguments.add_argument("--history", nargs=3, action="append", default=[], metavar=("CLONE", "GRAMMAR", "LEXER"),
                           help="time diff on the last commits to a Bison grammar; its paths start at the clone's top")
    options = arguments.parse_args()
    build, parsers = options.build.resolve(), [parser.resolve() for parser in options.parsers]
    program = build / "bin/gramprobe"
    print("| Work | gramprobe | Peer | Peer's time | Speed ratio |\n|---|--:|---|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        peer = build_bison_peer(folder)
        time_predictive(program, peer, folder)
        time_general_engines(build, folder)
        time_generate(program, peer, folder)
        row(*time_batch_fuzz(program, folder))
        time_mutator(program, build, folder)
        for parser in parsers:
            row(*time_explain(program, parser, folder))
            if parser.name == "Java8Parser.g4":
                row(*time_java(program, parser, folder))
        for history in options.history:
            row(*time_history(program, *history))
        time_lists_of_lists(program, parsers, folder)


if __name__ == "__main__":
    main()
