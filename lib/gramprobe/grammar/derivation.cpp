#include "gramprobe/grammar/derivation.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

void ignore_node(std::size_t /*node*/) {}

class TreeBuilder {
 public:
  TreeBuilder(const Grammar& grammar, Constructs constructs) : grammar_(grammar), constructs_(constructs) {}

  void enter(Production production) {
    const Nonterminal symbol = grammar_.lhs(production);
    const std::optional<TreeNode::Kind> kind = kind_of(symbol);
    open_.push_back({symbol, kind.has_value()});
    if (kind) {
      add(*kind, shown_name(grammar_, symbol));
      ++depth_;
    }
  }

  void token(Terminal terminal) { add(TreeNode::Kind::Token, grammar_.name(terminal)); }

  void leave() {
    if (open_.back().is_shown) {
      if (tree_.back().depth < depth_) {
        add(TreeNode::Kind::Empty, "ε");
      }
      --depth_;
    }
    open_.pop_back();
  }

  Tree take() { return std::move(tree_); }

 private:
  struct Open {
    Nonterminal symbol;
    bool is_shown;
  };

  [[nodiscard]] std::optional<TreeNode::Kind> kind_of(Nonterminal symbol) const {
    const NonterminalInfo& info = grammar_.info(symbol);
    if (info.construct == Construct::Rule || info.construct == Construct::Variant) {
      return TreeNode::Kind::Rule;
    }
    const bool is_next_round = !open_.empty() && open_.back().symbol == symbol;
    const bool has_no_shape = info.construct == Construct::Set || info.construct == Construct::State;
    if (open_.empty() || (constructs_ == Constructs::Shown && !is_next_round && !has_no_shape)) {
      return TreeNode::Kind::Construct;
    }
    return std::nullopt;
  }

  void add(TreeNode::Kind kind, std::string label) { tree_.push_back({kind, std::move(label), depth_}); }

  const Grammar& grammar_;
  Constructs constructs_;
  Tree tree_;
  std::vector<Open> open_;
  std::uint32_t depth_ = 0;
};

}  // namespace

bool derives(const Grammar& grammar, Nonterminal start, DerivationView derivation, Tokens tokens) {
  std::vector<Symbol> stack{start};
  std::size_t position = 0;
  for (const Production production : derivation) {
    if (production.index() >= grammar.productions().size() || stack.empty() ||
        stack.back() != grammar.lhs(production)) {
      return false;
    }
    stack.pop_back();
    const Symbols rhs = grammar.rhs(production);
    stack.insert(stack.end(), rhs.rbegin(), rhs.rend());
    for (; !stack.empty() && stack.back().is_terminal(); stack.pop_back()) {
      if (position == tokens.size() || stack.back() != tokens[position++]) {
        return false;
      }
    }
  }
  return stack.empty() && position == tokens.size();
}

Sentence yield_of(const Grammar& grammar, DerivationView derivation) {
  Sentence tokens;
  const auto keep = [&](Terminal token) { tokens.push_back(token); };
  walk(grammar, derivation, ignore_node, keep, ignore_node);
  return tokens;
}

/// Sampling asks this of many small trees, so it allocates no stack: until a node is left, its `end` holds
/// its parent, and its `end_token` the item at which the parent goes on.
std::vector<Extent> extents_of(const Grammar& grammar, DerivationView derivation) {
  const std::size_t none = derivation.size();
  std::vector<Extent> extents(derivation.size());
  std::size_t open = none;
  std::size_t tokens = 0;
  Item item;
  for (std::size_t node = 0; node < derivation.size(); ++node) {
    extents[node] = {std::exchange(open, node), tokens, item.next().index()};
    item = grammar.first_item(derivation[node]);
    while (open != none && grammar.symbol_at(item).is_terminal()) {
      if (grammar.symbol_at(item) == kEndOfInput) {
        Extent& extent = extents[open];
        open = std::exchange(extent.end, node + 1);
        item = Item(std::exchange(extent.end_token, tokens));
      } else {
        ++tokens;
        item = item.next();
      }
    }
  }
  return extents;
}

DerivationView subtree_at(const Grammar& grammar, DerivationView derivation, std::size_t root) {
  std::size_t end = root;
  for (std::ptrdiff_t missing = 1; missing > 0; ++end) {
    missing += std::ranges::count_if(grammar.rhs(derivation[end]), &Symbol::is_nonterminal) - 1;
  }
  return derivation.subspan(root, end - root);
}

Derivation splice(const Grammar& grammar, DerivationView derivation, std::size_t root,
                  DerivationView replacement) {
  const DerivationView rest = derivation.subspan(root + subtree_at(grammar, derivation, root).size());
  Derivation result;
  result.reserve(root + replacement.size() + rest.size());
  for (const DerivationView part : {derivation.first(root), replacement, rest}) {
    result.insert(result.end(), part.begin(), part.end());
  }
  return result;
}

Tree tree_of(const Grammar& grammar, DerivationView derivation, Constructs constructs) {
  TreeBuilder builder(grammar, constructs);
  walk(
      grammar, derivation, [&](std::size_t node) { builder.enter(derivation[node]); },
      [&](Terminal token) { builder.token(token); }, [&](std::size_t /*node*/) { builder.leave(); });
  return builder.take();
}

}  // namespace gramprobe
