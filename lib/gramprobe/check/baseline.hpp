/// A baseline: findings that a project has accepted, so that only new ones fail.
///
/// An entry is a grammar's path, a code and a subject. A subject names rules and alternatives, never lines,
/// so entries survive edits around them. Paths are relative to the baseline, so it works from any folder.
///
/// Which ambiguities a search finds depends on its seed. So for a grammar that has some, a baseline also
/// keeps the digests of its rules, and confirms there that a finding is new or gone
/// (findings/rule_digests.hpp).
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gramprobe/findings/review.hpp"
#include "gramprobe/findings/rule_digests.hpp"

namespace gramprobe {

class Baseline {
 public:
  static constexpr int kVersion = 1;

  /// Throws `InputError` if the file is missing, or is not a baseline of a known version.
  static Baseline read(const std::string& path);

  /// The same, but a missing or empty file is an empty baseline. Any other file is never overwritten.
  static Baseline read_for_update(const std::string& path);

  /// The digests of the rules that a grammar had; empty if it had no need of them. Nothing if its list of
  /// ambiguities was written without them, and so is good only against a list that is cut in the same way.
  [[nodiscard]] std::optional<Digests> rules_of(const std::string& grammar_path) const;

  /// Takes the accepted findings out of `review`, and adds a warning for each entry that matched none.
  void excuse(Review& review) const;

  /// Makes the errors and warnings of `review` the entries of its grammar. Other grammars keep theirs.
  void accept(const Review& review, std::span<const Code> ignored);

  /// Sorted, an entry a line, and in one step.
  void write() const;

 private:
  struct Entry {
    std::string grammar;
    std::string code;  ///< As text, since a later release may have written the file.
    std::string subject;
    Span place;
    Digests rests_on{};
  };

  struct Record {
    Digests rules;
    Digests found;  ///< Of the findings that it had. One whose entry was removed since is no longer accepted.
  };

  explicit Baseline(std::string path) : path_(std::move(path)) {}

  [[nodiscard]] std::string key_of(const std::string& grammar_path) const;
  [[nodiscard]] bool had(const std::string& grammar, const Diagnostic& finding) const;

  std::string path_;
  std::vector<Entry> entries_;
  std::map<std::string, Record> records_;
};

/// What identifies a finding among those with its code.
[[nodiscard]] const std::string& subject_of(const Diagnostic& finding);

}  // namespace gramprobe
