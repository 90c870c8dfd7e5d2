// A comparison as diagnostics.

#include "gramprobe/grammar/wording.hpp"

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/diff/diff.hpp"
#include "gramprobe/diff/search/blame.hpp"
#include "gramprobe/findings/witness_text.hpp"
#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe {
namespace {

using Kind = DifferenceCause::Kind;

constexpr std::size_t kWidestInHeadline = 70;
constexpr std::size_t kWidestInRow = 2'000;

/// The words for one direction of a difference.
struct Voice {
  Code code;
  std::string_view outcome;
  std::string_view owner;
  std::string_view rejecter;
};

constexpr Voice kLost{Code::SentenceLost, "is no longer accepted", "old", "new"};
constexpr Voice kGained{Code::SentenceGained, "is now accepted", "new", "old"};

Severity severity_if(bool is_required, Severity otherwise) {
  return is_required ? Severity::Error : otherwise;
}

std::string quoted(const Grammar& grammar, Tokens tokens, const std::optional<std::string>& text) {
  const std::string shown = text ? visible(*text) : shown_tokens(grammar, tokens);
  return shown.empty() ? "the empty input" : ticked(abridged(shown, kWidestInHeadline));
}

/// What to say at the cause's own place, and at its counterpart.
std::pair<std::string, std::string> label_texts(const DifferenceCause& cause, const Voice& voice) {
  switch (cause.kind) {
    case Kind::Token:
      return {fmt::format("the {} scanner matches it here", voice.owner),
              fmt::format("the {} scanner matches this instead", voice.rejecter)};
    case Kind::Precedence:
      return {fmt::format("the {} grammar allows it here", voice.owner),
              fmt::format("the {} precedence forbids it", voice.rejecter)};
    case Kind::Conflict:
    case Kind::Lookahead:
      return {fmt::format("the {} parser takes this", voice.owner),
              fmt::format("the {} parser settles a conflict against this", voice.rejecter)};
    case Kind::Ambiguity:
      return {fmt::format("the {} parser takes this", voice.owner),
              "no `%dprec` or `%merge` decides between this and another reading"};
    case Kind::Start:
      return {fmt::format("only the {} grammar starts here", voice.owner), ""};
    case Kind::Rule:
      break;
  }
  return {fmt::format("the {} grammar derives it here", voice.owner),
          fmt::format("the rule in the {} grammar", voice.rejecter)};
}

std::string reason_for(const Grammar& grammar, const Difference& difference, const Voice& voice) {
  const DifferenceCause& cause = difference.cause;
  if (cause.kind == Kind::Token) {
    return fmt::format("the {} scanner {}", voice.rejecter, cause.detail);
  }
  if (cause.kind == Kind::Start) {
    return fmt::format("no start rule of the {} grammar accepts it", voice.rejecter);
  }
  if (cause.kind == Kind::Ambiguity) {
    return fmt::format(
        "the {} rules derive it in two ways, so Bison's GLR parser stops with \"syntax is ambiguous\"",
        voice.rejecter);
  }
  const std::string where = difference.position < difference.tokens.size()
                                ? "stops at " + token_phrase(grammar, difference.tokens[difference.position])
                                : "wants more";
  if (cause.kind == Kind::Conflict || cause.kind == Kind::Lookahead) {
    return fmt::format(
        "the {} rules derive it, but {}'s parser {}; `gramprobe explain --parser` shows the conflict",
        voice.rejecter, cause.kind == Kind::Conflict ? generator_name(grammar) : "JavaCC", where);
  }
  return fmt::format("the {} grammar {}{}", voice.rejecter, where,
                     cause.kind == Kind::Precedence ? ", because of its precedence declarations" : "");
}

std::string culprit(const DifferenceCause& cause, const Voice& voice) {
  if (cause.kind == Kind::Token && cause.rule == diff::kSkippedText) {
    return fmt::format("text that the {} scanner skips", voice.owner);
  }
  return (cause.kind == Kind::Token ? "token " : "rule ") + ticked(cause.rule);
}

Diagnostic describe(const Language& owner, const Difference& difference, ComparedAs basis, const Voice& voice,
                    Severity severity) {
  const Grammar& grammar = owner.grammar();
  const DifferenceCause& cause = difference.cause;
  const std::string start =
      grammar.starts().size() > 1 ? " as " + ticked(rule_name(grammar, difference.start)) : "";
  Diagnostic finding{
      .code = voice.code,
      .severity = severity,
      .message = fmt::format("{} {}{} ({})", quoted(grammar, difference.tokens, difference.text),
                             voice.outcome, start, culprit(cause, voice)),
      .subject = fmt::format("{}: {}", cause.rule, cause.detail)};
  finding.example = {difference.group, quoted(grammar, difference.tokens, difference.text)};
  const auto [here, there] = label_texts(cause, voice);
  // The place of a finding is in the new file where possible, since that is where it can be shown and mended.
  const bool is_lost = voice.code == kLost.code;
  if (cause.other_place && is_lost) {
    finding.labels.push_back({cause.other_place, there});
  }
  if (cause.place) {
    finding.labels.push_back({cause.place, here});
  }
  if (cause.other_place && !is_lost && cause.kind != Kind::Rule) {
    finding.labels.push_back({cause.other_place, there});
  }
  Note note{.text = reason_for(grammar, difference, voice)};
  if (!grammar.is_character_level()) {
    note.rows.push_back(
        {"tokens", abridged(shown_tokens(grammar, difference.tokens, difference.position), kWidestInRow)});
  }
  if (difference.text && !difference.text->empty() &&
      *difference.text != shown_tokens(grammar, difference.tokens)) {
    note.rows.push_back({"text", abridged(visible(*difference.text), kWidestInRow)});
  }
  finding.notes.push_back(std::move(note));
  if (basis == ComparedAs::Text && !difference.text) {
    finding.notes.push_back(
        {"no text is known for these tokens; a part of the scanner that was not followed may give them"});
  }
  return finding;
}

/// Without the rules that merely pass one child on, of which an expression grammar has a dozen in a row.
Tree pruned(const Tree& tree) {
  Tree kept;
  std::vector<std::uint32_t> depths{0};  // For each depth of `tree`, what it becomes.
  std::vector<std::size_t> children(tree.size());
  std::vector<std::size_t> open;
  for (std::size_t node = 0; node < tree.size(); ++node) {
    open.resize(tree[node].depth);
    children[open.empty() ? node : open.back()] += open.empty() ? 0U : 1U;
    open.push_back(node);
  }
  for (std::size_t node = 0; node < tree.size(); ++node) {
    const bool is_link = children[node] == 1 && tree[node + 1].kind == TreeNode::Kind::Rule;
    depths.resize(tree[node].depth + 1);
    if (!is_link) {
      kept.push_back({tree[node].kind, tree[node].label, depths.back()});
    }
    depths.push_back(depths.back() + (is_link ? 0 : 1));
  }
  return kept;
}

Diagnostic describe(const GrammarDiff& diff, const ChangedTree& change) {
  const Grammar& grammar = diff.after.grammar();
  Note trees{.text = "the old tree, and the new",
             .trees = {tree_of(diff.before.grammar(), change.before), tree_of(grammar, change.after)}};
  if (std::vector<Tree> shorter{pruned(trees.trees[0]), pruned(trees.trees[1])}; shorter[0] != shorter[1]) {
    trees.trees = std::move(shorter);
  }
  return {.code = Code::TreeChanged,
          .severity = severity_if(diff.required.same_trees, Severity::Warning),
          .message = fmt::format("{} has another tree now", quoted(grammar, change.tokens, change.text)),
          .labels = {{grammar.info(change.regrouped).span,
                      "this makes a phrase that the old tree does not have"}},
          .notes = {std::move(trees)},
          .subject = shown_production(grammar, change.regrouped)};
}

void add_changes(const FindingChanges& changes, Code added, Code removed, bool is_required,
                 Diagnostics& findings) {
  for (Diagnostic finding : changes.added) {
    finding.code = added;
    finding.severity = severity_if(is_required && finding.severity == Severity::Error, Severity::Warning);
    findings.push_back(std::move(finding));
  }
  for (const Diagnostic& finding : changes.removed) {
    findings.push_back(diagnose(removed, finding.place(), "no longer true: " + finding.message));
    findings.back().subject = finding.subject;
  }
}

/// The line for trees, conflicts or ambiguities. What is required and could not be compared is unknown.
void conclude(const GrammarDiff& diff, const std::string& topic, std::string text, bool is_required,
              bool has_failed, Review& review) {
  Conclusion conclusion{.topic = topic, .text = std::move(text)};
  if (const auto obstacle = diff.uncompared.find(topic); obstacle != diff.uncompared.end()) {
    conclusion.text += "; not all were compared: " + obstacle->second;
    conclusion.status = is_required ? Conclusion::Status::Unknown : conclusion.status;
  }
  conclusion.status = is_required && has_failed ? Conclusion::Status::Fails : conclusion.status;
  review.conclusions.push_back(std::move(conclusion));
}

void conclude(const GrammarDiff& diff, const std::string& topic, const FindingChanges& changes,
              bool is_required, Review& review) {
  if (is_required || !changes.added.empty() || !changes.removed.empty() || diff.uncompared.contains(topic)) {
    conclude(diff, topic, fmt::format("{} new, {} gone", changes.added.size(), changes.removed.size()),
             is_required, has_errors(changes.added), review);
  }
  if (is_required && !changes.is_complete && !has_errors(changes.added)) {
    review.assume({{Assumption::About::Run, "the search, which is bounded, missed no new ambiguity"}});
  }
}

Conclusion::Status language_status(const GrammarDiff& diff) {
  const DiffRequirements& required = diff.required;
  if ((required.nothing_lost && !diff.languages.removed.empty()) ||
      (required.nothing_gained && !diff.languages.added.empty())) {
    return Conclusion::Status::Fails;
  }
  if (!required.nothing_lost && !required.nothing_gained) {
    return Conclusion::Status::Remark;
  }
  const bool is_proved = (diff.languages.is_superset || !required.nothing_lost) &&
                         (diff.languages.is_subset || !required.nothing_gained);
  return is_proved ? Conclusion::Status::Holds : Conclusion::Status::Unknown;
}

}  // namespace

Diagnostics diff_diagnostics(const GrammarDiff& diff) {
  Diagnostics findings;
  for (const Difference& lost : diff.languages.removed) {
    findings.push_back(describe(diff.before, lost, diff.languages.basis, kLost,
                                severity_if(diff.required.nothing_lost, Severity::Warning)));
  }
  for (const Difference& gained : diff.languages.added) {
    findings.push_back(describe(diff.after, gained, diff.languages.basis, kGained,
                                severity_if(diff.required.nothing_gained, Severity::Note)));
  }
  for (const ChangedTree& change : diff.trees) {
    findings.push_back(describe(diff, change));
  }
  add_changes(diff.conflicts, Code::NewConflict, Code::ConflictGone, diff.required.no_new_conflict, findings);
  add_changes(diff.ambiguities, Code::NewAmbiguity, Code::AmbiguityGone, diff.required.no_new_ambiguity,
              findings);
  return findings;
}

Review diff_review(const GrammarDiff& diff) {
  Review review{.path = diff.after.source()->path(),
                .language = diff.after,
                .findings = diff_diagnostics(diff),
                .is_worst_first = true};
  review.conclusions.push_back({"sentences", language_status(diff), comparison_summary(diff.languages)});
  if (diff.languages.basis == ComparedAs::Tokens &&
      (!diff.before.syntax().lexical.rules.empty() || !diff.after.syntax().lexical.rules.empty())) {
    review.conclusions.push_back(
        {.topic = "tokens", .text = "paired by name, since only one grammar defines them"});
  }
  review.assume(diff.assumptions);
  if (!diff.trees.empty() || diff.required.same_trees || diff.uncompared.contains("trees")) {
    conclude(diff, "trees",
             diff.trees.empty() ? "no change found" : fmt::format("{} changed", diff.trees.size()),
             diff.required.same_trees, !diff.trees.empty(), review);
  }
  if (diff.required.same_trees && diff.trees.empty() && !diff.has_same_rules) {
    review.assume(
        {{Assumption::About::Run, "no tree changed but near the changes, where they were searched"}});
  }
  conclude(diff, "conflicts", diff.conflicts, diff.required.no_new_conflict, review);
  conclude(diff, "ambiguities", diff.ambiguities, diff.required.no_new_ambiguity, review);
  for (const std::string& limit : diff.limits) {
    review.conclusions.push_back({.topic = "limit", .text = limit});
  }
  return review;
}

}  // namespace gramprobe
