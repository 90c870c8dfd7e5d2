#include "gramprobe/conflicts/cell_witness.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe {
namespace {

void replay(const Grammar& grammar, const CellWitness& witness, const ChoiceWitness& choice) {
  const std::size_t length = witness.prefix_length;
  const Terminal next = length < choice.tokens.size() ? choice.tokens[length] : kEndOfInput;
  if (length > choice.tokens.size() || next != witness.cell.token ||
      !std::ranges::equal(witness.prefix(), Tokens(choice.tokens).first(length)) ||
      choice.derivation[witness.node] != choice.production ||
      !derives(grammar, grammar.lhs(choice.derivation.front()), choice.derivation, choice.tokens)) {
    throw std::logic_error("the witness of a table cell does not replay");
  }
}

}  // namespace

CellWitness WitnessBuilder::build(const Cell& cell) {
  constexpr std::uint64_t kSmall = 1000;
  paths_.focus(cell.token);
  CellWitness witness{.cell = cell};
  TreeSize total;
  for (const Production production : cell.productions) {
    const TreeSize opening = paths_.opening_size(grammar_.first_item(production));
    witness.choices.push_back({.production = production, .can_open = opening.exists()});
    total = total + (opening.exists() ? opening : sets_.yields().of(production));
  }
  const bool needs_follow = !std::ranges::all_of(witness.choices, &ChoiceWitness::can_open);
  const ContextSize context =
      needs_follow ? paths_.followed_size(cell.nonterminal) : paths_.prefixes().size(cell.nonterminal);
  std::ranges::for_each(cell.productions, [&](Production) { total = total + context.whole; });
  const bool is_large = total.productions + total.tokens > kSmall;
  if (is_large && allowance_ <= 0) {
    return witness;
  }
  add_chains(witness, needs_follow);
  if (total.can_build()) {
    witness.prefix_length = context.rank;
    add_sentences(witness);
  }
  if (is_large) {
    for (const ChoiceWitness& choice : witness.choices) {
      allowance_ -= std::ssize(context_.spine) + std::ssize(choice.opening) + std::ssize(choice.derivation) +
                    std::ssize(choice.tokens);
    }
  }
  return witness;
}

void WitnessBuilder::add_chains(CellWitness& witness, bool needs_follow) {
  witness.has_chains = true;
  for (ChoiceWitness& choice : witness.choices) {
    choice.opening = choice.can_open ? paths_.opening_spine(grammar_.first_item(choice.production)) : Spine();
  }
  if (!needs_follow) {
    context_ = {.spine = paths_.prefixes().spine(witness.cell.nonterminal)};
    return;
  }
  context_ = paths_.followed_context(witness.cell.nonterminal);
  const auto source = context_.spine.begin() + static_cast<std::ptrdiff_t>(context_.source.value_or(0));
  witness.follow_chain.assign(source, context_.spine.end());
  if (context_.source) {
    witness.follower_opening = paths_.opening_spine(source->next());
  }
}

/// Finds where on the spine the token can come from most cheaply after an empty choice. Returns the size of
/// what that adds to the shortest context, in tokens; none if the token cannot come from the spine.
TreeSize WitnessBuilder::choose_source() {
  TreeSize best = TreeSize::none();
  for (std::size_t index = context_.spine.size(); index-- > 0;) {
    const Item rest = context_.spine[index].next();
    const TreeSize opening = paths_.opening_size(rest);
    const TreeSize added{opening.tokens - sets_.yields().after(rest).tokens, opening.productions};
    if (opening.exists() && added < best) {
      best = added;
      context_.source = index;
    }
    if (!sets_.is_nullable_after(rest)) {
      break;
    }
  }
  return best;
}

void WitnessBuilder::add_sentences(CellWitness& witness) {
  witness.has_sentences = true;
  for (const Item item : context_.spine) {
    witness.node += 1 + sets_.yields().before(item).productions;
  }
  const TreeSize following = choose_source();
  for (ChoiceWitness& choice : witness.choices) {
    const Item item = grammar_.first_item(choice.production);
    const TreeSize as_empty = following + sets_.yields().after(item);
    const bool is_shorter_empty = sets_.is_nullable_after(item) && as_empty.can_build() &&
                                  as_empty.tokens < paths_.opening_size(item).tokens;
    Derivation inner{choice.production};
    if (!choice.can_open || is_shorter_empty) {
      sets_.yields().append_derivation(grammar_.rhs(choice.production), inner);
      choice.derivation = paths_.embed(context_, inner);
    } else {
      paths_.append_opening(item, inner);
      choice.derivation = paths_.prefixes().embed(context_.spine, inner);
    }
    choice.tokens = yield_of(grammar_, choice.derivation);
    replay(grammar_, witness, choice);
  }
}

std::vector<std::size_t> by_token(std::span<const Cell> cells) {
  std::vector<std::size_t> order(cells.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::ranges::stable_sort(order, {}, [&](std::size_t index) { return cells[index].token; });
  return order;
}

std::vector<CellWitness> witness_cells(const Sets& sets, std::span<const Cell> cells) {
  WitnessBuilder builder(sets);
  std::vector<CellWitness> witnesses(cells.size());
  for (const std::size_t index : by_token(cells)) {
    witnesses[index] = builder.build(cells[index]);
  }
  return witnesses;
}

}  // namespace gramprobe
