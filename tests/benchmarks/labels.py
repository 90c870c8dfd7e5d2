#!/usr/bin/env python3
"""Has other people's parsers judge the labels of `gramprobe generate`.

For each grammar in FOLDER/start-rules.tsv (columns: grammar, start) that ANTLR can build, its own parser judges.
Python's json judges each grammar that is given with --json.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
JARS = [f"/usr/share/java/{name}.jar" for name in ("antlr4", "antlr4-runtime", "antlr3-runtime", "stringtemplate4", "treelayout")]


def generate(options, grammar, *more):
    inputs = []
    for kind in ([], ["--invalid"]):
        command = [options.gramprobe, "generate", grammar, "--count", str(options.count), "--format", "json", *kind, *more]
        inputs += map(json.loads, subprocess.run(command, check=True, capture_output=True).stdout.splitlines())
    return inputs


def python_accepts(text):
    try:
        json.loads(text)
        return True
    except ValueError:
        return False


def antlr_verdicts(grammar, start, inputs, limit):
    """One JVM generates the parser, compiles it and runs it. Returns as many verdicts as it gave in time."""
    lexer = grammar.with_name(grammar.name.replace("Parser", "Lexer"))
    batch = b"".join(b"%d\n%s" % (len(text), text) for text in (each["text"].encode() for each in inputs))
    with tempfile.TemporaryDirectory() as folder:
        command = ["java", "-Xss64m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", ":".join(JARS),
                   Path(__file__).with_name("AntlrJudge.java"), folder, start, *dict.fromkeys([lexer, grammar])]
        try:
            out = subprocess.run(command, input=batch, capture_output=True, timeout=limit).stdout
        except subprocess.TimeoutExpired as late:
            out = late.stdout or b""
    return [line == b"accept" for line in out.splitlines() if line in (b"accept", b"reject")]


def report(name, judge, inputs, verdicts):
    judged = list(zip(inputs, verdicts))
    columns = [f"{sum(verdict == label for each, verdict in judged if each['valid'] == label)} of "
               f"{sum(each['valid'] == label for each, _ in judged)}" for label in (True, False)]
    print(f"| {name} | {judge} | {columns[0]} | {columns[1]} |" if judged else f"| {name} | {judge} cannot build it | | |", flush=True)
    wrong = sorted((each for each, verdict in judged if verdict != each["valid"]), key=lambda each: len(each["text"]))
    for each in wrong[:3]:
        print(f"  labelled {'valid' if each['valid'] else 'invalid'}: {each['text'][:300]!r}", file=sys.stderr)
    return not wrong


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("folder", type=Path, nargs="?")
    arguments.add_argument("--json", action="append", default=[], metavar="GRAMMAR")
    arguments.add_argument("--only", default="", help="only grammars with this in their path")
    arguments.add_argument("--count", type=int, default=1000)
    arguments.add_argument("--length", help="passed to generate, for ANTLR's parsers")
    arguments.add_argument("--limit", type=float, default=600, help="seconds for each JVM")
    arguments.add_argument("--gramprobe", default=ROOT / "build/bin/gramprobe")
    options = arguments.parse_args()
    print("| Grammar | Judge | Valid accepted | Invalid rejected |\n|---|---|--:|--:|")
    results = []
    for grammar in options.json:
        inputs = generate(options, grammar, "--spacing", "varied")
        results.append(report(Path(grammar).name, "Python's json", inputs, [python_accepts(each["text"]) for each in inputs]))
    rows = (options.folder / "start-rules.tsv").read_text().splitlines()[1:] if options.folder else []
    for path, start in (row.split("\t") for row in rows if options.only in row):
        grammar = options.folder.resolve() / path
        inputs = generate(options, grammar, "--start", start, "--spacing", "varied", *(["--length", options.length] if options.length else []))
        inputs = [each for pair in zip(inputs, inputs[options.count:]) for each in pair]
        results.append(report(grammar.name, "ANTLR", inputs, antlr_verdicts(grammar, start, inputs, options.limit)))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
