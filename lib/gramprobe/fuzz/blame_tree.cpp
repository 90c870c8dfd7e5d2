// A *pivot* is a lowest node that can be replaced so that the input passes. The *core* is the lowest node
// that has all pivots under it and fails wherever it stands. If `null` is rejected, both are the node of
// `null`. If `31` is rejected as an hour, the pivot is the digit 3, which is fine elsewhere, and the core is
// the hour.

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/fuzz/blame.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kDeepRecursion =
    8;  ///< No shrunk input repeats a production so often unless size matters.
constexpr std::size_t kMostCuresTried = 12;  ///< At one node.

class TreeBlamer {
 public:
  TreeBlamer(Lab& lab, const Draft& draft)
      : lab_(lab),
        drafter_(lab.drafter()),
        grammar_(lab.grammar()),
        draft_(draft),
        extents_(extents_of(grammar_, draft.derivation)) {}

  Blame run() {
    if (!blame_size()) {
      find_pivots();
      pivots_.empty() ? blame_nothing() : blame_pivots();
    }
    return std::move(blame_);
  }

 private:
  [[nodiscard]] Production production_at(std::size_t node) const { return draft_.derivation[node]; }
  [[nodiscard]] Nonterminal symbol_at(std::size_t node) const { return grammar_.lhs(production_at(node)); }

  [[nodiscard]] bool is_character(std::size_t node) const {
    return grammar_.is_character_level() && extents_[node].end_token == extents_[node].first_token + 1;
  }

  [[nodiscard]] std::size_t parent_of(std::size_t node) const {
    std::size_t above = node - 1;
    while (extents_[above].end <= node) {
      --above;
    }
    return above;
  }

  /// The nodes of the production that stands most often above itself, from the top.
  [[nodiscard]] std::vector<std::size_t> longest_recursion() const {
    std::map<Production, std::vector<std::size_t>> open;
    std::pair<std::size_t, std::size_t> deepest;
    for (std::size_t node = 0; node < extents_.size(); ++node) {
      std::vector<std::size_t>& above = open[production_at(node)];
      while (!above.empty() && extents_[above.back()].end <= node) {
        above.pop_back();
      }
      above.push_back(node);
      if (drafter_.generator().sets().yields().best_production(symbol_at(node)) != production_at(node)) {
        deepest = std::max(deepest, {above.size(), node});
      }
    }
    std::vector<std::size_t> chain;
    for (std::size_t node = 0; node <= deepest.second; ++node) {
      if (production_at(node) == production_at(deepest.second) && extents_[node].end > deepest.second) {
        chain.push_back(node);
      }
    }
    return chain;
  }

  /// All nests overflow one stack, but each list may have an array of its own.
  bool blame_size() {
    const std::vector<std::size_t> chain = longest_recursion();
    if (chain.size() < kDeepRecursion) {
      return false;
    }
    const Extent& outer = extents_[chain.front()];
    const Extent& inner = extents_[chain.back()];
    const bool is_nest = std::min(inner.first_token - outer.first_token, outer.end_token - inner.end_token) >=
                         chain.size() - 1;
    const Production repeated = production_at(chain.front());
    const Nonterminal symbol = grammar_.lhs(repeated);
    blame_ = {.trigger = Trigger::Size,
              .suspect = repeated,
              .has_own_message = lab_.has_own_message(draft_, outer.first_token, outer.first_token + 2),
              .subject = is_nest ? "deep nesting" : "a long " + place_name(grammar_, symbol)};
    // Half as many, since the limit may come sooner where each round holds more.
    if (auto cure = drafter_.shortest(drafter_.generator().sets().yields().best_production(symbol))) {
      blame_.patterns.emplace_back(
          TreePattern{symbol, {{repeated, (chain.size() + 1) / 2}}, repeated, *cure});
    }
    return true;
  }

  [[nodiscard]] std::vector<Draft> shortest_alternatives(std::size_t node, std::size_t most) const {
    const ShortestYields& yields = drafter_.generator().sets().yields();
    std::vector<Production> productions;
    std::ranges::copy_if(grammar_.alternatives(symbol_at(node)), std::back_inserter(productions),
                         [&](Production production) { return yields.of(production).can_build(); });
    std::ranges::stable_sort(productions, {}, [&](Production production) { return yields.of(production); });
    std::vector<Draft> parts;
    for (std::size_t index = 0; index < std::min(productions.size(), most); ++index) {
      parts.push_back(drafter_.shortest(productions[index]).value());
    }
    return parts;
  }

  [[nodiscard]] Draft with(std::size_t node, const Draft& part) const {
    return drafter_.grafted(draft_, {{node, &part}});
  }

  void find_pivots() {
    for (std::size_t node = extents_.size(); node-- > 0;) {
      if (!pivots_.empty() && pivots_.begin()->first < extents_[node].end) {
        continue;
      }
      for (Draft& part : shortest_alternatives(node, kMostCuresTried)) {
        if (lab_.ask(with(node, part)) == Answer::Passes) {
          pivots_.emplace(node, std::move(part));
          break;
        }
      }
    }
  }

  void blame_nothing() {
    blame_.subject = "no rule";
    blame_.has_own_message = lab_.has_own_message(draft_, 0, draft_.tokens.size() - 1);
  }

  bool fails_everywhere(std::size_t node) {
    const Draft part = drafter_.subtree(draft_, node);
    return std::ranges::none_of(lab_.spots_of(production_at(node)), [&](const Lab::Spot& spot) {
      return lab_.ask(drafter_.grafted(spot.draft, {{spot.node, &part}})) == Answer::Passes;
    });
  }

  bool always_fails(Production production) {
    return std::ranges::none_of(lab_.spots_of(production), [&](const Lab::Spot& spot) {
      return lab_.ask(spot.draft) == Answer::Passes;
    });
  }

  void blame_pivots() {
    const std::size_t first = pivots_.begin()->first;
    const std::size_t last = pivots_.rbegin()->first;
    std::size_t fork = first;
    while (extents_[fork].end <= last) {
      fork = parent_of(fork);
    }
    std::size_t core = fork;
    while (core > 0 && !fails_everywhere(core)) {
      core = parent_of(core);
    }
    // A character that is fine elsewhere stands for the value that it is part of.
    const auto lifted = [&](std::size_t node) {
      for (; node > core && is_character(node); node = parent_of(node)) {
      }
      return node;
    };
    const TreePattern pattern = pattern_of(core, lifted(last));
    blame_.suspect = production_at(lifted(fork));
    const Draft passing = with(first, pivots_.begin()->second);
    blame_.has_own_message =
        lab_.has_own_message(draft_, extents_[first].first_token, extents_[last].end_token, &passing);
    blame_.patterns.emplace_back(pattern);
    if (lifted(fork) == last) {
      blame_.is_sure = core == last && always_fails(production_at(last));
      blame_.subject = subject_of(production_at(last));
      // One rule may have the same loop in several alternatives.
      if (grammar_.info(symbol_at(last)).construct == Construct::Loop &&
          !grammar_.rhs(production_at(last)).empty()) {
        blame_.keys.insert(shown_alternative(grammar_, production_at(last)) + " in " +
                           rule_name(grammar_, symbol_at(last)));
      }
      find_sharers(last, pattern);
    } else {
      blame_.subject = subject_of_several(lifted(fork));
      blame_.keys.insert(subject_of_several(core));
    }
  }

  [[nodiscard]] std::string subject_of(Production production) const {
    const bool is_set = grammar_.info(grammar_.lhs(production)).construct == Construct::Set;
    return fmt::format("{} as {}",
                       is_set && grammar_.is_character_level()
                           ? "a character"
                           : ticked(shown_alternative(grammar_, production)),
                       place_name(grammar_, grammar_.lhs(production)));
  }

  /// Which characters make a value wrong differs with each input, so they are not named.
  [[nodiscard]] std::string subject_of_several(std::size_t node) const {
    std::set<std::string> names;
    for (const auto& [pivot, cure] : pivots_) {
      names.insert(place_name(grammar_, symbol_at(pivot)));
    }
    const std::string rule = ticked(rule_name(grammar_, symbol_at(node)));
    return grammar_.is_character_level()
               ? "some " + rule
               : fmt::format("{} with {}", rule, listed(std::vector(names.begin(), names.end())));
  }

  /// It needs the productions on the way from the core to the pivots.
  [[nodiscard]] TreePattern pattern_of(std::size_t core, std::size_t victim) const {
    const auto& [last, cure] = *pivots_.rbegin();
    TreePattern pattern{.scope = symbol_at(core),
                        .victim = production_at(victim),
                        .cure = drafter_.subtree(with(last, cure), victim)};
    for (std::size_t node = core; node <= victim; ++node) {
      const auto pivot = pivots_.lower_bound(node);
      if (pivot->first < extents_[node].end && (is_character(core) || !is_character(node))) {
        ++pattern.needs[production_at(node)];
      }
    }
    return pattern;
  }

  void find_sharers(std::size_t pivot, const TreePattern& pattern) {
    std::vector<std::pair<Production, std::string>> failing;
    for (const Draft& part : shortest_alternatives(pivot, kMostSharersTried)) {
      if (const Production other = part.derivation.front(); other != pattern.victim) {
        if (std::optional<std::string> text = lab_.failing_text(with(pivot, part))) {
          failing.emplace_back(other, std::move(*text));
        }
      }
    }
    if (failing.size() + 1 < kLeastSharing) {
      return;
    }
    for (const auto& [other, text] : failing) {
      TreePattern sibling = pattern;
      if (--sibling.needs[pattern.victim] == 0) {
        sibling.needs.erase(pattern.victim);
      }
      ++sibling.needs[sibling.victim = other];
      blame_.patterns.emplace_back(std::move(sibling));
      blame_.keys.insert(subject_of(other));
      blame_.sharers.push_back({ticked(shown_alternative(grammar_, other)), text});
    }
  }

  Lab& lab_;
  const Drafter& drafter_;
  const Grammar& grammar_;
  const Draft& draft_;
  std::vector<Extent> extents_;
  std::map<std::size_t, Draft> pivots_;  ///< Each with what passed in its place.
  Blame blame_;
};

}  // namespace

Blame blame_tree(Lab& lab, const Draft& draft) {
  return TreeBlamer(lab, draft).run();
}

}  // namespace gramprobe
