#include "gramprobe/check/baseline.hpp"

#include <algorithm>
#include <filesystem>
#include <map>

#include <fmt/core.h>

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

std::string json_string(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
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
                                 string_in(file, entry, "subject"), file.place_of(entry)});
  }
  return baseline;
}

Baseline Baseline::read_for_update(const std::string& path) {
  std::error_code missing;
  return fs::is_regular_file(path, missing) && !fs::is_empty(path, missing) ? read(path) : Baseline(path);
}

std::string Baseline::key_of(const Review& review) const {
  std::error_code error;
  const fs::path grammar = fs::absolute(review.path, error);
  const fs::path folder =
      fs::relative(grammar.parent_path(), fs::absolute(path_, error).parent_path(), error);
  return (folder / grammar.filename()).lexically_normal().generic_string();
}

void Baseline::excuse(Review& review) const {
  const std::string grammar = key_of(review);
  std::multimap<std::pair<std::string, std::string>, const Entry*> unused;
  for (const Entry& entry : entries_) {
    if (entry.grammar == grammar) {
      unused.emplace(std::pair(entry.code, entry.subject), &entry);
    }
  }
  review.excused += std::erase_if(review.findings, [&](const Diagnostic& finding) {
    const auto match = unused.find({std::string(name_of(finding.code)), subject_of(finding)});
    const bool is_accepted = match != unused.end();
    if (is_accepted) {
      unused.erase(match);
    }
    return is_accepted;
  });
  for (const auto& [key, entry] : unused) {
    review.findings.push_back(diagnose(Code::StaleBaseline, entry->place,
                                       fmt::format("the baseline accepts a `{}` that was not found: {}",
                                                   entry->code, abridged(entry->subject, 100)),
                                       "remove the entry, or write the baseline again"));
  }
}

void Baseline::accept(const Review& review) {
  const std::string grammar = key_of(review);
  std::erase_if(entries_, [&](const Entry& entry) { return entry.grammar == grammar; });
  for (const Diagnostic& finding : review.findings) {
    if (finding.severity != Severity::Note) {
      entries_.push_back({grammar, std::string(name_of(finding.code)), subject_of(finding), {}});
    }
  }
}

void Baseline::write() const {
  std::vector<std::string> lines;
  for (const Entry& entry : entries_) {
    lines.push_back(fmt::format("\n    {{\"grammar\": {}, \"code\": {}, \"subject\": {}}}",
                                json_string(entry.grammar), json_string(entry.code),
                                json_string(entry.subject)));
  }
  std::ranges::sort(lines);
  write_file(path_, fmt::format("{{\n  \"{}\": {},\n  \"findings\": [{}\n  ]\n}}\n", kVersionField, kVersion,
                                joined(lines, ",")));
}

}  // namespace gramprobe
