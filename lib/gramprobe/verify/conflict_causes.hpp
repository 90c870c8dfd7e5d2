/// The cause of each LL(1) conflict, and the lookahead that settles it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "gramprobe/analysis/ll_table.hpp"

namespace gramprobe {

/// The most tokens of lookahead that are ever tried.
inline constexpr std::size_t kLookaheadLimit = 32;

/// Where several apply, the first is the cause.
enum class Cause : std::uint8_t {
  LeftRecursion,
  Ambiguity,     ///< A sentence has two trees that part in this cell.
  CommonPrefix,  ///< The alternatives are written with the same first symbol.
  Lookahead,     ///< Some fixed number of tokens decides.
  Unbounded,     ///< No fixed number does.
  Undecided,
};

struct Conflict {
  Cell cell{};
  Cause cause = Cause::Undecided;

  /// The least number of tokens that decides, if one was found.
  std::optional<std::size_t> k{};
};

}  // namespace gramprobe
