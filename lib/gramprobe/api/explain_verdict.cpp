#include "gramprobe/api/explain_verdict.hpp"

#include "gramprobe/generate/fault.hpp"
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
  return result.verdict == Verdict::Accepted && !input.scan_error()
             ? "the rules derive it, but precedence forbids it\n"
             : diagnostic_text(fault_in(oracle.grammar(), input, result));
}

}  // namespace gramprobe
