#include "gramprobe/base/safe_write.hpp"

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <optional>
#include <string>
#include <system_error>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "gramprobe/base/descriptor.hpp"
#include "gramprobe/base/number.hpp"

namespace gramprobe {
namespace {

namespace fs = std::filesystem;
using FileStatus = struct stat;

constexpr mode_t kNewFileMode = 0666;  ///< Less the umask.
constexpr mode_t kModeBits = 07777;

void require(bool has_succeeded) {
  if (!has_succeeded) {
    throw std::system_error(errno, std::generic_category());
  }
}

void write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    require(count >= 0 || errno == EINTR);
    bytes.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  }
}

bool is_descriptor_folder(const fs::path& folder) {
  return folder == "/dev/fd" || (folder.filename() == "fd" && folder.string().starts_with("/proc/"));
}

/// The end of a chain of links, which need not exist. It stops at an open descriptor.
fs::path final_target(fs::path path) {
  constexpr int kMostLinks = 40;  // As Linux.
  for (int links = 0; links < kMostLinks; ++links) {
    path = fs::canonical(fs::absolute(path).parent_path()) / path.filename();
    if (is_descriptor_folder(path.parent_path()) || !fs::is_symlink(path)) {
      return path;
    }
    path = path.parent_path() / fs::read_symlink(path);
  }
  throw std::system_error(ELOOP, std::generic_category());
}

/// The descriptor of this process that a resolved path names, or -1.
int own_descriptor(const fs::path& path) {
  const bool is_ours =
      path.parent_path() == "/dev/fd" || path.parent_path() == fmt::format("/proc/{}/fd", getpid());
  return is_ours ? read_number<int>(path.filename().string()).value_or(-1) : -1;
}

/// Our own descriptor is used as it is, so that what else goes to it stays in order.
void write_to_stream(const fs::path& path, std::string_view bytes) {
  const int own = own_descriptor(path);
  const int own_flags = fcntl(own, F_GETFL);
  const bool is_usable = own_flags >= 0 && (own_flags & O_ACCMODE) != O_RDONLY;
  const Descriptor stream(is_usable ? dup(own) : open(path.c_str(), O_WRONLY | O_CLOEXEC));
  require(static_cast<bool>(stream));
  write_all(stream.number(), bytes);
  FileStatus status{};
  if (fstat(stream.number(), &status) == 0 && S_ISREG(status.st_mode) &&
      !(is_usable && (own_flags & O_APPEND) != 0)) {
    require(ftruncate(stream.number(), lseek(stream.number(), 0, SEEK_CUR)) == 0);
  }
}

class HeldSignals {
 public:
  HeldSignals() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

/// A new file beside `target`, which is gone again unless it replaces that.
class Draft {
 public:
  Draft(fs::path target, mode_t mode) : target_(std::move(target)) {
    static std::atomic<unsigned> drafts = 0;
    path_ = target_.parent_path() / fmt::format(".gramprobe-{}-{}.tmp", getpid(), drafts++);
#ifdef O_TMPFILE
    static const bool can_name_later = access("/proc/self/fd", X_OK) == 0;
    file_ = Descriptor(
        can_name_later ? open(target_.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode) : -1);
#endif
    if (!file_) {
      file_ = Descriptor(open(path_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode));
      require(static_cast<bool>(file_));
      has_name_ = true;
    }
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    if (has_name_) {
      unlink(path_.c_str());
    }
  }

  [[nodiscard]] int number() const {
    return file_.number();
  }

  void replace_target() {
    if (!has_name_) {
      const std::string unnamed = fmt::format("/proc/self/fd/{}", number());
      require(linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, path_.c_str(), AT_SYMLINK_FOLLOW) == 0);
      has_name_ = true;
    }
    require(rename(path_.c_str(), target_.c_str()) == 0);
    has_name_ = false;
  }

 private:
  fs::path target_;
  fs::path path_;
  Descriptor file_;
  bool has_name_ = false;
};

/// Gives the draft the old file's owner and mode. False if it would still differ in more than its bytes.
bool take_on_identity(const Draft& draft, const fs::path& target, const FileStatus& old) {
  return old.st_nlink == 1 && fchown(draft.number(), old.st_uid, old.st_gid) == 0 &&
         fchmod(draft.number(), old.st_mode & kModeBits) == 0 &&
         flistxattr(draft.number(), nullptr, 0) == listxattr(target.c_str(), nullptr, 0);
}

/// What makes the file longer goes first, since only that can run out of room, and it can be taken back.
void overwrite(const fs::path& target, off_t old_size, std::string_view bytes) {
  const Descriptor file(open(target.c_str(), O_WRONLY | O_CLOEXEC));
  require(static_cast<bool>(file));
  const std::size_t kept = std::min(bytes.size(), static_cast<std::size_t>(old_size));
  try {
    require(lseek(file.number(), old_size, SEEK_SET) >= 0);
    write_all(file.number(), bytes.substr(kept));
  } catch (const std::system_error&) {
    require(ftruncate(file.number(), old_size) == 0);
    throw;
  }
  require(lseek(file.number(), 0, SEEK_SET) == 0);
  write_all(file.number(), bytes.substr(0, kept));
  require(ftruncate(file.number(), static_cast<off_t>(bytes.size())) == 0 && fsync(file.number()) == 0);
}

}  // namespace

bool names_output_stream(const fs::path& path) {
  try {
    const int flags = fcntl(own_descriptor(final_target(path)), F_GETFL);
    return flags >= 0 && (flags & O_ACCMODE) == O_WRONLY;
  } catch (const std::system_error&) {
    return false;
  }
}

void write_safely(const fs::path& path, std::string_view bytes) {
  const fs::path target = final_target(path);
  FileStatus old{};
  const bool exists = stat(target.c_str(), &old) == 0;
  if (is_descriptor_folder(target.parent_path()) || (exists && !S_ISREG(old.st_mode))) {
    write_to_stream(target, bytes);
    return;
  }
  if (exists && ((old.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)) == 0 || access(target.c_str(), W_OK) != 0)) {
    throw std::system_error(EACCES, std::generic_category());
  }
  const HeldSignals held;
  Draft draft(target, exists ? S_IRUSR | S_IWUSR : kNewFileMode);
  write_all(draft.number(), bytes);
  if (exists && !take_on_identity(draft, target, old)) {
    overwrite(target, old.st_size, bytes);
    return;
  }
  // A new file puts nothing at risk, and `generate` writes thousands.
  require(!exists || fsync(draft.number()) == 0);
  draft.replace_target();
}

}  // namespace gramprobe
