#include "gramprobe/generate/fault.hpp"

namespace gramprobe {

Diagnostic fault_in(const Grammar& grammar, const Input& input, const ParseResult& result) {
  if (result.verdict == Verdict::GaveUp) {
    return diagnose(Code::GaveUp, Span(input.source(), 0, 0), "the parser gave up: " + result.reason);
  }
  const bool has_read_all = result.verdict == Verdict::Accepted || result.position == input.tokens().size();
  return input.scan_error() && has_read_all
             ? *input.scan_error()
             : rejection_finding(grammar, input, result.position, result.expected);
}

}  // namespace gramprobe
