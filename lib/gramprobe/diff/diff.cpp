#include "gramprobe/diff/diff.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/diff/ambiguity_changes.hpp"
#include "gramprobe/diff/conflict_changes.hpp"
#include "gramprobe/diff/lookahead_changes.hpp"
#include "gramprobe/diff/parser_losses.hpp"
#include "gramprobe/diff/tree_changes.hpp"
#include "gramprobe/diff/trust.hpp"
#include "gramprobe/findings/requirements.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

bool is_top_down(const Language& language) {
  return default_requirements(language.syntax().notation).lookahead.has_value();
}

/// A limit in one of the lesser questions must not cost the answer to the main one.
template <class Work>
void within_limits(const std::string& topic, GrammarDiff& diff, Work work) {
  try {
    work();
  } catch (const LimitError& error) {
    diff.uncompared[topic] = error.message();
  }
}

/// The productions that no sentence uses, as text.
std::set<std::pair<std::string, std::string>> useless_productions(const Sets& sets) {
  const Grammar& grammar = sets.grammar();
  std::set<std::pair<std::string, std::string>> productions;
  for (const Production production : grammar.productions()) {
    if (const Nonterminal lhs = grammar.lhs(production); !sets.contexts().is_useful(lhs)) {
      productions.emplace(rule_name(grammar, lhs), shown_alternative(grammar, production));
    }
  }
  return productions;
}

/// A file often has several entry points, and only the start rules are compared.
void note_what_is_not_compared(const diff::GrammarPair& pair, GrammarDiff& result) {
  const Grammar& before = result.before.grammar();
  const Grammar& after = result.after.grammar();
  const std::string& old_start = before.name(before.starts().front());
  const std::string& new_start = after.name(after.starts().front());
  if (old_start != new_start && after.find(old_start) && before.find(new_start)) {
    result.limits.push_back(
        fmt::format("the start rule was `{}` and is now `{}`; `--start` fixes it", old_start, new_start));
    return;
  }
  std::vector<std::pair<std::string, std::string>> changed;
  std::ranges::set_symmetric_difference(useless_productions(pair.side(diff::Version::Old).sets()),
                                        useless_productions(pair.side(diff::Version::New).sets()),
                                        std::back_inserter(changed));
  std::vector<std::string> rules;
  for (const auto& [rule, alternative] : changed) {
    if (before.find(rule) && after.find(rule) && (rules.empty() || rules.back() != ticked(rule))) {
      rules.push_back(ticked(rule));
    }
  }
  if (!rules.empty()) {
    result.limits.push_back(fmt::format(
        "changes to {} were not compared, as no start rule leads there; see `--start`", listed(rules)));
  }
}

}  // namespace

DiffRequirements diff_requirements(const std::vector<std::string>& words) {
  const auto has = [&](std::string_view word) { return std::ranges::count(words, word) > 0; };
  const std::array<std::string_view, 7> known{"same",   "superset", "ll1", "unambiguous",
                                              "parser", "trees",    "none"};
  for (const std::string& word : words) {
    if (std::ranges::count(known, word) == 0) {
      throw InputError(Code::Usage, {},
                       fmt::format("`{}` is not something that can be required of a change", word),
                       "--require takes same, superset or none, and ll1, unambiguous, parser and trees");
    }
  }
  const bool is_same = has("same") || (!has("superset") && !has("none"));
  return {.nothing_lost = is_same || has("superset"),
          .nothing_gained = is_same,
          .no_new_conflict = has("ll1"),
          .no_new_ambiguity = has("unambiguous"),
          .same_trees = has("trees"),
          .sound_parser = has("parser")};
}

GrammarDiff diff_grammars(const Language& before, const Language& after, const DiffOptions& options) {
  GrammarDiff result{.before = before, .after = after, .required = options.required};
  const diff::GrammarPair pair(before, after, false);
  note_what_is_not_compared(pair, result);
  if (!pair.is_unchanged()) {
    // The lesser questions go first, since the main one may use all the time that is left.
    const Effort effort = options.effort.first_of(2);
    within_limits("trees", result, [&] { result.trees = find_changed_trees(pair, effort); });
    if (options.compares_findings &&
        (options.required.no_new_conflict || (is_top_down(before) && is_top_down(after)))) {
      within_limits("conflicts", result, [&] { result.conflicts = find_conflict_changes(pair, effort); });
    }
    if (options.compares_findings) {
      within_limits("ambiguities", result,
                    [&] { result.ambiguities = find_ambiguity_changes(pair, effort); });
    }
    // Out of time, a search ends as if it had found nothing.
    for (const char* topic : {"trees", "ambiguities"}) {
      if (has_passed(effort.deadline)) {
        result.uncompared.emplace(topic, "the time was up");
      }
    }
  }
  result.has_same_rules = pair.is_unchanged();
  const bool only_losses_matter = options.required.nothing_lost && !options.required.nothing_gained;
  result.languages = compare(pair, {.effort = options.effort, .seeks_added = !only_losses_matter});
  result.assumptions = diff::settle_trust(pair, result.languages);
  std::ranges::move(diff::add_lookahead_changes(pair, options.effort, result.languages),
                    std::back_inserter(result.assumptions));
  std::ranges::move(diff::add_parser_losses(pair, options.effort, result.languages),
                    std::back_inserter(result.assumptions));
  return result;
}

}  // namespace gramprobe
