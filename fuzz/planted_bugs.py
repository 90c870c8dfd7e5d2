"""The example parsers, and the bugs that are planted in them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Parser:
    tool: str  # bison, coco or hand
    grammar: str  # in corpus/
    lexer: str = ""


@dataclass(frozen=True)
class Bug:
    """In a generated parser, `old` becomes `new` in the grammar or the scanner. In the hand-written one, the name is a switch."""

    parser: str
    name: str
    kind: str
    least: int  # The fewest tokens that show it.
    old: str = ""
    new: str = ""


PARSERS = {
    "json": Parser("bison", "json.y", "json.l"),
    "calc": Parser("bison", "calc.y", "calc.l"),
    "lua": Parser("bison", "lua.y", "lua.l"),
    "pl0": Parser("coco", "pl0.atg"),
    "query": Parser("hand", "query.ebnf"),
}

REJECTS, ACCEPTS = "rejects-valid", "accepts-invalid"

BUGS = [
    Bug("json", "missing-null", REJECTS, 1, '  | "null"\n', ""),
    Bug("json", "trailing-comma", ACCEPTS, 4, "'[' values ']'", "'[' values ']' | '[' values ',' ']'"),
    Bug("json", "number-as-key", ACCEPTS, 5, "member : STRING", "member : NUMBER ':' value | STRING"),
    Bug("json", "small-stack", REJECTS, 294, "%code {", "%code {\n#define YYINITDEPTH 150\n#define YYMAXDEPTH 150"),
    Bug("json", "no-signed-exponent", REJECTS, 1, "[eE][+-]?", "[eE]"),
    Bug("calc", "chained-comparison", ACCEPTS, 5, "%nonassoc", "%left"),
    Bug("calc", "nonassociative-power", REJECTS, 5, "%right", "%nonassoc"),
    Bug("calc", "no-empty-call", REJECTS, 3, "  | NAME '(' ')'\n", ""),
    Bug("lua", "no-loop-step", REJECTS, 10, "  | ',' expression\n", ""),
    Bug("lua", "no-method-definition", REJECTS, 7, "  | dotted_name ':' NAME\n", ""),
    Bug("lua", "trailing-comma-in-call", ACCEPTS, 5, "| '(' expressions ')'", "| '(' expressions ')' | '(' expressions ',' ')'"),
    Bug("lua", "two-else-parts", ACCEPTS, 6, '| "else" block', '| "else" block otherwise'),
    Bug("lua", "keywords-ignore-case", REJECTS, 2, "%option nodefault", "%option caseless nodefault"),
    Bug("pl0", "star-for-plus", ACCEPTS, 3, '"var" name { "," name }', '"var" [ name { "," name } ]'),
    Bug("pl0", "missing-relation", REJECTS, 6, '| "<=" ', ""),
    Bug("pl0", "one-procedure-only", REJECTS, 9, "{ Procedure }", "[ Procedure ]"),
    Bug("pl0", "optional-then", ACCEPTS, 4, 'Condition "then"', 'Condition [ "then" ]'),
    Bug("query", "trailing-input", ACCEPTS, 5),
    Bug("query", "keyword-prefix", REJECTS, 4),
    Bug("query", "doubled-quote", REJECTS, 4),
    Bug("query", "star-for-optional", ACCEPTS, 6),
    Bug("query", "optional-alias", ACCEPTS, 9),
    Bug("query", "decimal-limit", ACCEPTS, 6),
    Bug("query", "no-is-not", REJECTS, 9),
    Bug("query", "long-name", "crash", 4),
    Bug("query", "deep-brackets", "crash", 134),
    Bug("query", "many-columns", "crash", 204),
    Bug("query", "endless-recovery", "hang", 3),
]
