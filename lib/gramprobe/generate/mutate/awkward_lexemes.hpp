/// Lexemes that trip scanners: a name that begins like a keyword, a string with a token in it, a very long
/// one.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gramprobe/read/language.hpp"

namespace gramprobe {

/// Safe to use from several threads at once.
class AwkwardLexemes {
 public:
  /// Keeps a reference to the language's lexicon.
  explicit AwkwardLexemes(const Language& language);

  /// Whether the token has more lexemes than one.
  [[nodiscard]] bool varies(Terminal terminal) const { return varies_[terminal]; }

  /// Text that scans to just that token; nothing if a few tries found none.
  [[nodiscard]] std::optional<std::string> valid(Terminal terminal, Random& random) const;

  /// A lexeme of the token with one character dropped, doubled or replaced. It may be anything.
  [[nodiscard]] std::string misspelt(Terminal terminal, Random& random) const;

 private:
  [[nodiscard]] std::string candidate(Terminal terminal, Random& random) const;

  const Lexicon& lexicon_;
  IdVector<Terminal, bool> varies_;
  std::vector<std::string> fixed_words_;
  std::u32string foreign_;
};

}  // namespace gramprobe
