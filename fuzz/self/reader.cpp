// One target for each reader. The program's name says which: fuzz_bison, fuzz_flex, or fuzz_detect for any.
// An input of fuzz_detect may begin with a file's name and a form feed, since the name tells a document. One
// of fuzz_overlay is a grammar, a form feed, and an overlay.

#include <array>
#include <string>

#include "fuzz_support.hpp"
#include "gramprobe/generate/generator.hpp"
#include "gramprobe/lint/lint.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/write/grammar_writer.hpp"

namespace gramprobe::fuzzing {
namespace {

std::string reader_name;

FileReader only_file(std::string name, std::string_view bytes) {
  return [name = std::move(name), bytes](const std::string& path) {
    return path == name ? std::optional(std::string(bytes)) : std::nullopt;
  };
}

Language read_fuzzed(std::string_view bytes) {
  const auto [first, second] = halves_of(bytes);
  if (reader_name == "detect") {
    return second.empty() ? read_language(bytes, "fuzzed", without_files())
                          : read_language(second, std::string(first), without_files());
  }
  if (reader_name == "overlay") {
    return read_language(first, "fuzzed",
                         {.files = only_file("fuzzed.overlay", second), .overlay_path = "fuzzed.overlay"});
  }
  if (reader_name == "flex" || reader_name == "additions") {
    return read_language("%token NAME NUMBER STRING\n%%\nitem: NAME | NUMBER '+' STRING;", "fixed.y",
                         {.lexer_paths = {"fuzzed.l"}, .files = only_file("fuzzed.l", bytes)});
  }
  return read_language(bytes, "fuzzed", without_files(reader_name));
}

void use_constraints(const Language& language) {
  if (language.syntax().constraints.empty() || language.grammar().items().size() > kMostSearchedItems) {
    return;
  }
  const Oracle oracle(language);
  const Generator generator(oracle, {.lengths = LengthRange{0, 16}});
  Random random(1);
  if (TestInput input; generator.valid(random, input)) {
    require(oracle.judge_text(input.text) != Validity::Invalid, "a text that meets the constraints is valid");
  }
}

bool is_readable(const std::string& text) {
  try {
    return !read_language(text, "written", without_files()).grammar().starts().empty();
  } catch (const InputError& error) {
    return error.diagnostics().front().code == Code::Limit;
  }
}

Diagnostics read_and_use(std::string_view bytes) {
  try {
    const Language language = read_fuzzed(bytes);
    constexpr std::size_t kLargest = 5000;
    if (language.grammar().items().size() > kLargest) {
      return language.diagnostics();
    }
    use_constraints(language);
    const Notation target = std::array{Notation::Textbook, Notation::W3c, Notation::Bison}[bytes.size() % 3];
    require(is_readable(write_grammar(language.syntax(), target).text), "a converted grammar reads back");
    return lint(language, Sets(language.grammar()));
  } catch (const InputError& error) {
    require(has_errors(error.diagnostics()), "a refusal has an error");
    return error.diagnostics();
  }
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** argv) {
  const std::string_view program = (*argv)[0];
  reader_name = program.substr(program.rfind('_') + 1);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (const Diagnostic& diagnostic : read_and_use(text_of(data, size))) {
    require(diagnostic_text(diagnostic).find('\x1B') == std::string::npos,
            "a message holds no escape sequence");
  }
  return 0;
}

}  // namespace gramprobe::fuzzing
