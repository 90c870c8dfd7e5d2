/// What was taken on trust, as data that travels with a grammar and with each verdict about it.
///
/// Users ask about a program, and we see only some of it. A reader that meets code which it cannot follow,
/// such as `if (in_header) return TITLE;` in a scanner, picks one outcome and records that here. So does a
/// search that cuts a list short. Whoever then claims a proof or says "passed" either names the assumptions
/// under it, or withholds it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "gramprobe/base/digest.hpp"
#include "gramprobe/grammar/source.hpp"

namespace gramprobe {

struct Assumption {
  enum class About : std::uint8_t {
    Rules,  ///< Which strings of tokens are valid: a predicate, an exception that was left out.
    Text,   ///< Which tokens the scanner makes of a text.
    Run,    ///< What this run looked at: a guessed start rule, a file that git lacks, a list cut at its cap.
  };

  About about = About::Rules;
  std::string clause{};  ///< Reads well after "assuming that".
  Span place{};

  /// Of all the code that decides whether it is true. Where two versions of a grammar agree in this, the
  /// assumption is equally true or false of both, so a proof that they are the same does not rest on it.
  Digest evidence{};
};

using Assumptions = std::vector<Assumption>;

[[nodiscard]] inline Assumptions assumptions_about(Assumption::About about, Assumptions all) {
  std::erase_if(all, [&](const Assumption& each) { return each.about != about; });
  return all;
}

}  // namespace gramprobe
