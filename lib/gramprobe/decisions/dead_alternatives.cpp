#include "gramprobe/decisions/dead_alternatives.hpp"

#include <algorithm>
#include <string_view>
#include <unordered_set>

#include "gramprobe/base/digraph.hpp"
#include "gramprobe/decisions/covering.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lower/lower.hpp"
#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe {
namespace {

bool is_predicate_code(const Span& code) {
  Cursor cursor(code.source());
  cursor.seek(code.end());
  cursor.skip_c_trivia();
  return code.text().starts_with('{') && cursor.peek() == '?';
}

IdVector<Nonterminal, bool> parts_of_rules_with_predicates(const Syntax& syntax, const Grammar& grammar) {
  std::unordered_set<std::string_view> names;
  for (const Rule& rule : syntax.rules) {
    if (std::ranges::any_of(rule.layout.code, is_predicate_code)) {
      names.insert(rule.name);
    }
  }
  IdVector<Nonterminal, bool> result;
  for (const Nonterminal symbol : grammar.nonterminals()) {
    result.add(names.contains(rule_name(grammar, symbol)));
  }
  return result;
}

/// The nonterminals that can come first in a production.
std::vector<Nonterminal> first_calls(const Sets& sets, Production production) {
  std::vector<Nonterminal> calls;
  for (const Symbol symbol : sets.grammar().rhs(production)) {
    if (symbol.is_nonterminal()) {
      calls.push_back(symbol.nonterminal());
    }
    if (!sets.is_nullable(symbol)) {
      break;
    }
  }
  return calls;
}

std::vector<bool> starters_of(const Sets& sets, const IdVector<Nonterminal, bool>& is_marked) {
  const Grammar& grammar = sets.grammar();
  Digraph callers{.size = grammar.nonterminals().size()};
  std::vector<Digraph::Vertex> marked;
  for (const Production production : grammar.productions()) {
    if (is_marked[grammar.lhs(production)]) {
      marked.push_back(grammar.lhs(production).index());
    }
    for (const Nonterminal callee : first_calls(sets, production)) {
      callers.edges.emplace_back(callee.index(), grammar.lhs(production).index());
    }
  }
  return reachable_from(callers, marked);
}

std::optional<Derivation> shortest_tree_through(const Sets& sets, Production production) {
  if (!sets.yields().of(production).can_build()) {
    return std::nullopt;
  }
  Derivation tree{production};
  sets.yields().append_derivation(sets.grammar().rhs(production), tree);
  return tree;
}

}  // namespace

DeadAlternatives::DeadAlternatives(const Language& language)
    : language_(language),
      written_(lower_as_written(language.syntax())),
      written_sets_(written_),
      rewrite_(written_),
      automaton_(rewrite_.sets()),
      has_predicate_(parts_of_rules_with_predicates(language.syntax(), rewrite_.grammar())),
      may_start_with_predicate_(starters_of(rewrite_.sets(), has_predicate_)) {}

std::vector<Production> DeadAlternatives::later_alternatives() const {
  std::vector<Production> result;
  for (const Production production : written_.productions()) {
    const Nonterminal decision = written_.lhs(production);
    const Construct construct = written_.info(decision).construct;
    const std::span<const Production> all = written_.alternatives(decision);
    const bool is_way_out =
        (construct == Construct::Optional || construct == Construct::Loop) && production == all.back();
    if (construct != Construct::Set && construct != Construct::State && !is_way_out &&
        production != all.front() && written_sets_.contexts().is_useful(production)) {
      result.push_back(production);
    }
  }
  return result;
}

// ANTLR evaluates the predicates that it meets before an alternative's first token. An operator's level is
// such a predicate too.
std::vector<Production> DeadAlternatives::rivals_of(Production production) const {
  const Grammar& grammar = rewrite_.grammar();
  const Sets& sets = rewrite_.sets();
  const auto is_guarded = [&](Nonterminal call) { return may_start_with_predicate_[call.index()]; };
  std::vector<Production> rivals;
  if (has_predicate_[grammar.lhs(production)]) {
    return rivals;
  }
  for (const Production rival : grammar.alternatives(grammar.lhs(production))) {
    if (rewrite_.is_tried_before(rival, production) &&
        rewrite_.level_of(rival) >= rewrite_.level_of(production) && sets.yields().of(rival).exists() &&
        std::ranges::none_of(first_calls(sets, rival), is_guarded)) {
      rivals.push_back(rival);
    }
  }
  std::ranges::sort(rivals,
                    [&](Production left, Production right) { return rewrite_.is_tried_before(left, right); });
  return rivals;
}

bool DeadAlternatives::matches(Production production, Tokens tokens, Budget& budget) {
  const Item first = rewrite_.grammar().first_item(production);
  if (tokens.empty() || !rewrite_.sets().first_after(first).contains(tokens.front())) {
    return tokens.empty() && rewrite_.sets().is_nullable_after(first);
  }
  if (automaton_.is_full()) {
    automaton_.forget();
  }
  PrefixAutomaton::State state = automaton_.reading(first, budget);
  for (const Terminal token : tokens) {
    state = automaton_.step(state, token, budget);
    if (state == PrefixAutomaton::kDead || !budget.spend()) {
      return false;
    }
  }
  return automaton_.can_end(state);
}

AlternativeFate DeadAlternatives::fate_of(Production production, Budget& budget) {
  using Kind = AlternativeFate::Kind;
  const Sets& sets = rewrite_.sets();
  const std::optional<Derivation> tree = shortest_tree_through(sets, production);
  if (!tree || !budget.spend(tree->size())) {
    return {Kind::CutShort};
  }
  const Sentence shortest = yield_of(sets.grammar(), *tree);
  const Nonterminal decision = sets.grammar().lhs(production);
  // Most alternatives, such as those of a list of 2,000 keywords, are alone on their first token.
  if (!shortest.empty() && rewrite_.table().at(decision, shortest.front()).size() < 2) {
    return {Kind::Unsuspected};
  }
  budget.spend(sets.grammar().alternatives(decision).size());
  const std::vector<Production> rivals = rivals_of(production);
  const auto taken =
      std::ranges::find_if(rivals, [&](Production rival) { return matches(rival, shortest, budget); });
  if (taken == rivals.end()) {
    return {budget.exhausted() ? Kind::CutShort : Kind::Unsuspected};
  }
  if (!prove_covered(sets, production, rivals, has_predicate_, budget)) {
    return {budget.exhausted() ? Kind::CutShort : Kind::Unproved};
  }
  // Name only the rivals that the proof needs, as far as the budget can tell.
  std::vector<Production> covers{*taken};
  if (prove_covered(sets, production, covers, has_predicate_, budget)) {
    return {Kind::Dead, covers};
  }
  const TerminalSet& first = sets.first_after(sets.grammar().first_item(production));
  std::ranges::copy_if(rivals, std::back_inserter(covers), [&](Production rival) {
    const TerminalSet& other = sets.first_after(sets.grammar().first_item(rival));
    return rival != *taken &&
           std::ranges::any_of(first, [&](Terminal token) { return other.contains(token); });
  });
  return {Kind::Dead, covers};
}

std::optional<Sentence> DeadAlternatives::example(Production production) const {
  const std::optional<Derivation> inner = shortest_tree_through(written_sets_, production);
  const std::optional<Derivation> whole = inner ? written_sets_.contexts().embed(*inner) : std::nullopt;
  if (!whole) {
    return std::nullopt;
  }
  Sentence tokens = yield_of(written_, *whole);
  const auto is_eof = [&](Terminal token) { return token.index() >= language_.grammar().terminals().size(); };
  while (!tokens.empty() && is_eof(tokens.back())) {
    tokens.pop_back();
  }
  return std::ranges::any_of(tokens, is_eof) ? std::nullopt : std::optional(tokens);
}

}  // namespace gramprobe
