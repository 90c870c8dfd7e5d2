#include "gramprobe/generate/mutate/pump.hpp"

#include <array>
#include <unordered_map>

#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kMostNodes = 5'000'000;
constexpr int kTriesForANest = 12;

struct Loop {
  std::size_t outer;
  std::size_t inner;
};

/// The first nonterminal that is met twice on the way up from `node`.
std::optional<Loop> loop_above(const Grammar& grammar, DerivationView derivation,
                               const std::vector<Extent>& extents, std::size_t node) {
  std::unordered_map<Nonterminal, std::size_t> below;
  for (std::size_t above = node + 1; above-- > 0;) {
    if (extents[above].end > node) {
      if (const auto [found, is_new] = below.emplace(grammar.lhs(derivation[above]), above); !is_new) {
        return Loop{above, found->second};
      }
    }
  }
  return std::nullopt;
}

/// Of u v w x y, which are cut at `cuts`: u, v so many times, w, x so many times, y.
template <class Value>
std::vector<Value> repeated(const std::vector<Value>& all, std::array<std::size_t, 4> cuts,
                            std::size_t rounds) {
  std::vector<Value> result;
  result.reserve(all.size() + (rounds * (cuts[1] - cuts[0] + cuts[3] - cuts[2])));
  const auto append = [&](std::size_t begin, std::size_t end, std::size_t times) {
    for (; times > 0 && begin < end; --times) {
      result.insert(result.end(), all.data() + begin, all.data() + end);
    }
  };
  append(0, cuts[0], 1);
  append(cuts[0], cuts[1], rounds);
  append(cuts[1], cuts[2], 1);
  append(cuts[2], cuts[3], rounds);
  append(cuts[3], all.size(), 1);
  return result;
}

}  // namespace

std::optional<Sample> pumped(const Grammar& grammar, const Sample& sample, std::size_t rounds,
                             Random& random) {
  const Derivation& derivation = sample.derivation;
  const std::vector<Extent> extents = extents_of(grammar, derivation);
  // Lists far outnumber nests, which have tokens on both sides, so half the time a nest is sought.
  const auto is_nest = [&](Loop loop) {
    return extents[loop.outer].first_token < extents[loop.inner].first_token &&
           extents[loop.outer].end_token > extents[loop.inner].end_token;
  };
  std::optional<Loop> loop;
  for (int tries = random.one_in(2) ? 1 : kTriesForANest; tries > 0 && !(loop && is_nest(*loop)); --tries) {
    loop = loop_above(grammar, derivation, extents, random.below(derivation.size()));
  }
  if (!loop) {
    return std::nullopt;
  }
  const Extent& inner = extents[loop->inner];
  const Extent& outer = extents[loop->outer];
  rounds = std::min(rounds, 1 + (kMostNodes / (loop->inner - loop->outer + outer.end - inner.end)));
  return Sample{repeated(derivation, {loop->outer, loop->inner, inner.end, outer.end}, rounds),
                repeated(sample.tokens,
                         {outer.first_token, inner.first_token, inner.end_token, outer.end_token}, rounds)};
}

}  // namespace gramprobe
