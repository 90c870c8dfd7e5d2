/// Small edits of a sentence, of the kinds that a wrong parser lets through.
///
/// An edit is only likely to leave the language: dropping the `-` of `- 1` does not. Whoever needs an invalid
/// input asks a parser afterwards. Time: linear in the tree.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/random.hpp"

namespace gramprobe {

/// Replaces the tokens [begin, end) with `inserted`.
struct Edit {
  enum class Kind : std::uint8_t {
    Drop,
    Add,
    Swap,
    Replace,
    Pair,          ///< Adds a token that can never come after the one before it.
    Truncate,      ///< Drops everything from some token on.
    Append,        ///< Adds a token at the very end.
    DropPhrase,    ///< Drops all tokens of one node, as a parser with `*` for `+` would allow.
    RepeatPhrase,  ///< Doubles them, as one with `*` for `?` would.
  };

  Kind kind = Kind::Drop;
  std::size_t begin = 0;
  std::size_t end = 0;
  Sentence inserted{};
};

/// "drop", "repeat-phrase".
[[nodiscard]] std::string_view name_of(Edit::Kind kind);

/// The position of the first token of each child of a node, and then of the token after the last.
[[nodiscard]] std::vector<std::size_t> child_boundaries(const Grammar& grammar, DerivationView derivation,
                                                        std::size_t node);

[[nodiscard]] Sentence edited(Tokens tokens, const Edit& edit);

/// Safe to use from several threads at once.
class NearMisses {
 public:
  /// Keeps a reference to `sets`. `error` is never added.
  explicit NearMisses(const Sets& sets);

  /// An edit that changes `tokens`; nothing only if they are empty and the grammar has no token. With their
  /// `derivation`, whole phrases are edited too, and rare productions as often as common ones.
  [[nodiscard]] std::optional<Edit> random_edit(Tokens tokens, Random& random,
                                                DerivationView derivation = {}) const;

  /// Whether some sentence of a start rule has `second` straight after `first`.
  [[nodiscard]] bool can_be_adjacent(Terminal first, Terminal second) const;

 private:
  [[nodiscard]] std::optional<Edit> try_edit(Edit::Kind kind, Tokens tokens, DerivationView derivation,
                                             Random& random) const;
  [[nodiscard]] Terminal likely_token(Tokens tokens, std::size_t position, Random& random) const;

  const Sets& sets_;
  Sentence alphabet_;
  IdVector<Terminal, std::vector<Item>> items_after_;
};

}  // namespace gramprobe
