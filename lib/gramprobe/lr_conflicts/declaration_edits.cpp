// The edits of edits.hpp that add or change precedence declarations.
#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lr_conflicts/edits.hpp"
#include "gramprobe/lr_conflicts/precedence_gap.hpp"
#include "gramprobe/lr_conflicts/wording.hpp"

namespace gramprobe::lr_conflicts {
namespace {

/// Builds one edit of several steps, and the words for each.
class DeclarationPlan {
 public:
  explicit DeclarationPlan(const Grammar& grammar) : grammar_(grammar) {}

  /// A line after all others, for those of the tokens that have no level yet.
  void declare_last(std::vector<Terminal> tokens, Associativity associativity) {
    std::erase_if(tokens, [&](Terminal token) { return grammar_.info(token).precedence.has_value(); });
    sort_distinct(tokens);
    if (tokens.empty()) {
      return;
    }
    const std::uint32_t highest = highest_level();
    associativity = available(associativity);
    steps_.push_back(fmt::format("declare {}{}", declaration(associativity, shown_tokens(grammar_, tokens)),
                                 highest > 0 || !productions_.empty() ? " after the other levels" : ""));
    tokens_ = std::move(tokens);
    token_level_ = {highest + 1, associativity};
  }

  /// `%prec` with a new name, whose line comes before all others.
  void mark_lowest(const std::vector<Production>& productions) {
    std::string name = "LOWEST";
    while (grammar_.find(name)) {
      name += '_';
    }
    const Associativity associativity = available(Associativity::Unstated);
    steps_.push_back(fmt::format("declare {} as the first level", declaration(associativity, name)));
    mark(productions, name, {0, associativity});
  }

  void mark(const std::vector<Production>& productions, const std::string& name, Precedence level) {
    steps_.push_back(
        fmt::format(fmt::runtime(grammar_.lr().is_lemon ? "add `[{}]` to {}" : "add `%prec {}` to {}"), name,
                    listed_alternatives(grammar_, productions)));
    productions_ = productions;
    production_level_ = level;
  }

  void add_to(std::vector<Edit>& edits) const {
    if (!steps_.empty()) {
      edits.push_back({joined(steps_, ", "), [plan = *this](EditedGrammar& edited) { plan.apply(edited); }});
    }
  }

 private:
  /// Lemon has no `%precedence`, and `%right` keeps a shift too.
  [[nodiscard]] Associativity available(Associativity wanted) const {
    return grammar_.lr().is_lemon && wanted == Associativity::Unstated ? Associativity::Right : wanted;
  }

  [[nodiscard]] std::string declaration(Associativity associativity, const std::string& tokens) const {
    const std::string_view unless_left = associativity == Associativity::Right ? "%right" : "%precedence";
    return fmt::format("`{} {}{}`", associativity == Associativity::Left ? "%left" : unless_left, tokens,
                       grammar_.lr().is_lemon ? "." : "");
  }

  /// That of the first token with a level, be it in a class.
  [[nodiscard]] std::optional<Precedence> lemons_level(const GrammarParts& parts, Symbols rhs) const {
    for (const Symbol symbol : rhs) {
      if (symbol.is_terminal()) {
        if (const std::optional<Precedence>& level = parts.terminals[symbol.terminal()].precedence) {
          return level;
        }
        continue;
      }
      for (const Production member : grammar_.alternatives(symbol.nonterminal())) {
        if (const auto level = grammar_.info(member).is_class_member
                                   ? lemons_level(parts, grammar_.rhs(member))
                                   : std::nullopt) {
          return level;
        }
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] std::uint32_t highest_level() const {
    std::uint32_t highest = 0;
    for (const TerminalInfo& terminal : grammar_.parts().terminals) {
      highest = std::max(highest, terminal.precedence.value_or(Precedence()).level);
    }
    return highest;
  }

  void apply(EditedGrammar& edited) const {
    for (const Terminal token : tokens_) {
      edited.parts.terminals[token].precedence = token_level_;
    }
    for (ProductionInfo& production : edited.parts.productions) {
      const std::optional<Terminal> last = last_token(production.rhs);
      if (grammar_.lr().is_lemon && production.has_default_precedence) {
        production.precedence = lemons_level(edited.parts, production.rhs);
      } else if (last && production.has_default_precedence) {
        production.precedence = edited.parts.terminals[*last].precedence;
      }
    }
    for (const Production production : productions_) {
      edited.parts.productions[production].precedence = production_level_;
    }
  }

  const Grammar& grammar_;
  std::vector<std::string> steps_;
  std::vector<Terminal> tokens_;
  Precedence token_level_;
  std::vector<Production> productions_;
  Precedence production_level_;
};

Edit associate_left(const Grammar& grammar, Terminal token) {
  const std::uint32_t level = grammar.info(token).precedence.value_or(Precedence()).level;
  return {fmt::format("declare {} with `%left` in place of `%precedence`", token_phrase(grammar, token)),
          [level](EditedGrammar& edited) {
            for (TerminalInfo& terminal : edited.parts.terminals) {
              if (terminal.precedence && terminal.precedence->level == level) {
                terminal.precedence->associativity = Associativity::Left;
              }
            }
          }};
}

/// Operators get a level from a token of their own.
void propose_operator_levels(const Grammar& grammar, const LrConflictGroup& group,
                             const std::vector<Production>& undeclared, std::vector<Edit>& edits) {
  const Clash& clash = group.shown_clash();
  if (const std::optional<Terminal> own = last_declared_token(grammar, clash.reduction);
      own && undeclared.size() == 1) {
    DeclarationPlan plan(grammar);
    plan.mark(undeclared, grammar.name(*own), grammar.info(*own).precedence.value());
    plan.declare_last(group.tokens, Associativity::Left);
    plan.add_to(edits);
  }
  std::vector<Terminal> tokens = group.tokens;
  for (const Production production : undeclared) {
    tokens.push_back(last_token(grammar.rhs(production)).value_or(clash.token));
  }
  DeclarationPlan plan(grammar);
  plan.declare_last(std::move(tokens), Associativity::Left);
  plan.add_to(edits);
}

}  // namespace

std::vector<Edit> propose_declarations(const Grammar& grammar, const LrConflictGroup& group) {
  const Clash& clash = group.shown_clash();
  if (grammar.precedence_style() != PrecedenceStyle::Yacc || group.shift_reduce == 0 ||
      group.tokens.front() == kEndOfInput || group.cause == LrCause::MidRuleAction) {
    return {};
  }
  std::vector<Production> undeclared = reductions_of(group.clashes);
  std::erase_if(undeclared, [&](Production each) { return grammar.info(each).precedence.has_value(); });
  std::vector<Edit> edits;
  if (grammar.info(clash.reduction).precedence && grammar.info(clash.token).precedence) {
    edits.push_back(associate_left(grammar, clash.token));
  }
  if (is_between_operators(grammar, clash)) {
    propose_operator_levels(grammar, group, undeclared, edits);
  }
  // Anything else keeps the shift that Bison takes today, and says that it is meant.
  DeclarationPlan plan(grammar);
  if (!undeclared.empty()) {
    plan.mark_lowest(undeclared);
  }
  plan.declare_last(group.tokens, Associativity::Unstated);
  plan.add_to(edits);
  return edits;
}

}  // namespace gramprobe::lr_conflicts
