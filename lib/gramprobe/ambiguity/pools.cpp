#include "gramprobe/ambiguity/pools.hpp"

#include <algorithm>

namespace gramprobe::ambiguity {

Stack StackPool::push(Stack stack, LrState state) {
  ++work_;
  return InternedStacks::push(stack, state, [&](StackShape below) {
    return StackShape{stack == kEmpty ? state : below.bottom, below.depth + 1};
  });
}

Stack StackPool::moved(Stack stack, std::size_t count, Stack base) {
  for (moving_.clear(); moving_.size() < count; stack = pop(stack)) {
    moving_.push_back(top(stack));
  }
  std::for_each(moving_.rbegin(), moving_.rend(), [&](LrState state) { base = push(base, state); });
  return base;
}

TokenSetPool::TokenSetPool(std::size_t terminals) : words_(terminals / kBits + 1) {
  sets_.add(words_);
  std::ranges::fill(words_, ~std::uint32_t{0});
  sets_.add(words_);
}

TokenSet TokenSetPool::of(Tokens tokens) {
  std::ranges::fill(words_, 0);
  for (const Terminal token : tokens) {
    words_[token.index() / kBits] |= 1U << (token.index() % kBits);
  }
  work_ += (tokens.size() + words_.size()) / 4;
  return TokenSet(sets_.add(words_).number);
}

TokenSet TokenSetPool::of(const TerminalSet& set) {
  const auto [entry, is_new] = by_address_.try_emplace(&set);
  if (is_new) {
    entry->second = of(set.tokens());
  }
  return entry->second;
}

TokenSet TokenSetPool::intersection(TokenSet left, TokenSet right) {
  if (left == kAll || left == right) {
    return right;
  }
  const auto [pair, is_new] = pairs_.add({left.index(), right.index()});
  if (is_new) {
    std::ranges::transform(sets_[left.index()], sets_[right.index()], words_.begin(), std::bit_and<>());
    intersections_.emplace_back(sets_.add(words_).number);
    work_ += 4 + words_.size() / 2;
  }
  return intersections_[pair];
}

}  // namespace gramprobe::ambiguity
