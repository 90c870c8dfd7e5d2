#!/usr/bin/env python3
"""Compares the trees of `gramprobe parse` with ANTLR's, on random sentences of random grammars.

The grammars have few tokens, so most are ambiguous. They have groups, greedy and lazy loops, and left-recursive rules
with every kind of operator. Exits with 1 if a tree differs, and prints the grammar.
"""

import argparse
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from labels import JARS, ROOT

TOKENS = ["'a'", "'b'", "'c'", "'d'"]
ROUNDS = {"": (1, 1), "?": (0, 1), "*": (0, 3), "+": (1, 3)}
LONGEST_SENTENCE = 14


class RandomGrammar:
    """An alternative is a list of (atom, suffix), and an atom is a name or a list of alternatives."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.names = [f"r{index}" for index in range(self.random.randint(1, 4))]
        self.rules = {name: self.rule(index) for index, name in enumerate(self.names)}

    def token(self):
        return (self.random.choice(TOKENS), "")

    def sequence(self, index, depth, least=0):
        """Only a later rule may come before the first token, since ANTLR refuses indirect left recursion."""
        items = []
        for _ in range(self.random.choice([least, 1, 1, 2, 2, 3])):
            has_read = any(atom in TOKENS and not suffix for atom, suffix in items)
            callees = self.names if has_read else self.names[index + 1:]
            suffix = self.random.choice([""] * 7 + ["?", "?", "*", "+", "??", "*?", "+?"])
            kind = self.random.random()
            if kind < 0.2 and depth < 2:
                opening = [self.token()] if suffix[:1] in ("*", "+") else []
                atom = [opening + self.sequence(index, depth + 1, 1) for _ in range(self.random.randint(1, 3))]
            elif kind < 0.55 and callees and suffix[:1] not in ("*", "+"):
                atom = self.random.choice(callees)
            else:
                atom = self.token()[0]
            items.append((atom, suffix))
        return items

    def rule(self, index):
        alternatives = [self.sequence(index, 0) for _ in range(self.random.randint(1, 3))]
        if self.random.random() < 0.5:
            own = (self.names[index], "")
            alternatives.append([self.token()])
            for _ in range(self.random.randint(1, 4)):
                sign = self.token()
                alternatives.append(self.random.choice([
                    [own, sign, own], [own, sign, own], [("<assoc=right>", ""), own, sign, own], [sign, own], [own, sign],
                    [own, ([[sign, own]], "")], [own, sign, ([[own]], "")], [([[sign, own]], "")],
                    [own, sign, own, self.token(), own], [own, sign, *self.sequence(index, 1)]]))
            self.random.shuffle(alternatives)
        return alternatives

    def written(self, alternatives):
        return " | ".join(" ".join((atom if isinstance(atom, str) else f"({self.written(atom)})") + suffix
                                   for atom, suffix in items) for items in alternatives)

    def text(self, name):
        rules = "".join(f"{rule} : {self.written(body)} ;\n" for rule, body in self.rules.items())
        return f"grammar {name};\ns : r0 EOF ;\n{rules}"

    def sentence(self):
        tokens, pending = [], ["r0"]
        for _ in range(200):
            if not pending:
                return tuple(tokens) if 0 < len(tokens) <= LONGEST_SENTENCE else None
            atom = pending.pop()
            if atom in TOKENS:
                tokens.append(atom)
            elif atom != "<assoc=right>":
                for inner, suffix in reversed(self.random.choice(self.rules[atom] if isinstance(atom, str) else atom)):
                    pending += [inner] * self.random.randint(*ROUNDS[suffix[:1]])
        return None


def our_trees(program, path, sentences):
    """Each in brackets, with whether the sentence has several."""
    inputs = [word for sentence in sentences for word in ("--tokens", " ".join(sentence))]
    out = subprocess.run([program, "parse", path, "--show", "tree", *inputs], capture_output=True, text=True).stdout
    trees, text, columns = [], "", []
    for line in out.splitlines():
        if re.search(r": (accepted|rejected|gave up) \(", line):
            trees.append(((text + "]" * len(columns)).strip(), "more than one" in line))
            text, columns = "", []
        elif node := re.fullmatch(r"([^\w']*)(s|r\d|'\w')", line):
            while columns and columns[-1] >= len(node[1]):
                text += "]"
                columns.pop()
            text += f" {node[2]}" if node[2] in TOKENS else f" [{node[2]}"
            columns += [] if node[2] in TOKENS else [len(node[1])]
    return trees + [("no answer", False)] * (len(sentences) - len(trees))


def antlr_trees(requests):
    command = ["java", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", ":".join(JARS),
               Path(__file__).with_name("AntlrTrees.java")]
    lines = "".join("\t".join(map(str, request)) + "\n" for request in requests)
    return subprocess.run(command, input=lines, stdout=subprocess.PIPE, text=True, check=True).stdout.splitlines()


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--count", type=int, default=500, help="grammars that ANTLR takes")
    arguments.add_argument("--sentences", type=int, default=20, help="for each grammar, at most")
    arguments.add_argument("--seed", type=int, default=1)
    arguments.add_argument("--gramprobe", default=ROOT / "build/bin/gramprobe")
    options = arguments.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        cases = []
        for number in range(options.count * 5 // 4 + 10):  # ANTLR refuses some, and some have no sentence.
            grammar = RandomGrammar(f"{options.seed}/{number}")
            drawn = dict.fromkeys(filter(None, (grammar.sentence() for _ in range(5 * options.sentences))))
            path = Path(folder, f"G{number}.g4")
            path.write_text(grammar.text(path.stem))
            cases.append((path, list(drawn)[:options.sentences]))
        answers = iter(antlr_trees((path, "s", *each) for path, sentences in cases for each in sentences))
        grammars = compared = ambiguous = wrong = slow = 0
        for path, sentences in cases:
            answered = {each: answer for each, answer in zip(sentences, answers) if answer != "slow"}
            slow += len(sentences) - len(answered)
            sentences, theirs = list(answered), list(answered.values())
            if not theirs or theirs[0] == "refused" or grammars == options.count:
                continue
            ours = our_trees(options.gramprobe, path, sentences)
            differing = [(tree, judged) for (tree, _), judged in zip(ours, theirs) if tree != judged]
            grammars += 1
            compared += len(ours)
            ambiguous += sum(has_several for _, has_several in ours)
            wrong += len(differing)
            if differing:
                tree, judged = min(differing, key=lambda pair: len(pair[0]))
                print(f"{path.read_text()}  gramprobe: {tree}\n  ANTLR:     {judged}\n", file=sys.stderr)
    print(f"{grammars} grammars, {compared} sentences, {ambiguous} with several trees: {wrong} differ; "
          f"ANTLR passed its budget on {slow} more")
    return 0 if wrong == 0 and grammars == options.count else 1


if __name__ == "__main__":
    sys.exit(main())
