/// Colours for a terminal, or none for anything else.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {

enum class Tone : std::uint8_t { Strong, Bad, Doubtful, Good, Margin };

[[nodiscard]] Tone tone_of(Severity severity);

struct Palette {
  bool has_colour = false;

  [[nodiscard]] std::string paint(Tone tone, std::string_view text) const;
};

}  // namespace gramprobe
