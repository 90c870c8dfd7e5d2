#include "gramprobe/lex/scan/token_machine.hpp"

#include <algorithm>

#include "gramprobe/lex/patterns/shortest_matches.hpp"

namespace gramprobe {
namespace {

/// A comment within a comment is built ahead; deeper ones are left to the scanner.
constexpr std::uint32_t kRecursionAhead = 1;

// Work ahead grows with the patterns, but an automaton that explodes must not hold up the first token.
constexpr std::uint64_t kLeastWork = 4'000'000;
constexpr std::uint64_t kWorkPerNode = 100;
constexpr std::uint64_t kMostWork = 30'000'000;

std::uint64_t work_allowed_for(const Nfa& nfa) {
  return std::min<std::uint64_t>(kLeastWork + kWorkPerNode * nfa.nodes.size(), kMostWork);
}

}  // namespace

TokenMachine::TokenMachine(const Grammar& grammar, const LexicalSyntax& syntax)
    : rules_(gather_scan_rules(grammar, syntax)),
      alphabet_(alphabet_of(rules_.nfa)),
      dfa_(rules_.nfa, alphabet_) {
  for (const Mode mode : rules_.modes.ids()) {
    starts_.add({dfa_.add_start(rules_in(mode, false), mode), dfa_.add_start(rules_in(mode, true), mode)});
    dfa_.expand(start(mode, false));
    dfa_.expand(start(mode, true));
    needs_context_ = needs_context_ || !textless(mode).between.empty();
  }
  needs_context_ = needs_context_ || lexing() != Lexing::Longest || indentation() || first_rule_wins();
  is_self_contained_ = !needs_context_ && std::ranges::none_of(rules_.rules, [](const ScanRule& rule) {
    return rule.look_around || rule.is_cut_anywhere ||
           (rule.is_for_end && rule.action == ScanRule::Action::Emit);
  });
  if (!expand_nearest()) {
    expand_along_matches();
  }
}

std::optional<PatternId> TokenMachine::winner(DfaState state) const {
  const std::span<const PatternId> matches = dfa_.matches(state);
  return matches.empty() ? std::nullopt : std::optional(matches.front());
}

std::optional<PatternId> TokenMachine::empty_match(DfaState start) const {
  for (const PatternId id : dfa_.matches(start)) {
    if (!rule(id).mode_steps.empty()) {
      return id;
    }
  }
  return std::nullopt;
}

std::optional<TokenMachine::Match> TokenMachine::longest_match(Mode mode, std::string_view text) const {
  std::optional<Match> match;
  DfaState state = start(mode, true);
  for (std::size_t offset = 0; offset < text.size() && state != kDeadState && dfa_.is_expanded(state);) {
    state = dfa_.next(state, alphabet_.take(text, offset));
    if (const std::optional<PatternId> rule = winner(state)) {
      match = {*rule, offset};
    }
  }
  return match;
}

/// Returns whether every state was expanded.
bool TokenMachine::expand_nearest() {
  const std::uint64_t limit = work_allowed_for(nfa());
  bool is_complete = true;
  for (DfaState state; state.index() < dfa_.states().size(); state = state.next()) {
    if (dfa_.work() < limit && dfa_.recursion(state) <= kRecursionAhead) {
      dfa_.expand(state);
    }
    is_complete = is_complete && dfa_.is_expanded(state);
  }
  return is_complete;
}

void TokenMachine::expand_along_matches() {
  const std::uint64_t limit = dfa_.work() + work_allowed_for(nfa());
  const ShortestMatches shortest(nfa());
  for (const Mode mode : modes()) {
    for (const PatternId id : rules_in(mode, true)) {
      DfaState state = start(mode, !std::ranges::binary_search(rules_in(mode, false), id));
      for (const char32_t character : shortest.of(id).value_or(U"")) {
        if (dfa_.work() > limit) {
          return;
        }
        state = dfa_.next(state, alphabet_.class_of(character));
        dfa_.expand(state);
      }
    }
  }
}

}  // namespace gramprobe
