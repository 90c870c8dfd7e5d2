#include "gramprobe/read/common/reader.hpp"

#include <filesystem>

#include "gramprobe/read/common/decode.hpp"

namespace gramprobe {

SourcePtr ReadContext::open(const std::string& path) {
  const std::optional<std::string> bytes = files ? files(path) : std::nullopt;
  return bytes ? decode_source(*bytes, path, diagnostics) : nullptr;
}

SourcePtr ReadContext::open_beside(const Source& neighbour, const std::string& name) {
  return open((std::filesystem::path(neighbour.path()).parent_path() / name).string());
}

}  // namespace gramprobe
