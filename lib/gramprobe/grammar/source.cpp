#include "gramprobe/grammar/source.hpp"

#include <algorithm>
#include <utility>

namespace gramprobe {

Source::Source(std::string path, std::string text)
    : path_(std::move(path)), text_(std::move(text)), line_starts_{0} {
  for (std::size_t at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1)) {
    line_starts_.push_back(at + 1);
  }
}

LineColumn Source::locate(std::size_t offset) const {
  const auto next_line = std::upper_bound(line_starts_.begin(), line_starts_.end(), offset);
  const auto line = static_cast<std::size_t>(next_line - line_starts_.begin());
  const std::string_view before = text().substr(line_start(line), offset - line_start(line));
  const auto starts_character = [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; };
  return {line, static_cast<std::size_t>(std::count_if(before.begin(), before.end(), starts_character)) + 1};
}

std::string_view Source::line_text(std::size_t line) const {
  std::string_view rest = text().substr(line_start(line));
  rest = rest.substr(0, rest.find('\n'));
  if (rest.ends_with('\r')) {
    rest.remove_suffix(1);
  }
  return rest;
}

SourcePtr make_source(std::string path, std::string text) {
  return std::make_shared<const Source>(std::move(path), std::move(text));
}

Span::Span(SourcePtr source, std::size_t begin, std::size_t end) : source_(std::move(source)) {
  const std::size_t size = source_ ? source_->text().size() : 0;
  begin_ = static_cast<std::uint32_t>(std::min(begin, size));
  end_ = static_cast<std::uint32_t>(std::clamp<std::size_t>(end, begin_, size));
}

std::string_view Span::text() const {
  return source_ ? source_->text().substr(begin_, end_ - begin_) : std::string_view();
}

LineColumn Span::start() const {
  return source_ ? source_->locate(begin_) : LineColumn{};
}

Span Span::through(const Span& last) const {
  if (!source_) {
    return last;
  }
  return source_ == last.source_ ? Span(source_, begin_, std::max(end_, last.end_)) : *this;
}

}  // namespace gramprobe
