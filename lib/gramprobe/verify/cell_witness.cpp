#include "gramprobe/verify/cell_witness.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe {
namespace {

class WitnessBuilder {
 public:
  explicit WitnessBuilder(const Sets& sets) : sets_(sets), grammar_(sets.grammar()), paths_(sets) {}

  CellWitness build(const Cell& cell) {
    paths_.focus(cell.token);
    CellWitness witness{.cell = cell};
    const bool needs_follow = !std::ranges::all_of(cell.productions, [&](Production production) {
      return paths_.opening_size(grammar_.first_item(production)).exists();
    });
    if (needs_follow) {
      context_ = paths_.followed_context(cell.nonterminal);
      size_ = paths_.followed_size(cell.nonterminal);
      describe_follow(witness);
    } else {
      context_ = {.spine = paths_.prefixes().spine(cell.nonterminal)};
      size_ = paths_.prefixes().size(cell.nonterminal);
    }
    TreeSize total;
    for (const Production production : cell.productions) {
      const Item item = grammar_.first_item(production);
      const TreeSize opening = paths_.opening_size(item);
      witness.choices.push_back({production, opening.exists() ? paths_.opening_spine(item) : Spine()});
      total = total + size_.whole + (opening.exists() ? opening : sets_.yields().of(production));
    }
    if (total.can_build()) {
      add_sentences(witness);
    }
    return witness;
  }

 private:
  void describe_follow(CellWitness& witness) const {
    const auto source = context_.spine.begin() + static_cast<std::ptrdiff_t>(context_.source.value_or(0));
    witness.follow_chain.assign(source, context_.spine.end());
    if (context_.source) {
      witness.follower_opening = paths_.opening_spine(source->next());
    }
  }

  void add_sentences(CellWitness& witness) const {
    witness.has_sentences = true;
    witness.prefix_length = size_.rank;
    for (ChoiceWitness& choice : witness.choices) {
      Derivation inner{choice.production};
      if (choice.opening.empty()) {
        sets_.yields().append_derivation(grammar_.rhs(choice.production), inner);
        choice.derivation = paths_.embed(context_, inner);
      } else {
        paths_.append_opening(grammar_.first_item(choice.production), inner);
        choice.derivation = paths_.prefixes().embed(context_.spine, inner);
      }
      choice.tokens = yield_of(grammar_, choice.derivation);
      replay(witness, choice);
    }
  }

  void replay(const CellWitness& witness, const ChoiceWitness& choice) const {
    const std::size_t length = witness.prefix_length;
    const Terminal next = length < choice.tokens.size() ? choice.tokens[length] : kEndOfInput;
    if (length > choice.tokens.size() || next != witness.cell.token ||
        !std::ranges::equal(witness.prefix(), Tokens(choice.tokens).first(length)) ||
        !derives(grammar_, grammar_.lhs(choice.derivation.front()), choice.derivation, choice.tokens)) {
      throw std::logic_error("the witness of a table cell does not replay");
    }
  }

  const Sets& sets_;
  const Grammar& grammar_;
  TokenPaths paths_;
  FollowedContext context_;
  ContextSize size_;
};

}  // namespace

std::vector<CellWitness> witness_cells(const Sets& sets, std::span<const Cell> cells) {
  std::vector<std::size_t> by_token(cells.size());
  std::iota(by_token.begin(), by_token.end(), std::size_t{0});
  std::ranges::sort(by_token, {}, [&](std::size_t index) { return cells[index].token; });
  WitnessBuilder builder(sets);
  std::vector<CellWitness> witnesses(cells.size());
  for (const std::size_t index : by_token) {
    witnesses[index] = builder.build(cells[index]);
  }
  return witnesses;
}

}  // namespace gramprobe
