/// The output of `fuzz`.
#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "gramprobe/fuzz/fuzz.hpp"
#include "gramprobe/report/palette.hpp"

namespace gramprobe {

class FuzzReport {
 public:
  /// Saves each finding in `folder`, named after its contents so that shards can share one. The folder is
  /// made only if there are findings. Keeps references to the first three.
  FuzzReport(const Language& language, const TargetCommand& command, const FuzzResult& result,
             const std::string& folder);

  void write_text(std::ostream& out, const Palette& palette) const;
  void write_json(std::ostream& out) const;

  /// What the user should know about the run as a whole.
  [[nodiscard]] const Diagnostics& remarks() const { return remarks_; }

 private:
  [[nodiscard]] Diagnostic describe(const FuzzFinding& finding, const std::string& file) const;
  [[nodiscard]] std::string reason(const FuzzFinding& finding) const;
  void remark_on_end();

  const Language& language_;
  const Grammar& grammar_;
  const TargetCommand& command_;
  const FuzzResult& result_;
  std::vector<std::string> files_;  ///< One for each finding; empty if it could not be saved.
  Diagnostics remarks_;
};

}  // namespace gramprobe
