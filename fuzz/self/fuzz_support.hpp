/// What the targets that fuzz gramprobe itself share.
///
/// Bad input may be refused with an `InputError`. Any other exception, a sanitizer's report, or a failed
/// `require` is a bug.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <string_view>
#include <utility>

#include "gramprobe/read/language.hpp"

namespace gramprobe::fuzzing {

inline std::string_view text_of(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

/// The parts before and after the first form feed.
inline std::pair<std::string_view, std::string_view> halves_of(std::string_view text) {
  const std::size_t cut = text.find('\f');
  return {text.substr(0, cut), cut == std::string_view::npos ? "" : text.substr(cut + 1)};
}

inline void require(bool holds, const char* what) {
  if (!holds) {
    std::fprintf(stderr, "broken: %s\n", what);
    std::abort();
  }
}

/// Keeps a fuzzed grammar's imports off the disk.
inline LoadOptions without_files(std::string notation = {}) {
  return {.notation = std::move(notation), .files = [](const std::string& /*path*/) { return std::nullopt; }};
}

/// Searches in a larger grammar would slow the fuzzer down.
inline constexpr std::size_t kMostSearchedItems = 120;

/// None if the text is refused, or if the grammar is too large to search.
inline std::optional<Language> small_language(std::string_view text) {
  try {
    const Language language = read_language(text, "fuzzed", without_files());
    return language.grammar().items().size() <= kMostSearchedItems ? std::optional(language) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace gramprobe::fuzzing
