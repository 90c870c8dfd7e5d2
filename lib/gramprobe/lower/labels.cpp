#include "gramprobe/lower/labels.hpp"

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/lower/character_classes.hpp"

namespace gramprobe {
namespace {

using Kind = Expression::Kind;

constexpr std::size_t kLongestLabel = 100;

std::string on_one_line(std::string_view text) {
  std::string line;
  for (std::size_t at = 0; at < text.size();) {
    if (line.size() >= kLongestLabel) {
      return line + "…";
    }
    const char32_t character = next_code_point(text, at);
    if (character != '\n' && !is_blank(character)) {
      append_utf8(character, line);
    } else if (!line.empty() && !line.ends_with(' ')) {
      line += ' ';
    }
  }
  return line;
}

std::string suffix_of(const Expression& repeat) {
  if (repeat.most == kUnbounded && repeat.least <= 1) {
    return repeat.least == 0 ? "*" : "+";
  }
  if (repeat.least == 0 && repeat.most == 1) {
    return "?";
  }
  return fmt::format("{{{},{}}}", repeat.least, repeat.most == kUnbounded ? "" : std::to_string(repeat.most));
}

void write(const Expression& expression, std::string& out);

void write_items(const Expression& list, std::string_view separator, std::string& out) {
  out += '(';
  for (std::size_t index = 0; index < list.items.size() && out.size() <= kLongestLabel; ++index) {
    out += index == 0 ? "" : separator;
    write(list.items[index], out);
  }
  out += ')';
}

void write(const Expression& expression, std::string& out) {
  switch (expression.kind) {
    case Kind::Sequence:
      write_items(expression, " ", out);
      break;
    case Kind::Choice:
      write_items(expression, " | ", out);
      break;
    case Kind::Except:
      write_items(expression, " - ", out);
      break;
    case Kind::Repeat:
      write(expression.items.front(), out);
      out += suffix_of(expression);
      break;
    case Kind::Name:
    case Kind::Literal:
      out += expression.spelling.empty() ? expression.text : expression.spelling;
      break;
    case Kind::Characters:
      out += class_name(expression.characters);
      break;
    case Kind::AnyToken:
      out += '.';
      break;
    case Kind::EndOfInput:
      out += '$';
      break;
  }
}

}  // namespace

std::string label_of(const Expression& expression) {
  if (!expression.span.text().empty()) {
    return label_of(expression.span);
  }
  std::string text;
  write(expression, text);
  return on_one_line(text);
}

std::string label_of(const Span& span) {
  return on_one_line(span.text());
}

}  // namespace gramprobe
