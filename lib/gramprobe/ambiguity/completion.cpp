#include "gramprobe/ambiguity/completion.hpp"

#include <algorithm>
#include <unordered_set>

#include "gramprobe/base/min_queue.hpp"

namespace gramprobe::ambiguity {

Completions::Completions(const Sets& sets, const LrAutomaton& automaton, StackPool& stacks)
    : sets_(sets), grammar_(sets.grammar()), automaton_(automaton), stacks_(stacks) {}

const std::vector<Completions::Exit>& Completions::exits(LrState from, LrState to) {
  const auto [entry, is_new] = exits_.try_emplace((std::uint64_t{from.index()} << 32U) | to.index());
  std::vector<Exit>& found = entry->second;
  if (!is_new) {
    return found;
  }
  std::unordered_set<LrState> settled;
  MinQueue<TreeSize, LrState> queue;
  for (queue.push({}, to); !queue.empty();) {
    const auto [distance, state] = queue.pop();
    if (!settled.insert(state).second) {
      continue;
    }
    work_ += 10 + 3 * automaton_.kernel(state).size();
    if (automaton_.find(state, kEndOfInput) != nullptr) {
      found.push_back({std::nullopt, distance});
    }
    for (const Item item : automaton_.kernel(state)) {
      const TreeSize further = distance + sets_.yields().after(item) + kOneProduction;
      if (grammar_.position_of(item) == 1) {
        queue.push(further, automaton_.go(from, grammar_.owner_of(item)));
      } else {
        found.push_back({item, further});
      }
    }
  }
  exit_bytes_ += 64 + found.capacity() * sizeof(Exit);
  return found;
}

/// Nothing if the item starts under the bottom.
std::optional<Stack> Completions::reduced(Stack stack, Item item) {
  if (grammar_.position_of(item) >= stacks_.depth(stack)) {
    return std::nullopt;
  }
  const Stack below = stacks_.pop(stack, grammar_.position_of(item));
  return stacks_.push(below, automaton_.go(stacks_.top(below), grammar_.owner_of(item)));
}

TreeSize Completions::cost_after(Stack stack, Item item) {
  if (const std::optional<Stack> next = reduced(stack, item)) {
    return cost(*next);
  }
  const Production production = grammar_.production_of(item);
  const Item bottom = grammar_.item(production, grammar_.position_of(item) + 1 - stacks_.depth(stack));
  return sets_.yields().before(bottom) + sets_.contexts().size(grammar_.lhs(production)).whole;
}

TreeSize Completions::cost(Stack stack) {
  if (stacks_.depth(stack) < 2) {
    return {};
  }
  if (stack.index() < costs_.size() && costs_[stack.index()].exists()) {
    return costs_[stack.index()];
  }
  TreeSize least = TreeSize::none();
  for (const Exit& exit : exits(stacks_.top(stacks_.pop(stack)), stacks_.top(stack))) {
    work_ += 3;
    if (exit.cost < least) {
      least = std::min(least, exit.item ? exit.cost + cost_after(stack, *exit.item) : exit.cost);
    }
  }
  costs_.resize(std::max(costs_.size(), stacks_.size()), TreeSize::none());
  return costs_[stack.index()] = least;
}

// Each step lowers the cost by at least one production.
std::vector<Item> Completions::way_out(Stack stack) {
  std::vector<Item> items;
  for (std::optional<Stack> rest = stack; rest && stacks_.depth(*rest) > 2;
       rest = reduced(*rest, items.back())) {
    items.push_back(std::ranges::min(automaton_.kernel(stacks_.top(*rest)), {}, [&](Item item) {
      return sets_.yields().after(item) + cost_after(*rest, item);
    }));
  }
  return items;
}

}  // namespace gramprobe::ambiguity
