/// What is wrong with the parser that a generator builds from a grammar, as against the rules themselves.
#pragma once

#include <string>

#include "gramprobe/findings/review.hpp"

namespace gramprobe {

struct ParserVerdict {
  /// Worst first. Errors are what makes the parser unsound; a caller that does not require that lowers them.
  Diagnostics findings{};
  Conclusion::Status status = Conclusion::Status::Holds;
  std::string summary{};  ///< One line.
  Assumptions assumptions{};
};

}  // namespace gramprobe
