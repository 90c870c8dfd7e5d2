/// What the names in a statement of a Flex action suggest, where the code behind them is not at hand.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace gramprobe {

enum class ErrorSign : std::uint8_t {
  None,
  Likely,  ///< `lex_error(...)`, or `printf("Illegal character")`.
  Sure,    ///< `yyerror(...)`, `exit(1)` or `throw ...`.
};

[[nodiscard]] ErrorSign error_sign_in(const std::vector<std::string>& statement);

/// Such as `strlwr` or `to_lower_case`.
[[nodiscard]] bool is_named_like_case_change(std::string_view name);

/// Such as `assert` or `CHECK_RANGE`, which may end the program.
[[nodiscard]] bool is_named_like_check(std::string_view name);

/// Such as `RET`, `RETURN_NUMBER` or `emitToken`.
[[nodiscard]] bool is_named_like_return(std::string_view name);

}  // namespace gramprobe
