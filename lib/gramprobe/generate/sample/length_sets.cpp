#include "gramprobe/generate/sample/length_sets.hpp"

#include <bit>
#include <deque>
#include <limits>
#include <span>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {
namespace {

using Word = std::uint64_t;

constexpr std::uint64_t kStepLimit = 2'000'000'000;
constexpr std::size_t kWordLimit = 32'000'000;

[[noreturn]] void refuse(std::size_t reached) {
  throw LimitError(
      {},
      "the lengths of this grammar's sentences follow no short pattern, and working them out for " +
          counted(reached, "token") + " passes the limit of " + counted(kStepLimit, "step") + " and 512 MB",
      "ask for shorter sentences");
}

}  // namespace

/// Fills one window. Each slack of each set is news once, and is then passed on to the sets built from it.
/// Sets are settled a strong component at a time, so one that is not recursive passes on all its news at
/// once.
class LengthSets::Solver {
 public:
  Solver(const LengthSets& owner, Budget& budget)
      : owner_(owner),
        budget_(budget),
        words_(owner.window_ / 64),
        bits_(owner.set_count_ * words_),
        news_(bits_.size()),
        states_(owner.set_count_, {.open_words = words_}) {}

  std::vector<Word> solve() {
    const Grammar& grammar = owner_.sets_.grammar();
    for (const Production production : grammar.productions()) {
      if (owner_.sets_.yields().of(production).exists()) {
        connect(production);
      }
    }
    components_ = strong_components(dependencies());
    merge(owner_.only_terminals(), 0, 1);
    std::vector<Set> order;
    for (const Set set : states_.ids()) {
      order.push_back(set);
    }
    std::ranges::stable_sort(order, {}, [&](Set set) { return components_.of[set.index()]; });
    for (std::size_t index = 0; index < order.size(); ++index) {
      component_ = components_.of[order[index].index()];
      if (states_[order[index]].has_news) {
        queue_.push_back(order[index]);
      }
      if (index + 1 == order.size() || components_.of[order[index + 1].index()] != component_) {
        settle_component();
      }
    }
    return std::move(bits_);
  }

 private:
  struct Sum {
    Set target;
    Set other;
  };

  struct Shift {
    Set target;
    std::size_t distance;
  };

  struct State {
    std::vector<Sum> sums{};
    std::vector<Shift> shifts{};
    std::size_t used_words = 0;  ///< Later words are empty.
    std::size_t open_words = 0;  ///< Later words are full.
    bool has_news = false;
  };

  void connect(Production production) {
    const Grammar& grammar = owner_.sets_.grammar();
    const Item first = grammar.first_item(production);
    if (owner_.detour(production) < owner_.window_) {
      states_[owner_.after(first)].shifts.push_back({of(grammar.lhs(production)), owner_.detour(production)});
    }
    for (Item item = first; !grammar.is_complete(item); item = item.next()) {
      const Symbol symbol = grammar.symbol_at(item);
      const Set whole = owner_.after(item);
      if (symbol.is_nonterminal() && whole != of(symbol.nonterminal())) {
        const Set rest = owner_.after(item.next());
        states_[of(symbol.nonterminal())].sums.push_back({whole, rest});
        states_[rest].sums.push_back({whole, of(symbol.nonterminal())});
      }
    }
  }

  [[nodiscard]] Digraph dependencies() const {
    Digraph graph{.size = states_.size()};
    for (const Set set : states_.ids()) {
      for (const Shift shift : states_[set].shifts) {
        graph.edges.emplace_back(shift.target.index(), set.index());
      }
      for (const Sum sum : states_[set].sums) {
        graph.edges.emplace_back(sum.target.index(), set.index());
      }
    }
    return graph;
  }

  void settle_component() {
    for (; !queue_.empty(); queue_.pop_front()) {
      const Set set = queue_.front();
      const std::span<Word> pending(&news_[set.index() * words_], words_);
      passing_.assign(pending.begin(), pending.end());
      std::ranges::fill(pending, 0);
      states_[set].has_news = false;
      pass_on(set, passing_);
    }
  }

  void pass_on(Set set, std::span<const Word> news) {
    constexpr std::uint64_t kCostOfAVisit = 8;
    budget_.spend(words_ + kCostOfAVisit);
    for (const Shift shift : states_[set].shifts) {
      add_shifted(shift.target, news, shift.distance);
    }
    for (const Sum sum : states_[set].sums) {
      const std::span<const Word> other(&bits_[sum.other.index() * words_], states_[sum.other].used_words);
      for (std::size_t word = 0; word < states_[sum.target].open_words; ++word) {
        for (Word left = news[word]; left != 0; left &= left - 1) {
          add_shifted(sum.target, other, (word * 64) + static_cast<std::size_t>(std::countr_zero(left)));
        }
      }
    }
  }

  void add_shifted(Set target, std::span<const Word> source, std::size_t distance) {
    const std::size_t first = distance / 64;
    const std::size_t end = std::min(states_[target].open_words, first + source.size() + 1);
    Word carry = 0;
    for (std::size_t word = first; word < end; ++word) {
      const Word bits = word - first < source.size() ? source[word - first] : 0;
      merge(target, word, (bits << (distance % 64)) | carry);
      carry = (bits >> 1U) >> (63 - (distance % 64));
    }
    if (!budget_.spend(end > first ? end - first : 1)) {
      refuse(owner_.window_);
    }
  }

  void merge(Set set, std::size_t word, Word bits) {
    const std::size_t row = set.index() * words_;
    bits &= ~bits_[row + word];
    if (bits == 0) {
      return;
    }
    bits_[row + word] |= bits;
    news_[row + word] |= bits;
    State& state = states_[set];
    state.used_words = std::max(state.used_words, word + 1);
    while (state.open_words > 0 && bits_[row + state.open_words - 1] == ~Word{0}) {
      --state.open_words;
    }
    if (!std::exchange(state.has_news, true) && components_.of[set.index()] == component_) {
      queue_.push_back(set);
    }
  }

  const LengthSets& owner_;
  Budget& budget_;
  std::size_t words_;
  std::vector<Word> bits_;
  std::vector<Word> news_;
  IdVector<Set, State> states_;
  Components components_;
  std::optional<std::uint32_t> component_;  ///< The one being settled, whose sets with news are in the queue.
  std::deque<Set> queue_;
  std::vector<Word> passing_;
};

LengthSets::LengthSets(const Sets& sets, std::size_t most_slack) : sets_(sets), most_slack_(most_slack) {
  const Grammar& grammar = sets.grammar();
  set_count_ = only_terminals().index() + 1;
  after_ = IdVector<Item, Set>(grammar.items().size(), only_terminals());
  for (const Production production : grammar.productions()) {
    const TreeSize size = sets.yields().of(production);
    detours_.add(size.exists() ? size.tokens - sets.yields().of(grammar.lhs(production)).tokens
                               : std::numeric_limits<std::uint64_t>::max());
    for (std::size_t position = grammar.rhs(production).size(); position-- > 0;) {
      const Item item = grammar.item(production, position);
      const Symbol symbol = grammar.symbol_at(item);
      after_[item] = after_[item.next()];
      if (symbol.is_nonterminal()) {
        after_[item] = after_[item] == only_terminals() ? of(symbol.nonterminal()) : Set(set_count_++);
      }
    }
  }
  for (Budget budget(kStepLimit);; window_ *= 2) {
    if (set_count_ * (window_ / 64) > kWordLimit) {
      refuse(window_);
    }
    bits_ = Solver(*this, budget).solve();
    if (const auto period = window_ > most_slack ? std::optional<std::size_t>(1) : find_period()) {
      period_ = *period;
      break;
    }
  }
  find_bounds();
}

std::optional<std::size_t> LengthSets::find_period() const {
  const auto is_unseen = [&](std::uint64_t detour) { return detour >= window_ / 4 && detour <= most_slack_; };
  if (std::ranges::any_of(detours_, is_unseen)) {
    return std::nullopt;
  }
  std::size_t period = 1;
  for (const Set set : IdRange<Set>(set_count_)) {
    for (const std::size_t known = period; !repeats(set, period);) {
      period += known;
      if (period > window_ / 4) {
        return std::nullopt;
      }
    }
  }
  return period;
}

bool LengthSets::repeats(Set set, std::size_t period) const {
  for (std::size_t slack = window_ / 4; slack + period < window_; ++slack) {
    if (has(set, slack) != has(set, slack + period)) {
      return false;
    }
  }
  return true;
}

void LengthSets::find_bounds() {
  const std::size_t words = window_ / 64;
  for (const Set set : IdRange<Set>(set_count_)) {
    std::size_t bound = 0;
    for (std::size_t word = 0; word < words; ++word) {
      if (const Word bits = bits_[(set.index() * words) + word]; bits != 0) {
        bound = (word * 64) + 63 - static_cast<std::size_t>(std::countl_zero(bits));
      }
    }
    const bool goes_on = most_slack_ >= window_ && bound >= window_ / 4;
    bounds_.add(goes_on ? most_slack_ : std::min(bound, most_slack_));
  }
}

LengthSets::Summary LengthSets::summary(Set set) const {
  const std::size_t words = window_ / 64;
  const Word* const first = &bits_[set.index() * words];
  bool has_all = std::all_of(first + 1, first + words, [](Word word) { return word == ~Word{0}; });
  for (std::size_t slack = window_; has_all && slack < window_ + period_; ++slack) {
    has_all = has(set, slack);
  }
  return {has_all ? *first : *first & ~(Word{1} << kLastBit), set,
          static_cast<std::uint32_t>(std::min(bound(set), kLengthLimit))};
}

bool LengthSets::has_length(Nonterminal symbol, std::size_t length) const {
  const std::uint64_t shortest = sets_.yields().of(symbol).tokens;
  return shortest <= length && length - shortest <= most_slack_ && has(of(symbol), length - shortest);
}

std::size_t LengthSets::round_down(Nonterminal symbol, std::size_t slack) const {
  slack = std::min(slack, bound(of(symbol)));
  while (slack > 0 && !has(of(symbol), slack)) {
    --slack;
  }
  return slack;
}

}  // namespace gramprobe
