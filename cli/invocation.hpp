/// What every command is given: the shared options, and somewhere to write.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/findings/review.hpp"
#include "gramprobe/read/language.hpp"
#include "gramprobe/report/palette.hpp"
#include "options.hpp"

namespace gramprobe::cli {

struct SharedOptions {
  std::string format{};
  std::string lexing = "auto";
  std::string colour = "auto";
  LoadOptions load{};
  std::uint64_t seed = 1;
  std::optional<double> effort{};
  std::optional<double> timeout{};
  std::optional<std::uint64_t> jobs{};
  bool ignores_project = false;

  void declare(Options& options, const std::vector<std::string>& formats);
};

/// What the runs of one command line share. With a project file, there is one for each grammar.
struct Batch {
  std::ostream& out;
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();  ///< Of `--timeout`.
  std::size_t runs_left = 1;
  std::vector<Label>
      stated{};  ///< The project file's values for this run. An error that quotes one points there.
  std::optional<LoadOptions>
      earlier_load{};             ///< If the project file has others at the revision compared with.
  std::vector<Review> reviews{};  ///< They make one report, when all runs have ended.
};

class Invocation {
 public:
  Invocation(SharedOptions options, Batch& batch);

  [[nodiscard]] std::ostream& out() const { return batch_.out; }
  [[nodiscard]] const std::string& format() const { return options_.format; }
  [[nodiscard]] bool wants_json() const { return format() == "json"; }
  [[nodiscard]] const Effort& effort() const { return effort_; }
  [[nodiscard]] const LoadOptions& load_options() const { return options_.load; }
  [[nodiscard]] LoadOptions earlier_load_options() const {
    return batch_.earlier_load.value_or(options_.load);
  }
  [[nodiscard]] const SharedOptions& shared_options() const { return options_; }

  /// Adds to the report on standard output.
  void submit(Review review) const { batch_.reviews.push_back(std::move(review)); }

  /// For standard output.
  [[nodiscard]] Palette palette() const;

  /// For standard error.
  [[nodiscard]] Palette error_palette() const;

  /// Loads a grammar, and shows on standard error what reading it noticed.
  [[nodiscard]] Language load(const std::string& path) const;

  /// The same, with the warnings about the scanner summed up in a line.
  [[nodiscard]] Language load_briefly(const std::string& path) const;

  /// Shows diagnostics on standard error.
  void tell(const Diagnostics& diagnostics) const;

  /// The same for what reading a grammar noticed. Only `check` fails on that, so errors become warnings.
  void tell_noticed(Diagnostics noticed) const;

  /// Overwrites the status line, if standard error is a terminal. Empty text clears it.
  void show_progress(std::string_view text) const;

 private:
  [[nodiscard]] Palette palette_for(int descriptor) const;

  SharedOptions options_;
  Batch& batch_;
  Effort effort_;
};

}  // namespace gramprobe::cli
