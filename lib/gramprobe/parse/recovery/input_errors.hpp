/// What `parse --recover` and `--repair` add to the outcome of a rejected input.
#pragma once

#include <optional>

#include "gramprobe/parse/input_parser.hpp"
#include "gramprobe/parse/recovery/recovery.hpp"
#include "gramprobe/parse/recovery/repair.hpp"

namespace gramprobe {

struct ErrorRequest {
  bool recovers = false;
  bool repairs = false;
  bool ignores_precedence = false;
  Effort effort{};
};

struct InputErrors {
  Input input{};  ///< Scanned on past any text that is no token. Positions count these tokens.
  std::optional<Recovery> recovery{};
  std::optional<Repair> repair{};
};

/// Also adds the findings to `outcome`. Empty unless that is a rejection.
[[nodiscard]] InputErrors study_errors(const Language& language, const Sets& sets, const Input& input,
                                       const ErrorRequest& request, ParseOutcome& outcome);

}  // namespace gramprobe
