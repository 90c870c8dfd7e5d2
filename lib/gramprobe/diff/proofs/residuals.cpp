#include "gramprobe/diff/proofs/residuals.hpp"

#include <algorithm>
#include <utility>

#include "gramprobe/analysis/sets/pumps.hpp"
#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/min_queue.hpp"

namespace gramprobe::diff {
namespace {

constexpr std::uint64_t kNoWord = TreeSize::none().tokens;

/// An entry of a node-based map costs about this many entries of a `TupleSet`, in time and in memory.
constexpr std::uint64_t kMapEntrySteps = 4;

}  // namespace

Residuals::Residuals(const Grammar& grammar, const ShortestYields& yields, Budget& budget)
    : grammar_(grammar), yields_(yields), budget_(budget), frames_(grammar.symbol_bound()) {
  for (const Terminal terminal : grammar.terminals()) {
    frames_[Frame(Symbol(terminal).index())] = {.symbol = terminal, .norm = 1};
  }
  for (const Nonterminal symbol : grammar.nonterminals()) {
    frames_[Frame(Symbol(symbol).index())] = {.symbol = symbol, .norm = yields.of(symbol).tokens};
  }
  last_seen_in_.add(kNoResidual);
  of(std::vector<Stack>());
}

Residual Residuals::of(std::span<const Nonterminal> symbols) {
  std::vector<Stack> stacks;
  for (const Nonterminal symbol : symbols) {
    if (yields_.of(symbol).exists()) {
      stacks.push_back(push(Frame(Symbol(symbol).index()), kEmptyStack));
    }
  }
  return of(std::move(stacks));
}

Residual Residuals::of(std::vector<Stack> stacks) {
  budget_.spend(stacks.size() + 1);
  sort_distinct(stacks);
  std::vector<std::uint32_t> numbers;
  std::uint64_t least = kNoWord;
  for (const Stack stack : stacks) {
    numbers.push_back(stack.index());
    least = std::min(least, norm(stack));
  }
  const TupleSet::Added added = residuals_.add(numbers);
  return added.is_new ? residual_norms_.add(least) : Residual(added.number);
}

Residual Residuals::either(Residual left, Residual right) {
  if (left == kNoResidual || right == kNoResidual) {
    return std::max(left, right);
  }
  std::vector<Stack> stacks = stacks_of(left);
  std::ranges::copy(stacks_of(right), std::back_inserter(stacks));
  return of(std::move(stacks));
}

std::vector<Stack> Residuals::stacks_of(Residual residual) const {
  std::vector<Stack> stacks;
  for (const std::uint32_t number : residuals_[residual.index()]) {
    stacks.emplace_back(number);
  }
  return stacks;
}

std::optional<Stack> Residuals::only_stack(Residual residual) const {
  const TupleSet::Tuple stacks = residuals_[residual.index()];
  return stacks.size() == 1 ? std::optional(Stack(stacks.front())) : std::nullopt;
}

std::uint64_t Residuals::norm(Residual residual) const {
  return residual_norms_[residual];
}

Stack Residuals::push(Frame frame, Stack stack) {
  budget_.spend();
  return stacks_.push(stack, frame, [&](std::uint64_t norm_below) {
    last_seen_in_.add(kNoResidual);
    return std::min(norm(frame) + norm_below, TreeSize::kHuge);
  });
}

Stack Residuals::push(Symbols symbols, Stack stack) {
  for (auto symbol = symbols.rbegin(); symbol != symbols.rend() && !budget_.exhausted(); ++symbol) {
    stack = push(Frame(symbol->index()), stack);
  }
  return stack;
}

/// Dijkstra's algorithm, down from the goal.
const Residuals::Corners& Residuals::corners_of(Nonterminal goal) {
  const auto [entry, is_new] = corners_.try_emplace(goal);
  Corners& corners = entry->second;
  MinQueue<TreeSize, Nonterminal> queue;
  if (is_new) {
    corners.of[goal] = {};
    queue.push({}, goal);
  }
  const auto reach = [&](Item item, TreeSize rest) {
    budget_.spend(kMapEntrySteps);
    const Symbol symbol = grammar_.symbol_at(item);
    Corner& corner = corners.of.try_emplace(symbol, Corner{.rest = TreeSize::none()}).first->second;
    if (symbol.is_terminal() && corner.uses.empty()) {
      corners.letters.push_back(symbol.terminal());
    }
    corner.uses.push_back(item);
    if (rest < corner.rest) {
      corner.rest = rest;
      corner.way_up = item;
      if (symbol.is_nonterminal()) {
        queue.push(rest, symbol.nonterminal());
      }
    }
  };
  while (!queue.empty() && !budget_.exhausted()) {
    const auto [rest, symbol] = queue.pop();
    if (rest != corners.of.at(symbol).rest) {
      continue;
    }
    for (const Production production : grammar_.alternatives(symbol)) {
      for (Item item = grammar_.first_item(production);
           !grammar_.is_complete(item) && yields_.before(item).tokens == 0; item = item.next()) {
        reach(item, rest + yields_.after(item.next()) + kOneProduction);
      }
    }
  }
  return corners;
}

/// Where there is one way up, it is written out, so that a call in last position leaves no frame behind.
Stack Residuals::push_rest(Nonterminal goal, Symbol corner, Stack stack) {
  const Corners& corners = corners_of(goal);
  std::vector<Item> forced;
  while (corner != goal && corners.of.at(corner).uses.size() == 1 && budget_.spend()) {
    forced.push_back(corners.of.at(corner).uses.front());
    corner = grammar_.owner_of(forced.back());
  }
  if (const Corner& choice = corners.of.at(corner); !choice.uses.empty()) {
    const TupleSet::Added added = corner_frames_.add({goal.index(), corner.index()});
    if (added.is_new) {
      frames_.add({.symbol = corner, .goal = goal, .norm = choice.rest.tokens});
    }
    // `E/E` is a loop, and two in a row match no more than one.
    const Frame frame(grammar_.symbol_bound() + added.number);
    if (corner != goal || stack == kEmptyStack || top(stack) != frame) {
      stack = push(frame, stack);
    }
  }
  std::ranges::reverse(forced);
  for (const Item item : forced) {
    stack = push(grammar_.after(item.next()), stack);
  }
  return stack;
}

/// The stacks with a symbol on top that the residual's own become without reading anything.
const std::vector<Stack>& Residuals::ready_stacks(Residual residual) {
  const auto [entry, is_new] = ready_.try_emplace(residual);
  std::vector<Stack> pending = is_new ? stacks_of(residual) : std::vector<Stack>();
  budget_.spend(is_new ? kMapEntrySteps : 0);
  while (!pending.empty() && budget_.spend()) {
    const Stack stack = pending.back();
    pending.pop_back();
    if (stack == kEmptyStack || std::exchange(last_seen_in_[stack], residual) == residual) {
      continue;
    }
    const FrameInfo frame = frames_[top(stack)];
    if (frame.goal ? frame.symbol == *frame.goal : frame.norm == 0) {
      pending.push_back(below(stack));
    }
    if (!frame.goal) {
      entry->second.push_back(stack);
      continue;
    }
    for (const Item use : corners_of(*frame.goal).of.at(frame.symbol).uses) {
      pending.push_back(
          push(grammar_.after(use.next()), push_rest(*frame.goal, grammar_.owner_of(use), below(stack))));
    }
  }
  return entry->second;
}

Residual Residuals::after(Residual residual, Symbol symbol) {
  if (!budget_.spend()) {
    return kNoResidual;
  }
  const TupleSet::Added move = moves_.add({residual.index(), symbol.index()});
  if (!move.is_new) {
    return targets_[move.number];
  }
  std::vector<Stack> stacks;
  for (const Stack stack : ready_stacks(residual)) {
    const Symbol wanted = frames_[top(stack)].symbol;
    budget_.spend();
    if (wanted.is_nonterminal() && corners_of(wanted.nonterminal()).of.contains(symbol)) {
      stacks.push_back(push_rest(wanted.nonterminal(), symbol, below(stack)));
    } else if (wanted == symbol) {
      stacks.push_back(below(stack));
    }
  }
  targets_.push_back(of(std::move(stacks)));
  return targets_.back();
}

Residual Residuals::after(Residual residual, Tokens word) {
  for (const Terminal letter : word) {
    residual = after(residual, Symbol(letter));
  }
  return residual;
}

std::vector<Terminal> Residuals::next_letters(Residual residual) {
  std::vector<Terminal> letters;
  for (const Stack stack : ready_stacks(residual)) {
    const Symbol wanted = frames_[top(stack)].symbol;
    if (wanted.is_terminal()) {
      letters.push_back(wanted.terminal());
    } else if (const auto& more = corners_of(wanted.nonterminal()).letters; budget_.spend(more.size())) {
      letters.insert(letters.end(), more.begin(), more.end());
    }
  }
  sort_distinct(letters);
  return letters;
}

void Residuals::append_shortest(Symbols symbols, Sentence& out) {
  for (const Symbol symbol : symbols) {
    const TreeSize size = yields_.of(symbol);
    if (size.tokens == 0 ||
        !budget_.spend(std::min(size.tokens + size.productions, budget_.remaining() + 1))) {
      continue;
    }
    if (symbol.is_terminal()) {
      out.push_back(symbol.terminal());
    } else {
      std::ranges::copy(shortest_tokens(grammar_, yields_, {&symbol, 1}), std::back_inserter(out));
    }
  }
}

void Residuals::append_shortest(Residual residual, Sentence& out) {
  const std::vector<Stack> stacks = stacks_of(residual);
  const auto shortest = std::ranges::min_element(stacks, {}, [&](Stack stack) { return norm(stack); });
  for (Stack stack = stacks.empty() ? kEmptyStack : *shortest; stack != kEmptyStack; stack = below(stack)) {
    const FrameInfo frame = frames_[top(stack)];
    if (!frame.goal) {
      append_shortest(Symbols(&frame.symbol, 1), out);
    }
    for (Symbol corner = frame.symbol; frame.goal && corner != *frame.goal && budget_.spend();) {
      const Item item = corners_of(*frame.goal).of.at(corner).way_up;
      append_shortest(grammar_.after(item.next()), out);
      corner = grammar_.owner_of(item);
    }
  }
}

}  // namespace gramprobe::diff
