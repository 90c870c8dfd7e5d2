// The mutator on fuzzed bytes. An input is two texts with a form feed between; its size picks the grammar.

#include "gramprobe/generate/mutate/mutator.hpp"

#include <deque>

#include "fuzz_support.hpp"

namespace gramprobe::fuzzing {
namespace {

struct Subject {
  Subject(const std::string& grammar, const std::string& lexer)
      : language(load_language(GRAMPROBE_CORPUS + grammar,
                               {.lexer_paths = {lexer.empty() ? "" : GRAMPROBE_CORPUS + lexer}})) {}

  Language language;
  Oracle oracle{language};
  Generator generator{oracle};
  Mutator mutator{generator,
                  [](std::string& bytes, std::size_t most_bytes) { bytes.resize(most_bytes / 2, '['); }};
};

Mutator& mutator_for(std::size_t size) {
  static std::deque<Subject> subjects;
  if (subjects.empty()) {
    subjects.emplace_back("json.g4", "");
    subjects.emplace_back("lua.y", "lua.l");
    subjects.emplace_back("calc.y", "calc.l");
    subjects.emplace_back("uri.abnf", "");
  }
  return subjects[size % subjects.size()].mutator;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto [first, second] = halves_of(text_of(data, size));
  Mutator& mutator = mutator_for(size);
  Random random(std::hash<std::string_view>()(first));
  const std::size_t most_bytes = random.between(1, 2 * size + 1);
  std::string text(first.substr(0, most_bytes));
  for (int round = 0; round < 8; ++round) {
    text = random.one_in(3) ? mutator.cross(text, second, most_bytes, random.bits())
                            : mutator.mutate(text, most_bytes, random.bits());
    require(text.size() <= most_bytes, "a mutation fits the space given");
  }
  return 0;
}

}  // namespace gramprobe::fuzzing
