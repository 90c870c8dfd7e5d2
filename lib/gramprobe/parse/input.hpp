/// Something to parse: real text run through the scanner, or token names typed out.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gramprobe/read/language.hpp"

namespace gramprobe {

/// What to do at text that is no token.
enum class AtGap : bool {
  Stop,
  GoOn,  ///< `kEndOfInput`, which no rule reads, takes its place among the tokens.
};

class Input {
 public:
  static constexpr std::size_t kSizeLimit = std::size_t{1} << 30U;

  /// Keeps references into `language`.
  static Input from_text(const Language& language, SourcePtr source, AtGap at_gap = AtGap::Stop);

  /// Names with white space between them, as in `id + id`. A literal may be written without its quotes.
  static Input from_token_names(const Grammar& grammar, SourcePtr source, AtGap at_gap = AtGap::Stop);

  [[nodiscard]] const SourcePtr& source() const { return source_; }

  /// If the scanner got stuck, those before that.
  [[nodiscard]] Tokens tokens() const { return scanned_.tokens; }

  /// Why the text does not end where its tokens do, if it does not.
  [[nodiscard]] const std::optional<Diagnostic>& scan_error() const { return scan_error_; }

  [[nodiscard]] std::span<const AssumedMatch> assumed() const { return scanned_.assumed; }

  [[nodiscard]] bool has_scanner_given_up() const { return scanned_.has_given_up; }

  /// Where a token stands; past the last, the place where the next would.
  [[nodiscard]] Span span_of(std::size_t position) const;

  /// Whether the text is token names, and not real input.
  [[nodiscard]] bool is_token_names() const { return is_token_names_; }

  /// Null for token names.
  [[nodiscard]] const Lexicon* lexicon() const { return lexicon_; }

 private:
  void scan_past_gaps(const Lexicon& lexicon);

  bool is_token_names_ = false;
  SourcePtr source_;
  const Lexicon* lexicon_ = nullptr;

  /// Most inputs are never asked where a token stands, so text is scanned again for that.
  mutable ScannedText scanned_;
  std::optional<Diagnostic> scan_error_;
};

/// For valid input: a note on the choices of the scanner's code that make it so, if there are any.
[[nodiscard]] Diagnostics assumed_tokens(const Grammar& grammar, const Input& input);

/// The finding for input that has none of the `expected` tokens at `position`.
[[nodiscard]] Diagnostic rejection_finding(const Grammar& grammar, const Input& input, std::size_t position,
                                           Tokens expected);

}  // namespace gramprobe
