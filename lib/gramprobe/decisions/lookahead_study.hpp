/// Where the tests of JavaCC's parser (parse/javacc/choices.hpp) go wrong, and how many tokens they need.
///
/// A test can *steal*, by passing on input that needs a later alternative, or *decline* its own alternative's
/// input. For each, the needed alternative is derived leftmost, shortest sentence first, and on into each
/// context that can follow it, while the test scans the tokens so far. Only tokens that keep the scan going
/// are followed. So if the search ends, the longest prefix tells exactly how many tokens decide. Each wrong
/// answer is completed to a sentence and put to the whole parser, which may still accept it another way.
/// The search need not end, hence the budget.
#pragma once

#include <optional>
#include <vector>

#include "gramprobe/parse/javacc/javacc_parser.hpp"

namespace gramprobe {

/// A sentence, and a node of its tree at which the parser goes another way.
struct Misreading {
  Nonterminal start{};
  Sentence tokens{};
  WrongTurn turn{};
};

struct LookaheadStudy {
  enum class Need : std::uint8_t {
    Exactly,  ///< So many tokens tell the alternative from the later ones, and no fewer do.
    AtLeast,
    Context,  ///< No number does: input for a later one can start with a whole match.
  };

  Production tested{};
  Need need = Need::AtLeast;
  std::size_t tokens = 1;
  bool is_cut_short = false;

  /// With `Need::Exactly`: a scan of that many tokens would decline some input of its own.
  bool would_decline = false;

  std::optional<Misreading> overlap{};  ///< The first wrong answer, which may do no harm.

  /// Sentences that the parser rejects. Their trees have been replayed in the rules.
  std::optional<Misreading> stolen{};
  std::optional<Misreading> declined{};
};

/// One for each test that some sentence meets, in the order of the productions.
[[nodiscard]] std::vector<LookaheadStudy> study_lookaheads(const JavaccParser& parser, const Effort& effort,
                                                           std::optional<Nonterminal> only_rule = {});

}  // namespace gramprobe
