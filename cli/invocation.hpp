/// What every command is given: the shared options, and somewhere to write.
#pragma once

#include <cstdint>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "gramprobe/base/budget.hpp"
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

  void declare(Options& options, const std::vector<std::string>& formats);
};

class Invocation {
 public:
  /// The clock of `--timeout` starts here.
  Invocation(SharedOptions options, std::ostream& out);

  [[nodiscard]] std::ostream& out() const { return out_; }
  [[nodiscard]] const std::string& format() const { return options_.format; }
  [[nodiscard]] bool wants_json() const { return format() == "json"; }
  [[nodiscard]] const Effort& effort() const { return effort_; }
  [[nodiscard]] const LoadOptions& load_options() const { return options_.load; }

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
  std::ostream& out_;
  Effort effort_;
};

}  // namespace gramprobe::cli
