#include "gramprobe/read/scanner/token_names.hpp"

#include <algorithm>
#include <unordered_set>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/read/notations.hpp"

namespace gramprobe {

TokenNames::TokenNames(const Syntax& syntax, const ReadContext& context)
    : prefix_(context.token_prefix), end_names_(context.end_names) {
  std::unordered_set<std::string_view> others{kInvalidToken};
  for (const Rule& rule : syntax.rules) {
    others.insert(rule.name);
  }
  const auto add_literal = [&](GrammarToken& token, const std::string& text, const std::string& spelling) {
    token.literal = text;
    positions_.try_emplace({text, true}, static_cast<std::size_t>(&token - tokens_.data()));
    const std::u32string characters = to_code_points(text);
    if (characters.size() == 1 && (!traits_of(context.notation).is_yacc || spelling.starts_with('\''))) {
      characters_.add(CharSet(characters.front()));
    }
  };
  for (const TokenDeclaration& declared : syntax.tokens) {
    if (declared.is_error || others.contains(declared.name)) {
      others.insert(declared.name);
      continue;
    }
    GrammarToken& token = declared.name.empty() ? add({declared.literal.value_or(""), true},
                                                      declared.literal_spelling, declared.span)
                                                : add({declared.name}, declared.name, declared.span);
    if (declared.literal) {
      add_literal(token, *declared.literal, declared.literal_spelling);
    }
  }
  walk_rules(syntax.rules, [&](const Expression& node) {
    if (node.kind == Expression::Kind::Literal) {
      GrammarToken& token =
          add({node.text, true}, node.spelling.empty() ? node.text : node.spelling, node.span);
      token.is_used = true;
      add_literal(token, node.text, node.spelling);
    } else if (node.kind == Expression::Kind::Name && !others.contains(node.text)) {
      add({node.text}, node.text, node.span).is_used = true;
    }
  });
}

GrammarToken& TokenNames::add(const TokenReference& reference, const std::string& shown, const Span& span) {
  const auto [entry, is_new] = positions_.try_emplace({reference.text, reference.is_literal}, tokens_.size());
  if (is_new) {
    tokens_.push_back({.reference = reference, .shown = shown, .span = span});
  }
  return tokens_[entry->second];
}

const GrammarToken* TokenNames::find(const TokenReference& reference) const {
  const auto found = positions_.find({reference.text, reference.is_literal});
  return found == positions_.end() ? nullptr : &tokens_[found->second];
}

std::string TokenNames::without_prefix(std::string_view word) const {
  const std::string_view prefix = word.starts_with("make_") ? std::string_view("make_") : prefix_;
  return std::string(word.substr(word.starts_with(prefix) ? prefix.size() : 0));
}

const GrammarToken* TokenNames::meant_by(std::string_view word) const {
  return find({without_prefix(word)});
}

bool TokenNames::means_end(std::string_view word) const {
  const std::string name = without_prefix(word);
  return name == "YYEOF" || name == "YY_NULL" || std::ranges::count(end_names_, name) > 0;
}

}  // namespace gramprobe
