#include "gramprobe/grammar/files.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

#include <fmt/core.h>

#include "gramprobe/base/large_pages.hpp"
#include "gramprobe/base/safe_write.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {
namespace {

namespace fs = std::filesystem;

struct FileCloser {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, FileCloser>;

std::error_code last_error() {
  return {errno, std::generic_category()};
}

InputError cannot(std::string_view verb, const std::string& path, std::error_code cause) {
  return {Code::Io, {}, fmt::format("cannot {} {}: {}", verb, path, cause.message())};
}

}  // namespace

std::string read_file(const std::string& path, std::size_t most_bytes) {
  const File opened(path == "-" ? nullptr : std::fopen(path.c_str(), "rb"));
  std::FILE* const file = path == "-" ? stdin : opened.get();
  if (file == nullptr) {
    throw cannot("read", path, last_error());
  }
  std::string bytes;
  std::error_code no_size;
  const std::uintmax_t size = opened ? fs::file_size(path, no_size) : 0;
  const auto too_large = [&] {
    return LimitError({}, fmt::format("{} is larger than the limit of {} MB", path, most_bytes >> 20U));
  };
  if (!no_size) {
    if (size > most_bytes) {
      throw too_large();
    }
    reserve_large(bytes, size);
  }
  std::array<char, 1U << 16U> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file)) {
    bytes.append(block.data(), count);
    if (bytes.size() > most_bytes) {
      throw too_large();
    }
  }
  if (std::ferror(file) != 0) {
    throw cannot("read", path, last_error());
  }
  return bytes;
}

void write_file(const std::string& path, std::string_view bytes) {
  try {
    write_safely(path, bytes);
  } catch (const std::system_error& error) {
    throw cannot("write", path, error.code());
  }
}

std::vector<std::string> files_under(const std::string& path) {
  std::error_code error;
  if (!std::filesystem::is_directory(path, error)) {
    return {path};
  }
  std::vector<std::string> files;
  for (std::filesystem::recursive_directory_iterator entry(path, error), end; !error && entry != end;
       entry.increment(error)) {
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (entry->is_regular_file(error)) {
      files.push_back(entry->path().string());
    }
  }
  if (error || files.empty()) {
    throw InputError(
        Code::Io, {},
        fmt::format("cannot read the files in {}: {}", path, error ? error.message() : "it has no files"));
  }
  std::ranges::sort(files);
  return files;
}

void make_folder(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) {
    throw cannot("create the folder", path, error);
  }
}

}  // namespace gramprobe
