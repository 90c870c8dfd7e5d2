#include "gramprobe/check/corpus.hpp"

#include <algorithm>
#include <optional>

#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kShortestRuler = 3;

class CorpusReader {
 public:
  CorpusReader(const SourcePtr& source, const std::string& language) : source_(source), language_(language) {
    const std::string_view text = source->text();
    for (std::size_t begin = 0; begin < text.size();) {
      const std::size_t end = std::min(text.find('\n', begin), text.size());
      lines_.push_back(text.substr(begin, end - begin - (end > begin && text[end - 1] == '\r' ? 1 : 0)));
      begin = end + 1;
    }
  }

  std::vector<CorpusCase> run() {
    std::vector<std::pair<std::size_t, std::size_t>> headers;
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      if (headers.empty() && lines_[line].starts_with("===")) {  // All rulers must end as the first does.
        suffix_ = lines_[line].substr(std::min(lines_[line].find_first_not_of('='), lines_[line].size()));
      }
      if (const std::optional<std::size_t> last = end_of_header(line)) {
        headers.emplace_back(line, *last);
        line = *last;
      }
    }
    std::vector<CorpusCase> cases;
    for (std::size_t index = 0; index < headers.size(); ++index) {
      const std::size_t limit = index + 1 < headers.size() ? headers[index + 1].first : lines_.size();
      if (const std::optional<std::size_t> divider = find_divider(headers[index].second + 1, limit)) {
        cases.push_back(read_case(headers[index].first, headers[index].second, *divider, limit));
      } else {
        cases.push_back({.is_skipped = true});
      }
    }
    return cases;
  }

 private:
  /// Its length, or 0 if the line is none.
  [[nodiscard]] std::size_t ruler(std::size_t line, char sign) const {
    const std::size_t length = std::min(lines_[line].find_first_not_of(sign), lines_[line].size());
    return length >= kShortestRuler && lines_[line].substr(length) == suffix_ ? length : 0;
  }

  [[nodiscard]] std::optional<std::size_t> end_of_header(std::size_t first) const {
    if (ruler(first, '=') == 0) {
      return std::nullopt;
    }
    std::size_t line = first + 1;
    while (line < lines_.size() && !lines_[line].starts_with('=') &&
           (!lines_[line].empty() || (line + 1 < lines_.size() && lines_[line + 1].starts_with(':')))) {
      ++line;
    }
    return line > first + 1 && line < lines_.size() && ruler(line, '=') > 0 ? std::optional(line)
                                                                            : std::nullopt;
  }

  /// The longest, so that an input may hold shorter ones.
  [[nodiscard]] std::optional<std::size_t> find_divider(std::size_t first, std::size_t limit) const {
    std::optional<std::size_t> best;
    for (std::size_t line = first; line < limit; ++line) {
      best = ruler(line, '-') > 0 && (!best || ruler(line, '-') >= ruler(*best, '-')) ? line : best;
    }
    return best;
  }

  [[nodiscard]] std::size_t offset_of(std::size_t line) const {
    return static_cast<std::size_t>(lines_[line].data() - source_->text().data());
  }

  [[nodiscard]] CorpusCase read_case(std::size_t first, std::size_t last, std::size_t divider,
                                     std::size_t limit) const {
    const std::size_t end = offset_of(divider - 1) + lines_[divider - 1].size();
    CorpusCase read{std::string(lines_[first + 1]),
                    {source_, offset_of(last + 1), std::max(end, offset_of(last + 1))}};
    bool names_other = false;
    bool names_own = false;
    for (const std::string_view line : std::span(lines_).subspan(first + 1, last - first - 1)) {
      read.is_valid = read.is_valid && !line.starts_with(":error");
      read.is_skipped = read.is_skipped || line.starts_with(":skip");
      names_other = names_other || line.starts_with(":language(");
      names_own = names_own || line.starts_with(":language(" + language_ + ")");
    }
    read.is_skipped = read.is_skipped || (names_other && !names_own);
    for (const std::string_view line : std::span(lines_).subspan(divider, limit - divider)) {
      read.is_valid = read.is_valid && !has_part(line, "(ERROR") && !has_part(line, "(MISSING") &&
                      !has_part(line, "(UNEXPECTED");
    }
    return read;
  }

  SourcePtr source_;
  const std::string& language_;
  std::vector<std::string_view> lines_;
  std::string_view suffix_;
};

}  // namespace

std::vector<CorpusCase> corpus_cases(const SourcePtr& source, const std::string& language) {
  return CorpusReader(source, language).run();
}

}  // namespace gramprobe
