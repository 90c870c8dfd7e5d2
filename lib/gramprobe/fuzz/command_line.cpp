#include "gramprobe/fuzz/command_line.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe {
namespace {

constexpr std::string_view kFileMark = "@@";

std::string shell_word(const std::string& word) {
  constexpr std::string_view kHarmless =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:,@%";
  if (!word.empty() && word.find_first_not_of(kHarmless) == std::string::npos) {
    return word;
  }
  std::string quoted = "'";
  for (const char character : word) {
    quoted += character == '\'' ? std::string("'\\''") : std::string(1, character);
  }
  return quoted + "'";
}

}  // namespace

std::vector<std::string> with_file(const TargetCommand& command, const std::string& file) {
  const std::string extension = command.extension();
  std::vector<std::string> words = command.words;
  for (std::string& word : words) {
    for (std::size_t at = word.find(kFileMark); at != std::string::npos;
         at = word.find(kFileMark, at + file.size())) {
      const bool has_extension = std::string_view(word).substr(at + kFileMark.size()).starts_with(extension);
      word.replace(at, kFileMark.size() + (has_extension ? extension.size() : 0), file);
    }
  }
  return words;
}

std::string TargetCommand::extension() const {
  const auto is_in_name = [](unsigned char character) {
    return is_alphanumeric(character) || character == '.';
  };
  for (const std::string_view word : words) {
    if (const std::size_t at = word.find("@@."); at != std::string_view::npos) {
      const std::string_view rest = word.substr(at + kFileMark.size());
      return {rest.begin(), std::ranges::find_if_not(rest, is_in_name)};
    }
  }
  return "";
}

bool TargetCommand::takes_file() const {
  return std::ranges::any_of(words, [](const std::string& word) { return has_part(word, kFileMark); });
}

std::string TargetCommand::replay(const std::string& file, std::size_t size) const {
  std::vector<std::string> quoted = with_file(*this, file);
  std::ranges::transform(quoted, quoted.begin(), shell_word);
  const std::string line = joined(quoted, " ");
  if (is_batch) {
    return fmt::format("{{ echo {}; cat {}; }} | {}", size, shell_word(file), line);
  }
  return takes_file() ? line : fmt::format("{} < {}", line, shell_word(file));
}

std::vector<std::string> command_words(std::string_view line) {
  std::vector<std::string> words;
  bool is_in_word = false;
  char quote = 0;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const char character = line[at];
    if (quote == 0 && has_part(" \t\n", line.substr(at, 1))) {
      is_in_word = false;
      continue;
    }
    if (!std::exchange(is_in_word, true)) {
      words.emplace_back();
    }
    if (character == quote || (quote == 0 && (character == '\'' || character == '"'))) {
      quote = quote == 0 ? character : '\0';
    } else {
      const bool is_escape = character == '\\' && quote != '\'' && at + 1 < line.size() &&
                             (quote == 0 || has_part("\"\\", line.substr(at + 1, 1)));
      words.back() += is_escape ? line[++at] : character;
    }
  }
  if (quote != 0) {
    throw InputError(Code::Usage, {}, fmt::format("a quote is not closed in the command {}", ticked(line)));
  }
  return words;
}

}  // namespace gramprobe
