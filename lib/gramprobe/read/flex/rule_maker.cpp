#include "gramprobe/read/flex/rule_maker.hpp"

#include <algorithm>
#include <utility>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/common/builders.hpp"

namespace gramprobe::flex {
namespace {

using Change = TokenRule::ModeChange::Kind;

std::string doubt_about(const Outcomes& outcomes) {
  const auto any = [&](const auto& holds) { return std::ranges::any_of(outcomes.all, holds); };
  const Outcome& first = outcomes.all.front();
  if (any([](const Outcome& each) { return each.token.text == kUnknownToken; })) {
    return "what it returns cannot be worked out";
  }
  if (any([](const Outcome& each) { return each.cut && each.cut->kind == TokenRule::Cut::Kind::Unknown; })) {
    return "code decides how much `yyless` keeps";
  }
  if (any([&](const Outcome& each) { return each.kind != first.kind || each.token != first.token; })) {
    return "code decides what it returns";
  }
  return outcomes.all.size() > 1 ? "code decides how the scanner goes on" : "";
}

/// At the end of the text, an action that changes nothing can only have opened another file.
Outcome at_end_in(const std::string& mode, Outcome outcome, bool may_stop) {
  const std::vector<TokenRule::ModeChange> stay{{Change::Set, mode}};
  if (outcome.mode_changes == stay) {
    outcome.mode_changes.clear();
  }
  if (outcome.kind == Outcome::Kind::Token && outcome.mode_changes.empty() && may_stop) {
    outcome.mode_changes = stay;  // It may return this again, as for the blocks that are still open.
  }
  const bool goes_on = outcome.kind == Outcome::Kind::Token || outcome.kind == Outcome::Kind::Error ||
                       (outcome.kind == Outcome::Kind::Nothing && !outcome.mode_changes.empty());
  return goes_on ? Outcome{outcome.kind, outcome.token, {}, outcome.mode_changes}
                 : Outcome{.kind = Outcome::Kind::End};
}

}  // namespace

void RuleMaker::add_matching(const FlexRule& written, const ActionReading& reading) {
  for (const CaseReading& each : reading.cases) {
    TokenRule model{.span = written.span,
                    .pattern = each.match.knows_text() ? each.match.pattern() : written.pattern.expression};
    model.modes = each.match.modes();
    model.needs_line_start = written.pattern.starts_line;
    model.followed_by = written.pattern.context;
    model.doubt = joined(std::vector(reading.doubts.begin(), reading.doubts.end()), "; ");
    WaitModes modes;
    while (modes.size() < each.waits.size()) {
      modes.add(new_mode());
    }
    add(model, each.outcomes, modes, false);
    add_waits(model, each, modes);
  }
}

void RuleMaker::add_waits(const TokenRule& entry, const CaseReading& reading, const WaitModes& modes) {
  for (const WaitId id : reading.waits.ids()) {
    TokenRule model{.span = entry.span, .modes = {modes[id]}};
    for (const auto& [characters, outcomes] : reading.waits[id].on) {
      model.pattern = make_characters(characters, entry.span);
      if (outcomes.all == std::vector<Outcome>{{.kind = Outcome::Kind::Wait, .wait = id}}) {
        model.pattern = make_repeat(model.pattern, 1, kUnbounded, entry.span);
      }
      add(model, outcomes, modes, true);
    }
    model.when = TokenRule::When::End;
    model.pattern = {};
    add(model, reading.waits[id].at_end, modes, true);
  }
}

void RuleMaker::add_ending(const FlexRule& written, const std::vector<std::string>& modes,
                           const Outcomes& outcomes) {
  for (const std::string& mode : modes) {
    Outcomes here;
    for (const Outcome& outcome : outcomes.all) {
      if (Outcome settled = at_end_in(mode, outcome, outcomes.all.size() > 1);
          std::ranges::count(here.all, settled) == 0) {
        here.all.push_back(std::move(settled));
      }
    }
    if (here.all.size() > 1 || here.all.front().kind != Outcome::Kind::End) {
      add({.span = written.span, .modes = {mode}, .when = TokenRule::When::End}, here, {}, false);
    }
  }
}

void RuleMaker::add_between(const Span& code, const ActionReading& reading) {
  for (const CaseReading& each : reading.cases) {
    for (const Outcome& outcome : each.outcomes.all) {
      if (outcome.kind != Outcome::Kind::Token &&
          (outcome.kind != Outcome::Kind::Nothing || outcome.mode_changes.empty())) {
        continue;
      }
      TokenRule rule{.span = code,
                     .pattern = {.is_guarded = true},
                     .modes = each.match.modes(),
                     .when = TokenRule::When::Between,
                     .doubt = "this may take effect before any token"};
      follow(outcome, {}, false, rule);
      const auto is_alike = [&](const TokenRule& other) {
        return other.when == rule.when && other.emits == rule.emits && other.modes == rule.modes &&
               other.mode_changes == rule.mode_changes;
      };
      if (std::ranges::none_of(rules_, is_alike)) {
        rules_.push_back(std::move(rule));
      }
    }
  }
}

void RuleMaker::add(const TokenRule& model, const Outcomes& outcomes, const WaitModes& modes,
                    bool is_in_wait) {
  const auto declines = [](const Outcome& each) { return each.kind == Outcome::Kind::Decline; };
  const bool may_decline = std::ranges::any_of(outcomes.all, declines);
  for (const Outcome& outcome : outcomes.all) {
    if (declines(outcome)) {
      continue;
    }
    TokenRule rule = model;
    rule.pattern.is_guarded = may_decline || &outcome != &outcomes.all.back();
    rule.is_checked = outcomes.is_checked;
    rule.doubt = model.doubt.empty() ? doubt_about(outcomes) : model.doubt;
    follow(outcome, modes, is_in_wait, rule);
    rules_.push_back(std::move(rule));
  }
}

void RuleMaker::follow(const Outcome& outcome, const WaitModes& modes, bool is_in_wait, TokenRule& rule) {
  const bool is_at_end = rule.when == TokenRule::When::End;
  std::vector<TokenRule::ModeChange>& changes = rule.mode_changes = outcome.mode_changes;
  changes.insert(changes.begin(), is_in_wait ? 1 : 0, {Change::Pop});
  rule.cut = is_at_end ? std::nullopt : outcome.cut;
  rule.emits = outcome.token;
  switch (outcome.kind) {
    case Outcome::Kind::Token:
      break;
    case Outcome::Kind::Wait:
      rule.action = TokenRule::Action::More;
      if (is_in_wait && outcome.mode_changes.empty()) {
        changes.assign(modes[outcome.wait] == rule.modes.front() ? 0 : 1, {Change::Set, modes[outcome.wait]});
      } else {
        changes.push_back({Change::Push, modes[outcome.wait]});
      }
      break;
    case Outcome::Kind::End:
      stopped_mode_ = stopped_mode_.empty() && !is_at_end ? new_mode() : stopped_mode_;
      rule.action = TokenRule::Action::Skip;
      changes.assign(is_at_end ? 0 : 1, {Change::Set, stopped_mode_});
      break;
    case Outcome::Kind::Error:
      rule.action = is_at_end ? TokenRule::Action::Reject : TokenRule::Action::Emit;
      rule.emits = {std::string(kInvalidToken)};
      break;
    default:
      rule.action = outcome.keeps_text ? TokenRule::Action::More : TokenRule::Action::Skip;
  }
}

std::vector<TokenRule> RuleMaker::finish() && {
  if (!stopped_mode_.empty()) {
    TokenRule& rest = rules_.emplace_back();
    rest.pattern = make_repeat(make_characters(CharSet::any(), {}), 1, kUnbounded, {});
    rest.action = TokenRule::Action::Skip;
    rest.modes.push_back(stopped_mode_);
  }
  return std::move(rules_);
}

}  // namespace gramprobe::flex
