#include "gramprobe/grammar/codes.hpp"

#include <map>
#include <vector>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {
namespace {

const std::map<std::string_view, std::string_view>& catalogue() {
  static const std::map<std::string_view, std::string_view> meanings{
#include "finding_codes.inc"
  };
  return meanings;
}

}  // namespace

std::string_view meaning_of(std::string_view code) {
  const auto found = catalogue().find(code);
  return found == catalogue().end() ? std::string_view() : found->second;
}

void require_known_code(const std::string& code) {
  if (catalogue().contains(code)) {
    return;
  }
  std::vector<std::string> codes;
  for (const auto& [known, meaning] : catalogue()) {
    codes.emplace_back(known);
  }
  const std::optional<std::string> near = nearest_name(code, codes);
  throw InputError("usage", {}, fmt::format("`{}` is not the code of a finding", code),
                   near ? fmt::format("did you mean `{}`?", *near)
                        : fmt::format("the codes are {}", listed(codes, "and", codes.size())));
}

}  // namespace gramprobe
