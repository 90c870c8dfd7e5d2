/// How the parser that JavaCC builds chooses among alternatives.
///
/// It takes the first whose *test* passes, and never goes back. A test knows nothing of what follows the
/// alternative, so `"a" | "a" "b"` never reads a `b`, with any lookahead. One token is looked up in a set.
/// More are *scanned*: matched against the alternative, or the expansion in its `LOOKAHEAD`, until enough of
/// them fit or it ends. Inside a scan, the first alternative that matches is final, loops are greedy, and of
/// other lookaheads only the conditions count. A scan can take exponential time, as it does in JavaCC.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "gramprobe/analysis/sets/terminal_set.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/grammar/descent.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe {

/// `Maybe` where code that is not followed decides, or the budget has run out.
enum class Answer : std::uint8_t { No, Maybe, Yes };

[[nodiscard]] inline bool is_repetition(Construct construct) {
  return construct == Construct::Optional || construct == Construct::Loop;
}

/// Past its tokens, an input gives `<EOF>` again and again.
struct Upcoming {
  Tokens tokens{};
  std::size_t position = 0;

  /// If set, the input is only a beginning: nothing fits past its tokens, and what was tried there is added.
  std::vector<Terminal>* wanted = nullptr;
};

/// Safe to use from several threads at once.
class JavaccChoices {
 public:
  /// More `<EOF>`s than any rules read in a row, unless they loop.
  static constexpr std::size_t kMostEnds = 1000;

  struct Test {
    std::uint32_t tokens = 0;  ///< How many are looked at.
    Production pattern{};      ///< What they must fit.
    bool is_scan = false;
    const Lookahead* written = nullptr;
  };

  /// Keeps a reference to `language`, which must have a `Descent`.
  explicit JavaccChoices(const Language& language);

  [[nodiscard]] const Language& language() const { return language_; }

  /// The marked grammar (lower/marked_grammar.hpp), and after its productions a rule for each expansion.
  [[nodiscard]] const Grammar& grammar() const { return grammar_; }
  [[nodiscard]] Terminal end_token() const { return Terminal(grammar_.terminals().size() - 1); }

  /// Why JavaCC builds no parser: left recursion, or a repetition that can match nothing. If there is any,
  /// nothing below may be asked.
  [[nodiscard]] const Diagnostics& refusals() const { return refusals_; }

  [[nodiscard]] const Test& test(Production production) const { return tests_[production]; }

  /// Null for a production that stands for no code.
  [[nodiscard]] const ParserCode* code(Production production) const { return code_[production]; }

  [[nodiscard]] Answer passes(Production production, const Upcoming& input, Budget& budget) const;

  /// Yes if `tokens` of the input fit `pattern`, or fewer are all of it.
  [[nodiscard]] Answer scan(Production pattern, std::uint32_t tokens, const Upcoming& input,
                            Budget& budget) const;

  /// As JavaCC sees them: a rule that never ends has first tokens too, and `JAVACODE` is not empty.
  [[nodiscard]] const TerminalSet& first(Production production) const { return first_[vertex(production)]; }
  [[nodiscard]] bool is_nullable(Production production) const;

  [[nodiscard]] bool repeats(Production production) const;

 private:
  class Scan;

  [[nodiscard]] Digraph::Vertex vertex(Symbol symbol) const;
  [[nodiscard]] Digraph::Vertex vertex(Production production) const;

  /// Without a loop's step back to itself.
  [[nodiscard]] Symbols body(Production production) const;
  [[nodiscard]] bool is_code_rule(Symbol symbol) const;
  [[nodiscard]] Answer holds(const TokenCondition& condition, const Upcoming& input) const;
  [[nodiscard]] Terminal token_at(Tokens tokens, std::size_t position) const {
    return position < tokens.size() ? tokens[position] : end_token();
  }

  void attach_written();
  void find_nullable();
  [[nodiscard]] Digraph left_corners() const;
  void find_refusals(const Digraph& corners);
  void settle_tests(Digraph corners);

  const Language& language_;
  const Descent& descent_;
  Grammar grammar_;
  IdVector<Production, Test> tests_;
  IdVector<Production, const ParserCode*> code_;
  std::vector<bool> is_nullable_;        ///< By symbol.
  std::vector<bool> may_start_in_code_;  ///< By vertex.
  InclusionSolution first_;
  Diagnostics refusals_;
};

}  // namespace gramprobe
