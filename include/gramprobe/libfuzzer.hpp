/// A whole libFuzzer target in one line. Link with `gramprobe::fuzz`. Needs C++17.
///
///     bool parse_json(std::string_view text);
///     GRAMPROBE_FUZZ(parse_json, "json.y", "json.l")
///
/// After the parser come the grammar and, if wanted, the lexer file and the start rule. The environment
/// variables GRAMPROBE_GRAMMAR, GRAMPROBE_LEXER and GRAMPROBE_START overrule them. Inputs are mutated within
/// the grammar, and the run aborts if the parser's verdict is not the grammar's.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

// Only C types cross this line, so the mutator shares no code with the instrumented target.
extern "C" {
void gramprobe_fuzz_use(const char* grammar, const char* lexer, const char* start);
void gramprobe_fuzz_compare(const char* text, std::size_t size, bool is_accepted);
}

namespace gramprobe::detail {

inline bool use_grammar(const char* grammar, const char* lexer = "", const char* start = "") {
  gramprobe_fuzz_use(grammar, lexer, start);
  return true;
}

}  // namespace gramprobe::detail

#define GRAMPROBE_FUZZ(parser, ...)                                                                         \
  [[maybe_unused]] static const bool gramprobe_has_grammar = ::gramprobe::detail::use_grammar(__VA_ARGS__); \
  extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* gramprobe_data, std::size_t gramprobe_size) {   \
    const std::string_view gramprobe_text(reinterpret_cast<const char*>(gramprobe_data), gramprobe_size);   \
    gramprobe_fuzz_compare(gramprobe_text.data(), gramprobe_size, (parser)(gramprobe_text));                \
    return 0;                                                                                               \
  }
