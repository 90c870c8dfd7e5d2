#include <algorithm>
#include <map>

#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/write/fitting.hpp"
#include "gramprobe/write/rule_writer.hpp"

namespace gramprobe {
namespace {

using Kind = Expression::Kind;

/// A helper that would be nested deeper than this becomes a rule of its own.
constexpr std::size_t kDeepestInline = 20;

/// So does one that is used in several places, if it has more symbols than this.
constexpr std::size_t kLargestCopied = 8;

/// Runs of single characters are joined into literals of up to this size.
constexpr std::size_t kLongestRun = 80;

struct Part {
  Symbol symbol{};
  bool is_plus = false;  ///< The symbol is a Loop, and stands for its body once and then itself.
};

using Body = std::vector<Part>;

/// A nonterminal on its way into the result.
struct Draft {
  std::vector<Production>
      productions{};           ///< Of an Optional or a Loop that is written as EBNF, without the ε.
  std::vector<Body> bodies{};  ///< One for each production.
  std::size_t uses = 0;
  std::optional<Expression> inlined{};
  std::size_t depth = 0;
  std::size_t size = 0;
  std::string name{};
};

std::string_view suffix_for(Construct construct) {
  switch (construct) {
    case Construct::Optional:
      return "_opt";
    case Construct::Loop:
      return "_list";
    case Construct::Group:
    case Construct::Set:
      return "_choice";
    default:
      return "_part";
  }
}

class RuleFitter {
 public:
  RuleFitter(Fitting& fitting, const TerminalSpellings& terminals)
      : fitting_(fitting),
        grammar_(fitting.grammar),
        terminals_(terminals),
        is_ebnf_(fitting.target.is_ebnf()),
        drafts_(grammar_.nonterminals().size()) {}

  void run() {
    for (const Nonterminal symbol : grammar_.nonterminals()) {
      same_as_.add(symbol);
      if (!grammar_.is_helper(symbol)) {
        drafts_[symbol].name = rule_name(grammar_.name(symbol));
      }
    }
    const std::vector<Nonterminal> helpers = helpers_inside_out();
    if (is_ebnf_) {
      draft_all();
      std::ranges::for_each(helpers, [&](Nonterminal helper) { try_to_inline(helper); });
    } else {
      merge_equal(helpers);
      draft_all();
    }
    add_rules();
  }

 private:
  std::string rule_name(const std::string& name) {
    if (name.starts_with("$@") || name.starts_with('@')) {
      return fitting_.names.take("action_" + plain_name(name));
    }
    return fitting_.names.take_reserved(name);
  }

  [[nodiscard]] Construct construct_of(Nonterminal symbol) const { return grammar_.info(symbol).construct; }

  [[nodiscard]] bool is_repeat(Nonterminal symbol) const {
    return construct_of(symbol) == Construct::Optional || construct_of(symbol) == Construct::Loop;
  }

  /// Lowering adds a helper's productions after those of the helpers inside it.
  [[nodiscard]] std::vector<Nonterminal> helpers_inside_out() const {
    std::vector<Nonterminal> helpers;
    for (const Production production : grammar_.productions()) {
      const Nonterminal lhs = grammar_.lhs(production);
      const bool is_bracket =
          is_repeat(lhs) || construct_of(lhs) == Construct::Group || construct_of(lhs) == Construct::Set;
      if (is_bracket && grammar_.alternatives(lhs).back() == production) {
        helpers.push_back(lhs);
      }
    }
    return helpers;
  }

  [[nodiscard]] Symbol merged(Symbol symbol) const {
    return symbol.is_terminal() ? symbol : Symbol(same_as_[symbol.nonterminal()]);
  }

  /// Every `item*` of the grammar gets the same rule, which also spares Bison reduce/reduce conflicts.
  void merge_equal(const std::vector<Nonterminal>& helpers) {
    std::map<std::vector<std::vector<Symbol>>, Nonterminal> seen;
    for (const Nonterminal helper : helpers) {
      std::vector<std::vector<Symbol>> key;
      for (const Production production : grammar_.alternatives(helper)) {
        key.emplace_back();
        for (const Symbol symbol : grammar_.rhs(production)) {
          key.back().push_back(symbol == helper ? kEndOfInput : merged(symbol));
        }
      }
      same_as_[helper] = seen.emplace(std::move(key), helper).first->second;
    }
  }

  [[nodiscard]] bool recovers(Production production) const {
    return std::ranges::any_of(grammar_.rhs(production), [&](Symbol symbol) {
      return symbol.is_terminal() && grammar_.info(symbol.terminal()).kind == TerminalInfo::Kind::Error;
    });
  }

  /// Helpers first, so that a loop's body is known where the loop is used.
  void draft_all() {
    std::vector<Production> productions;
    for (const Production production : grammar_.productions()) {
      productions.push_back(production);
    }
    std::stable_partition(productions.begin(), productions.end(),
                          [&](Production each) { return grammar_.is_helper(grammar_.lhs(each)); });
    for (const Production production : productions) {
      const Nonterminal lhs = grammar_.lhs(production);
      if (!fitting_.target.is_yacc && recovers(production)) {
        fitting_.lose(grammar_.info(production).span, "error recovery",
                      "alternatives with `error` are left out");
      } else if (!is_ebnf_ || !is_repeat(lhs) || production != grammar_.alternatives(lhs).back()) {
        drafts_[lhs].productions.push_back(production);
        drafts_[lhs].bodies.push_back(body_of(production));
      }
    }
  }

  Body body_of(Production production) {
    Symbols rhs = grammar_.rhs(production);
    Body body;
    // An LR parser wants a list to recurse on the left, where it needs no stack.
    if (construct_of(grammar_.lhs(production)) == Construct::Loop && !rhs.empty() &&
        (is_ebnf_ || fitting_.target.is_yacc)) {
      body.assign(is_ebnf_ ? 0 : 1, {.symbol = merged(rhs.back())});
      rhs = rhs.first(rhs.size() - 1);
    }
    for (const Symbol symbol : rhs) {
      const bool is_plus = is_ebnf_ && take_loop_body(symbol, body);
      body.push_back({.symbol = merged(symbol), .is_plus = is_plus});
    }
    for (const Part& part : body) {
      if (part.symbol.is_nonterminal()) {
        ++drafts_[part.symbol.nonterminal()].uses;
      }
    }
    return body;
  }

  /// If `symbol` is `x*` and `body` ends with `x`, takes that off.
  bool take_loop_body(Symbol symbol, Body& body) const {
    if (symbol.is_terminal() || construct_of(symbol.nonterminal()) != Construct::Loop) {
      return false;
    }
    const std::vector<Body>& once = drafts_[symbol.nonterminal()].bodies;
    if (grammar_.alternatives(symbol.nonterminal()).size() != 2 || once.size() != 1 ||
        once[0].size() > body.size() ||
        !std::equal(once[0].rbegin(), once[0].rend(), body.rbegin(), [](const Part& one, const Part& other) {
          return one.symbol == other.symbol && one.is_plus == other.is_plus;
        })) {
      return false;
    }
    body.resize(body.size() - once[0].size());
    return true;
  }

  void try_to_inline(Nonterminal helper) {
    Draft& draft = drafts_[helper];
    for (const Body& body : draft.bodies) {
      for (const Part& part : body) {
        const Draft* inner = part.symbol.is_terminal() ? nullptr : &drafts_[part.symbol.nonterminal()];
        draft.depth = std::max(draft.depth, inner != nullptr && inner->inlined ? inner->depth + 1 : 1);
        draft.size += inner != nullptr && inner->inlined ? inner->size : 1;
      }
    }
    if (grammar_.is_character_level() && construct_of(helper) == Construct::Set) {
      draft.size = 1;
    }
    // A loop with one use is always inlined, so that `x+` never has to write `x` twice. The source bounds its
    // depth.
    const bool is_plain_loop = construct_of(helper) == Construct::Loop && draft.uses == 1;
    if (is_plain_loop ||
        (draft.depth <= kDeepestInline && (draft.uses == 1 || draft.size <= kLargestCopied))) {
      Expression expression = make_choice(alternatives_of(helper), {});
      // A helper that has come round to naming itself must stay a rule.
      if (draft.name.empty()) {
        draft.inlined = std::move(expression);
      }
    }
  }

  const std::string& name_of(Nonterminal symbol) {
    Draft& draft = drafts_[symbol];
    if (draft.name.empty()) {
      Nonterminal model = grammar_.info(symbol).rule;
      const Symbols first = draft.productions.empty() ? Symbols() : grammar_.rhs(draft.productions.front());
      const std::size_t single = construct_of(symbol) == Construct::Loop ? 2 : 1;
      if (is_repeat(symbol) && grammar_.alternatives(symbol).size() == 2 && first.size() == single &&
          first[0].is_nonterminal() && !grammar_.is_helper(first[0].nonterminal())) {
        model = first[0].nonterminal();
      }
      draft.name =
          fitting_.names.take(plain_name(drafts_[model].name).append(suffix_for(construct_of(symbol))));
    }
    return draft.name;
  }

  Expression expression_for(const Part& part) {
    if (part.symbol.is_terminal()) {
      const Expression& spelling = terminals_[part.symbol.terminal()];
      return spelling.kind == Kind::Choice ? make_name(class_rule(part.symbol.terminal()), {}) : spelling;
    }
    const Nonterminal symbol = part.symbol.nonterminal();
    const std::optional<Expression>& inlined = drafts_[symbol].inlined;
    Expression expression = inlined ? *inlined : make_name(name_of(symbol), {});
    if (part.is_plus && inlined) {
      expression.least = 1;
    } else if (part.is_plus) {
      return make_sequence({sequence_for(drafts_[symbol].bodies.front()), std::move(expression)}, {});
    }
    return expression;
  }

  const std::string& class_rule(Terminal terminal) {
    const auto [entry, is_new] = class_rules_.emplace(terminal, Rule());
    if (is_new) {
      entry->second = make_rule(fitting_.names.take("character"), {}, terminals_[terminal].items);
    }
    return entry->second.name;
  }

  Expression sequence_for(const Body& body) {
    std::vector<Expression> items;
    const bool joins = is_ebnf_ && grammar_.is_character_level();
    for (const Part& part : body) {
      Expression item = expression_for(part);
      if (joins && item.kind == Kind::Literal && !items.empty() && items.back().kind == Kind::Literal &&
          items.back().text.size() < kLongestRun && is_w3c_literal(items.back().text + item.text)) {
        items.back().text += item.text;
      } else {
        items.push_back(std::move(item));
      }
    }
    return make_sequence(std::move(items), {});
  }

  std::vector<Expression> alternatives_of(Nonterminal symbol) {
    std::vector<Expression> alternatives;
    CharSet characters;
    for (const Body& body : drafts_[symbol].bodies) {
      const bool is_terminal = body.size() == 1 && body[0].symbol.is_terminal();
      if (is_terminal && is_ebnf_ && grammar_.is_character_level() &&
          construct_of(symbol) == Construct::Set) {
        characters.add(grammar_.info(body[0].symbol.terminal()).characters);
        alternatives = {make_characters(characters, {})};
      } else if (is_terminal && terminals_[body[0].symbol.terminal()].kind == Kind::Choice) {
        std::ranges::copy(terminals_[body[0].symbol.terminal()].items, std::back_inserter(alternatives));
      } else {
        alternatives.push_back(sequence_for(body));
      }
    }
    if (is_ebnf_ && is_repeat(symbol)) {
      const std::uint32_t most = construct_of(symbol) == Construct::Loop ? kUnbounded : 1;
      return {make_repeat(make_choice(std::move(alternatives), {}), 0, most, {})};
    }
    if (alternatives
            .empty()) {  // No notation has a rule without alternatives, but this one matches as little.
      alternatives.push_back(make_name(name_of(symbol), {}));
    }
    return alternatives;
  }

  /// Each of the user's rules, followed by the helpers that it is the first to need.
  void add_rules() {
    std::vector<Nonterminal> pending;
    IdVector<Nonterminal, bool> is_added(drafts_.size(), false);
    for (const Nonterminal symbol : grammar_.nonterminals()) {
      if (!grammar_.is_helper(symbol)) {
        pending.push_back(symbol);
      }
    }
    std::ranges::reverse(pending);
    if (is_ebnf_) {
      pending.push_back(grammar_.starts().front());
    }
    while (!pending.empty()) {
      const Nonterminal symbol = pending.back();
      pending.pop_back();
      if (!is_added[symbol]) {
        is_added[symbol] = true;
        add_rule(symbol, pending);
      }
    }
    for (auto& [terminal, rule] : class_rules_) {
      fitting_.result.rules.push_back(std::move(rule));
    }
    for (const Nonterminal start : grammar_.starts()) {
      fitting_.result.starts.push_back(name_of(start));
    }
  }

  void add_rule(Nonterminal symbol, std::vector<Nonterminal>& pending) {
    const Draft& draft = drafts_[symbol];
    if (!draft.inlined) {
      Rule rule = make_rule(name_of(symbol), {}, alternatives_of(symbol));
      if (grammar_.precedence_style() == PrecedenceStyle::Yacc) {
        for (std::size_t index = 0; index < draft.productions.size(); ++index) {
          rule.alternatives[index].precedence = grammar_.info(draft.productions[index]).precedence;
          rule.alternatives[index].glr = grammar_.info(draft.productions[index]).glr;
        }
      }
      fitting_.result.rules.push_back(std::move(rule));
    }
    const std::size_t first = pending.size();
    for (const Body& body : draft.bodies) {
      for (const Part& part : body) {
        if (part.symbol.is_nonterminal() && grammar_.is_helper(part.symbol.nonterminal())) {
          pending.push_back(part.symbol.nonterminal());
        }
      }
    }
    std::reverse(pending.begin() + static_cast<std::ptrdiff_t>(first), pending.end());
  }

  Fitting& fitting_;
  const Grammar& grammar_;
  const TerminalSpellings& terminals_;
  bool is_ebnf_;
  IdVector<Nonterminal, Draft> drafts_;
  IdVector<Nonterminal, Nonterminal> same_as_;
  std::map<Terminal, Rule> class_rules_;
};

}  // namespace

void fit_rules(Fitting& fitting, const TerminalSpellings& terminals) {
  RuleFitter(fitting, terminals).run();
}

}  // namespace gramprobe
