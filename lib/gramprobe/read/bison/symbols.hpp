/// The tokens of a Bison grammar, and the ways to spell each.
///
/// After `%token PLUS "+"`, `PLUS` and `"+"` are one token, and `'+'` is another. A declaration may come
/// after the rules that use it, so the reader tells this table all it sees, and asks only at the end. Time:
/// constant for each mention, on average.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/bison/tokens.hpp"

namespace gramprobe {

class BisonSymbols {
 public:
  /// What one declaration or use says of a token.
  struct Mention {
    BisonToken symbol{};
    std::optional<BisonToken> alias{};
    std::optional<Precedence> precedence{};
    bool is_end = false;  ///< It is given the number 0.
  };

  void declare(Mention mention) { mentions_.push_back(std::move(mention)); }

  /// Literals and Bison's own tokens need no declaration.
  void use(const BisonToken& symbol);

  /// Joins the mentions into tokens, and reports those that contradict each other. Call it once, before the
  /// rest.
  void resolve(Cursor& cursor);

  [[nodiscard]] bool is_token(const BisonToken& symbol) const { return find(symbol) != nullptr; }
  [[nodiscard]] std::optional<Precedence> precedence(const BisonToken& symbol) const;

  /// What stands for `symbol` in a rule.
  [[nodiscard]] Expression expression(const BisonToken& symbol) const;

  [[nodiscard]] std::vector<TokenDeclaration> declarations() const;

  /// The names of the end of the input.
  [[nodiscard]] std::vector<std::string> end_names() const;

 private:
  struct Entry {
    TokenDeclaration declaration{};
    bool is_end = false;
    bool is_character = false;
  };

  [[nodiscard]] const Entry* find(const BisonToken& symbol) const;
  void add(const Mention& mention, const BisonToken& owner, Cursor& cursor);
  void keep_literals_distinct();

  std::vector<Mention> mentions_;
  std::vector<Entry> entries_;
  std::unordered_map<std::string, std::size_t> entry_by_key_;
};

}  // namespace gramprobe
