/// Checking a tree against the constraints of an overlay (grammar/constraint.hpp).
///
/// Each constraint takes one pass over the nodes from left to right, with a stack of the scopes that are open
/// and the names that each has seen. Time: linear in the tree, and in the text of the places.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/base/random.hpp"
#include "gramprobe/grammar/constraint.hpp"
#include "gramprobe/grammar/grammar.hpp"
#include "gramprobe/lex/scan/scanned_text.hpp"

namespace gramprobe {

/// A place that breaks a constraint, and what would cure that.
struct Breach {
  enum class Cure : std::uint8_t {
    Rename,  ///< It should have `text`.
    Vary,    ///< Any other text may do.
    Remove,  ///< No text will do here.
    Regap,   ///< `text` should stand before it.
  };

  Cure cure = Cure::Remove;
  std::size_t node = 0;  ///< In the derivation. Of a token, the production that holds it.
  bool is_token = false;
  std::size_t first_token = 0;
  std::string text{};
};

/// Safe to use from several threads at once.
class Constraints {
 public:
  /// Keeps both references.
  Constraints(const Grammar& grammar, const std::vector<Constraint>& declared)
      : grammar_(grammar), declared_(declared) {}

  [[nodiscard]] bool empty() const { return declared_.empty(); }

  /// `lexemes` are the tokens' places in `text`. `random` picks among the names that would do.
  [[nodiscard]] std::vector<Breach> breaches(DerivationView derivation, std::string_view text,
                                             std::span<const Lexeme> lexemes, Random& random) const;

 private:
  const Grammar& grammar_;
  const std::vector<Constraint>& declared_;
};

}  // namespace gramprobe
