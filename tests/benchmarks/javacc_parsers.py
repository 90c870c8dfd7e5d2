#!/usr/bin/env python3
"""Compares gramprobe with the parsers that JavaCC builds from random grammars.

Two in three grammars have few tokens, many conflicts and every form of LOOKAHEAD; the others have random scanners. JavaCC
judges the verdicts and trees of `parse`, the labels of `generate`, and what `explain` says: that a grammar is refused,
that an input is lost or none is, and that JavaCC does not warn. Exits with 1 if one is wrong, and prints the grammar.
"""

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from javacc_labels import ask_javacc
from labels import ROOT

LETTERS = "abcd"
SCANNED = "aaabbbABc é€ǩ"  # Without UNICODE_INPUT, JavaCC's scanners take the last for `é`.
ROUNDS = {"": (1, 1), "?": (0, 1), "*": (0, 3), "+": (1, 3)}


def production(name, body):
    return f'void {name}() : {{ log.append(" {name}"); }} {{ {body} }}\n'


class RandomRules:
    """An alternative is a lookahead and a list of (atom, suffix). An atom is a letter, a rule or a list of alternatives."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.options = self.random.choice(["", "", "", "LOOKAHEAD = 2;", "LOOKAHEAD = 3;"])
        self.names = [f"r{index}" for index in range(self.random.randint(1, 4))]
        self.rules = {name: self.alternatives(index, 0) for index, name in enumerate(self.names)}
        self.end = self.random.choice(["<EOF>"] * 5 + [""])

    def condition(self):
        def test():
            return f"getToken({self.random.randint(0, 3)}).kind {self.random.choice(['==', '!='])} " + self.random.choice([*LETTERS.upper(), "EOF"])
        return "{ " + self.random.choice([test(), f"{test()} && {test()}", f"!({test()} || {test()})"]) + " }"

    def lookahead(self):
        expansion = self.written(self.alternatives(-1, 2, "?"))
        count = self.random.randint(1, 4)
        return "LOOKAHEAD(" + self.random.choice([f"{count}"] * 4 + [expansion] * 2 + [
            f"{count}, {expansion}", self.condition(), f"{count}, {self.condition()}", f"{expansion}, {self.condition()}"]) + ") "

    def alternatives(self, index, depth, suffix=""):
        count = self.random.choice([1, 1, 2] if suffix else [1, 2, 2, 3])
        chance = 0 if index < 0 else 0.3 if count > 1 or suffix else 0.03
        return [(self.lookahead() if self.random.random() < chance else "", self.sequence(index, depth, suffix))
                for _ in range(count)]

    def sequence(self, index, depth, suffix):
        """JavaCC refuses left recursion and repetitions of nothing, so those are made rare."""
        items = [(self.random.choice(LETTERS), "")] if suffix and self.random.random() < 0.8 else []
        for _ in range(self.random.choice([0, 1, 1, 1, 2, 2, 2, 3]) if not suffix or items else 1):
            has_read = any(atom in tuple(LETTERS) for atom, _ in items) or self.random.random() < 0.02
            callees = self.names if has_read else self.names[index + 1:]
            kind = self.random.random()
            if kind < 0.3 and depth < 2 and (items or not suffix):
                inner = self.random.choice(["", "?", "?", "*", "+"])
                items.append((self.alternatives(index, depth + 1, inner), inner))
            else:
                items.append((self.random.choice(callees if kind < 0.55 and callees else LETTERS), ""))
        return items

    def written(self, alternatives):
        def unit(atom, suffix):
            if isinstance(atom, str):
                return f'"{atom}"' if atom in LETTERS else f"{atom}()"
            return f"( {self.written(atom)} ){suffix}"
        return " | ".join(lookahead + (" ".join(unit(*item) for item in items) or "{}") for lookahead, items in alternatives)

    def body(self):
        tokens = " | ".join(f'<{letter.upper()}: "{letter}">' for letter in LETTERS)
        return (f"TOKEN : {{ {tokens} }}\n" + production("s", f"r0() {self.end}") +
                "".join(production(name, self.written(rule)) for name, rule in self.rules.items()))

    def sentence(self):
        text, pending = "", ["r0"]
        for _ in range(60):
            if not pending:
                return text
            atom = pending.pop()
            if atom in tuple(LETTERS):
                text += atom
            else:
                for inner, suffix in reversed(self.random.choice(self.rules[atom] if isinstance(atom, str) else atom)[1]):
                    pending += [inner] * self.random.randint(*ROUNDS[suffix])
        return None

    def texts(self, count):
        """The sentences, and then other texts."""
        sentences = [each for each in dict.fromkeys(self.sentence() for _ in range(count)) if each is not None]
        others = ["".join(self.random.choices(LETTERS, k=self.random.randint(0, 5))) for _ in range(count // 2)]
        return sentences, others


class RandomScanner:
    """Its rules take any tokens, each by a rule of its own, so a tree shows how the text was cut."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.options = self.random.choice(["", "", "IGNORE_CASE = true;", "UNICODE_INPUT = true;"])
        # All lists or none, and then no `~` in a choice: otherwise JavaCC's scanners can match text that no rule does.
        self.case = self.random.choice(["", "", "", "[IGNORE_CASE]"])
        self.states = ["DEFAULT", "ONE", "TWO"][:self.random.randint(1, 3)]
        self.strings = self.random.sample(["a", "b", "c", "ab", "ba", "aa", "abc", "bb" if self.case else "Bb", " ", "é"], 10)

    def pattern(self, depth, names):
        kind = self.random.random()
        if kind < 0.25 and depth < 2:
            inner = " | ".join(self.pattern(depth + 1, names) for _ in range(self.random.randint(1, 2)))
            return f"{self.pattern(depth + 1, names)} ({inner})" + self.random.choice(["", "*", "+", "?", "{2}", "{1,2}"])
        if kind < 0.4 and names:
            return f"<{self.random.choice(names)}>"
        if kind < 0.7:
            ignores_case = self.case or "IGNORE_CASE" in self.options
            members = self.random.sample(['"a"', '"b"', '"a"-"c"', '"A"-"B"', '" "', '"\\u00e9"'], self.random.randint(1, 2))
            return self.random.choice(["", "", "" if ignores_case and depth else "~"]) + f"[{', '.join(members)}]"
        return f'"{self.random.choice("aabbAc")}" ["a"-"b"]'

    def definition(self, name):
        string = self.strings.pop().replace("é", "\\u00e9") if self.random.random() < 0.4 else None
        pattern = f'"{string}"' if string else self.random.choice([self.pattern(0, [f"P{name}"])] * 9 + ["~[]"])
        state = self.random.choice(self.states)
        return f"<{name}: {pattern}>" + self.random.choice(["", "", "", f" : {state}", f" {{ SwitchTo({state}); }}"])

    def body(self):
        lists, tokens = "", []
        for index in range(self.random.randint(len(self.states) + 1, 8)):
            kind = "TOKEN" if index < len(self.states) else self.random.choice(["TOKEN", "TOKEN", "SKIP", "MORE", "SPECIAL_TOKEN"])
            states = self.states[index] if index < len(self.states) else self.random.choice([*self.states, "*", ", ".join(self.states[:2])])
            lists += f"<{states}> {kind} {self.case} : {{ {self.definition(f'T{index}')} | <#PT{index}: {self.pattern(1, [])}> }}\n"
            tokens += [index] if kind == "TOKEN" else []
        return (lists + production("s", "( " + " | ".join(f"r{index}()" for index in tokens) + " )* <EOF>") +
                "".join(production(f"r{index}", f"<T{index}>") for index in tokens))

    def texts(self, count):
        return [], ["".join(self.random.choices(SCANNED, k=self.random.randint(1, 5))) for _ in range(2 * count)]


class Case:
    """A grammar, and all that gramprobe claims about it."""

    def __init__(self, number, options, folder):
        grammar = (RandomScanner if number % 3 == 2 else RandomRules)(f"{options.seed}/{number}")
        self.name = f"g{number}.P"
        self.path = Path(folder, f"G{number}.jj")
        self.path.write_text(f"options {{ STATIC = false; {grammar.options} }}\nPARSER_BEGIN(P) package g{number}; "
                             f"public class P {{ public StringBuilder log = new StringBuilder(); }} PARSER_END(P)\n{grammar.body()}")
        self.can_reject_tokens = isinstance(grammar, RandomRules) and grammar.end != ""
        self.program = options.gramprobe
        self.explained = json.loads(self.run("explain", "--effort", "0.05"))
        self.is_refused = self.explained["summary"] == "JavaCC builds no parser"
        self.claims = [] if self.is_refused else list(self.claims_on(*grammar.texts(options.texts)))

    def run(self, command, *more):
        done = subprocess.run([self.program, command, self.path, "--start", "s", "--format", "json", *more], capture_output=True)
        if done.returncode not in (0, 1, 3) and b"no-sentence" not in done.stdout + done.stderr:
            sys.exit(self.path.read_text() + (done.stdout + done.stderr).decode())
        return done.stdout

    def claims_on(self, sentences, others):
        """Each is its kind, a text, the verdicts that would bear it out, and the rules of the tree if they are known."""
        texts = sentences + others
        parsed = json.loads(self.run("parse", "--show", "tree", *(word for text in texts for word in ("--text", text))))
        rules = {each["number"]: each["lhs"] for each in parsed["productions"]}
        for text, result in zip(texts, parsed["results"], strict=True):
            if result["verdict"] == "accepted":
                yield "trees", text, {"accept"}, [rules[each] for each in result["derivation"] if "#" not in rules[each]]
            else:
                yield "rejections", text, {"reject", "stop"} if result["verdict"] == "rejected" else set(), None
        for finding in self.explained["findings"]:
            if finding["code"] == "lost-sentence":
                row = re.search(r"^ +input .*", finding["details"], re.M)[0]
                yield "losses", "".join(re.findall(r"\b[a-d]\b", row.lower())), {"reject", "stop"}, None
        if self.explained["summary"].startswith("JavaCC's parser loses no input"):
            yield from (("sentences of sound parsers", text, {"accept"}, None) for text in sentences)
        # Where there is no such input, `generate` takes long to give up.
        has_valid = any(each["verdict"] == "accepted" for each in parsed["results"])
        for kind in [[], ["--invalid"]][:has_valid + (has_valid and self.can_reject_tokens)]:
            for each in map(json.loads, self.run("generate", "--count", "10", "--length", "0..12", "--spacing", "varied", *kind).splitlines()):
                if "text" in each:
                    yield "labels", each["text"], {"accept" if each["valid"] else "reject"}, None

    def false_silences(self, said):
        """JavaCC names the first of two alternatives, or the bracket of a repetition."""
        warned = set(re.findall(r"(?:expansions at line|construct at line|Warning: Line) (\d+), [cC]olumn (\d+)\b(?!: Encountered)", said))
        return [each["message"] for each in self.explained["findings"]
                if "does not warn" in each["details"] and (str(each["line"]), str(each["column"])) in warned]


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--count", type=int, default=300, help="grammars")
    arguments.add_argument("--texts", type=int, default=40, help="sentences to draw for each grammar")
    arguments.add_argument("--seed", type=int, default=1)
    arguments.add_argument("--gramprobe", default=ROOT / "build/bin/gramprobe")
    options = arguments.parse_args()
    tally, wrong = Counter(), 0
    with tempfile.TemporaryDirectory() as folder:
        cases = [Case(number, options, folder) for number in range(options.count)]
        requests = [("parse", case.name, "s", claim[1].encode().hex()) for case in cases for claim in case.claims]
        answers = ask_javacc([*(("build", case.path) for case in cases), ("compile",), *requests])
        if answers[len(cases)] != ["compiled"]:
            sys.exit("javac refused a parser")
        verdicts = iter(answers[len(cases) + 1:])
        for case, (outcome, said) in zip(cases, answers):
            faults = [f"JavaCC {outcome} it: {said}"] if case.is_refused != (outcome == "refused") else []
            faults += [f"JavaCC does warn: {message}" for message in case.false_silences(said)]
            tally["refusals"] += case.is_refused
            tally["silences"] += sum("does not warn" in each["details"] for each in case.explained["findings"])
            for (kind, text, allowed, rules), (verdict, log) in zip(case.claims, verdicts):
                tally[kind] += 1
                if verdict not in allowed or (rules is not None and rules != log.split()):
                    faults.append(f"{kind}: {text!r} should be {' or '.join(sorted(allowed))} {rules or ''}; JavaCC: {verdict} {log}")
            wrong += len(faults)
            if faults:
                print(f"{case.path.read_text()}  {min(faults, key=len)}\n", file=sys.stderr)
    print(f"{len(cases)} grammars, " + ", ".join(f"{count} {kind}" for kind, count in sorted(tally.items())) + f": {wrong} differ")
    return 0 if wrong == 0 and tally["trees"] > 0 and tally["losses"] > 0 else 1


if __name__ == "__main__":
    sys.exit(main())
