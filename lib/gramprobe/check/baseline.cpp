#include "gramprobe/check/baseline.hpp"

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>
#include <sstream>

#include <fmt/core.h>

#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/safe_write.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/files.hpp"
#include "gramprobe/grammar/json_file.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/read/common/decode.hpp"

namespace gramprobe {
namespace {

namespace fs = std::filesystem;

constexpr const char* kVersionField = "gramprobe_baseline";

std::string string_in(const JsonFile& file, const nlohmann::json& entry, const char* field) {
  if (!entry.is_object() || !entry.contains(field) || !entry[field].is_string()) {
    throw InputError(Code::BadBaseline, file.place_of(entry),
                     fmt::format("an entry needs a string `{}`", field));
  }
  return entry[field].get<std::string>();
}

void check_header(const JsonFile& file) {
  const nlohmann::json& root = file.root();
  if (!root.is_object() || !root.contains(kVersionField)) {
    throw InputError(Code::BadBaseline, file.place_of(root), "this file is not a baseline",
                     "`gramprobe check --write-baseline FILE` writes one");
  }
  if (root[kVersionField] != Baseline::kVersion) {
    throw InputError(Code::BadBaseline, file.place_of(root),
                     fmt::format("this baseline has version {}, and this gramprobe knows only version {}",
                                 abridged(root[kVersionField].dump()), Baseline::kVersion));
  }
  if (!root.contains("findings") || !root["findings"].is_array()) {
    throw InputError(Code::BadBaseline, file.place_of(root), "a baseline needs a list `findings`");
  }
}

/// From hexadecimal numbers with spaces between them. A field that is not there has none.
Digests digests_in(const JsonFile& file, const nlohmann::json& entry, const char* field) {
  Digests digests;
  std::istringstream words(entry.contains(field) ? string_in(file, entry, field) : "");
  for (std::string word; words >> word;) {
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value, 16);
    if (error != std::errc() || end != word.data() + word.size()) {
      throw InputError(Code::BadBaseline, file.place_of(entry),
                       fmt::format("{} in `{}` is no digest", ticked(abridged(word)), field));
    }
    digests.push_back(Digest{value});
  }
  sort_distinct(digests);
  return digests;
}

std::string text_of(const Digests& digests) {
  std::string text;
  for (const Digest digest : digests) {
    text += fmt::format("{}{:x}", text.empty() ? "" : " ", static_cast<std::uint64_t>(digest));
  }
  return text;
}

Digest digest_of_finding(const Diagnostic& finding) {
  return digest_of(fmt::format("{} {}", name_of(finding.code), subject_of(finding)));
}

/// What is not followed in a scanner is one finding, whichever of its two codes and messages it has.
std::pair<std::string, std::string> key_for(const std::string& code, const std::string& subject) {
  const bool is_summary = code == name_of(Code::FlexApproximated) || code == name_of(Code::TokenNotReturned);
  return is_summary ? std::pair<std::string, std::string>(name_of(Code::FlexApproximated), "")
                    : std::pair(code, subject);
}

std::string json_string(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Baseline::FailingInput failing_input_in(const JsonFile& file, const nlohmann::json& entry) {
  Baseline::FailingInput input{string_in(file, entry, "code"),
                               string_in(file, entry, "subject"),
                               string_in(file, entry, "input"),
                               {},
                               file.place_of(entry)};
  for (const nlohmann::json& name : entry.value("shared_by", nlohmann::json::array())) {
    if (!name.is_string()) {
      throw InputError(Code::BadBaseline, input.place, "`shared_by` must be a list of strings");
    }
    input.sharers.push_back(name.get<std::string>());
  }
  return input;
}

std::string line_of(const std::string& grammar, const Baseline::FailingInput& input) {
  std::vector<std::string> sharers;
  std::ranges::transform(input.sharers, std::back_inserter(sharers), json_string);
  return fmt::format("\n    {{\"grammar\": {}, \"code\": {}, \"input\": {}, \"subject\": {}{}}}",
                     json_string(grammar), json_string(input.code), json_string(input.text),
                     json_string(input.subject),
                     sharers.empty() ? "" : fmt::format(", \"shared_by\": [{}]", joined(sharers, ", ")));
}

/// A list that is left out of the file if it is empty.
std::string optional_list(std::string_view name, const std::vector<std::string>& lines) {
  return lines.empty() ? "" : fmt::format(",\n  \"{}\": [{}\n  ]", name, joined(lines, ","));
}

}  // namespace

const std::string& subject_of(const Diagnostic& finding) {
  return finding.subject.empty() ? finding.message : finding.subject;
}

Baseline Baseline::read(const std::string& path) {
  constexpr std::size_t kSizeLimit = std::size_t{128} << 20U;
  const JsonFile file(decode_input(read_file(path, kSizeLimit), path));
  check_header(file);
  Baseline baseline(path);
  for (const nlohmann::json& entry : file.root()["findings"]) {
    baseline.entries_.push_back({string_in(file, entry, "grammar"), string_in(file, entry, "code"),
                                 string_in(file, entry, "subject"), file.place_of(entry),
                                 digests_in(file, entry, "rests_on")});
  }
  if (const auto records = file.root().find("searched"); records != file.root().end()) {
    for (const nlohmann::json& record : *records) {
      const std::string grammar = string_in(file, record, "grammar");
      baseline.records_[grammar] = {digests_in(file, record, "rules"), digests_in(file, record, "found")};
    }
  }
  if (const auto inputs = file.root().find("fuzz"); inputs != file.root().end()) {
    for (const nlohmann::json& entry : *inputs) {
      baseline.inputs_[string_in(file, entry, "grammar")].push_back(failing_input_in(file, entry));
    }
  }
  return baseline;
}

Baseline Baseline::read_for_update(const std::string& path) {
  std::error_code missing;
  return fs::is_regular_file(path, missing) && !fs::is_empty(path, missing) && !names_output_stream(path)
             ? read(path)
             : Baseline(path);
}

std::string Baseline::key_of(const std::string& grammar_path) const {
  std::error_code error;
  const fs::path grammar = fs::absolute(grammar_path, error);
  const fs::path folder =
      fs::relative(grammar.parent_path(), fs::absolute(path_, error).parent_path(), error);
  return (folder / grammar.filename()).lexically_normal().generic_string();
}

std::optional<Digests> Baseline::rules_of(const std::string& grammar_path) const {
  const std::string grammar = key_of(grammar_path);
  if (const auto record = records_.find(grammar); record != records_.end()) {
    return record->second.rules;
  }
  const bool has_ambiguities = std::ranges::any_of(entries_, [&](const Entry& entry) {
    return entry.grammar == grammar && entry.code == name_of(Code::Ambiguity);
  });
  return has_ambiguities ? std::nullopt : std::optional(Digests());
}

/// Whether the grammar had this finding, and the search did not meet it then.
bool Baseline::had(const std::string& grammar, const Diagnostic& finding) const {
  const auto record = records_.find(grammar);
  return record != records_.end() && !finding.rests_on.empty() &&
         std::ranges::includes(record->second.rules, finding.rests_on) &&
         !std::ranges::binary_search(record->second.found, digest_of_finding(finding));
}

void Baseline::excuse(Review& review) const {
  const std::string grammar = key_of(review.path);
  std::multimap<std::pair<std::string, std::string>, const Entry*> unused;
  for (const Entry& entry : entries_) {
    if (entry.grammar == grammar) {
      unused.emplace(key_for(entry.code, entry.subject), &entry);
    }
  }
  const auto ambiguities = [&] {
    return std::ranges::count(review.findings, Code::Ambiguity, &Diagnostic::code);
  };
  const auto found_ambiguities = ambiguities();
  review.excused += std::erase_if(review.findings, [&](const Diagnostic& finding) {
    const auto match = unused.find(key_for(std::string(name_of(finding.code)), subject_of(finding)));
    const bool is_accepted = match != unused.end();
    if (is_accepted) {
      unused.erase(match);
    }
    return is_accepted || had(grammar, finding);
  });
  const std::optional<Digests> rules = rules_of(review.path);
  if (ambiguities() < found_ambiguities && rules != review.searched_rules) {
    review.assume({{Assumption::About::Run, rules ? "the search, which is bounded, missed no new ambiguity"
                                                  : "no new ambiguity hides behind the accepted ones; write "
                                                    "the baseline again to have that searched"}});
  }
  for (const auto& [key, entry] : unused) {
    if (entry->code == name_of(Code::LostSentence) && entry->rests_on.empty()) {
      continue;  // Older baselines have several for what is now one note, or a conflict.
    }
    if (key == key_for(std::string(name_of(Code::FlexApproximated)), "") && entry->subject != "scanner") {
      continue;  // And one for each rule of the scanner, where there is now a summary.
    }
    if (entry->code == name_of(Code::ShadowedToken) && entry->subject == "YYUNDEF") {
      continue;  // And one for a rule that returns a name which the grammar lacks, now part of that summary.
    }
    if (!entry->rests_on.empty() && std::ranges::includes(review.searched_rules, entry->rests_on)) {
      continue;  // It is still there, and this search did not meet it.
    }
    review.findings.push_back(diagnose(Code::StaleBaseline, entry->place,
                                       fmt::format("the baseline accepts a `{}` that was not found: {}",
                                                   entry->code, abridged(entry->subject, 100)),
                                       "remove the entry, or write the baseline again"));
  }
}

void Baseline::accept(const Review& review, std::span<const Code> ignored) {
  const std::string grammar = key_of(review.path);
  std::erase_if(entries_, [&](const Entry& entry) { return entry.grammar == grammar; });
  for (const Diagnostic& finding : review.findings) {
    if (finding.severity != Severity::Note && std::ranges::count(ignored, finding.code) == 0) {
      entries_.push_back(
          {grammar, std::string(name_of(finding.code)), subject_of(finding), {}, finding.rests_on});
    }
  }
  records_.erase(grammar);
  if (!review.searched_rules.empty()) {
    Record& record = records_[grammar] = {review.searched_rules, {}};
    for (const Diagnostic& finding : review.findings) {
      if (!finding.rests_on.empty() && finding.severity != Severity::Note) {
        record.found.push_back(digest_of_finding(finding));
      }
    }
    sort_distinct(record.found);
  }
  // Ambiguities that were ignored were not accepted, and neither were those that the search did not meet.
  if (std::ranges::count(ignored, Code::Ambiguity) > 0) {
    records_.erase(grammar);
  }
}

std::vector<Baseline::FailingInput> Baseline::inputs_of(const std::string& grammar_path) const {
  const auto found = inputs_.find(key_of(grammar_path));
  return found == inputs_.end() ? std::vector<FailingInput>() : found->second;
}

void Baseline::set_inputs(const std::string& grammar_path, std::vector<FailingInput> inputs) {
  inputs_[key_of(grammar_path)] = std::move(inputs);
}

void Baseline::write() const {
  std::vector<std::string> lines;
  for (const Entry& entry : entries_) {
    lines.push_back(
        fmt::format("\n    {{\"grammar\": {}, \"code\": {}, \"subject\": {}{}}}", json_string(entry.grammar),
                    json_string(entry.code), json_string(entry.subject),
                    entry.rests_on.empty() ? "" : ", \"rests_on\": " + json_string(text_of(entry.rests_on))));
  }
  std::ranges::sort(lines);
  std::vector<std::string> records;
  for (const auto& [grammar, record] : records_) {
    records.push_back(fmt::format("\n    {{\"grammar\": {}, \"found\": \"{}\", \"rules\": \"{}\"}}",
                                  json_string(grammar), text_of(record.found), text_of(record.rules)));
  }
  std::vector<std::string> inputs;
  for (const auto& [grammar, of_grammar] : inputs_) {
    for (const FailingInput& input : of_grammar) {
      inputs.push_back(line_of(grammar, input));
    }
  }
  write_file(path_, fmt::format("{{\n  \"{}\": {},\n  \"findings\": [{}\n  ]{}{}\n}}\n", kVersionField,
                                kVersion, joined(lines, ","), optional_list("searched", records),
                                optional_list("fuzz", inputs)));
}

}  // namespace gramprobe
