#include "gramprobe/generate/mutate/text_tree.hpp"

#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe {
namespace {

/// Offsets wrap round, so adding the difference of two moves a node either way.
std::uint32_t offset(std::size_t value) {
  return static_cast<std::uint32_t>(value);
}

bool is_blank(char character) {
  return character == ' ' || character == '\n' || character == '\t';
}

}  // namespace

std::string_view TextTree::text_of(std::size_t node) const {
  const std::size_t next = node + nodes_[node].size;
  const std::size_t end = next < nodes_.size() ? nodes_[next].begin : text_.size();
  return std::string_view(text_).substr(nodes_[node].begin, end - nodes_[node].begin);
}

Sentence TextTree::tokens() const {
  Sentence tokens;
  for (const Node& node : nodes_) {
    if (node.symbol.is_terminal()) {
      tokens.push_back(node.symbol.terminal());
    }
  }
  return tokens;
}

void TextTree::assign_unparsed(std::string_view text) {
  text_ = text;
  nodes_.clear();
}

void TextTree::assign_token(Terminal terminal, std::string_view text) {
  assign_unparsed(text);
  nodes_.push_back({terminal});
}

void TextTree::assign(const Grammar& grammar, DerivationView derivation, std::string_view text,
                      std::span<const std::uint32_t> token_ends) {
  assign_unparsed(text);
  std::size_t tokens = 0;
  const auto add = [&](Symbol symbol) {
    nodes_.push_back({symbol, 1, tokens == 0 ? 0 : token_ends[tokens - 1]});
  };
  const auto enter = [&](std::size_t step) {
    open_.push_back(offset(nodes_.size()));
    add(grammar.lhs(derivation[step]));
  };
  const auto token = [&](Terminal terminal) {
    add(terminal);
    ++tokens;
  };
  const auto leave = [&](std::size_t /*step*/) {
    nodes_[open_.back()].size = offset(nodes_.size()) - open_.back();
    open_.pop_back();
  };
  walk(grammar, derivation, enter, token, leave);
}

void TextTree::assign_graft(const TextTree& host, std::size_t place, const TextTree& donor, std::size_t root,
                            std::string_view separator) {
  const Node old = host.nodes_[place];
  const Node graft = donor.nodes_[root];
  const std::size_t old_end = old.begin + host.text_of(place).size();
  text_.assign(host.text_, 0, old.begin);
  nodes_.assign(host.nodes_.data(), host.nodes_.data() + place);
  for (std::size_t node = 0; node < place;) {
    const bool is_ancestor = node + nodes_[node].size > place;
    nodes_[node].size += is_ancestor ? graft.size - old.size : 0;
    node += is_ancestor ? 1 : nodes_[node].size;
  }
  const std::string_view inserted = donor.text_of(root);
  append_text(inserted, separator);
  append_nodes(donor.nodes().subspan(root, graft.size), offset(text_.size() - inserted.size()) - graft.begin);
  append_text(std::string_view(host.text_).substr(old_end), separator);
  append_nodes(host.nodes().subspan(place + old.size), offset(text_.size() - host.text_.size()));
}

void TextTree::append_text(std::string_view text, std::string_view separator) {
  if (!text_.empty() && !text.empty() && !is_blank(text_.back()) && !is_blank(text.front())) {
    text_ += separator;
  }
  text_ += text;
}

void TextTree::append_nodes(std::span<const Node> nodes, std::uint32_t shift) {
  nodes_.insert(nodes_.end(), nodes.begin(), nodes.end());
  for (Node& node : std::span(nodes_).last(nodes.size())) {
    node.begin += shift;
  }
}

}  // namespace gramprobe
