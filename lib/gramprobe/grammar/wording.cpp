#include "gramprobe/grammar/wording.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"

namespace gramprobe {
namespace {

std::string spaced(const std::vector<std::string>& words) {
  return words.empty() ? "ε" : joined(words, " ");
}

std::vector<std::string> shown_names(const Grammar& grammar, Symbols symbols) {
  std::vector<std::string> names;
  for (const Symbol symbol : symbols) {
    names.push_back(shown_name(grammar, symbol));
  }
  return names;
}

/// `x+` is flattened to x and a loop, whose label speaks for both. True if `span` lies inside such a label.
bool is_inside(const Span& span, const Span& repetition) {
  return span && repetition && repetition.begin() <= span.begin() && span.end() <= repetition.end();
}

}  // namespace

std::string shown_name(const Grammar& grammar, Symbol symbol) {
  if (symbol.is_terminal()) {
    return grammar.name(symbol);
  }
  const NonterminalInfo& info = grammar.info(symbol.nonterminal());
  const bool is_rule = info.construct == Construct::Rule || info.construct == Construct::Variant;
  return is_rule || info.label.empty() ? grammar.name(info.rule) : abridged(info.label);
}

const std::string& rule_name(const Grammar& grammar, Nonterminal symbol) {
  return grammar.name(grammar.info(symbol).rule);
}

std::vector<std::string> ticked_rules(const Grammar& grammar, std::span<const Nonterminal> rules) {
  std::vector<std::string> names;
  for (const Nonterminal rule : rules) {
    names.push_back(ticked(rule_name(grammar, rule)));
  }
  return names;
}

std::string qualified_name(const Grammar& grammar, Nonterminal symbol) {
  const std::string name = shown_name(grammar, symbol);
  return name == rule_name(grammar, symbol) ? name : fmt::format("{}: {}", rule_name(grammar, symbol), name);
}

std::string shown_symbols(const Grammar& grammar, Symbols symbols) {
  return spaced(shown_names(grammar, symbols));
}

std::string shown_alternative(const Grammar& grammar, Production production) {
  const ProductionInfo& info = grammar.info(production);
  std::vector<std::string> names;
  Span repetition;
  for (std::size_t position = info.rhs.size(); position-- > 0;) {
    const Symbol symbol = info.rhs[position];
    const Construct construct =
        symbol.is_terminal() ? Construct::Rule : grammar.info(symbol.nonterminal()).construct;
    const bool steps_back = symbol == info.lhs && construct == Construct::Loop;
    if (steps_back || (!info.symbol_spans.empty() && is_inside(info.symbol_spans[position], repetition))) {
      continue;
    }
    names.push_back(construct == Construct::State ? "…" : shown_name(grammar, symbol));
    if (construct == Construct::Loop || construct == Construct::Optional) {
      repetition = grammar.info(symbol.nonterminal()).span;
    }
  }
  std::reverse(names.begin(), names.end());
  if (info.ends_input) {
    names.push_back(grammar.name(kEndOfInput));
  }
  return spaced(names);
}

std::string shown_production(const Grammar& grammar, Production production) {
  return fmt::format("{} -> {}", shown_name(grammar, grammar.lhs(production)),
                     shown_alternative(grammar, production));
}

std::string shown_tokens(const Grammar& grammar, Tokens tokens) {
  return spaced(token_names(grammar, tokens));
}

std::string shown_tokens(const Grammar& grammar, Tokens tokens, std::size_t position) {
  std::vector<std::string> names = token_names(grammar, tokens);
  names.insert(names.begin() + static_cast<std::ptrdiff_t>(position), "•");
  return spaced(names);
}

std::vector<std::string> token_names(const Grammar& grammar, Tokens tokens) {
  std::vector<std::string> names;
  for (const Terminal token : tokens) {
    names.push_back(grammar.name(token));
  }
  return names;
}

std::string token_phrase(const Grammar& grammar, Terminal token) {
  return token == kEndOfInput ? "the end of input" : ticked(grammar.name(token));
}

std::string token_choice(const Grammar& grammar, Tokens tokens, std::size_t most) {
  std::vector<std::string> phrases;
  for (const Terminal token : tokens) {
    if (token != kEndOfInput) {
      phrases.push_back(token_phrase(grammar, token));
    }
  }
  if (phrases.size() < tokens.size()) {
    phrases.push_back(token_phrase(grammar, kEndOfInput));
  }
  return listed(phrases, "or", most);
}

std::string bracketed(const Tree& tree) {
  std::string text;
  for (std::size_t index = 0; index < tree.size(); ++index) {
    const std::size_t depth = tree[index].depth;
    const std::size_t next_depth = index + 1 < tree.size() ? tree[index + 1].depth : 0;
    text += fmt::format("{}{}{}", index > 0 ? " " : "", next_depth > depth ? "[" : "",
                        printable(tree[index].label));
    text.append(depth - std::min(depth, next_depth), ']');
  }
  return text;
}

std::string abridged(std::string_view text, std::size_t most) {
  std::u32string characters = to_code_points(printable(text));
  if (characters.size() > most) {
    const std::size_t tail = most / 4;
    characters.erase(most - tail, characters.size() - most);
    characters[most - tail - 1] = U'…';
  }
  std::string result;
  for (const char32_t character : characters) {
    append_utf8(character, result);
  }
  return result;
}

}  // namespace gramprobe
