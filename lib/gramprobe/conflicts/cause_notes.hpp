/// The cause of a conflict as notes, with its evidence checked by a second engine.
#pragma once

#include <vector>

#include "gramprobe/conflicts/causes.hpp"
#include "gramprobe/conflicts/cell_witness.hpp"
#include "gramprobe/parse/engines/earley.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe {

class CauseWriter {
 public:
  /// Keeps references to all. `preferred` is as for `usual_choice`.
  CauseWriter(const Language& language, const Sets& sets, TokenPaths& paths,
              std::span<const Production> preferred);

  /// For any cause but left recursion. What `witness` has shown is not shown again.
  [[nodiscard]] std::vector<Note> notes(const Conflict& conflict, const CellWitness& witness,
                                        bool names_token);

 private:
  Note lookahead_note(const Conflict& conflict);
  Note unbounded_note(const Conflict& conflict);
  std::vector<Note> ambiguity_notes(const Conflict& conflict, const CellWitness& witness);
  [[nodiscard]] Note picked_tree_note(const TwoTrees& trees, Production picked, bool needs_both) const;

  const Language& language_;
  const Grammar& grammar_;
  const Sets& sets_;
  TokenPaths& paths_;
  std::span<const Production> preferred_;
  Pumps pumps_;
  LookaheadSearch lookaheads_;
  EarleyParser earley_;
  Budget confirmations_{50'000'000};  ///< For all conflicts. Past it, evidence stands on its replay alone.
};

}  // namespace gramprobe
