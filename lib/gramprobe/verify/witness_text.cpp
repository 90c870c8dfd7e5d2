#include "gramprobe/verify/witness_text.hpp"

#include <fmt/core.h>

#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {

std::optional<std::string> witness_text(const Language& language, Tokens tokens) {
  try {
    return language.lexicon().spell(tokens);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::optional<std::string> pasteable_text(const Language& language, Tokens tokens) {
  std::optional<std::string> text = witness_text(language, tokens);
  return tokens.empty() || text == shown_tokens(language.grammar(), tokens) ? std::nullopt : text;
}

void add_sentence_rows(const Language& language, std::string title, Tokens tokens,
                       std::optional<std::size_t> mark, Note& note) {
  constexpr std::size_t kLongestShown = 2000;
  const Grammar& grammar = language.grammar();
  const std::string names = mark ? shown_tokens(grammar, tokens, *mark) : shown_tokens(grammar, tokens);
  note.rows.push_back({std::move(title), abridged(names, kLongestShown)});
  if (const std::optional<std::string> text = pasteable_text(language, tokens)) {
    note.rows.push_back({"  as text", abridged(*text, kLongestShown)});
  }
}

}  // namespace gramprobe
