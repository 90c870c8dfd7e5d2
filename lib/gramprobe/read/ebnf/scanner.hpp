/// What lies between the items of an EBNF file, and where one rule ends and the next begins.
#pragma once

#include <optional>

#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/common/guesses.hpp"
#include "gramprobe/read/common/survey.hpp"

namespace gramprobe {

class EbnfScanner {
 public:
  /// What `skip_gap` passed over.
  struct Gap {
    std::size_t begin = 0;  ///< Where the last item ended.
    std::size_t line_breaks = 0;
    bool has_blank_line = false;
    bool is_indented = false;
    Span comment{};                    ///< The last block comment.
    bool defines_white_space = false;  ///< REx's `/* ws: definition */`.
  };

  EbnfScanner(const SourcePtr& source, Notation notation, Diagnostics& diagnostics);

  [[nodiscard]] Cursor& cursor() { return cursor_; }
  [[nodiscard]] Guesses& guesses() { return guesses_; }
  [[nodiscard]] const Survey& survey() const { return survey_; }
  [[nodiscard]] bool is(Notation notation) const { return notation_ == notation; }
  [[nodiscard]] const Gap& gap() const { return gap_; }

  /// Skips white space, comments and annotations. Called once after each item, so `gap` stays true.
  void skip_gap();

  /// Moves over `text` and the gap after it.
  bool accept(std::string_view text);

  /// From `begin` to the end of the last item.
  [[nodiscard]] Span span_from(std::size_t begin) const { return {cursor_.source(), begin, gap_.begin}; }

  [[nodiscard]] std::optional<RuleHead> take_head();
  [[nodiscard]] bool at_head() const;

  /// A word or an angle name, with its primes. In ISO's notation, several words. Empty if there is none.
  [[nodiscard]] std::string take_name();

  [[nodiscard]] bool at_directive() const;

  /// REx's `A << B`, `A >> B`, `A \\ B` and `A == B`, which tune its scanner.
  [[nodiscard]] bool at_scanner_hint() const;

  /// A `;` or `.` that ends the rule.
  [[nodiscard]] bool at_terminator() const;

 private:
  bool skip_comment();
  bool skip_annotation();
  [[nodiscard]] std::optional<RuleHead> take_head(Cursor& cursor) const;
  [[nodiscard]] std::string take_name(Cursor& cursor) const;

  Cursor cursor_;
  Notation notation_;
  Guesses guesses_;
  Survey survey_;
  Gap gap_;
};

}  // namespace gramprobe
