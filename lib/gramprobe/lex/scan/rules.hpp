/// The complete list of what a scanner matches, in order of priority, with names resolved:
///
/// 1. terminals that no token rule defines: literals, then tokens spelled as their names;
/// 2. the token rules;
/// 3. one character of white space, if the syntax asks for that.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/grammar/grammar.hpp"
#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/lex/patterns/automaton.hpp"
#include "gramprobe/lex/patterns/modes.hpp"
#include "gramprobe/lex/patterns/nfa.hpp"

namespace gramprobe {

/// The two parts of a pattern `head/tail`, of which only the head is consumed.
struct TrailingContext {
  Automaton head;
  Automaton tail;

  /// The length of the longest head in a match of the whole.
  [[nodiscard]] std::size_t head_length(std::string_view match) const;
};

struct ScanRule {
  enum class Action : std::uint8_t {
    Emit,
    Skip,
    More,
    Reject,  ///< It gives a token that the grammar does not have.
  };

  Action action = Action::Emit;
  Terminal terminal{};
  std::vector<ModeStep> mode_steps{};
  std::optional<TrailingContext> trailing{};
  std::string name{};
  Span span{};                   ///< Nowhere for a rule that the user did not write.
  bool is_guarded = false;       ///< In the user's scanner, code can turn it down.
  bool is_checked = false;       ///< See `TokenRule`.
  bool is_cut_anywhere = false;  ///< Code decides how much of the match it keeps.
  bool is_for_end = false;
  bool is_literal = false;
  bool is_written = true;                   ///< The speller may use it.
  std::optional<Expression> look_around{};  ///< The pattern, if the automaton matches more than it does.
  SitterRole role = SitterRole::None;
  std::int32_t rank = 0;  ///< Of its whole pattern.

  [[nodiscard]] bool is_uncertain() const { return is_guarded || is_cut_anywhere; }

  /// The automaton alone does not say what becomes of a text that this rule wins.
  [[nodiscard]] bool leaves_a_choice() const { return is_uncertain() || look_around; }

  /// It ends a token, and does nothing else.
  [[nodiscard]] bool is_simple() const {
    return (action == Action::Emit || action == Action::Skip) && mode_steps.empty() && !trailing &&
           !leaves_a_choice();
  }
};

/// One value for the middle of a line, and one for its start.
template <class Value>
using ByLineStart = std::array<Value, 2>;

/// The rules of one mode that take no text, and so are in no state of the automaton.
struct TextlessRules {
  std::vector<PatternId> at_end{};
  std::vector<PatternId> between{};
};

/// A token that the grammar lacks is `kEndOfInput`.
struct IndentationTokens {
  Indentation written{};
  Terminal indent{};
  Terminal dedent{};
  Terminal newline{};

  [[nodiscard]] bool has(Terminal token) const {
    return token != kEndOfInput && (token == indent || token == dedent || token == newline);
  }
};

struct ScanRules {
  IdVector<PatternId, ScanRule> rules{};
  IdVector<Mode, ByLineStart<std::vector<PatternId>>> modes{};
  IdVector<Mode, TextlessRules> textless{};
  Nfa nfa{};
  Lexing lexing = Lexing::Longest;
  bool first_rule_wins = false;
  bool rejects_unfinished_token = false;
  std::optional<IndentationTokens> indentation{};
};

/// Throws `InputError` if a pattern cannot be compiled.
[[nodiscard]] ScanRules gather_scan_rules(const Grammar& grammar, const LexicalSyntax& syntax);

}  // namespace gramprobe
