#include "gramprobe/lower/marked_grammar.hpp"

#include <algorithm>
#include <span>
#include <stdexcept>

#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe {
namespace {

IdRange<Production> copies_in(const MarkedGrammar& marked, Production production) {
  const auto [first, last] = std::equal_range(marked.origins.begin(), marked.origins.end(), production);
  return {Production(static_cast<std::size_t>(first - marked.origins.begin())),
          Production(static_cast<std::size_t>(last - marked.origins.begin()))};
}

/// For each node of a marked tree, the flat productions that derive its subtree: at most one for each copy of
/// its rule, and a rule has at most four.
class FittingCopies {
 public:
  FittingCopies(const Grammar& flat, DerivationView tree)
      : flat_(flat), extents_(extents_of(flat.marked()->grammar, tree)), ends_(tree.size() + 1) {
    for (std::size_t node = tree.size(); node-- > 0;) {
      for (const Production copy : copies_in(*flat.marked(), tree[node])) {
        if (fits(copy, node)) {
          copies_.push_back(copy);
        }
      }
      ends_[node] = copies_.size();
    }
  }

  /// Null if `symbol` does not derive the subtree.
  [[nodiscard]] const Production* find(std::size_t node, Nonterminal symbol) const {
    const auto copies = std::span(copies_).subspan(ends_[node + 1], ends_[node] - ends_[node + 1]);
    const auto found = std::ranges::find(copies, symbol, [&](Production copy) { return flat_.lhs(copy); });
    return found == copies.end() ? nullptr : &*found;
  }

 private:
  [[nodiscard]] bool fits(Production copy, std::size_t node) const {
    std::size_t child = node + 1;
    for (const Symbol symbol : flat_.rhs(copy)) {
      if (symbol.is_nonterminal()) {
        if (find(child, symbol.nonterminal()) == nullptr) {
          return false;
        }
        child = extents_[child].end;
      }
    }
    return true;
  }

  const Grammar& flat_;
  std::vector<Extent> extents_;
  std::vector<Production> copies_;  ///< From the last node to the first.
  std::vector<std::size_t> ends_;   ///< In `copies_`, for each node.
};

}  // namespace

const Grammar& marked_grammar(const Grammar& flat) {
  return flat.marked() != nullptr ? flat.marked()->grammar : flat;
}

Terminal end_token_of(const Grammar& marked) {
  const Terminal last(marked.terminals().size() - 1);
  return marked.info(last).kind == TerminalInfo::Kind::End ? last : kEndOfInput;
}

std::vector<Production> flat_copies(const Grammar& flat, Production marked) {
  if (flat.marked() == nullptr) {
    return {marked};
  }
  std::vector<Production> copies;
  for (const Production copy : copies_in(*flat.marked(), marked)) {
    copies.push_back(copy);
  }
  return copies;
}

Derivation marked_tree(const Grammar& flat, DerivationView tree) {
  Derivation marked(tree.begin(), tree.end());
  if (flat.marked() != nullptr) {
    std::ranges::transform(tree, marked.begin(),
                           [&](Production each) { return flat.marked()->origins[each]; });
  }
  return marked;
}

Derivation flat_tree(const Grammar& flat, Derivation marked) {
  if (flat.marked() == nullptr || marked.empty()) {
    return marked;
  }
  const FittingCopies copies(flat, marked);
  Derivation tree;
  for (std::vector<Nonterminal> pending{flat.marked()->grammar.lhs(marked.front())}; !pending.empty();) {
    const Production* const copy = copies.find(tree.size(), pending.back());
    if (copy == nullptr) {
      throw std::logic_error("a tree has input after the end of the input");
    }
    pending.pop_back();
    tree.push_back(*copy);
    const Symbols rhs = flat.rhs(*copy);
    for (auto symbol = rhs.rbegin(); symbol != rhs.rend(); ++symbol) {
      if (symbol->is_nonterminal()) {
        pending.push_back(symbol->nonterminal());
      }
    }
  }
  return tree;
}

}  // namespace gramprobe
