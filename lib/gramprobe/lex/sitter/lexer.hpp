/// tree-sitter's lexer: the next token, among those that a *context* allows.
///
/// All of those run at once, each with any separators before it. Of the matches at one place the highest
/// `prec` wins, and then the earlier rule. Reading goes on after a match only through characters whose `prec`
/// is no lower, so `prec` comes before length. A keyword runs as the `word` token, and takes over where it is
/// the whole of that match; so `iffy` is never `if`. A token may be empty.
///
/// The automaton is made of the machine's patterns, and built as it is walked. For one thread.
#pragma once

#include <map>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "gramprobe/analysis/sitter/automaton.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/base/tuple_set.hpp"
#include "gramprobe/lex/scan/token_machine.hpp"

namespace gramprobe::sitter {

using Context = Id<struct SitterContextTag>;

struct Lexed {
  std::optional<PatternId> rule{};  ///< None if nothing matches.
  std::size_t begin = 0;            ///< After the separators.
  std::size_t end = 0;
};

class Lexer {
 public:
  /// Keeps both references.
  Lexer(const TokenMachine& machine, const SitterGrammar& grammar);

  /// `also` are tokens that can come anywhere.
  Context context_for(const Expected& expected, Tokens also);

  /// Where nothing is known: every token but those that would take almost any text for theirs.
  Context wide_context(Tokens also);

  [[nodiscard]] bool can_start(PatternId rule) const { return !firsts_[rule].empty(); }

  [[nodiscard]] bool allows(Context context, Terminal token) const;
  [[nodiscard]] bool is_full() const;

  /// The rule may be that of a skipped extra, of a reserved word or of `word`, though the context has none.
  Lexed lex(Context context, std::string_view text, std::size_t offset, Budget& budget);

 private:
  using LexState = Id<struct SitterLexStateTag>;
  using Thread = std::pair<PatternId, NfaNodeId>;

  struct ContextInfo {
    std::vector<Terminal> tokens{};  ///< Ascending.
    LexState start{};
    LexState keyword_start{};
  };

  struct Move {
    std::optional<LexState> target{};
    bool is_separator = false;
  };

  struct StateInfo {
    std::uint32_t restart = 0;  ///< Which of `restarts_` begin again after a separator.
    std::vector<Thread> threads{};
    std::optional<PatternId> match{};
    std::unordered_map<CharClass, Move> moves{};
  };

  [[nodiscard]] bool is_separator(PatternId rule) const {
    return machine_.rule(rule).role == SitterRole::Separator;
  }
  [[nodiscard]] CharSet first_characters(PatternId rule) const;
  LexState start_for(std::vector<PatternId> rules, bool can_end);
  LexState close(std::uint32_t restart, std::vector<Thread> pending);
  Move move_from(LexState state, CharClass on);
  Lexed run(LexState state, std::string_view text, std::size_t offset, Budget& budget);

  const TokenMachine& machine_;
  const SitterGrammar& grammar_;
  IdVector<PatternId, CharSet> firsts_;
  std::optional<PatternId> word_;
  std::map<std::pair<std::vector<Terminal>, std::uint32_t>, Context> context_ids_;
  IdVector<Context, ContextInfo> contexts_;
  TupleSet restarts_;
  TupleSet state_keys_;
  IdVector<LexState, StateInfo> states_;
};

}  // namespace gramprobe::sitter
