#include "gramprobe/generate/mutate/dictionary.hpp"

#include <set>

#include <fmt/core.h>

namespace gramprobe {
namespace {

/// libFuzzer drops longer words.
constexpr std::size_t kLongestWord = 64;
constexpr std::size_t kEntriesOfAToken = 3;

void add_literals(const Expression& expression, std::set<std::string>& words) {
  if (expression.kind == Expression::Kind::Literal) {
    words.insert(expression.text);
  }
  for (const Expression& item : expression.items) {
    add_literals(item, words);
  }
}

std::string dictionary_line(std::string_view word) {
  std::string line = "\"";
  for (const char byte : word) {
    if (byte == '"' || byte == '\\') {
      line += {'\\', byte};
    } else if (byte >= ' ' && byte <= '~') {
      line += byte;
    } else {
      line += fmt::format("\\x{:02X}", static_cast<unsigned char>(byte));
    }
  }
  return line + "\"\n";
}

}  // namespace

std::string fuzzer_dictionary(const Language& language, Random& random) {
  std::set<std::string> words;
  for (const Terminal terminal : language.grammar().terminals()) {
    if (terminal == kEndOfInput || !language.lexicon().can_spell(terminal)) {
      continue;
    }
    words.insert(language.lexicon().plain_lexeme(terminal).value_or(""));
    const bool is_named = language.grammar().info(terminal).kind == TerminalInfo::Kind::Named;
    for (std::size_t count = 0; is_named && count < kEntriesOfAToken; ++count) {
      words.insert(language.lexicon().random_lexeme(terminal, random).value_or(""));
    }
  }
  for (const Rule& rule : language.syntax().rules) {
    for (const Alternative& alternative : rule.alternatives) {
      add_literals(alternative.body, words);
    }
  }
  std::string text;
  for (const std::string& word : words) {
    text += word.empty() || word.size() > kLongestWord ? "" : dictionary_line(word);
  }
  return text;
}

}  // namespace gramprobe
