#include "gramprobe/api/explain_verdict.hpp"

#include "gramprobe/parse/input.hpp"
#include "gramprobe/report/diagnostic_text.hpp"

namespace gramprobe {

std::string explain_verdict(const Oracle& oracle, std::string_view text, Validity validity) {
  if (validity == Validity::Valid) {
    return "the grammar accepts it\n";
  }
  if (validity == Validity::Unknown) {
    std::string doubts =
        oracle.language().syntax().descent ? "JavaCC's parser and the rules may differ on it, " : "";
    doubts += oracle.constraints().empty() ? "" : "it breaks a constraint, ";
    return doubts + "it is not UTF-8, or parsing it passes a limit\n";
  }
  const Input input = Input::from_text(oracle.language(), make_source("<input>", std::string(text)));
  const ParseResult result = oracle.parse(input.tokens(), Want::Tree);
  if (input.scan_error() &&
      (result.verdict != Verdict::Rejected || result.position == input.tokens().size())) {
    return diagnostic_text(*input.scan_error());
  }
  if (result.verdict != Verdict::Rejected) {
    return "the rules derive it, but precedence forbids it\n";
  }
  return diagnostic_text(rejection_finding(oracle.grammar(), input, result.position, result.expected));
}

}  // namespace gramprobe
