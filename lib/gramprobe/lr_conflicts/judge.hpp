/// Is the LR parser that Bison builds from a grammar sound, and if not, what does each conflict cost?
///
/// The verdict is Bison's own: the counts are none, or just what `%expect` and `%expect-rr` say. It needs
/// only the table. The rest explains: conflicts are grouped (groups.hpp), searched for lost input and a cause
/// (evidence.hpp), and given a cure that was tried (cures.hpp), all within step budgets and without the seed.
/// A grammar in another notation gets a plain LALR(1) table.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/findings/parser_verdict.hpp"
#include "gramprobe/lr_conflicts/conflict.hpp"

namespace gramprobe {

struct LrJudgement {
  ParserVerdict verdict{};

  /// `groups[i]` is the data of `verdict.findings[i]`. Any findings after those are about `%expect` itself.
  std::vector<LrConflictGroup> groups{};

  /// Of the whole table, as Bison counts; 0 if the status is Unknown.
  std::size_t shift_reduce = 0;
  std::size_t reduce_reduce = 0;
};

/// `only_rule` keeps the groups that involve it. The status and the counts stay those of the whole grammar.
[[nodiscard]] LrJudgement examine_lr_parser(const Language& language, const Sets& sets, const Effort& effort,
                                            std::optional<Nonterminal> only_rule = {});

/// The same without the data.
[[nodiscard]] ParserVerdict judge_lr_parser(const Language& language, const Sets& sets, const Effort& effort,
                                            std::optional<Nonterminal> only_rule = {});

}  // namespace gramprobe
