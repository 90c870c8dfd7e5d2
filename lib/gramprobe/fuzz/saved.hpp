/// Findings as files. Each holds just the input, and is named after its kind and its contents, as in
/// `crash-27f1cae4.json`; so shards can share a folder, and a later run can try them again.
#pragma once

#include <string>
#include <vector>

#include "gramprobe/fuzz/triage.hpp"

namespace gramprobe {

/// An input that failed in an earlier run.
struct PastFailure {
  Failure failure = Failure::Crash;
  FuzzExample example{};  ///< A saved file has only the text.
  std::string file{};     ///< Empty if it comes from a baseline, and so is accepted.
  Span entry{};           ///< In the baseline.
};

/// Nothing if `code` is none of fuzzing's.
[[nodiscard]] std::optional<Failure> failure_named(std::string_view code);

/// Returns the file. The folder is made if need be. Throws `InputError`.
std::string save_finding(const FuzzFinding& finding, const std::string& folder, const std::string& extension);

/// In the order of their names. Other files are left alone, and a folder that is missing has none.
[[nodiscard]] std::vector<PastFailure> saved_findings(const std::string& folder);

}  // namespace gramprobe
