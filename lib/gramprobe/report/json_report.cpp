#include "gramprobe/report/json_report.hpp"

#include <array>

#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/report/diagnostic_text.hpp"

namespace gramprobe {

std::string json_text(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json json_tokens(const Grammar& grammar, Tokens tokens) {
  return token_names(grammar, tokens);
}

Json json_productions(DerivationView productions) {
  Json numbers = Json::array();
  for (const Production production : productions) {
    numbers.push_back(number_of(production));
  }
  return numbers;
}

Json json_finding(const Diagnostic& finding) {
  const Span place = finding.place();
  return {{"code", name_of(finding.code)},
          {"severity", name_of(finding.severity)},
          {"message", finding.message},
          {"file", place ? Json(place.source()->path()) : Json()},
          {"line", place ? Json(place.start().line) : Json()},
          {"column", place ? Json(place.start().column) : Json()},
          {"details", diagnostic_text(finding)}};
}

Json json_assumptions(const Assumptions& assumptions) {
  constexpr std::array kSubjects{"rules", "text", "run"};
  Json list = Json::array();
  for (const Assumption& each : assumptions) {
    list.push_back({{"about", kSubjects.at(static_cast<std::size_t>(each.about))},
                    {"text", each.clause},
                    {"file", each.place ? Json(each.place.source()->path()) : Json()},
                    {"line", each.place ? Json(each.place.start().line) : Json()}});
  }
  return list;
}

JsonReport::JsonReport(std::ostream& out) : out_(out) {
  out_ << "{\n  \"schema\": " << kJsonSchema;
}

JsonReport::JsonReport(std::ostream& out, const Grammar& grammar) : JsonReport(out) {
  Json starts = Json::array();
  for (const Nonterminal start : grammar.starts()) {
    starts.push_back(grammar.name(start));
  }
  field("start", starts);
  begin_list("productions");
  for (const Production production : grammar.productions()) {
    Json rhs = Json::array();
    for (const Symbol symbol : grammar.rhs(production)) {
      rhs.push_back(grammar.name(symbol));
    }
    if (grammar.info(production).ends_input) {
      rhs.push_back(grammar.name(kEndOfInput));
    }
    element(
        {{"number", number_of(production)}, {"lhs", grammar.name(grammar.lhs(production))}, {"rhs", rhs}});
  }
}

void JsonReport::field(std::string_view name, const Json& value) {
  begin_field(name);
  out_ << json_text(value);
}

void JsonReport::begin_list(std::string_view name) {
  begin_field(name);
  out_ << '[';
  closer_ = "]";
}

void JsonReport::element(const Json& value) {
  element_text(json_text(value));
}

void JsonReport::element_text(std::string_view text) {
  begin_item();
  out_ << text;
}

void JsonReport::begin_map(std::string_view name) {
  begin_field(name);
  out_ << '{';
  closer_ = "}";
}

void JsonReport::member(std::string_view name, const Json& value) {
  begin_item();
  out_ << json_text(name) << ": " << json_text(value);
}

void JsonReport::finish() {
  end_field();
  out_ << "\n}\n";
}

void JsonReport::begin_field(std::string_view name) {
  end_field();
  out_ << ",\n  " << json_text(name) << ": ";
}

void JsonReport::begin_item() {
  out_ << (has_items_ ? ",\n    " : "\n    ");
  has_items_ = true;
}

void JsonReport::end_field() {
  out_ << (has_items_ ? "\n  " : "") << closer_;
  closer_ = {};
  has_items_ = false;
}

}  // namespace gramprobe
