/// Reading and writing whole files. Every failure is an `InputError` that names the file and the cause.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace gramprobe {

/// The bytes of a file, or of standard input for the path `-`. Refuses more than `most_bytes`.
[[nodiscard]] std::string read_file(const std::string& path, std::size_t most_bytes);

/// A failure or a signal leaves the old contents, never a part of the new; see base/safe_write.hpp.
void write_file(const std::string& path, std::string_view bytes);

/// The file itself, or all files under a folder but the hidden ones, in the order of their paths.
[[nodiscard]] std::vector<std::string> files_under(const std::string& path);

/// Creates a folder and its parents, unless they exist.
void make_folder(const std::string& path);

}  // namespace gramprobe
