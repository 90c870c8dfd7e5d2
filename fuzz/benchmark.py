#!/usr/bin/env python3
"""Runs `gramprobe fuzz` on Debian's builds of public parsers; `scripts/install-packages benchmark` installs them.

On each seed, every known bug must be found, and at most one finding in ten may repeat another. Then a baseline is
written with the skips on, and a run on a new seed must pass. GRAMMARS is a folder with the published grammars:
abnf/json.abnf (RFC 8259), abnf/toml-1.0.0.abnf, w3c/turtle-1.2.bnf, and antlr/xml/ of antlr/grammars-v4.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from build_parsers import CXX, ROOT, SOURCES, run

PUBLIC = ROOT / "fuzz" / "public"
CORPUS = ROOT / "corpus"


@dataclass
class Subject:
    """Causes are model-labelled. Each is a pattern over `KIND TEXT => MESSAGE`, and the first that matches counts."""

    name: str
    source: str
    flags: list
    grammar: list
    bugs: dict = field(default_factory=dict)  # These must be found.
    others: dict = field(default_factory=dict)  # Limits, checks of meaning, gaps of the grammar, and lesser bugs.
    skips: str = ""


def by_message(*messages):
    return {message: "=> .*" + message for message in messages}


LUA_CHECKS = ["break outside", "unknown attribute", "no visible label", "outside a vararg", "already defined", "const variable",
              "jumps into the scope", "multiple to-be-closed", "too many", "stack overflow"]
TOML_CHECKS = ["Cannot overwrite", "Cannot declare", "Cannot mutate", "Cannot redefine", "Duplicate inline", "not a Unicode scalar",
               "Invalid date", "recursion depth"]
XML_CHECKS = ["mismatched tag", "duplicate attribute", "undefined entity", "invalid character number"]
SURROGATE = {"lone surrogate": r"^rejects.*\\u[dD]"}

SUBJECTS = [
    Subject("cjson", "cjson.cpp", ["-lcjson"], ["abnf/json.abnf"],
            bugs={"bad \\u": r"^accepts.*\\u", "raw tab in a string": r'^accepts[^"]*"[^"]*[\0-\x1f][^"]*"',
                  "control as space": r"^accepts.*[\0-\x08\x0b\x0c\x0e-\x1f]", "-.0": r"^accepts.*-\.\d",
                  "0.": r"^accepts.*\d\.\D", "00": r"^accepts.*0\d"},
            others={**SURROGATE, "long number": r"^rejects.*[-+.eE\d]{60}"}),
    Subject("rapidjson", "rapidjson.cpp", [], ["abnf/json.abnf"], bugs={"0e1000": r"^rejects.*\d[eE]\+?\d{3}"},
            others={**SURROGATE, **by_message("Number too big"), "NUL as the end": r"^accepts.*\0"}, skips="surrogate pair"),
    Subject("serd", "serd.cpp", ["-lserd-0"],
            ["w3c/turtle-1.2.bnf", "--overlay", PUBLIC / "turtle-1.1.overlay", "--depth", 10],
            bugs={"[] .": r"^accepts-invalid \[ ?\] ?\.", "a as a subject": r"^accepts-invalid a\b",
                  '"a" @en': r"""^rejects.*["']\s@""", "a·b:c": r"^rejects.*[·\u0300-\u036f\u203f\u2040]\S*:"}),
    Subject("expat", "expat.cpp", ["-lexpat"], ["antlr/xml/XMLParser.g4", "--overlay", PUBLIC / "xml.overlay", "--depth", 10],
            others=by_message(*XML_CHECKS), skips="|".join(XML_CHECKS)),
    Subject("lua", "lua.cpp", ["-llua5.4"], [CORPUS / "lua.y", "--lexer", CORPUS / "lua.l", "--depth", 10],
            others=by_message(*LUA_CHECKS), skips="|".join(LUA_CHECKS)),
    Subject("tomllib", "toml.py", [], ["abnf/toml-1.0.0.abnf"],
            others={**by_message(*TOML_CHECKS), "DEL in a comment": r"^rejects.*#.*\x7f"}, skips="|".join(TOML_CHECKS)),
    Subject("json.g4", "rapidjson.cpp", [], [CORPUS / "json.g4"],
            others=by_message("Number too big", "surrogate pair"), skips="Number too big|surrogate pair"),
    Subject("json.y", "rapidjson.cpp", [], [CORPUS / "json.y", "--lexer", CORPUS / "json.l"],
            others=by_message("Number too big", "surrogate pair"), skips="Number too big|surrogate pair"),
    Subject("uri.abnf", "uriparser.cpp", ["-luriparser"], [CORPUS / "uri.abnf"], others={"groups of an address": r"^rejects.*\[.*::"}),
]


def build(folder, subject):
    source = PUBLIC / subject.source
    if source.suffix == ".py":
        return [sys.executable, source]
    program = folder / source.stem
    if not program.exists():
        run(folder, CXX, "-std=c++20", "-o", program, source, SOURCES / "driver.cpp", *subject.flags)
    return [program, "--batch"]


def fuzz(options, folder, subject, seed, *more, factor=1):
    grammar, *rest = subject.grammar
    command = [options.gramprobe, "fuzz", options.grammars / grammar, *rest, "--batch", "--format", "json", "--max-findings", 100,
               "--count", options.count * factor, "--seed", seed, "--out", tempfile.mkdtemp(dir=folder), *more, "--", *build(folder, subject)]
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    if done.returncode not in (0, 1):
        sys.exit(done.stderr)
    return json.loads(done.stdout)


def cause_of(subject, finding):
    """One that has no label is taken to be the same as any other with its message and its production."""
    line = f"{finding['kind']} {finding['text']} => {finding['output']}"
    for name, pattern in {**subject.bugs, **subject.others}.items():
        if re.search(pattern, line, re.DOTALL):
            return name
    return finding["kind"], re.sub(r"\d+|[`'].*'", "", finding["output"]), finding["production"]


def measure(options, folder, subject):
    """Returns whether all is well, the number of findings, and how many of them repeat another."""
    is_good, total, repeats = True, 0, 0
    for seed in range(1, options.seeds + 1):
        findings = fuzz(options, folder, subject, seed)["findings"]
        causes = [cause_of(subject, finding) for finding in findings]
        missed = [bug for bug in subject.bugs if bug not in causes]
        is_good, total, repeats = is_good and not missed, total + len(causes), repeats + len(causes) - len(set(causes))
        print(f"{subject.name:10} seed {seed}: {len(causes)} findings, {len(causes) - len(set(causes))} repeated;",
              f"{len(subject.bugs) - len(missed)} of {len(subject.bugs)} bugs", *(f"MISSED {bug}" for bug in missed), flush=True)
        for finding, cause in zip(findings, causes) if options.verbose else ():
            print(f"    {finding['kind']:15} {finding['text'][:40]!r:30} {cause if isinstance(cause, str) else finding['output']}")
    skips = ["--skip-output", subject.skips] if subject.skips else []
    baseline = folder / f"{subject.name}.json"
    fuzz(options, folder, subject, 1, *skips, "--write-baseline", baseline, factor=options.baseline_factor)
    report = fuzz(options, folder, subject, options.seeds + 1, *skips, "--baseline", baseline)
    print(f"{subject.name:10} gate:   {'FAILED' if report['findings'] else 'passed'}, {report['skipped']} skipped",
          *(finding["message"] for finding in report["findings"]), flush=True)
    return is_good and not report["findings"], total, repeats


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("gramprobe")
    arguments.add_argument("grammars", type=Path)
    arguments.add_argument("names", nargs="*", help="of the parsers to run; all if none")
    arguments.add_argument("--count", type=int, default=8000, help="inputs in a run")
    arguments.add_argument("--baseline-factor", type=int, default=2, help="the run that writes the baseline has so many times more")
    arguments.add_argument("--seeds", type=int, default=3)
    arguments.add_argument("--verbose", action="store_true", help="list the findings")
    options = arguments.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        results = [measure(options, Path(folder), each) for each in SUBJECTS if each.name in options.names or not options.names]
    total, repeats = (sum(result[column] for result in results) for column in (1, 2))
    print(f"{repeats} of {total} findings repeat another")
    return 0 if all(result[0] for result in results) and 10 * repeats <= total else 1


if __name__ == "__main__":
    sys.exit(main())
