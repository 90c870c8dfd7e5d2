#include "gramprobe/report/derivation_text.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

using Nodes = std::vector<std::size_t>;

std::vector<Nodes> children_of(const Tree& tree) {
  std::vector<Nodes> children(tree.size());
  Nodes ancestors;
  for (std::size_t node = 0; node < tree.size(); ++node) {
    ancestors.resize(tree[node].depth);
    if (!ancestors.empty() && tree[node].kind != TreeNode::Kind::Empty) {
      children[ancestors.back()].push_back(node);
    }
    ancestors.push_back(node);
  }
  return children;
}

/// The form is `done` followed by `pending` from its top, as a leftmost derivation reads it.
std::string shown_form(const Tree& tree, const Nodes& done, const Nodes& pending, Order order) {
  constexpr std::size_t kShownEachSide = 40;
  std::vector<std::string> words(done.size() > kShownEachSide ? 1 : 0, "…");
  for (std::size_t index = done.size() - std::min(done.size(), kShownEachSide); index < done.size();
       ++index) {
    words.push_back(tree[done[index]].label);
  }
  for (std::size_t count = 1; count <= std::min(pending.size(), kShownEachSide); ++count) {
    words.push_back(tree[pending[pending.size() - count]].label);
  }
  words.resize(words.size() + (pending.size() > kShownEachSide ? 1 : 0), "…");
  if (order == Order::Rightmost) {
    std::reverse(words.begin(), words.end());
  }
  return words.empty() ? "ε" : printable(joined(words, " "));
}

}  // namespace

void write_derivation(std::ostream& out, const Tree& tree, Order order) {
  const std::vector<Nodes> children = children_of(tree);
  Nodes done;
  Nodes pending{0};
  out << "  " << shown_form(tree, done, pending, order) << '\n';
  while (!pending.empty()) {
    const std::size_t node = pending.back();
    pending.pop_back();
    if (tree[node].kind == TreeNode::Kind::Token) {
      done.push_back(node);
      continue;
    }
    if (order == Order::Leftmost) {
      pending.insert(pending.end(), children[node].rbegin(), children[node].rend());
    } else {
      pending.insert(pending.end(), children[node].begin(), children[node].end());
    }
    out << "⇒ " << shown_form(tree, done, pending, order) << '\n';
  }
}

void TraceTable::add(const TraceStep& step) {
  constexpr std::size_t kShown = 16;
  if (rows_.size() == kMostRows) {
    ++left_out_;
    return;
  }
  std::vector<std::string> stack;
  for (auto symbol = step.stack.rbegin(); symbol != step.stack.rend() && stack.size() < kShown; ++symbol) {
    stack.push_back(shown_name(grammar_, *symbol));
  }
  stack.emplace_back(step.stack.size() > kShown ? "…" : "$");
  const Tokens rest = tokens_.subspan(step.position);
  std::vector<std::string> input = token_names(grammar_, rest.first(std::min(rest.size(), kShown)));
  input.emplace_back(rest.size() > kShown ? "…" : "$");
  rows_.push_back({joined(stack, " "), joined(input, " "), action_of(step)});
}

std::string TraceTable::action_of(const TraceStep& step) const {
  switch (step.action) {
    case TraceStep::Action::Expand:
      return shown_production(grammar_, step.production);
    case TraceStep::Action::Guess:
      return fmt::format("{}   (a guess at a conflict)", shown_production(grammar_, step.production));
    case TraceStep::Action::Match:
      return fmt::format("match {}", grammar_.name(step.stack.back()));
    case TraceStep::Action::Accept:
      return "accept";
    case TraceStep::Action::Backtrack:
      return "dead end: backtrack";
    case TraceStep::Action::Fail:
      break;
  }
  return "error";
}

}  // namespace gramprobe
