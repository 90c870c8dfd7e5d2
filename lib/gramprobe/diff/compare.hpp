/// Do two grammars have the same sentences?
///
/// That is undecidable, so there are three answers. "Different" comes with sentences that two engines accept
/// for one grammar and reject for the other. "Same" comes with a proof. Otherwise the result says how far the
/// search went. Grammars that are equal up to renaming and order cost about as much as reading them.
///
/// Where both grammars have a scanner, a sentence is a text, so a new keyword or a changed pattern counts.
/// Otherwise it is a list of tokens, which are paired by name, alias or literal text. Start rules are paired
/// by name. Actions and predicates are not evaluated.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe {

enum class LanguageVerdict : std::uint8_t { Same, Different, Unknown };

/// What a sentence is.
enum class ComparedAs : std::uint8_t { Tokens, Text };

[[nodiscard]] std::string_view name_of(LanguageVerdict verdict);
[[nodiscard]] std::string_view name_of(ComparedAs basis);

/// Why only one grammar has a sentence.
struct DifferenceCause {
  enum class Kind : std::uint8_t {
    Rule,        ///< The other grammar has nothing like an alternative that the sentence takes.
    Token,       ///< The other scanner reads the text in another way.
    Precedence,  ///< The other grammar derives it, but its precedence declarations forbid it.
    Start,       ///< The other grammar has no such start rule.
    Conflict,    ///< The other grammar derives it, but Bison's parser settles a conflict against it.
    Ambiguity,   ///< The other grammar derives it in two ways, at which Bison's GLR parser stops.
    Lookahead,   ///< The other grammar derives it, but a lookahead of JavaCC's parser goes another way.
  };

  Kind kind = Kind::Rule;
  std::string rule{};    ///< The name of the rule or token that is responsible.
  std::string detail{};  ///< The alternative as it is written, or what the other scanner makes of the text.
  Span place{};          ///< In the grammar that has the sentence.
  Span other_place{};    ///< The counterpart in the other grammar, if there is one.
};

[[nodiscard]] std::string_view name_of(DifferenceCause::Kind kind);

/// A sentence of one grammar that the other rejects. All ids are those of the grammar that has it.
struct Difference {
  Nonterminal start{};
  Sentence tokens{};
  Derivation derivation{};

  /// Real input that shows the difference. Where sentences are text, only a scanner that was not followed
  /// exactly can leave it out.
  std::optional<std::string> text{};
  std::size_t position = 0;  ///< Of the first token that the other grammar cannot read.
  DifferenceCause cause{};
  std::size_t group = 0;  ///< Equal for the examples of one change.
};

struct Comparison {
  LanguageVerdict verdict = LanguageVerdict::Unknown;
  ComparedAs basis = ComparedAs::Tokens;
  std::string proof{};  ///< Such as "equal up to renaming and order". Empty unless the verdict is Same.

  /// One for each cause, shortest first.
  std::vector<Difference> removed{};  ///< Sentences of the old grammar.
  std::vector<Difference> added{};    ///< Sentences of the new grammar.

  /// Why a proof that holds of the grammars as they were read is withheld, as a clause; mostly empty.
  std::string withheld{};

  bool is_superset = false;  ///< It is proved that nothing was removed.
  bool is_subset = false;    ///< It is proved that nothing was added.

  /// Every list of up to this many tokens was tried, as text in one spelling.
  std::optional<std::uint64_t> searched_length{};
  std::uint64_t checked = 0;  ///< Sentences tried on the other grammar.
  std::string limit{};        ///< A limit that stood in the way, as a clause; mostly empty.
};

struct CompareOptions {
  Effort effort{};
  bool ignore_precedence = false;  ///< Compare what the rules derive, whatever `%nonassoc` forbids.
  bool stops_at_first = false;     ///< Seek no further causes once the grammars are known to differ.
  bool seeks_added = true;         ///< If false, the search for lost sentences alone decides when to stop.
};

[[nodiscard]] Comparison compare_languages(const Language& before, const Language& after,
                                           const CompareOptions& options = {});

/// The verdict and its grounds in one line: "same language (proof: equal up to renaming and order)".
[[nodiscard]] std::string comparison_summary(const Comparison& comparison);

}  // namespace gramprobe
