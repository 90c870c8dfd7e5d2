#include "gramprobe/grammar/source.hpp"

#include <algorithm>
#include <utility>

namespace gramprobe {
namespace {

constexpr std::size_t kBlockBytes = 1024;

std::size_t characters_in(std::string_view text) {
  const auto starts_character = [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; };
  return static_cast<std::size_t>(std::ranges::count_if(text, starts_character));
}

}  // namespace

Source::Source(std::string path, std::string text, std::string document)
    : path_(std::move(path)), text_(std::move(text)), document_(std::move(document)), line_starts_{0} {
  for (std::size_t at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1)) {
    line_starts_.push_back(at + 1);
  }
}

LineColumn Source::locate(std::size_t offset) const {
  const auto next_line = std::upper_bound(line_starts_.begin(), line_starts_.end(), offset);
  const auto line = static_cast<std::size_t>(next_line - line_starts_.begin());
  const std::size_t start = line_start(line);
  if (offset - start <= kBlockBytes) {
    return {line, characters_in(text().substr(start, offset - start)) + 1};
  }
  return {line, characters_before(std::min(offset, text_.size())) - characters_before(start) + 1};
}

std::size_t Source::characters_before(std::size_t offset) const {
  std::call_once(has_block_starts_, [&] {
    block_starts_ = {0};
    for (std::size_t begin = 0; begin < text_.size(); begin += kBlockBytes) {
      block_starts_.push_back(block_starts_.back() + characters_in(text().substr(begin, kBlockBytes)));
    }
  });
  const std::size_t rest = offset % kBlockBytes;
  return block_starts_[offset / kBlockBytes] + characters_in(text().substr(offset - rest, rest));
}

std::string_view Source::line_text(std::size_t line) const {
  const std::size_t end = line < line_starts_.size() ? line_start(line + 1) - 1 : text_.size();
  std::string_view rest = document().substr(line_start(line), end - line_start(line));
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
