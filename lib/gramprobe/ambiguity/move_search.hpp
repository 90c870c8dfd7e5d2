/// What it costs an LR parser never to take one action of a conflict.
///
/// Trees that need the action are tried in a fixed order: first one for each context (move_trees.hpp), and
/// then those with another alternative at some node. If the rest of a tree's sentence can also be finished
/// after the rival action, the sentence has two trees. If it cannot be finished after what the parser does,
/// the sentence is lost, and lost here and not at some later conflict. Finding neither proves nothing.
#pragma once

#include <optional>
#include <span>

#include "gramprobe/ambiguity/ambiguity.hpp"
#include "gramprobe/ambiguity/move_trees.hpp"

namespace gramprobe::ambiguity {

/// A sentence, and the token of it on which a conflict is met.
struct MarkedSentence {
  Sentence tokens{};
  std::size_t position = 0;
};

struct MoveEvidence {
  std::optional<MarkedSentence> example{};    ///< It needs the move.
  std::optional<MarkedSentence> ambiguous{};  ///< It has a tree with the move, and one with its rival.
  std::optional<LostSentence> lost{};         ///< Its derivation was replayed, and the table rejects it.
  std::size_t tried = 0;                      ///< Sentences that need the move.
  std::size_t longest = 0;                    ///< Of those, in tokens.
};

struct MoveQuestion {
  std::span<const LrState> states{};  ///< Each has the conflict.
  Terminal token{};
  LrAction action{};                ///< The parser never takes it.
  std::optional<LrAction> rival{};  ///< Given if two trees are sought too.
  bool seeks_loss = true;
};

class MoveSearch {
 public:
  /// Keeps references to both; `sets` are those of the table's grammar, and so are the trees that are found.
  /// Costs about as much as the table did.
  MoveSearch(const Sets& sets, const LrTable& table)
      : sets_(sets), table_(table), origins_(table), trees_(sets, table, origins_) {}
  MoveSearch(const MoveSearch&) = delete;
  MoveSearch& operator=(const MoveSearch&) = delete;

  /// Goes on until a sentence is lost or `budget`, which must be limited, is spent.
  [[nodiscard]] MoveEvidence examine(const MoveQuestion& question, Budget& budget);

  [[nodiscard]] LrOrigins& origins() { return origins_; }

 private:
  class Trial;

  const Sets& sets_;
  const LrTable& table_;
  LrOrigins origins_;
  MoveTrees trees_;
};

}  // namespace gramprobe::ambiguity
