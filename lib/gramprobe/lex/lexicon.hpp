/// The bridge between text and tokens, in both directions.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/base/random.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/grammar.hpp"
#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

/// The bytes of one token in the scanned text.
struct Lexeme {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

struct ScannedText {
  Sentence tokens{};
  std::vector<Lexeme> lexemes{};              ///< One for each token.
  std::optional<std::size_t> error_offset{};  ///< Where no token matches. `tokens` are those before it.
};

enum class Spacing : std::uint8_t {
  Tight,     ///< A separator only where two tokens would otherwise scan differently.
  Readable,  ///< A space between tokens wherever the language allows one.
  Varied,    ///< Any of the text that the scanner skips, comments too, here and there.
};

/// Safe to use from several threads at once.
class Lexicon {
 public:
  /// Throws `InputError` if the token rules pass a limit. Keeps a reference to `grammar`.
  Lexicon(const Grammar& grammar, const LexicalSyntax& syntax);
  ~Lexicon();

  /// Longest match, then priority. In a character-level grammar each character is a token.
  [[nodiscard]] ScannedText scan(std::string_view text) const;

  /// Short, plain text that scans back to exactly `tokens`; nothing if none was found.
  [[nodiscard]] std::optional<std::string> spell(Tokens tokens) const;

  /// Like `spell`, with random lexemes. Replaces `text`, and reuses its storage.
  [[nodiscard]] bool spell_randomly(Tokens tokens, Spacing spacing, Random& random, std::string& text) const;

  /// False for a token that no text scans to.
  [[nodiscard]] bool can_spell(Terminal terminal) const;

  /// Tokens that can never match, because others shadow them.
  [[nodiscard]] Diagnostics lint() const;

 private:
  struct Parts;
  std::unique_ptr<const Parts> parts_;
};

}  // namespace gramprobe
