#!/usr/bin/env python3
"""Links the example libFuzzer targets with libgramprobe_fuzz.a, under sanitizers, and checks what they find."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from build_parsers import ROOT, SOURCES, mutator_arguments, run

LIBRARY = Path(sys.argv.pop(1)).resolve()
FLAGS = ["-std=c++20", "-O0", "-fsanitize=fuzzer,address,undefined", "-fno-sanitize-recover=all", "-D_GLIBCXX_SANITIZE_VECTOR"]


class LibFuzzerTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        run(cls.folder, "clang++", *FLAGS, "-c", SOURCES / "query.cpp")
        for name in ("with_macro", "link_only"):
            run(cls.folder, "clang++", *FLAGS, "-I", ROOT / "include", "-o", name, ROOT / "fuzz" / "examples" / f"{name}.cpp",
                "query.o", *mutator_arguments(LIBRARY))

    def fuzz(self, name, runs, *arguments, **environment):
        command = [self.folder / name, "-seed=1", f"-runs={runs}", "-max_len=1024", f"-artifact_prefix={self.folder}/", *arguments]
        environment = {**os.environ, "ASAN_OPTIONS": "symbolize=0", **environment}
        return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, errors="replace")

    def test_a_right_parser_agrees_with_the_oracle(self):
        done = self.fuzz("with_macro", 10_000)
        self.assertEqual(done.returncode, 0, done.stderr[-2000:])

    def test_the_macro_aborts_on_either_wrong_verdict(self):
        for bug, code in (("no-is-not", "rejects-valid"), ("trailing-input", "accepts-invalid")):
            done = self.fuzz("with_macro", 100_000, BUG=bug)
            self.assertNotEqual(done.returncode, 0)
            self.assertIn(f"error[{code}]", done.stderr)

    def test_linking_alone_brings_in_the_mutator_and_the_crossover(self):
        done = self.fuzz("link_only", 5000, GRAMPROBE_GRAMMAR="corpus/query.ebnf")
        self.assertEqual(done.returncode, 0, done.stderr[-2000:])
        self.assertIn("Custom-", done.stderr)
        self.assertIn("CustomCrossOver-", done.stderr)

    def corpus(self, name, *texts):
        folder = self.folder / name
        folder.mkdir()
        for number, text in enumerate(texts):
            (folder / str(number)).write_text(text)
        return folder

    def test_the_jobs_of_fork_use_the_mutator_and_the_oracle(self):
        done = self.fuzz("with_macro", 1_000_000, "-fork=2", self.corpus("forked"), BUG="no-is-not")
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("error[rejects-valid]", done.stderr)

    def test_merging_keeps_what_adds_coverage_and_passes_over_a_wrong_verdict(self):
        wanted = {"select * from t", "select a from t where a < 1 order by a", "select ("}
        merged = self.corpus("merged")
        given = self.corpus("given", *wanted, "select * from u", "select * from t where a is not null")
        done = self.fuzz("with_macro", -1, "-merge=1", merged, given, BUG="no-is-not")
        self.assertEqual(done.returncode, 0, done.stderr[-2000:])
        self.assertEqual(sorted(path.read_text().replace("from u", "from t") for path in merged.iterdir()), sorted(wanted))

    def test_minimizing_a_crash_shrinks_it_along_the_grammar(self):
        text = "select first, second + 2 from (select * from third) as fourth where (fifth is not null) or 1 < 2 limit 10"
        crash, least = self.corpus("crashes", text) / "0", self.folder / "least"
        done = self.fuzz("with_macro", 1000, "-minimize_crash=1", f"-exact_artifact_path={least}", crash, BUG="no-is-not")
        self.assertEqual(done.returncode, 0, done.stderr[-2000:])
        self.assertLess(len(least.read_bytes()), len(text) / 2)
        self.assertIn("error[rejects-valid]", self.fuzz("with_macro", 1, least, BUG="no-is-not").stderr)

    def test_a_missing_grammar_is_an_error_and_no_crash(self):
        done = self.fuzz("link_only", 100)
        self.assertEqual(done.returncode, 2)
        self.assertIn("GRAMPROBE_GRAMMAR", done.stderr)

    def test_the_library_defines_no_cxx_symbol_that_a_target_could_share(self):
        table = subprocess.run(["nm", "--defined-only", "--portability", LIBRARY], capture_output=True, text=True, check=True)
        names = [line.split()[0] for line in table.stdout.splitlines() if line.startswith("_Z")]
        self.assertGreater(len(names), 100)
        self.assertEqual([name for name in names if not name.endswith(".sealed")], [])


if __name__ == "__main__":
    unittest.main()
