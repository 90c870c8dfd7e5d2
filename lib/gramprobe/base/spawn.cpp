#include "gramprobe/base/spawn.hpp"

#include <spawn.h>
#include <unistd.h>

namespace gramprobe {
namespace {

std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  for (std::string& word : words) {
    pointers.push_back(word.data());
  }
  pointers.push_back(nullptr);
  return pointers;
}

}  // namespace

Spawned spawn(std::vector<std::string> command, SpawnOptions options) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (std::size_t stream = 0; stream < options.streams.size(); ++stream) {
    posix_spawn_file_actions_adddup2(&actions, options.streams[stream], static_cast<int>(stream));
  }
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  if (options.leads_group) {
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  }
  Spawned child;
  child.error =
      posix_spawnp(&child.id, command.front().c_str(), &actions, &attributes, pointers_to(command).data(),
                   options.environment ? pointers_to(*options.environment).data() : environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  return child;
}

}  // namespace gramprobe
