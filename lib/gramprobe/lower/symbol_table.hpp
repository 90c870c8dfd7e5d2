/// The first pass of lowering: which symbol each name, literal and character set stands for.
///
/// Rules are numbered in order of definition. Terminals are numbered in order of appearance: declarations,
/// then uses, then tokens that only the scanner knows. A name that is nothing else is a terminal.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "gramprobe/grammar/grammar.hpp"
#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/lower/size_limit.hpp"

namespace gramprobe {

/// The symbols of which any one may stand at a position, in ascending order.
using SymbolSet = std::vector<Symbol>;

class SymbolTable {
 public:
  /// Adds every rule and every terminal to `parts`. Keeps references to `syntax` and `parts`.
  SymbolTable(const Syntax& syntax, GrammarParts& parts, SizeLimit& limit);

  [[nodiscard]] std::optional<Nonterminal> find_rule(const std::string& name) const;

  /// From all the places where the rule is defined.
  [[nodiscard]] const std::vector<const Expression*>& bodies(Nonterminal rule) const { return bodies_[rule]; }

  /// What a node without items matches, position by position. Only a literal at character level has several.
  [[nodiscard]] std::vector<SymbolSet> positions(const Expression& leaf) const;

  /// `wanted`, changed if a symbol has that name already.
  [[nodiscard]] std::string unique_name(const std::string& wanted);

 private:
  using LiteralKey = std::pair<std::string, bool>;

  [[nodiscard]] std::vector<CharSet> character_sets(const Expression& leaf) const;
  void declare(const TokenDeclaration& token);
  void add_use(const Expression& leaf);
  void add_emitted(const TokenRule& rule);
  void add_classes(SizeLimit& limit);
  Terminal add_class(const CharSet& characters);
  Terminal add_named(const std::string& name, const Span& span);
  Terminal add_literal(const Expression& literal);
  void prefer_spelling(Terminal terminal, const std::string& spelling);

  GrammarParts& parts_;
  IdVector<Nonterminal, std::vector<const Expression*>> bodies_;
  std::unordered_map<std::string, Symbol> by_name_;
  std::map<LiteralKey, Terminal> by_literal_;
  std::map<CharSet, Span> sets_;
  std::map<CharSet, SymbolSet> by_set_;
  std::unordered_set<std::string> taken_names_{"$"};
  std::unordered_set<Terminal> used_;
};

}  // namespace gramprobe
