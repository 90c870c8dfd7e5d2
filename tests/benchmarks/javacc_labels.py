#!/usr/bin/env python3
"""Has the parser that JavaCC builds from a grammar judge the labels of `gramprobe generate`.

The grammar's own code is compiled with it; --sources names the folders with the classes that it needs.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from labels import ROOT, generate, report


def ask_javacc(requests, sources=""):
    """The fields of the answer to each request; see JavaccJudge.java."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["java", "-Xss64m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", "/usr/share/java/javacc.jar",
                   Path(__file__).resolve().with_name("JavaccJudge.java"), folder, sources or folder]
        lines = "".join("\t".join(map(str, request)) + "\n" for request in requests)
        out = subprocess.run(command, input=lines.encode(), stdout=subprocess.PIPE, check=True, cwd=folder).stdout
    return [line.decode(errors="replace").split("\t") for line in out.split(b"\n")[:-1]]


def parser_class(grammar):
    text = re.sub(r"/\*.*?\*/|//.*?$", "", grammar.read_text(errors="replace"), flags=re.S | re.M)
    package = re.search(r"\bpackage\s+([\w.]+)\s*;", text)
    return (package[1] + "." if package else "") + re.search(r"PARSER_BEGIN\s*\(\s*(\w+)", text)[1]


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("grammar", type=Path)
    arguments.add_argument("start")
    arguments.add_argument("--sources", default="", help="as javac's -sourcepath, with absolute paths")
    arguments.add_argument("--count", type=int, default=1000)
    arguments.add_argument("--gramprobe", default=ROOT / "build/bin/gramprobe")
    options = arguments.parse_args()
    inputs = generate(options, options.grammar, "--start", options.start, "--spacing", "varied")
    name = parser_class(options.grammar)
    requests = [("parse", name, options.start, each["text"].encode().hex()) for each in inputs]
    answers = ask_javacc([("build", options.grammar.resolve()), ("compile",), *requests], options.sources)
    if answers[0][0] != "built" or answers[1] != ["compiled"]:
        sys.exit(f"no parser could be built from {options.grammar}: {answers[0][1][-300:]}")
    answers = answers[2:]
    # To stop before the end is to accept invalid input, and to miss a part of valid input.
    verdicts = [verdict == "accept" or (verdict == "stop" and not each["valid"]) for each, (verdict, _) in zip(inputs, answers)]
    for reason in sorted({reason[:100] for each, (_, reason) in zip(inputs, answers) if each["valid"] and reason})[:5]:
        print(f"  {reason}", file=sys.stderr)
    return 0 if report(options.grammar.name, "JavaCC", inputs, verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
