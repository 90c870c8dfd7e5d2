/// A command's options, as data. The command line and the project file both set them through `assign`.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gramprobe::cli {

/// What a number must lie within.
struct Bounds {
  std::uint64_t least = 0;
  std::uint64_t most = std::numeric_limits<std::uint64_t>::max();
};

enum class Presence : bool { Optional, Required };

/// An option, or an argument, whose name has no dashes.
struct Option {
  enum class Kind : std::uint8_t { Flag, Text, Number };

  std::string name{};        ///< `--seed` or `GRAMMAR`.
  std::string value_name{};  ///< As in the help. `FILE`, `DIR` and `PATH` say that it is a path.
  std::string help{};

  /// Takes one value, which a flag ignores. Throws `InputError` if it is not one of this option's.
  std::function<void(const std::string&)> assign{};

  Kind kind = Kind::Text;
  bool repeats = false;
  bool splits_at_commas = false;
  Presence presence = Presence::Optional;
  std::vector<std::string> choices{};
  std::string usual{};  ///< The value that the help shows as the default.
  std::string section{};

  [[nodiscard]] bool is_argument() const { return !name.starts_with('-'); }
  [[nodiscard]] bool takes_path() const;
};

/// The values that a command line has, by the names of their options.
using Given = std::map<std::string, std::vector<std::string>>;

/// Stands in `Given` for the words after `--`.
inline const std::string kCommandWords = "--";

/// Each target keeps its value unless the option is given. A `name` is written as in the help: `--seed N`.
class Options {
 public:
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

  [[nodiscard]] const std::vector<Option>& all() const { return all_; }

  /// Null if there is none of that name.
  [[nodiscard]] const Option* find(std::string_view name) const;

  void assign(const Given& given) const;

 private:
  Option& add(const std::string& name, const std::string& help,
              std::function<void(const std::string&)> assign);

  std::vector<Option> all_;
  std::vector<std::string>* command_line_ = nullptr;
  std::string section_ = "Options";
};

}  // namespace gramprobe::cli
