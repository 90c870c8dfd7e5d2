// One target for each reader. The program's name says which: fuzz_bison, fuzz_flex, or fuzz_detect for any.

#include <array>
#include <string>

#include "fuzz_support.hpp"
#include "gramprobe/lint/lint.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/write/grammar_writer.hpp"

namespace gramprobe::fuzzing {
namespace {

std::string reader_name;

Language read_fuzzed(std::string_view bytes) {
  const bool is_lexer = reader_name == "flex" || reader_name == "additions";
  LoadOptions options = without_files(reader_name == "detect" || is_lexer ? "" : reader_name);
  if (!is_lexer) {
    return read_language(bytes, "fuzzed", options);
  }
  options.lexer_paths = {"fuzzed.l"};
  options.files = [bytes](const std::string& /*path*/) { return std::string(bytes); };
  return read_language("%token NAME NUMBER STRING\n%%\nitem: NAME | NUMBER '+' STRING;", "fixed.y", options);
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
