#!/usr/bin/env python3
"""Compares how gramprobe reads a Flex file with the scanner that Flex builds from it, on seeded random scanners.

usage: flex_scanners.py [--count N] [--seed N] GRAMPROBE

The scanners mix the idioms of docs/flex.md. For random texts, tokens that gramprobe gives with nothing assumed must be
Flex's, and a text that it rejects must be an error to Flex. Every third scanner also tests a flag that only the
environment knows; there, the tokens under either value must be one of gramprobe's readings. Each text that `generate`
writes must scan to its tokens under both values.
"""

import argparse
import collections
import json
import pathlib
import random
import subprocess
import sys
import tempfile

TOKENS = ["A", "B", "C", "D", "'+'", "'<'"]
LETTERS = "aabbc1+<{}' \n"
PATTERNS = ["a", "ab", "[a-c]+", "b+", "1+", "[+<]", "a1?", "c[ab]*", '"<"[a+]', "[ab]{2}", "(ab|c)1*", "1b{2}", "^a", "a/b"]
LONG_PATTERNS = ["ab", "[ab]{2}c*", '"<"[a+]', "c[ab1]+"]
MODES = ["INITIAL", "S", "X"]
TEXTS_FOR_EACH = 60

PROLOGUE = r"""
#include <ctype.h>
#include <strings.h>
enum { A = 300, B, C, D, YYUNDEF };
extern int flag;
static int enter(int state, int token);
static int look_up(const char *word);
#define GIVE(token) do { ++given; return token; } while (0)
int given;
static int ended;
"""

EPILOGUE = r"""
static int enter(int state, int token) { BEGIN(state); return token; }
static int look_up(const char *word) {
  if (strcmp(word, "ab") == 0) return B;
  else if (!strcasecmp(word, "C")) return C;
  return strncmp(word, "ba", 2) ? A : D;
}
"""

DRIVER = r"""
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>
int flag;
int yylex(void);
extern FILE *yyin, *yyout;
int main(int count, char **texts) {
  flag = atoi(texts[1]);
  for (int index = 2; index < count; ++index) {
    if (fork() == 0) {
      alarm(1);
      yyin = fopen(texts[index], "r");
      yyout = tmpfile();
      for (int token, left = 999; left > 0 && (token = yylex()) > 0; --left) printf("%d ", token);
      exit(0);
    }
    int status;
    wait(&status);
    puts(status == 0 ? "" : "0");
    fflush(stdout);
  }
}
"""


def random_rule(rng, has_flag):
    """A pattern and an action. No action can loop for ever without reading."""
    one, other = rng.sample(TOKENS, 2)
    mode = rng.choice(MODES)
    plain = [
        f"return {one};",
        f"GIVE({one});",
        ";",
        f"BEGIN({mode});",
        f"{{ BEGIN {mode}; return {one}; }}",
        f"return enter({mode}, {one});",
        f"{{ yy_push_state({mode}); return {one}; }}",
        f"{{ if (YY_START != INITIAL) BEGIN(INITIAL); else return {one}; }}",
        "return *yytext;",
        "return look_up(yytext);",
        f"return yyleng > 2 ? {one} : {other};",
        f"{{ if (yytext[yyleng - 1] == 'b') BEGIN({mode}); return {one}; }}",
        f"{{ switch (yytext[0]) {{ case 'a': return {one}; case '<': case '1': break; default: return {other}; }} }}",
        f"{{ if (isdigit(yytext[1]) || strchr(\"c+\", *yytext)) return {one}; return {other}; }}",
        f"{{ if (yyleng == 3) return YYUNDEF; return {one}; }}",
        "{ if (yyleng == 2 && yytext[1] == 'b') yyterminate(); }",
    ]
    special = [
        (rng.choice(LONG_PATTERNS), f"{{ yyless(1); return {one}; }}"),
        (rng.choice(LONG_PATTERNS), f"{{ yyless(yyleng - 1); return {one}; }}"),
        (rng.choice(LONG_PATTERNS), f"{{ unput(yytext[yyleng - 1]); return {one}; }}"),
        ('"{"', "{ int c; while ((c = input()) && c != '}') ; }"),
        ('"{"', "{ int c, last = 0; for (;;) { c = input(); if (c <= 0) exit(1); if (last == '+' && c == '}') break; last = c; } }"),
        ("['{]", f"{{ char mark = *yytext; int c; do {{ c = input(); if (!c || c == '\\n') return YYUNDEF; }} while (c != mark); return {one}; }}"),
        ('"<"', f"{{ int c = input(); if (c == '+') return {one}; if (c) unput(c); return {other}; }}"),
    ]
    decided_by_flag = [
        f"return flag ? {one} : {other};",
        f"{{ if (flag) BEGIN({mode}); return {one}; }}",
        f"{{ if (!flag) return {one}; }}",
    ]
    if has_flag and rng.random() < 0.3:
        return rng.choice(PATTERNS), rng.choice(decided_by_flag)
    return rng.choice(special) if rng.random() < 0.25 else (rng.choice(PATTERNS), rng.choice(plain))


def random_scanner(rng, has_flag):
    options = ["noyywrap", "stack", *rng.sample(["caseless", "nodefault", "8bit", "posix-compat", "yylineno"], 2)]
    rng.shuffle(options)
    start = rng.choice(["", "", "#define YY_USER_INIT BEGIN(S)"])
    entry = rng.choice(["", "", "", "  BEGIN(S);", "  static int first = 1;\n  if (first) { first = 0; BEGIN(X); }"])
    lines = [f"%option {' '.join(options)}", "%s S", "%x X", "%{", PROLOGUE, start, "%}", "%%", entry]
    for _ in range(rng.randint(4, 10)):
        pattern, action = random_rule(rng, has_flag)
        lines.append(f"{rng.choice(['', '', '<X>', '<S,X>', '<*>'])}{pattern} {action}")
    endings = [
        "<X><<EOF>> exit(1);",
        "<X><<EOF>> { BEGIN(INITIAL); return D; }",
        "<<EOF>> { if (ended++) yyterminate(); return C; }",
        "<X>[ 1] { yyless(0); BEGIN(INITIAL); return A; }",
    ]
    lines += rng.sample(endings, rng.randint(0, 1)) + ["<*>[ \\n] ;", "%%", EPILOGUE]
    return "\n".join(lines)


class Trial:
    """One scanner, in a folder of its own."""

    def __init__(self, program, folder, scanner):
        self.program, self.folder = program, folder
        (folder / "s.l").write_text(scanner)
        (folder / "driver.c").write_text(DRIVER)
        self.run("flex", "-w", "-o", "s.c", "s.l").check_returncode()
        self.run("gcc", "-w", "-o", "scanner", "s.c", "driver.c").check_returncode()

    def run(self, *command):
        return subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False, errors="replace")

    def ask(self, command, rules, *arguments):
        (self.folder / "g.y").write_text(f"%token A B C D\n%%\n{rules}\nt: {' | '.join(TOKENS)};")
        return self.run(self.program, command, "g.y", "--lexer", "s.l", "--format", "json", *arguments)

    def save(self, texts):
        for index, text in enumerate(texts):
            (self.folder / f"{index}.txt").write_bytes(text.encode())
        return [f"{index}.txt" for index in range(len(texts))]

    def flex_tokens(self, files, flag):
        """For each file its tokens, or None for an error."""
        names = {"300": "A", "301": "B", "302": "C", "303": "D", "43": "'+'", "60": "'<'"}
        lines = self.run("./scanner", str(flag), *files).stdout.splitlines()
        return [None if None in tokens else tokens for tokens in ([names.get(n) for n in line.split()] for line in lines)]


def faults_in(trial, rng, tally):
    any_tokens = "s: %empty | s t;"
    texts = ["".join(rng.choices(LETTERS, k=rng.randint(0, 8))) for _ in range(TEXTS_FOR_EACH)]
    files = trial.save(texts)
    results = json.loads(trial.ask("parse", any_tokens, *files).stdout)["results"]
    for text, file, result, *real in zip(texts, files, results, trial.flex_tokens(files, 0), trial.flex_tokens(files, 1)):
        if any(finding["code"] == "assumed-token" for finding in result.get("findings", [])):
            tally["assumed"] += 1
            for tokens in {tuple(each) for each in real if each is not None}:
                if trial.ask("parse", f"s: {' '.join(tokens)};", file).returncode != 0:
                    yield f"{text!r}: Flex can give {tokens}, which is no reading"
            continue
        ours = None if result["derivation"] is None else [TOKENS[n - 3] for n in result["derivation"] if n > 2]
        tally["rejected" if ours is None else "certain"] += 1
        if real != [ours, ours]:
            yield f"{text!r}: Flex gives {real}, gramprobe {ours}"
    made = [json.loads(line) for line in trial.ask("generate", any_tokens, "--count", "20", "--length", "0..4").stdout.splitlines()]
    made = [each for each in made if "text" in each and each["text"].isascii()]
    files = trial.save([each["text"] for each in made])
    for each, *real in zip(made, trial.flex_tokens(files, 0), trial.flex_tokens(files, 1)):
        tally["generated"] += 1
        if real != [each["tokens"]] * 2:
            yield f"generated {each['text']!r} for {each['tokens']}, but Flex gives {real}"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("program", type=lambda path: pathlib.Path(path).resolve())
    options = parser.parse_args()
    tally = collections.Counter()
    for number in range(options.count):
        rng = random.Random(f"{options.seed} {number}")
        scanner = random_scanner(rng, number % 3 == 2)
        with tempfile.TemporaryDirectory() as folder:
            faults = list(faults_in(Trial(options.program, pathlib.Path(folder), scanner), rng, tally))
        if faults:
            tally["scanners that differ"] += 1
            print(f"scanner {number}:", scanner.replace(PROLOGUE, "").replace(EPILOGUE, ""), *faults[:3], sep="\n")
    print(f"{options.count} scanners; texts:", ", ".join(f"{count} {kind}" for kind, count in sorted(tally.items())))
    return 1 if tally["scanners that differ"] or not tally["certain"] or not tally["generated"] else 0


if __name__ == "__main__":
    sys.exit(main())
