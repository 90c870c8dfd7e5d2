#include "gramprobe/read/overlay/places.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {
namespace {

using Children = std::set<Symbol>;

/// The rule that a tree shows for it; none for a helper, whose children it shows in its place.
std::optional<Symbol> shown_as(const Grammar& grammar, Symbol symbol) {
  if (symbol.is_terminal()) {
    return symbol;
  }
  const NonterminalInfo& info = grammar.info(symbol.nonterminal());
  const bool is_rule = info.construct == Construct::Rule || info.construct == Construct::Variant;
  return is_rule ? std::optional<Symbol>(info.rule) : std::nullopt;
}

Children children_by(const Grammar& grammar, Production alternative) {
  Children children;
  std::set<Symbol> helpers;
  for (std::vector waiting{alternative}; !waiting.empty();) {
    const Symbols symbols = grammar.rhs(waiting.back());
    waiting.pop_back();
    for (const Symbol symbol : symbols) {
      if (const std::optional<Symbol> child = shown_as(grammar, symbol)) {
        children.insert(*child);
      } else if (helpers.insert(symbol).second) {
        std::ranges::copy(grammar.alternatives(symbol.nonterminal()), std::back_inserter(waiting));
      }
    }
  }
  return children;
}

class PlaceChecker {
 public:
  explicit PlaceChecker(const Grammar& grammar) : grammar_(grammar) {}

  void check(const Constraint::Place& place) const {
    for (auto step = place.path.begin(); step != place.path.end(); ++step) {
      std::vector<Children> alternatives = alternatives_of(node_called(step->symbol));
      Children marks;
      for (const Constraint::Word& word : step->with_one_of) {
        require_child(step->symbol, alternatives, word, "");
        marks.insert(node_called(word));
      }
      std::erase_if(alternatives, [&](const Children& children) {
        return !marks.empty() &&
               std::ranges::none_of(marks, [&](Symbol mark) { return children.contains(mark); });
      });
      if (step + 1 != place.path.end()) {
        require_child(step->symbol, alternatives, (step + 1)->symbol,
                      marks.empty() ? "" : " beside what is in the brackets");
      }
    }
  }

 private:
  [[nodiscard]] Symbol node_called(const Constraint::Word& word) const {
    const std::optional<Symbol> symbol = symbol_of(grammar_, word);
    const auto uses_it = [&](const ProductionInfo& each) {
      return std::ranges::count(each.rhs, *symbol) > 0;
    };
    if (!symbol || (symbol->is_terminal() && std::ranges::none_of(grammar_.parts().productions, uses_it))) {
      throw InputError(Code::UndefinedName, word.span,
                       fmt::format("no tree has a node {}", ticked(word.span.text())),
                       "a place is a rule, or a whole token that a rule uses");
    }
    return *symbol;
  }

  [[nodiscard]] std::vector<Children> alternatives_of(Symbol symbol) const {
    std::vector<Children> alternatives;
    for (const Production production : grammar_.productions()) {
      if (shown_as(grammar_, grammar_.lhs(production)) == symbol) {
        alternatives.push_back(children_by(grammar_, production));
      }
    }
    return alternatives;
  }

  void require_child(const Constraint::Word& parent, const std::vector<Children>& alternatives,
                     const Constraint::Word& child, std::string_view condition) const {
    const Symbol wanted = node_called(child);
    if (std::ranges::none_of(alternatives, [&](const Children& each) { return each.contains(wanted); })) {
      throw InputError(Code::UndefinedName, child.span,
                       fmt::format("no {} has the child {}{}", ticked(parent.span.text()),
                                   ticked(child.span.text()), condition),
                       "a path names every rule on the way down; `gramprobe parse` shows them");
    }
  }

  const Grammar& grammar_;
};

}  // namespace

std::optional<Symbol> symbol_of(const Grammar& grammar, const Constraint::Word& word) {
  if (!word.is_literal) {
    return grammar.find(word.text);
  }
  for (const Terminal terminal : grammar.terminals()) {
    const TerminalInfo& info = grammar.info(terminal);
    if (info.kind == TerminalInfo::Kind::Literal && info.text == word.text) {
      return terminal;
    }
  }
  return grammar.find("'" + word.text + "'");
}

void check_places(const Grammar& grammar, const std::vector<Constraint>& constraints) {
  const PlaceChecker checker(grammar);
  for (const Constraint& each : constraints) {
    for (const auto* places : {&each.places, &each.definitions, &each.scopes, &each.barriers}) {
      std::ranges::for_each(*places, [&](const Constraint::Place& place) { checker.check(place); });
    }
  }
}

}  // namespace gramprobe
