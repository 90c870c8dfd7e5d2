#include "gramprobe/read/scanner/python_tokens.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "gramprobe/lex/patterns/regex.hpp"
#include "gramprobe/read/scanner/additions.hpp"
#include "gramprobe/read/scanner/keywords.hpp"

namespace gramprobe {
namespace {

constexpr std::array<std::pair<std::string_view, std::string_view>, 5> kPythonTokens{{
    {"ASYNC", "async"},
    {"AWAIT", "await"},
    {"NAME", R"([_\p{XID_Start}]\p{XID_Continue}*)"},
    {"NUMBER",
     R"((?i)0x(_?[0-9a-f])+|0o(_?[0-7])+|0b(_?[01])+|0(_?0)*|[1-9](_?\d)*|\d(_?\d)*(j|e[-+]?\d(_?\d)*j?))"
     R"(|(\d(_?\d)*\.(\d(_?\d)*)?|\.\d(_?\d)*)(e[-+]?\d(_?\d)*)?j?)"},
    {"STRING", R"((?is)([rubf]|[bf]r|r[bf])?("""("{0,2}([^"\\]|\\.))*"""|'''('{0,2}([^'\\]|\\.))*''')"
               R"(|"([^"\\\r\n]|\\.|\\\r\n)*"|'([^'\\\r\n]|\\.|\\\r\n)*'))"},
}};

constexpr std::string_view kPythonSkips = R"([ \t]+|#[^\r\n]*|\\\r?\n)";

TokenRule python_rule(std::string_view name, std::string_view pattern) {
  const Span span(make_source("<Python's tokens>", std::string(pattern)), 0, pattern.size());
  return {
      .name = std::string(name), .span = span, .pattern = parse_regex(span), .emits = {std::string(name)}};
}

}  // namespace

void add_python_tokens(const TokenNames& names, LexicalSyntax& lexical) {
  const auto is_wanted = [&](std::string_view name) {
    const GrammarToken* token = names.find({std::string(name)});
    return token != nullptr && !token->literal && is_open(*token, lexical);
  };
  if (!is_wanted("INDENT") || !is_wanted("DEDENT") || !is_wanted("NEWLINE")) {
    return;
  }
  for (const auto& [name, pattern] : kPythonTokens) {
    if (is_wanted(name)) {
      lexical.rules.push_back(python_rule(name, pattern));
    }
  }
  lexical.rules.emplace_back(python_rule("", kPythonSkips)).action = TokenRule::Action::Skip;
  lexical.skips_white_space = false;
  const Span place = lexical.rules.back().span;
  if (is_wanted("ENDMARKER")) {
    lexical.rules.push_back({.span = place, .emits = {"ENDMARKER"}, .when = TokenRule::When::End});
  }
  if (is_wanted("TYPE_COMMENT")) {  // Python makes it only on request.
    lexical.rules.push_back(never_rule({"TYPE_COMMENT"}, place));
  }
  use_indentation({"INDENT", "DEDENT", "NEWLINE"}, place, lexical);
}

}  // namespace gramprobe
