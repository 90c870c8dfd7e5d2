#include "gramprobe/fuzz/message.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include <fmt/core.h>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/words.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;
constexpr std::string_view kUndefinedBehaviour = ": runtime error: ";
constexpr std::string_view kTraceback = "Traceback (most recent call last)";

/// One frame would join all bugs that end in a shared helper, and three would split a bug by its callers.
constexpr std::size_t kTopFrames = 2;

std::vector<std::string_view> split_at(char separator, std::string_view text) {
  std::vector<std::string_view> parts;
  for (std::size_t begin = 0; begin < text.size();) {
    const std::size_t end = std::min(text.find(separator, begin), text.size());
    parts.push_back(text.substr(begin, end - begin));
    begin = end + 1;
  }
  return parts;
}

std::string_view line_around(std::string_view text, std::size_t offset) {
  text.remove_prefix(text.rfind('\n', offset) + 1);
  return text.substr(0, text.find_first_of("\r\n"));
}

/// Where the name of the sanitizer begins, in the first summary that is not of a leak.
std::size_t find_summary(std::string_view output) {
  constexpr std::string_view kSummary = "SUMMARY: ";
  for (std::size_t at = output.find(kSummary); at != kNowhere; at = output.find(kSummary, at + 1)) {
    const std::string_view line = line_around(output, at);
    if (line.find("Sanitizer: ") != kNowhere && line.find(" leaked in ") == kNowhere) {
      return at + kSummary.size();
    }
  }
  return kNowhere;
}

/// The line of UBSan's first report, which begins with a place: `parser.c:12:7: runtime error: …`.
std::string_view undefined_behaviour(std::string_view output) {
  const std::size_t at = output.find(kUndefinedBehaviour);
  const std::string_view line = at == kNowhere ? "" : line_around(output, at);
  const std::string_view place = line.substr(0, line.find(kUndefinedBehaviour));
  const std::vector<std::string_view> parts = split_at(':', place);
  const auto is_number = [](std::string_view part) {
    return !part.empty() && std::ranges::all_of(part, is_digit<char>);
  };
  // An interpreter words its own errors so too, but their place is in the input, which has no such suffix.
  constexpr std::array kSuffixes{".c",   ".h", ".cc", ".cpp", ".cxx", ".hh",
                                 ".hpp", ".y", ".yy", ".l",   ".ll",  ".inc"};
  const bool is_in_source =
      parts.size() >= 3 && is_number(parts.back()) && is_number(parts[parts.size() - 2]) &&
      std::ranges::any_of(kSuffixes,
                          [&](const char* suffix) { return parts[parts.size() - 3].ends_with(suffix); });
  return is_in_source || place == "<unknown>" ? line : "";
}

/// Of `#1 0x55d1 in parse_name parser.c:7`, of `#1 parse_name parser.c:7`, or of Java's `at Parser.name(…)`.
std::string_view function_in(std::string_view line) {
  std::vector<std::string_view> words = split_at(' ', line);
  std::erase_if(words,
                [](std::string_view word) { return word.empty() || word == "in" || word.starts_with("0x"); });
  const bool is_frame =
      words.size() >= 2 &&
      (words[0] == "\tat" || (words[0].size() > 1 && words[0][0] == '#' && is_digit(words[0][1])));
  if (!is_frame || line.find("libsanitizer") != kNowhere) {
    return {};
  }
  if (words[1] == "(anonymous" && words.size() > 2) {
    words[1] = words[2].substr(words[2].find(':') + 2);
  }
  const std::string_view name = words[1].substr(0, words[1].find('('));
  const bool is_runtime = name.starts_with("__") || name.starts_with("std::") || name.starts_with("java.") ||
                          name == "raise" || name == "abort";
  return is_runtime ? "" : name;
}

/// The innermost first.
std::vector<std::string> functions_in(std::string_view output) {
  std::vector<std::string> functions;
  for (const std::string_view line : split_at('\n', output)) {
    if (const std::size_t name = line.rfind(", in "); line.starts_with("  File \"") && name != kNowhere) {
      functions.emplace(functions.begin(), line.substr(name + std::string_view(", in ").size()));
      functions.resize(std::min(functions.size(), kTopFrames));
    } else if (const std::string_view function = function_in(line); !function.empty()) {
      functions.emplace_back(function);
    }
  }
  return functions;
}

/// Where the quotation that opens at `at` ends, or `at` if none does. The mark in "can't" opens none.
std::size_t end_of_quotation(std::string_view text, std::size_t at) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> kMarks{
      {{"'", "'"}, {"\"", "\""}, {"`", "`"}, {"‘", "’"}, {"“", "”"}}};
  for (const auto& [open, close] : kMarks) {
    if (text.substr(at).starts_with(open) && (at == 0 || !is_alphanumeric(text[at - 1]))) {
      // A quoted mark does not close the quotation: the real end has no letter or mark after it.
      std::size_t end = text.find(close, at + open.size());
      for (; end != kNowhere && end + close.size() < text.size(); end = text.find(close, end + 1)) {
        if (std::string_view(" ,.:;)]").find(text[end + close.size()]) != kNowhere) {
          break;
        }
      }
      return end == kNowhere ? text.size() : end + close.size();
    }
  }
  return at;
}

}  // namespace

std::string telling_line(std::string_view output, std::string_view file) {
  constexpr std::size_t kLongest = 200;
  output = output.substr(0, output.find_last_not_of(" \r\n") + 1);
  std::string_view line = undefined_behaviour(output);
  if (line.empty()) {
    std::size_t at = find_summary(output);
    if (at == kNowhere) {
      at = output.starts_with(kTraceback) ? output.size() - 1 : output.find_first_not_of(" \r\n=");
    }
    line = at == kNowhere ? "" : line_around(output, at);
    line.remove_prefix(std::min(line.size(), line.find_first_not_of(" =")));
  }
  std::string shown;
  while (!line.empty() && shown.size() < kLongest) {
    const bool is_file = !file.empty() && line.starts_with(file);
    shown += is_file ? "@@" : line.substr(0, 1);
    line.remove_prefix(is_file ? file.size() : 1);
  }
  return shown;
}

std::optional<std::string> sanitizer_report(std::string_view output) {
  if (!undefined_behaviour(output).empty()) {
    return "UndefinedBehaviorSanitizer: undefined-behavior";
  }
  const std::size_t summary = find_summary(output);
  if (summary == kNowhere) {
    return std::nullopt;
  }
  // ThreadSanitizer's kinds have spaces, as in "data race". A place follows.
  std::vector<std::string> kept;
  for (const std::string_view word :
       split_at(' ', output.substr(summary, output.find('\n', summary) - summary))) {
    if (kept.size() >= 2 && (word == "in" || !std::ranges::all_of(word, is_small_letter<char>))) {
      break;
    }
    kept.emplace_back(word);
  }
  return joined(kept, " ");
}

std::string top_frames(std::string_view output) {
  if (const std::string_view line = undefined_behaviour(output); !line.empty()) {
    const std::string_view place = line.substr(0, line.find(kUndefinedBehaviour));
    return std::string(place.substr(place.rfind('/') + 1));
  }
  for (const std::string_view overflow : {"stack-overflow", "StackOverflowError", "RecursionError"}) {
    if (output.find(overflow) != kNowhere) {
      return {};
    }
  }
  std::vector<std::string> functions = functions_in(output);
  functions.resize(std::min(functions.size(), kTopFrames));
  return joined(functions, ", called by ");
}

std::string gist_of(std::string_view message, std::string_view input, const Keywords& keywords) {
  constexpr std::size_t kShortestWord = 3;  // Shorter ones are as likely names from the input.
  const auto is_in_word = [](char byte) {
    return is_alphanumeric(byte) || byte == '_' || byte == '\\' || static_cast<unsigned char>(byte) > 0x7FU;
  };
  std::vector<std::string> kept;
  for (std::size_t at = 0; at < message.size();) {
    if (const std::size_t end = end_of_quotation(message, at); end > at) {
      at = end;
      continue;
    }
    const std::string_view rest = message.substr(at);
    const std::string_view word(rest.begin(), std::ranges::find_if_not(rest, is_in_word));
    if (word.size() >= kShortestWord && std::ranges::all_of(word, is_ascii_letter<char>) &&
        (keywords.contains(word) || input.find(word) == kNowhere)) {
      kept.emplace_back(word);
    }
    at += std::max<std::size_t>(word.size(), 1);
  }
  return joined(kept, " ");
}

std::string longest_phrase(std::string_view gist, std::string_view message) {
  std::string longest;
  std::string phrase;
  for (const std::string_view word : split_at(' ', gist)) {
    const std::string longer = fmt::format("{} {}", phrase, word);
    phrase = !phrase.empty() && message.find(longer) != kNowhere ? longer : std::string(word);
    longest = phrase.size() > longest.size() ? phrase : longest;
  }
  return longest;
}

}  // namespace gramprobe
