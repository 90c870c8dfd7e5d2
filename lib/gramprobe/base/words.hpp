/// Small pieces of English for messages.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace gramprobe {

/// "`name`".
[[nodiscard]] std::string ticked(std::string_view name);

/// "1 rule", "12,000 rules". The plural adds `s` unless it is given.
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun, std::string_view plural = {});

/// "a, b and c", or with more than `most` items "a, b and 7 more".
[[nodiscard]] std::string listed(std::span<const std::string> items, std::string_view conjunction = "and",
                                 std::size_t most = 8);

[[nodiscard]] std::string joined(std::span<const std::string> items, std::string_view separator);

/// The candidate that `name` is most likely a misspelling of, if any is close.
[[nodiscard]] std::optional<std::string> nearest_name(std::string_view name,
                                                      std::span<const std::string> candidates);

}  // namespace gramprobe
