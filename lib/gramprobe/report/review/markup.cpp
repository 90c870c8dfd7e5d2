#include "gramprobe/report/review/markup.hpp"

#include <cstdint>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"

namespace gramprobe {
namespace {

std::string escaped(std::string_view text, std::u32string_view also_special) {
  std::string out;
  for (std::size_t offset = 0; offset < text.size();) {
    const std::size_t begin = offset;
    const char32_t character = next_code_point(text, offset);
    if (character == '<' || character == '>') {
      out += character == '<' ? "&lt;" : "&gt;";
    } else if (character == '&' || character == '"') {
      out += character == '&' ? "&amp;" : "&quot;";
    } else if (also_special.find(character) != std::u32string_view::npos) {
      out += fmt::format("&#{};", std::uint32_t{character});
    } else if (character == 0xFFFE || character == 0xFFFF) {
      out += fmt::format("\\u{:X}", std::uint32_t{character});
    } else {
      out += character == '\n' ? "\n" : printable(text.substr(begin, offset - begin));
    }
  }
  return out;
}

}  // namespace

std::string xml_text(std::string_view text) {
  return escaped(text, U"'");
}

std::string inline_markup(std::string_view message) {
  constexpr std::u32string_view kMarkdownSigns = U"\\`*_[]|~$@#";
  const std::string line = printable(message);
  std::string out;
  std::string_view rest = line;
  while (true) {
    const std::size_t open = rest.find('`');
    const std::size_t close = open == std::string_view::npos ? open : rest.find('`', open + 2);
    if (close == std::string_view::npos) {
      return out + escaped(rest, kMarkdownSigns);
    }
    out += fmt::format("{}<code>{}</code>", escaped(rest.substr(0, open), kMarkdownSigns),
                       escaped(rest.substr(open + 1, close - open - 1), kMarkdownSigns));
    rest.remove_prefix(close + 1);
  }
}

}  // namespace gramprobe
