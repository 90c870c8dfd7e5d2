/// Alternatives that ANTLR never takes, because earlier ones of the same decision match all of their input.
///
/// Whatever follows the decision follows each of its alternatives alike, so the earlier one always fits too.
/// An alternative is a *suspect* if an earlier one matches its shortest sentence, which a `PrefixAutomaton`
/// finds out; only then is a proof tried (covering.hpp). An earlier alternative does not count if a predicate
/// could turn it down. `EOF` is read as a token here, since removing it would copy and reorder alternatives.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "gramprobe/analysis/ll/prefix_automaton.hpp"
#include "gramprobe/parse/antlr/rewrite.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe {

struct AlternativeFate {
  enum class Kind : std::uint8_t {
    Unsuspected,
    Unproved,  ///< A suspect, for which the search ended without a proof.
    CutShort,  ///< The budget ran out first.
    Dead,
  };

  Kind kind = Kind::Unsuspected;
  std::vector<Production> covers{};  ///< Of a dead one. The first is taken for its shortest sentence.
};

class DeadAlternatives {
 public:
  /// Keeps a reference to `language`. Throws `LimitError` past the limits of `AntlrRewrite`.
  explicit DeadAlternatives(const Language& language);

  /// The grammar whose productions this class speaks of. Its rules have the ids of the language's.
  [[nodiscard]] const Grammar& grammar() const { return written_; }

  /// The useful alternatives that the user wrote and that have another before them.
  [[nodiscard]] std::vector<Production> later_alternatives() const;

  [[nodiscard]] AlternativeFate fate_of(Production production, Budget& budget);

  /// A whole input that the rules can derive through the production; nothing if none is at hand.
  [[nodiscard]] std::optional<Sentence> example(Production production) const;

 private:
  [[nodiscard]] std::vector<Production> rivals_of(Production production) const;
  [[nodiscard]] bool matches(Production production, Tokens tokens, Budget& budget);

  const Language& language_;
  Grammar written_;
  Sets written_sets_;
  AntlrRewrite rewrite_;
  PrefixAutomaton automaton_;
  IdVector<Nonterminal, bool> has_predicate_;  ///< Anywhere in its rule.
  std::vector<bool> may_start_with_predicate_;
};

}  // namespace gramprobe
