#include "gramprobe/read/flex/idioms.hpp"

#include <algorithm>
#include <initializer_list>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe {
namespace {

bool has_any_part(std::string_view text, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(parts, [&](std::string_view part) { return has_part(text, part); });
}

ErrorSign error_sign_of_call(const std::string& name) {
  for (const std::string_view known :
       {"yyerror", "error", "fatal", "exit", "_exit", "abort", "yy_fatal_error", "lexererror"}) {
    if (name == known) {
      return ErrorSign::Sure;
    }
  }
  // These keep the books on errors, and report none.
  const bool is_bookkeeping = has_any_part(name, {"clear", "reset", "flag", "count", "init", "ignore",
                                                  "check", "recover", "strerror"}) ||
                              name.starts_with("no_") || name.starts_with("is") || name.starts_with("has") ||
                              name.starts_with("get") || name == "ferror";
  return has_any_part(name, {"error", "fatal"}) && !is_bookkeeping ? ErrorSign::Likely : ErrorSign::None;
}

}  // namespace

ErrorSign error_sign_in(const std::vector<std::string>& statement) {
  ErrorSign sign = ErrorSign::None;
  for (std::size_t index = 0; index < statement.size(); ++index) {
    const std::string word = lower_case(statement[index]);
    if (word == "throw") {
      return ErrorSign::Sure;
    }
    if (word.starts_with('"')) {
      const bool complains =
          has_any_part(word, {"error", "illegal", "invalid", "unexpected", "unknown", "unrecogni"});
      sign = std::max(sign, complains ? ErrorSign::Likely : ErrorSign::None);
    } else if (index + 1 < statement.size() && statement[index + 1] == "(") {
      sign = std::max(sign, error_sign_of_call(word));
    }
  }
  return sign;
}

bool is_named_like_case_change(std::string_view name) {
  return has_any_part(lower_case(name), {"lower", "upper", "lwr", "upr", "downcase"});
}

bool is_named_like_check(std::string_view name) {
  return has_any_part(lower_case(name), {"assert", "check", "verify", "require", "ensure"});
}

bool is_named_like_return(std::string_view name) {
  const std::string lower = lower_case(name);
  return lower.starts_with("ret") || lower.ends_with("ret") || has_any_part(lower, {"return", "tok"});
}

}  // namespace gramprobe
