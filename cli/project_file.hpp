/// gramprobe.toml, read as keys and values with their places. What the keys mean is in project.hpp.
///
///     strict = true            # For every grammar.
///     [[grammar]]
///     path = "src/parser.y"
///     lexer = ["src/scanner.l"]
///     [grammar.fuzz]           # For one command.
///     count = 500
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/grammar/source.hpp"

namespace gramprobe::cli {

inline constexpr std::string_view kProjectFileName = "gramprobe.toml";

struct Setting {
  struct Value {
    enum class Kind : std::uint8_t { Boolean, Number, String };

    Kind kind = Kind::String;
    std::string text{};
    Span place{};
  };

  std::string key{};
  Span place{};
  std::vector<Value> values{};
  bool is_list = false;

  std::string command{};  ///< The table that it stands in; empty if it is for every command.
  Span command_place{};
};

struct ProjectGrammar {
  std::string path{};  ///< As written.
  Span place{};
  std::vector<Setting> settings{};
};

struct ProjectFile {
  std::filesystem::path folder{};  ///< From the current one: empty, `..`, `../..` and so on.
  std::vector<Setting> settings{};
  std::vector<ProjectGrammar> grammars{};

  /// A path of the file, from the current folder.
  [[nodiscard]] std::string resolve(const std::string& path) const;
};

/// The nearest one, from the current folder upwards. Throws `InputError` if it is malformed.
[[nodiscard]] std::optional<ProjectFile> find_project_file();

/// What `file` was at a git revision. Nothing if it was not there or was malformed, or if git fails, which
/// loading the grammar then reports.
[[nodiscard]] std::optional<ProjectFile> project_file_at(const std::string& revision,
                                                         const ProjectFile& file);

/// `text` as a string of TOML.
[[nodiscard]] std::string toml_string(std::string_view text);

}  // namespace gramprobe::cli
