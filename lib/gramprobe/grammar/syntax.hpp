/// The EBNF tree: a grammar file as its reader understood it, in no notation in particular.
///
/// Readers build it and writers print it; `lower` flattens it into a `Grammar`. Readers refuse nesting past
/// `kMaxNesting`, so code may recurse on an `Expression`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gramprobe/base/char_set.hpp"
#include "gramprobe/grammar/assumption.hpp"
#include "gramprobe/grammar/constraint.hpp"
#include "gramprobe/grammar/source.hpp"
#include "gramprobe/grammar/symbols.hpp"

namespace gramprobe {

inline constexpr std::size_t kMaxNesting = 200;
inline constexpr std::uint32_t kMaxRepetition = 10'000;
inline constexpr std::uint32_t kUnbounded = std::numeric_limits<std::uint32_t>::max();

struct Expression {
  enum class Kind : std::uint8_t {
    Sequence,    ///< `items` in turn; with none, ε.
    Choice,      ///< One of `items`.
    Repeat,      ///< `items[0]`, from `least` to `most` times.
    Except,      ///< What `items[0]` matches and `items[1]` does not.
    Name,        ///< The rule or token called `text`.
    Literal,     ///< The characters of `text`.
    Characters,  ///< One of `characters`.
    AnyToken,    ///< Any one token. ANTLR's `~X` in a parser rule is AnyToken Except X.
    EndOfInput,
  };

  /// Look-around is a Repeat of no times, so code that does not ask takes it for ε.
  enum class Look : std::uint8_t { None, Ahead, NotAhead, Behind, NotBehind };

  Kind kind = Kind::Sequence;
  Span span{};
  std::vector<Expression> items{};
  std::string text{};
  std::string spelling{};  ///< How to write a Literal, quotes included, or Characters. May be empty.
  CharSet characters{};
  std::uint32_t least = 0;
  std::uint32_t most = kUnbounded;
  bool is_greedy = true;
  bool ignores_case = false;  ///< Of a Literal. A reader folds the case of Characters itself.

  /// Of an alternative: a predicate or resolver stands first in it. Of a token rule's pattern: code may turn
  /// a match down, and then the next best match has its turn.
  bool is_guarded = false;
  Look look = Look::None;

  std::uint32_t mark = 0;  ///< In tree-sitter's rules: which of `SitterSyntax::marks` is around it.
  std::optional<std::int32_t> rank{};  ///< In tree-sitter's tokens: the `prec` around it.
};

/// Names a token by its name or, if `is_literal`, by its text.
struct TokenReference {
  std::string text{};
  bool is_literal = false;
  friend bool operator==(const TokenReference&, const TokenReference&) = default;
};

struct Alternative {
  Expression body{};
  std::optional<Precedence> precedence{};  ///< As the notation's own tool would assign it.
  GlrChoice glr{};
  ExpectedConflicts expected{};
  bool has_default_precedence = true;  ///< It follows the last token: no `%prec` and no `%no-default-prec`.
  bool is_class_member = false;        ///< One token of a class, which Lemon shifts as if it were the class.
};

/// What a reader saw of a rule besides its symbols, so that `fix` can put another in its place.
struct RuleLayout {
  Span arrow{};
  std::vector<Span> code{};  ///< In the body: actions, predicates, arguments, labels and `%prec`.

  /// The offset of whatever ends the body, in notations where code may follow the last symbol.
  std::optional<std::size_t> body_limit{};
};

/// A name may be defined by several rules, whose alternatives add up. Productions keep this order.
struct Rule {
  std::string name{};
  Span span{};  ///< Of the name.
  std::vector<Alternative> alternatives{};
  RuleLayout layout{};
};

/// A token that exists whether or not a rule uses it. With both a name and a literal, the two are one token.
struct TokenDeclaration {
  std::string name{};
  std::optional<std::string> literal{};
  std::string literal_spelling{};
  std::optional<Precedence> precedence{};
  bool is_error = false;
  Span span{};
  std::string fallback{};    ///< Lemon's parser takes it for that token where it has no action of its own.
  bool is_wildcard = false;  ///< And any token for this one.
};

/// What a pattern is to tree-sitter's lexer (lex/sitter/lexer.hpp).
enum class SitterRole : std::uint8_t {
  None,       ///< It comes from elsewhere, and stands in for an external scanner.
  Token,      ///< Separators may come before it. If it is skipped, it is one of the `extras`.
  Immediate,  ///< They may not.
  Keyword,    ///< A Token that the `word` token matches too.
  Separator,  ///< One of the `extras` that is no token, such as white space.
};

/// A pattern of the scanner. On matches of equal length, the earlier rule wins.
///
/// An action with several outcomes is several rules with one pattern, all but the last of them guarded.
struct TokenRule {
  enum class Action : std::uint8_t {
    Emit,
    Skip,
    More,      ///< The match becomes the start of the next token.
    Fragment,  ///< Only other patterns use it.
    Reject,    ///< The text is invalid.
  };

  enum class When : std::uint8_t {
    Match,
    End,      ///< At the end of the text; and if it changes the mode, so does that mode's rule.
    Between,  ///< It may apply before any token, and takes no text: what code outside the scanner can do.
  };

  /// Flex's `yyless`: the rest of the match is scanned again.
  struct Cut {
    enum class Kind : std::uint8_t { Keep, GiveBack, Unknown };
    Kind kind = Kind::Keep;
    std::uint32_t characters = 0;
    friend auto operator<=>(const Cut&, const Cut&) = default;
  };

  struct ModeChange {
    enum class Kind : std::uint8_t { Set, Push, Pop };
    Kind kind = Kind::Set;
    std::string mode{};
    friend auto operator<=>(const ModeChange&, const ModeChange&) = default;
  };

  std::string name{};  ///< What other patterns call it.
  Span span{};
  Expression pattern{};
  Action action = Action::Emit;
  TokenReference emits{};
  std::vector<std::string>
      modes{};  ///< Where it applies. The first mode is "", and is meant if none is given.
  std::vector<ModeChange> mode_changes{};
  bool needs_line_start = false;  ///< Flex's `^`.

  /// Trailing context: it must come next, and counts towards the longest match, but is left for the next
  /// token.
  std::optional<Expression> followed_by{};
  std::optional<Cut> cut{};
  When when = When::Match;
  bool is_checked = false;  ///< Its code may find fault with a match, and is taken not to.
  std::string doubt{};      ///< What could not be followed, as a clause.
  SitterRole role = SitterRole::None;
};

/// Which tokens compete for a text.
enum class Lexing : std::uint8_t {
  Longest,     ///< All.
  Contextual,  ///< Those that the parser can take next.
  Dynamic,     ///< Those, at every length.
};

/// The tokens that line breaks and indentation make, as in Python.
struct Indentation {
  std::string indent{};
  std::string dedent{};
  std::string newline{};
  std::vector<std::string> opening{"(", "[", "{"};  ///< Inside these, lines mean nothing.
  std::vector<std::string> closing{")", "]", "}"};
  friend bool operator==(const Indentation&, const Indentation&) = default;
};

struct LexicalSyntax {
  std::vector<TokenRule> rules{};
  bool skips_white_space = true;  ///< Besides what `rules` skip, and only where no token matches.
  bool reads_lone_return_as_line_feed = false;  ///< As Coco/R's scanners do.
  bool reads_unicode_escapes = false;           ///< As in Java: `\u0041` is `A`, before any rule sees it.
  bool rejects_unfinished_token = false;        ///< The text must not end in a match of a `More` rule.

  /// Of a scanner that is a program of its own, and so gives the same tokens whatever grammar takes them.
  std::optional<Digest> program{};
  std::vector<std::string> usual_modes{""};  ///< Where a rule that names no mode applies in that program.
  Lexing lexing = Lexing::Longest;

  /// As in Lark: the earlier rule wins whatever its length, but a literal that is all of its match takes
  /// over.
  bool first_rule_wins = false;
  std::optional<Indentation> indentation{};
};

/// In the order that messages list them. To tell them apart, ask their traits (read/common/traits.hpp).
enum class Notation : std::uint8_t {
  Textbook,
  W3c,
  Iso,
  Wirth,
  Abnf,
  Pgen,
  Antlr,
  Bison,
  Coco,
  Gbnf,
  Lark,
  Javacc,
  Lemon,
  Sitter
};

struct Descent;
struct SitterSyntax;

struct Syntax {
  Notation notation = Notation::Textbook;
  std::vector<Rule> rules{};
  std::vector<TokenDeclaration> tokens{};
  LexicalSyntax lexical{};
  std::vector<std::string> starts{};           ///< The file's own choice; if empty, the first rule.
  std::map<std::string, Span> start_places{};  ///< Where the file first names each as a start.
  Assumptions assumptions{};
  std::vector<Constraint> constraints{};
  PrecedenceStyle precedence_style = PrecedenceStyle::None;
  bool is_character_level = false;
  bool rules_are_automata = false;  ///< As in pgen, where alternatives that start alike do not conflict.
  std::optional<std::uint32_t> expected_shift_reduce{};   ///< Bison's `%expect`.
  std::optional<std::uint32_t> expected_reduce_reduce{};  ///< Bison's `%expect-rr`.
  std::optional<TokenDeclaration> end_token{};  ///< Bison's token 0, if a rule names it; or `<EOF>`.
  LrOptions lr{};
  std::shared_ptr<const Descent> descent{};      ///< How JavaCC's parser chooses (descent.hpp); else null.
  std::shared_ptr<const SitterSyntax> sitter{};  ///< The rest of tree-sitter's grammar; else null.
};

}  // namespace gramprobe
