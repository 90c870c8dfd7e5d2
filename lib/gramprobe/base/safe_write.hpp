/// Writing a file so that nothing of the old one is lost, whatever goes wrong.
///
/// The bytes go to a draft in the same folder, which is synced and then takes the file's name. Signals wait
/// until that is done, and where the system allows it the draft has no name until it is whole. A link keeps
/// pointing at its file. If a new file could not be all that the old one was (it has other hard links,
/// another user's ownership or an access list), the draft only shows that there is room, and the old file is
/// overwritten.
#pragma once

#include <filesystem>
#include <string_view>

namespace gramprobe {

/// Refuses a read-only file, even to root. A device, a pipe or an open descriptor is written to as it is.
/// Throws `std::system_error`.
void write_safely(const std::filesystem::path& path, std::string_view bytes);

/// Whether the path leads to a descriptor that is open for writing only, as `/dev/stdout` mostly does.
[[nodiscard]] bool names_output_stream(const std::filesystem::path& path);

}  // namespace gramprobe
