/// What the rest of the program needs to know about a notation. Each reader's header has its row.
///
/// `fix` writes "any number of x" as `x*`, `{x}` or `*x` by looking at `operators`, and never at which
/// notation it has. So a new notation works everywhere once its row is right.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "gramprobe/read/common/reader.hpp"

namespace gramprobe {

/// What stands on either side of an operand or a comment.
struct Delimiters {
  std::string_view open{};
  std::string_view close{};  ///< Empty for a comment that ends with its line.
};

struct EbnfOperators {
  Delimiters option;
  Delimiters star;
  std::optional<Delimiters> plus;
};

inline constexpr EbnfOperators kPostfixOperators{{"", "?"}, {"", "*"}, Delimiters{"", "+"}};
inline constexpr EbnfOperators kBracketOperators{{"[", "]"}, {"{", "}"}, std::nullopt};

using CommentForms = std::array<Delimiters, 4>;  ///< Unused ones are empty.

inline constexpr CommentForms kCComments{{{"//"}, {"/*", "*/"}}};
inline constexpr CommentForms kCAndShellComments{{{"//"}, {"/*", "*/"}, {"#"}}};
inline constexpr CommentForms kCShellAndPascalComments{{{"//"}, {"/*", "*/"}, {"#"}, {"(*", "*)"}}};

/// The parser that a grammar is meant for.
enum class ParserKind : std::uint8_t { TopDown, Bison, Antlr, Javacc, Sitter };

/// The members without a default must be stated.
struct NotationTraits {
  std::string_view name;  ///< As `--notation` takes it.
  Reader read;
  bool expects_ll1;                        ///< Its grammars are meant for a predictive parser.
  std::optional<EbnfOperators> operators;  ///< None in plain BNF.
  CommentForms comments;

  ParserKind parser = ParserKind::TopDown;
  std::string_view epsilon{};  ///< An empty alternative.
  std::string_view bar = "|";
  std::string_view concatenation = " ";
  std::string_view new_rule_arrow{};  ///< If a neighbour's arrow will not do, as `=/` would not.
  std::string_view name_joint = "_";
  bool names_ignore_case = false;
  bool has_percent_values = false;  ///< A class is `%x30-39`, and not `[0-9]`.
  bool has_escapes = false;         ///< A class is `[\x00-\x1F]`, and not `[#x0-#x1F]`.
  bool has_negation = false;        ///< "All but x" is `~x`, and not a difference.
  bool has_one_line_rules = false;
  bool has_code = false;         ///< Actions, labels and the like stand among the symbols.
  bool declares_tokens = false;  ///< So a name that is never defined is a mistake.
  bool is_yacc = false;  ///< Alternatives are flat and carry their own actions; a string is a token's alias.
  bool is_informal = false;   ///< Signs may be bare terminals, and the file's habits decide how it is read.
  bool is_read_only = false;  ///< Its rules cannot be replaced in the file, so `fix` writes W3C EBNF.
  bool is_for_teaching = false;  ///< Its users expect the rewrites and the names of a compilers course.

  /// For the notations that `convert` writes: what its messages call them, and what follows a rule's name.
  std::string_view title{};
  std::string_view written_arrow{};

  [[nodiscard]] constexpr bool is_ebnf() const { return operators.has_value(); }
};

}  // namespace gramprobe
