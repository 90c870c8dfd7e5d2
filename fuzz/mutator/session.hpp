/// What the hooks of both fuzzers share: the grammar that the environment names, and its mutator.
#pragma once

#include <cstdlib>
#include <iostream>

#include "gramprobe/generate/mutate/mutator.hpp"
#include "gramprobe/generate/suite.hpp"
#include "gramprobe/report/diagnostic_text.hpp"

namespace gramprobe {

/// Those of the macro, which the environment overrules.
struct Settings {
  std::string grammar{};
  std::string lexer{};
  std::string start{};
};

inline std::string setting(const char* variable, const std::string& otherwise = {}) {
  const char* const value = std::getenv(variable);
  return value != nullptr && *value != 0 ? value : otherwise;
}

inline Language load_from(const Settings& settings) {
  const std::string path = setting("GRAMPROBE_GRAMMAR", settings.grammar);
  if (path.empty()) {
    throw InputError(Code::Usage, {}, "this fuzzer uses gramprobe's mutator, but has no grammar",
                     "set GRAMPROBE_GRAMMAR to the path of one");
  }
  LoadOptions options{.notation = setting("GRAMPROBE_NOTATION"),
                      .lexer_paths = {setting("GRAMPROBE_LEXER", settings.lexer)},
                      .overlay_path = setting("GRAMPROBE_OVERLAY")};
  if (const std::string start = setting("GRAMPROBE_START", settings.start); !start.empty()) {
    options.starts = {start};
  }
  Language language = load_language(path, options);
  write_diagnostics(std::cerr, language.diagnostics(), {});
  return language;
}

struct Session {
  /// Throws `InputError`.
  Session(const Settings& settings, Mutator::ByteMutator mutate_bytes)
      : oracle(load_from(settings)), mutator(generator, std::move(mutate_bytes)) {
    std::ignore = check_lengths(generator);
  }

  Oracle oracle;
  Generator generator{oracle};
  Mutator mutator;
};

inline std::string_view as_text(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

}  // namespace gramprobe
