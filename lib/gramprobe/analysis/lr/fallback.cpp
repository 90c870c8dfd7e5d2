#include "gramprobe/analysis/lr/fallback.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {
namespace {

/// Lemon's parser allows no chain of fallbacks at all, but follows one if it is built without assertions.
constexpr std::size_t kLongestChain = 8;

std::unique_ptr<const LrAutomaton> automaton_for_fallbacks(const Grammar& grammar) {
  Budget budget;
  auto automaton = LrAutomaton::build(grammar, ShortestYields::ErrorToken::IsAToken, budget);
  if (!automaton) {
    throw LimitError({}, "`%fallback` and `%wildcard` need the LALR(1) table, which is too large to build");
  }
  return automaton;
}

}  // namespace

bool has_fallbacks(const Grammar& grammar) {
  return std::ranges::any_of(grammar.parts().terminals,
                             [](const TerminalInfo& token) { return token.fallback || token.is_wildcard; });
}

Fallbacks::Fallbacks(const Grammar& grammar)
    : grammar_(grammar),
      automaton_(automaton_for_fallbacks(grammar)),
      table_(*automaton_, LrTable::Declarations::Applied) {
  for (const Terminal token : grammar.terminals()) {
    wildcard_ = grammar.info(token).is_wildcard ? token : wildcard_;
  }
  for (const LrState state : automaton_->states()) {
    defaults_.add(default_of(state));
  }
}

// The commonest reduction, or of several that of the earliest token. A start rule's is never a default.
std::optional<Production> Fallbacks::default_of(LrState state) const {
  std::optional<Production> best;
  std::pair<std::ptrdiff_t, Terminal> best_rank;
  for (const auto& [production, lookaheads] : automaton_->reductions(state)) {
    const auto is_taken = [&, reduced = production](Terminal token) {
      return !table_.is_removed(state, token, reduced) && !table_.is_passed_over(state, token, reduced);
    };
    const std::ptrdiff_t count = std::ranges::count_if(*lookaheads, is_taken);
    if (count == 0 || automaton_->initial(grammar_.lhs(production))) {
      continue;
    }
    if (const std::pair rank(-count, *std::ranges::find_if(*lookaheads, is_taken)); rank < best_rank) {
      best = production;
      best_rank = rank;
    }
  }
  return wildcard_ && table_.shifts(state, *wildcard_) ? std::nullopt : best;
}

bool Fallbacks::is_listed(LrState state, Terminal token) const {
  const std::optional<LrAction> action = table_.choice(state, token);
  return action ? !*action || *action != defaults_[state] : table_.is_nonassoc_error(state, token);
}

std::optional<Terminal> Fallbacks::listed_for(LrState state, Terminal token) const {
  std::optional<Terminal> tried = token;
  for (std::size_t links = 0; tried && links < kLongestChain; ++links) {
    if (is_listed(state, *tried)) {
      return tried;
    }
    tried = grammar_.info(*tried).fallback;
  }
  return wildcard_ && is_listed(state, *wildcard_) ? wildcard_ : std::nullopt;
}

std::optional<Terminal> Fallbacks::read(Terminal token, std::vector<LrState>& stack) const {
  // Conflicts can make a parser reduce for ever.
  for (std::size_t left = (stack.size() + 1) * grammar_.items().size(); left > 0; --left) {
    const std::optional<Terminal> listed = listed_for(stack.back(), token);
    const std::optional<LrAction> action =
        listed ? table_.choice(stack.back(), *listed) : defaults_[stack.back()];
    if (!action || (!listed && !*action)) {
      break;
    }
    if (!*action) {
      stack.push_back(automaton_->go(stack.back(), *listed));
      return listed;
    }
    stack.resize(stack.size() - grammar_.rhs(**action).size());
    stack.push_back(automaton_->go(stack.back(), grammar_.lhs(**action)));
  }
  return std::nullopt;
}

bool Fallbacks::apply(Sentence& tokens) const {
  Sentence best;
  for (const Nonterminal start : grammar_.starts()) {
    Sentence shifted;
    std::vector<LrState> stack{*automaton_->initial(start)};
    for (const Terminal token : tokens) {
      const std::optional<Terminal> taken = token == kEndOfInput ? std::nullopt : read(token, stack);
      if (!taken) {
        break;
      }
      shifted.push_back(*taken);
    }
    if (shifted.size() > best.size()) {
      best = std::move(shifted);
    }
  }
  const bool is_changed = !std::equal(best.begin(), best.end(), tokens.begin());
  std::ranges::copy(best, tokens.begin());
  return is_changed;
}

}  // namespace gramprobe
