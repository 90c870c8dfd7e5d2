#include "support/inline_grammar.hpp"

#include <sstream>
#include <stdexcept>
#include <string>

namespace gramprobe::testing {
namespace {

Terminal terminal_called(const Grammar& grammar, const std::string& word) {
  if (const std::optional<Symbol> symbol = grammar.find(word);
      symbol && symbol->is_terminal() && *symbol != kEndOfInput) {
    return symbol->terminal();
  }
  for (const Terminal terminal : grammar.terminals()) {
    if (grammar.info(terminal).text == word) {
      return terminal;
    }
  }
  throw std::invalid_argument("the grammar has no terminal " + word);
}

}  // namespace

Language language_of(std::string_view text) {
  return read_language(text, "inline");
}

Grammar grammar_of(std::string_view text) {
  return language_of(text).grammar();
}

Sentence sentence_of(const Grammar& grammar, std::string_view words) {
  Sentence sentence;
  std::istringstream stream{std::string(words)};
  for (std::string word; stream >> word;) {
    sentence.push_back(terminal_called(grammar, word));
  }
  return sentence;
}

}  // namespace gramprobe::testing
