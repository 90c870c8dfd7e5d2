#include "gramprobe/read/git/kinship.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <string_view>
#include <vector>

#include "gramprobe/base/ascii.hpp"

namespace gramprobe::git {
namespace {

/// The share of their words that two files must have in common. git asks for the same share of lines. A file
/// that has kept its name needs only half as much.
constexpr double kLeastLikeness = 0.5;

/// For each name that the two paths end in alike. It outweighs equal bytes, since a grammar that was moved
/// and edited can come out equal to its neighbour.
constexpr double kForSameName = 0.5;
constexpr double kForSameBytes = 0.25;

std::set<std::string_view> distinct_words(std::string_view text) {
  const auto is_in_word = [](char byte) {
    return is_alphanumeric(byte) || byte == '_' || (byte & 0x80) != 0;
  };
  std::set<std::string_view> words;
  for (const auto* begin = std::ranges::find_if(text, is_in_word); begin != text.end();) {
    const auto* const end = std::find_if_not(begin, text.end(), is_in_word);
    words.emplace(begin, end);
    begin = std::find_if(end, text.end(), is_in_word);
  }
  return words;
}

/// Dice's coefficient, from 0 to 1.
double likeness_of(const std::set<std::string_view>& one, const std::set<std::string_view>& other) {
  const auto shared = std::ranges::count_if(one, [&](std::string_view word) { return other.contains(word); });
  return 2 * static_cast<double>(shared) /
         static_cast<double>(std::max<std::size_t>(one.size() + other.size(), 1));
}

}  // namespace

double kinship(const StoredFile& old, const StoredFile& current) {
  const std::vector<std::filesystem::path> one(old.path.begin(), old.path.end());
  const std::vector<std::filesystem::path> other(current.path.begin(), current.path.end());
  const auto same_names =
      std::mismatch(one.rbegin(), one.rend(), other.rbegin(), other.rend()).first - one.rbegin();
  const double likeness = likeness_of(distinct_words(old.bytes), distinct_words(current.bytes));
  if (likeness < (same_names > 0 ? kLeastLikeness / 2 : kLeastLikeness)) {
    return 0;
  }
  return likeness + kForSameName * static_cast<double>(same_names) +
         (old.bytes == current.bytes ? kForSameBytes : 0);
}

}  // namespace gramprobe::git
