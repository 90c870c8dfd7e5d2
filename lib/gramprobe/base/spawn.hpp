/// Starting a program, with no shell.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include <sys/types.h>

namespace gramprobe {

struct SpawnOptions {
  std::array<int, 3> streams{};  ///< The descriptors that become its standard input, output and error.
  std::optional<std::vector<std::string>> environment{};  ///< Ours, if not given.
  bool leads_group = false;                               ///< It gets a process group of its own.
};

struct Spawned {
  pid_t id = 0;
  int error = 0;  ///< As in `errno`; 0 if it was started.
};

/// The first word is looked up in PATH. The caller must wait for the child.
[[nodiscard]] Spawned spawn(std::vector<std::string> command, SpawnOptions options);

}  // namespace gramprobe
