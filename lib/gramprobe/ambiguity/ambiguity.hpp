/// Does a sentence have two trees?
///
/// No method decides that for every grammar, so several take turns on one budget: proofs that there is no
/// such sentence, and searches for one. The answer is a named proof, or a witness for each cause that was
/// found, or the length up to which there is none. An LL(1) grammar costs one pass over its predict sets.
///
/// Each start rule is a language of its own, and useless rules do not count. Neither do trees that the
/// grammar's precedence declarations rule out.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/findings/rule_digests.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe {

enum class AmbiguityVerdict : std::uint8_t { Ambiguous, Unambiguous, Unknown };

enum class AmbiguityKind : std::uint8_t {
  DuplicateAlternative,
  Cycle,          ///< A rule derives itself.
  NullableItems,  ///< A list whose items can be empty.
  EmptyTwice,     ///< Two ways to match nothing.
  Associativity,
  Precedence,
  DanglingElse,
  OverlappingAlternatives,
  Boundary,  ///< One alternative, whose parts can divide the same tokens in two ways.
};

[[nodiscard]] std::string_view name_of(AmbiguityVerdict verdict);
[[nodiscard]] std::string_view name_of(AmbiguityKind kind);

struct AmbiguityCause {
  AmbiguityKind kind = AmbiguityKind::OverlappingAlternatives;

  /// What each of the two trees takes where they part. The two can be the same.
  std::array<Production, 2> productions{};
  /// Of a Boundary: the first symbol of the alternative that ends at different tokens.
  std::size_t part = 0;
};

/// A sentence with two trees. Both were replayed, and a second engine has counted more than one.
struct AmbiguityWitness {
  Nonterminal start{};
  Sentence tokens{};
  std::array<Derivation, 2> derivations{};

  /// The index, in both derivations, of the smallest subtree that holds all their differences.
  std::size_t fork = 0;
  AmbiguityCause cause{};
  std::vector<Production> alike{};  ///< Other operators of the rule that were seen to have the same fault.
  bool is_shortest = false;         ///< A finished search shows that no shorter sentence has two trees.
  bool is_guarded = false;  ///< A predicate or resolver, which is not evaluated, may rule out one tree.
};

/// A sentence of the grammar that Bison's parser rejects, because of how it settles a conflict.
struct LostSentence {
  enum class Reason : std::uint8_t { Default, Precedence, Nonassoc };

  Sentence tokens{};
  Derivation derivation{};
  std::size_t position = 0;  ///< Of the lookahead on which the parser leaves the derivation.
  Production needed{};       ///< What the derivation goes on with, or ends, there.
  bool needs_shift = false;
  Reason reason = Reason::Default;
};

struct AmbiguityResult {
  AmbiguityVerdict verdict = AmbiguityVerdict::Unknown;
  std::string proof{};  ///< Such as "LALR(1)". Empty unless the verdict is Unambiguous.

  /// The searches have covered every sentence of up to this many tokens.
  std::uint64_t searched_length = 0;
  std::vector<AmbiguityWitness> witnesses{};  ///< One for each cause, shortest first.
  std::vector<Nonterminal> resolved_rules{};  ///< Where precedence declarations rule out trees.
  std::vector<LostSentence> lost_sentences{};
  std::string limit{};  ///< A limit that stood in the way, as a clause; mostly empty.
};

struct AmbiguityProgress {
  std::uint64_t searched_length = 0;
  std::size_t causes = 0;
};

/// As `most_witnesses`, for a caller that compares lists and so must not have one cut.
inline constexpr std::size_t kAllCauses = std::numeric_limits<std::size_t>::max();

struct AmbiguityOptions {
  Effort effort{};
  bool ignore_precedence = false;
  bool stops_at_first = false;  ///< Seek neither a shorter witness nor further causes.
  std::size_t most_witnesses = 20;
  std::size_t memory_bytes = std::size_t{1} << 30U;
  std::function<void(const AmbiguityProgress&)> on_progress{};  ///< Called on the caller's thread.
};

[[nodiscard]] AmbiguityResult find_ambiguity(const Sets& sets, const AmbiguityOptions& options = {});

/// An `ambiguity` error for each witness, or a warning if it is guarded, and a `lost-sentence` warning for
/// each sentence that Bison's default loses. All that the declarations lose is one note.
[[nodiscard]] Diagnostics ambiguity_diagnostics(const Grammar& grammar, const AmbiguityResult& result);

/// The same, with each witness also as text.
[[nodiscard]] Diagnostics ambiguity_findings(const Language& language, const AmbiguityResult& result);

/// What a baseline knows a cause by.
[[nodiscard]] std::string subject_of(const Grammar& grammar, const AmbiguityCause& cause);

/// Any grammar whose digests include these has the same ambiguity.
[[nodiscard]] Digests digests_behind(const RuleDigests& digests, const Grammar& grammar,
                                     const AmbiguityWitness& witness);

/// The verdict and its grounds in one line: "unambiguous (proof: LALR(1))".
[[nodiscard]] std::string ambiguity_summary(const Grammar& grammar, const AmbiguityResult& result);

}  // namespace gramprobe
