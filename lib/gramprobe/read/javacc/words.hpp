/// The words and signs of a JavaCC file. Each step moves over the white space and comments that follow it.
#pragma once

#include <string>
#include <string_view>

#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe::javacc {

class Words {
 public:
  Words(const SourcePtr& source, Diagnostics& diagnostics);

  [[nodiscard]] Cursor& raw() { return cursor_; }
  [[nodiscard]] std::size_t offset() const { return cursor_.offset(); }
  [[nodiscard]] bool at_end() const { return cursor_.at_end(); }

  /// Up to the end of the last step, without the white space after it.
  [[nodiscard]] Span span_from(std::size_t begin) const;

  /// `token` is a keyword or a sign.
  [[nodiscard]] bool at(std::string_view token) const;
  [[nodiscard]] bool at_name() const;

  bool accept(std::string_view token);
  void expect(std::string_view token);

  /// Fails with "expected `what`" if no name comes next.
  Span take_name(std::string_view what);
  std::optional<std::uint32_t> take_number();

  /// In UTF-16 units, as Java has it, so a class can name half of a surrogate pair.
  std::u32string take_string();

  /// One token of Java.
  void skip_token();

  /// From `open`, which must come next, past the sign that closes it.
  Span take_bracketed(std::string_view open, std::string_view close);
  Span take_block() { return take_bracketed("{", "}"); }

  /// Moves over `x =` or `node.names[0] =`, if such a target comes next.
  bool skip_assignment();

 private:
  void finish_step();
  bool skip_bracketed(std::string_view open, std::string_view close);
  char32_t take_escape();

  Cursor cursor_;
  std::size_t last_end_ = 0;
};

}  // namespace gramprobe::javacc
