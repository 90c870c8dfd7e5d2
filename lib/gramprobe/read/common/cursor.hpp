/// A position in a grammar file, with the steps that all readers take, and their way of reporting mistakes.
///
///     while (!cursor.at_end()) {
///       cursor.attempt([&] { read_rule(); }, [&] { cursor.skip_past(";"); });
///     }
///
/// `fail` records an error and unwinds to the nearest `attempt`, which skips to a safe place. No step skips
/// white space or comments by itself, since each notation has its own.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/source.hpp"

namespace gramprobe {

/// In any script, with its combining marks.
[[nodiscard]] bool is_letter(char32_t character);

/// A letter, a digit or `_`.
[[nodiscard]] bool is_word_character(char32_t character);

/// The same or `-`, as in the names of ABNF and Flex.
[[nodiscard]] bool is_word_character_or_hyphen(char32_t character);

/// `'` or `"` for such a quote, straight or curly; otherwise 0.
[[nodiscard]] char straight_quote(char32_t character);

[[nodiscard]] inline bool is_one_of(char32_t character, std::u32string_view characters) {
  return characters.find(character) != std::u32string_view::npos;
}

/// `part` is a character or a string.
[[nodiscard]] bool has_part(std::string_view text, const auto& part) {
  return text.find(part) != std::string_view::npos;
}

class Cursor {
 public:
  /// With this many errors reading stops, by an `InputError` that holds them all.
  static constexpr std::size_t kMaxErrors = 20;

  /// Counts one level of nesting while it lives.
  class Nesting {
   public:
    /// Throws `LimitError` past `kMaxNesting`.
    explicit Nesting(Cursor& cursor);
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() { --cursor_.depth_; }

   private:
    Cursor& cursor_;
  };

  Cursor(const SourcePtr& source, Diagnostics& diagnostics);

  /// Sees only a part of a source. Offsets still count from the start of the source.
  Cursor(const Span& part, Diagnostics& diagnostics);

  /// For looking at text whose mistakes are reported elsewhere, or do not matter.
  explicit Cursor(const Span& part);
  explicit Cursor(const SourcePtr& source) : Cursor(Span(source, 0, source->text().size())) {}

  [[nodiscard]] const SourcePtr& source() const { return source_; }
  [[nodiscard]] std::size_t offset() const { return offset_; }
  [[nodiscard]] bool at_end() const { return offset_ >= text_.size(); }
  [[nodiscard]] bool at_line_end() const { return at_end() || text_[offset_] == '\n'; }
  [[nodiscard]] std::string_view rest() const { return text_.substr(offset_); }
  [[nodiscard]] bool looking_at(std::string_view text) const { return rest().starts_with(text); }

  /// The character `ahead` characters on, or 0 past the end.
  [[nodiscard]] char32_t peek(std::size_t ahead = 0) const;

  [[nodiscard]] Span span_from(std::size_t begin) const { return {source_, begin, offset_}; }

  [[nodiscard]] Span rest_of_line() const { return Cursor(*this).skip_line(); }

  /// The next word, or else the next character.
  [[nodiscard]] Span here() const;

  void seek(std::size_t offset);

  /// Moves over one character and returns it; 0 at the end.
  char32_t take();

  /// Moves over `text` if it comes next.
  bool accept(std::string_view text);

  /// The same, unless a word character follows.
  bool accept_word(std::string_view word);

  /// Moves over `text`, or fails.
  void expect(std::string_view text);

  template <class Predicate>
  std::string_view take_while(Predicate holds) {
    const std::size_t begin = offset_;
    while (!at_end() && holds(peek())) {
      take();
    }
    return text_.substr(begin, offset_ - begin);
  }

  /// The digits that come next, if any. A value too large for the type becomes its largest.
  std::optional<std::uint32_t> take_number(unsigned base = 10,
                                           std::size_t most_digits = std::string_view::npos);

  /// The decimal repetition count that comes next, if any. Throws `LimitError` past `kMaxRepetition`.
  std::optional<std::uint32_t> take_count();

  /// At a quote: the text up to the closing quote on the same line, with no escapes. Fails if there is none.
  std::string_view take_quoted();

  void skip_blanks() { take_while(is_blank); }
  void skip_white_space();

  /// Stops before the line break. Returns what it passed.
  Span skip_line();

  /// Moves past the next `text`. If there is none, moves to the end and returns false.
  bool skip_past(std::string_view text);

  /// Moves over a comment, if one opens here. One that is never closed is reported.
  bool skip_comment(std::string_view open, std::string_view close);

  /// At `open`: the same for comments that nest.
  void skip_nested_comment(std::string_view open, std::string_view close, std::string help = {});

  /// White space, `/* */` comments and `//` comments.
  void skip_c_trivia();

  /// Records a `syntax` error and carries on.
  void report(Span place, std::string message, std::string help = {});

  [[noreturn]] void fail(Span place, std::string message, std::string help = {});

  /// At the end of a line, fails: `what`, which opens at `begin`, is not closed.
  void fail_at_line_end(std::size_t begin, std::string_view what);

  /// Fails with "expected `what`, but found ...".
  [[noreturn]] void fail_expecting(std::string_view what, std::string help = {});

  /// Runs `read`, and if that fails, `recover`. A failed attempt always moves on, so a loop of them ends.
  bool attempt(const std::function<void()>& read, const std::function<void()>& recover);

 private:
  SourcePtr source_;
  std::string_view text_;
  std::size_t offset_;
  std::size_t depth_ = 0;
  std::shared_ptr<Diagnostics> ignored_;
  Diagnostics* diagnostics_ = ignored_.get();
};

/// What `Cursor::fail` throws once the error is recorded. Loading catches any that no `attempt` did.
struct ReadFailure : std::exception {};

}  // namespace gramprobe
