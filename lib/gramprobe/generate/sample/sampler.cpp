#include "gramprobe/generate/sample/sampler.hpp"

#include <array>

namespace gramprobe {
namespace {

std::size_t slack_needed(const Sets& sets, Nonterminal start, const std::optional<LengthRange>& range) {
  if (!range) {
    return Sampler::kUsualSlack;
  }
  const std::uint64_t most = std::min(range->most, kLengthLimit);
  return most - std::min(most, sets.yields().of(start).tokens);
}

Nonterminal top_of(const Grammar& grammar, const Spine& path, Production last) {
  return path.empty() ? grammar.lhs(last) : grammar.owner_of(path.front());
}

/// The items from a start rule all the way down to `last`.
Spine spine_through(const Sets& sets, const ShortestContexts& contexts, const Spine& path, Production last) {
  Spine spine = contexts.spine(top_of(sets.grammar(), path, last));
  spine.insert(spine.end(), path.begin(), path.end());
  return spine;
}

/// A tree in preorder with holes in it: the productions on the way down to a target, and their other symbols.
class Skeleton {
 public:
  Skeleton(const Grammar& grammar, const Spine& spine, Production last) {
    parts_.reserve(4 * (spine.size() + 1));
    for (const Item item : spine) {
      add(grammar.production_of(item), grammar.before(item));
    }
    add(last, grammar.rhs(last));
    for (std::size_t level = spine.size(); level-- > 0;) {
      add(std::nullopt, grammar.after(spine[level].next()));
    }
  }

  /// Hands out as much of `slack` to the holes as it can.
  void share_out(std::size_t slack, const Expander& expander, Random& random) {
    const std::optional<Appetites>& appetites = expander.appetites();
    const auto symbol_of = [&](std::size_t hole) { return parts_[hole].symbol.nonterminal(); };
    const auto give = [&](std::size_t hole, std::size_t more) {
      const std::size_t before = parts_[hole].slack;
      parts_[hole].slack = expander.lengths().round_down(symbol_of(hole), before + more);
      slack -= parts_[hole].slack - before;
    };
    random.shuffle(holes_);
    for (const std::size_t hole : holes_) {
      give(hole, appetites ? appetites->share(symbol_of(hole), slack, random) : random.between(0, slack));
    }
    if (appetites) {
      std::ranges::stable_sort(holes_, std::greater(),
                               [&](std::size_t hole) { return appetites->of(symbol_of(hole)); });
    }
    for (const std::size_t hole : holes_) {
      give(hole, slack);
    }
  }

  bool fill(const Expander& expander, Random& random, Sample& out) const {
    out.clear();
    const Lean lean = random_lean(random);
    for (const Part& part : parts_) {
      if (part.production) {
        out.derivation.push_back(*part.production);
      } else if (part.symbol.is_terminal()) {
        out.tokens.push_back(part.symbol.terminal());
      } else if (!expander.append(part.symbol.nonterminal(), part.slack, lean, random, out)) {
        return false;
      }
    }
    return true;
  }

 private:
  struct Part {
    std::optional<Production> production{};
    Symbol symbol{};
    std::size_t slack = 0;
  };

  void add(std::optional<Production> production, Symbols symbols) {
    if (production) {
      parts_.push_back({.production = production});
    }
    for (const Symbol symbol : symbols) {
      if (symbol.is_nonterminal()) {
        holes_.push_back(parts_.size());
      }
      parts_.push_back({.symbol = symbol});
    }
  }

  std::vector<Part> parts_;
  std::vector<std::size_t> holes_;
};

}  // namespace

TreeSize size_through(const Sets& sets, const ShortestContexts& contexts, const Spine& path,
                      Production last) {
  TreeSize size = contexts.size(top_of(sets.grammar(), path, last)).whole + sets.yields().of(last);
  for (const Item item : path) {
    size = size + sets.yields().before(item) + sets.yields().after(item.next()) + kOneProduction;
  }
  return size;
}

Derivation shortest_through(const Sets& sets, const Spine& path, Production last) {
  Derivation inner{last};
  sets.yields().append_derivation(sets.grammar().rhs(last), inner);
  return sets.contexts().embed(spine_through(sets, sets.contexts(), path, last), inner);
}

Sampler::Sampler(const Sets& sets, Nonterminal start, const SamplerOptions& options)
    : sets_(sets),
      start_(start),
      range_(options.lengths),
      expander_(sets, slack_needed(sets, start, range_), options.weights, options.favour),
      contexts_(sets.grammar(), sets.yields(), {&start, 1}) {
  const std::uint64_t shortest = sets.yields().of(start).tokens;
  const std::uint64_t longest =
      std::min(shortest + expander_.lengths().most_slack(), std::uint64_t{kLengthLimit});
  for (std::size_t length = shortest; length <= longest; ++length) {
    if ((!range_ || range_->contains(length)) && expander_.lengths().has_length(start, length)) {
      lengths_.push_back(static_cast<std::uint32_t>(length));
    }
  }
  for (const Production production : sets.grammar().productions()) {
    const TreeSize size = size_through(sets, contexts_, {}, production);
    if (options.weights.empty() && size.can_build() && (!range_ || size.tokens <= range_->most)) {
      targets_.push_back(production);
    }
  }
}

std::size_t Sampler::random_length(Random& random) const {
  if (range_) {
    return random.pick(lengths_);
  }
  constexpr std::array<std::size_t, 4> kCeilings{15, 40, 80, kUsualSlack};
  const auto end = std::ranges::upper_bound(lengths_, lengths_.front() + random.pick(kCeilings));
  const auto draw = [&] { return lengths_[random.below(static_cast<std::size_t>(end - lengths_.begin()))]; };
  const std::uint32_t length = draw();
  return expander_.appetites() ? std::max(length, draw()) : length;  // A few characters hold no structure.
}

bool Sampler::sample(Random& random, Sample& out) const {
  if (lengths_.empty()) {
    return false;
  }
  const std::size_t length = random_length(random);
  if (range_) {
    return sample_of_length(length, random, out);
  }
  return sample_directed(length, random, out) || expand(length, random, out);
}

bool Sampler::sample_of_length(std::size_t length, Random& random, Sample& out) const {
  if (!expander_.lengths().has_length(start_, length) || (range_ && !range_->contains(length))) {
    return false;
  }
  return (sample_directed(length, random, out) && out.tokens.size() == length) || expand(length, random, out);
}

bool Sampler::sample_directed(std::size_t length, Random& random, Sample& out) const {
  return !targets_.empty() && random.one_in(2) &&
         sample_through({}, random.pick(targets_), length, random, out);
}

bool Sampler::expand(std::size_t length, Random& random, Sample& out) const {
  out.clear();
  return expander_.append(start_, length - sets_.yields().of(start_).tokens, random_lean(random), random,
                          out);
}

bool Sampler::sample_through(const Spine& path, Production last, std::size_t length, Random& random,
                             Sample& out) const {
  const TreeSize shortest = size_through(sets_, contexts_, path, last);
  // The caller has built the path already, so only what is added to it counts against the limit.
  if (!TreeSize{shortest.tokens, shortest.productions - path.size()}.can_build()) {
    return false;
  }
  Skeleton skeleton(sets_.grammar(), spine_through(sets_, contexts_, path, last), last);
  const std::size_t slack = length - std::min<std::size_t>(length, shortest.tokens);
  skeleton.share_out(slack, expander_, random);
  return skeleton.fill(expander_, random, out);
}

}  // namespace gramprobe
