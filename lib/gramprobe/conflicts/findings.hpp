/// Conflicts as findings: root causes first, and one finding for all the cells that tell the same story.
#pragma once

#include "gramprobe/conflicts/conflicts.hpp"
#include "gramprobe/conflicts/explain.hpp"

namespace gramprobe {

/// The conflicts that need more tokens than were asked for, as a reader wants them.
struct ConflictDigest {
  struct Root {
    std::size_t recursion = 0;  ///< An index into `find_left_recursion`.
    const Conflict* example = nullptr;
    std::size_t cells = 0;
  };

  std::vector<Root> roots{};

  /// Each group's example is its worst cell; `worst` has the conflict of that cell.
  std::vector<ConflictGroup> groups{};
  std::vector<const Conflict*> worst{};
  std::vector<bool> is_uniform{};  ///< Whether the cause of the worst is that of all.
  std::size_t cells = 0;
};

/// Points into `conflicts`.
[[nodiscard]] ConflictDigest digest_conflicts(const Sets& sets, std::span<const Conflict> conflicts,
                                              std::size_t k);

/// Adds a finding for each root, then one for each group, and their losses. The Earley parser confirms the
/// sentences in them for as long as a fixed budget lasts.
void add_conflict_findings(const Language& language, const Sets& sets, const LlTable& table,
                           const ConflictDigest& digest, const ExplainOptions& options, Explanation& result);

}  // namespace gramprobe
