/// Keywords that a scanner finds by looking an identifier up, and not by a rule for each.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "gramprobe/read/scanner/token_names.hpp"

namespace gramprobe {

struct Keyword {
  std::string word{};
  const GrammarToken* token = nullptr;
  Span span{};
};

struct Keywords {
  std::vector<Keyword> all{};
  TokenReference over{};  ///< The identifier.
  bool ignore_case = false;
  bool are_guesses = false;  ///< Each is only the first outcome to try.
};

/// Each string that shares a line with a token's name, as in `KEYWORD("abort", ABORT_P)`. In a list, the
/// first field of a line needs no quotes, as in gperf's `abort, ABORT_P`.
[[nodiscard]] std::vector<Keyword> keywords_in(const Span& code, const TokenNames& names, bool is_list);

/// Puts a rule for each keyword before those that match it and may give the identifier. Such a rule then
/// gives the identifier in place of what could not be worked out. False if there is no such rule.
bool add_keywords(const Keywords& keywords, LexicalSyntax& lexical);

/// The rules for the outcomes of the first case of the first action.
[[nodiscard]] std::span<const TokenRule> first_group(std::span<const TokenRule> rules);

/// A rule for a token that no text gives. Without a place, it only says that none has been seen to.
[[nodiscard]] TokenRule never_rule(TokenReference token, Span place = {});

/// Whether nothing says yet what text gives the token, or that none does.
[[nodiscard]] bool is_open(const GrammarToken& token, const LexicalSyntax& lexical);

}  // namespace gramprobe
