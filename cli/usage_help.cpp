#include "usage_help.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <string_view>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe::cli {
namespace {

struct Synonym {
  std::string_view guess;
  std::string_view ours;
};

constexpr std::array kCommandSynonyms{
    Synonym{"help", "--help"},  Synonym{"version", "--version"}, Synonym{"-v", "--version"},
    Synonym{"-V", "--version"}, Synonym{"first", "sets"},        Synonym{"follow", "sets"},
    Synonym{"ll1", "explain"},  Synonym{"conflicts", "explain"}, Synonym{"lint", "check"},
    Synonym{"verify", "check"}, Synonym{"validate", "check"},    Synonym{"compare", "diff"},
    Synonym{"gen", "generate"}};

constexpr std::array kOptionSynonyms{Synonym{"-o", "--out"},    Synonym{"--output", "--out"},
                                     Synonym{"-n", "--count"},  Synonym{"-j", "--jobs"},
                                     Synonym{"-k", "--k"},      Synonym{"-i", "--in-place"},
                                     Synonym{"-f", "--format"}, Synonym{"--json", "--format json"}};

/// The word itself, if it is not a known guess.
std::string our_word_for(const std::string& given, std::span<const Synonym> synonyms) {
  const auto found = std::ranges::find(synonyms, given, &Synonym::guess);
  return found == synonyms.end() ? given : std::string(found->ours);
}

std::string did_you_mean(const std::string& word) {
  return fmt::format("did you mean {}?", ticked(word));
}

}  // namespace

std::string help_with_usage(const CommandInfo& info) {
  return fmt::format("{}see `gramprobe {} --help`",
                     info.example.empty() ? "" : fmt::format("for example, `{}`; ", info.example), info.name);
}

std::string help_with_command(const std::string& given, std::span<const std::string> commands) {
  if (const std::string ours = our_word_for(given, kCommandSynonyms); ours != given) {
    return did_you_mean(ours);
  }
  if (const std::optional<std::string> near = nearest_name(given, commands)) {
    return did_you_mean(*near);
  }
  if (std::error_code ignored; std::filesystem::is_regular_file(given, ignored)) {
    return did_you_mean("gramprobe check " + given);
  }
  return fmt::format("begin with {}", listed(commands, "or", commands.size()));
}

std::string help_with_option(const std::string& given, std::span<const std::string> flags) {
  const std::string ours = our_word_for(given, kOptionSynonyms);
  if (std::ranges::count(flags, ours.substr(0, ours.find(' '))) > 0) {
    return did_you_mean(ours);
  }
  if (ours == "--out") {
    return "the result goes to standard output, so end the command with `> FILE`";
  }
  const std::optional<std::string> near = nearest_name(given, flags);
  return near ? did_you_mean(*near) : "";
}

void require_file(const std::string& path, const std::string& help) {
  std::error_code error;
  if (path != "-" && std::filesystem::status(path, error).type() == std::filesystem::file_type::not_found) {
    throw InputError(Code::Io, {}, fmt::format("cannot read {}: {}", path, error.message()), help);
  }
}

}  // namespace gramprobe::cli
