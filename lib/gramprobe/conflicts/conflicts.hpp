/// The LL(1) conflicts of a grammar: the cells, and the groups in which people read them.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "gramprobe/analysis/ll/table.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe {

enum class ConflictKind : std::uint8_t {
  FirstFirst,    ///< Two alternatives can start with the token.
  FirstFollow,   ///< One can; another can match ε, and the token can follow.
  FollowFollow,  ///< Two can match ε, and the token can follow.
};

[[nodiscard]] std::string_view name_of(ConflictKind kind);
[[nodiscard]] ConflictKind kind_of(const Sets& sets, const Cell& cell);

/// In table order; with `rule`, only those in that rule and its helpers.
[[nodiscard]] std::vector<Cell> find_conflicts(const Language& language, const LlTable& table,
                                               std::optional<Nonterminal> rule = {});

/// Cells in which the same alternatives clash in the same way.
struct ConflictGroup {
  Cell example{};
  std::vector<Terminal> tokens{};
  std::vector<std::size_t> members{};  ///< For each token, the index of its cell.
};

/// In the order of the source.
[[nodiscard]] std::vector<ConflictGroup> group_conflicts(const Sets& sets, std::span<const Cell> conflicts);

}  // namespace gramprobe
