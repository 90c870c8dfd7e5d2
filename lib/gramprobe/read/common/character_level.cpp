#include "gramprobe/read/common/character_level.hpp"

#include <set>

#include "gramprobe/read/common/undefined_names.hpp"

namespace gramprobe {
namespace {

void spell_bare_terminals(const std::set<std::string>& rules, Expression& expression) {
  if (expression.kind == Expression::Kind::Name && !rules.contains(expression.text) &&
      shape_of(expression.text) != NameShape::Angled) {
    expression.kind = Expression::Kind::Literal;
  }
  for (Expression& item : expression.items) {
    spell_bare_terminals(rules, item);
  }
}

}  // namespace

void read_at_character_level(const NotationTraits& traits, Syntax& syntax) {
  if (syntax.is_character_level) {
    return;
  }
  const auto is_own_text = [](const TokenDeclaration& token) { return token.literal == token.name; };
  const auto token = std::ranges::find_if_not(syntax.tokens, is_own_text);
  if (!syntax.lexical.rules.empty() || token != syntax.tokens.end() || traits.has_code) {
    const Span place = !syntax.lexical.rules.empty()  ? syntax.lexical.rules.front().span
                       : token != syntax.tokens.end() ? token->span
                                                      : Span();
    throw InputError(Code::Usage, place, "this grammar has tokens, so it cannot be read at character level",
                     "`--lexing characters` is for BNF and EBNF whose rules spell out every character");
  }
  std::set<std::string> rules;
  for (const Rule& rule : syntax.rules) {
    rules.insert(rule.name);
  }
  for (Rule& rule : syntax.rules) {
    for (Alternative& alternative :
         traits.is_informal ? std::span(rule.alternatives) : std::span<Alternative>()) {
      spell_bare_terminals(rules, alternative.body);
    }
  }
  syntax.tokens.clear();
  syntax.lexical = {};
  syntax.is_character_level = true;
}

}  // namespace gramprobe
