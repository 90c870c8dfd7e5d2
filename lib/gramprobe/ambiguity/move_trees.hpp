/// Whole trees for which an LR parser must take a given action, in a given state and on a given token.
///
/// The search starts with the production that the action belongs to and climbs to the start rule, along the
/// automaton's transitions backwards. A *site* is where it stands: a state, and a nonterminal that begins
/// there. After a reduction the token is *owed* until the rest of some production above opens with it. Each
/// way into a site gives one tree, finished by that site's shortest context, so the trees differ near the
/// action, where it matters. Time: O(e log e) in the automaton's items, once and then at most for each
/// search.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "gramprobe/ambiguity/lr_branches.hpp"
#include "gramprobe/analysis/sets/token_paths.hpp"

namespace gramprobe::ambiguity {

/// One action of one cell of the table.
struct LrMove {
  LrState state{};
  Terminal token{};
  LrAction action{};
};

class MoveTrees {
 public:
  /// `sets` may be of another grammar than the table's, if only the kinds of its terminals differ.
  MoveTrees(const Sets& sets, const LrTable& table, LrOrigins& origins);

  /// Roughly shortest first, and with repeats, for as long as `visit` returns true.
  void for_each(const LrMove& move, Budget& budget, const std::function<bool(const Derivation&)>& visit);

 private:
  class Climb;
  using SiteId = Id<struct MoveSiteTag>;

  struct Site {
    LrState state{};
    Nonterminal symbol{};
    TreeSize context = TreeSize::none();
    std::optional<std::pair<SiteId, Item>> parent{};
  };

  [[nodiscard]] SiteId site_of(LrState state, Nonterminal symbol) const;
  void find_contexts();

  const Sets& sets_;
  const LrTable& table_;
  LrOrigins& origins_;
  TokenPaths openings_;
  IdVector<SiteId, Site> sites_;  ///< By state, and then by symbol.
  IdVector<LrState, SiteId> first_sites_;
};

}  // namespace gramprobe::ambiguity
