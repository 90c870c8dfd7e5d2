#include "gramprobe/lr_conflicts/edits.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lr_conflicts/precedence_gap.hpp"

namespace gramprobe::lr_conflicts {
namespace {

constexpr std::size_t kFurthestMove = 3;      ///< Symbols. Further on, an action may as well go to the end.
constexpr std::size_t kMostCopiesOfOne = 24;  ///< Of an alternative: a rule of operators, inlined once.
constexpr std::size_t kMostCopiesInAll = 60;  ///< Nobody would write more by hand.

/// Where an action has more symbols to pass than `distance`, it stays in mid-rule.
void move_action(const Grammar& grammar, Item use, std::size_t distance, EditedGrammar& edited) {
  ProductionInfo& host = edited.parts.productions[grammar.production_of(use)];
  const auto place = host.rhs.erase(std::ranges::find(host.rhs, grammar.symbol_at(use)));
  if (static_cast<std::size_t>(host.rhs.end() - place) > distance) {
    host.rhs.insert(place + static_cast<std::ptrdiff_t>(distance), grammar.symbol_at(use));
  }
  host.symbol_spans.clear();
}

std::string destination(const Grammar& grammar, Item use, std::size_t distance) {
  const Symbols rest = grammar.after(use.next());
  return rest.size() <= distance
             ? "to the end of its alternative"
             : fmt::format("after {}", ticked(shown_symbols(grammar, rest.first(distance))));
}

void propose_moves(const Grammar& grammar, const LrConflictGroup& group, std::vector<Edit>& edits) {
  std::vector<Item> uses;
  std::size_t longest = 0;
  for (const Production production : reductions_of(group.clashes)) {
    if (is_action(grammar, grammar.lhs(production))) {
      uses.push_back(grammar.uses(grammar.lhs(production)).front());
      longest = std::max(longest, grammar.after(uses.back().next()).size());
    }
  }
  for (std::size_t distance = 1; distance <= longest; ++distance) {
    if (distance > kFurthestMove && distance < longest) {
      continue;
    }
    std::string advice = fmt::format("move the action {}", destination(grammar, uses.front(), distance));
    if (uses.size() > 1) {
      advice = fmt::format("move the first action {}, and the second {}",
                           destination(grammar, uses.front(), distance),
                           destination(grammar, uses.back(), distance));
    }
    edits.push_back({advice, [&grammar, uses, distance](EditedGrammar& edited) {
                       for (const Item use : uses) {
                         move_action(grammar, use, distance, edited);
                       }
                     }});
  }
}

bool is_among(Symbol symbol, const std::vector<Nonterminal>& rules) {
  return symbol.is_nonterminal() && std::ranges::find(rules, symbol.nonterminal()) != rules.end();
}

bool can_inline(const Grammar& grammar, const std::vector<Nonterminal>& rules) {
  const auto is_fixed = [&](Nonterminal rule) {
    return grammar.is_helper(rule) || is_action(grammar, rule) ||
           std::ranges::find(grammar.starts(), rule) != grammar.starts().end();
  };
  std::size_t added = 0;
  for (const Production production : grammar.productions()) {
    std::size_t copies = 1;
    for (const Symbol symbol : grammar.rhs(production)) {
      if (!is_among(symbol, rules)) {
        continue;
      }
      copies *= grammar.alternatives(symbol.nonterminal()).size();
      if (copies > kMostCopiesOfOne || is_among(grammar.lhs(production), rules)) {
        return false;
      }
    }
    added += std::max<std::size_t>(copies, 1) - 1;
  }
  return added <= kMostCopiesInAll && std::ranges::none_of(rules, is_fixed);
}

std::vector<std::vector<Symbol>> inlined_bodies(const Grammar& grammar, Production production,
                                                const std::vector<Nonterminal>& rules) {
  std::vector<std::vector<Symbol>> bodies(1);
  for (const Symbol symbol : grammar.rhs(production)) {
    std::vector<std::vector<Symbol>> longer;
    for (std::vector<Symbol>& body : bodies) {
      if (!is_among(symbol, rules)) {
        longer.emplace_back(std::move(body)).push_back(symbol);
        continue;
      }
      for (const Production inner : grammar.alternatives(symbol.nonterminal())) {
        std::ranges::copy(grammar.rhs(inner), std::back_inserter(longer.emplace_back(body)));
      }
    }
    bodies = std::move(longer);
  }
  return bodies;
}

void inline_rules(const Grammar& grammar, const std::vector<Nonterminal>& rules, EditedGrammar& edited) {
  edited.parts.productions = {};
  edited.origins = {};
  for (const Production production : grammar.productions()) {
    for (std::vector<Symbol>& body : inlined_bodies(grammar, production, rules)) {
      ProductionInfo copy = grammar.info(production);
      if (const std::optional<Terminal> last = last_token(body); last && copy.has_default_precedence) {
        copy.precedence = grammar.info(*last).precedence;
      }
      copy.rhs = std::move(body);
      copy.symbol_spans.clear();
      edited.parts.productions.add(std::move(copy));
      edited.origins.add(production);
    }
  }
}

void propose_inlining(const Grammar& grammar, std::vector<Nonterminal> rules, std::vector<Edit>& edits) {
  sort_distinct(rules);
  if (can_inline(grammar, rules)) {
    edits.push_back(
        {fmt::format("write out the alternatives of {} wherever {} used",
                     listed(ticked_rules(grammar, rules)), rules.size() > 1 ? "they are" : "it is"),
         [&grammar, rules](EditedGrammar& edited) { inline_rules(grammar, rules, edited); }});
  }
}

}  // namespace

EditedGrammar::EditedGrammar(const Grammar& grammar) : parts(grammar.parts()) {
  for (const Production production : grammar.productions()) {
    origins.add(production);
  }
}

std::vector<Edit> propose_edits(const Grammar& grammar, const LrConflictGroup& group) {
  const Clash& clash = group.shown_clash();
  const Nonterminal reduced = grammar.lhs(clash.reduction);
  std::vector<Edit> edits;
  propose_moves(grammar, group, edits);
  if (group.cause == LrCause::Precedence && !last_token(grammar.rhs(clash.reduction)) &&
      grammar.owner_of(*clash.shifted) != reduced) {
    // In `e op e` each operator then keeps its own level, which no single `%prec` can give it.
    propose_inlining(grammar, {grammar.owner_of(*clash.shifted)}, edits);
  }
  if (group.evidence.ambiguous) {
    std::ranges::move(propose_declarations(grammar, group), std::back_inserter(edits));
    return edits;
  }
  propose_inlining(grammar, {reduced}, edits);
  if (clash.rival && grammar.lhs(*clash.rival) != reduced) {
    propose_inlining(grammar, {reduced, grammar.lhs(*clash.rival)}, edits);
  }
  return edits;
}

}  // namespace gramprobe::lr_conflicts
