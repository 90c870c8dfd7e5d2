#include "gramprobe/lex/spell/boundary.hpp"

#include <algorithm>
#include <optional>
#include <span>

namespace gramprobe {
namespace {

/// Where a match that reads on stands after `text`; nothing if it finds a longer match, or may.
std::optional<DfaState> read_on(const TokenMachine& machine, DfaState state, std::string_view text) {
  const Dfa& dfa = machine.dfa();
  for (std::size_t offset = 0; offset < text.size() && state != kDeadState;) {
    state = dfa.next(state, machine.alphabet().take(text, offset));
    if (!dfa.matches(state).empty() || !dfa.is_expanded(state)) {
      return std::nullopt;
    }
  }
  return state;
}

bool completes_context(const TokenMachine& machine, DfaState state) {
  const std::optional<PatternId> winner = machine.winner(state);
  return winner && machine.rule(*winner).trailing;
}

/// Where an awaited trailing context stands after `text`: dead once it is complete, nothing if it cannot be.
std::optional<DfaState> read_context(const TokenMachine& machine, DfaState state, std::string_view text) {
  for (std::size_t offset = 0; offset < text.size() && state != kDeadState;) {
    state = machine.dfa().next(state, machine.alphabet().take(text, offset));
    if (state == kDeadState) {
      return std::nullopt;
    }
    state = completes_context(machine, state) ? kDeadState : state;
  }
  return state;
}

}  // namespace

bool Boundary::add(const Piece& piece, const TokenMachine& machine, ModeStacks& stacks) {
  if (is_finished_ || (has_ended_ && !piece.rule->is_for_end) || piece.start != start(machine)) {
    return false;
  }
  if (plainly_takes(piece)) {
    move_past(piece);
    return true;
  }
  const auto before = reading_;
  reading_ = {piece.ends_text ? kDeadState : piece.end};
  open_ = piece.open;
  for (const DfaState state : std::span(before.begin(), std::ranges::find(before, kDeadState))) {
    const std::optional<DfaState> after = read_on(machine, state, piece.text);
    if (after == kDeadState) {
      continue;
    }
    auto* const slot =
        std::ranges::find_if(reading_, [&](DfaState each) { return each == kDeadState || each == after; });
    if (!after || slot == reading_.end()) {
      return false;
    }
    *slot = *after;
    open_ |= open_classes(machine.dfa(), *after);
  }
  const std::optional<DfaState> awaited = read_context(machine, awaited_, piece.text);
  if (!awaited) {
    return false;
  }
  awaited_ = piece.awaits != kDeadState ? piece.awaits : *awaited;
  open_ = awaited_ != kDeadState ? kAllClasses : open_;
  needs_text_ = piece.text.empty() && !piece.rule->is_for_end;
  at_line_start_ = piece.text.empty() ? at_line_start_ : piece.ends_line;
  is_finished_ = piece.rule->is_for_end && piece.rule->mode_steps.empty();
  is_inside_token_ = piece.rule->action == ScanRule::Action::More;
  has_ended_ = piece.ends_text;
  is_proven_ = is_proven_ && piece.is_proven;
  return stacks.apply(piece.rule->mode_steps, modes_);
}

bool Boundary::can_end(const TokenMachine& machine) const {
  const auto is_unchanged_by_end = [&](DfaState state) {
    const std::optional<PatternId> winner = machine.winner(machine.dfa().next(state, kEndClass));
    return !winner || winner == machine.winner(state);
  };
  const bool is_awaiting =
      awaited_ != kDeadState && !completes_context(machine, machine.dfa().next(awaited_, kEndClass));
  return (is_finished_ || machine.textless(mode()).at_end.empty()) && !is_inside_token_ && !needs_text_ &&
         !is_awaiting &&
         ((open_ & bit_of(kEndClass)) == 0 || std::ranges::all_of(reading_, is_unchanged_by_end));
}

}  // namespace gramprobe
