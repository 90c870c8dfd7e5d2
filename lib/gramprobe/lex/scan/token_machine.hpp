/// All token rules as one deterministic automaton, with a start for each mode.
///
/// States are built ahead, nearest first, until there are no more: the usual case. Where rules recurse or the
/// automaton explodes, building stops at a fixed amount of work, and then goes on only along one match of
/// each rule. The scanner builds what else it meets; the speller and the lint keep to what is here.
#pragma once

#include <optional>

#include "gramprobe/automata/alphabet.hpp"
#include "gramprobe/lex/patterns/dfa.hpp"
#include "gramprobe/lex/scan/rules.hpp"

namespace gramprobe {

class TokenMachine {
 public:
  TokenMachine(const Grammar& grammar, const LexicalSyntax& syntax);
  TokenMachine(const TokenMachine&) = delete;
  TokenMachine& operator=(const TokenMachine&) = delete;

  [[nodiscard]] const Nfa& nfa() const { return rules_.nfa; }
  [[nodiscard]] const Alphabet& alphabet() const { return alphabet_; }
  [[nodiscard]] const Dfa& dfa() const { return dfa_; }

  [[nodiscard]] IdRange<PatternId> rules() const { return rules_.rules.ids(); }
  [[nodiscard]] const ScanRule& rule(PatternId id) const { return rules_.rules[id]; }

  [[nodiscard]] IdRange<Mode> modes() const { return starts_.ids(); }
  [[nodiscard]] Mode mode_of(DfaState state) const { return dfa_.mode(state); }
  [[nodiscard]] DfaState start(Mode mode, bool at_line_start) const {
    return starts_[mode][at_line_start ? 1 : 0];
  }
  [[nodiscard]] std::span<const PatternId> rules_in(Mode mode, bool at_line_start) const {
    return rules_.modes[mode][at_line_start ? 1 : 0];
  }

  [[nodiscard]] const TextlessRules& textless(Mode mode) const { return rules_.textless[mode]; }
  [[nodiscard]] bool first_rule_wins() const { return rules_.first_rule_wins; }
  [[nodiscard]] bool rejects_unfinished_token() const { return rules_.rejects_unfinished_token; }
  [[nodiscard]] Lexing lexing() const { return rules_.lexing; }
  [[nodiscard]] const std::optional<IndentationTokens>& indentation() const { return rules_.indentation; }

  /// Whether any token may depend on more than the automaton: on the parser, or on the lines before.
  [[nodiscard]] bool needs_context() const { return needs_context_; }

  /// Whether the automaton and its rules are all that there is to know: no context, no look-around, and no
  /// rule that gives a token at the end.
  [[nodiscard]] bool is_self_contained() const { return is_self_contained_; }

  /// The rule that gets the text, if the match ends in this state.
  [[nodiscard]] std::optional<PatternId> winner(DfaState state) const;

  /// The rule that applies when nothing longer matches. Only a rule that changes the mode may match the empty
  /// string; any other would match it for ever.
  [[nodiscard]] std::optional<PatternId> empty_match(DfaState start) const;

  struct Match {
    PatternId rule{};
    std::size_t length = 0;
  };

  /// At the start of `text` and of a line, within the states that are built: good enough to point at a rule.
  [[nodiscard]] std::optional<Match> longest_match(Mode mode, std::string_view text) const;

 private:
  bool expand_nearest();
  void expand_along_matches();

  ScanRules rules_;
  Alphabet alphabet_;
  Dfa dfa_;
  IdVector<Mode, ByLineStart<DfaState>> starts_;
  bool needs_context_ = false;
  bool is_self_contained_ = true;
};

}  // namespace gramprobe
