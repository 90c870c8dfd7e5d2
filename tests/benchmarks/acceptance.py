#!/usr/bin/env python3
"""How far generated inputs get: the share that real programs accept, with and without an overlay's constraints, and how
much of TOML's text is white space. `scripts/install-packages benchmark` installs the programs.

GRAMMARS is a folder with the published grammars: abnf/toml-1.0.0.abnf, w3c/turtle-1.2.bnf, and antlr/xml/ of
antlr/grammars-v4.
"""

import argparse
import collections
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CONSTRAINT = re.compile(r"^%(same|unique|defined|only|tight|spaced)\b.*\n", re.MULTILINE)


def generate(options, folder, *arguments):
    out = Path(tempfile.mkdtemp(dir=folder))
    command = [options.gramprobe, "generate", *arguments, "--count", options.count, "--seed", options.seed, "--out", out]
    subprocess.run([str(word) for word in command], check=True, capture_output=True)
    return sorted(out.iterdir())


def complaint(command, file):
    done = subprocess.run([*command, file], capture_output=True, text=True, errors="replace")
    # xmlwf answers only by printing.
    message = done.stdout if command[0] == "xmlwf" else done.stderr if done.returncode else ""
    return re.sub(r"\S*" + file.name + r"\S*|\d+|[`'].*'", "", message).strip().split("\n")[0] if message or done.returncode else None


def measure_acceptance(options, folder, command, grammar, overlay):
    bare = folder / "bare.overlay"
    bare.write_text(CONSTRAINT.sub("", overlay.read_text()))
    shares = []
    for each in (bare, overlay):
        complaints = collections.Counter(complaint(command, file) for file in generate(options, folder, *grammar, "--overlay", each))
        shares.append(complaints.pop(None, 0) / options.count)
    print(f"{command[0]:8} {shares[0]:6.1%} without constraints, {shares[1]:6.1%} with;",
          f"{len(overlay.read_text().splitlines())} lines; left: {complaints.most_common(3)}", flush=True)
    return shares[1] >= 0.9


def measure_mix(options, folder):
    grammar = options.grammars / "abnf" / "toml-1.0.0.abnf"
    files = generate(options, folder, grammar)
    text = "".join(file.read_bytes().decode() for file in files)
    white = sum(character in " \t\r\n" for character in text) / len(text)
    done = subprocess.run([options.gramprobe, "parse", grammar, "--coverage", "--format", "json", "--show", "none", *files],
                          capture_output=True, text=True, check=True)
    coverage = json.loads(done.stdout)["coverage"]
    print(f"TOML     {white:6.1%} white space; {coverage['total'] - len(coverage['missing'])} of {coverage['total']} productions")
    return white <= 0.25


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("gramprobe")
    arguments.add_argument("grammars", type=Path)
    arguments.add_argument("--count", type=int, default=1000)
    arguments.add_argument("--seed", type=int, default=1)
    options = arguments.parse_args()
    public, corpus = ROOT / "fuzz" / "public", ROOT / "corpus"
    subjects = [
        (["xmlwf"], [options.grammars / "antlr" / "xml" / "XMLParser.g4"], public / "xml.overlay"),
        (["serdi", "-i", "turtle", "-o", "ntriples"], [options.grammars / "w3c" / "turtle-1.2.bnf"], public / "serdi.overlay"),
        (["luac5.4", "-p"], [corpus / "lua.y", "--lexer", corpus / "lua.l"], corpus / "lua.overlay"),
    ]
    with tempfile.TemporaryDirectory() as folder:
        results = [measure_mix(options, Path(folder)), *(measure_acceptance(options, Path(folder), *each) for each in subjects)]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
