#include "gramprobe/parse/recovery/input_errors.hpp"

#include <algorithm>

#include "gramprobe/parse/precedence.hpp"

namespace gramprobe {

InputErrors study_errors(const Language& language, const Sets& sets, const Input& input,
                         const ErrorRequest& request, ParseOutcome& outcome) {
  constexpr std::uint64_t kRecoverySteps = 1'000'000'000;
  if (outcome.result.verdict != Verdict::Rejected || (!request.recovers && !request.repairs)) {
    return {};
  }
  const Grammar& grammar = language.grammar();
  InputErrors errors{.input = input.is_token_names()
                                  ? Input::from_token_names(grammar, input.source(), AtGap::GoOn)
                                  : Input::from_text(language, input.source(), AtGap::GoOn)};
  if (request.recovers) {
    Budget budget = request.effort.budget(kRecoverySteps);
    errors.recovery = find_errors(sets, errors.input, budget, request.ignores_precedence);
    if (!errors.recovery->errors.empty()) {
      std::erase_if(outcome.findings,
                    [](const Diagnostic& finding) { return finding.code == Code::Rejected; });
    }
    std::ranges::move(recovery_findings(grammar, errors.input, *errors.recovery),
                      std::back_inserter(outcome.findings));
  }
  if (request.repairs) {
    const DeclaredPrecedence precedence(sets);
    const bool is_refined = !request.ignores_precedence && precedence.rules_out_trees();
    Repair repair =
        repair_input(language, is_refined ? precedence.refined_sets() : sets, errors.input, request.effort);
    // The predictive parser can lose a valid input at a conflict, and that needs no repair.
    if (!repair.is_found || !repair.edits.empty()) {
      outcome.findings.push_back(repair_finding(grammar, errors.input, repair));
      errors.repair = std::move(repair);
    }
  }
  return errors;
}

}  // namespace gramprobe
