/// Java's `\u0041`, which becomes `A` before a scanner sees the text.
///
/// A backslash starts one only after an even number of others. Time: linear.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/lex/scan/scanned_text.hpp"

namespace gramprobe {

class UnescapedText {
 public:
  explicit UnescapedText(std::string_view written);

  /// It ends before an escape that lacks its digits.
  [[nodiscard]] std::string_view text() const { return text_; }

  /// Moves the places in a scan of `text()` to the written text, where a broken escape is an error.
  [[nodiscard]] ScannedText as_written(ScannedText scanned) const;

 private:
  /// The end of an escape, in both texts.
  struct Anchor {
    std::size_t plain = 0;
    std::size_t written = 0;
  };

  [[nodiscard]] std::uint32_t written_offset(std::size_t plain) const;

  std::string text_;
  std::vector<Anchor> anchors_{Anchor()};
  bool is_broken_ = false;
};

}  // namespace gramprobe
