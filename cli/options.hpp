/// Declaring a command's options. CLI11 does the parsing; it is kept behind this header because it is slow to
/// compile.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace gramprobe::cli {

/// What a number must lie within.
struct Bounds {
  std::uint64_t least = 0;
  std::uint64_t most = std::numeric_limits<std::uint64_t>::max();
};

enum class Presence : bool { Optional, Required };

/// Each target keeps its value unless the option is given. A `name` is written as in the help: `--seed N`.
class Options {
 public:
  explicit Options(CLI::App& app) : app_(app) {}

  /// Options that are declared next stand under this heading in the help.
  void section(std::string heading) { section_ = std::move(heading); }

  void flag(const std::string& name, bool& target, const std::string& help);
  void text(const std::string& name, std::string& target, const std::string& help);
  void text(const std::string& name, std::optional<std::string>& target, const std::string& help);

  /// May be repeated, with one value each time.
  void texts(const std::string& name, std::vector<std::string>& target, const std::string& help);

  /// The same, but one value may also list several with commas.
  void words(const std::string& name, std::vector<std::string>& target, const std::string& help);
  void choice(const std::string& name, std::string& target, const std::vector<std::string>& choices,
              const std::string& help);
  void number(const std::string& name, std::uint64_t& target, Bounds bounds, const std::string& help);
  void number(const std::string& name, std::optional<std::uint64_t>& target, Bounds bounds,
              const std::string& help);

  /// A number above zero that may have a fraction.
  void amount(const std::string& name, std::optional<double>& target, const std::string& help);

  void argument(const std::string& name, std::string& target, Presence presence, const std::string& help);

  /// All remaining arguments, including any after `--`.
  void arguments(const std::string& name, std::vector<std::string>& target, Presence presence,
                 const std::string& help);

  /// The words after `--`, exactly as they are: CLI11 would read `[a,b]` as a list.
  void command_line(std::vector<std::string>& target) { command_line_ = &target; }
  [[nodiscard]] std::vector<std::string>* command_line() const { return command_line_; }

 private:
  std::vector<std::string>* command_line_ = nullptr;
  CLI::App& app_;
  std::string section_ = "Options";
};

}  // namespace gramprobe::cli
