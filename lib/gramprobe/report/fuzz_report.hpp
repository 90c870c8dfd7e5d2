/// The output of `fuzz`.
#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "gramprobe/findings/review.hpp"
#include "gramprobe/fuzz/fuzz.hpp"
#include "gramprobe/report/palette.hpp"

namespace gramprobe {

class FuzzReport {
 public:
  /// Saves in `folder` each finding that no baseline accepts. Keeps references to the first three.
  FuzzReport(const Oracle& oracle, const TargetCommand& command, const FuzzResult& result,
             const std::string& folder);

  /// In one of `review_formats`.
  void write(std::ostream& out, std::string_view format, const Palette& palette) const;

  /// What the user should know about the run as a whole.
  [[nodiscard]] const Diagnostics& remarks() const { return remarks_; }

  [[nodiscard]] bool has_findings() const { return !shown_.empty(); }

 private:
  struct Shown {
    const FuzzFinding* finding;
    std::string file{};  ///< Empty if it could not be saved.
  };

  /// A line of the tally.
  struct Share {
    std::uint64_t inputs;
    Code code;
    std::string cause;
    std::string_view status;
  };

  void write_text(std::ostream& out, const Palette& palette) const;
  void write_json(std::ostream& out) const;
  [[nodiscard]] Review review() const;
  [[nodiscard]] Diagnostic describe(const Shown& shown) const;
  [[nodiscard]] Diagnostics describe_fixed() const;
  [[nodiscard]] std::vector<Share> tally() const;
  [[nodiscard]] std::string summary() const;
  void remark_on_end();

  const Oracle& oracle_;
  const TargetCommand& command_;
  const FuzzResult& result_;
  std::vector<Shown> shown_;
  Diagnostics remarks_;
};

}  // namespace gramprobe
