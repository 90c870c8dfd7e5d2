/// The bound on what a grammar may expand to. Nested counts multiply, so a short file can ask for any size.
#pragma once

#include <cstddef>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {

class SizeLimit {
 public:
  static constexpr std::size_t kMaxSymbols = 4'000'000;

  /// Throws `LimitError` once the total is past the limit.
  void charge(std::size_t symbols, const Span& cause) {
    total_ += symbols;
    if (total_ > kMaxSymbols) {
      throw LimitError(cause, "written out in full, the grammar passes the limit of " +
                                  counted(kMaxSymbols, "symbol") + " here");
    }
  }

 private:
  std::size_t total_ = 0;
};

}  // namespace gramprobe
