#include "gramprobe/report/patch.hpp"

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include <fmt/core.h>

namespace gramprobe {
namespace {

/// As `diff -u` has.
constexpr std::size_t kContextLines = 3;
/// Memory grows with the square of the edits. Past this many, which is 32 MB, the patch replaces every line.
constexpr std::size_t kMostLineEdits = 2800;

using TextLines = std::vector<std::string_view>;

struct PatchLine {
  char sign = ' ';
  std::string_view text{};
};

TextLines lines_with_breaks(std::string_view text) {
  TextLines lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1));
    text.remove_prefix(lines.back().size());
  }
  return lines;
}

/// `reach[d][a]` is how many old lines can be passed with d edits, of which a add a line.
using EditReach = std::vector<std::vector<std::size_t>>;

bool last_edit_adds(const EditReach& reach, std::size_t edits, std::size_t added) {
  return added == edits || (added > 0 && reach[edits - 1][added - 1] > reach[edits - 1][added]);
}

/// Its last entry has passed both texts. Empty if that takes too many edits.
EditReach reach_of_edits(const TextLines& before, const TextLines& after) {
  EditReach reach;
  for (std::size_t edits = 0; edits <= kMostLineEdits; ++edits) {
    reach.emplace_back();
    for (std::size_t added = 0; added <= edits; ++added) {
      std::size_t old_line = 0;
      if (edits > 0) {
        const auto& earlier = reach[edits - 1];
        old_line = last_edit_adds(reach, edits, added) ? earlier[added - 1] : earlier[added] + 1;
      }
      std::size_t new_line = old_line + added - (edits - added);
      while (old_line < before.size() && new_line < after.size() && before[old_line] == after[new_line]) {
        ++old_line;
        ++new_line;
      }
      reach.back().push_back(old_line);
      if (old_line == before.size() && new_line == after.size()) {
        return reach;
      }
    }
  }
  return {};
}

std::vector<PatchLine> edit_script(const TextLines& before, const TextLines& after) {
  const EditReach reach = reach_of_edits(before, after);
  std::vector<PatchLine> last_first;
  std::size_t old_line = before.size();
  std::size_t new_line = after.size();
  const auto keep_down_to = [&](std::size_t line) {
    for (; old_line > line; --new_line) {
      last_first.push_back({' ', before[--old_line]});
    }
  };
  std::size_t added = reach.empty() ? 0 : reach.back().size() - 1;
  for (std::size_t row = reach.size(); row > 1; --row) {
    if (last_edit_adds(reach, row - 1, added)) {
      keep_down_to(reach[row - 2][--added]);
      last_first.push_back({'+', after[--new_line]});
    } else {
      keep_down_to(reach[row - 2][added] + 1);
      last_first.push_back({'-', before[--old_line]});
    }
  }
  keep_down_to(reach.empty() ? old_line : 0);
  while (new_line > 0) {
    last_first.push_back({'+', after[--new_line]});
  }
  while (old_line > 0) {
    last_first.push_back({'-', before[--old_line]});
  }
  return {last_first.rbegin(), last_first.rend()};
}

/// `12,7`: the lines of a hunk in one of the texts, which is the one that lacks the sign `other`.
std::string hunk_range(std::span<const PatchLine> earlier, std::span<const PatchLine> hunk, char other) {
  const auto is_ours = [&](const PatchLine& line) { return line.sign != other; };
  const auto count = std::ranges::count_if(hunk, is_ours);
  return fmt::format("{},{}", std::ranges::count_if(earlier, is_ours) + (count > 0 ? 1 : 0), count);
}

void write_hunk(std::ostream& out, std::span<const PatchLine> earlier, std::span<const PatchLine> hunk) {
  out << fmt::format("@@ -{} +{} @@\n", hunk_range(earlier, hunk, '+'), hunk_range(earlier, hunk, '-'));
  for (const PatchLine& line : hunk) {
    out << line.sign << line.text << (line.text.ends_with('\n') ? "" : "\n\\ No newline at end of file\n");
  }
}

/// Both tools read a name in quotes as C does.
std::string name_in_header(const std::string& name) {
  std::string escaped;
  for (const char byte : name) {
    const bool is_plain = static_cast<unsigned char>(byte) > ' ' && byte != '"' && byte != '\\';
    escaped += is_plain ? std::string(1, byte) : fmt::format("\\{:03o}", static_cast<unsigned char>(byte));
  }
  return escaped == name ? name : '"' + escaped + '"';
}

}  // namespace

void write_patch(std::ostream& out, std::string_view path, std::string_view before, std::string_view after) {
  if (before == after) {
    return;
  }
  out << fmt::format("--- {}\n+++ {}\n", name_in_header(fmt::format("a/{}", path)),
                     name_in_header(fmt::format("b/{}", path)));
  const std::vector<PatchLine> script = edit_script(lines_with_breaks(before), lines_with_breaks(after));
  const std::span<const PatchLine> lines = script;
  for (std::size_t first = 0; first < lines.size(); ++first) {
    if (lines[first].sign == ' ') {
      continue;
    }
    std::size_t last = first;
    for (std::size_t next = first; next < lines.size() && next <= last + 2 * kContextLines + 1; ++next) {
      last = lines[next].sign == ' ' ? last : next;
    }
    const std::size_t begin = first - std::min(first, kContextLines);
    const std::size_t end = std::min(last + 1 + kContextLines, lines.size());
    write_hunk(out, lines.first(begin), lines.subspan(begin, end - begin));
    first = last;
  }
}

}  // namespace gramprobe
