#include "gramprobe/analysis/sitter/automaton.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "gramprobe/base/distinct.hpp"

namespace gramprobe::sitter {
namespace {

constexpr std::uint32_t kWordBits = 32;
constexpr std::size_t kMostBytes = 400'000'000;

/// About what a core of a programming language takes, with its closure and its transitions.
constexpr std::size_t kBytesPerCore = 4'000;

bool has_bit(std::span<const std::uint32_t> bits, std::size_t bit) {
  return ((bits[bit / kWordBits] >> (bit % kWordBits)) & 1U) != 0;
}

}  // namespace

Automaton::Automaton(const SitterGrammar& grammar)
    : grammar_(grammar),
      words_((grammar.terminal_count + grammar.reserved.size()) / kWordBits + 1),
      first_sets_(grammar.variables.size()) {
  sets_.add(Bits(words_));
  for (const Nonterminal variable : grammar.variables.ids()) {
    std::vector<ItemId> items;
    for (const SitterProduction& production : grammar.variables[variable].productions) {
      items.push_back(add_items(variable, production));
    }
    sort_distinct(items);
    first_items_.add(std::move(items));
  }
  find_first_sets();
  for (const std::vector<ItemId>& items : first_items_) {
    std::map<Nonterminal, Corner> corners;
    for (const ItemId item : items) {
      if (const std::optional<SitterStep>& step = items_[item].next; step && step->symbol.is_nonterminal()) {
        Corner& corner = corners[step->symbol.nonterminal()];
        const std::optional<SitterStep>& after = items_[items_[item].successor].next;
        corner = {after ? unite(corner.followers, first_of(*after)) : corner.followers,
                  corner.can_be_last || !after};
      }
    }
    corners_.add({corners.begin(), corners.end()});
  }
}

bool Automaton::is_full() const {
  return states_.bytes() + sets_.bytes() + kernels_.bytes() + kBytesPerCore * cores_.size() > kMostBytes;
}

ItemId Automaton::add_items(std::optional<Nonterminal> variable, const SitterProduction& production) {
  std::vector<std::uint32_t> pasts{pasts_.add({}).number};
  for (const SitterStep& step : production.steps) {
    pasts.push_back(pasts_.add({pasts.back(), step.alias, step.field}).number);
  }
  ItemId successor;
  for (std::size_t left = pasts.size(); left > 0; --left) {
    const std::size_t dot = left - 1;
    const ItemInfo item{.variable = variable,
                        .dot = static_cast<std::uint32_t>(dot),
                        .dynamic = production.dynamic,
                        .last = dot > 0 ? production.steps[dot - 1] : SitterStep(),
                        .next = left < pasts.size() ? std::optional(production.steps[dot]) : std::nullopt,
                        .successor = successor};
    const auto [number, is_new] = item_keys_.add({variable ? variable->index() + 1 : 0, pasts[dot],
                                                  static_cast<std::uint32_t>(item.dynamic), item.last.level,
                                                  static_cast<std::uint32_t>(item.last.side),
                                                  item.next.value_or(SitterStep()).symbol.index(),
                                                  item.next ? item.next->reserved : 0, successor.index()});
    successor = is_new ? items_.add(item) : ItemId(number);
  }
  return successor;
}

void Automaton::find_first_sets() {
  IdVector<Nonterminal, std::vector<Nonterminal>> users(first_items_.size());
  std::vector<Nonterminal> changed;
  for (const Nonterminal variable : first_items_.ids()) {
    for (const ItemId item : first_items_[variable]) {
      if (const std::optional<SitterStep>& step = items_[item].next; step && step->symbol.is_terminal()) {
        first_sets_[variable] = unite(first_sets_[variable], first_of(*step));
      } else if (step) {
        users[step->symbol.nonterminal()].push_back(variable);
      }
    }
    changed.push_back(variable);
  }
  while (!changed.empty()) {
    const Nonterminal variable = changed.back();
    changed.pop_back();
    for (const Nonterminal user : users[variable]) {
      const SetId both = unite(first_sets_[user], first_sets_[variable]);
      if (std::exchange(first_sets_[user], both) != both) {
        changed.push_back(user);
      }
    }
  }
}

std::uint32_t Automaton::bit_of(const SitterStep& step) const {
  const bool is_other_word = step.symbol.terminal() == grammar_.word && step.reserved > 0;
  return is_other_word ? static_cast<std::uint32_t>(grammar_.terminal_count) + step.reserved
                       : step.symbol.terminal().index();
}

bool Automaton::has_token(SetId set, Terminal token) const {
  bool has = has_bit(sets_[set], token.index());
  for (std::size_t other = 1; token == grammar_.word && other < grammar_.reserved.size(); ++other) {
    has = has || has_bit(sets_[set], grammar_.terminal_count + other);
  }
  return has;
}

Automaton::SetId Automaton::first_of(const SitterStep& step) {
  if (step.symbol.is_nonterminal()) {
    return first_sets_[step.symbol.nonterminal()];
  }
  Bits bits(words_);
  bits[bit_of(step) / kWordBits] = 1U << (bit_of(step) % kWordBits);
  return sets_.add(bits).number;
}

Automaton::SetId Automaton::unite(SetId left, SetId right) {
  if (left == right || left == 0 || right == 0) {
    return std::max(left, right);
  }
  const auto [entry, is_new] = unions_.try_emplace((std::uint64_t{left} << kWordBits) | right);
  if (is_new) {
    Bits bits(words_);
    std::ranges::transform(sets_[left], sets_[right], bits.begin(), std::bit_or());
    entry->second = sets_.add(bits).number;
  }
  return entry->second;
}

bool Automaton::include(const Recipe& more, Recipe& recipe) {
  const SetId fixed = unite(recipe.fixed, more.fixed);
  const bool lacks_items = !std::ranges::includes(recipe.kernel, more.kernel);
  if (lacks_items) {
    recipe.kernel.insert(recipe.kernel.end(), more.kernel.begin(), more.kernel.end());
    sort_distinct(recipe.kernel);
  }
  return std::exchange(recipe.fixed, fixed) != fixed || lacks_items;
}

// No variable that is used can match nothing, so the step after one says what follows it.
std::unordered_map<Nonterminal, Automaton::Recipe> Automaton::close(std::span<const ItemId> kernel) {
  std::unordered_map<Nonterminal, Recipe> recipes;
  std::vector<Nonterminal> changed;
  const auto predict = [&](Nonterminal variable, const Recipe& more) {
    const auto [entry, is_new] = recipes.try_emplace(variable);
    if (include(more, entry->second) || is_new) {
      changed.push_back(variable);
    }
  };
  for (std::uint32_t index = 0; index < kernel.size(); ++index) {
    const ItemInfo& item = items_[kernel[index]];
    if (item.next && item.next->symbol.is_nonterminal()) {
      const std::optional<SitterStep>& after = items_[item.successor].next;
      predict(item.next->symbol.nonterminal(), after ? Recipe{first_of(*after)} : Recipe{0, {index}});
    }
  }
  for (std::size_t done = 0; done < changed.size();) {
    const Nonterminal outer = changed[done++];
    for (const auto& [variable, corner] : corners_[outer]) {
      Recipe more = corner.can_be_last ? recipes[outer] : Recipe();
      more.fixed = unite(more.fixed, corner.followers);
      predict(variable, more);
    }
  }
  return recipes;
}

std::uint32_t Automaton::core_number(std::span<const std::uint32_t> kernel) {
  const auto [number, is_new] = kernels_.add(kernel);
  cores_.resize(kernels_.size());
  return number;
}

void Automaton::build(std::uint32_t number) {
  Core& core = cores_[number];
  std::map<Recipe, std::uint32_t> recipe_numbers;
  const auto number_of = [&](const Recipe& recipe) {
    const auto [entry, is_new] = recipe_numbers.try_emplace(recipe, core.recipes.size());
    core.recipes.insert(core.recipes.end(), is_new ? 1 : 0, recipe);
    return entry->second;
  };
  std::vector<std::uint32_t> recipes;
  for (const std::uint32_t item : kernels_[number]) {
    recipes.push_back(number_of({0, {static_cast<std::uint32_t>(core.items.size())}}));
    core.items.emplace_back(item);
  }
  for (const auto& [variable, recipe] : close(core.items)) {
    core.items.insert(core.items.end(), first_items_[variable].begin(), first_items_[variable].end());
    recipes.resize(core.items.size(), number_of(recipe));
  }
  std::map<Symbol, std::map<std::uint32_t, std::uint32_t>> successors;
  Bits shifted(words_);
  for (std::size_t index = 0; index < core.items.size(); ++index) {
    const ItemInfo& item = items_[core.items[index]];
    if (!item.next) {
      core.reductions.emplace_back(core.items[index], recipes[index]);
      continue;
    }
    if (item.next->symbol.is_terminal()) {
      shifted[bit_of(*item.next) / kWordBits] |= 1U << (bit_of(*item.next) % kWordBits);
    }
    const auto [entry, is_new] =
        successors[item.next->symbol].try_emplace(item.successor.index(), recipes[index]);
    if (!is_new) {
      Recipe both = core.recipes[entry->second];
      include(core.recipes[recipes[index]], both);
      entry->second = number_of(both);
    }
  }
  for (const auto& [symbol, items] : successors) {
    std::vector<std::uint32_t> kernel;
    Transition& transition = core.transitions.emplace_back();
    for (const auto& [item, recipe] : items) {
      kernel.push_back(item);
      transition.recipes.push_back(recipe);
    }
    transition.core = core_number(kernel);
    core.symbols.push_back(symbol);
  }
  core.shifted = sets_.add(shifted).number;
  core.is_built = true;
}

const Automaton::Core& Automaton::core_of(State state) {
  const std::uint32_t number = states_[state.index()].front();
  if (!cores_[number].is_built) {
    build(number);
  }
  return cores_[number];
}

Automaton::SetId Automaton::lookaheads(State state, const Recipe& recipe) {
  SetId set = recipe.fixed;
  for (const std::uint32_t index : recipe.kernel) {
    set = unite(set, states_[state.index()][1 + index]);
  }
  return set;
}

State Automaton::initial(std::span<const Nonterminal> variables) {
  std::vector<std::uint32_t> kernel;
  for (const Nonterminal variable : variables) {
    kernel.push_back(add_items(std::nullopt, {.steps = {{.symbol = variable}}}).index());
  }
  sort_distinct(kernel);
  key_.assign(kernel.size() + 1, first_of({.symbol = kEndOfInput}));
  key_.front() = core_number(kernel);
  return State(states_.add(key_).number);
}

bool Automaton::has_transition(State state, Symbol symbol) {
  return std::ranges::binary_search(core_of(state).symbols, symbol);
}

State Automaton::go(State state, Symbol symbol) {
  const Core& core = core_of(state);
  const auto place = std::ranges::lower_bound(core.symbols, symbol) - core.symbols.begin();
  const Transition& transition = core.transitions[static_cast<std::size_t>(place)];
  key_.resize(1 + transition.recipes.size());
  key_.front() = transition.core;
  for (std::size_t index = 0; index < transition.recipes.size(); ++index) {
    const bool is_as_before = index > 0 && transition.recipes[index] == transition.recipes[index - 1];
    key_[1 + index] = is_as_before ? key_[index] : lookaheads(state, core.recipes[transition.recipes[index]]);
  }
  return State(states_.add(key_).number);
}

std::vector<ItemId> Automaton::reductions(State state, Terminal token) {
  const Core& core = core_of(state);
  std::vector<ItemId> items;
  for (const auto& [item, recipe] : core.reductions) {
    if (has_token(lookaheads(state, core.recipes[recipe]), token)) {
      items.push_back(item);
    }
  }
  return items;
}

std::vector<ItemId> Automaton::continuations(State state, Terminal token) {
  std::vector<ItemId> items;
  for (const std::uint32_t number : kernels_[states_[state.index()].front()]) {
    const ItemInfo& item = items_[ItemId(number)];
    if (item.dot > 0 && item.next &&
        (item.next->symbol.is_terminal() ? item.next->symbol == token
                                         : has_token(first_of(*item.next), token))) {
      items.emplace_back(number);
    }
  }
  return items;
}

std::vector<Nonterminal> Automaton::users(State state, Nonterminal symbol) {
  std::vector<Nonterminal> variables;
  for (const ItemId id : has_transition(state, symbol) ? core_of(state).items : std::vector<ItemId>()) {
    if (const ItemInfo& item = items_[id]; item.variable && item.next && item.next->symbol == symbol) {
      variables.push_back(*item.variable);
    }
  }
  sort_distinct(variables);
  return variables;
}

std::vector<Terminal> Automaton::contested(State state) {
  const Core& core = core_of(state);
  if (core.reductions.empty() || core.items.size() == 1) {
    return {};
  }
  Bits seen(sets_[core.shifted].begin(), sets_[core.shifted].end());
  Bits twice(words_);
  for (const auto& [item, recipe] : core.reductions) {
    const TupleSet::Tuple bits = sets_[lookaheads(state, core.recipes[recipe])];
    for (std::size_t word = 0; word < words_; ++word) {
      twice[word] |= seen[word] & bits[word];
      seen[word] |= bits[word];
    }
  }
  if (grammar_.word && grammar_.reserved.size() > 1) {  // It has several bits, so these cannot tell.
    twice[grammar_.word->index() / kWordBits] |= 1U << (grammar_.word->index() % kWordBits);
  }
  return expected(sets_.add(twice).number).tokens;
}

std::uint32_t Automaton::expected_number(State state) {
  const Core& core = core_of(state);
  SetId set = core.shifted;
  for (const auto& [item, recipe] : core.reductions) {
    set = unite(set, lookaheads(state, core.recipes[recipe]));
  }
  return set;
}

Expected Automaton::expected(std::uint32_t number) const {
  Expected expected;
  for (const Terminal token : IdRange<Terminal>(grammar_.terminal_count)) {
    if (has_token(number, token)) {
      expected.tokens.push_back(token);
    }
  }
  for (std::uint32_t other = 1; other < grammar_.reserved.size(); ++other) {
    expected.reserved = has_bit(sets_[number], grammar_.terminal_count + other) ? other : expected.reserved;
  }
  return expected;
}

}  // namespace gramprobe::sitter
