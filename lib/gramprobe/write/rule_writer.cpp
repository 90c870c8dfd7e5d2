#include "gramprobe/write/rule_writer.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/lower/labels.hpp"
#include "gramprobe/read/common/cursor.hpp"
#include "gramprobe/read/notations.hpp"

namespace gramprobe {
namespace {

using Kind = Expression::Kind;

constexpr std::size_t kLineWidth = 100;

/// From loosest to tightest.
enum class Binding : std::uint8_t { Choice, Except, Sequence, Repeat, Atom };

bool is_visible(char32_t character) {
  return character < 0x7F ? character >= ' '
                          : character > 0xA0 && character != kInvalidCodePoint && !is_blank(character);
}

std::string w3c_code(char32_t character) {
  return fmt::format("#x{:X}", static_cast<std::uint32_t>(character));
}

/// Codes come last, since a letter after `#x20` would be read as another digit.
std::string w3c_class(const CharSet& characters, bool is_all_codes = false) {
  const bool is_negated =
      characters.empty() || (characters.contains(kLastCodePoint) && characters != CharSet::any());
  const auto is_plain = [](char32_t each) {
    return each > ' ' && each < 0x7F && !is_one_of(each, U"#-[\\]^");
  };
  std::string plain;
  std::string coded;
  const CharSet members = is_negated ? characters.complement() : characters;
  for (const CharSet::Range& range : members.ranges()) {
    const bool is_single = range.first == range.last;
    if (!is_all_codes && is_plain(range.first) && is_plain(range.last)) {
      append_utf8(range.first, plain);
      plain += range.last > range.first + 1 ? "-" : "";
      plain += is_single ? "" : std::string(1, static_cast<char>(range.last));
    } else {
      coded += is_single ? w3c_code(range.first) : w3c_code(range.first) + "-" + w3c_code(range.last);
    }
  }
  if (characters.size() == 1 && plain.empty()) {
    return coded;
  }
  return (is_negated ? "[^" : "[") + plain + coded + "]";
}

std::string literal_in(Notation notation, const std::string& text) {
  if (traits_of(notation).is_yacc) {
    return c_quoted(text, text.size() == 1 ? '\'' : '"');
  }
  const char quote = !has_part(text, '\'') ? '\'' : '"';
  return traits_of(notation).is_ebnf() ? quote + text + quote : c_quoted(text, quote);
}

Binding binding_of(const Expression& expression) {
  switch (expression.kind) {
    case Kind::Choice:
      return Binding::Choice;
    case Kind::Except:
      return Binding::Except;
    case Kind::Sequence:
      return expression.items.empty() ? Binding::Atom : Binding::Sequence;
    default:
      return expression.kind == Kind::Repeat ? Binding::Repeat : Binding::Atom;
  }
}

std::string leaf_in(Notation notation, const Expression& leaf) {
  switch (leaf.kind) {
    case Kind::Name:
      return leaf.text;
    case Kind::Literal:
      return leaf.spelling.empty() ? literal_in(notation, leaf.text) : leaf.spelling;
    case Kind::Characters:
      return leaf.spelling.empty() ? w3c_class(leaf.characters) : leaf.spelling;
    case Kind::EndOfInput:
      return !leaf.span.text().empty() ? std::string(leaf.span.text())
                                       : (traits_of(notation).is_yacc ? "YYEOF" : "$");
    case Kind::AnyToken:
      return ".";
    default:
      return std::string(traits_of(notation).epsilon);
  }
}

void append(const Expression& expression, Notation notation, Binding needed, std::string& out) {
  const std::vector<Expression>& items = expression.items;
  if (items.empty()) {
    out += leaf_in(notation, expression);
    return;
  }
  if (items.size() == 1 && expression.kind != Kind::Repeat) {
    append(items.front(), notation, needed, out);
    return;
  }
  const Binding binding = binding_of(expression);
  out += binding < needed ? "(" : "";
  const std::string_view separator =
      binding == Binding::Choice ? " | " : (binding == Binding::Except ? " - " : " ");
  const Binding inner = binding == Binding::Repeat
                            ? Binding::Atom
                            : (binding == Binding::Except ? Binding::Repeat : Binding::Sequence);
  for (const Expression& item : items) {
    out += &item == &items.front() ? "" : separator;
    append(item, notation, inner, out);
  }
  out += binding == Binding::Repeat ? repeat_suffix(expression) : "";
  out += binding < needed ? ")" : "";
}

}  // namespace

RuleWriter::RuleWriter(const Syntax& syntax) : notation_(syntax.notation) {
  for (const TokenDeclaration& token : syntax.tokens) {
    tokens_[{token.name, Kind::Name}] = token.precedence;
    if (token.literal) {
      tokens_[{*token.literal, Kind::Literal}] = token.precedence;
    }
    if (token.precedence) {
      token_of_level_.emplace(token.precedence->level, write(token));
    }
  }
}

std::string RuleWriter::write(const TokenDeclaration& token) const {
  if (!token.name.empty() || !token.literal) {
    return token.name;
  }
  return token.literal_spelling.empty() ? literal_in(notation_, *token.literal) : token.literal_spelling;
}

std::string RuleWriter::write(const Expression& body) const {
  std::string text;
  append(body, notation_, Binding::Except, text);
  return text;
}

std::string RuleWriter::precedence_suffix(const Alternative& alternative) const {
  std::optional<Precedence> by_default;
  const auto note = [&](const Expression& symbol) {
    const auto token = tokens_.find({symbol.text, symbol.kind});
    if (token != tokens_.end()) {
      by_default = token->second;
    } else if (symbol.kind == Kind::Literal) {
      by_default.reset();
    }
  };
  note(alternative.body);
  std::ranges::for_each(alternative.body.items, note);
  if (!traits_of(notation_).is_yacc || by_default == alternative.precedence) {
    return "";
  }
  if (!alternative.precedence) {
    return " %prec YYUNDEF";  // A token that is always there, and has no level.
  }
  const auto token = token_of_level_.find(alternative.precedence->level);
  return token == token_of_level_.end() ? "" : " %prec " + token->second;
}

std::string RuleWriter::write(const Rule& rule) const {
  std::vector<std::string> alternatives;
  for (const Alternative& alternative : rule.alternatives) {
    alternatives.push_back(write(alternative.body) + precedence_suffix(alternative));
    if (traits_of(notation_).is_yacc && alternative.glr.rank != 0) {
      alternatives.back() += fmt::format(" %dprec {}", alternative.glr.rank);
    }
    if (traits_of(notation_).is_yacc && !alternative.glr.merger.empty()) {
      alternatives.back() += fmt::format(" %merge <{}>", alternative.glr.merger);
    }
  }
  const std::string head = rule.name + std::string(traits_of(notation_).written_arrow);
  if (traits_of(notation_).is_yacc) {
    return head + joined(alternatives, "\n  | ") + "\n  ;";
  }
  std::string line = head + joined(alternatives, " | ");
  if (display_width(line) <= kLineWidth) {
    return line;
  }
  return head +
         joined(alternatives, "\n" + std::string(std::min(display_width(head) - 2, kLineWidth), ' ') + "| ");
}

std::string c_quoted(std::string_view text, char quote) {
  constexpr std::u32string_view kEscaped = U"\n\r\t\\";
  constexpr std::string_view kLetters = "nrt\\";
  std::string quoted(1, quote);
  for (const char32_t character : to_code_points(text)) {
    if (const std::size_t index = kEscaped.find(character); index != std::u32string_view::npos) {
      quoted += {'\\', kLetters[index]};
    } else if (character == static_cast<char32_t>(quote)) {
      quoted += {'\\', quote};
    } else if (character < 0x80 && !is_visible(character)) {
      quoted += fmt::format("\\u{:04X}", static_cast<std::uint32_t>(character));
    } else {
      append_utf8(character, quoted);
    }
  }
  return quoted + quote;
}

std::string w3c_class_of_codes(const CharSet& characters) {
  return w3c_class(characters, true);
}

bool is_w3c_literal(std::string_view text) {
  const bool looks_escaped =
      has_part(text, "\\n") || has_part(text, "\\t") || has_part(text, "\\\"") || has_part(text, "\\'");
  return !looks_escaped && !(has_part(text, "'") && has_part(text, "\"")) &&
         std::ranges::all_of(to_code_points(text), is_visible);
}

}  // namespace gramprobe
