/// Whole sets of inputs, as `generate` writes them. Each input is handed on as soon as it is made.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/generate/generator.hpp"

namespace gramprobe {

using InputSink = std::function<void(TestInput&)>;

struct SuiteOutcome {
  bool gave_up = false;
  Diagnostics diagnostics{};
};

/// Throws `InputError` if there is no sentence to give. Otherwise names the lengths in range that have none.
[[nodiscard]] Diagnostics check_lengths(const Generator& generator);

/// `count` inputs, or with no count as many as there is time for. Input i depends only on the seed and on i.
SuiteOutcome generate_random(const Generator& generator, Validity validity,
                             std::optional<std::uint64_t> count, const Effort& effort, const InputSink& sink);

/// Every sentence in range, or the first `count`; the shortest first, and with plain lexemes.
SuiteOutcome generate_all(const Generator& generator, std::optional<std::uint64_t> count,
                          const Effort& effort, const InputSink& sink);

/// A few sentences that together take every path of `rules` rules (see `RulePaths`). For each path that is
/// still open, the best of several sentences through it is kept.
SuiteOutcome generate_cover(const Generator& generator, std::size_t rules, const Effort& effort,
                            const InputSink& sink);

/// Respells the lexemes and gaps of `text` that hold a line break. False if the text cannot do without one.
bool put_on_one_line(const Generator& generator, std::string& text);

}  // namespace gramprobe
