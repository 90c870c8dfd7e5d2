/// Rewriting a grammar towards LL(1), without changing its language.
///
/// `E -> E + T | T` becomes `E -> T E'` with `E' -> + T E' | ε`, and `a b | a c` becomes `a (b | c)`.
/// Useless rules go first, and then left recursion. Conflicts are tried twice. The thrifty pass keeps a
/// rewrite only if it is small and removes its conflict without making another. The thorough pass lets rules
/// grow, and lets a conflict move up to the rules that can settle it; but its work is kept only if the whole
/// grammar is LL(1) in the end. Every search is limited in size and in steps.
#pragma once

#include "gramprobe/base/budget.hpp"
#include "gramprobe/transform/workbench.hpp"

namespace gramprobe {

struct RewriteOptions {
  Effort effort{};
  std::uint64_t steps = 150'000'000;  ///< At effort 1.
  bool removes_useless = true;
  bool keeps_unreachable = false;  ///< Even so, the rules that no start rule reaches to begin with stay.
};

struct Rewrite {
  Workbench bench{};
  Diagnostics obstacles{};  ///< Why conflicts remain.
};

[[nodiscard]] Rewrite rewrite_grammar(const Language& language, const RewriteOptions& options = {});

}  // namespace gramprobe
