/// Files, and places in them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

namespace gramprobe {

/// Counted from 1. A column counts code points.
struct LineColumn {
  std::size_t line = 0;
  std::size_t column = 0;
};

/// The UTF-8 text of a file, and the name to report it under. Safe to use from several threads at once.
class Source {
 public:
  /// For a grammar inside a `document`, `text` is that with spaces in place of all the other bytes.
  Source(std::string path, std::string text, std::string document = {});

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string_view text() const { return text_; }

  /// The file as it is, with its prose.
  [[nodiscard]] std::string_view document() const { return document_.empty() ? text_ : document_; }

  /// Time: O(log n) however long the line is, after one pass over a file that has long ones.
  [[nodiscard]] LineColumn locate(std::size_t offset) const;
  [[nodiscard]] std::size_t line_start(std::size_t line) const { return line_starts_[line - 1]; }

  /// A line without its line break.
  [[nodiscard]] std::string_view line_text(std::size_t line) const;

 private:
  [[nodiscard]] std::size_t characters_before(std::size_t offset) const;

  std::string path_;
  std::string text_;
  std::string document_;
  std::vector<std::size_t> line_starts_;

  /// The characters before each block of bytes. Counted when a column far along a line is first asked for.
  mutable std::vector<std::size_t> block_starts_;
  mutable std::once_flag has_block_starts_;
};

using SourcePtr = std::shared_ptr<const Source>;

[[nodiscard]] SourcePtr make_source(std::string path, std::string text);

/// A range of bytes in a source. It keeps the source alive, so a diagnostic can outlive its grammar.
/// The default span is nowhere.
class Span {
 public:
  Span() = default;
  Span(SourcePtr source, std::size_t begin, std::size_t end);

  explicit operator bool() const { return source_ != nullptr; }
  [[nodiscard]] const SourcePtr& source() const { return source_; }
  [[nodiscard]] std::size_t begin() const { return begin_; }
  [[nodiscard]] std::size_t end() const { return end_; }
  [[nodiscard]] std::string_view text() const;

  /// Where the span starts; line 0 if it is nowhere.
  [[nodiscard]] LineColumn start() const;

  /// From the start of this span to the end of `last`.
  [[nodiscard]] Span through(const Span& last) const;

  friend bool operator==(const Span&, const Span&) = default;

 private:
  SourcePtr source_;
  std::uint32_t begin_ = 0;
  std::uint32_t end_ = 0;
};

}  // namespace gramprobe
