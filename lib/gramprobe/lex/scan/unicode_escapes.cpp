#include "gramprobe/lex/scan/unicode_escapes.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

#include "gramprobe/base/utf8.hpp"

namespace gramprobe {
namespace {

/// Moves `offset` past the escape that stands there, if a whole one does.
std::optional<char32_t> take_escaped_unit(std::string_view text, std::size_t& offset) {
  constexpr std::size_t kDigits = 4;
  if (!text.substr(offset).starts_with("\\u")) {
    return std::nullopt;
  }
  const std::size_t begin = std::min(text.find_first_not_of('u', offset + 1), text.size());
  const std::string_view digits = text.substr(begin, kDigits);
  std::uint32_t unit = 0;
  const char* const end = std::from_chars(digits.data(), digits.data() + digits.size(), unit, 16).ptr;
  if (static_cast<std::size_t>(end - digits.data()) != kDigits) {
    return std::nullopt;
  }
  offset = begin + kDigits;
  return unit;
}

/// Half of a surrogate pair is no character, so U+FFFD stands for it.
char32_t with_second_half(char32_t unit, std::string_view text, std::size_t& offset) {
  if (unit < 0xD800 || unit > 0xDFFF) {
    return unit;
  }
  std::size_t after = offset;
  const char32_t low = take_escaped_unit(text, after).value_or(0);
  if (unit >= 0xDC00 || low < 0xDC00 || low > 0xDFFF) {
    return 0xFFFD;
  }
  offset = after;
  return 0x10000 + ((unit - 0xD800) << 10U) + (low - 0xDC00);
}

}  // namespace

UnescapedText::UnescapedText(std::string_view written) {
  for (std::size_t offset = 0; offset < written.size() && !is_broken_;) {
    const std::string_view rest = written.substr(offset);
    if (!rest.starts_with("\\u")) {
      const std::size_t length = rest.starts_with("\\\\") ? 2 : 1;
      text_ += rest.substr(0, length);
      offset += length;
    } else if (const std::optional<char32_t> unit = take_escaped_unit(written, offset)) {
      append_utf8(with_second_half(*unit, written, offset), text_);
      anchors_.push_back({text_.size(), offset});
    } else {
      is_broken_ = true;
    }
  }
}

std::uint32_t UnescapedText::written_offset(std::size_t plain) const {
  const Anchor& anchor = *std::prev(std::ranges::upper_bound(anchors_, plain, {}, &Anchor::plain));
  return static_cast<std::uint32_t>(anchor.written + plain - anchor.plain);
}

ScannedText UnescapedText::as_written(ScannedText scanned) const {
  const auto move = [&](Lexeme& place) { place = {written_offset(place.begin), written_offset(place.end)}; };
  std::ranges::for_each(scanned.lexemes, move);
  std::ranges::for_each(scanned.assumed, move, &AssumedMatch::place);
  if (scanned.error_offset || is_broken_) {
    scanned.error_offset = written_offset(scanned.error_offset.value_or(text_.size()));
  }
  return scanned;
}

}  // namespace gramprobe
