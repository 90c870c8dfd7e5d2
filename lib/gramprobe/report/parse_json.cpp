#include "gramprobe/report/json_report.hpp"
#include "gramprobe/report/parse_report.hpp"

namespace gramprobe {
namespace {

class ParseJson : public ParseReport {
 public:
  ParseJson(std::ostream& out, const Grammar& grammar) : grammar_(grammar), report_(out, grammar) {
    report_.begin_list("results");
  }

  void add(const ParsedInput& parsed) override {
    const ParseOutcome& outcome = parsed.outcome;
    const PredictiveResult& result = outcome.result;
    Json json{{"input", parsed.name},
              {"verdict", name_of(result.verdict)},
              {"engine", name_of(outcome.engine)},
              {"derivation", result.derivation.empty() ? Json() : json_productions(result.derivation)}};
    if (result.verdict == Verdict::Rejected) {
      const LineColumn place = parsed.input.span_of(result.position).start();
      json["position"] = result.position;
      json["line"] = place.line;
      json["column"] = place.column;
      json["expected"] = json_tokens(grammar_, result.expected);
    }
    if (result.is_ambiguous) {
      json["ambiguous"] = true;
    }
    for (const auto& [engine, verdict] : outcome.verdicts) {
      json["verdicts"][std::string(name_of(engine))] = name_of(verdict);
    }
    if (outcome.listed) {
      for (const Derivation& derivation : outcome.listed->derivations) {
        json["derivations"].push_back(json_productions(derivation));
      }
      json["derivations_complete"] = outcome.listed->is_complete;
    }
    for (const auto& row : parsed.trace.rows()) {
      json["trace"].push_back({{"stack", row[0]}, {"input", row[1]}, {"action", row[2]}});
    }
    for (const Diagnostic& finding : outcome.findings) {
      json["findings"].push_back(json_finding(finding));
    }
    report_.element(json);
  }

  void add(const Coverage& coverage) override {
    report_.field("coverage",
                  {{"total", coverage.total()}, {"missing", json_productions(coverage.missing())}});
  }

  void finish() override { report_.finish(); }

 private:
  const Grammar& grammar_;
  JsonReport report_;
};

}  // namespace

std::unique_ptr<ParseReport> make_parse_json(std::ostream& out, const Grammar& grammar) {
  return std::make_unique<ParseJson>(out, grammar);
}

}  // namespace gramprobe
