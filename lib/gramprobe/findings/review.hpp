/// What `check` or `diff` found out about one grammar. Every output format renders this.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gramprobe/read/language.hpp"

namespace gramprobe {

/// One line of the verdict.
struct Conclusion {
  enum class Status : std::uint8_t {
    Holds,
    Fails,    ///< Findings say how.
    Unknown,  ///< Required, and neither shown nor refuted.
    Remark,   ///< Not required.
  };

  std::string topic{};
  Status status = Status::Remark;
  std::string text{};
};

struct Review {
  std::string path{};
  bool is_from_git = false;            ///< `path` is `REV:path`.
  std::optional<Language> language{};  ///< None if the file could not be used; the findings say why.
  Diagnostics findings{};
  std::vector<Conclusion> conclusions{};
  Assumptions assumptions{};  ///< That the conclusions rest on.
  std::size_t excused = 0;    ///< Findings that a baseline or `--ignore` took out.

  /// The digests of the rules, if a search of them may have missed findings; see rule_digests.hpp.
  std::vector<Digest> searched_rules{};

  bool is_worst_first = false;  ///< The findings are to be shown in their order. Otherwise errors come last.
  std::string advice{};         ///< What to do if it has failed.

  /// Takes out the findings with these codes, and counts them as excused.
  void ignore(std::span<const Code> codes);

  /// Shows the further examples of a change under its first. A baseline must have seen them all by then.
  void fold_examples();

  /// Adds those that it does not have yet.
  void assume(const Assumptions& more);

  /// The conclusions, a line for each assumption, and any advice.
  [[nodiscard]] std::vector<Conclusion> verdict_lines() const;

  [[nodiscard]] std::size_t count(Severity severity) const;
  [[nodiscard]] bool has_unknown() const;
  [[nodiscard]] bool has_failed() const { return count(Severity::Error) > 0; }

  /// "failed: 2 errors, 1 warning", or "passed on 1 assumption".
  [[nodiscard]] std::string outcome() const;
};

/// A conflict and the ambiguity behind it often have the same two trees. The ambiguity then points to the
/// conflict.
[[nodiscard]] Diagnostic without_repeated_trees(Diagnostic finding, const Review& review);

using Reviews = std::span<const Review>;

}  // namespace gramprobe
