/// From the bytes of a file, as an editor saved them, to UTF-8 text. Time: linear.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/source.hpp"

namespace gramprobe {

inline constexpr std::size_t kMaxGrammarBytes = std::size_t{16} << 20U;

/// A grammar file in UTF-8, UTF-16, UTF-32 or Windows-1252 (which covers Latin-1), with or without a
/// byte-order mark. Every line break becomes `\n`. Odd spaces and curly quotes stay, since inside a literal
/// they mean themselves; `Cursor` knows them. Throws `InputError` for a file that is too large or not text.
[[nodiscard]] SourcePtr decode_source(std::string_view bytes, const std::string& path,
                                      Diagnostics& diagnostics);

/// Whether these are the few lines that git keeps in place of a file that is in Git LFS.
[[nodiscard]] bool is_lfs_pointer(std::string_view bytes);

/// Text to be parsed. Only the encoding changes, and a byte-order mark is dropped.
[[nodiscard]] SourcePtr decode_input(std::string bytes, const std::string& path);

}  // namespace gramprobe
