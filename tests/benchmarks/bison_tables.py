#!/usr/bin/env python3
"""Compares gramprobe's LR tables and `parse --engine lr` with Bison's report and Bison's compiled parser.

usage: bison_tables.py [--count N] [--seed N] [--type TYPE]... [--end-share X] [--tables-only] [--keep DIR]
                       GRAMPROBE LR_COUNTS

Each seeded random grammar is tried under each `lr.type`, and once more as a GLR parser with `%dprec` and `%merge`.
The numbers of states and conflicts must be equal. So must, for each input, the verdict, the tree, the place of the
error and the tokens that could stand there. LR_COUNTS is the program built from lr_counts.cpp.

Other scripts can import `random_grammar`, `Grammar.text`, `BisonParser` and `gramprobe_parse`.
"""

import argparse
import collections
import dataclasses
import itertools
import json
import pathlib
import random
import re
import subprocess
import sys
import tempfile

LR_TYPES = ["lalr", "ielr", "canonical-lr"]
ACTION = "{}"  # Stands for an action in the middle of a rule.
END = "eof"  # The token numbered 0, which the scanner gives again and again at the end of the input.

# One input a line, one character a token. The first error ends a parse, so there is no recovery.
DRIVER = r"""
static const char* input;
static int position, length, reduced[5000], count, merged;
static jmp_buf stop;
int yylex(void) {
  if (position > length + 300) yyerror("memory exhausted");
  return position++ < length ? input[position - 1] : 0;
}
void yyerror(const char* message) {
  if (message[0] == 'm') puts("loops");
  else if (message[7] == 'i') puts("ambiguous");
  else printf("rejected %d\n", position > length ? length : position - (yychar != YYEMPTY));
  longjmp(stop, 1);
}
void __assert_fail(const char* test, const char* file, unsigned line, const char* function) {
  puts("aborts");
  longjmp(stop, 1);
}
static void note(int production) {
  if (count < 5000) reduced[count++] = production;
  else if (!merged) yyerror("memory exhausted");
}
static int both(int one, int other) { return merged = 1; }
int main(void) {
  static char line[4096];
  while ((input = fgets(line, sizeof line, stdin))) {
    position = count = merged = 0;
    for (length = 0; input[length] != '\n';) ++length;
    if (setjmp(stop) == 0 && yyparse() == 0) {
      printf(merged ? "merged" : "accepted");
      for (int each = 0; each < count; ++each) printf(" %d", reduced[each]);
      puts("");
    }
  }
}
"""
PROLOGUE = """%{
#include <setjmp.h>
int puts(const char*), printf(const char*, ...), yylex(void);
void yyerror(const char*);
static void note(int);
static int both(int, int);
%}"""


@dataclasses.dataclass
class Alternative:
    lhs: str
    rhs: list
    modifiers: str = ""


@dataclasses.dataclass
class Grammar:
    """Tokens are small letters, and rules capital ones. The first rule is the start."""

    tokens: list
    declarations: list
    alternatives: list

    def text(self, lr_type="lalr", runnable=False):
        """The Bison file. If runnable, with a `main` and with actions that record each reduction."""
        numbers = itertools.count(1)
        lines = [PROLOGUE, "%define parse.assert"] if runnable else []
        lines += [f"%define lr.type {lr_type}", *self.declarations, "%%"]
        for each in self.alternatives:
            words = []
            for symbol in each.rhs + [ACTION] * (runnable or each.rhs[-1:] == [ACTION]):
                is_run = runnable and symbol == ACTION
                words.append(f"{{ note({next(numbers)}); }}" if is_run else f"'{symbol}'" if symbol in self.tokens else symbol)
            lines.append(f"{each.lhs} : {' '.join(words)} {each.modifiers};")
        if runnable:
            lines += ["%%", "#include <stdio.h>", DRIVER]
        return "\n".join(lines) + "\n"

    def productions(self):
        """By Bison's numbers, which put an action before its rule."""
        productions = [Alternative("", [])]
        for each in self.alternatives:
            productions += [Alternative(ACTION, [])] * each.rhs.count(ACTION) + [each]
        return productions

    def children(self):
        """For each production, by its number, how many nonterminals it has."""
        return [sum(symbol.isupper() or symbol == ACTION for symbol in each.rhs) for each in self.productions()]

    def first_alike(self, numbers, listed=None):
        """Where rules name the end, gramprobe has copies of them, and so other numbers. This gives the number of
        the first production that reads alike: for Bison's numbers, or for those of a JSON list of productions."""
        if not any(END in each.rhs for each in self.alternatives):
            return numbers

        def shape(lhs, rhs):
            names = [ACTION if "@" in name else name.split("#")[0].strip("'") for name in [lhs, *rhs]]
            return [name for name in names if name not in (END, "$")], END in names or "$" in names

        shapes = [shape(each.lhs, each.rhs) for each in self.productions()]
        given = shapes if listed is None else [None] + [shape(each["lhs"], each["rhs"]) for each in listed]
        return [shapes.index(given[number]) for number in numbers]

    def deriving(self, leaves):
        """`leaves`, and the rules that derive a string of them."""
        known = {ACTION, *leaves}
        while more := {each.lhs for each in self.alternatives if known.issuperset(each.rhs)} - known:
            known |= more
        return known

    def useful(self):
        """The alternatives that Bison keeps. `error` counts as a token."""
        productive = self.deriving([*self.tokens, END, "error"])
        whole = [each for each in self.alternatives if productive.issuperset(each.rhs)]
        reached = {self.alternatives[0].lhs}
        while more := {symbol for each in whole if each.lhs in reached for symbol in each.rhs} - reached:
            reached |= more
        return [each for each in whole if each.lhs in reached]

    def stalls_glr(self):
        """Does it have a cycle or hidden left recursion? On those Bison's GLR parser may never end."""
        nullable = self.deriving([END])
        corners = set()  # A rule, a symbol that can start it, whether ε comes before, and whether all after can be ε.
        for each in self.alternatives:
            for place, symbol in enumerate(each.rhs):
                if nullable.issuperset(each.rhs[:place]):
                    corners.add((each.lhs, symbol, place > 0, nullable.issuperset(each.rhs[place + 1 :])))
        while more := {(a[0], b[1], a[2] or b[2], a[3] and b[3]) for a in corners for b in corners if a[1] == b[0]} - corners:
            corners |= more
        return any(rule == symbol and (is_hidden or is_whole) for rule, symbol, is_hidden, is_whole in corners)

    def sentence(self, rng):
        """A random sentence, or None if the attempt grew too long or went on after the end."""
        pending, tokens, has_ended = [self.alternatives[0].lhs], "", False
        for _ in range(60):
            if not pending:
                return tokens
            symbol = pending.pop()
            has_ended = has_ended or symbol == END
            if symbol in self.tokens:
                if has_ended:
                    return None
                tokens += symbol
            elif symbol.isupper():
                pending += reversed(rng.choice([each.rhs for each in self.alternatives if each.lhs == symbol]))
        return None

    def inputs(self, rng, longest=12):
        """All strings of up to two tokens, random sentences, and a near miss of each."""
        inputs = {"".join(each) for length in range(3) for each in itertools.product(self.tokens, repeat=length)}
        sentences = {self.sentence(rng) for _ in range(60)} - {None}
        for sentence in sorted(each for each in sentences if len(each) <= longest):
            place = rng.randint(0, len(sentence))
            inputs |= {sentence, sentence[:place] + rng.choice(self.tokens + [""]) + sentence[place + rng.randint(0, 1) :]}
        return sorted(inputs)


def random_alternatives(rng, tokens, rules):
    symbols = tokens * rng.randint(2, 4) + rules * 2 + [ACTION] * (rng.random() < 0.3) + ["error"] * (rng.random() < 0.1)
    bodies = []
    for lhs in rules:
        for _ in range(rng.randint(1, 4)):
            rhs = [rng.choice(symbols) for _ in range(rng.choice([0, 1, 1, 2, 2, 3, 3, 4]))]
            if bodies and rng.random() < 0.25:  # Alternatives that start alike make states that are worth splitting.
                rhs = list(rng.choice(bodies).rhs) + rhs[: rng.randint(0, 1)]
            bodies.append(Alternative(lhs, rhs))
    for _ in range(rng.choice([0, 0, 2, 4])):  # So does one rule in several contexts.
        bodies.append(Alternative(rules[0], [rng.choice(tokens), rng.choice(rules[-2:]), rng.choice(tokens)]))
    return bodies


def name_the_end(grammar, rng):
    """Puts END into a few alternatives, or into copies of them, and mostly last."""
    grammar.declarations.append(f"%token {END} 0")
    for _ in range(rng.randint(1, 3)):
        each = rng.choice(grammar.alternatives)
        if rng.random() < 0.5:
            grammar.alternatives.append(each := Alternative(each.lhs, list(each.rhs)))
        each.rhs.insert(len(each.rhs) if rng.random() < 0.8 else rng.randint(0, len(each.rhs)), END)


def random_grammar(rng, glr=False, lalr_only=False, end_share=0.25):
    """A grammar with a sentence. Most have precedence, conflicts, ε-rules or useless rules."""
    names_end = rng.random() < end_share
    while True:
        tokens = rng.sample("abcde", rng.randint(2, 5))
        rules = ["S"] + rng.sample("ABCDEF", rng.randint(0, 5))
        grammar = Grammar(tokens, ["%token " + " ".join(f"'{each}'" for each in tokens)], random_alternatives(rng, tokens, rules))
        if names_end:
            name_the_end(grammar, rng)
        if "S" in grammar.deriving([*tokens, END]) and not (glr and grammar.stalls_glr()):
            break
    if not lalr_only:  # Bison 3.8.2 can split states wrongly, or abort, if a useless rule stands before a useful one.
        useful = grammar.useful()
        grammar.alternatives.sort(key=lambda each: each not in useful)
    rankable = [f"'{each}'" for each in tokens] + [END] * names_end
    unranked = rng.sample(rankable, rng.randint(0, len(rankable)))
    while unranked:
        level = [unranked.pop() for _ in range(min(len(unranked), rng.randint(1, 2)))]
        kind = rng.choice(["%left", "%left", "%right", "%nonassoc", "%precedence"])
        grammar.declarations.append(" ".join([kind, *level]))
    grammar.declarations += ["%define lr.keep-unreachable-state"] * (rng.random() < 0.15) + ["%glr-parser"] * glr
    ranked, merged = (rng.choice([0, 0.7, 1]), rng.choice([0, 0, 0.7, 1])) if glr else (0, 0)
    for each in grammar.useful():  # On a useless rule, `%merge` makes Bison write broken C.
        each.modifiers = f"%prec '{rng.choice(tokens)}' " * (rng.random() < 0.2)
        each.modifiers += f"%dprec {rng.randint(1, 6)} " * (rng.random() < ranked) + "%merge <both> " * (rng.random() < merged)
    return grammar


def run(command, **options):
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=300, **options).stdout


class BisonParser:
    """Bison's parser for a grammar, in files that are named `stem` and an extension."""

    def __init__(self, grammar, lr_type, stem):
        self.stem = pathlib.Path(stem)
        self.stem.with_suffix(".run.y").write_text(grammar.text(lr_type, runnable=True))
        run(["bison", "-Wnone", "--report=state", "-o", self.stem.with_suffix(".c"), self.stem.with_suffix(".run.y")])
        report = self.stem.with_suffix(".output").read_text()
        self.states = len(re.findall(r"^State \d+$", report, re.MULTILINE))
        self.shift_reduce = sum(map(int, re.findall(r"(\d+) shift/reduce", report)))
        self.reduce_reduce = sum(map(int, re.findall(r"(\d+) reduce/reduce", report)))
        self.is_compiled = False

    def parse(self, inputs):
        """For each input a verdict and numbers: `accepted` and the reductions, `rejected` and the position, or
        `loops`; from a GLR parser also `ambiguous`, `merged` and `aborts`."""
        if not self.is_compiled:
            run(["gcc", "-O0", "-w", "-pipe", "-o", self.stem.with_suffix(".exe"), self.stem.with_suffix(".c")])
            self.is_compiled = True
        lines = run([self.stem.with_suffix(".exe").resolve()], input="".join(each + "\n" for each in inputs)).splitlines()
        assert len(lines) == len(inputs)
        return [(line.split()[0], [int(word) for word in line.split()[1:]]) for line in lines]


def gramprobe_parse(program, path, inputs):
    """The JSON report of `parse --engine lr`."""
    options = [word for each in inputs for word in ["--tokens", " ".join(each)]]
    done = subprocess.run([program, "parse", path, "--engine", "lr", "--format", "json", *options], capture_output=True, text=True)
    if done.returncode not in (0, 1, 3):
        sys.exit(f"{path.read_text()}\ngramprobe failed: {done.stdout}{done.stderr}")
    return json.loads(done.stdout)


def reductions_of(children, derivation):
    """From preorder to postorder."""
    reductions, unfinished = [], []
    for production in derivation:
        unfinished.append([production, children[production]])
        while unfinished and unfinished[-1][1] == 0:
            reductions.append(unfinished.pop()[0])
            if unfinished:
                unfinished[-1][1] -= 1
    return reductions


def expected_tokens(grammar, parser, prefixes):
    """For each prefix, the tokens that Bison's parser shifts next."""
    trials = [(prefix, token) for prefix in sorted(prefixes) for token in ["", *grammar.tokens]]
    expected, stopped = collections.defaultdict(set), set()
    for (prefix, token), (verdict, numbers) in zip(trials, parser.parse([prefix + token for prefix, token in trials])):
        if verdict in ("loops", "ambiguous", "aborts"):
            stopped.add(prefix)  # Whether that was before or after the shift is not known.
        elif verdict != "rejected" or numbers[0] > len(prefix):
            expected[prefix].add(f"'{token}'" if token else "$")
    return {prefix: expected[prefix] for prefix in prefixes - stopped}


def outcome_of(grammar, text, bisons, ours, expected):
    """The kind of agreement, or None."""
    verdict, numbers = bisons
    is_unsettled = any(finding["code"] == "ambiguity" for finding in ours.get("findings", []))
    if verdict == "aborts":  # Its GLR parser fails an assertion if one stack accepts while another goes on.
        return "that abort Bison's GLR parser" if ours["verdict"] == "accepted" and END in grammar.text() else None
    if verdict == "loops" and "%glr-parser" in grammar.declarations:
        return "beyond the stack limit of Bison's GLR parser"
    if verdict == "loops":  # Default reductions can lead Bison's parser into a loop before it sees an error.
        return "never accepted" if ours["verdict"] != "accepted" else None
    if verdict == "ambiguous":  # Bison stops at an ambiguity in a prefix, whether or not the rest is valid.
        return "ambiguous" if is_unsettled or ours["verdict"] == "rejected" else None
    if verdict == "rejected":
        is_same = ours["verdict"] == "rejected" and ours["position"] == numbers[0]
        return "rejected" if is_same and set(ours["expected"]) == expected.get(text[: numbers[0]], set(ours["expected"])) else None
    if ours["verdict"] != "accepted":
        return None
    if is_unsettled:
        return "settled only in Bison's order" if "%dprec" in grammar.text() or verdict == "merged" else None
    if verdict == "merged":
        return "merged" if ours.get("ambiguous") else None
    reductions = reductions_of(grammar.children(), ours["derivation"])
    return "accepted" if not ours.get("ambiguous") and reductions == grammar.first_alike(numbers) else None


def compare(grammar, lr_type, stem, rng, options, tally):
    """What differs, in words."""
    parser = BisonParser(grammar, lr_type, stem)
    path = stem.with_suffix(".y")
    path.write_text(grammar.text(lr_type))
    counts = f"{parser.states} {parser.shift_reduce} {parser.reduce_reduce}"
    tally["tables"] += 1
    tally["tables whose rules name the end"] += END in grammar.text()
    tally["tables with conflicts"] += parser.shift_reduce + parser.reduce_reduce > 0
    if (ours := run([options.lr_counts, path]).strip()) != counts:
        return f"states and conflicts: Bison has {counts}, gramprobe {ours}"
    if options.tables_only:
        return None
    inputs = grammar.inputs(rng, 7 if "%glr-parser" in grammar.declarations else 12)
    answers = parser.parse(inputs)
    prefixes = {text[: numbers[0]] for text, (verdict, numbers) in zip(inputs, answers) if verdict == "rejected"}
    expected = expected_tokens(grammar, parser, prefixes)
    report = gramprobe_parse(options.gramprobe, path, inputs)
    for text, bisons, ours in zip(inputs, answers, report["results"], strict=True):
        ours["derivation"] = grammar.first_alike(ours.get("derivation") or [], report["productions"])
        if (outcome := outcome_of(grammar, text, bisons, ours, expected)) is None:
            return f"input `{text}`: Bison says {bisons}, gramprobe {ours}"
        tally[f"inputs {outcome}"] += 1
    return None


def main():
    arguments = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    arguments.add_argument("--count", type=int, default=500)
    arguments.add_argument("--seed", type=int, default=1, help="of the first grammar; each later one has the next")
    arguments.add_argument("--type", action="append", choices=[*LR_TYPES, "glr"], help="only this one; may be repeated")
    arguments.add_argument("--end-share", type=float, default=0.25, help="of grammars whose rules name the end of the input")
    arguments.add_argument("--tables-only", action="store_true", help="compile and run no parser")
    arguments.add_argument("--keep", type=pathlib.Path, help="a folder for the grammars that differ")
    arguments.add_argument("gramprobe")
    arguments.add_argument("lr_counts")
    options = arguments.parse_args()
    tally = collections.Counter(differences=0)
    with tempfile.TemporaryDirectory() as folder:
        for seed, kind in itertools.product(range(options.seed, options.seed + options.count), options.type or [*LR_TYPES, "glr"]):
            rng = random.Random(seed)
            grammar = random_grammar(rng, glr=kind == "glr", lalr_only=kind == "lalr", end_share=options.end_share)
            lr_type = rng.choice(LR_TYPES) if kind == "glr" else kind
            if difference := compare(grammar, lr_type, pathlib.Path(folder, "parser"), rng, options, tally):
                tally["differences"] += 1
                print(f"seed {seed}, {kind}: {difference}\n{grammar.text(lr_type)}", flush=True)
                if options.keep:
                    options.keep.mkdir(parents=True, exist_ok=True)
                    (options.keep / f"{seed}-{kind}.y").write_text(grammar.text(lr_type))
    for name, number in sorted(tally.items()):
        print(f"{number:8} {name}")
    return 1 if tally["differences"] else 0


if __name__ == "__main__":
    sys.exit(main())
