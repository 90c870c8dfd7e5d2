#include "gramprobe/grammar/grammar.hpp"

#include <algorithm>
#include <utility>

namespace gramprobe {

Nonterminal GrammarParts::add_rule(std::string name, Span span) {
  const Nonterminal rule(nonterminals.size());
  return nonterminals.add({.name = std::move(name), .rule = rule, .span = std::move(span)});
}

Grammar::Grammar(GrammarParts parts, std::shared_ptr<const MarkedGrammar> marked,
                 std::shared_ptr<const SitterGrammar> sitter)
    : parts_(std::move(parts)),
      marked_(std::move(marked)),
      sitter_(std::move(sitter)),
      alternatives_(nonterminals().size()),
      uses_(nonterminals().size()) {
  for (const Production production : productions()) {
    const ProductionInfo& written = info(production);
    shapes_.add({written.lhs, Item(items_.size()), static_cast<std::uint32_t>(written.rhs.size())});
    alternatives_[written.lhs].push_back(production);
    for (const Symbol symbol : written.rhs) {
      const Item item = items_.add(production);
      symbols_.push_back(symbol);
      if (symbol.is_nonterminal()) {
        uses_[symbol.nonterminal()].push_back(item);
      }
    }
    items_.add(production);
    symbols_.emplace_back(kEndOfInput);
  }
  for (const Nonterminal nonterminal : nonterminals()) {
    by_name_.emplace(name(nonterminal), nonterminal);
  }
  for (const Terminal terminal : terminals()) {
    by_name_.emplace(name(terminal), terminal);
  }
  for (const Terminal terminal : terminals()) {
    for (const std::string& alias : info(terminal).aliases) {
      by_name_.emplace(alias, terminal);
    }
  }
}

std::size_t Grammar::symbol_bound() const {
  return 2 * std::max(terminals().size(), nonterminals().size());
}

const std::string& Grammar::name(Symbol symbol) const {
  return symbol.is_terminal() ? info(symbol.terminal()).name : info(symbol.nonterminal()).name;
}

std::optional<Symbol> Grammar::find(std::string_view name) const {
  const auto found = by_name_.find(std::string(name));
  return found == by_name_.end() ? std::nullopt : std::optional(found->second);
}

Span Grammar::span_at(Item item) const {
  const ProductionInfo& written = info(production_of(item));
  const std::size_t position = position_of(item);
  return position < written.symbol_spans.size() ? written.symbol_spans[position] : written.span;
}

}  // namespace gramprobe
