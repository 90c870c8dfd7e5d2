#include "gramprobe/conflicts/explain.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/conflicts/findings.hpp"
#include "gramprobe/conflicts/rewrite_help.hpp"
#include "gramprobe/findings/written_conflicts.hpp"

namespace gramprobe {
namespace {

LlVerdict verdict_of(std::span<const Conflict> conflicts, std::size_t k) {
  if (std::ranges::any_of(conflicts, [&](const Conflict& each) { return each.too_few() >= k; })) {
    return LlVerdict::Fails;
  }
  return std::ranges::all_of(conflicts, [&](const Conflict& each) { return each.is_settled_by(k); })
             ? LlVerdict::Holds
             : LlVerdict::Undecided;
}

/// ", though 3 tokens settle 10 conflicts".
std::string settled_clause(const ConflictDigest& digest) {
  std::size_t count = 0;
  std::size_t k = 0;
  for (const Conflict* worst : digest.worst) {
    count += worst->k ? 1U : 0U;
    k = std::max(k, worst->k.value_or(0));
  }
  return count == 0 ? "" : fmt::format(", though {} tokens settle {}", k, counted(count, "conflict"));
}

/// What is known of the least k for these conflicts, as a clause.
std::string least_k_clause(std::span<const Conflict> conflicts, const ConflictDigest& digest) {
  if (const std::optional<std::size_t> k = enough_for_all(conflicts, &Conflict::k)) {
    const std::optional<std::size_t> strong = enough_for_all(conflicts, &Conflict::strong_k);
    if (strong && strong != k) {
      return fmt::format("it is LL({}), and strong LL({})", *k, *strong);
    }
    return fmt::format("it is LL({})", *k);
  }
  if (std::ranges::any_of(conflicts, [](const Conflict& each) { return each.proof || each.recursion; })) {
    return "it is not LL(k) for any k" + settled_clause(digest);
  }
  const std::size_t too_few = std::ranges::max_element(conflicts, {}, &Conflict::too_few)->too_few();
  return fmt::format("whether any k above {} is enough is undecided", too_few);
}

std::string summary_of(const Explanation& result, const ConflictDigest& digest, std::size_t k) {
  if (result.conflicts.empty()) {
    return "LL(1): no conflicts";
  }
  if (result.verdict == LlVerdict::Holds) {
    return fmt::format("LL({}): no conflict needs more than {} tokens", k,
                       *enough_for_all(result.conflicts, &Conflict::k));
  }
  std::vector<std::string> parts;
  if (!digest.roots.empty()) {
    parts.push_back(counted(digest.roots.size(), "left recursion"));
  }
  if (!digest.groups.empty()) {
    parts.push_back(counted(digest.groups.size(), digest.roots.empty() ? "conflict" : "other conflict"));
  }
  return fmt::format("{} LL({}): {} in {}; {}",
                     result.verdict == LlVerdict::Fails ? "not" : "not known to be", k, listed(parts),
                     counted(digest.cells, "table cell"), least_k_clause(result.conflicts, digest));
}

/// Copies of one alternative may need more lookahead than the conflict that they stand for, so beyond the
/// least that any conflict needs, only an ambiguity or a left recursion says something about the user's
/// rules.
std::vector<Conflict> written_causes(const Language& language, const Sets& sets, const LlTable& table,
                                     const ExplainOptions& options) {
  std::vector<Conflict> conflicts =
      find_causes(sets, table, find_conflicts(language, table, options.rule), options.effort, options.k);
  for (Conflict& conflict : conflicts) {
    if (holds_copies(language.grammar(), conflict.cell) && !conflict.is_settled_by(2) &&
        !conflict.recursion && conflict.cause != Cause::Ambiguity) {
      conflict = {.cell = conflict.cell, .shared = {conflict.cell.token}};
    }
  }
  return conflicts;
}

/// The least k is that of the whole grammar, even where only one rule is explained.
void find_least_k(const Language& language, const Sets& sets, const LlTable& table,
                  const ExplainOptions& options, Explanation& result) {
  result.least_k = enough_for_all(result.conflicts, &Conflict::k);
  result.least_strong_k = enough_for_all(result.conflicts, &Conflict::strong_k);
  if (options.rule && result.least_k) {
    const std::vector<Conflict> all = written_causes(language, sets, table, {.effort = options.effort});
    result.least_k = enough_for_all(all, &Conflict::k);
    result.least_strong_k = enough_for_all(all, &Conflict::strong_k);
  }
}

}  // namespace

Explanation explain(const Language& language, const Sets& sets, const LlTable& table,
                    const ExplainOptions& options) {
  Explanation result{.conflicts = written_causes(language, sets, table, options)};
  result.verdict = verdict_of(result.conflicts, options.k);
  find_least_k(language, sets, table, options, result);
  const ConflictDigest digest = digest_conflicts(sets, result.conflicts, options.k);
  result.summary = summary_of(result, digest, options.k);
  if (options.wants_findings && digest.cells > 0) {
    add_conflict_findings(language, sets, table, digest, options, result);
    add_rewrite_help(language, options.effort, result.findings);
  }
  return result;
}

}  // namespace gramprobe
