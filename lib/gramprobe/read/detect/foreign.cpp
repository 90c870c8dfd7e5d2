#include "gramprobe/read/detect/foreign.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "gramprobe/read/common/cursor.hpp"
#include "gramprobe/read/common/rule_head.hpp"

namespace gramprobe {
namespace {

/// Asked of each line, from its first word on.
using LineSign = bool (*)(std::string_view line, std::string_view file);

struct ForeignNotation {
  std::string_view what;
  std::array<std::string_view, 2> endings;
  LineSign sign;
  std::string_view advice;
  bool shares_marks = false;  ///< Its files have Bison's `%%`.
};

/// What follows the name that a line starts with, and the blanks after that; empty if there is no name.
std::string_view after_name(std::string_view line) {
  const std::size_t end =
      line.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
  const std::size_t next = line.find_first_not_of(" \t", end);
  return end == 0 || next == std::string_view::npos ? std::string_view() : line.substr(next);
}

bool starts_with_any(std::string_view line, std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(starts, [&](std::string_view start) { return line.starts_with(start); });
}

bool is_pest_rule(std::string_view line, std::string_view /*file*/) {
  const std::string_view rest = after_name(line);
  return starts_with_any(rest, {"= _{", "= @{", "= ${", "= !{"}) ||
         (rest.starts_with("= {") && rest.ends_with('}') && has_part(rest, " ~ "));
}

bool is_peggy_rule(std::string_view line, std::string_view /*file*/) {
  const std::size_t action = line.find("{ return ");
  return action != std::string_view::npos &&
         (starts_with_any(line, {"= ", "/ "}) || after_name(line).starts_with("= ")) &&
         (has_part(line.substr(0, action), ':') || has_part(line, "text()"));
}

bool is_pegen_rule(std::string_view line, std::string_view /*file*/) {
  const std::string_view rest = after_name(line);
  return starts_with_any(line, {"@subheader ", "@trailer "}) || rest.starts_with("(memo):") ||
         (rest.starts_with('[') && (rest.ends_with("]:") || has_part(rest, "] (memo):")) &&
          !has_part(rest, '='));
}

bool is_json(std::string_view line, std::string_view file) {
  const std::size_t first = file.find_first_not_of(" \t\n");
  return line.data() == file.data() + first && line.starts_with('{') &&
         file.substr(std::min(file.find_first_not_of(" \t\n", first + 1), file.size())).starts_with('"');
}

constexpr std::string_view kPegAdvice =
    "its choices are ordered, so its rules do not mean what they would in a context-free grammar; if the "
    "order does not matter, write them as W3C EBNF";
constexpr std::string_view kYaccAdvice =
    "write its `%token` and precedence lines and its rules, without the code, as a Bison file";
constexpr std::string_view kEbnfAdvice =
    "write its rules, without the code, as W3C EBNF, and its tokens as `%token NAME /pattern/` lines";

constexpr std::array<ForeignNotation, 11> kForeignNotations{{
    {"a grammar for pest", {".pest"}, is_pest_rule, kPegAdvice},
    {"a grammar for PEG.js or Peggy", {".pegjs", ".peggy"}, is_peggy_rule, kPegAdvice},
    {"a grammar for pegen", {"python.gram"}, is_pegen_rule, kPegAdvice},
    {"a grammar for nearley",
     {".ne"},
     [](std::string_view line, std::string_view) {
       return line.starts_with("@builtin ") || (has_part(line, " {% ") && line.ends_with("%}"));
     },
     kEbnfAdvice},
    {"a grammar for Menhir or ocamlyacc",
     {".mly"},
     [](std::string_view line, std::string_view) {
       return starts_with_any(line, {"%start <", "%start<", "%inline "});
     },
     kYaccAdvice,
     true},
    {"a grammar for Jison",
     {".jison"},
     [](std::string_view line, std::string_view) { return line == "%lex" || line == "/lex"; },
     "put what stands between `%lex` and `/lex` in a Flex file for `--lexer`; the rest is a Bison file",
     true},
    {"a grammar for Happy",
     {".ly"},
     [](std::string_view line, std::string_view) { return line.starts_with("%tokentype"); },
     kYaccAdvice,
     true},
    {"a parser for PLY",
     {},
     [](std::string_view line, std::string_view) { return line.starts_with("def p_"); },
     kYaccAdvice},
    {"a grammar for LALRPOP",
     {".lalrpop"},
     [](std::string_view line, std::string_view) {
       return line == "grammar;" || (starts_with_any(line, {"grammar<'", "grammar("}) && line.ends_with(';'));
     },
     kYaccAdvice,
     true},
    {"tree-sitter's grammar.js",
     {"grammar.js"},
     [](std::string_view line, std::string_view) {
       return starts_with_any(line, {"module.exports = grammar(", "export default grammar("});
     },
     "give it src/grammar.json, which `tree-sitter generate` writes"},
    {"a grammar in JSON, as fuzzers have them",
     {},
     is_json,
     "write each of its rules as `name ::= \"text\" other | ...`, and pass `--notation gbnf`"},
}};

/// The first line for which `holds` is true, without the blanks around it.
template <class Predicate>
Span first_line_where(const SourcePtr& source, const Predicate& holds) {
  for (Cursor cursor(source); cursor.skip_white_space(), !cursor.at_end();) {
    const Span line = cursor.skip_line();
    const std::string_view text = line.text().substr(0, line.text().find_last_not_of(" \t") + 1);
    if (holds(text, line)) {
      return line;
    }
  }
  return {};
}

[[noreturn]] void refuse(const ForeignNotation& notation, const Span& place) {
  throw InputError(Code::UnsupportedNotation, place,
                   fmt::format("this is {}, which gramprobe does not read", notation.what),
                   fmt::format("{}. If it is something else, say what with `--notation`", notation.advice));
}

/// `{ $$ = $1; }` or `{ push(1); }`, where a grammar of a language like C would have spaces between its
/// terminals.
bool has_action(std::string_view body) {
  const std::size_t open = body.find("{ ");
  const std::string_view code =
      open == std::string_view::npos ? "" : body.substr(open, body.rfind('}') - open);
  const std::size_t call = code.find('(');
  return has_part(code, "$$") || has_part(code, "$1") ||
         (call != std::string_view::npos && is_alphanumeric(code[call - 1]) && has_part(code, "); ") &&
          !starts_with_any(code.substr(2), {"if", "while", "for"}) && body.ends_with('}') &&
          has_part(code, ','));
}

}  // namespace

void refuse_foreign_notation(const SourcePtr& source, bool has_generators_marks) {
  for (const ForeignNotation& notation : kForeignNotations) {
    const auto is_ending = [&](std::string_view ending) {
      return !ending.empty() && source->path().ends_with(ending);
    };
    if (std::ranges::any_of(notation.endings, is_ending)) {
      refuse(notation, Span(source, 0, 0));
    }
  }
  for (const ForeignNotation& notation : kForeignNotations) {
    const auto has_sign = [&](std::string_view line, const Span& /*place*/) {
      return notation.sign(line, source->text());
    };
    if (const Span line =
            notation.shares_marks || !has_generators_marks ? first_line_where(source, has_sign) : Span()) {
      refuse(notation, line);
    }
  }
}

void refuse_code_among_rules(const SourcePtr& source) {
  const Span line = first_line_where(source, [](std::string_view text, const Span& place) {
    Cursor cursor(place);
    return has_action(text) && (text.starts_with('|') || take_rule_head(cursor));
  });
  if (line) {
    throw InputError(Code::UnsupportedNotation, line,
                     "this rule seems to hold code, which would be read as terminals",
                     "take the code out, or name the notation with `--notation`; `--notation textbook` reads "
                     "it as it stands");
  }
}

}  // namespace gramprobe
