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
        out_(out) {}

  bool grow(Nonterminal root, std::size_t slack) {
    constexpr std::size_t kNodesPerToken = 100;
    const std::size_t plenty =
        out_.derivation.size() + (kNodesPerToken * (yields_.of(root).tokens + slack + 10));
    const std::size_t patience = owner_.has_cycles_ ? std::min(plenty, kNodeLimit / 2) : kNodeLimit;
    const std::size_t end = out_.tokens.size() + yields_.of(root).tokens + slack;
    std::size_t written = out_.tokens.size();
    out_.tokens.resize(end + 2);
    open_.reserve(64);
    for (Frame frame = enter(root, slack);;) {
      const Stretch& stretch = owner_.stretches_[frame.item];
      write_tokens(frame.item, stretch, &out_.tokens[written]);
      written += stretch.token_count;
      if (stretch.stop.is_nonterminal()) {
        const std::size_t share = step_over(Item(frame.item.index() + stretch.token_count), frame);
        if (out_.derivation.size() < patience) {
          frame = enter(stretch.stop.nonterminal(), share);
        } else if (out_.derivation.size() < kNodeLimit) {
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
  /// The rest of a production, and the slack that it has to use.
  struct Frame {
    Item item{};
    Item planned_end{};  ///< Of an escape: children before this take nothing, but the last `planned_share`.
    std::size_t slack = 0;
    std::size_t planned_share = 0;
  };

  void write_tokens(Item item, const Stretch& stretch, Terminal* out) const {
    std::ranges::copy(stretch.first_tokens, out);
    for (std::size_t index = stretch.first_tokens.size(); index < stretch.token_count; ++index) {
      out[index] = grammar_.symbol_at(Item(item.index() + index)).terminal();
    }
  }

  /// Returns the share of the nonterminal at `item`, and keeps what is left of the frame for later.
  std::size_t step_over(Item item, Frame frame) {
    const std::size_t share = share_for(item, frame);
    frame.item = item.next();
    frame.slack -= share;
    if (!grammar_.is_complete(frame.item)) {
      open_.push_back(frame);
    }
    return share;
  }

  Frame enter(Nonterminal symbol, std::size_t slack) {
    const Production production = choose(symbol, slack);
    out_.derivation.push_back(production);
    return {.item = grammar_.first_item(production), .slack = slack - lengths_.detour(production)};
  }

  Frame enter_in_haste(Nonterminal symbol, std::size_t slack) {
    if (!escapes_) {
      escapes_.emplace(lengths_);
    }
    const Escape escape = escapes_->from(symbol, slack);
    out_.derivation.push_back(escape.production);
    return {.item = grammar_.first_item(escape.production),
            .planned_end = escape.item ? escape.item->next() : Item(),
            .slack = slack - lengths_.detour(escape.production),
            .planned_share = escape.share};
  }

  Production choose(Nonterminal symbol, std::size_t slack) {
    const Choices& choices = owner_.choices_[symbol];
    const std::vector<Production>& candidates = slack == 0 ? choices.shortest : choices.longer;
    if (candidates.size() == 1) {
      return candidates.front();
    }
    for (int tries = owner_.weights_.empty() && !appetites_ ? 4 : 0; tries > 0; --tries) {
      const Production production = random_.pick(candidates);
      if (slack == 0 || lengths_.fits(production, slack)) {
        return production;
      }
    }
    Production chosen{};
    double total = 0;
    for (const Production production : candidates) {
      if (lengths_.fits(production, slack)) {
        const double weight = (owner_.weights_.empty() ? 1 : owner_.weights_[production]) *
                              (appetites_ ? appetites_->weight(production, slack) : 1);
        total += weight;
        chosen = random_.fraction() * total <= weight ? production : chosen;
      }
    }
    return chosen;
  }

  std::size_t share_for(Item item, const Frame& frame) {
    if (item < frame.planned_end) {
      return item.next() == frame.planned_end ? frame.planned_share : 0;
    }
    const std::size_t slack = frame.slack;
    const auto [least, most] = lengths_.share_bounds(item, slack);
    if (least == most) {
      return least;
    }
    const std::optional<std::size_t> wanted =
        appetites_ ? appetites_->share(item, slack, random_) : std::nullopt;
    std::size_t share = wanted ? std::clamp(*wanted, least, most) : least + leaning_below(most - least + 1);
    while (!lengths_.can_share(item, slack, share)) {
      share = share == least ? most : share - 1;
    }
    return share;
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
  std::vector<Frame> open_;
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
    if (detour == 0 && !is_needless) {
      choices_[lhs].shortest.push_back(production);
    }
    if (detour <= most_slack &&
        detour + lengths_.bound(lengths_.after(grammar_.first_item(production))) > 0) {
      choices_[lhs].longer.push_back(production);
    }
  }
}

void Expander::add_stretches(Production production) {
  for (std::size_t position = grammar_.rhs(production).size(); position-- > 0;) {
    const Item item = grammar_.item(production, position);
    const Symbol symbol = grammar_.symbol_at(item);
    const Stretch& rest = stretches_[item.next()];
    stretches_[item] =
        symbol.is_nonterminal()
            ? Stretch{.stop = symbol}
            : Stretch{{symbol.terminal(), rest.first_tokens[0]}, rest.token_count + 1, rest.stop};
  }
}

bool Expander::append(Nonterminal symbol, std::size_t slack, Lean lean, Random& random, Sample& out) const {
  const TreeSize shortest = lengths_.sets().yields().of(symbol);
  return shortest.productions <= kNodeLimit && shortest.tokens <= kLengthLimit &&
         Run(*this, lean, random, out).grow(symbol, slack);
}

}  // namespace gramprobe
