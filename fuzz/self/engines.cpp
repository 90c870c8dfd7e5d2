// The four engines on small fuzzed grammars: they must agree on short strings, sentences and near misses.

#include "fuzz_support.hpp"
#include "gramprobe/crosscheck/crosscheck.hpp"

namespace gramprobe::fuzzing {

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (const std::optional<Language> language = small_language(text_of(data, size))) {
    const Sets sets(language->grammar());
    const CrosscheckResult result = crosscheck(sets, LlTable(sets), {.effort = {.scale = 0.002}});
    require(result.disagreements.empty(), "the engines agree");
  }
  return 0;
}

}  // namespace gramprobe::fuzzing
