"""The rows of speed.py that take the user's copies of real ANTLR grammars.

Each `time_` function returns the arguments of `speed.row`: the work, its seconds, the peer, and the peer's seconds.
"""

import re

from labels import JARS
from timing import cost_of, run, seconds_and_megabytes

JAVA_CLASS = """class C{number} {{
  private java.util.List<String> names = new java.util.ArrayList<String>();
  int count(int limit, String[] words) {{
    for (int i = 0; i < limit; i++) {{
      if (words[i].equals("x") && limit > 3) {{ System.out.println(limit + i * 2); }}
      else {{ limit = next(limit, words.length) - 1; }}
    }}
    return limit;
  }}
}}
"""
SQL_STATEMENTS = [
    "SELECT o.id, c.name FROM orders o JOIN customers c ON c.id = o.owner WHERE o.total > 10;\n",
    "INSERT INTO orders (id, owner, total, note) VALUES (1, 2, 30.5, 'urgent');\n",
    "UPDATE orders SET total = total + 1 WHERE owner IN (1, 2, 3)\n",
]


def sql(statements):
    return "".join(SQL_STATEMENTS[index % len(SQL_STATEMENTS)] for index in range(statements))


def html(paragraphs):
    return "<html><body>\n" + "<p>some <b>bold</b> text</p>\n" * paragraphs + "</body></html>\n"


# By the grammar's name: what is counted, how many, and the text with so many.
LISTS_OF_LISTS = {"TSqlParser.g4": ("T-SQL statements", 1_000, sql), "HTMLParser.g4": ("HTML paragraphs", 3_000, html)}


def generate_lexer(parser, folder):
    """Debian's ANTLR 4.7.2 cannot read options on a single lexer rule, and nobody has the code that predicates call."""
    lexer = folder / parser.name.replace("Parser", "Lexer")
    text = re.sub(r"(?m)^(\w[\w ]*) options *\{[^}]*\}", r"\1", parser.with_name(lexer.name).read_text())
    lexer.write_text(re.sub(r"superClass *= *\w+ *;|\{this\.\w+\(\)\}\?", "", text))
    run("antlr4", "-Xexact-output-dir", "-o", folder, lexer, capture_output=True)


def time_explain(program, parser, folder):
    """Leaves ANTLR's parser in the folder."""
    generate_lexer(parser, folder)
    return (f"`explain` of {parser.name}, wall clock", cost_of(program, "explain", parser, codes=(1,)).wall,
            "`antlr4` generating it", cost_of("antlr4", "-Xexact-output-dir", "-lib", folder, "-o", folder, parser).wall)


def time_java(program, parser, folder):
    """After `time_explain`. ANTLR's test rig builds no tree unless it is to show one, and reports errors only in words."""
    source = folder / "megabyte.txt"
    source.write_text("".join(JAVA_CLASS.format(number=number) for number in range(1_000_000 // len(JAVA_CLASS.format(number=999)))))
    classes = ":".join([*JARS, str(folder)])
    run("javac", "-cp", classes, *folder.glob("Java8*.java"))
    ours, our_memory = seconds_and_megabytes(program, "parse", parser, source, "--show", "none")
    rig = 'exec java -cp "$0" org.antlr.v4.gui.TestRig Java8 compilationUnit "$1" 2>&1'
    theirs, their_memory = seconds_and_megabytes("sh", "-c", rig, classes, source, runs=1, stdout=folder / "errors")
    if errors := (folder / "errors").read_text():
        raise SystemExit(f"ANTLR's parser says: {errors[:1000]}")
    return (f"`parse --show none`, 1 MB of Java 8, in {our_memory:,.0f} MB", ours,
            f"ANTLR's parser, in {their_memory:,.0f} MB", theirs)
