#include "gramprobe/analysis/lr/annotations.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "gramprobe/analysis/lr/table.hpp"
#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/tuple_set.hpp"

namespace gramprobe {
namespace {

using Contribution = Annotation::Contribution;

// These weigh memory as much as time, so that the step limit bounds both.
constexpr std::uint64_t kStepsPerContribution = 60;
constexpr std::uint64_t kStepsPerFlow = 12;

/// As `outcome_of`, but for a tie under `%precedence`. The parser shifts there, and yet Bison splits states
/// as if it reduced.
Associativity against_shift(const Grammar& grammar, Production production, Terminal token) {
  const std::optional<Precedence>& reduced = grammar.info(production).precedence;
  const std::optional<Precedence>& shifted = grammar.info(token).precedence;
  const Associativity outcome = outcome_of(reduced, shifted);
  return outcome == Associativity::Unstated && reduced && shifted ? Associativity::Left : outcome;
}

/// Does one action win, whichever of the reductions are there?
bool is_decided(const Grammar& grammar, const Annotation& annotation) {
  if (!annotation.has_shift) {
    return annotation.contributions.empty() || annotation.contributions.front().is_always;
  }
  const Contribution* earliest = nullptr;
  bool may_reduce = false;
  for (const Contribution& each : annotation.contributions) {
    const Associativity outcome = against_shift(grammar, each.production, annotation.token);
    if (outcome == Associativity::Forbidden) {
      return each.is_always && !may_reduce;
    }
    if (earliest == nullptr && outcome != Associativity::Right) {
      earliest = &each;
    }
    if (outcome == Associativity::Left && each.is_always) {
      return earliest->is_always;
    }
    may_reduce = may_reduce || outcome == Associativity::Left;
  }
  return !may_reduce;
}

class Annotator {
 public:
  Annotator(const LrAutomaton& lalr, const LookaheadFlow& flow, Budget& budget)
      : lalr_(lalr),
        grammar_(lalr.grammar()),
        flow_(flow),
        budget_(budget),
        predecessors_(lalr.states().size()),
        annotations_(lalr.states().size()) {}

  Annotations run() && {
    find_kernel_lookaheads();
    for (const LrState state : lalr_.states()) {
      if (budget_.exhausted()) {
        break;
      }
      annotate_conflicts(state);
    }
    while (!pending_.empty() && !budget_.exhausted()) {
      const auto [state, number] = pending_.back();
      pending_.pop_back();
      const Annotation annotation = annotations_[state][number];
      for (const LrState before : predecessors_[state]) {
        record(before, carried_back(annotation, state, before));
      }
    }
    return std::move(annotations_);
  }

 private:
  [[nodiscard]] Digraph::Vertex vertex(LrState state, KernelPlace place) const {
    return first_vertices_[state] + place.index();
  }

  void find_kernel_lookaheads() {
    Digraph inclusions{.size = grammar_.terminals().size()};
    for (const LrState state : lalr_.states()) {
      first_vertices_.add(static_cast<Digraph::Vertex>(inclusions.size));
      inclusions.size += lalr_.kernel(state).size();
    }
    for (const LrState state : lalr_.states()) {
      const std::size_t before = inclusions.edges.size();
      for (const LrAutomaton::Transition& transition : lalr_.transitions(state)) {
        predecessors_[transition.target].push_back(state);
        include_flow(state, transition.target, inclusions);
      }
      if (!budget_.spend(kStepsPerFlow * (inclusions.edges.size() - before))) {
        return;
      }
    }
    kernel_lookaheads_ = InclusionSolution(inclusions, grammar_.terminals().size());
  }

  void include_flow(LrState state, LrState target, Digraph& inclusions) {
    Digraph::Vertex heir = first_vertices_[target];
    for (const Item item : lalr_.kernel(target)) {
      const LookaheadFlow::Source source = flow_.source_before(state, item);
      const auto [always, is_new] =
          set_vertices_.try_emplace(source.always, static_cast<Digraph::Vertex>(inclusions.size));
      if (is_new) {
        ++inclusions.size;
        for (const Terminal token : *source.always) {
          inclusions.edges.emplace_back(always->second, token.index());
        }
      }
      inclusions.edges.emplace_back(heir, always->second);
      for (const KernelPlace place : source.places) {
        inclusions.edges.emplace_back(heir, vertex(state, place));
      }
      ++heir;
    }
  }

  void annotate_conflicts(LrState state) {
    const auto reductions = lalr_.reductions(state);
    std::map<Terminal, Annotation> by_token;
    for (const auto& [production, lookaheads] : reductions) {
      const Item end = grammar_.item(production, grammar_.rhs(production).size());
      budget_.spend(lookaheads->size());
      for (const Terminal token : *lookaheads) {
        if (reductions.size() > 1 || lalr_.find(state, token) != nullptr) {
          Contribution contribution{production};
          add_source(state, flow_.source(state, end), token, contribution);
          by_token[token].contributions.push_back(std::move(contribution));
        }
      }
    }
    for (auto& [token, annotation] : by_token) {
      annotation.token = token;
      annotation.has_shift = lalr_.find(state, token) != nullptr;
      if (annotation.has_shift || annotation.contributions.size() > 1) {
        record(state, std::move(annotation));
      }
    }
  }

  void add_source(LrState state, const LookaheadFlow::Source& source, Terminal token, Contribution& out) {
    budget_.spend(1 + source.places.size());
    if (out.is_always || source.always->contains(token)) {
      out = {out.production, true};
      return;
    }
    for (const KernelPlace place : source.places) {
      if (kernel_lookaheads_[vertex(state, place)].contains(token)) {
        out.places.push_back(place);
      }
    }
  }

  Annotation carried_back(const Annotation& annotation, LrState state, LrState before) {
    Annotation carried{annotation.token, annotation.has_shift};
    for (const Contribution& later : annotation.contributions) {
      Contribution earlier{later.production, later.is_always};
      for (const KernelPlace place : later.places) {
        add_source(before, flow_.source_before(before, lalr_.kernel(state)[place.index()]), annotation.token,
                   earlier);
      }
      sort_distinct(earlier.places);
      if (earlier.is_always || !earlier.places.empty()) {
        carried.contributions.push_back(std::move(earlier));
      }
    }
    return carried;
  }

  void record(LrState state, Annotation annotation) {
    if (is_decided(grammar_, annotation)) {
      return;
    }
    std::vector<std::uint32_t> key{state.index(), annotation.token.index(), annotation.has_shift ? 1U : 0U};
    for (const Contribution& each : annotation.contributions) {
      key.push_back(each.production.index());
      key.push_back(static_cast<std::uint32_t>(each.places.size()));
      std::ranges::transform(each.places, std::back_inserter(key), &KernelPlace::index);
    }
    if (seen_.add(key).is_new) {
      budget_.spend(kStepsPerContribution * annotation.contributions.size() + key.size());
      pending_.emplace_back(state, annotations_[state].size());
      annotations_[state].push_back(std::move(annotation));
    }
  }

  const LrAutomaton& lalr_;
  const Grammar& grammar_;
  const LookaheadFlow& flow_;
  Budget& budget_;
  IdVector<LrState, std::vector<LrState>> predecessors_;
  IdVector<LrState, Digraph::Vertex> first_vertices_;
  std::map<const TerminalSet*, Digraph::Vertex> set_vertices_;
  InclusionSolution kernel_lookaheads_;  ///< In the LALR(1) automaton, and so the most that any copy has.
  Annotations annotations_;
  TupleSet seen_;
  std::vector<std::pair<LrState, std::size_t>> pending_;
};

}  // namespace

std::optional<Annotation::Winner> Annotation::winner(
    const Grammar& grammar, const std::function<bool(KernelPlace)>& has_token) const {
  std::optional<Production> earliest;
  for (const Contribution& each : contributions) {
    const Associativity outcome =
        has_shift ? against_shift(grammar, each.production, token) : Associativity::Left;
    if (outcome == Associativity::Right ||
        !(each.is_always || std::ranges::any_of(each.places, std::cref(has_token)))) {
      continue;
    }
    if (outcome == Associativity::Forbidden) {
      return Winner{Winner::Kind::Error};
    }
    earliest = earliest.value_or(each.production);
    if (outcome == Associativity::Left) {
      return Winner{Winner::Kind::Reduce, *earliest};
    }
  }
  return has_shift ? std::optional(Winner{Winner::Kind::Shift}) : std::nullopt;
}

Annotations annotate(const LrAutomaton& lalr, const LookaheadFlow& flow, Budget& budget) {
  return Annotator(lalr, flow, budget).run();
}

}  // namespace gramprobe
