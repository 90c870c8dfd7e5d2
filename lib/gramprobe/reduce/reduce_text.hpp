/// Cutting a text down along a grammar, for as long as a test calls it interesting.
///
/// A valid text stays valid. Any other is cut on the tree of its repair if it has one, and by lines, tokens
/// and characters. With several jobs, the candidates that would follow a failure are tested ahead of time, so
/// the result is the same for any number of them.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "gramprobe/generate/oracle.hpp"

namespace gramprobe {

struct Reduction {
  std::string text{};        ///< The smallest interesting one so far.
  std::uint64_t runs = 0;    ///< Of the test.
  bool is_finished = false;  ///< No single cut makes it smaller.
};

struct ReduceOptions {
  unsigned jobs = 1;           ///< With more, the test is called from so many threads at once.
  bool keeps_invalid = false;  ///< An invalid text stays invalid.

  /// Each may be empty, and is called on the caller's thread.
  std::function<bool()> must_stop{};
  std::function<void(const Reduction&)> on_progress{};
};

/// `text` is taken to be interesting, and is not tested; no other text is tested twice. It must be shorter
/// than 4 GB. What the test throws is passed on.
[[nodiscard]] Reduction reduce_text(const Oracle& oracle, std::string text,
                                    const std::function<bool(const std::string&)>& is_interesting,
                                    const ReduceOptions& options = {});

}  // namespace gramprobe
