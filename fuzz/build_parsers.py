"""Builds the example parsers with the real Bison, flex and Coco/R."""

import os
import subprocess
from pathlib import Path

from planted_bugs import PARSERS

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ROOT / "fuzz" / "parsers"
CC = os.environ.get("CC", "cc")
CXX = os.environ.get("CXX", "c++")
COCO_FRAMES = os.environ.get("COCO_FRAMES", "/usr/share/coco-cpp")


def run(folder, *command):
    done = subprocess.run([str(word) for word in command], cwd=folder, capture_output=True, text=True)
    if done.returncode != 0:
        raise RuntimeError(f"{command[0]} failed in {folder}:\n{done.stdout}{done.stderr}")


def grammar_arguments(name):
    """What names a parser's grammar on gramprobe's command line."""
    parser = PARSERS[name]
    return [ROOT / "corpus" / parser.grammar] + (["--lexer", ROOT / "corpus" / parser.lexer] if parser.lexer else [])


def mutator_arguments(library):
    """What links libgramprobe_fuzz.a without CMake."""
    return ["-Wl,-u,LLVMFuzzerCustomMutator", library, "-licuuc"]


def generate_bison(folder, name):
    """Turns NAME.y and NAME.l into C, and returns the files."""
    run(folder, "bison", "-d", "-Dparse.error=verbose", "-o", f"{name}.tab.c", f"{name}.y")
    run(folder, "flex", "-o", f"{name}.yy.c", f"{name}.l")
    return [f"{name}.tab.c", f"{name}.yy.c"]


class Builder:
    def __init__(self, folder):
        self.folder = Path(folder)
        run(folder, CXX, "-std=c++20", "-c", SOURCES / "driver.cpp", SOURCES / "bison.cpp", SOURCES / "query.cpp")
        run(folder, CXX, "-o", "query", "driver.o", "query.o")

    def build(self, name, *bugs):
        """Returns the program. For the hand-written parser, the bugs are left to the environment."""
        parser = PARSERS[name]
        if parser.tool == "hand":
            return self.folder / name
        folder = self.folder / "-".join([name, *sorted(bug.name for bug in bugs)])
        if folder.exists():
            return folder / "parser"
        folder.mkdir()
        texts = {file: (ROOT / "corpus" / file).read_text() for file in (parser.grammar, parser.lexer) if file}
        for bug in bugs:
            if sum(text.count(bug.old) for text in texts.values()) != 1:
                raise RuntimeError(f"{bug.name}: {bug.old!r} must occur exactly once")
            texts = {file: text.replace(bug.old, bug.new) for file, text in texts.items()}
        for file, text in texts.items():
            (folder / file).write_text(text)
        if parser.tool == "bison":
            run(folder, CC, "-c", *generate_bison(folder, name))
            run(folder, CXX, "-o", "parser", f"{name}.tab.o", f"{name}.yy.o", "../bison.o", "../driver.o")
        else:
            run(folder, "cococpp", parser.grammar, "-frames", COCO_FRAMES, "-o", ".")
            run(folder, CXX, "-std=c++20", "-I.", "-o", "parser", "Parser.cpp", "Scanner.cpp", SOURCES / "coco.cc", "../driver.o")
        return folder / "parser"
