#include "gramprobe/generate/sample/expander.hpp"

#include <map>
#include <optional>
#include <unordered_map>

#include "gramprobe/analysis/sets/recursion.hpp"

namespace gramprobe {
namespace {

/// A step towards using up a slack: take `production`, and give the child at `item` this `share`, and the
/// children before it nothing. Without an item, the production's detour is progress enough.
struct Escape {
  Production production{};
  std::optional<Item> item{};
  std::size_t share = 0;
};

/// Finds the shortest ways out of cycles, breadth first.
class Escapes {
 public:
  explicit Escapes(const LengthSets& lengths) : lengths_(lengths), grammar_(lengths.sets().grammar()) {}

  Escape from(Nonterminal symbol, std::size_t slack) {
    if (slack == 0) {
      return {lengths_.sets().yields().best_production(symbol)};
    }
    if (!known_.contains({symbol, slack})) {
      constexpr std::size_t kMostKnown = 500'000;
      if (known_.size() > kMostKnown) {
        known_.clear();
      }
      search(symbol, slack);
    }
    return known_.at({symbol, slack});
  }

 private:
  using Parents = std::unordered_map<Nonterminal, Item>;

  void search(Nonterminal root, std::size_t slack) {
    Parents parents{{root, Item()}};
    std::vector<Nonterminal> queue{root};
    for (std::size_t next = 0;; ++next) {
      Nonterminal symbol = queue.at(next);
      if (!known_.contains({symbol, slack}) && !look_under(symbol, slack, parents, queue)) {
        continue;
      }
      while (symbol != root) {
        const Item item = parents.at(symbol);
        symbol = grammar_.owner_of(item);
        known_[{symbol, slack}] = {grammar_.production_of(item), item, slack};
      }
      return;
    }
  }

  bool look_under(Nonterminal symbol, std::size_t slack, Parents& parents, std::vector<Nonterminal>& queue) {
    for (const Production production : grammar_.alternatives(symbol)) {
      if (!lengths_.fits(production, slack)) {
        continue;
      }
      if (const std::optional<Escape> escape = progress(production, slack)) {
        known_[{symbol, slack}] = *escape;
        return true;
      }
      for (Item item = grammar_.first_item(production); !grammar_.is_complete(item); item = item.next()) {
        const Symbol child = grammar_.symbol_at(item);
        if (child.is_nonterminal() && lengths_.can_share(item, slack, slack) &&
            parents.emplace(child.nonterminal(), item).second) {
          queue.push_back(child.nonterminal());
        }
      }
    }
    return false;
  }

  [[nodiscard]] std::optional<Escape> progress(Production production, std::size_t slack) const {
    if (lengths_.detour(production) > 0) {
      return Escape{production};
    }
    for (Item item = grammar_.first_item(production); !grammar_.is_complete(item); item = item.next()) {
      const bool can_divide =
          grammar_.symbol_at(item).is_nonterminal() && lengths_.bound(lengths_.after(item.next())) > 0;
      for (std::size_t share = 1; can_divide && share < slack; ++share) {
        if (lengths_.can_share(item, slack, share)) {
          return Escape{production, item, share};
        }
      }
    }
    return std::nullopt;
  }

  const LengthSets& lengths_;
  const Grammar& grammar_;
  std::map<std::pair<Nonterminal, std::size_t>, Escape> known_;
};

/// Where all options are equally likely, so many are drawn in hope of a fit, before all are looked at.
constexpr int kBlindTries = 4;

}  // namespace

class Expander::Run {
 public:
  Run(const Expander& owner, Lean lean, Random& random, Sample& out)
      : owner_(owner),
        grammar_(owner.grammar_),
        lengths_(owner.lengths_),
        yields_(lengths_.sets().yields()),
        appetites_(owner.appetites_),
        lean_(lean),
        random_(random),
        out_(out),
        open_(spare_frames()) {}

  [[gnu::flatten]] bool grow(Nonterminal root, std::size_t slack) {
    constexpr std::size_t kNodesPerToken = 100;
    const std::size_t plenty =
        out_.derivation.size() + (kNodesPerToken * (yields_.of(root).tokens + slack + 10));
    const std::size_t patience = owner_.has_cycles_ ? std::min(plenty, kNodeLimit / 2) : kNodeLimit;
    const std::size_t begin = out_.tokens.size();
    const std::size_t end = begin + yields_.of(root).tokens + slack;
    out_.tokens.resize(end + 2);
    Terminal* place = &out_.tokens[begin];
    std::size_t nodes = out_.derivation.size();
    for (Frame frame = enter(root, slack);;) {
      const Stretch& stretch = owner_.stretches_[frame.item];
      write_tokens(frame.item, stretch, place);
      place += stretch.token_count;
      if (stretch.stop.is_nonterminal()) {
        const std::size_t share = step_over(stretch, frame);
        if (++nodes < patience) [[likely]] {
          frame = enter(stretch.stop.nonterminal(), share);
        } else if (nodes < kNodeLimit) {
          frame = enter_in_haste(stretch.stop.nonterminal(), share);
        } else {
          return false;
        }
      } else if (open_.empty()) {
        out_.tokens.resize(end);
        return true;
      } else {
        frame = open_.back();
        open_.pop_back();
      }
    }
  }

 private:
  /// The rest of a production, and the slack that it has to use. No slack passes `kLengthLimit`.
  struct Frame {
    Item item{};
    std::uint32_t slack = 0;
    Item planned_end{};  ///< Of an escape: children before this take nothing, but the last `planned_share`.
    std::uint32_t planned_share = 0;
  };

  /// Many trees are so small that allocating a stack would take longer than growing them.
  static std::vector<Frame>& spare_frames() {
    thread_local std::vector<Frame> frames;
    frames.clear();
    return frames;
  }

  void write_tokens(Item item, const Stretch& stretch, Terminal* out) const {
    out[0] = stretch.first_tokens[0];
    out[1] = stretch.first_tokens[1];
    for (std::size_t index = stretch.first_tokens.size(); index < stretch.token_count; ++index) {
      out[index] = grammar_.symbol_at(Item(item.index() + index)).terminal();
    }
  }

  /// Returns the share of the stretch's nonterminal, and keeps what is left of the frame for later.
  std::size_t step_over(const Stretch& stretch, Frame frame) {
    if (stretch.ends_production) {
      return frame.slack;
    }
    const Item item(frame.item.index() + stretch.token_count);
    const std::size_t share = share_for(item, stretch, frame);
    frame.item = item.next();
    frame.slack -= static_cast<std::uint32_t>(share);
    open_.push_back(frame);
    return share;
  }

  Frame enter(Nonterminal symbol, std::size_t slack) {
    const Option& option = choose(symbol, slack);
    out_.derivation.push_back(option.production);
    return {option.first, static_cast<std::uint32_t>(slack - option.detour)};
  }

  [[gnu::noinline]] Frame enter_in_haste(Nonterminal symbol, std::size_t slack) {
    if (!escapes_) {
      escapes_.emplace(lengths_);
    }
    const Escape escape = escapes_->from(symbol, slack);
    out_.derivation.push_back(escape.production);
    return {.item = grammar_.first_item(escape.production),
            .slack = static_cast<std::uint32_t>(slack - lengths_.detour(escape.production)),
            .planned_end = escape.item ? escape.item->next() : Item(),
            .planned_share = static_cast<std::uint32_t>(escape.share)};
  }

  [[nodiscard]] bool fits(const Option& option, std::size_t slack) const {
    return option.detour <= slack && lengths_.has(option.slacks, slack - option.detour);
  }

  const Option& choose(Nonterminal symbol, std::size_t slack) {
    const std::vector<Option>& options = owner_.choices_[symbol][slack == 0 ? 0 : 1];
    if (options.size() == 1) {
      return options.front();
    }
    for (int tries = blind_tries_; tries > 0; --tries) {
      if (const Option& option = random_.pick(options); fits(option, slack)) {
        return option;
      }
    }
    return choose_by_weight(options, slack);
  }

  [[gnu::noinline]] const Option& choose_by_weight(std::span<const Option> options, std::size_t slack) {
    const Option* chosen = &options.front();
    double total = 0;
    for (const Option& option : options) {
      if (fits(option, slack)) {
        const double weight = (owner_.weights_.empty() ? 1 : owner_.weights_[option.production]) *
                              (appetites_ ? appetites_->weight(option.production, slack) : 1);
        total += weight;
        chosen = random_.fraction() * total <= weight ? &option : chosen;
      }
    }
    return *chosen;
  }

  std::size_t share_for(Item item, const Stretch& stretch, const Frame& frame) {
    if (item < frame.planned_end) [[unlikely]] {
      return item.next() == frame.planned_end ? frame.planned_share : 0;
    }
    const std::size_t slack = frame.slack;
    const std::size_t least = slack - std::min(frame.slack, stretch.rest.bound);
    const std::size_t most = std::min(frame.slack, stretch.child.bound);
    if (least == most) {
      return least;
    }
    const std::optional<std::size_t> wanted = appetites_ ? wanted_share(item, slack) : std::nullopt;
    std::size_t share = wanted ? std::clamp(*wanted, least, most) : least + leaning_below(most - least + 1);
    while (!lengths_.has(stretch.child, share) || !lengths_.has(stretch.rest, slack - share)) {
      share = share == least ? most : share - 1;
    }
    return share;
  }

  [[gnu::noinline]] std::optional<std::size_t> wanted_share(Item item, std::size_t slack) {
    return appetites_->share(item, slack, random_);
  }

  std::size_t leaning_below(std::size_t bound) {
    constexpr std::size_t kSmallShare = 12;
    if (lean_ == Lean::None || random_.one_in(8)) {
      return random_.below(bound);
    }
    const std::size_t small = random_.below(std::min(bound, kSmallShare));
    return lean_ == Lean::Right ? small : bound - 1 - small;
  }

  const Expander& owner_;
  const Grammar& grammar_;
  const LengthSets& lengths_;
  const ShortestYields& yields_;
  const std::optional<Appetites>& appetites_;
  Lean lean_;
  Random& random_;
  Sample& out_;
  std::vector<Frame>& open_;
  int blind_tries_ = owner_.weights_.empty() && !appetites_ ? kBlindTries : 0;
  std::optional<Escapes> escapes_;
};

Lean random_lean(Random& random) {
  if (random.one_in(2)) {
    return Lean::None;
  }
  return random.one_in(2) ? Lean::Left : Lean::Right;
}

Expander::Expander(const Sets& sets, std::size_t most_slack, Weights weights, Favour favour)
    : grammar_(sets.grammar()),
      lengths_(sets, most_slack),
      weights_(std::move(weights)),
      has_cycles_(!find_cycles(sets).empty()),
      choices_(grammar_.nonterminals().size()),
      stretches_(grammar_.items().size()) {
  if (favour == Favour::Structure) {
    appetites_.emplace(lengths_);
  }
  for (const Production production : grammar_.productions()) {
    add_stretches(production);
    const Nonterminal lhs = grammar_.lhs(production);
    const std::uint64_t detour = lengths_.detour(production);
    // All trees of ε spell the same, and a random one could be of any size.
    const bool is_needless = sets.is_nullable(lhs) && production != sets.yields().best_production(lhs);
    const Item first = grammar_.first_item(production);
    const Option option{production, first, detour, lengths_.summary(lengths_.after(first))};
    if (detour == 0 && !is_needless) {
      choices_[lhs][0].push_back(option);
    }
    if (detour <= most_slack && detour + option.slacks.bound > 0) {
      choices_[lhs][1].push_back(option);
    }
  }
}

void Expander::add_stretches(Production production) {
  for (std::size_t position = grammar_.rhs(production).size(); position-- > 0;) {
    const Item item = grammar_.item(production, position);
    const Symbol symbol = grammar_.symbol_at(item);
    Stretch& stretch = stretches_[item];
    if (symbol.is_nonterminal()) {
      stretch = {.stop = symbol,
                 .ends_production = grammar_.is_complete(item.next()),
                 .child = lengths_.summary(LengthSets::of(symbol.nonterminal())),
                 .rest = lengths_.summary(lengths_.after(item.next()))};
    } else {
      stretch = stretches_[item.next()];
      stretch.first_tokens = {symbol.terminal(), stretch.first_tokens[0]};
      ++stretch.token_count;
    }
  }
}

bool Expander::append(Nonterminal symbol, std::size_t slack, Lean lean, Random& random, Sample& out) const {
  const TreeSize shortest = lengths_.sets().yields().of(symbol);
  return shortest.productions <= kNodeLimit && shortest.tokens <= kLengthLimit &&
         Run(*this, lean, random, out).grow(symbol, slack);
}

}  // namespace gramprobe
