// A parser with a bug for the fuzzer to find: it rejects brackets that are nested three deep.

#include <gramprobe/libfuzzer.hpp>

namespace {

bool is_balanced(std::string_view text) {
  int depth = 0;
  for (const char character : text) {
    depth += (character == '(' ? 1 : 0) - (character == ')' ? 1 : 0);
    if (depth < 0 || depth > 2 ||
        std::string_view("() \t\r\n\f\v").find(character) == std::string_view::npos) {
      return false;
    }
  }
  return depth == 0;
}

}  // namespace

GRAMPROBE_FUZZ(is_balanced, "balanced.bnf")
