/// How a scanner's code names the tokens of a grammar.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/common/reader.hpp"

namespace gramprobe {

/// Bison's name for a token that no rule can use.
inline constexpr std::string_view kInvalidToken = "YYUNDEF";

/// What a rule emits if its code returns a value that cannot be worked out. `settle_scanner` replaces it.
inline constexpr std::string_view kUnknownToken = "#unknown";

/// How the doubt of a rule ends if its code returns a name that the grammar lacks. It emits `kInvalidToken`.
inline constexpr std::string_view kIsNoToken = " is no token of the grammar";

struct GrammarToken {
  TokenReference reference{};
  std::optional<std::string> literal{};
  std::string shown{};
  Span span{};
  bool is_used = false;

  [[nodiscard]] bool is_called(const TokenReference& other) const {
    return other == reference || (other.is_literal && other.text == literal);
  }
};

class TokenNames {
 public:
  TokenNames(const Syntax& syntax, const ReadContext& context);

  [[nodiscard]] const std::vector<GrammarToken>& tokens() const { return tokens_; }

  /// The token with exactly this name or text, or null.
  [[nodiscard]] const GrammarToken* find(const TokenReference& reference) const;

  /// The token that a word of code means, as `TOK_NUM` or `make_NUM` may mean `NUM`; or null.
  [[nodiscard]] const GrammarToken* meant_by(std::string_view word) const;
  [[nodiscard]] bool means_end(std::string_view word) const;

  /// Those that are tokens by their own code. In Bison `'+'` is, and `"+"` is not.
  [[nodiscard]] const CharSet& characters() const { return characters_; }

 private:
  GrammarToken& add(const TokenReference& reference, const std::string& shown, const Span& span);
  [[nodiscard]] std::string without_prefix(std::string_view word) const;

  std::string prefix_;
  std::vector<std::string> end_names_;
  std::vector<GrammarToken> tokens_;
  std::map<std::pair<std::string, bool>, std::size_t> positions_;
  CharSet characters_;
};

}  // namespace gramprobe
