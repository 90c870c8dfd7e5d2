#include "gramprobe/generate/constraints.hpp"

#include <algorithm>
#include <unordered_map>

#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/read/overlay/places.hpp"

namespace gramprobe {
namespace {

using NodeId = Id<struct RuleTreeNodeTag>;

/// The tree in the user's own rules, in preorder. The root is its own parent.
class RuleTree {
 public:
  struct Node {
    Symbol symbol{};
    NodeId parent{};
    NodeId end{};  ///< The first node that is not under it.
    std::size_t step = 0;
    std::size_t first_token = 0;
    std::size_t end_token = 0;
  };

  /// For each node the first of some places that it is, or null.
  using Matches = IdVector<NodeId, const Constraint::Place*>;

  RuleTree(const Grammar& grammar, DerivationView derivation) : grammar_(grammar) {
    std::vector<NodeId> open;
    std::vector<std::size_t> steps;
    std::size_t tokens = 0;
    const auto add = [&](Symbol symbol) {
      const NodeId id(nodes_.size());
      return nodes_.add(
          {symbol, open.empty() ? id : open.back(), id.next(), steps.back(), tokens, tokens + 1});
    };
    const auto enter = [&](std::size_t step) {
      steps.push_back(step);
      if (const std::optional<Nonterminal> rule = rule_of(derivation[step])) {
        open.push_back(add(*rule));
      }
    };
    const auto token = [&](Terminal terminal) {
      add(terminal);
      ++tokens;
    };
    const auto leave = [&](std::size_t step) {
      steps.pop_back();
      if (rule_of(derivation[step])) {
        nodes_[open.back()].end = NodeId(nodes_.size());
        nodes_[open.back()].end_token = tokens;
        open.pop_back();
      }
    };
    walk(grammar, derivation, enter, token, leave);
  }

  [[nodiscard]] const IdVector<NodeId, Node>& nodes() const { return nodes_; }

  [[nodiscard]] Matches matches(const std::vector<Constraint::Place>& places) const {
    Matches found(nodes_.size(), nullptr);
    for (const Constraint::Place& place : places) {
      Flags is_on_path;
      for (const Constraint::Step& step : place.path) {
        is_on_path = take(step, is_on_path);
      }
      for (const NodeId id : nodes_.ids()) {
        found[id] = found[id] == nullptr && is_on_path[id] ? &place : found[id];
      }
    }
    return found;
  }

 private:
  using Flags = IdVector<NodeId, bool>;

  [[nodiscard]] std::optional<Nonterminal> rule_of(Production production) const {
    const NonterminalInfo& info = grammar_.info(grammar_.lhs(production));
    const bool is_rule = info.construct == Construct::Rule || info.construct == Construct::Variant;
    return is_rule ? std::optional(info.rule) : std::nullopt;
  }

  /// The nodes that fit `step`, among the children of `parents`; or among all, if that is empty.
  [[nodiscard]] Flags take(const Constraint::Step& step, const Flags& parents) const {
    Flags fits(nodes_.size(), step.with_one_of.empty());
    for (const Constraint::Word& word : step.with_one_of) {
      const std::optional<Symbol> child = symbol_of(grammar_, word);
      for (const NodeId id : nodes_.ids()) {
        if (nodes_[id].symbol == child && nodes_[id].parent != id) {
          fits[nodes_[id].parent] = true;
        }
      }
    }
    const std::optional<Symbol> symbol = symbol_of(grammar_, step.symbol);
    for (const NodeId id : nodes_.ids()) {
      const Node& node = nodes_[id];
      fits[id] = fits[id] && node.symbol == symbol &&
                 (parents.empty() || (node.parent != id && parents[node.parent]));
    }
    return fits;
  }

  const Grammar& grammar_;
  IdVector<NodeId, Node> nodes_;
};

/// The names of the scopes that are open, the outermost first.
class OpenScopes {
 public:
  OpenScopes() : scopes_{{}} {}

  void open(NodeId end, bool is_barrier) {
    scopes_.push_back({end, names_.size(), is_barrier ? names_.size() : scopes_.back().first_visible,
                       /*admits=*/!is_barrier});
  }

  void close_those_before(NodeId node) {
    for (; scopes_.size() > 1 && scopes_.back().end <= node; scopes_.pop_back()) {
      for (; names_.size() > scopes_.back().first_own; names_.pop_back()) {
        indices_[names_.back()].pop_back();
      }
    }
  }

  void add(const std::string& name) {
    indices_[name].push_back(names_.size());
    names_.push_back(name);
  }

  /// Whether the innermost is a scope that the constraint names, and no barrier.
  [[nodiscard]] bool admits() const { return scopes_.back().admits; }

  [[nodiscard]] std::span<const std::string> own() const { return names_from(scopes_.back().first_own); }
  [[nodiscard]] std::span<const std::string> visible() const {
    return names_from(scopes_.back().first_visible);
  }
  [[nodiscard]] bool owns(const std::string& name) const { return has(name, scopes_.back().first_own); }
  [[nodiscard]] bool sees(const std::string& name) const { return has(name, scopes_.back().first_visible); }

 private:
  struct Scope {
    NodeId end{};
    std::size_t first_own = 0;
    std::size_t first_visible = 0;
    bool admits = false;
  };

  [[nodiscard]] std::span<const std::string> names_from(std::size_t first) const {
    return std::span(names_).subspan(first);
  }

  [[nodiscard]] bool has(const std::string& name, std::size_t first) const {
    const auto found = indices_.find(name);
    return found != indices_.end() && !found->second.empty() && found->second.back() >= first;
  }

  std::vector<Scope> scopes_;
  std::vector<std::string> names_;
  std::unordered_map<std::string, std::vector<std::size_t>> indices_;
};

/// The text of a place, cut at its marks. One that it lacks cuts nothing off.
struct MarkedName {
  MarkedName(const std::string& text, const Constraint::Place& place) {
    const std::size_t mark = text.find(place.after);
    const std::size_t begin = mark == std::string::npos ? 0 : mark + place.after.size();
    const std::size_t end =
        place.before.empty() ? text.size() : std::min(text.find(place.before, begin), text.size());
    head = text.substr(0, begin);
    name = text.substr(begin, end - begin);
    tail = text.substr(end);
  }

  std::string head;
  std::string name;
  std::string tail;
};

class ConstraintCheck {
 public:
  ConstraintCheck(const Constraint& constraint, const RuleTree& tree, std::string_view text,
                  std::span<const Lexeme> lexemes, std::string_view joint, Random& random)
      : constraint_(constraint),
        tree_(tree),
        text_(text),
        lexemes_(lexemes),
        joint_(joint),
        random_(random) {}

  void run(std::vector<Breach>& breaches) {
    const RuleTree::Matches places = tree_.matches(constraint_.places);
    const RuleTree::Matches definitions = tree_.matches(constraint_.definitions);
    const RuleTree::Matches scopes = tree_.matches(constraint_.scopes);
    const RuleTree::Matches barriers = tree_.matches(constraint_.barriers);
    for (const NodeId id : tree_.nodes().ids()) {
      const RuleTree::Node& node = tree_.nodes()[id];
      scopes_.close_those_before(id);
      if (definitions[id] != nullptr) {
        scopes_.add(name_at(node, *definitions[id]).name);
      } else if (std::optional<Breach> breach =
                     places[id] == nullptr ? std::nullopt : check(node, *places[id])) {
        breaches.push_back(
            {breach->cure, node.step, node.symbol.is_terminal(), node.first_token, breach->text});
      }
      if (scopes[id] != nullptr || barriers[id] != nullptr) {
        scopes_.open(node.end, barriers[id] != nullptr);
      }
    }
  }

 private:
  [[nodiscard]] MarkedName name_at(const RuleTree::Node& node, const Constraint::Place& place) const {
    std::string text;
    for (std::size_t token = node.first_token; token < node.end_token; ++token) {
      text.append(token == node.first_token ? "" : joint_)
          .append(text_, lexemes_[token].begin, lexemes_[token].end - lexemes_[token].begin);
    }
    return {text, place};
  }

  std::optional<Breach> check(const RuleTree::Node& node, const Constraint::Place& place) {
    if (constraint_.kind == Constraint::Kind::Only) {
      return scopes_.admits() ? std::nullopt : std::optional(Breach{Breach::Cure::Remove});
    }
    if (constraint_.kind == Constraint::Kind::Tight || constraint_.kind == Constraint::Kind::Spaced) {
      return check_gap(node, constraint_.kind == Constraint::Kind::Spaced);
    }
    const MarkedName marked = name_at(node, place);
    if (constraint_.kind == Constraint::Kind::Defined) {
      return check_use(marked);
    }
    if (constraint_.kind == Constraint::Kind::Unique && scopes_.owns(marked.name)) {
      return Breach{Breach::Cure::Vary};
    }
    if (constraint_.kind == Constraint::Kind::Same && !scopes_.own().empty() && !scopes_.owns(marked.name)) {
      return renaming(marked, scopes_.own().front());
    }
    scopes_.add(marked.name);
    return std::nullopt;
  }

  [[nodiscard]] std::optional<Breach> check_gap(const RuleTree::Node& node, bool wants_gap) const {
    const std::size_t token = node.first_token;
    if (token == node.end_token || (token == 0 && wants_gap) ||
        ((token == 0 ? 0 : lexemes_[token - 1].end) < lexemes_[token].begin) == wants_gap) {
      return std::nullopt;
    }
    return Breach{.cure = Breach::Cure::Regap, .text = wants_gap ? " " : ""};
  }

  std::optional<Breach> check_use(const MarkedName& marked) {
    const std::vector<std::string>& predefined = constraint_.predefined;
    if (scopes_.sees(marked.name) || std::ranges::count(predefined, marked.name) > 0) {
      return std::nullopt;
    }
    const std::span<const std::string> visible = scopes_.visible();
    if (visible.empty() && predefined.empty()) {
      return Breach{Breach::Cure::Remove};
    }
    const std::size_t index = random_.below(visible.size() + predefined.size());
    return renaming(marked, index < visible.size() ? visible[index] : predefined[index - visible.size()]);
  }

  static Breach renaming(const MarkedName& marked, const std::string& name) {
    return {.cure = Breach::Cure::Rename, .text = marked.head + name + marked.tail};
  }

  const Constraint& constraint_;
  const RuleTree& tree_;
  std::string_view text_;
  std::span<const Lexeme> lexemes_;
  std::string_view joint_;
  Random& random_;
  OpenScopes scopes_;
};

}  // namespace

std::vector<Breach> Constraints::breaches(DerivationView derivation, std::string_view text,
                                          std::span<const Lexeme> lexemes, Random& random) const {
  const RuleTree tree(grammar_, derivation);
  std::vector<Breach> found;
  for (const Constraint& constraint : declared_) {
    ConstraintCheck(constraint, tree, text, lexemes, grammar_.is_character_level() ? "" : " ", random)
        .run(found);
  }
  return found;
}

}  // namespace gramprobe
