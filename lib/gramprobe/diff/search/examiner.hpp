/// Judges sentences of one grammar against the other.
///
/// Searches may offer anything: only what one grammar accepts and the other rejects comes out. A candidate
/// that shows nothing costs one run of Earley's parser, and spelling and scanning only where the scanners
/// differ.
#pragma once

#include <mutex>
#include <optional>
#include <tuple>

#include "gramprobe/diff/search/blame.hpp"

namespace gramprobe::diff {

/// Equal for two differences with one cause.
using CauseKey = std::tuple<DifferenceCause::Kind, std::string, std::size_t, std::size_t>;

[[nodiscard]] CauseKey key_of(const DifferenceCause& cause);

/// Safe to use from several threads at once.
class Examiner {
 public:
  /// For sentences of `version`. Keeps a reference to `pair`.
  Examiner(const GrammarPair& pair, Version version);

  [[nodiscard]] const GrammarPair& pair() const { return pair_; }
  [[nodiscard]] Version version() const { return version_; }
  [[nodiscard]] const Side& own() const { return own_; }

  /// A candidate has a start, and either tokens or, where sentences are text, a text. The searches of the
  /// speller and the scanners are charged to `lexing`, and never cut short by it.
  [[nodiscard]] std::optional<Difference> examine(Difference candidate, Budget& budget, Budget& lexing) const;

  /// As small a sentence as can be found with the same cause.
  [[nodiscard]] Difference shrink(Difference difference, Budget& budget) const;

  /// Asks a second engine about both grammars, and gives the difference its text.
  [[nodiscard]] bool confirm(Difference& difference, Budget& budget) const;

 private:
  /// What the other grammar gets to see. It is cut short at something that is no token there.
  struct Translation {
    Sentence tokens{};
    bool is_whole = true;
  };

  [[nodiscard]] std::span<const Nonterminal> rivals_of(Nonterminal start) const {
    return pair_.changes(version_).rival_starts[start];
  }
  [[nodiscard]] Translation translate(Tokens tokens) const;
  [[nodiscard]] Translation scan(std::string_view text, Budget& lexing) const;
  [[nodiscard]] std::optional<Reading> rejection(Nonterminal start, const Translation& translation,
                                                 Budget& budget) const;
  [[nodiscard]] std::optional<Difference> examine_text(Difference candidate, Budget& budget,
                                                       Budget& lexing) const;
  [[nodiscard]] bool find_tree(Difference& candidate, Budget& budget) const;
  [[nodiscard]] DifferenceCause blame(const Difference& difference, const Reading& reading) const;
  [[nodiscard]] std::optional<std::string> telling_text(const Difference& difference, Budget& budget) const;

  const GrammarPair& pair_;
  Version version_;
  const Side& own_;
  const Side& other_;
  mutable std::once_flag harmful_are_found_;
  mutable HarmfulChanges harmful_;
};

}  // namespace gramprobe::diff
