/// What the keys of a project file mean: each is the long option of its name, for the commands that have it.
///
/// No command knows of the file. So a new option is a new key, and a path if its value is called `FILE`,
/// `DIR` or `PATH`. The few keys that need more are listed in settings.cpp.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "command.hpp"
#include "project_file.hpp"

namespace gramprobe::cli {

/// The options of every command. They are bound to commands that never run, so values can be tried on them.
class OptionCatalogue {
 public:
  explicit OptionCatalogue(CommandMaker make_commands);
  OptionCatalogue(const OptionCatalogue&) = delete;
  OptionCatalogue& operator=(const OptionCatalogue&) = delete;

  [[nodiscard]] const std::map<std::string, Options>& by_command() const { return by_command_; }

  /// Whether the command refuses these options together.
  [[nodiscard]] bool clash(const std::string& command, const Given& given) const;

 private:
  CommandMaker make_commands_;
  std::vector<CommandPtr> commands_;
  SharedOptions shared_;
  std::map<std::string, Options> by_command_;
};

/// Throws `InputError`, with every key and value that no command would take.
void check_settings(const ProjectFile& file, const OptionCatalogue& catalogue);

/// The options that say how the grammar is read, each with no value if the file does not set it.
[[nodiscard]] Given reading_settings(const std::string& command, const Options& options,
                                     const ProjectFile& file, const ProjectGrammar& grammar);

/// `flags`, and what the file adds to them for one grammar: no key that a flag replaces or clashes with.
/// Throws `InputError` if that names a missing file.
[[nodiscard]] Given with_settings(const Given& flags, const std::string& command,
                                  const OptionCatalogue& catalogue, const ProjectFile& file,
                                  const ProjectGrammar& grammar);

}  // namespace gramprobe::cli
