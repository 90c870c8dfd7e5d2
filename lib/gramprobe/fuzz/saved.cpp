#include "gramprobe/fuzz/saved.hpp"

#include <filesystem>

#include <fmt/core.h>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/grammar/files.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kHashDigits = 8;

std::optional<Failure> failure_in_name(std::string_view name) {
  name = name.substr(0, name.find('.'));
  const std::size_t dash = name.rfind('-');
  const std::string_view hash = name.substr(dash + 1);
  const bool has_hash = hash.size() == kHashDigits && std::ranges::all_of(hash, is_hex_digit<char>);
  return has_hash ? failure_named(name.substr(0, dash)) : std::nullopt;
}

}  // namespace

std::optional<Failure> failure_named(std::string_view code) {
  for (const Failure failure :
       {Failure::RejectsValid, Failure::AcceptsInvalid, Failure::Crash, Failure::Hang, Failure::RoundTrip}) {
    if (name_of(code_of(failure)) == code) {
      return failure;
    }
  }
  return std::nullopt;
}

std::string save_finding(const FuzzFinding& finding, const std::string& folder,
                         const std::string& extension) {
  std::uint64_t hash = finding.text.size();
  for (const char byte : finding.text) {
    hash = mix_bits(hash + static_cast<unsigned char>(byte));
  }
  std::string file =
      std::filesystem::path(folder) / fmt::format("{}-{:0{}x}{}", name_of(code_of(finding.symptom().failure)),
                                                  hash >> 32U, kHashDigits, extension);
  make_folder(folder);
  write_file(file, finding.text);
  return file;
}

std::vector<PastFailure> saved_findings(const std::string& folder) {
  constexpr std::size_t kMostBytes = std::size_t{1} << 30U;
  std::vector<PastFailure> saved;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    const std::optional<Failure> failure = failure_in_name(entry.path().filename().string());
    if (failure && entry.is_regular_file(error)) {
      saved.push_back({*failure, {read_file(entry.path(), kMostBytes)}, entry.path()});
    }
  }
  std::ranges::sort(saved, {}, &PastFailure::file);
  return saved;
}

}  // namespace gramprobe
