// Playing a counterexample out as sentences and derivations.

#include <algorithm>
#include <stdexcept>

#include "gramprobe/conflicts/counterexample.hpp"
#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe {
namespace {

/// No less than the size of either tree under the proof's context.
TreeSize size_of(const Sets& sets, const TokenPaths& paths, const Counterexample& proof) {
  TreeSize size;
  for (const PairMove& move : proof.moves) {
    if (move.kind == PairMove::Kind::Climb) {
      size = size + sets.yields().before(move.item);
    } else if (move.kind == PairMove::Kind::Open) {
      size = size + paths.opening_size(move.symbol);
    } else if (move.kind == PairMove::Kind::Skip) {
      size = size + sets.yields().of(move.symbol);
    }
  }
  for (const Symbol symbol : proof.rest) {
    size = size + sets.yields().of(symbol);
  }
  return size;
}

void append_reading(const Sets& sets, const TokenPaths& paths, const PairMove& move, Derivation& out) {
  if (move.kind == PairMove::Kind::Skip) {
    sets.yields().append_derivation(move.symbol, out);
  } else if (move.symbol.is_nonterminal()) {
    paths.append_opening(move.symbol.nonterminal(), out);
  }
}

/// The subtree of the proof's context. The moves of one parser come in the order of a leftmost derivation.
Derivation subtree_of(const Sets& sets, const TokenPaths& paths, const Counterexample& proof,
                      std::size_t side) {
  const Grammar& grammar = sets.grammar();
  Derivation tree;
  for (std::size_t index = proof.moves.size(); index-- > 0;) {
    const PairMove& move = proof.moves[index];
    if (move.kind == PairMove::Kind::Climb) {
      tree.push_back(grammar.production_of(move.item));
      sets.yields().append_derivation(grammar.before(move.item), tree);
    }
  }
  tree.push_back(proof.productions[side]);
  for (const PairMove& move : proof.moves) {
    if (move.kind == PairMove::Kind::Climb || !move.movers[side]) {
      continue;
    }
    if (move.kind == PairMove::Kind::Expand) {
      tree.push_back(grammar.production_of(move.item));
    } else {
      append_reading(sets, paths, move, tree);
    }
  }
  sets.yields().append_derivation(proof.rest, tree);
  return tree;
}

/// The last node of a rule, before the trees part, after which they are the same again.
std::size_t fork_of(const Grammar& grammar, const std::array<Derivation, 2>& trees) {
  const auto parting =
      static_cast<std::size_t>(std::ranges::mismatch(trees[0], trees[1]).in1 - trees[0].begin());
  const auto same_tail = static_cast<std::size_t>(
      std::mismatch(trees[0].rbegin(), trees[0].rend(), trees[1].rbegin(), trees[1].rend()).first -
      trees[0].rbegin());
  const std::array extents{extents_of(grammar, trees[0]), extents_of(grammar, trees[1])};
  std::size_t node = parting;
  for (; node > 0; --node) {
    const std::size_t tail = trees[0].size() - extents[0][node].end;
    if (!grammar.is_helper(grammar.lhs(trees[0][node])) && extents[0][node].end > parting &&
        tail <= same_tail && tail == trees[1].size() - extents[1][node].end) {
      break;
    }
  }
  return node;
}

Sentence tokens_read(const Sets& sets, const TokenPaths& paths, std::span<const PairMove> moves) {
  Sentence tokens;
  for (const PairMove& move : moves) {
    if (move.kind != PairMove::Kind::Skip && move.kind != PairMove::Kind::Open) {
      continue;
    }
    if (move.symbol.is_terminal()) {
      tokens.push_back(move.symbol.terminal());
    } else {
      Derivation tree;
      append_reading(sets, paths, move, tree);
      std::ranges::copy(yield_of(sets.grammar(), tree), std::back_inserter(tokens));
    }
  }
  return tokens;
}

/// `a b a (b a)…` says no more than `a (b a)…`.
void shorten_lead(Pump& pump) {
  while (pump.lead.size() > pump.repeat.size() &&
         std::equal(pump.repeat.rbegin(), pump.repeat.rend(), pump.lead.rbegin())) {
    pump.lead.resize(pump.lead.size() - pump.repeat.size());
  }
  if (pump.lead == pump.repeat) {
    pump.lead.clear();
  }
}

}  // namespace

std::optional<TwoTrees> two_trees_of(const Sets& sets, TokenPaths& paths, const Counterexample& proof,
                                     Terminal token) {
  paths.focus(token);
  const Grammar& grammar = sets.grammar();
  const bool has_token = std::ranges::count(proof.moves, PairMove::Kind::Open, &PairMove::kind) > 0;
  const ContextSize around =
      has_token ? sets.contexts().size(proof.context) : paths.followed_size(proof.context);
  if (!(size_of(sets, paths, proof) + around.whole).can_build()) {
    return std::nullopt;
  }
  TwoTrees trees;
  for (const std::size_t side : {0U, 1U}) {
    const Derivation inner = subtree_of(sets, paths, proof, side);
    trees.derivations[side] = has_token ? sets.contexts().embed(sets.contexts().spine(proof.context), inner)
                                        : paths.embed(paths.followed_context(proof.context), inner);
  }
  trees.tokens = yield_of(grammar, trees.derivations[0]);
  const Nonterminal start = grammar.lhs(trees.derivations[0].front());
  if (trees.derivations[0] == trees.derivations[1] ||
      !std::ranges::all_of(trees.derivations, [&](const Derivation& tree) {
        return derives(grammar, start, tree, trees.tokens);
      })) {
    throw std::logic_error("the two trees of a conflict do not replay");
  }
  trees.fork = fork_of(grammar, trees.derivations);
  return trees;
}

std::optional<Pump> pump_of(const Sets& sets, TokenPaths& paths, const Pumps& pumps,
                            const Counterexample& proof, Terminal token) {
  paths.focus(token);
  if (!size_of(sets, paths, proof).can_build()) {
    return std::nullopt;
  }
  const std::span<const PairMove> moves = proof.moves;
  const std::size_t split =
      proof.outcome == Counterexample::Outcome::Cycle ? proof.cycle_start : moves.size();
  Pump pump{tokens_read(sets, paths, moves.first(split)), tokens_read(sets, paths, moves.subspan(split))};
  if (proof.outcome == Counterexample::Outcome::LeftRecursion) {
    pump.repeat = shortest_tokens(sets.grammar(), sets.yields(), proof.rest);
  } else if (proof.outcome == Counterexample::Outcome::EndlessRule) {
    const std::optional<Pump> inner = pumps.pump(proof.rest.front().nonterminal());
    if (!inner) {
      return std::nullopt;
    }
    std::ranges::copy(inner->lead, std::back_inserter(pump.lead));
    pump.repeat = inner->repeat;
  }
  shorten_lead(pump);
  return pump;
}

}  // namespace gramprobe
