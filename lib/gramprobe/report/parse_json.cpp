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
    if (parsed.errors.recovery) {
      json["errors"] = json_errors(parsed.errors.input, *parsed.errors.recovery);
      json["errors_complete"] = !parsed.errors.recovery->stopped_at;
    }
    if (parsed.errors.repair) {
      json["repair"] = json_repair(parsed.errors.input, *parsed.errors.repair);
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

  void add(const Profile& profile) override {
    Json decisions = Json::array();
    for (const DecisionProfile& each : profile.decisions) {
      const LineColumn place = each.deepest_place.start();
      decisions.push_back({{"decision", each.name},
                           {"rule", grammar_.name(each.rule)},
                           {"line", each.span.start().line},
                           {"column", each.span.start().column},
                           {"count", each.count},
                           {"lookahead", each.lookahead},
                           {"deepest", each.deepest},
                           {"deepest_at",
                            {{"file", each.deepest_place.source()->path()},
                             {"line", place.line},
                             {"column", place.column}}}});
    }
    report_.field("profile",
                  {{"inputs", profile.inputs}, {"left_out", profile.left_out}, {"decisions", decisions}});
  }

  void finish() override { report_.finish(); }

 private:
  static Json json_place(std::size_t position, const Span& span) {
    return {{"position", position}, {"line", span.start().line}, {"column", span.start().column}};
  }

  [[nodiscard]] Json json_errors(const Input& input, const Recovery& recovery) const {
    Json errors = Json::array();
    for (const SyntaxError& error : recovery.errors) {
      errors.push_back(json_place(error.position, input.span_of(error.position)));
      errors.back()["expected"] = json_tokens(grammar_, error.expected);
    }
    return errors;
  }

  [[nodiscard]] Json json_repair(const Input& input, const Repair& repair) const {
    Json json{{"least", repair.least}, {"edits", nullptr}, {"tokens", nullptr}, {"text", nullptr}};
    for (const TokenEdit& edit : repair.edits) {
      Json entry = json_place(edit.position, place_of(edit, input));
      entry["kind"] = name_of(edit.kind);
      entry["token"] = edit.kind == TokenEdit::Kind::Delete ? Json() : Json(grammar_.name(edit.token));
      json["edits"].push_back(std::move(entry));
    }
    if (repair.is_found) {
      json["tokens"] = json_tokens(grammar_, repair.tokens);
    }
    if (repair.text) {
      json["text"] = *repair.text;
    }
    return json;
  }

  const Grammar& grammar_;
  JsonReport report_;
};

}  // namespace

std::unique_ptr<ParseReport> make_parse_json(std::ostream& out, const Grammar& grammar) {
  return std::make_unique<ParseJson>(out, grammar);
}

}  // namespace gramprobe
