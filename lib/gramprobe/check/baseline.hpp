/// A baseline: findings that a project has accepted, so that only new ones fail.
///
/// An entry is a grammar's path, a code and a subject. A subject names rules and alternatives, never lines,
/// so entries survive edits around them. Paths are relative to the baseline, so it works from any folder.
///
/// Which ambiguities a search finds depends on its seed. So for a grammar that has some, a baseline also
/// keeps the digests of its rules, and confirms there that a finding is new or gone
/// (findings/rule_digests.hpp).
///
/// `fuzz` has a list of its own in the file, of inputs that fail. Neither command touches the other's
/// entries.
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

  /// An entry of `fuzz`.
  struct FailingInput {
    std::string code{};
    std::string subject{};
    std::string text{};
    std::vector<std::string> sharers{};
    Span place{};
  };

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

  /// In the order that they were given in.
  [[nodiscard]] std::vector<FailingInput> inputs_of(const std::string& grammar_path) const;
  void set_inputs(const std::string& grammar_path, std::vector<FailingInput> inputs);

  /// An entry a line, and in one step. Those of `check` are sorted.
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
  std::map<std::string, std::vector<FailingInput>> inputs_;
};

/// What identifies a finding among those with its code.
[[nodiscard]] const std::string& subject_of(const Diagnostic& finding);

}  // namespace gramprobe
