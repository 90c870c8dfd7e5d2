#include "gramprobe/read/lark/terminals.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/lex/patterns/unicode.hpp"
#include "gramprobe/read/common/builders.hpp"

namespace gramprobe::lark {
namespace {

constexpr std::size_t kMostPatternParts = 200'000;  ///< Names are written out, which can double at each step.

/// The length of the longest match, or `kUnbounded`.
std::uint64_t width_of(const Expression& pattern) {
  std::uint64_t width =
      pattern.kind == Expression::Kind::Characters ? 1 : to_code_points(pattern.text).size();
  for (const Expression& item : pattern.items) {
    width =
        pattern.kind == Expression::Kind::Choice ? std::max(width, width_of(item)) : width + width_of(item);
  }
  width = std::min<std::uint64_t>(width, kUnbounded);
  return std::min<std::uint64_t>(pattern.kind == Expression::Kind::Repeat ? width * pattern.most : width,
                                 kUnbounded);
}

/// About the length of the regular expression that Lark makes, which breaks its ties.
std::size_t length_of(const Expression& pattern) {
  constexpr std::size_t kGroupSigns = 4;  // `(?:` and `)`
  if (is_pattern(pattern)) {
    return pattern.spelling.size();
  }
  std::size_t length =
      pattern.text.size() +
      (pattern.kind == Expression::Kind::Choice || pattern.kind == Expression::Kind::Repeat ? kGroupSigns + 1
                                                                                            : 0);
  for (const Expression& item : pattern.items) {
    length += length_of(item);
  }
  return length;
}

/// Look-around is matched character by character.
void split_literals(Expression& pattern) {
  walk(pattern, [](Expression& node) {
    if (node.kind != Expression::Kind::Literal) {
      return;
    }
    Expression sequence{.span = node.span, .spelling = node.text};
    for (const char32_t character : to_code_points(node.text)) {
      sequence.items.push_back(make_characters(
          node.ignores_case ? with_both_cases(CharSet(character)) : CharSet(character), node.span));
    }
    node = std::move(sequence);
  });
}

}  // namespace

Terminals::Terminals(const std::vector<Definition>& definitions) {
  for (const Definition& definition : definitions) {
    if (is_terminal_name(definition.name)) {
      by_name_.emplace(definition.name, &definition);
      if (definition.bodies.size() == 1 && !definition.bodies.front().spelling.empty()) {
        by_spelling_.emplace(definition.bodies.front().spelling, &definition);
      }
    }
  }
}

Expression Terminals::written_out(const Expression& pattern, std::size_t depth) {
  if (depth > kMaxNesting || ++parts_ > kMostPatternParts) {
    throw LimitError(pattern.span,
                     fmt::format("written out, the terminals pass the limit of {} or {}",
                                 counted(kMostPatternParts, "part"), counted(kMaxNesting, "level")),
                     "a terminal cannot use itself");
  }
  if (pattern.kind == Expression::Kind::Name) {
    const auto found = by_name_.find(pattern.text);
    if (found == by_name_.end() || found->second->bodies.empty()) {
      throw InputError(Code::UndefinedName, pattern.span,
                       fmt::format("there is no terminal {} with a pattern", ticked(pattern.text)));
    }
    return written_out(make_choice(found->second->bodies, found->second->span), depth + 1);
  }
  Expression copy = pattern;
  for (Expression& item : copy.items) {
    item = written_out(item, depth + 1);
  }
  return copy;
}

Terminals::Entry& Terminals::entry_for(const Expression& written) {
  const bool is_name = written.kind == Expression::Kind::Name;
  const std::string spelled = written.spelling.empty() ? std::string(written.span.text()) : written.spelling;
  const auto& known = is_name ? by_name_ : by_spelling_;
  const auto found = known.find(is_name ? written.text : spelled);
  const Definition* definition = found == known.end() ? nullptr : found->second;
  const std::string name = definition != nullptr ? definition->name : (is_name ? written.text : spelled);
  if (const auto entry = entries_.find(name); entry != entries_.end()) {
    return entry->second;
  }
  TokenRule rule{
      .name = name, .span = definition != nullptr ? definition->span : written.span, .emits = {name}};
  if (definition != nullptr && definition->kind == Definition::Kind::Declare) {
    rule.span = {};
    rule.pattern = make_characters({}, {});
    rule.doubt = "only code makes it";
  } else {
    rule.pattern = written_out(written, 0);
  }
  if (definition == nullptr && written.kind == Expression::Kind::Literal) {
    rule.emits = {written.text, true};
  }
  return entries_.emplace(name, Entry{std::move(rule), definition != nullptr ? definition->priority : 0})
      .first->second;
}

Expression Terminals::use(const Expression& written) {
  const TokenRule& rule = entry_for(written).rule;
  return written.kind == Expression::Kind::Literal ? written : make_name(rule.name, written.span);
}

void Terminals::ignore(const Expression& written) {
  entry_for(written).rule.action = TokenRule::Action::Skip;
}

void Terminals::add_to(Syntax& syntax) && {
  using Rank = std::tuple<std::int64_t, std::uint64_t, std::size_t>;
  std::vector<std::pair<Rank, TokenRule>> ranked;
  for (auto& [name, entry] : entries_) {
    TokenRule& rule = entry.rule;
    const Rank rank{entry.priority, width_of(rule.pattern), length_of(rule.pattern)};
    if (is_pattern(rule.pattern) && rule.pattern.items.front().kind == Expression::Kind::Literal) {
      rule.pattern = Expression(rule.pattern.items.front());
    } else if (rule.pattern.kind != Expression::Kind::Literal) {
      split_literals(rule.pattern);
    } else if (const auto owner = by_spelling_.find(rule.pattern.spelling);
               owner != by_spelling_.end() && owner->second->name == name) {
      syntax.tokens.push_back({.name = name,
                               .literal = rule.pattern.text,
                               .literal_spelling = rule.pattern.spelling,
                               .span = rule.span});
    }
    bool refers_back = false;
    walk(rule.pattern, [&](const Expression& node) { refers_back = refers_back || node.is_guarded; });
    rule.pattern.is_guarded = refers_back;
    rule.doubt = refers_back ? "a back-reference is taken to match any text of its group" : rule.doubt;
    ranked.emplace_back(rank, std::move(rule));
  }
  std::ranges::stable_sort(ranked, std::greater(), [](const auto& each) { return each.first; });
  for (auto& [rank, rule] : ranked) {
    syntax.lexical.rules.push_back(std::move(rule));
  }
}

}  // namespace gramprobe::lark
