#include "gramprobe/read/common/decode.hpp"

#include <array>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"

namespace gramprobe {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";
constexpr char32_t kReplacement = 0xFFFD;

/// UTF-16 or UTF-32.
struct WideEncoding {
  std::string_view mark;
  std::size_t width;
  bool is_big_endian;
};

// UTF-32 first, since its little-endian mark begins with that of UTF-16.
constexpr std::array<WideEncoding, 4> kWideEncodings{{{"\xFF\xFE\0\0"sv, 4, false},
                                                      {"\0\0\xFE\xFF"sv, 4, true},
                                                      {"\xFF\xFE"sv, 2, false},
                                                      {"\xFE\xFF"sv, 2, true}}};

char32_t unit_at(std::string_view bytes, std::size_t offset, const WideEncoding& encoding) {
  char32_t unit = 0;
  for (std::size_t i = 0; i < encoding.width; ++i) {
    const char byte = bytes[offset + (encoding.is_big_endian ? i : encoding.width - 1 - i)];
    unit = (unit << 8U) | static_cast<unsigned char>(byte);
  }
  return unit;
}

std::string from_wide(std::string_view bytes, const WideEncoding& encoding) {
  const auto is_surrogate = [](char32_t unit) { return unit >= 0xD800 && unit <= 0xDFFF; };
  std::string text;
  for (std::size_t at = 0; at + encoding.width <= bytes.size(); at += encoding.width) {
    char32_t unit = unit_at(bytes, at, encoding);
    if (encoding.width == 2 && is_surrogate(unit) && unit < 0xDC00 && at + 4 <= bytes.size()) {
      if (const char32_t low = unit_at(bytes, at + 2, encoding); is_surrogate(low) && low >= 0xDC00) {
        unit = 0x10000 + ((unit - 0xD800) << 10U) + (low - 0xDC00);
        at += 2;
      }
    }
    append_utf8(is_surrogate(unit) || unit > kLastCodePoint ? kReplacement : unit, text);
  }
  if (bytes.size() % encoding.width != 0) {
    append_utf8(kReplacement, text);
  }
  return text;
}

std::optional<std::string> from_marked_wide(std::string_view bytes) {
  for (const WideEncoding& encoding : kWideEncodings) {
    if (bytes.starts_with(encoding.mark)) {
      return from_wide(bytes.substr(encoding.mark.size()), encoding);
    }
  }
  return std::nullopt;
}

/// A grammar is mostly ASCII, so its zero bytes give a wide encoding away even without a mark.
std::optional<std::string> from_unmarked_wide(std::string_view bytes) {
  for (const WideEncoding& encoding : kWideEncodings) {
    std::size_t ascii = 0;
    for (std::size_t at = 0; at + encoding.width <= bytes.size(); at += encoding.width) {
      const char32_t unit = unit_at(bytes, at, encoding);
      ascii += unit > 0 && unit < 0x80 ? 1 : 0;
    }
    if (2 * ascii * encoding.width > bytes.size()) {
      return from_wide(bytes, encoding);
    }
  }
  return std::nullopt;
}

/// Windows-1252 is Latin-1 with printable characters in place of these control codes.
char32_t from_windows_1252(char byte) {
  constexpr std::u32string_view kFrom80 = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  const auto code = static_cast<unsigned char>(byte);
  return code >= 0x80 && code < 0xA0 ? kFrom80[code - 0x80U] : code;
}

/// Skips whole blocks, which the compiler tests with a few vector instructions.
std::size_t skip_ascii(std::string_view text, std::size_t at) {
  constexpr std::size_t kBlock = 32;
  for (; at + kBlock < text.size(); at += kBlock) {
    unsigned char bits = 0;
    for (std::size_t index = 0; index < kBlock; ++index) {
      bits |= static_cast<unsigned char>(text[at + index]);
    }
    if (bits >= 0x80) {
      break;
    }
  }
  return at;
}

/// Valid UTF-8 stays, so a file that two editors have worked on is read too. Returns the offset of the first
/// character that was not UTF-8.
std::optional<std::size_t> repair_utf8(std::string& text) {
  std::optional<std::size_t> first;
  std::string repaired;
  std::size_t copied = 0;
  for (std::size_t at = 0; at < text.size(); at = skip_ascii(text, at)) {
    const std::size_t begin = at;
    if (next_code_point(text, at) == kInvalidCodePoint) {
      first = first.value_or(begin);
      repaired.append(text, copied, begin - copied);
      append_utf8(from_windows_1252(text[begin]), repaired);
      at = copied = begin + 1;
    }
  }
  if (first) {
    text = repaired.append(text, copied);
  }
  return first;
}

std::string with_plain_line_breaks(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '\r') {
      plain += text[at];
    } else if (!text.substr(at + 1).starts_with('\n') && !text.substr(at + 1).starts_with("\r\n")) {
      plain += '\n';
    }
  }
  return plain;
}

/// Text that was copied from a terminal may still have its colours. Returns the offset of the first.
std::optional<std::size_t> drop_colour_codes(std::string& text) {
  std::optional<std::size_t> first;
  std::string plain;
  std::size_t copied = 0;
  for (std::size_t at = text.find("\x1B["); at != std::string::npos; at = text.find("\x1B[", at + 1)) {
    const std::size_t end = text.find_first_not_of("0123456789;", at + 2);
    if (end != std::string::npos && text[end] == 'm') {
      first = first.value_or(at);
      plain.append(text, copied, at - copied);
      copied = end + 1;
    }
  }
  text = plain.append(text, copied);
  return first;
}

/// An arrow or an ε whose UTF-8 bytes were once taken for Latin-1 and saved again.
void warn_of_garbling(const SourcePtr& source, Diagnostics& diagnostics) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 3> kGarbled{
      {{"â†’", "→"}, {"Îµ", "ε"}, {"Î»", "λ"}}};
  for (const auto& [garbled, meant] : kGarbled) {
    if (const std::size_t at = source->text().find(garbled); at != std::string_view::npos) {
      diagnostics.push_back(
          diagnose(Severity::Warning, Code::Encoding, Span(source, at, at + garbled.size()),
                   fmt::format("`{}` is what a wrong encoding makes of `{}`", garbled, meant),
                   fmt::format("write `{}` again, and save the file as UTF-8", meant)));
    }
  }
}

void refuse_other_formats(std::string_view text, const std::string& path) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> kFormats{
      {{"%PDF-", "a PDF document"},
       {"{\\rtf", "rich text (RTF)"},
       {"PK\x03\x04", "a zip archive or a word processor's document"},
       {"<!DOCTYPE html", "a web page"}}};
  if (is_lfs_pointer(text)) {
    throw InputError(Code::Io, {}, fmt::format("cannot read {}: it is only a pointer into Git LFS", path),
                     "install Git LFS, and fetch the file with `git lfs pull` or `git lfs fetch REV`");
  }
  const std::string help = "save the grammar as plain text";
  for (const auto& [start, format] : kFormats) {
    if (text.starts_with(start)) {
      throw InputError(Code::Encoding, {}, fmt::format("{} is {}, not a grammar", path, format), help);
    }
  }
  if (text.find('\0') != std::string_view::npos) {
    throw InputError(Code::Encoding, {}, fmt::format("{} is not text: it holds zero bytes", path), help);
  }
}

}  // namespace

bool is_lfs_pointer(std::string_view bytes) {
  return bytes.starts_with("version https://git-lfs.github.com/spec/");
}

SourcePtr decode_source(std::string_view bytes, const std::string& path, Diagnostics& diagnostics) {
  if (bytes.size() > kMaxGrammarBytes) {
    throw LimitError({}, fmt::format("{} is larger than the limit of {} MB", path, kMaxGrammarBytes >> 20U));
  }
  std::optional<std::string> wide = from_marked_wide(bytes);
  if (!wide && bytes.find('\0') != std::string_view::npos) {
    wide = from_unmarked_wide(bytes);
  }
  std::string_view narrow = wide ? *wide : bytes;
  while (narrow.starts_with(kUtf8Mark)) {
    narrow.remove_prefix(kUtf8Mark.size());
  }
  if (narrow.ends_with('\x1A')) {  // The end-of-file mark of DOS.
    narrow.remove_suffix(1);
  }
  refuse_other_formats(narrow, path);
  std::string text = with_plain_line_breaks(narrow);
  const std::optional<std::size_t> coloured = drop_colour_codes(text);
  const std::optional<std::size_t> repaired = repair_utf8(text);
  SourcePtr source = make_source(path, std::move(text));
  warn_of_garbling(source, diagnostics);
  if (coloured) {
    diagnostics.push_back(diagnose(Code::Encoding, Span(source, *coloured, *coloured),
                                   "a terminal's colour codes were dropped"));
  }
  if (repaired) {
    std::size_t end = *repaired;
    next_code_point(source->text(), end);
    diagnostics.push_back(diagnose(Code::Encoding, Span(source, *repaired, end),
                                   "this is not UTF-8, and was read as Latin-1 (Windows-1252)",
                                   "if another character was meant, save the file as UTF-8"));
  }
  return source;
}

SourcePtr decode_input(std::string bytes, const std::string& path) {
  if (std::optional<std::string> wide = from_marked_wide(bytes)) {
    return make_source(path, std::move(*wide));
  }
  if (bytes.starts_with(kUtf8Mark)) {
    bytes.erase(0, kUtf8Mark.size());
  }
  repair_utf8(bytes);
  return make_source(path, std::move(bytes));
}

}  // namespace gramprobe
