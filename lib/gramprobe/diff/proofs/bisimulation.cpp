#include "gramprobe/diff/proofs/bisimulation.hpp"

#include <algorithm>
#include <set>

#include "gramprobe/diff/proofs/residuals.hpp"

namespace gramprobe::diff {
namespace {

using Cut = std::pair<Stack, Stack>;

/// The top of a stack, and the rest.
struct Halves {
  std::vector<Frame> head{};
  std::uint64_t norm = 0;
  Stack tail{};
};

class Bisimulation {
 public:
  Bisimulation(const Grammar& grammar, const Both<Nonterminal>& starts, Budget& budget)
      : yields_(grammar),
        budget_(budget),
        residuals_(grammar, yields_, budget),
        roots_{residuals_.of({&starts.before, 1}), residuals_.of({&starts.after, 1})} {}

  Attempt run() {
    while (true) {
      const std::optional<PairId> failed = walk();
      std::optional<Sentence> word = failed ? counterexample_at(*failed) : std::nullopt;
      if (budget_.exhausted()) {
        return {};
      }
      if (!failed || word || !pairs_[*failed].cut) {
        return {.is_proved = !failed, .counterexample = std::move(word)};
      }
      banned_.insert(*pairs_[*failed].cut);
    }
  }

 private:
  using PairId = Id<struct ResidualPairTag>;

  struct Pair {
    Both<Residual> residuals{};
    std::optional<PairId> parent{};
    Terminal letter = kEndOfInput;   ///< What was read since the parent: a letter,
    Residual skipped = kNoResidual;  ///< or a shortest word of this.
    std::optional<Cut> cut{};        ///< The last on the way here.

    /// `u γ = v` is not cut again. So every chain of cuts shortens the stacks, and none justifies itself.
    bool may_be_cut = true;
  };

  void add(const Pair& pair) {
    constexpr std::uint64_t kPairSteps = 3;
    budget_.spend(kPairSteps);
    if (pair.residuals.before != pair.residuals.after) {
      pairs_.add(pair);
    }
  }

  /// Union-find with path halving.
  Residual leader(Residual residual) {
    while (leaders_.size() <= residual.index()) {
      leaders_.add(Residual(leaders_.size()));
    }
    while (leaders_[residual] != residual) {
      leaders_[residual] = leaders_[leaders_[residual]];
      residual = leaders_[residual];
    }
    return residual;
  }

  /// The first pair that is plainly unequal.
  std::optional<PairId> walk() {
    pairs_ = {};
    budget_.spend(leaders_.size() / 8);
    leaders_ = {};
    add({.residuals = roots_});
    for (PairId id; id.index() < pairs_.size() && budget_.spend(); id = id.next()) {
      const auto [left, right] = pairs_[id].residuals;
      if (residuals_.norm(left) != residuals_.norm(right)) {
        return id;
      }
      const Both<Residual> leaders{leader(left), leader(right)};
      if (leaders.before != leaders.after && !cut(id)) {
        leaders_[leaders.after] = leaders.before;
        expand(id);
      }
    }
    return std::nullopt;
  }

  void expand(PairId id) {
    const Pair pair = pairs_[id];
    std::vector<Terminal> letters;
    std::ranges::set_union(residuals_.next_letters(pair.residuals.before),
                           residuals_.next_letters(pair.residuals.after), std::back_inserter(letters));
    for (const Terminal letter : letters) {
      add({.residuals = {residuals_.after(pair.residuals.before, Symbol(letter)),
                         residuals_.after(pair.residuals.after, Symbol(letter))},
           .parent = id,
           .letter = letter,
           .cut = pair.cut});
    }
  }

  /// The fewest frames whose words have at least `least` letters, and any after them that can be empty.
  Halves halve(Stack stack, std::uint64_t least) {
    Halves halves{.tail = stack};
    while (halves.tail != kEmptyStack && budget_.spend() &&
           (halves.norm < least || residuals_.norm(residuals_.top(halves.tail)) == 0)) {
      halves.head.push_back(residuals_.top(halves.tail));
      halves.norm += residuals_.norm(halves.head.back());
      halves.tail = residuals_.below(halves.tail);
    }
    return halves;
  }

  Stack stacked(const std::vector<Frame>& frames, Stack stack) {
    std::for_each(frames.rbegin(), frames.rend(),
                  [&](Frame frame) { stack = residuals_.push(frame, stack); });
    return stack;
  }

  Residual residual_of(const std::vector<Frame>& frames, Stack stack) {
    return residuals_.of(std::vector{stacked(frames, stack)});
  }

  /// γ: what is left of the longer head after a shortest word of the shorter.
  std::optional<Stack> overhang(const Halves& shorter, const Halves& longer) {
    if (shorter.norm == longer.norm) {
      return kEmptyStack;
    }
    Sentence word;
    residuals_.append_shortest(residual_of(shorter.head, kEmptyStack), word);
    const std::optional<Stack> rest =
        residuals_.only_stack(residuals_.after(residual_of(longer.head, kEmptyStack), word));
    if (!rest || residuals_.norm(*rest) != longer.norm - shorter.norm) {
      return std::nullopt;
    }
    return halve(*rest, 0).tail;
  }

  bool cut(PairId id) {
    const std::optional<Stack> left = residuals_.only_stack(pairs_[id].residuals.before);
    const std::optional<Stack> right = residuals_.only_stack(pairs_[id].residuals.after);
    if (!pairs_[id].may_be_cut || !left || !right || residuals_.norm(*left) >= TreeSize::kHuge) {
      return false;
    }
    Halves shorter = halve(*left, 1);
    Halves longer = halve(*right, 1);
    if (longer.norm < shorter.norm) {
      std::swap(shorter, longer);
    }
    const Cut heads(stacked(shorter.head, kEmptyStack), stacked(longer.head, kEmptyStack));
    const std::optional<Stack> rest =
        longer.tail == kEmptyStack || banned_.contains(heads) ? std::nullopt : overhang(shorter, longer);
    if (!rest) {
      return false;
    }
    add({.residuals = {residual_of(shorter.head, *rest), residual_of({}, heads.second)},
         .parent = id,
         .cut = heads,
         .may_be_cut = false});
    add({.residuals = {residual_of({}, shorter.tail),
                       residual_of(halve(*rest, TreeSize::kHuge).head, longer.tail)},
         .parent = id,
         .skipped = residual_of({}, heads.first),
         .cut = heads});
    return true;
  }

  Sentence word_to(PairId last) {
    std::vector<PairId> path;
    for (std::optional<PairId> id = last; id; id = pairs_[*id].parent) {
      path.push_back(*id);
    }
    Sentence word;
    std::ranges::reverse(path);
    for (const PairId id : path) {
      residuals_.append_shortest(pairs_[id].skipped, word);
      word.insert(word.end(), pairs_[id].letter == kEndOfInput ? 0 : 1, pairs_[id].letter);
    }
    return word;
  }

  /// Nothing if only a cut was at fault.
  std::optional<Sentence> counterexample_at(PairId failed) {
    const auto [left, right] = pairs_[failed].residuals;
    Sentence prefix = word_to(failed);
    residuals_.append_shortest(residuals_.norm(left) < residuals_.norm(right) ? left : right, prefix);
    for (const Version version : kVersions) {
      Sentence word = prefix;
      residuals_.append_shortest(residuals_.after(roots_[version], prefix), word);
      if (residuals_.accepts(residuals_.after(roots_.before, word)) !=
          residuals_.accepts(residuals_.after(roots_.after, word))) {
        return word;
      }
    }
    return std::nullopt;
  }

  ShortestYields yields_;
  Budget& budget_;
  Residuals residuals_;
  Both<Residual> roots_;
  std::set<Cut> banned_;
  IdVector<PairId, Pair> pairs_;
  IdVector<Residual, Residual> leaders_;
};

}  // namespace

Attempt prove_equality(const Grammar& merged, const Both<Nonterminal>& starts, Budget& budget) {
  budget.spend(merged.items().size());
  return Bisimulation(merged, starts, budget).run();
}

}  // namespace gramprobe::diff
