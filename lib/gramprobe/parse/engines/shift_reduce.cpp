#include "gramprobe/parse/engines/shift_reduce.hpp"

#include <algorithm>
#include <utility>

#include "gramprobe/parse/engines/glr.hpp"

namespace gramprobe {
namespace {

bool can_be_input(const Grammar& grammar, Terminal token) {
  const TerminalInfo::Kind kind = grammar.info(token).kind;
  return kind != TerminalInfo::Kind::End && kind != TerminalInfo::Kind::Error;
}

/// Notices moves that neither read a token nor get any deeper into the stack.
class LoopGuard {
 public:
  LoopGuard(const Grammar& grammar, std::size_t depth)
      : patience_(most_idle_moves(grammar)), lowest_(depth) {}

  bool allows_move_from(std::size_t depth) {
    if (depth < lowest_) {
      lowest_ = depth;
      idle_ = 0;
    }
    return ++idle_ < patience_;
  }

 private:
  std::size_t patience_;
  std::size_t lowest_;
  std::size_t idle_ = 0;
};

/// The stack changes only when a token is shifted, so after an error other tokens can be tried in its place.
class LrStack {
 public:
  enum class Outcome : std::uint8_t { Shifts, Error, Conflict, Loops, OverLimit };
  enum class AtConflict : bool { Choose, Stop };

  LrStack(const LrTable& table, Nonterminal start, AtConflict at_conflict, Budget& budget)
      : table_(table),
        automaton_(table.automaton()),
        grammar_(automaton_.grammar()),
        at_conflict_(at_conflict),
        budget_(budget),
        states_{automaton_.initial(start).value()} {}

  /// Makes the reductions before `token`, and adds them to `reductions` unless that is null. The end of
  /// the input comes again whenever a rule has shifted it, so only accepting counts as its shift.
  Outcome reduce_for(Terminal token, std::vector<Production>* reductions) {
    kept_ = states_.size();
    pushed_.clear();
    LoopGuard guard(grammar_, kept_);
    while (budget_.spend(2) && (reductions == nullptr || reductions->size() <= kTreeLimit)) {
      if (at_conflict_ == AtConflict::Stop && table_.has_conflict(top(), token)) {
        return Outcome::Conflict;
      }
      const std::optional<LrAction> action = table_.choice(top(), token);
      if (!action) {
        return Outcome::Error;
      }
      if (!*action && (token != automaton_.end() || automaton_.is_final(automaton_.go(top(), token)))) {
        return Outcome::Shifts;
      }
      pop(*action ? grammar_.rhs(**action).size() : 0);
      if (!guard.allows_move_from(kept_ + pushed_.size())) {
        return Outcome::Loops;
      }
      pushed_.push_back(automaton_.go(top(), *action ? Symbol(grammar_.lhs(**action)) : Symbol(token)));
      if (*action && reductions != nullptr) {
        reductions->push_back(**action);
      }
    }
    return Outcome::OverLimit;
  }

  void shift(Terminal token) {
    const LrState target = automaton_.go(top(), token);
    states_.resize(kept_);
    states_.insert(states_.end(), pushed_.begin(), pushed_.end());
    states_.push_back(target);
  }

  /// After the reductions.
  [[nodiscard]] LrState top() const { return pushed_.empty() ? states_[kept_ - 1] : pushed_.back(); }

 private:
  void pop(std::size_t count) {
    const std::size_t fresh = std::min(count, pushed_.size());
    pushed_.resize(pushed_.size() - fresh);
    kept_ -= count - fresh;
  }

  const LrTable& table_;
  const LrAutomaton& automaton_;
  const Grammar& grammar_;
  AtConflict at_conflict_;
  Budget& budget_;
  std::vector<LrState> states_;
  std::size_t kept_ = 1;         ///< How many of `states_` the reductions have left.
  std::vector<LrState> pushed_;  ///< What they have put on top of those.
};

/// Nothing if it stopped at a conflict.
std::optional<ShiftReduceResult> parse_on_one_stack(const LrTable& table, Nonterminal start, Tokens tokens,
                                                    Want want, Budget& budget) {
  using Outcome = LrStack::Outcome;
  const Grammar& grammar = table.automaton().grammar();
  LrStack stack(table, start, grammar.lr().is_glr ? LrStack::AtConflict::Stop : LrStack::AtConflict::Choose,
                budget);
  std::vector<Production> reductions;
  ShiftReduceResult result;
  Outcome outcome = Outcome::Shifts;
  for (; result.position <= tokens.size(); ++result.position) {
    const std::optional<Terminal> token = lookahead_at(table.automaton(), tokens, result.position);
    outcome =
        token ? stack.reduce_for(*token, want == Want::Verdict ? nullptr : &reductions) : Outcome::Error;
    if (outcome != Outcome::Shifts) {
      result.is_nonassoc_error = token && table.is_nonassoc_error(stack.top(), *token);
      break;
    }
    stack.shift(*token);
  }
  bool has_stopped = outcome == Outcome::Conflict;
  if (outcome == Outcome::Error && want != Want::Verdict) {
    result.expected = tokens_that_fit(table.automaton(), [&](Terminal token) {
      const Outcome tried = stack.reduce_for(token, nullptr);
      has_stopped = has_stopped || tried == Outcome::Conflict;
      return tried == Outcome::Shifts;
    });
  }
  if (budget.exhausted() || outcome == Outcome::OverLimit) {
    return {{budget.exhausted() ? gave_up() : gave_up(std::string(kTreeTooLarge))}};
  }
  if (outcome == Outcome::Loops) {
    return {{gave_up(std::string(kReadsNothing))}};
  }
  if (outcome == Outcome::Shifts) {
    result = {{.verdict = Verdict::Accepted,
               .derivation = derivation_from_reductions(grammar, reductions),
               .position = tokens.size()}};
  }
  return has_stopped ? std::nullopt : std::optional(std::move(result));
}

}  // namespace

ShiftReduceResult shift_reduce_parse(const LrTable& table, Nonterminal start, Tokens tokens, Want want,
                                     Budget& budget) {
  std::optional<ShiftReduceResult> result = parse_on_one_stack(table, start, tokens, want, budget);
  return result ? std::move(*result) : glr_parse(table, start, tokens, want, budget);
}

std::optional<Terminal> lookahead_at(const LrAutomaton& automaton, Tokens tokens, std::size_t position) {
  if (position == tokens.size()) {
    return automaton.end();
  }
  const Terminal token = tokens[position];
  return can_be_input(automaton.grammar(), token) ? std::optional(token) : std::nullopt;
}

std::vector<Terminal> tokens_that_fit(const LrAutomaton& automaton,
                                      const std::function<bool(Terminal)>& fits) {
  std::vector<Terminal> tokens;
  for (const Terminal token : automaton.grammar().terminals()) {
    if (token == kEndOfInput ? fits(automaton.end())
                             : can_be_input(automaton.grammar(), token) && fits(token)) {
      tokens.push_back(token);
    }
  }
  return tokens;
}

std::size_t most_idle_moves(const Grammar& grammar) {
  return 1000 + 10 * grammar.items().size();  // Far more than a pass through every rule.
}

// Read backwards, the reductions are a preorder from right to left. Reversing its postorder gives the
// derivation.
Derivation derivation_from_reductions(const Grammar& grammar, std::span<const Production> reductions) {
  struct Open {
    Production production;
    std::uint32_t missing_children;
  };
  std::vector<Open> open;
  Derivation derivation;
  derivation.reserve(reductions.size());
  for (std::size_t left = reductions.size(); left > 0; --left) {
    const Production production = reductions[left - 1];
    const auto children = std::ranges::count_if(grammar.rhs(production), &Symbol::is_nonterminal);
    open.push_back({production, static_cast<std::uint32_t>(children)});
    while (!open.empty() && open.back().missing_children-- == 0) {
      derivation.push_back(open.back().production);
      open.pop_back();
    }
  }
  std::ranges::reverse(derivation);
  return derivation;
}

}  // namespace gramprobe
