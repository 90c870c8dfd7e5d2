#include "gramprobe/conflicts/findings.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>
#include <tuple>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/conflicts/cause_notes.hpp"
#include "gramprobe/conflicts/losses.hpp"
#include "gramprobe/conflicts/wording.hpp"
#include "gramprobe/findings/witness_text.hpp"
#include "gramprobe/findings/written_conflicts.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lint/lint.hpp"
#include "gramprobe/parse/engines/predictive.hpp"

namespace gramprobe {
namespace {

/// Of a cell with hundreds of alternatives, the first few say it all.
Cell shown_part(Cell cell) {
  constexpr std::size_t kMostChoicesShown = 8;
  cell.productions = cell.productions.first(std::min(cell.productions.size(), kMostChoicesShown));
  return cell;
}

auto gravity(const Conflict& conflict, std::size_t k) {
  return std::tuple(conflict.cause == Cause::Ambiguity, conflict.proof != nullptr, conflict.too_few() >= k,
                    !conflict.k, conflict.too_few());
}

class FindingWriter {
 public:
  FindingWriter(const Language& language, const Sets& sets, const ExplainOptions& options)
      : language_(language),
        grammar_(sets.grammar()),
        sets_(sets),
        options_(options),
        builder_(sets),
        causes_(language, sets, builder_.paths(), options.preferred),
        earley_(sets) {}

  Diagnostic root_finding(const Recursion& recursion, const ConflictDigest::Root& root) {
    Diagnostic finding = left_recursion_finding(grammar_, recursion);
    finding.notes.push_back(sentences_note(language_, witness(root.example->cell)));
    finding.notes.push_back({fmt::format("no lookahead settles this; it is the cause of {}",
                                         counted(root.cells, "conflicting table cell"))});
    return finding;
  }

  CellWitness witness(const Cell& cell) {
    constexpr std::uint64_t kSteps = 1'000'000;
    CellWitness built = builder_.build(shown_part(cell));
    for (const ChoiceWitness& choice : built.choices) {
      BudgetShare budget(confirmations_, kSteps);
      if (built.has_sentences &&
          earley_.parse(grammar_.lhs(choice.derivation.front()), choice.tokens, Want::Verdict, budget)
                  .verdict == Verdict::Rejected) {
        throw std::logic_error("the Earley parser rejects the witness of a conflict");
      }
    }
    return built;
  }

  Diagnostic group_finding(const ConflictGroup& group, const Conflict& worst, bool is_uniform,
                           const CellWitness& witness) {
    Diagnostic finding = describe_conflict(language_, group, witness, common_prefix(grammar_, worst.cell));
    if (options_.k > 1) {
      const bool fails = worst.too_few() >= options_.k;
      finding.code = fails ? Code::LlkConflict : Code::LlkUndecided;
      finding.severity = fails ? Severity::Error : Severity::Warning;
      finding.message +=
          fmt::format(", {} with {} tokens of lookahead", fails ? "even" : "perhaps even", options_.k);
    }
    if (worst.cause == Cause::Undecided
            ? holds_copies(grammar_, worst.cell)
            : is_among_copies(grammar_, worst.cell) && worst.cause != Cause::Ambiguity) {
      finding.notes.push_back(
          {"cause: one alternative stands here twice, with and without the end of the input inside it; that "
           "counts only while a rule that leads to `EOF` has a conflict of its own"});
    } else if (witness.has_chains) {
      std::ranges::move(causes_.notes(worst, witness, !is_uniform), std::back_inserter(finding.notes));
    }
    return finding;
  }

  [[nodiscard]] Note loss_note(const Cell& cell, const std::optional<Loss>& loss,
                               std::optional<std::size_t> searched_length) const {
    if (loss) {
      Note note{fmt::format("{} rejects the valid input `{}`", parser_that_takes(grammar_, loss->taken),
                            abridged(shown_tokens(grammar_, loss->tokens), 2000))};
      if (const std::optional<std::string> text = pasteable_text(language_, loss->tokens)) {
        note.rows.push_back({"as text", abridged(*text, 2000)});
      }
      return note;
    }
    const std::string parser = parser_that_takes(grammar_, usual_choice(sets_, cell, options_.preferred));
    Note note{fmt::format("{} was not seen to reject any valid input", parser)};
    if (searched_length.value_or(0) > 0) {
      note.text += fmt::format("; every sentence of up to {} was tried", counted(*searched_length, "token"));
    }
    return note;
  }

 private:
  const Language& language_;
  const Grammar& grammar_;
  const Sets& sets_;
  const ExplainOptions& options_;
  WitnessBuilder builder_;
  CauseWriter causes_;
  EarleyParser earley_;
  Budget confirmations_{30'000'000};  ///< For all witnesses. Past it, they stand on their replay alone.
};

}  // namespace

ConflictDigest digest_conflicts(const Sets& sets, std::span<const Conflict> conflicts, std::size_t k) {
  ConflictDigest digest;
  std::map<std::size_t, ConflictDigest::Root> roots;
  std::vector<Cell> cells;
  std::vector<const Conflict*> others;
  for (const Conflict& conflict : conflicts) {
    if (conflict.recursion) {
      ++roots.try_emplace(*conflict.recursion, ConflictDigest::Root{*conflict.recursion, &conflict})
            .first->second.cells;
    } else if (!conflict.is_settled_by(k)) {
      cells.push_back(conflict.cell);
      others.push_back(&conflict);
    }
  }
  digest.cells = cells.size();
  for (const auto& [index, root] : roots) {
    digest.roots.push_back(root);
    digest.cells += root.cells;
  }
  digest.groups = group_conflicts(sets, cells);
  for (ConflictGroup& group : digest.groups) {
    const auto gravity_at = [&](std::size_t index) { return gravity(*others[index], k); };
    const std::size_t worst = *std::ranges::max_element(group.members, {}, gravity_at);
    group.example = cells[worst];
    digest.worst.push_back(others[worst]);
    digest.is_uniform.push_back(std::ranges::all_of(
        group.members, [&](std::size_t index) { return gravity_at(index) == gravity_at(worst); }));
  }
  return digest;
}

void add_conflict_findings(const Language& language, const Sets& sets, const LlTable& table,
                           const ConflictDigest& digest, const ExplainOptions& options, Explanation& result) {
  FindingWriter writer(language, sets, options);
  Diagnostics& findings = result.findings;
  const std::vector<Recursion> recursions = find_left_recursion(sets);
  for (const ConflictDigest::Root& root : digest.roots) {
    findings.push_back(writer.root_finding(recursions[root.recursion], root));
  }

  const std::size_t first = findings.size();
  std::vector<Cell> examples;
  std::ranges::transform(digest.groups, std::back_inserter(examples), &ConflictGroup::example);
  std::vector<CellWitness> witnesses(examples.size());
  findings.resize(first + examples.size());
  for (const std::size_t index : by_token(examples)) {
    witnesses[index] = writer.witness(examples[index]);
    findings[first + index] = writer.group_finding(digest.groups[index], *digest.worst[index],
                                                   digest.is_uniform[index], witnesses[index]);
  }

  // The usual way to settle a conflict looks at one token, so it says nothing of a parser that sees more.
  if (options.k == 1 && !examples.empty()) {
    const Losses losses =
        find_losses(sets, table, digest.groups, witnesses, options.preferred, options.effort);
    for (std::size_t index = 0; index < examples.size(); ++index) {
      if (witnesses[index].has_sentences) {
        findings[first + index].notes.push_back(
            writer.loss_note(examples[index], losses.of_group[index], losses.searched_length));
      }
      if (losses.of_group[index]) {
        result.losses.push_back(*losses.of_group[index]);
      }
    }
  }
}

}  // namespace gramprobe
