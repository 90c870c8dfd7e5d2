#include "gramprobe/parse/antlr/rewrite.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/analysis/precedence/antlr.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

bool starts_with_own_rule(const Grammar& grammar, Production production) {
  const Symbols rhs = grammar.rhs(production);
  return grammar.info(production).precedence && rhs.size() > 1 && rhs.front() == grammar.lhs(production);
}

void add_operator_loop(const Grammar& written, Nonterminal rule, GrammarParts& parts) {
  const NonterminalInfo& info = written.info(rule);
  const Nonterminal loop = parts.nonterminals.add({.name = fmt::format("{}#ops", info.name),
                                                   .construct = Construct::Loop,
                                                   .rule = info.rule,
                                                   .label = "operators",
                                                   .span = info.span});
  for (const Production production : written.alternatives(rule)) {
    ProductionInfo& changed = parts.productions[production];
    changed.symbol_spans.clear();
    changed.rhs.emplace_back(loop);
    if (starts_with_own_rule(written, production)) {
      changed.lhs = loop;
      changed.rhs.erase(changed.rhs.begin());
    }
  }
  parts.productions.add({.lhs = loop, .span = info.span});
}

GrammarParts with_operator_loops(const Grammar& written) {
  GrammarParts parts = written.parts();
  parts.precedence_style = PrecedenceStyle::None;
  for (const Nonterminal rule : written.nonterminals()) {
    if (std::ranges::any_of(written.alternatives(rule),
                            [&](Production each) { return starts_with_own_rule(written, each); })) {
      add_operator_loop(written, rule, parts);
    }
  }
  return parts;
}

std::vector<bool> tokens_after_whole_calls(const AntlrRewrite& rewrite, Nonterminal rule) {
  const Grammar& grammar = rewrite.grammar();
  std::vector<bool> can_follow(grammar.terminals().size());
  can_follow[kEndOfInput.index()] = true;
  for (const Item use : grammar.uses(rule)) {
    for (const Terminal token : grammar.terminals()) {
      if (rewrite.call_level(use) == 0 && rewrite.sets().can_come_next(use.next(), token)) {
        can_follow[token.index()] = true;
      }
    }
  }
  return can_follow;
}

}  // namespace

AntlrRewrite::AntlrRewrite(const Grammar& written)
    : written_(written),
      grammar_(with_operator_loops(written)),
      sets_(grammar_),
      table_(sets_),
      call_levels_(grammar_.items().size(), 0),
      turns_(grammar_.productions().size(), 1),
      outer_follow_(grammar_.nonterminals().size()) {
  for (const Production production : written.productions()) {
    const Symbols rhs = grammar_.rhs(production);
    const Nonterminal decision = grammar_.lhs(production);
    const std::optional<std::uint32_t> level = antlr_operand_level(written, production);
    if (level && is_operator_loop(rhs.back())) {
      call_levels_[grammar_.item(production, rhs.size() - 2)] = *level;
    }
    const bool is_lazy_exit =
        grammar_.info(decision).is_lazy && production == grammar_.alternatives(decision).back();
    if (is_lazy_exit || (level && is_operator_loop(decision))) {
      turns_[production] = 0;
    }
  }
  for (const Nonterminal rule : written.nonterminals()) {
    const std::span<const Production> operands = grammar_.alternatives(rule);
    if (!operands.empty() && !grammar_.rhs(operands.front()).empty() &&
        is_operator_loop(grammar_.rhs(operands.front()).back())) {
      outer_follow_[grammar_.rhs(operands.front()).back().nonterminal()] =
          tokens_after_whole_calls(*this, rule);
    }
  }
}

bool AntlrRewrite::is_tried_before(Production left, Production right) const {
  return std::pair(turns_[left], left) < std::pair(turns_[right], right);
}

std::uint32_t AntlrRewrite::level_of(Production production) const {
  const std::optional<Precedence>& precedence = grammar_.info(production).precedence;
  return precedence && is_operator_loop(grammar_.lhs(production)) ? precedence->level
                                                                  : std::numeric_limits<std::uint32_t>::max();
}

bool AntlrRewrite::can_follow_whole_call(Nonterminal loop, Terminal token) const {
  return outer_follow_[loop].empty() || outer_follow_[loop][token.index()];
}

void AntlrRewrite::choices_for(Nonterminal decision, std::uint32_t level, Terminal token,
                               std::vector<Production>& choices) const {
  const std::span<const Production> cell = table_.at(decision, token);
  choices.assign(cell.begin(), cell.end());
  if (choices.size() > 1) {
    std::ranges::sort(choices,
                      [&](Production left, Production right) { return is_tried_before(left, right); });
  }
  if (!is_operator_loop(decision)) {
    return;
  }
  const std::size_t too_loose =
      std::erase_if(choices, [&](Production each) { return level_of(each) < level; });
  // Leaving the loop would only hand the operator to an outer call, which can do nothing that this one
  // cannot.
  if (too_loose == 0 && choices.size() > 1 && !is_written(choices.back()) &&
      !can_follow_whole_call(decision, token)) {
    choices.pop_back();
  }
}

// The result is built as a linked list, so that an operator can be put before all that its call has read.
Derivation AntlrRewrite::as_written(DerivationView derivation) const {
  const std::size_t head = derivation.size();
  std::vector<std::size_t> next(derivation.size() + 1, head);
  std::vector<std::size_t> before_calls;
  std::size_t last = head;
  for (std::size_t node = 0; node < derivation.size(); ++node) {
    const Production production = derivation[node];
    const Symbols rhs = grammar_.rhs(production);
    if (!is_written(production)) {
      before_calls.pop_back();
    } else if (is_operator_loop(grammar_.lhs(production))) {
      next[node] = std::exchange(next[before_calls.back()], node);
    } else {
      if (!rhs.empty() && is_operator_loop(rhs.back())) {
        before_calls.push_back(last);
      }
      next[last] = node;
      last = node;
    }
  }
  Derivation result;
  for (std::size_t node = next[head]; node != head; node = next[node]) {
    result.push_back(derivation[node]);
  }
  return result;
}

std::string AntlrRewrite::name_of_decision(Nonterminal decision) const {
  return qualified_name(grammar_, decision);
}

}  // namespace gramprobe
