#!/usr/bin/env python3
"""Runs AFL++ with libgramprobe_afl.so on the example parser for corpus/query.ebnf, and checks what it leaves."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from build_parsers import ROOT, SOURCES, run
from run_afl import DRIVER, afl_fuzz, inputs_in

LIBRARY = Path(sys.argv.pop(1)).resolve()
GRAMPROBE = Path(sys.argv.pop(1)).resolve()
GRAMMAR = ROOT / "corpus" / "query.ebnf"

# Its coverage depends on one word, so all the rest can be trimmed.
NEEDLE = """#include <cstring>
volatile bool is_found;
extern "C" int LLVMFuzzerTestOneInput(const unsigned char* data, size_t size) {
  if (memmem(data, size, "needle", 6)) is_found = true;
  return 0;
}
"""


def valid_among(paths):
    done = subprocess.run([GRAMPROBE, "parse", "--format", "json", "--show", "none", GRAMMAR, *paths], capture_output=True)
    return [path for path, result in zip(paths, json.loads(done.stdout)["results"]) if result["verdict"] == "accepted"]


class AflTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        run(cls.folder, "afl-clang-fast++", "-std=c++20", "-O0", DRIVER, "-o", "query", ROOT / "fuzz" / "examples" / "link_only.cpp",
            SOURCES / "query.cpp")

    def fuzz(self, seed, runs, target="query", code=0, **environment):
        """Only the mutator makes inputs."""
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        (folder / "in").mkdir()
        (folder / "in" / "seed").write_bytes(seed)
        self.out = folder / "out"
        environment = {"AFL_CUSTOM_MUTATOR_LIBRARY": LIBRARY, "AFL_CUSTOM_MUTATOR_ONLY": 1, "GRAMPROBE_GRAMMAR": GRAMMAR, **environment}
        done = afl_fuzz(self.folder / target, folder / "in", self.out, "-s", 1, "-t", 5000, "-E", runs, **environment)
        self.assertEqual(done.returncode, code, (done.stdout + done.stderr)[-2000:])
        return done

    def test_from_bytes_that_do_not_parse_it_reaches_every_keyword_in_valid_inputs(self):
        self.fuzz(b"\xff?\0", 5000)
        words = {word for path in valid_among(inputs_in(self.out)) for word in path.read_bytes().split()}
        self.assertLessEqual(set(b"select distinct from where union limit as order by asc desc or and not is null in".split()), words)

    def test_trimming_keeps_the_input_valid(self):
        (self.folder / "needle.cpp").write_text(NEEDLE)
        run(self.folder, "afl-clang-fast++", DRIVER, "-o", "needle", "needle.cpp")
        self.fuzz(b"select " + b"(first + 1) as second, " * 100 + b"f(2 * needle) from third", 100, target="needle")
        trimmed = inputs_in(self.out)[0]
        self.assertRegex(trimmed.read_text(), r"^select needle from \w+$")

    def test_an_overlay_takes_rules_away(self):
        overlay = self.folder / "overlay"
        overlay.write_text("%remove Ordering 'union'\n")
        self.fuzz(b"select * from t", 2000, GRAMPROBE_OVERLAY=overlay)
        words = {word for path in inputs_in(self.out) for word in path.read_bytes().split()}
        self.assertEqual(words & {b"where", b"order", b"union"}, {b"where"})

    def test_a_missing_grammar_is_an_error_and_no_crash(self):
        self.assertIn("GRAMPROBE_GRAMMAR", self.fuzz(b"x", 10, code=2, GRAMPROBE_GRAMMAR="").stderr)

    def test_the_library_exports_only_its_hooks(self):
        table = subprocess.check_output(["nm", "--dynamic", "--defined-only", "--portability", LIBRARY], text=True)
        self.assertEqual({line.split()[0].removeprefix("afl_custom_") for line in table.splitlines()},
                         {"init", "deinit", "fuzz", "init_trim", "trim", "post_trim"})


if __name__ == "__main__":
    unittest.main()
