#include "gramprobe/lex/scan/stepper.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/lex/patterns/look_around.hpp"

namespace gramprobe {
namespace {

/// Steps that take no text can go on for ever. This many close any nest that a person wrote.
constexpr std::uint32_t kMostStalls = 256;

/// Of look-around, which inside a loop can be quadratic: about a second, and a few passes over the text.
constexpr std::uint64_t kLookingSteps = 20'000'000;
constexpr std::uint64_t kLookingStepsForEachByte = 200;

/// A step is an assumption if code may decide against it, and something else then happens.
void mark_assumptions(std::vector<ScanStep>& steps) {
  if (steps.size() > 1 && steps.back().is_sure) {
    const ScanStep last = steps.back();
    std::erase_if(steps, [&](const ScanStep& step) {
      return !step.is_sure && (step.is_error || (step.next == last.next && step.tokens == last.tokens));
    });
  }
  bool has_rival = false;
  for (ScanStep& step : steps) {
    has_rival = has_rival || !step.is_sure;
    step.is_assumed = has_rival;
  }
}

/// Keeps the longest match of each rule. A literal goes just before the first rule that matches the same
/// text, unless that skips it.
void rank_by_rule(const TokenMachine& machine, std::vector<Match>& matches) {
  std::set<PatternId> seen;
  std::erase_if(matches, [&](const Match& match) { return !seen.insert(*match.rule).second; });
  std::map<std::size_t, PatternId> first_by_end;
  for (const Match& match : matches) {
    first_by_end.try_emplace(match.end, *match.rule);
  }
  std::ranges::stable_sort(matches, {}, [&](const Match& match) {
    const bool is_literal = machine.rule(*match.rule).is_literal &&
                            machine.rule(first_by_end.at(match.end)).action != ScanRule::Action::Skip;
    return std::pair(is_literal ? first_by_end.at(match.end) : *match.rule, !is_literal);
  });
}

}  // namespace

Stepper::Stepper(const TokenMachine& machine, std::string_view text, Matcher& matcher, ModeStacks& stacks)
    : machine_(machine),
      text_(text),
      matcher_(matcher),
      stacks_(stacks),
      budget_(kLookingSteps + kLookingStepsForEachByte * text.size()) {
  if (machine.indentation()) {
    indenter_.emplace(*machine.indentation(), text);
  }
}

std::vector<ScanStep> Stepper::steps(const ScanState& from) {
  std::vector<ScanStep> steps;
  if (from.offset == text_.size() && from.is_inside_token && machine_.rejects_unfinished_token()) {
    return steps;
  }
  const TextlessRules& textless = machine_.textless(from.modes.top);
  if (from.offset < text_.size() || (from.is_inside_token && textless.at_end.empty())) {
    add_matches(from, steps);
  }
  if (from.offset == text_.size() && steps.empty()) {
    add_endings(from, steps);
  }
  mark_assumptions(steps);
  if (from.stalls == 0 && !from.is_inside_token) {
    for (const PatternId id : textless.between) {
      ScanStep& step = steps.emplace_back(apply(from, machine_.rule(id), from.offset));
      step.is_sure = false;
      step.is_assumed = step.is_outside = true;
    }
  }
  return steps;
}

std::vector<Match> Stepper::true_matches(const ScanState& from) {
  const bool at_line_start = from.offset == 0 || text_[from.offset - 1] == '\n';
  std::vector<Match> matches = matcher_.all(from.offset, from.modes.top, at_line_start);
  std::map<PatternId, std::vector<std::size_t>> true_ends;
  std::erase_if(matches, [&](const Match& match) {
    const ScanRule& rule = machine_.rule(*match.rule);
    if (!rule.look_around) {
      return false;
    }
    const auto [ends, is_new] = true_ends.try_emplace(*match.rule);
    if (is_new) {
      ends->second = ends_of_match(*rule.look_around, text_, from.offset, budget_);
    }
    if (budget_.exhausted()) {
      throw LimitError(rule.span, "looking around in this text passed the limit on steps");
    }
    return !std::ranges::binary_search(ends->second, match.end);
  });
  if (machine_.first_rule_wins() && machine_.lexing() != Lexing::Dynamic) {
    rank_by_rule(machine_, matches);
  }
  return matches;
}

void Stepper::add_matches(const ScanState& from, std::vector<ScanStep>& steps) {
  for (const Match& match : true_matches(from)) {
    const ScanRule& rule = machine_.rule(*match.rule);
    add_cuts(from, rule, matcher_.end_of_head(from.offset, match), steps);
    // A parser never turns down skipped text, so with it only dynamic lexing has a choice.
    const bool may_not_fit = !steps.back().tokens.empty() || steps.back().is_error;
    if (steps.back().is_sure &&
        (machine_.lexing() == Lexing::Longest || (machine_.lexing() == Lexing::Contextual && !may_not_fit))) {
      return;
    }
  }
}

void Stepper::add_cuts(const ScanState& from, const ScanRule& rule, std::size_t end,
                       std::vector<ScanStep>& steps) {
  std::vector<std::size_t> ends;
  if (rule.is_cut_anywhere && !rule.mode_steps.empty()) {
    ends.push_back(from.offset);
  }
  for (std::size_t at = from.offset; rule.is_cut_anywhere && at < end;) {
    next_code_point(text_, at);
    ends.insert(ends.end(), at < end ? 1 : 0, at);
  }
  for (; !ends.empty(); ends.pop_back()) {
    steps.emplace_back(apply(from, rule, std::exchange(end, ends.back()))).is_sure = false;
  }
  steps.push_back(apply(from, rule, end));
}

/// A mode without a rule for the end drops a token that is unfinished, as ANTLR and Flex do.
void Stepper::add_endings(const ScanState& from, std::vector<ScanStep>& steps) {
  static const ScanRule stop{.action = ScanRule::Action::Skip, .is_for_end = true};
  for (const PatternId id : machine_.textless(from.modes.top).at_end) {
    if (steps.emplace_back(apply(from, machine_.rule(id), from.offset)).is_sure) {
      return;
    }
  }
  steps.push_back(apply(from, stop, from.offset));
}

ScanStep Stepper::apply(const ScanState& from, const ScanRule& rule, std::size_t end) {
  ScanStep step{
      .next = from, .has_own_token = rule.action == ScanRule::Action::Emit, .is_sure = !rule.is_guarded};
  ScanState& next = step.next;
  next.offset = static_cast<std::uint32_t>(end);
  next.stalls = end == from.offset ? from.stalls + 1 : 0;
  next.is_inside_token = rule.action == ScanRule::Action::More;
  next.is_done = rule.is_for_end && rule.mode_steps.empty();
  step.is_error = rule.action == ScanRule::Action::Reject || next.stalls > kMostStalls ||
                  !stacks_.apply(rule.mode_steps, next.modes);
  if (indenter_ && rule.is_for_end) {
    indenter_->finish(next.layout, step.tokens);
  } else if (indenter_ && step.has_own_token) {
    const bool is_aligned =
        indenter_->precede(text_.substr(from.offset, end - from.offset), next.layout, step.tokens);
    step.is_error = step.is_error || !is_aligned;
  } else if (indenter_ && !from.is_inside_token && !next.is_inside_token) {
    indenter_->skip(from.offset, end, next.layout);
  }
  if (step.has_own_token) {
    step.tokens.push_back(rule.terminal);
  }
  return step;
}

}  // namespace gramprobe
