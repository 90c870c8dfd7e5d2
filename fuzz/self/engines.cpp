// All of `check` on small fuzzed grammars: the engines must agree, and every witness must replay.

#include <algorithm>

#include "fuzz_support.hpp"
#include "gramprobe/verify/check.hpp"

namespace gramprobe::fuzzing {

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  constexpr std::size_t kLargest = 120;
  try {
    const Language language = read_language(text_of(data, size), "fuzzed", without_files());
    if (language.grammar().items().size() <= kLargest) {
      const Review review = check_grammar(language, {.effort = {.scale = 0.005}, .required = {1, true}});
      require(std::ranges::count(review.findings, "engines-disagree", &Diagnostic::code) == 0,
              "the engines agree");
    }
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}

}  // namespace gramprobe::fuzzing
