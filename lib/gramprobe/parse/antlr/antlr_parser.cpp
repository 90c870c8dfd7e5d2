#include "gramprobe/parse/antlr/antlr_parser.hpp"

#include <stdexcept>
#include <utility>

#include "gramprobe/analysis/precedence/antlr.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/parse/antlr/first_tree.hpp"

namespace gramprobe {

const AntlrRewrite& AntlrParser::rewrite() {
  if (!rewrite_) {
    rewrite_.emplace(grammar_);
  }
  return *rewrite_;
}

std::optional<Derivation> AntlrParser::tree(Nonterminal start, Tokens tokens, Budget& budget) {
  const std::optional<Derivation> found = first_tree(rewrite(), start, tokens, budget);
  if (!found) {
    return std::nullopt;
  }
  Derivation derivation = rewrite().as_written(*found);
  if (!derives(grammar_, start, derivation, tokens)) {
    throw std::logic_error("ANTLR's tree does not replay");
  }
  // An operator whose operand holds `EOF` is left out of the operator loop, so its level may go unheeded.
  return antlr_keeps(grammar_, derivation) ? std::optional(std::move(derivation)) : std::nullopt;
}

void AntlrParser::choose_tree(Tokens tokens, const Effort& effort, ParseOutcome& outcome) {
  // Some seconds, and several times what a token of Java takes. Beyond that the search is seldom near its
  // end.
  constexpr std::uint64_t kTreeSteps = 30'000'000;
  constexpr std::uint64_t kTreeStepsForEachToken = 500;
  PredictiveResult& result = outcome.result;
  const bool is_settled =
      outcome.engine == Engine::Predictive || (outcome.engine == Engine::Earley && !result.is_ambiguous);
  if (grammar_.precedence_style() != PrecedenceStyle::Antlr || result.verdict != Verdict::Accepted ||
      result.derivation.empty() || is_settled) {
    return;
  }
  Budget budget = effort.budget(kTreeSteps + kTreeStepsForEachToken * tokens.size());
  std::optional<Derivation> chosen = tree(grammar_.lhs(result.derivation.front()), tokens, budget);
  if (!chosen) {
    outcome.findings.push_back(diagnose(
        Severity::Note, Code::GaveUp, {}, "the input is valid, but this tree may not be ANTLR's",
        budget.exhausted() ? "`--effort` raises the budget"
                           : "the input is too large, or meets left recursion that is not rewritten"));
    return;
  }
  if (*chosen == result.second_derivation) {
    result.second_derivation = result.derivation;
  }
  result.derivation = std::move(*chosen);
}

}  // namespace gramprobe
