#include "gramprobe/read/sitter/tokens.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/lex/patterns/automaton.hpp"
#include "gramprobe/lex/patterns/regex.hpp"
#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe::sitter {
namespace {

using NodeKind = Node::Kind;

constexpr std::size_t kLongestOwnName = 24;  ///< A pattern up to this size is its own name in messages.

/// `token(x)` with nothing else around `x` is the same token as `x`.
const Node& bare(const Node& node) {
  const SitterMark& mark = node.mark;
  const bool adds_nothing = node.is_token && !node.is_immediate && mark.level == SitterLevel() &&
                            mark.dynamic == 0 && mark.alias.empty() && mark.field.empty();
  return adds_nothing ? node.items.front() : node;
}

std::string shape_of_token(const Node& token) {
  std::string shape;
  walk(bare(token), [&](const Node& node) {
    shape += fmt::format("{} {} {}:{} {}{}{} {} {} {};", static_cast<int>(node.kind), node.items.size(),
                         node.text.size(), node.text, node.ignores_case, node.is_immediate,
                         node.mark.level.number.has_value(), node.mark.level.number.value_or(0),
                         static_cast<int>(node.mark.side), node.mark.alias);
  });
  return shape;
}

const Node& unmarked(const Node& node) {
  return node.kind == NodeKind::Marked ? unmarked(node.items.front()) : node;
}

/// At equal `prec` a string comes before a pattern, and of two such an immediate one comes first.
int specificity(const Node& node) {
  return (unmarked(node).kind == NodeKind::String ? 2 : 0) + (node.is_immediate ? 1 : 0);
}

Expression regex_of(const Node& node) {
  const SourcePtr text = make_source("", node.text);
  Expression pattern;
  try {
    pattern = parse_regex({text, 0, node.text.size()}, {.ignores_case = node.ignores_case, .is_rust = true});
  } catch (const InputError& error) {
    Diagnostics errors = error.diagnostics();
    errors.front().labels = {
        {node.span, fmt::format("at character {} of the pattern", errors.front().place().start().column)}};
    throw InputError(std::move(errors));
  }
  walk(pattern, [&](Expression& part) {
    if (part.look != Expression::Look::None) {
      throw InputError(Code::Syntax, node.span, "tree-sitter's patterns cannot look ahead or behind");
    }
    part.span = node.span;
    part.is_greedy = true;
    if (part.characters.contains(
            kLastCodePoint)) {  // Its lexer takes U+0000 for the end where a class is negated.
      part.characters = part.characters.without(CharSet(0));
    }
  });
  return pattern;
}

Expression pattern_of(const Node& node) {
  if (node.kind == NodeKind::Symbol) {
    throw InputError(Code::Syntax, node.span,
                     fmt::format("a token cannot hold the name {}", ticked(node.text)));
  }
  if (node.kind == NodeKind::Pattern) {
    return regex_of(node);
  }
  Expression pattern{.span = node.span, .rank = node.mark.level.number};
  if (node.kind == NodeKind::String && !node.text.empty()) {
    pattern.kind = Expression::Kind::Literal;
    pattern.text = node.text;
  } else if (node.kind == NodeKind::Choice) {
    pattern.kind = Expression::Kind::Choice;
  } else if (node.kind == NodeKind::Star || node.kind == NodeKind::Plus) {
    pattern.kind = Expression::Kind::Repeat;
    pattern.least = node.kind == NodeKind::Plus ? 1 : 0;
  }
  std::ranges::transform(node.items, std::back_inserter(pattern.items), pattern_of);
  if (node.kind == NodeKind::Choice && node.items.size() == 2 && node.items.back().kind == NodeKind::Blank) {
    pattern.kind = Expression::Kind::Repeat;
    pattern.most = 1;
    pattern.items.pop_back();
  }
  return pattern;
}

/// It starts with a letter, `word` matches all that it matches, and it would win over `word`.
class KeywordTest {
 public:
  explicit KeywordTest(const TokenRule& word) : word_(word), automaton_(word.pattern) {}

  [[nodiscard]] bool passes(const TokenRule& rule) const {
    const auto rank = [](const TokenRule& each) { return each.pattern.rank.value_or(0); };
    if (rule.role != SitterRole::Token || rule.action != TokenRule::Action::Emit ||
        std::pair(rank(rule), &word_) <= std::pair(rank(word_), &rule)) {
      return false;
    }
    try {
      const gramprobe::Automaton own(rule.pattern);
      const auto is_letters = [](const gramprobe::Automaton::Edge& edge) {
        return std::ranges::all_of(edge.characters.ranges(), [](const CharSet::Range& range) {
          return (is_letter(range.first) || range.first == '_') &&
                 (is_letter(range.last) || range.last == '_');
        });
      };
      if (!std::ranges::all_of(own.edges(gramprobe::Automaton::kStart), is_letters)) {
        return false;
      }
      if (rule.pattern.kind == Expression::Kind::Literal) {
        return automaton_.matches(rule.pattern.text);
      }
      const gramprobe::Automaton rest = own.without(automaton_);
      return !rest.accepts(gramprobe::Automaton::kStart) && rest.edges(gramprobe::Automaton::kStart).empty();
    } catch (const LimitError&) {
      return false;  // No keyword has so many states.
    }
  }

 private:
  const TokenRule& word_;
  gramprobe::Automaton automaton_;
};

void mark_keywords(const std::string& word_name, std::vector<TokenRule>& rules) {
  const auto word = std::ranges::find(rules, word_name, &TokenRule::name);
  const KeywordTest test(*word);
  for (TokenRule& rule : rules) {
    rule.role = test.passes(rule) ? SitterRole::Keyword : rule.role;
  }
}

std::string quoted(const std::string& text) {
  return fmt::format("{0}{1}{0}", has_part(text, '\'') ? '"' : '\'', printable(text));
}

std::string description_of(const Node& node) {
  const Node& inner = unmarked(node);
  if ((inner.kind != NodeKind::String && inner.kind != NodeKind::Pattern) ||
      inner.text.size() > kLongestOwnName || inner.text.find_first_of("` ") != std::string::npos) {
    return "";
  }
  std::string text = inner.kind == NodeKind::String ? sitter::quoted(inner.text)
                                                    : fmt::format("/{}/", printable(inner.text));
  if (node.is_immediate || inner.kind == NodeKind::String) {
    text = fmt::format("{}({})", node.is_immediate ? "immediate" : "token", text);
  }
  return text;
}

}  // namespace

TokenTable::TokenTable(const File& file, const std::set<std::string>& used) : file_(file) {
  for (const Definition& rule : file.rules) {
    taken_names_.insert(rule.name);
  }
  for (const Node& external : file.externals) {
    taken_names_.insert(external.kind == NodeKind::Symbol ? external.text : "");
  }
  for (const bool counts : {true, false}) {
    for (const Definition& rule : file.rules) {
      if (used.contains(rule.name) == counts) {
        collect(rule.body, rule.name, "", counts);
      }
    }
  }
  for (const Node& external : file.externals) {
    collect(external, "external", "", true);
  }
  for (const Definition& rule : std::span(file.rules).subspan(1)) {
    if (rule.body.is_terminal() && used.contains(rule.name)) {
      name_after(rule, rule.name.starts_with('_'));
    }
  }
  for (const std::vector<Node>& words : file.reserved) {
    std::ranges::for_each(words, [&](const Node& word) { collect(word, "reserved", "", false); });
  }
}

std::string TokenTable::unused_name(const std::string& wanted) {
  std::string name = wanted;
  for (std::size_t number = 2; !taken_names_.insert(name).second; ++number) {
    name = fmt::format("{}{}", wanted, number > kMaxNesting ? taken_names_.size() + number : number);
  }
  return name;
}

void TokenTable::collect(const Node& node, const std::string& owner, const std::string& alias, bool counts) {
  if (!node.is_terminal()) {
    for (const Node& item : node.items) {
      collect(item, owner, node.mark.alias, counts);
    }
    return;
  }
  if (bare(node).kind == NodeKind::String && bare(node).text.empty()) {
    throw InputError(Code::Syntax, node.span, "tree-sitter refuses an empty string in a rule",
                     "write `blank()`");
  }
  const auto [entry, is_new] = by_shape_.try_emplace(shape_of_token(node), entries_.size());
  if (is_new) {
    std::string name = description_of(node);
    if (unmarked(node).kind != NodeKind::String && !alias.empty() && !has_part(alias, ' ') &&
        !taken_names_.contains(alias)) {
      name = printable(alias);
    } else if (name.empty()) {
      name = owner + "_token";
    }
    entries_.push_back({&node, bare(node).kind == NodeKind::String ? "" : unused_name(name), node.span});
  }
  entries_[entry->second].uses += counts ? 1 : 0;
}

void TokenTable::name_after(const Definition& rule, bool is_hidden) {
  const std::size_t index = by_shape_.at(shape_of_token(rule.body));
  Entry& entry = entries_[index];
  const bool is_string = (rule.body.is_token ? rule.body.items.front() : rule.body).kind == NodeKind::String;
  if (entry.uses == 1 && !(is_string && is_hidden)) {
    entry = {entry.node, rule.name, rule.span, 1, true};
    by_name_.emplace(rule.name, index);
  }
}

const TokenTable::Entry* TokenTable::find(const Node& node) const {
  const std::map<std::string, std::size_t>& index = node.kind == NodeKind::Symbol ? by_name_ : by_shape_;
  const auto found = index.find(node.kind == NodeKind::Symbol ? node.text : shape_of_token(node));
  return found == index.end() ? nullptr : &entries_[found->second];
}

Expression TokenTable::reference_to(const Node& node) const {
  const Entry& entry = *find(node);
  return {.kind = entry.name.empty() ? Expression::Kind::Literal : Expression::Kind::Name,
          .span = unmarked(node).span,
          .text = entry.name.empty() ? bare(node).text : entry.name,
          .spelling = entry.name.empty() ? sitter::quoted(bare(node).text) : ""};
}

std::vector<TokenRule> TokenTable::rules(const std::set<std::string>& named) const {
  std::set<const Entry*> extras;
  std::vector<TokenRule> separators;
  for (const Node& extra : file_.extras) {
    if (const Entry* entry = find(extra)) {
      extras.insert(entry);
    } else if (extra.kind != NodeKind::Symbol) {
      separators.push_back({.name = fmt::format("%skip{}", separators.size() + 1),
                            .span = extra.span,
                            .pattern = pattern_of(extra),
                            .action = TokenRule::Action::Skip,
                            .role = SitterRole::Separator});
    }
  }
  std::vector<const Entry*> order(entries_.size());
  std::ranges::transform(entries_, order.begin(), [](const Entry& entry) { return &entry; });
  std::ranges::stable_sort(order, {}, [](const Entry* entry) { return -specificity(*entry->node); });
  std::vector<TokenRule> rules;
  for (const Entry* entry : order) {
    const Node& node = bare(*entry->node);
    TokenRule rule{.name = entry->name,
                   .span = entry->span,
                   .pattern = pattern_of(node),
                   .emits = {entry->name.empty() ? node.text : entry->name, entry->name.empty()},
                   .role = node.is_immediate ? SitterRole::Immediate : SitterRole::Token};
    if (!extras.contains(entry) || !entry->is_named_by_rule || named.contains(entry->name)) {
      rules.push_back(rule);
      rule.name = fmt::format("%extra{}", rules.size());
    }
    if (extras.contains(entry)) {
      rule.action = TokenRule::Action::Skip;
      rule.emits = {};
      rules.push_back(std::move(rule));
    }
  }
  if (file_.word) {
    mark_keywords(file_.word->text, rules);
  }
  std::ranges::move(separators, std::back_inserter(rules));
  return rules;
}

}  // namespace gramprobe::sitter
