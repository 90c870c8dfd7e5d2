#include "gramprobe/crosscheck/crosscheck.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/parallel.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/conflicts/causes.hpp"
#include "gramprobe/conflicts/cell_witness.hpp"
#include "gramprobe/generate/mutate/near_miss.hpp"
#include "gramprobe/generate/sample/sampler.hpp"
#include "gramprobe/generate/sample/usable_rules.hpp"
#include "gramprobe/generate/shrink/by_cause.hpp"
#include "gramprobe/generate/shrink/shrink.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kBatch = 1024;  ///< Inputs judged between two looks at the findings.
constexpr std::size_t kMostReported = 10;
constexpr double kLookaheadShare = 0.1;         ///< Small, since without a k only one parser is left out.
constexpr std::uint64_t kShrinkingTries = 500;  ///< Each runs all engines.

/// Inputs of each kind. One costs about as much as the grammar is large, so a very large one gets fewer.
constexpr std::size_t kUsualStrings = 20'000;
constexpr std::size_t kUsualCells = 2000;
constexpr std::size_t kUsualSentences = 1000;
constexpr std::size_t kOrdinaryItems = 3000;

/// CYK is cubic, so inputs stay short; in a huge grammar it may have every rule to look at for each span.
constexpr std::size_t kLongestInput = 400;
constexpr std::size_t kUsualLength = 12;  ///< Of the strings that are all tried.
constexpr std::size_t kSlack = 30;        ///< Of a random sentence, over the shortest.
constexpr std::size_t kHugeItems = 50'000;
constexpr std::size_t kLengthIfHuge = 4;

struct Trial {
  Nonterminal start;
  Sentence tokens;
  std::size_t* count = nullptr;  ///< Of its kind of input, which it adds to once it is checked.
};

/// The least k, or 1 if a short search finds none.
std::size_t lookahead_for(const Sets& sets, const LlTable& table, const Effort& effort) {
  if (!find_left_recursion(sets).empty()) {
    return 1;
  }
  return enough_for_all(find_causes(sets, table, conflicting_cells(sets.grammar(), table),
                                    effort.bounded(kLookaheadShare)),
                        &Conflict::k)
      .value_or(1);
}

class Crosschecker {
 public:
  Crosschecker(const Sets& sets, const LlTable& table, const CrosscheckOptions& options)
      : sets_(sets),
        grammar_(sets.grammar()),
        table_(table),
        options_(options),
        k_(options.table != nullptr ? 1 : lookahead_for(sets, table, options.effort)),
        test_(sets, table, options.table != nullptr ? *options.table : table, options.effort, k_),
        alphabet_(input_tokens(sets)) {}

  CrosscheckResult run() {
    result_.k = k_;
    try_all_strings();
    try_cells();
    for (const Nonterminal start : grammar_.starts()) {
      try_random_sentences(start);
    }
    flush();
    if (result_.checked + result_.unchecked > 0 && !test_.runs_lr()) {
      result_.has_run_lr = false;
      result_.gave_up[static_cast<std::size_t>(Engine::Lr)] = 0;
    }
    if (result_.exhaustive_length >= shortest_unchecked_) {
      result_.exhaustive_length =
          shortest_unchecked_ > 0 ? std::optional(shortest_unchecked_ - 1) : std::nullopt;
    }
    result_.disagreements = shortest_first(disagreements_, kMostReported);
    result_.losses = shortest_first(losses_, kMostReported);
    std::ranges::for_each(result_.disagreements, [&](Judgement& judgement) { shrink(judgement); });
    return std::move(result_);
  }

 private:
  [[nodiscard]] std::size_t share_of(std::size_t inputs) const {
    return options_.effort.scaled(inputs * kOrdinaryItems /
                                  std::max(kOrdinaryItems, grammar_.items().size()));
  }

  [[nodiscard]] std::size_t affordable(std::size_t length) const {
    return grammar_.items().size() > kHugeItems ? kLengthIfHuge : length;
  }

  [[nodiscard]] bool is_over() const {
    return disagreements_.size() >= kMostReported || has_passed(options_.effort.deadline);
  }

  /// The greatest length, `longest` at most, up to which there are no more than `most` strings.
  [[nodiscard]] std::size_t length_within(std::size_t longest, std::size_t most) const {
    std::size_t length = 0;
    for (std::size_t total = 1, count = 1; length < longest; ++length) {
      count *= alphabet_.size();
      total += count;
      if (total > most / grammar_.starts().size()) {
        break;
      }
    }
    return length;
  }

  [[nodiscard]] std::size_t exhaustive_length() const {
    if (!options_.length) {
      return length_within(affordable(kUsualLength),
                           std::min(share_of(kUsualStrings), CrosscheckOptions::kStringLimit));
    }
    const std::size_t most =
        length_within(std::min(*options_.length, kLongestInput), CrosscheckOptions::kStringLimit);
    if (most < *options_.length) {
      throw LimitError({}, fmt::format("the limit is {}, which here means a length of {}",
                                       counted(CrosscheckOptions::kStringLimit, "string"), most));
    }
    return most;
  }

  void try_all_strings() {
    const std::size_t longest = exhaustive_length();
    for (std::size_t length = 0; length <= longest && (length == 0 || !alphabet_.empty()); ++length) {
      std::vector<std::size_t> digits(length);
      for (bool has_next = true; has_next;) {
        if (is_over()) {
          return;
        }
        Sentence tokens;
        std::ranges::transform(digits, std::back_inserter(tokens),
                               [&](std::size_t digit) { return alphabet_[digit]; });
        for (const Nonterminal start : grammar_.starts()) {
          add({start, tokens});
        }
        has_next = std::ranges::any_of(
            digits, [&](std::size_t& digit) { return (++digit %= alphabet_.size()) != 0; });
      }
      result_.exhaustive_length = length;
    }
  }

  /// A user's table gets every cell tried; our own, an even spread of them.
  void try_cells() {
    const std::span<const Cell> all = table_.cells();
    const std::size_t stride = options_.table != nullptr ? 1 : 1 + all.size() / share_of(kUsualCells);
    std::vector<Cell> cells;
    for (std::size_t index = 0; index < all.size() && !is_over(); index += stride) {
      Cell& cell = cells.emplace_back(all[index]);
      cell.productions = cell.productions.first(std::min<std::size_t>(cell.productions.size(), 4));
      if (cells.size() == kBatch || index + stride >= all.size()) {
        std::ranges::for_each(witness_cells(sets_, cells),
                              [&](const CellWitness& witness) { try_witness(witness); });
        cells.clear();
      }
    }
  }

  void try_witness(const CellWitness& witness) {
    for (const ChoiceWitness& choice : witness.choices) {
      if (witness.has_sentences && choice.tokens.size() <= kLongestInput) {
        add({grammar_.lhs(choice.derivation.front()), choice.tokens, &result_.sentences});
      }
    }
  }

  void try_random_sentences(Nonterminal start) {
    const TreeSize shortest = sets_.yields().of(start);
    if (!shortest.can_build() || shortest.tokens > kLongestInput) {
      return;
    }
    const Sampler sampler(sets_, start,
                          {.lengths = LengthRange{shortest.tokens, shortest.tokens + affordable(kSlack)}});
    const NearMisses near_misses(sets_);
    Sample sample;
    for (std::size_t index = 0; index < options_.count.value_or(share_of(kUsualSentences)) && !is_over();
         ++index) {
      Random random(options_.effort.seed, index);
      if (!sampler.sample(random, sample)) {
        continue;
      }
      add({start, sample.tokens, &result_.sentences});
      if (const std::optional<Edit> edit =
              near_misses.random_edit(sample.tokens, random, sample.derivation)) {
        add({start, edited(sample.tokens, *edit), &result_.near_misses});
      }
    }
  }

  void add(Trial trial) {
    pending_.push_back(std::move(trial));
    if (pending_.size() == kBatch) {
      flush();
    }
  }

  void flush() {
    std::vector<Judgement> judgements(pending_.size());
    parallel_for(pending_.size(), options_.effort.jobs, [&](std::size_t index) {
      judgements[index] = test_.judge(pending_[index].start, pending_[index].tokens);
    });
    const std::vector<Trial> trials = std::exchange(pending_, {});
    for (std::size_t index = 0; index < trials.size(); ++index) {
      const Judgement& judgement = judgements[index];
      tally(trials[index], judgement);
      if (!judgement.fault.empty()) {
        keep_shorter(disagreements_, cause_of(judgement), judgement);
      } else if (judgement.losing_guess) {
        keep_shorter(losses_, judgement.losing_guess->taken, judgement);
      }
    }
  }

  void tally(const Trial& trial, const Judgement& judgement) {
    ++(judgement.is_checked ? result_.checked : result_.unchecked);
    for (std::size_t engine = 0; engine < kEngines.size(); ++engine) {
      result_.gave_up[engine] += judgement.verdicts[engine] == Verdict::GaveUp ? 1U : 0U;
    }
    if (!judgement.is_checked) {
      shortest_unchecked_ = std::min(shortest_unchecked_, judgement.tokens.size());
    } else if (trial.count != nullptr) {
      ++*trial.count;
    }
  }

  [[nodiscard]] static std::string cause_of(const Judgement& judgement) {
    const std::optional<Cell>& cell = judgement.wrong_cell;
    return cell ? fmt::format("{} {}", cell->nonterminal.index(), cell->token.index()) : judgement.fault;
  }

  void shrink(Judgement& judgement) const {
    Budget budget(kShrinkingTries);
    const Sentence tokens = shrink_list(judgement.tokens, budget, [&](Tokens candidate) {
      return cause_of(test_.judge(judgement.start, candidate)) == cause_of(judgement);
    });
    judgement = test_.judge(judgement.start, tokens);
  }

  const Sets& sets_;
  const Grammar& grammar_;
  const LlTable& table_;
  const CrosscheckOptions& options_;
  std::size_t k_;
  DifferentialTest test_;
  Sentence alphabet_;
  std::vector<Trial> pending_;
  std::map<std::string, Judgement> disagreements_;
  std::map<Production, Judgement> losses_;
  std::size_t shortest_unchecked_ = std::numeric_limits<std::size_t>::max();
  CrosscheckResult result_;
};

}  // namespace

CrosscheckResult crosscheck(const Sets& sets, const LlTable& table, const CrosscheckOptions& options) {
  return Crosschecker(sets, table, options).run();
}

}  // namespace gramprobe
