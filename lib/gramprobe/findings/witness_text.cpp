#include "gramprobe/findings/witness_text.hpp"

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {

std::optional<std::string> witness_text(const Language& language, Tokens tokens) {
  try {
    return language.lexicon().spell(tokens);
  } catch (const InputError&) {
    return std::nullopt;  // A scanner that cannot be built is no reason to withhold a finding about the
                          // rules.
  }
}

std::optional<std::string> pasteable_text(const Language& language, Tokens tokens) {
  std::optional<std::string> text = witness_text(language, tokens);
  return tokens.empty() || text == shown_tokens(language.grammar(), tokens) ? std::nullopt : text;
}

std::string visible(std::string_view text) {
  std::string shown;
  for (const char32_t character : to_code_points(printable(text))) {
    if (character != ' ' && is_blank(character)) {
      shown += fmt::format("\\u{:04X}", std::uint32_t{character});
    } else {
      append_utf8(character, shown);
    }
  }
  return shown;
}

void add_sentence_rows(const Language& language, std::string title, Tokens tokens,
                       std::optional<std::size_t> mark, Note& note) {
  constexpr std::size_t kLongestShown = 2000;
  const Grammar& grammar = language.grammar();
  const std::string names = mark ? shown_tokens(grammar, tokens, *mark) : shown_tokens(grammar, tokens);
  note.rows.push_back({std::move(title), abridged(names, kLongestShown)});
  if (const std::optional<std::string> text = pasteable_text(language, tokens)) {
    note.rows.push_back({"  as text", abridged(visible(*text), kLongestShown)});
  }
}

std::vector<Tree> differing_trees(const Grammar& grammar, const std::array<Derivation, 2>& derivations,
                                  std::size_t fork) {
  const auto trees = [&](Constructs constructs) {
    return std::vector{tree_of(grammar, subtree_at(grammar, derivations[0], fork), constructs),
                       tree_of(grammar, subtree_at(grammar, derivations[1], fork), constructs)};
  };
  std::vector<Tree> plain = trees(Constructs::Hidden);
  return plain[0] != plain[1] ? std::move(plain) : trees(Constructs::Shown);
}

}  // namespace gramprobe
