#include "gramprobe/lex/scan/matcher.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kCheckpointBytes = 64;

/// Between tokens, states that take more memory than this are thrown away.
constexpr std::size_t kBytesToKeep = 400'000'000;
constexpr std::size_t kMaxBytes = 500'000'000;   ///< Within a token, none can be.
constexpr std::uint64_t kMaxWork = 300'000'000;  ///< Counts states that were thrown away, too.

/// Where each try reads on in states of its own, as in `{{{{…` for a token that nests, remembering is no
/// help.
constexpr std::uint64_t kMaxBytesInVain = 200'000'000;
constexpr std::uint64_t kBytesInVainForEachByte = 2 * kCheckpointBytes;

}  // namespace

template <class Prepare>
std::optional<Match> Matcher::run(const Dfa& dfa, DfaState state, std::size_t offset, DeadEnds& dead_ends,
                                  Prepare prepare) {
  Match best{.end = offset};
  since_match_.clear();
  if (found_) {
    found_->clear();
  }
  for (bool has_ended = false; !has_ended && state != kDeadState;) {
    if (!prepare(state)) {
      built_states_end_ = offset;
      return std::nullopt;
    }
    const std::size_t block = offset / kCheckpointBytes;
    has_ended = offset == text_.size();
    state = dfa.next(state, has_ended ? kEndClass : machine_.alphabet().take(text_, offset));
    if (!dfa.matches(state).empty()) {
      best = {dfa.matches(state).front(), offset};
      since_match_.clear();
      for (std::size_t left = found_ ? dfa.matches(state).size() : 0; left > 0; --left) {
        found_->push_back({dfa.matches(state)[left - 1], offset});
      }
    } else if (offset / kCheckpointBytes != block && state != kDeadState) {
      since_match_.push_back((std::uint64_t{state.index()} << 32U) | offset);
      has_ended = dead_ends.contains(since_match_.back());
    }
  }
  if (!since_match_.empty()) {
    dead_ends.insert(since_match_.begin(), since_match_.end());
    horizon_ = std::max(horizon_, offset);
    count_in_vain(best.end, offset);
  }
  return best;
}

void Matcher::count_in_vain(std::size_t begin, std::size_t end) {
  bytes_in_vain_ += end - begin;
  if (const std::uint64_t limit = kMaxBytesInVain + kBytesInVainForEachByte * text_.size();
      bytes_in_vain_ > limit) {
    throw LimitError(
        {},
        fmt::format(
            "at byte {} of the text, the scanner has read ahead in vain for more than its limit of {}", begin,
            counted(limit, "byte")),
        "many tokens here open a nest that is never closed, or have a long trailing context");
  }
}

Match Matcher::run_longest(std::size_t begin, Mode mode, bool at_line_start) {
  const Dfa& dfa = machine_.dfa();
  const DfaState start = machine_.start(mode, at_line_start);
  // A run that leaves the built states learns no dead end, so it is not repeated over the same bytes.
  const auto is_built = [&](DfaState state) { return dfa.is_expanded(state); };
  const std::optional<Match> quick =
      begin < built_states_end_ ? std::nullopt : run(dfa, start, begin, dead_ends_, is_built);
  Match match = quick ? *quick : run_extended(begin, mode, at_line_start);
  if (!match.rule) {
    match.rule = machine_.empty_match(start);
  }
  return match;
}

Match Matcher::longest(std::size_t begin, Mode mode, bool at_line_start) {
  const Match match = run_longest(begin, mode, at_line_start);
  return {match.rule, match.rule ? end_of_head(begin, match) : match.end};
}

std::vector<Match> Matcher::all(std::size_t begin, Mode mode, bool at_line_start) {
  found_.emplace();
  run_longest(begin, mode, at_line_start);
  std::vector<Match> matches = *std::exchange(found_, std::nullopt);
  std::ranges::reverse(matches);
  for (const PatternId id : machine_.dfa().matches(machine_.start(mode, at_line_start))) {
    if (!machine_.rule(id).mode_steps.empty()) {
      matches.push_back({id, begin});
    }
  }
  return matches;
}

std::size_t Matcher::end_of_head(std::size_t begin, const Match& match) {
  const std::optional<TrailingContext>& trailing = machine_.rule(*match.rule).trailing;
  if (!trailing) {
    return match.end;
  }
  const std::size_t end = begin + trailing->head_length(text_.substr(begin, match.end - begin));
  count_in_vain(end, match.end);
  return end;
}

Match Matcher::run_extended(std::size_t begin, Mode mode, bool at_line_start) {
  if (!extension_ || extension_->dfa.bytes() > kBytesToKeep) {
    discarded_work_ += extension_ ? extension_->dfa.work() : 0;
    extension_ = {Dfa(machine_.nfa(), machine_.alphabet()), {machine_.modes().size(), {}}};
  }
  Dfa& dfa = extension_->dfa;
  std::optional<DfaState>& start = extension_->starts[mode][at_line_start ? 1 : 0];
  if (!start) {
    start = dfa.add_start(machine_.rules_in(mode, at_line_start), mode);
  }
  return *run(dfa, *start, begin, extension_->dead_ends, [&](DfaState state) {
    dfa.expand(state);
    if (dfa.bytes() > kMaxBytes || discarded_work_ + dfa.work() > kMaxWork) {
      const ScanRule& rule = machine_.rule(dfa.contenders(state).front());
      throw LimitError(
          rule.span,
          fmt::format("at byte {} of the text, building states for {} passed the limit of {}", begin,
                      ticked(rule.name),
                      dfa.bytes() > kMaxBytes ? counted(kMaxBytes, "byte") : counted(kMaxWork, "step")),
          "the token nests too deeply here, or its pattern has no small automaton");
    }
    return true;
  });
}

}  // namespace gramprobe
