#include "gramprobe/lr_conflicts/precedence_gap.hpp"

#include <fmt/core.h>

#include "gramprobe/grammar/wording.hpp"

namespace gramprobe::lr_conflicts {

std::optional<Terminal> last_token(Symbols symbols) {
  std::optional<Terminal> last;
  for (const Symbol symbol : symbols) {
    if (symbol.is_terminal()) {
      last = symbol.terminal();
    }
  }
  return last;
}

std::optional<Terminal> last_declared_token(const Grammar& grammar, Production production) {
  std::optional<Terminal> last;
  for (const Symbol symbol : grammar.rhs(production)) {
    if (symbol.is_terminal() && grammar.info(symbol.terminal()).precedence) {
      last = symbol.terminal();
    }
  }
  return last;
}

std::string precedence_gap(const Grammar& grammar, const Clash& clash) {
  if (clash.rival || !clash.shifted || grammar.precedence_style() != PrecedenceStyle::Yacc) {
    return {};
  }
  const std::string lookahead = token_phrase(grammar, clash.token);
  const bool lookahead_has_level = grammar.info(clash.token).precedence.has_value();
  if (grammar.info(clash.reduction).precedence) {
    return lookahead_has_level
               ? fmt::format(
                     "the alternative and {} have one level, and `%precedence` gives it no associativity",
                     lookahead)
               : fmt::format("the alternative has a level, but the lookahead {} has none", lookahead);
  }
  const std::optional<Terminal> declared =
      lookahead_has_level ? clash.token : last_declared_token(grammar, clash.reduction);
  if (!declared || grammar.rhs(clash.reduction).size() < 2) {
    return {};  // Nobody takes `term : var` for an operator that a declaration should have covered.
  }
  const std::optional<Terminal> last = last_token(grammar.rhs(clash.reduction));
  std::string reason = "the alternative has no token, and so no level";
  if (!grammar.info(clash.reduction).has_default_precedence) {
    reason = grammar.lr().is_lemon ? "the alternative's mark has no level"
                                   : "the alternative has no `%prec` that gives it a level";
  } else if (last && grammar.lr().is_lemon) {
    reason = "no token of the alternative has one";
  } else if (last) {
    reason = fmt::format("the alternative takes the level of its last token, {}, which has none",
                         token_phrase(grammar, *last));
  }
  return fmt::format("{} has a level, but {}", token_phrase(grammar, *declared), reason);
}

}  // namespace gramprobe::lr_conflicts
