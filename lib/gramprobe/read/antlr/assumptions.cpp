#include "gramprobe/read/antlr/assumptions.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <string_view>
#include <vector>

#include "gramprobe/read/antlr/commands.hpp"
#include "gramprobe/read/common/code.hpp"
#include "gramprobe/read/common/unfollowed.hpp"

namespace gramprobe::antlr {
namespace {

using About = Assumption::About;

/// A predicate, or an action that is more than lexer commands.
Span unfollowed_code_in(const WrittenRule& rule) {
  const auto action = std::ranges::find_if(rule.layout.code, [](const Span& code) {
    return code.text().starts_with('{') && commands_in_action(code).empty();
  });
  if (!rule.predicates.empty()) {
    return rule.predicates.front();
  }
  return action == rule.layout.code.end() ? Span() : *action;
}

/// Whether the text above a file's rules puts code between the lexer and the parser. In a file with parser
/// rules, `superClass` is the parser's.
bool overrides_lexer(const Span& header, bool has_parser_rules) {
  constexpr std::array<std::string_view, 4> kHooks{"nextToken", "NextToken", "emit", "Emit"};
  return std::ranges::any_of(code_tokens(header), [&](std::string_view word) {
    return std::ranges::count(kHooks, word) > 0 || (word == "superClass" && !has_parser_rules);
  });
}

/// Rules without code are compared as patterns, so the evidence leaves them out.
Assumptions assumptions_about_lexer(const GrammarFile& file) {
  Span first;
  std::vector<Span> pieces;
  std::set<const Source*> sources;
  for (const WrittenRule& rule : file.lexer_rules) {
    const SourcePtr& source = rule.name.source();
    if (sources.insert(source.get()).second) {
      const auto parser_rule = std::ranges::find(file.parser_rules, source,
                                                 [](const WrittenRule& each) { return each.name.source(); });
      const bool has_parser_rules = parser_rule != file.parser_rules.end();
      pieces.emplace_back(
          source, 0,
          std::min(rule.name.begin(), has_parser_rules ? parser_rule->name.begin() : rule.name.begin()));
      first = !first && overrides_lexer(pieces.back(), has_parser_rules) ? Span(source, 0, 0) : first;
    }
    if (const Span code = unfollowed_code_in(rule)) {
      first = first ? first : code;
      pieces.emplace_back(source, rule.name.begin(), rule.layout.body_limit.value_or(code.end()));
    }
  }
  if (!first) {
    return {};
  }
  return {
      {About::Text, "the lexer's code that is not followed changes no token", first, digest_of_code(pieces)}};
}

}  // namespace

Assumptions assumptions_of(const GrammarFile& file, const Diagnostics& diagnostics) {
  Assumptions assumptions = assumptions_about_lexer(file);
  const auto guarded = std::ranges::find_if(file.parser_rules,
                                            [](const WrittenRule& rule) { return !rule.predicates.empty(); });
  if (guarded != file.parser_rules.end()) {
    assumptions.push_back({About::Rules, "the parser's predicates are true", guarded->predicates.front()});
  }
  if (const auto missing = std::ranges::find(diagnostics, Code::MissingLexer, &Diagnostic::code);
      missing != diagnostics.end()) {
    assumptions.push_back({About::Run, "the lexer, which was not found, gives each token", missing->place()});
  }
  return assumptions;
}

}  // namespace gramprobe::antlr
