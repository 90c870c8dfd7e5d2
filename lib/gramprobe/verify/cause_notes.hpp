/// The cause of a conflict as notes, with its evidence checked by a second engine.
#pragma once

#include <string>
#include <vector>

#include "gramprobe/parse/earley.hpp"
#include "gramprobe/read/language.hpp"
#include "gramprobe/verify/conflict_causes.hpp"

namespace gramprobe {

class CauseWriter {
 public:
  /// Keeps references to all. `preferred` is as for `usual_choice`.
  CauseWriter(const Language& language, const Sets& sets, TokenPaths& paths,
              std::span<const Production> preferred);

  /// For any cause but left recursion. `opening` stands between "cause: " and the cause.
  [[nodiscard]] std::vector<Note> notes(const Conflict& conflict, const std::string& opening);

 private:
  Note lookahead_note(const Conflict& conflict);
  Note unbounded_note(const Conflict& conflict);
  std::vector<Note> ambiguity_notes(const Conflict& conflict);
  [[nodiscard]] Note picked_tree_note(const TwoTrees& trees, Production picked) const;

  const Language& language_;
  const Grammar& grammar_;
  const Sets& sets_;
  TokenPaths& paths_;
  std::span<const Production> preferred_;
  Pumps pumps_;
  LookaheadSearch lookaheads_;
  EarleyParser earley_;
};

}  // namespace gramprobe
