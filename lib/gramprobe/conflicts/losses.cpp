#include "gramprobe/conflicts/losses.hpp"

#include <algorithm>
#include <stdexcept>
#include <unordered_map>

#include "gramprobe/analysis/ll/prefix_automaton.hpp"
#include "gramprobe/generate/sample/enumerator.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/parse/engines/earley.hpp"
#include "gramprobe/parse/engines/predictive.hpp"

namespace gramprobe {
namespace {

constexpr std::uint64_t kLossSteps = 10'000'000;    ///< For the witnesses, and again for their variations.
constexpr std::uint64_t kStepsForOne = 300'000;     ///< So that one conflict without a loss starves no other.
constexpr std::uint64_t kStepsForAll = 30'000'000;  ///< A large grammar has many groups and dear parses.
constexpr std::uint64_t kEnumerationSteps = 2'000'000;  ///< A last resort, and exponential in the length.
constexpr std::size_t kLongestEnumerated = 30;
constexpr std::size_t kMostVariations = 16;  ///< At one node, whose rule may have hundreds of keywords.

class LossFinder {
 public:
  LossFinder(const Sets& sets, const LlTable& table, std::span<const ConflictGroup> groups,
             std::span<const Production> preferred, const Effort& effort)
      : sets_(sets),
        grammar_(sets.grammar()),
        table_(table),
        preferred_(preferred),
        effort_(effort),
        predictive_(sets, table, {.preferred = {preferred.begin(), preferred.end()}}),
        earley_(sets),
        automaton_(sets),
        open_groups_(groups.size()) {
    losses_.of_group.resize(groups.size());
    for (std::size_t index = 0; index < groups.size(); ++index) {
      for (const Terminal token : groups[index].tokens) {
        group_of_.emplace(key_of(groups[index].example.nonterminal, token), index);
      }
    }
  }

  Losses run(std::span<const CellWitness> witnesses) {
    share_out(witnesses, &LossFinder::try_witness);
    share_out(witnesses, &LossFinder::try_variations);
    try_all_sentences();
    return std::move(losses_);
  }

 private:
  using Attempt = void (LossFinder::*)(std::size_t, const CellWitness&, const ChoiceWitness&, Budget&);

  /// A place where the usual choice leads nowhere.
  struct Correction {
    Cell cell;
    Production usual;
  };

  static std::uint64_t key_of(Nonterminal symbol, Terminal token) {
    return (std::uint64_t{symbol.index()} << 32U) | token.index();
  }

  [[nodiscard]] Production usual_in(const CellWitness& witness) const {
    const Cell& cell = witness.cell;
    return usual_choice(sets_, {cell.nonterminal, cell.token, table_.at(cell.nonterminal, cell.token)},
                        preferred_);
  }

  void share_out(std::span<const CellWitness> witnesses, Attempt attempt) {
    Budget budget = effort_.bounded().budget(kLossSteps);
    for (std::size_t group = 0; group < witnesses.size(); ++group) {
      const std::uint64_t steps = budget.remaining() / std::min(witnesses.size() - group, open_groups_ + 1);
      BudgetShare share(budget, std::min(steps, effort_.scaled(kStepsForOne)));
      for (const ChoiceWitness& choice : witnesses[group].choices) {
        if (witnesses[group].has_sentences && !losses_.of_group[group] &&
            choice.production != usual_in(witnesses[group])) {
          (this->*attempt)(group, witnesses[group], choice, share);
        }
      }
    }
  }

  void try_witness(std::size_t group, const CellWitness& witness, const ChoiceWitness& choice,
                   Budget& budget) {
    // The only tree of a sentence settles it at once, without a look at the other conflicts on the way.
    const Nonterminal start = grammar_.lhs(choice.derivation.front());
    BudgetShare own(shortcuts_, kStepsForOne);
    const ParseResult trees = earley_.parse(start, choice.tokens, Want::TwoTrees, own);
    if (trees.verdict == Verdict::Accepted && !trees.is_ambiguous) {
      record(group, start, {choice.tokens, usual_in(witness), witness.cell.token});
    } else {
      try_sentence(start, choice.tokens, budget);
    }
  }

  /// Changes one production after the choice.
  void try_variations(std::size_t group, const CellWitness& witness, const ChoiceWitness& choice,
                      Budget& budget) {
    const Derivation& tree = choice.derivation;
    for (std::size_t node = witness.node + 1; node < tree.size(); ++node) {
      const std::span<const Production> all = grammar_.alternatives(grammar_.lhs(tree[node]));
      for (const Production other : all.first(std::min(all.size(), kMostVariations))) {
        if (losses_.of_group[group] || !budget.spend()) {
          return;
        }
        const TreeSize size = sets_.yields().of(other);
        if (other != tree[node] && size.can_build() && budget.spend(tree.size() + size.productions)) {
          Derivation part{other};
          sets_.yields().append_derivation(grammar_.rhs(other), part);
          try_sentence(grammar_.lhs(tree.front()), yield_of(grammar_, splice(grammar_, tree, node, part)),
                       budget);
        }
      }
    }
  }

  void try_all_sentences() {
    if (open_groups_ == 0) {
      return;
    }
    Budget budget = effort_.bounded().budget(kEnumerationSteps);
    const LengthSets lengths(sets_, kLongestEnumerated);
    for (std::size_t length = 0; length <= kLongestEnumerated; ++length) {
      for (const Nonterminal start : grammar_.starts()) {
        const auto visit = [&](Tokens tokens) {
          return try_sentence(start, tokens, budget) && open_groups_ > 0;
        };
        if (!enumerate_sentences(lengths, start, length, budget, visit)) {
          return;
        }
      }
      losses_.searched_length = length;
    }
  }

  /// False if the budget ran out first.
  bool try_sentence(Nonterminal start, Tokens tokens, Budget& budget) {
    if (predictive_.parse(start, tokens, Want::Verdict, budget).verdict == Verdict::Accepted) {
      return true;
    }
    const std::optional<std::vector<Correction>> corrections = corrected_run(start, tokens, budget);
    if (!corrections) {
      return false;
    }
    for (const Correction& each : *corrections) {
      const auto group = group_of_.find(key_of(each.cell.nonterminal, each.cell.token));
      if (group != group_of_.end() && !losses_.of_group[group->second]) {
        record(group->second, start, {{tokens.begin(), tokens.end()}, each.usual, each.cell.token});
      }
    }
    return true;
  }

  /// Nothing if the run does not get through: a cycle can keep it going, and a long sentence fool it.
  std::optional<std::vector<Correction>> corrected_run(Nonterminal start, Tokens tokens, Budget& budget) {
    if (automaton_.is_full()) {
      automaton_.forget();
    }
    Sentence input(tokens.begin(), tokens.end());
    input.push_back(kEndOfInput);
    std::vector<Correction> corrections;
    std::vector<Symbol> stack{start};
    Tokens rest = input;
    while (!stack.empty() && budget.spend()) {
      const Symbol top = stack.back();
      stack.pop_back();
      if (top == rest.front()) {
        rest = rest.subspan(1);
        continue;
      }
      const std::optional<Production> taken =
          top.is_terminal() ? std::nullopt : choose(top.nonterminal(), stack, rest, corrections, budget);
      if (!taken) {
        return std::nullopt;
      }
      stack.insert(stack.end(), grammar_.rhs(*taken).rbegin(), grammar_.rhs(*taken).rend());
    }
    return stack.empty() && rest.size() == 1 ? std::optional(std::move(corrections)) : std::nullopt;
  }

  std::optional<Production> choose(Nonterminal symbol, Symbols stack, Tokens rest,
                                   std::vector<Correction>& corrections, Budget& budget) {
    const Cell cell{symbol, rest.front(), table_.at(symbol, rest.front())};
    if (cell.productions.size() < 2) {
      return cell.productions.empty() ? std::nullopt : std::optional(cell.productions.front());
    }
    const Tokens lookahead = rest.first(std::min(rest.size(), LookaheadMatcher::kLongest));
    LookaheadMatcher matcher(automaton_, lookahead, budget);
    const auto gets_through = [&](Production each) { return matcher.reach(each, stack) == lookahead.size(); };
    const Production usual = usual_choice(sets_, cell, preferred_);
    if (gets_through(usual)) {
      return usual;
    }
    corrections.push_back({cell, usual});
    const auto other = std::ranges::find_if(cell.productions, gets_through);
    return other == cell.productions.end() ? std::nullopt : std::optional(*other);
  }

  void record(std::size_t group, Nonterminal start, Loss loss) {
    const Tokens tokens = loss.tokens;
    BudgetShare budget(confirmations_, kLossSteps);
    if (predictive_.parse(start, tokens, Want::Verdict, budget).verdict == Verdict::Accepted ||
        earley_.parse(start, tokens, Want::Verdict, budget).verdict == Verdict::Rejected) {
      throw std::logic_error("the engines do not confirm that a conflict loses a sentence");
    }
    losses_.of_group[group] = std::move(loss);
    --open_groups_;
  }

  const Sets& sets_;
  const Grammar& grammar_;
  const LlTable& table_;
  std::span<const Production> preferred_;
  const Effort& effort_;
  PredictiveParser predictive_;
  EarleyParser earley_;
  PrefixAutomaton automaton_;
  std::unordered_map<std::uint64_t, std::size_t> group_of_;
  std::size_t open_groups_;
  Losses losses_;

  Budget shortcuts_ = effort_.bounded().budget(kStepsForAll);
  Budget confirmations_{kStepsForAll};  ///< Past it, a loss stands on the parse that found it.
};

}  // namespace

Losses find_losses(const Sets& sets, const LlTable& table, std::span<const ConflictGroup> groups,
                   std::span<const CellWitness> witnesses, std::span<const Production> preferred,
                   const Effort& effort) {
  return LossFinder(sets, table, groups, preferred, effort).run(witnesses);
}

}  // namespace gramprobe
