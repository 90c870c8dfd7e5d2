/// Stacks and token sets that are each stored once, so that a search compares and copies them as numbers.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <utility>
#include <vector>

#include "gramprobe/analysis/lr/automaton.hpp"
#include "gramprobe/base/interned_stacks.hpp"
#include "gramprobe/base/tuple_set.hpp"

namespace gramprobe::ambiguity {

using Stack = Id<struct StackTag>;

struct StackShape {
  LrState bottom{};
  std::uint32_t depth = 0;
};

class StackPool : public InternedStacks<Stack, LrState, StackShape> {
 public:
  [[nodiscard]] Stack push(Stack stack, LrState state);
  [[nodiscard]] LrState bottom(Stack stack) const { return summary(stack).bottom; }
  [[nodiscard]] std::uint32_t depth(Stack stack) const { return summary(stack).depth; }

  /// The top `count` states of `stack`, on `base`.
  [[nodiscard]] Stack moved(Stack stack, std::size_t count, Stack base);

  /// The pushes since the last call.
  [[nodiscard]] std::uint64_t take_work() { return std::exchange(work_, 0); }

 private:
  std::vector<LrState> moving_;
  std::uint64_t work_ = 0;
};

using TokenSet = Id<struct TokenSetTag>;

class TokenSetPool {
 public:
  static constexpr TokenSet kNone{0};
  static constexpr TokenSet kAll{1};

  explicit TokenSetPool(std::size_t terminals);

  [[nodiscard]] TokenSet of(Tokens tokens);

  /// Remembers the set by its address.
  [[nodiscard]] TokenSet of(const TerminalSet& set);
  [[nodiscard]] TokenSet intersection(TokenSet left, TokenSet right);
  [[nodiscard]] bool contains(TokenSet set, Terminal token) const {
    return ((sets_[set.index()][token.index() / kBits] >> (token.index() % kBits)) & 1U) != 0;
  }

  [[nodiscard]] std::size_t bytes() const { return sets_.bytes() + 2 * pairs_.bytes(); }
  [[nodiscard]] std::uint64_t take_work() { return std::exchange(work_, 0); }

 private:
  static constexpr std::uint32_t kBits = 32;

  TupleSet sets_;
  std::vector<std::uint32_t> words_;
  std::unordered_map<const TerminalSet*, TokenSet> by_address_;
  TupleSet pairs_;
  std::vector<TokenSet> intersections_;  ///< One for each of `pairs_`.
  std::uint64_t work_ = 0;
};

}  // namespace gramprobe::ambiguity
