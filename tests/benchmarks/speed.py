#!/usr/bin/env python3
"""Times gramprobe beside its peers, and prints the ratios. scripts/benchmark builds what this needs.

Times are CPU seconds, the least of several runs, unless a row says otherwise.
"""

import argparse
import json
import os
import random
import re
import resource
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
JSON_GRAMMAR = ROOT / "corpus/json.g4"
LUA = {"GRAMPROBE_GRAMMAR": str(ROOT / "corpus/lua.y"), "GRAMPROBE_LEXER": str(ROOT / "corpus/lua.l")}
EMPTY_TARGET = 'extern "C" int LLVMFuzzerTestOneInput(const unsigned char*, unsigned long) { return 0; }'
PEER_MAIN = """
#include <stdlib.h>
int yyparse(void);
void yyerror(const char *message) { exit(1); }
int main(void) { return yyparse(); }
"""


def run(*command, **options):
    return subprocess.run([str(word) for word in command], check=True, **options)


def cpu_seconds(*command, stdin=os.devnull, runs=9, **options):
    def used():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    times = []
    for _ in range(runs):
        with open(stdin, "rb") as source:
            before = used()
            run(*command, stdin=source, stdout=subprocess.DEVNULL, **options)
            times.append(used() - before)
    return min(times)


def wall_seconds(*command, exit_code=0):
    began = time.perf_counter()
    done = subprocess.run([str(word) for word in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    if done.returncode != exit_code:
        raise SystemExit(f"{command[0]} exited with {done.returncode}")
    return time.perf_counter() - began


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
                                   "-len_control=0", folder / "seeds", runs=3, env={**os.environ, **LUA},
                                   stderr=subprocess.DEVNULL))
    row(f"The libFuzzer mutator, a million runs on Lua of {size:,.0f} bytes", seconds[0], "libFuzzer's own", seconds[1])


def time_explain(program, parser, folder):
    lexer = folder / parser.name.replace("Parser", "Lexer")
    # Debian's ANTLR 4.7.2 cannot read options on a single lexer rule. The lexer is not part of the time.
    lexer.write_text(re.sub(r"(?m)^(\w[\w ]*) options *\{[^}]*\}", r"\1", parser.with_name(lexer.name).read_text()))
    run("antlr4", "-Xexact-output-dir", "-o", folder, lexer, capture_output=True)
    row(f"`explain` of {parser.name}, wall clock", wall_seconds(program, "explain", parser, exit_code=1),
        "`antlr4` generating it", wall_seconds("antlr4", "-Xexact-output-dir", "-lib", folder, "-o", folder, parser))


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--build", type=Path, default=ROOT / "build")
    arguments.add_argument("parsers", type=Path, nargs="*", help="ANTLR files named NAMEParser.g4, to time explain on")
    options = arguments.parse_args()
    program = options.build / "bin/gramprobe"
    print("| Work | gramprobe | Peer | Peer's time | Speed ratio |\n|---|--:|---|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        peer = build_bison_peer(folder)
        time_predictive(program, peer, folder)
        time_general_engines(options.build, folder)
        time_generate(program, peer, folder)
        time_mutator(program, options.build, folder)
        for parser in options.parsers:
            time_explain(program, parser.resolve(), folder)


if __name__ == "__main__":
    main()
