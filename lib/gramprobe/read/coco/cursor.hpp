/// The words and signs of a Coco/R file. Each step moves over the white space and comments that follow it.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe {

class CocoCursor {
 public:
  CocoCursor(const SourcePtr& source, Diagnostics& diagnostics);

  [[nodiscard]] Cursor& raw() { return cursor_; }
  [[nodiscard]] std::size_t offset() const { return cursor_.offset(); }

  /// Up to the end of the last step, without the white space after it.
  [[nodiscard]] Span span_from(std::size_t begin) const;

  /// `token` is a keyword or a sign. `(.` is one sign, and so is `..`.
  [[nodiscard]] bool at(std::string_view token) const;
  [[nodiscard]] bool at_name() const;
  [[nodiscard]] bool at_string() const { return straight_quote(cursor_.peek()) != 0; }

  /// At a keyword that opens a section, or at the end of the file.
  [[nodiscard]] bool at_section() const;

  bool accept(std::string_view token);
  void expect(std::string_view token);

  /// A Name or a Literal.
  Expression take_symbol();

  /// `CHR(10)` of older versions, or a surrogate such as `'\ud800'`, if one comes next. Only sets hold these.
  std::optional<char32_t> take_code();

  /// One token of the host language.
  void skip_token();

  /// Moves over `(. code .)`, if that comes next.
  bool skip_action();

  /// Moves over `<attributes>` or `<.attributes.>`, if they come next.
  bool skip_attributes();

  /// At `(`: moves past the matching `)`.
  void skip_condition();

  /// Runs `read`. If that fails, moves past the full stop that ends a declaration.
  void attempt_declaration(const std::function<void()>& read);

  /// `a | b`, where `read_term` reads each.
  Expression take_choice(const std::function<Expression()>& read_term);

  /// `( )`, `[ ]` or `{ }` around what `read_inside` reads, if one of them comes next.
  std::optional<Expression> take_bracketed(const std::function<Expression()>& read_inside);

 private:
  void finish_step();
  bool skip_code(std::string_view open, std::string_view close);

  Cursor cursor_;
  std::size_t last_end_ = 0;
};

}  // namespace gramprobe
