/// Real inputs, read as trees: their phrases, their lexemes, and how often they take each production.
///
/// A seed that does not parse is repaired if a few edits will do, and otherwise cut at its first error and
/// closed. All its lexemes count in any case. Time: that of parsing them.
#pragma once

#include <span>

#include "gramprobe/generate/draft.hpp"
#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe {

class Seeds {
 public:
  /// In all seeds together; a token takes some 200 bytes here.
  static constexpr std::size_t kTokenLimit = 4'000'000;

  struct Seed {
    Draft draft{};
    std::vector<Extent> extents{};
  };

  /// Phrases that the generator leaves out give way to the shortest of their kind.
  Seeds(const Drafter& drafter, std::span<const SourcePtr> files);

  /// One for each seed that was not used whole.
  [[nodiscard]] const Diagnostics& remarks() const { return remarks_; }

  [[nodiscard]] std::span<const Seed> trees() const { return seeds_; }
  [[nodiscard]] std::size_t uses(Production production) const { return uses_[production]; }

  /// Nothing if no seed has one, or the few that were drawn were longer.
  [[nodiscard]] std::optional<Draft> random_phrase(Nonterminal symbol, std::size_t most_tokens,
                                                   Random& random) const;

  /// Empty if no seed has one.
  [[nodiscard]] std::string_view random_lexeme(Terminal terminal, Random& random) const;

 private:
  struct Phrase {
    std::uint32_t seed = 0;
    std::uint32_t node = 0;
  };

  void read(const Drafter& drafter, const SourcePtr& file);
  void add(const Drafter& drafter, const Draft& draft);

  std::vector<Seed> seeds_;
  IdVector<Nonterminal, std::vector<Phrase>> phrases_;
  IdVector<Terminal, std::vector<std::string>> lexemes_;  ///< Each once, so that rare ones come too.
  IdVector<Production, std::size_t> uses_;
  std::size_t tokens_ = 0;
  Diagnostics remarks_;
};

}  // namespace gramprobe
