#include "gramprobe/ambiguity/cause.hpp"

#include <algorithm>

#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe::ambiguity {
namespace {

using Kind = AmbiguityKind;

/// The questions about a tree's outline that tell the kinds apart.
class Outline {
 public:
  Outline(const Grammar& grammar, DerivationView tree)
      : grammar_(grammar), tree_(tree), extents_(extents_of(grammar, tree)) {
    while (grammar.rhs(tree[top_]).size() == 1 && grammar.rhs(tree[top_]).front().is_nonterminal()) {
      ++top_;
    }
  }

  [[nodiscard]] std::size_t width() const { return extents_.front().end_token; }

  /// The first production that does more than name another rule.
  [[nodiscard]] Production top() const { return tree_[top_]; }

  /// Is there a node with `production` under the top one, at its left end or at its right?
  [[nodiscard]] bool starts_with(Production production) const {
    return has_below(production, [](const Extent& extent) { return extent.first_token == 0; });
  }
  [[nodiscard]] bool ends_with(Production production) const {
    return has_below(production, [&](const Extent& extent) { return extent.end_token == width(); });
  }
  [[nodiscard]] bool encloses(Production production) const {
    return has_below(production, [&](const Extent& extent) {
      return extent.first_token > 0 && extent.end_token < width();
    });
  }

  /// Does the top production end with a part that is empty here?
  [[nodiscard]] bool has_empty_tail() const {
    std::size_t last = top_;
    for (std::size_t child = top_ + 1; child < tree_.size(); child = extents_[child].end) {
      last = child;
    }
    return last != top_ && grammar_.rhs(top()).back().is_nonterminal() &&
           extents_[last].first_token == width();
  }

  /// Of two trees with one production at the root: the first of its symbols that ends at different tokens.
  [[nodiscard]] std::size_t first_part_unlike(const Outline& other) const {
    const Symbols rhs = grammar_.rhs(tree_.front());
    std::size_t child = 1;
    std::size_t others_child = 1;
    for (std::size_t part = 0; part < rhs.size(); ++part) {
      if (rhs[part].is_terminal()) {
        continue;
      }
      if (extents_[child].end_token != other.extents_[others_child].end_token) {
        return part;
      }
      child = extents_[child].end;
      others_child = other.extents_[others_child].end;
    }
    return 0;
  }

  /// Does the root's symbol come again, over the same tokens?
  [[nodiscard]] bool is_cyclic() const {
    for (std::size_t node = 1; node < tree_.size(); ++node) {
      if (grammar_.lhs(tree_[node]) == grammar_.lhs(tree_.front()) &&
          extents_[node].end_token - extents_[node].first_token == width()) {
        return true;
      }
    }
    return false;
  }

 private:
  template <class Test>
  [[nodiscard]] bool has_below(Production production, Test test) const {
    for (std::size_t node = top_ + 1; node < tree_.size(); ++node) {
      if (tree_[node] == production && test(extents_[node])) {
        return true;
      }
    }
    return false;
  }

  const Grammar& grammar_;
  DerivationView tree_;
  std::vector<Extent> extents_;
  std::size_t top_ = 0;
};

bool is_list_step(const Grammar& grammar, Production production) {
  const Symbols rhs = grammar.rhs(production);
  const Symbol list = grammar.lhs(production);
  return rhs.size() > 1 && (rhs.front() == list || rhs.back() == list);
}

/// `(a + b) * c` as `left` and `a + (b * c)` as `right`.
bool is_rotation(const Outline& left, const Outline& right) {
  return left.starts_with(right.top()) && right.ends_with(left.top());
}

/// `if (if a else b)` as `inner` and `if (if a) else b` as `outer`, with two productions or an optional tail.
bool is_dangling(const Grammar& grammar, const Outline& inner, const Outline& outer) {
  const Symbols shorter = grammar.rhs(inner.top());
  const Symbols longer = grammar.rhs(outer.top());
  const bool lacks_tail =
      inner.top() == outer.top()
          ? inner.has_empty_tail() && !outer.has_empty_tail()
          : shorter.size() < longer.size() && std::ranges::equal(shorter, longer.first(shorter.size()));
  return lacks_tail && inner.ends_with(outer.top()) && outer.encloses(inner.top());
}

/// The item before each token and at the end of each production, in the order of a bottom-up parse.
std::vector<Item> actions_of(const Grammar& grammar, DerivationView tree) {
  std::vector<Item> actions;
  std::vector<Item> open;
  const auto enter = [&](std::size_t node) { open.push_back(grammar.first_item(tree[node])); };
  const auto shift = [&](Terminal /*token*/) {
    actions.push_back(std::exchange(open.back(), open.back().next()));
  };
  const auto reduce = [&](std::size_t /*node*/) {
    actions.push_back(open.back());
    open.pop_back();
    if (!open.empty()) {
      open.back() = open.back().next();
    }
  };
  walk(grammar, tree, enter, shift, reduce);
  return actions;
}

}  // namespace

Parting parting_of(const Grammar& grammar, const TreePair& core) {
  const std::vector<Item> first = actions_of(grammar, core[0]);
  const std::vector<Item> second = actions_of(grammar, core[1]);
  const auto is_same = [&](Item left, Item right) {
    return left == right || (!grammar.is_complete(left) && !grammar.is_complete(right));
  };
  // On a cycle one parse is the start of the other; its last action then stands for stopping.
  const auto [left, right] =
      std::mismatch(first.begin(), first.end() - 1, second.begin(), second.end() - 1, is_same);
  return {std::min(*left, *right), std::max(*left, *right)};
}

AmbiguityCause cause_of(const Grammar& grammar, const TreePair& core) {
  const std::array roots{core[0].front(), core[1].front()};
  if (roots[0] != roots[1] && std::ranges::equal(grammar.rhs(roots[0]), grammar.rhs(roots[1]))) {
    return {Kind::DuplicateAlternative, roots};
  }
  const Outline first(grammar, core[0]);
  const Outline second(grammar, core[1]);
  if (first.is_cyclic() || second.is_cyclic()) {
    const Production step = roots[first.is_cyclic() ? 0 : 1];
    return {is_list_step(grammar, step) ? Kind::NullableItems : Kind::Cycle, {step, step}};
  }
  if (first.width() == 0) {
    return {Kind::EmptyTwice, roots};
  }
  const std::array tops{first.top(), second.top()};
  if (is_dangling(grammar, first, second) || is_dangling(grammar, second, first)) {
    return {Kind::DanglingElse, tops};
  }
  if (is_rotation(first, second) || is_rotation(second, first)) {
    return {tops[0] == tops[1] ? Kind::Associativity : Kind::Precedence, tops};
  }
  if (roots[0] != roots[1]) {
    return {Kind::OverlappingAlternatives, roots};
  }
  return {Kind::Boundary, roots, first.first_part_unlike(second)};
}

CauseKey key_of(const Grammar& grammar, const AmbiguityCause& cause) {
  const auto [first, second] = std::minmax(cause.productions[0], cause.productions[1]);
  if (cause.kind == Kind::Precedence || cause.kind == Kind::Associativity) {
    return {cause.kind, grammar.lhs(first).index(), grammar.lhs(second).index()};
  }
  return {cause.kind, first.index(),
          cause.kind == Kind::Boundary ? static_cast<std::uint32_t>(cause.part) : second.index()};
}

}  // namespace gramprobe::ambiguity
