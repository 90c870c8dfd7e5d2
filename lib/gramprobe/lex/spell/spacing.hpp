/// What goes between the tokens of a spelled text.
#pragma once

#include <cstdint>

namespace gramprobe {

enum class Spacing : std::uint8_t {
  Tight,     ///< A separator only where two tokens would otherwise scan differently.
  Readable,  ///< A space between tokens wherever the language allows one.
  Varied,    ///< Any of the text that the scanner skips, comments too, here and there.
};

}  // namespace gramprobe
