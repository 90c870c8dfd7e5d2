#include "gramprobe/lower/symbol_table.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/automata/alphabet.hpp"
#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/lower/labels.hpp"

namespace gramprobe {
namespace {

using Kind = Expression::Kind;

std::pair<std::string, bool> key_of(const Expression& literal) {
  const bool is_folded = literal.ignores_case && std::ranges::any_of(literal.text, is_ascii_letter<char>);
  return {is_folded ? lower_case(literal.text) : literal.text, is_folded};
}

std::string spelling_of(const std::string& text, const std::string& spelling) {
  if (!spelling.empty() && spelling != "$") {
    return spelling;
  }
  return fmt::format("{0}{1}{0}", text.find('\'') == std::string::npos ? '\'' : '"', printable(text));
}

Expression literal_of(std::string text, Span span) {
  return {.kind = Kind::Literal, .span = std::move(span), .text = std::move(text)};
}

}  // namespace

SymbolTable::SymbolTable(const Syntax& syntax, GrammarParts& parts, SizeLimit& limit) : parts_(parts) {
  for (const Rule& rule : syntax.rules) {
    if (!by_name_.contains(rule.name)) {
      by_name_.emplace(rule.name, parts.add_rule(unique_name(rule.name), rule.span));
      bodies_.add({});
    }
    for (const Alternative& alternative : rule.alternatives) {
      bodies_[by_name_.at(rule.name).nonterminal()].push_back(&alternative.body);
    }
  }
  for (const TokenDeclaration& token : syntax.tokens) {
    declare(token);
  }
  for (const TokenDeclaration& token : syntax.tokens) {
    if (!token.fallback.empty() && !find_rule(token.name) && !find_rule(token.fallback)) {
      const Terminal fallback = add_named(token.fallback, token.span);
      parts.terminals[add_named(token.name, token.span)].fallback = fallback;
    }
  }
  walk_rules(syntax.rules, [&](const Expression& node) { add_use(node); });
  for (const TokenRule& rule : syntax.lexical.rules) {
    add_emitted(rule);
  }
  add_classes(limit);
}

std::optional<Nonterminal> SymbolTable::find_rule(const std::string& name) const {
  const auto found = by_name_.find(name);
  if (found == by_name_.end() || found->second.is_terminal()) {
    return std::nullopt;
  }
  return found->second.nonterminal();
}

std::vector<SymbolSet> SymbolTable::positions(const Expression& leaf) const {
  if (leaf.kind == Kind::Name) {
    return {{by_name_.at(leaf.text)}};
  }
  if (leaf.kind == Kind::EndOfInput) {
    return {{kEndOfInput}};
  }
  if (leaf.kind == Kind::AnyToken) {
    SymbolSet all;
    for (const Terminal terminal : parts_.terminals.ids()) {
      if (terminal != kEndOfInput && parts_.terminals[terminal].kind != TerminalInfo::Kind::Error) {
        all.emplace_back(terminal);
      }
    }
    return {all};
  }
  if (leaf.kind == Kind::Literal && !parts_.is_character_level) {
    return {{by_literal_.at(key_of(leaf))}};
  }
  std::vector<SymbolSet> sets;
  for (const CharSet& characters : character_sets(leaf)) {
    sets.push_back(by_set_.at(characters));
  }
  return sets;
}

std::string SymbolTable::unique_name(const std::string& wanted) {
  std::string name = wanted;
  while (!taken_names_.insert(name).second) {
    name = fmt::format("{}#{}", wanted, taken_names_.size() + name.size());
  }
  return name;
}

std::vector<CharSet> SymbolTable::character_sets(const Expression& leaf) const {
  if (leaf.kind == Kind::Characters) {
    return {leaf.characters};
  }
  std::vector<CharSet> sets;
  if (leaf.kind == Kind::Literal && parts_.is_character_level) {
    for (const char32_t character : to_code_points(leaf.text)) {
      sets.push_back(character == kInvalidCodePoint ? CharSet() : CharSet(character));
      if (leaf.ignores_case && is_ascii_letter(character)) {
        sets.back().add(CharSet(character ^ 0x20U));
      }
    }
  }
  return sets;
}

void SymbolTable::declare(const TokenDeclaration& token) {
  if (find_rule(token.name) || (token.name.empty() && !token.literal)) {
    return;
  }
  std::optional<Terminal> terminal;
  if (token.literal) {
    Expression literal = literal_of(*token.literal, token.span);
    literal.spelling = token.literal_spelling;
    if (by_name_.contains(token.name)) {
      terminal = by_name_.at(token.name).terminal();
      if (by_literal_.emplace(key_of(literal), *terminal).second) {
        TerminalInfo& info = parts_.terminals[*terminal];
        info.kind = TerminalInfo::Kind::Literal;
        info.text = literal.text;
        info.aliases.push_back(unique_name(spelling_of(literal.text, literal.spelling)));
      }
    } else {
      terminal = add_literal(literal);
      if (!token.name.empty()) {
        by_name_.emplace(token.name, *terminal);
        parts_.terminals[*terminal].aliases.push_back(unique_name(token.name));
      }
    }
  } else {
    terminal = add_named(token.name, token.span);
  }
  TerminalInfo& info = parts_.terminals[*terminal];
  if (token.precedence) {
    info.precedence = token.precedence;
  }
  info.is_wildcard = info.is_wildcard || token.is_wildcard;
  if (token.is_error) {
    info.kind = TerminalInfo::Kind::Error;
  }
}

void SymbolTable::add_use(const Expression& leaf) {
  if (leaf.kind == Kind::Name && !find_rule(leaf.text)) {
    prefer_spelling(add_named(leaf.text, leaf.span), leaf.text);
  } else if (leaf.kind == Kind::Literal && !parts_.is_character_level) {
    const Terminal terminal = add_literal(leaf);
    const std::string spelling = spelling_of(leaf.text, leaf.spelling);
    if (taken_names_.insert(spelling).second) {
      parts_.terminals[terminal].aliases.push_back(spelling);
    }
    prefer_spelling(terminal, spelling);
  }
  for (const CharSet& characters : character_sets(leaf)) {
    sets_.emplace(characters, leaf.span);
  }
}

void SymbolTable::add_emitted(const TokenRule& rule) {
  if (rule.action != TokenRule::Action::Emit) {
    return;
  }
  const std::string& text = rule.emits.text.empty() ? rule.name : rule.emits.text;
  if (rule.emits.is_literal) {
    add_literal(literal_of(text, rule.span));
  } else if (!text.empty() && !find_rule(text)) {
    add_named(text, rule.span);
  }
}

void SymbolTable::add_classes(SizeLimit& limit) {
  if (sets_.empty()) {
    return;
  }
  // Among tokens, a literal of one character is the same terminal as that character of a set.
  for (const auto& [key, terminal] : by_literal_) {
    if (const std::u32string characters = to_code_points(key.first); characters.size() == 1) {
      sets_.emplace(CharSet(characters.front()), parts_.terminals[terminal].span);
    }
  }
  IdVector<CharSetId, CharSet> sets;
  for (const auto& entry : sets_) {
    sets.add(entry.first);
  }
  const Alphabet alphabet(sets,
                          [&](CharSetId set, std::size_t size) { limit.charge(size, sets_.at(sets[set])); });
  IdVector<CharClass, Terminal> terminals;
  for (const CharClass id : alphabet.classes()) {
    terminals.add(id <= kEndClass ? kEndOfInput : add_class(alphabet.members(id)));
  }
  for (const CharSetId set : sets.ids()) {
    SymbolSet& symbols = by_set_[sets[set]];
    for (const CharClass id : alphabet.classes_in(set)) {
      symbols.emplace_back(terminals[id]);
      if (Span& span = parts_.terminals[terminals[id]].span; !span) {
        span = sets_.at(sets[set]);
      }
    }
    std::ranges::sort(symbols);
  }
}

Terminal SymbolTable::add_class(const CharSet& characters) {
  std::string first;
  append_utf8(characters.ranges().front().first, first);
  if (!parts_.is_character_level && characters.size() == 1) {
    return add_literal(literal_of(first, {}));
  }
  return parts_.terminals.add({.kind = TerminalInfo::Kind::Characters,
                               .name = unique_name(class_name(characters)),
                               .text = first,
                               .characters = characters});
}

Terminal SymbolTable::add_named(const std::string& name, const Span& span) {
  if (!by_name_.contains(name)) {
    by_name_.emplace(name, parts_.terminals.add({.name = unique_name(name), .text = name, .span = span}));
  }
  return by_name_.at(name).terminal();
}

Terminal SymbolTable::add_literal(const Expression& literal) {
  const LiteralKey key = key_of(literal);
  if (!by_literal_.contains(key)) {
    by_literal_.emplace(
        key, parts_.terminals.add({.kind = TerminalInfo::Kind::Literal,
                                   .name = unique_name(spelling_of(literal.text, literal.spelling)),
                                   .text = literal.text,
                                   .ignores_case = key.second,
                                   .span = literal.span}));
  }
  return by_literal_.at(key);
}

/// A token with several spellings goes by the first that a rule uses.
void SymbolTable::prefer_spelling(Terminal terminal, const std::string& spelling) {
  if (used_.insert(terminal).second) {
    TerminalInfo& info = parts_.terminals[terminal];
    if (const auto alias = std::ranges::find(info.aliases, spelling); alias != info.aliases.end()) {
      std::swap(*alias, info.name);
    }
  }
}

}  // namespace gramprobe
