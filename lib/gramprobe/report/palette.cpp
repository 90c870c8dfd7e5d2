#include "gramprobe/report/palette.hpp"

#include <array>

#include <fmt/core.h>

namespace gramprobe {

Tone tone_of(Severity severity) {
  if (severity == Severity::Note) {
    return Tone::Margin;
  }
  return severity == Severity::Error ? Tone::Bad : Tone::Doubtful;
}

std::string Palette::paint(Tone tone, std::string_view text) const {
  constexpr std::array<std::string_view, 5> kCodes{"1", "1;31", "1;33", "1;32", "1;34"};
  if (!has_colour || text.empty()) {
    return std::string(text);
  }
  return fmt::format("\x1B[{}m{}\x1B[0m", kCodes[static_cast<std::size_t>(tone)], text);
}

}  // namespace gramprobe
