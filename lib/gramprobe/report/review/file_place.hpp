/// Where to pin a finding for a service that shows it beside the files of a commit.
#pragma once

#include <optional>
#include <string>

#include "gramprobe/findings/review.hpp"

namespace gramprobe {

struct FilePlace {
  std::string path{};  ///< From the top of the repository around the current folder, if it lies in that.
  Span span{};         ///< Nowhere for the file as a whole.
};

/// Nothing for a place in an earlier revision, which is in no file.
[[nodiscard]] std::optional<FilePlace> file_place_of(const Span& span, const Review& review);

/// The finding's first place that is in a file. For something that was deleted, the line before the gap.
[[nodiscard]] FilePlace file_place_of(const Diagnostic& finding, const Review& review);

}  // namespace gramprobe
