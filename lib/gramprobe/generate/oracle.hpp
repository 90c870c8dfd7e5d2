/// The judge of labels: would a right parser for this grammar accept this input?
///
/// An input is valid if some start rule derives it and precedence lets it through, and invalid if none does.
/// Where the files do not settle the matter, the answer is `Unknown`, and nobody is blamed for
/// either verdict. So it is for a text that breaks only a constraint. For JavaCC, its parser and the rules
/// must agree. Time: that of Earley's parser, within a limit on steps.
#pragma once

#include <cstdint>
#include <string_view>

#include "gramprobe/generate/constraints.hpp"
#include "gramprobe/parse/engines/earley.hpp"
#include "gramprobe/parse/precedence.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe {

class JavaccParser;

enum class Validity : std::uint8_t { Valid, Invalid, Unknown };

/// Safe to use from several threads at once.
class Oracle {
 public:
  /// Of one parse: about a second.
  static constexpr std::uint64_t kUsualSteps = 100'000'000;

  /// Throws `LimitError` if applying the precedence declarations passes a limit.
  explicit Oracle(Language language);

  [[nodiscard]] const Language& language() const { return language_; }
  [[nodiscard]] const Grammar& grammar() const { return language_.grammar(); }
  [[nodiscard]] const Lexicon& lexicon() const { return language_.lexicon(); }
  [[nodiscard]] const Sets& sets() const { return sets_; }
  [[nodiscard]] const DeclaredPrecedence& precedence() const { return precedence_; }
  [[nodiscard]] const Constraints& constraints() const { return constraints_; }

  /// Each parse may take `steps`. Those that were taken are charged to `tally`, if there is one.
  [[nodiscard]] Validity judge(Tokens tokens, std::uint64_t steps = kUsualSteps,
                               Budget* tally = nullptr) const;

  /// Bytes that are not UTF-8 are `Unknown`, since grammars speak of characters and many scanners of bytes.
  [[nodiscard]] Validity judge_text(std::string_view text, std::uint64_t steps = kUsualSteps,
                                    Budget* tally = nullptr) const;

  /// By the first start rule that derives the tokens, or else the one that reads farthest. A sentence that
  /// precedence forbids is accepted here.
  [[nodiscard]] ParseResult parse(Tokens tokens, Want want, std::uint64_t steps = kUsualSteps) const;

  /// From any nonterminal, with no regard to precedence.
  [[nodiscard]] ParseResult parse_phrase(Nonterminal symbol, Tokens tokens) const;

  /// For a sentence of `start`: whether precedence lets it through, and JavaCC's parser can accept it.
  [[nodiscard]] bool admits(Nonterminal start, Tokens sentence, std::uint64_t steps = kUsualSteps) const;

  /// The same, whatever the code that is not followed does.
  [[nodiscard]] bool surely_admits(Nonterminal start, Tokens sentence) const;

 private:
  [[nodiscard]] bool may_stop_within(Tokens tokens, std::uint64_t steps) const;
  [[nodiscard]] Verdict verdict(Nonterminal start, Tokens tokens, std::uint64_t steps, Budget* tally) const;
  [[nodiscard]] bool meets_constraints(std::string_view text, std::uint64_t steps) const;

  Language language_;
  Sets sets_;
  EarleyParser parser_;
  DeclaredPrecedence precedence_;
  bool heeds_precedence_;
  std::shared_ptr<const JavaccParser> javacc_;
  Constraints constraints_{language_.grammar(), language_.syntax().constraints};
};

}  // namespace gramprobe
