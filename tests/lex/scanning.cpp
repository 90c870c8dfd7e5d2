#include "lex/scanning.hpp"

#include <vector>

#include "gramprobe/base/words.hpp"
#include "support/inline_grammar.hpp"

namespace gramprobe::testing {

Language lexer_of(std::string_view rules) {
  return language_of("grammar G; s : .* EOF;\n" + std::string(rules));
}

std::string scanned(const Language& language, std::string_view text) {
  const ScannedText result = language.lexicon().scan(text);
  std::vector<std::string> words;
  for (const Terminal token : result.tokens) {
    const TerminalInfo& info = language.grammar().info(token);
    words.push_back(info.name.starts_with('\'') && !info.aliases.empty() ? info.aliases.front() : info.name);
  }
  if (result.error_offset) {
    words.push_back("!" + std::to_string(*result.error_offset));
  }
  return joined(words, " ");
}

std::string repeated(std::string_view text, std::size_t count) {
  std::string all;
  for (; count > 0; --count) {
    all += text;
  }
  return all;
}

}  // namespace gramprobe::testing
