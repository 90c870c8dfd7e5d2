#include "gramprobe/ambiguity/move_trees.hpp"

#include <algorithm>
#include <set>

#include "gramprobe/base/min_queue.hpp"

namespace gramprobe::ambiguity {

/// One search, by A*: a site's shortest context is the estimate, and is exact unless the token is owed.
class MoveTrees::Climb {
 public:
  Climb(MoveTrees& trees, const LrMove& move, Budget& budget)
      : trees_(trees),
        automaton_(trees.table_.automaton()),
        grammar_(automaton_.grammar()),
        yields_(trees.sets_.yields()),
        move_(move),
        budget_(budget) {}

  void run(const std::function<bool(const Derivation&)>& visit) {
    begin();
    while (!queue_.empty() && budget_.spend(kStepsPerRung)) {
      const RungId id = queue_.pop().second;
      const Rung rung = rungs_[id];
      const bool is_at_end = move_.token == automaton_.end() && !trees_.sites_[rung.site].parent;
      if ((!rung.owes_token || is_at_end) && !visit(tree_of(id))) {
        return;
      }
      if (climbed_.emplace(rung.site, rung.owes_token).second) {
        climb_from(id);
      }
    }
  }

 private:
  using RungId = Id<struct RungTag>;
  static constexpr std::uint64_t kStepsPerRung = 10;  ///< A push on the queue.

  /// A production on the way up. `item` stands before the rung below, if there is one.
  struct Rung {
    Item item{};
    std::optional<RungId> below{};
    TreeSize size{};
    bool owes_token = false;
    bool pays_token = false;
    SiteId site{};
  };

  void begin() {
    if (move_.action) {
      begin_with(*move_.action, move_.state, grammar_.rhs(*move_.action).size());
      return;
    }
    if (automaton_.is_final(
            automaton_.go(move_.state, move_.token))) {  // To accept, any tree of the start rule serves.
      const Nonterminal start = automaton_.entry(move_.state).nonterminal();
      for (const Production production : automaton_.alternatives(start)) {
        begin_with(production, automaton_.initial(start).value(), 0);
      }
    }
    for (const Item item : automaton_.kernel(automaton_.go(move_.state, move_.token))) {
      begin_with(grammar_.production_of(item), move_.state, grammar_.position_of(item) - 1);
    }
  }

  void begin_with(Production production, LrState state, std::size_t position) {
    offer({.item = grammar_.item(production, position),
           .size = yields_.of(production),
           .owes_token = move_.action.has_value()},
          state);
  }

  /// For each state in which the production of an item of `state` can have begun.
  void offer(Rung rung, LrState state) {
    if (!rung.size.can_build()) {
      return;
    }
    for (const LrState origin : trees_.origins_.below(state, grammar_.position_of(rung.item))) {
      rung.site = trees_.site_of(origin, grammar_.owner_of(rung.item));
      const TreeSize whole = rung.size + trees_.sites_[rung.site].context;
      if (budget_.spend(kStepsPerRung) && whole.can_build()) {
        queue_.push(whole, rungs_.add(rung));
      }
    }
  }

  void climb_from(RungId id) {
    const Rung rung = rungs_[id];
    const Site& site = trees_.sites_[rung.site];
    for (const Item rest : automaton_.kernel(automaton_.go(site.state, site.symbol))) {
      const Item item(rest.index() - 1);
      const TreeSize left = rung.size + yields_.before(item) + kOneProduction;
      if (!rung.owes_token || trees_.sets_.is_nullable_after(rest)) {
        offer({item, id, left + yields_.after(rest), rung.owes_token}, site.state);
      }
      if (rung.owes_token && move_.token != kEndOfInput) {
        offer({item, id, left + trees_.openings_.opening_size(rest), false, true}, site.state);
      }
    }
  }

  [[nodiscard]] Derivation tree_of(RungId id) const {
    std::vector<Rung> spine;
    for (auto above = trees_.sites_[rungs_[id].site].parent; above;
         above = trees_.sites_[above->first].parent) {
      spine.push_back({.item = above->second});
    }
    std::ranges::reverse(spine);
    for (; rungs_[id].below; id = *rungs_[id].below) {
      spine.push_back(rungs_[id]);
    }
    Derivation tree;
    for (const Rung& rung : spine) {
      tree.push_back(grammar_.production_of(rung.item));
      yields_.append_derivation(grammar_.before(rung.item), tree);
    }
    tree.push_back(grammar_.production_of(rungs_[id].item));
    yields_.append_derivation(grammar_.rhs(tree.back()), tree);
    for (auto rung = spine.rbegin(); rung != spine.rend(); ++rung) {
      if (rung->pays_token) {
        trees_.openings_.append_opening(rung->item.next(), tree);
      } else {
        yields_.append_derivation(grammar_.after(rung->item.next()), tree);
      }
    }
    return tree;
  }

  MoveTrees& trees_;
  const LrAutomaton& automaton_;
  const Grammar& grammar_;
  const ShortestYields& yields_;
  LrMove move_;
  Budget& budget_;
  IdVector<RungId, Rung> rungs_;
  MinQueue<TreeSize, RungId> queue_;
  std::set<std::pair<SiteId, bool>> climbed_;
};

MoveTrees::MoveTrees(const Sets& sets, const LrTable& table, LrOrigins& origins)
    : sets_(sets), table_(table), origins_(origins), openings_(sets) {
  for (const LrState state : table.automaton().states()) {
    first_sites_.add(SiteId(sites_.size()));
    for (const auto& [symbol, target] : table.automaton().transitions(state)) {
      if (symbol.is_nonterminal()) {
        sites_.add({state, symbol.nonterminal()});
      }
    }
  }
  first_sites_.add(SiteId(sites_.size()));
  find_contexts();
}

MoveTrees::SiteId MoveTrees::site_of(LrState state, Nonterminal symbol) const {
  const auto found = std::ranges::lower_bound(sites_.begin() + first_sites_[state].index(),
                                              sites_.begin() + first_sites_[state.next()].index(), symbol, {},
                                              &Site::symbol);
  return SiteId(static_cast<std::size_t>(found - sites_.begin()));
}

void MoveTrees::find_contexts() {
  const LrAutomaton& automaton = table_.automaton();
  const Grammar& grammar = automaton.grammar();
  MinQueue<TreeSize, SiteId> queue;
  const auto offer = [&](SiteId id, TreeSize size, std::optional<std::pair<SiteId, Item>> parent) {
    if (size < sites_[id].context) {
      sites_[id].context = size;
      sites_[id].parent = parent;
      queue.push(size, id);
    }
  };
  const auto descend = [&](SiteId id, Production production) {
    LrState state = sites_[id].state;
    for (Item item = grammar.first_item(production); !grammar.is_complete(item); item = item.next()) {
      const Symbol symbol = grammar.symbol_at(item);
      if (symbol.is_nonterminal()) {
        const TreeSize around = sets_.yields().before(item) + sets_.yields().after(item.next());
        offer(site_of(state, symbol.nonterminal()), sites_[id].context + around + kOneProduction,
              std::pair(id, item));
      } else if (table_.forbids(state, symbol.terminal(), std::nullopt)) {
        return;
      }
      state = automaton.go(state, symbol);
    }
  };
  for (const Nonterminal start : grammar.starts()) {
    offer(site_of(automaton.initial(start).value(), start), {}, std::nullopt);
  }
  while (!queue.empty()) {
    const auto [size, id] = queue.pop();
    if (size != sites_[id].context) {
      continue;
    }
    for (const Production production : automaton.alternatives(sites_[id].symbol)) {
      descend(id, production);
    }
  }
}

void MoveTrees::for_each(const LrMove& move, Budget& budget,
                         const std::function<bool(const Derivation&)>& visit) {
  if (move.action && move.token != kEndOfInput) {
    openings_.focus(move.token);
  }
  Climb(*this, move, budget).run(visit);
}

}  // namespace gramprobe::ambiguity
