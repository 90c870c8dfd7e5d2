"""The rows of speed.py for the commands that search: `fuzz` and `diff`.

Each `time_` function returns the arguments of `speed.row`: the work, its seconds, the peer, and the peer's seconds.
"""

import tempfile
from pathlib import Path

from timing import ROOT, cost_of, run

FUZZ_INPUTS = 200_000
COMMITS = 20


def build_batch_parser(folder):
    """From the sources that Bison and flex have left in the folder."""
    run("cc", "-O2", "-c", "json.tab.c", "json.yy.c", cwd=folder)
    run("c++", "-O2", "-std=c++20", "-o", "batch_parser", ROOT / "fuzz/parsers/bison.cpp",
        ROOT / "fuzz/parsers/driver.cpp", "json.tab.o", "json.yy.o", cwd=folder)
    return folder / "batch_parser"


def time_batch_fuzz(program, folder, runs=5):
    parser = build_batch_parser(folder)
    fuzz = [Path(program).resolve(), "fuzz", ROOT / "corpus/json.g4", "--batch", "--jobs", 1, "--count", FUZZ_INPUTS, "--"]
    cost_of(*fuzz, "sh", "-c", "tee -a fuzz_inputs | ./batch_parser --batch", cwd=folder)

    from_file = {"stdin": folder / "fuzz_inputs", "stdout": folder / "fuzz_answers"}
    pairs = [(cost_of(*fuzz, parser, "--batch", cwd=folder), cost_of(parser, "--batch", **from_file)) for _ in range(runs)]
    heard = len((folder / "fuzz_answers").read_text().split())
    (folder / "fuzz_inputs").unlink()
    if not FUZZ_INPUTS <= heard <= FUZZ_INPUTS * 1.01:
        raise SystemExit(f"the parser read {heard:,} inputs from the file, and fuzz counted {FUZZ_INPUTS:,}")
    ours, theirs = (min(cost.wall for cost in costs) for costs in zip(*pairs))
    return (f"`fuzz --batch --jobs 1`, {FUZZ_INPUTS:,} JSON inputs, wall clock", ours,
            "Its Bison parser, reading them from a file", theirs)


def git(repository, *words):
    return run("git", "-C", repository, *words, capture_output=True).stdout


def changes_of(repository, path):
    """The commits that changed a file, the newest first, each with the file's path before and after."""
    log = git(repository, "log", "--follow", "--no-merges", "--name-status", "--format=%x00%H", "--", path).decode()
    for entry in log.split("\0")[1:]:
        commit, change = entry.split("\n", 1)
        status, *paths = change.strip().split("\t")
        if status != "A":
            yield commit, paths[0], paths[-1]


def file_at(repository, revision, paths):
    """The first of the paths that the revision has."""
    known = git(repository, "ls-tree", "-r", "--name-only", revision, "--", *paths).decode().splitlines()
    return git(repository, "show", f"{revision}:{next(path for path in paths if path in known)}")


def history_times(program, repository, grammar_path, lexer_path, folder):
    """For each of the grammar's last commits: its name, the CPU seconds of `diff`, and those of Bison on both files."""
    lexer_paths = list(dict.fromkeys([lexer_path] + [before for _, before, _ in changes_of(repository, lexer_path)]))
    for commit, before, after in list(changes_of(repository, grammar_path))[:COMMITS]:
        for name, revision, path in (("old", commit + "^", before), ("new", commit, after)):
            (folder / f"{name}.y").write_bytes(file_at(repository, revision, [path]))
            (folder / f"{name}.l").write_bytes(file_at(repository, revision, lexer_paths))
        ours = cost_of(Path(program).resolve(), "diff", "old.y", "new.y", "--old-lexer", "old.l", "--lexer", "new.l",
                       "--jobs", 1, codes=(0, 1), cwd=folder)
        # A history can hold a version that Bison refuses.
        theirs = [cost_of("bison", "-d", "-Wnone", "-o", "history.c", name, codes=(0, 1), cwd=folder)
                  for name in ("old.y", "new.y")]
        yield commit, ours.cpu, sum(cost.cpu for cost in theirs)


def time_history(program, repository, grammar_path, lexer_path):
    """The slowest commit. Paths start at the top of the clone, which is only read."""
    with tempfile.TemporaryDirectory() as folder:
        times = list(history_times(program, repository, str(grammar_path), str(lexer_path), Path(folder)))
    if not times:
        raise SystemExit(f"no commit of {repository} changes {grammar_path}")
    commit, ours, theirs = max(times, key=lambda each: each[1])
    return (f"`diff`, the slowest of {len(times)} commits to `{grammar_path}` ({commit[:8]})", ours,
            "`bison` on both versions", theirs)
