#include "gramprobe/lower/labels.hpp"

#include <fmt/core.h>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/utf8.hpp"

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
      if (expression.mark != 0) {
        write(expression.items.front(), out);
      } else {
        write_items(expression, " ", out);
      }
      break;
    case Kind::Choice:
      write_items(expression, " | ", out);
      break;
    case Kind::Except:
      write_items(expression, " - ", out);
      break;
    case Kind::Repeat:
      write(expression.items.front(), out);
      out += repeat_suffix(expression);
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

/// `previous_is_code` keeps `#x0A` followed by `B` from reading as `#x0AB`.
std::string shown(char32_t character, std::string_view special, bool& previous_is_code) {
  const auto ascii = static_cast<char>(character);
  previous_is_code = character <= ' ' || character > '~' || special.find(ascii) != std::string_view::npos ||
                     (previous_is_code && is_hex_digit(ascii));
  return previous_is_code ? fmt::format("#x{:02X}", static_cast<std::uint32_t>(character))
                          : std::string(1, ascii);
}

}  // namespace

std::string repeat_suffix(const Expression& repeat) {
  if (repeat.most == kUnbounded && repeat.least <= 1) {
    return repeat.least == 0 ? "*" : "+";
  }
  if (repeat.least == 0 && repeat.most == 1) {
    return "?";
  }
  return fmt::format("{{{},{}}}", repeat.least, repeat.most == kUnbounded ? "" : std::to_string(repeat.most));
}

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

std::string class_name(const CharSet& characters) {
  constexpr std::size_t kLongest = 48;
  bool is_code = false;
  if (characters.size() == 1) {
    const std::string only = shown(characters.ranges().front().first, "", is_code);
    return is_code ? only : fmt::format("{0}{1}{0}", only == "'" ? '"' : '\'', only);
  }
  constexpr std::string_view kSpecial = "#-[]^";
  std::string name = "[";
  for (const CharSet::Range range : characters.ranges()) {
    if (name.size() > kLongest) {
      return name + "…]";
    }
    name += shown(range.first, kSpecial, is_code);
    if (range.last > range.first + 1) {
      name += '-';
      is_code = false;
    }
    if (range.last > range.first) {
      name += shown(range.last, kSpecial, is_code);
    }
  }
  return name + "]";
}

}  // namespace gramprobe
