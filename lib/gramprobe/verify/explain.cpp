#include "gramprobe/verify/explain.hpp"

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/verify/conflict_findings.hpp"

namespace gramprobe {

Explanation explain(const Language& language, const Sets& sets, const LlTable& table,
                    const ExplainOptions& options) {
  Explanation result{.summary = fmt::format("LL({})", options.k)};
  if (find_conflicts(sets.grammar(), table).empty()) {
    result.least_k = result.least_strong_k = 1;
  }
  const std::vector<Cell> cells = find_conflicts(sets.grammar(), table, options.rule);
  for (const Cell& cell : cells) {
    result.conflicts.push_back({.cell = cell});
  }
  if (!cells.empty()) {
    result.verdict = options.k == 1 ? LlVerdict::Fails : LlVerdict::Undecided;
    result.summary = fmt::format("not LL(1): {} in conflict", counted(cells.size(), "table cell"));
  }
  if (options.wants_findings) {
    result.findings = conflict_findings(language, sets, group_conflicts(sets, cells));
  }
  return result;
}

}  // namespace gramprobe
