#include "gramprobe/generate/mutate/pump.hpp"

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

}  // namespace

std::optional<Derivation> pumped(const Grammar& grammar, DerivationView derivation, std::size_t rounds,
                                 Random& random) {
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
  const std::size_t inner_end = extents[loop->inner].end;
  const std::size_t outer_end = extents[loop->outer].end;
  rounds = std::min(rounds, 1 + (kMostNodes / (loop->inner - loop->outer + outer_end - inner_end)));
  Derivation result;
  const auto append = [&](std::size_t begin, std::size_t end, std::size_t times) {
    for (; times > 0; --times) {
      result.insert(result.end(), derivation.data() + begin, derivation.data() + end);
    }
  };
  append(0, loop->outer, 1);
  append(loop->outer, loop->inner, rounds);
  append(loop->inner, inner_end, 1);
  append(inner_end, outer_end, rounds);
  append(outer_end, derivation.size(), 1);
  return result;
}

}  // namespace gramprobe
