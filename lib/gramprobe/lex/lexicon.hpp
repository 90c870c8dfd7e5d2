/// The bridge between text and tokens, in both directions.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/base/random.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/grammar.hpp"
#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/lex/scan/scanned_text.hpp"
#include "gramprobe/lex/spell/spacing.hpp"

namespace gramprobe {

class Budget;
class TokenMachine;

/// For each token the lexeme that it must have, or an empty one to leave it free. It may be shorter than the
/// sentence, and must not point into the text that is being written.
using KeptLexemes = std::span<const std::string_view>;

/// Safe to use from several threads at once.
class Lexicon {
 public:
  /// Throws `LimitError` if the token rules pass a limit. Keeps a reference to `grammar`.
  Lexicon(const Grammar& grammar, const LexicalSyntax& syntax);
  ~Lexicon();

  /// Longest match, then priority. In a character-level grammar each character is a token. Where the
  /// scanner leaves a choice, the tokens are those of a sentence, if any are.
  /// Throws `LimitError` if a token nests so deeply, or explodes so badly, that it passes a limit.
  [[nodiscard]] ScannedText scan(std::string_view text, Lexemes lexemes = Lexemes::Keep) const;

  /// Short, plain text that scans back to exactly `tokens`, with nothing assumed; nothing if none was found.
  /// Where that takes a search, its steps are charged to `tally`, if there is one.
  [[nodiscard]] std::optional<std::string> spell(Tokens tokens, Spacing spacing = Spacing::Readable,
                                                 KeptLexemes kept = {}, Budget* tally = nullptr) const;

  /// Like `spell`, with random lexemes. Replaces `text`, and reuses its storage.
  [[nodiscard]] bool spell_randomly(Tokens tokens, Spacing spacing, Random& random, std::string& text,
                                    KeptLexemes kept = {}, Budget* tally = nullptr) const;

  /// The text of one token, in whichever mode has it; nothing unless `can_spell`.
  [[nodiscard]] std::optional<std::string> plain_lexeme(Terminal terminal) const;
  [[nodiscard]] std::optional<std::string> random_lexeme(Terminal terminal, Random& random) const;

  /// False for a token that no text is certain to scan to.
  [[nodiscard]] bool can_spell(Terminal terminal) const;

  /// Replaces each token that Lemon's parser would take for another (analysis/lr/fallback.hpp), as `scan`
  /// does. False if there is none.
  bool apply_fallbacks(Sentence& tokens) const;

  /// Tokens that can never match, because others shadow them, and tokens that match the empty string.
  [[nodiscard]] Diagnostics lint() const;

  [[nodiscard]] const TokenMachine& machine() const;

 private:
  struct Parts;
  std::unique_ptr<const Parts> parts_;
};

}  // namespace gramprobe
