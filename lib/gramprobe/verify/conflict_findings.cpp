#include "gramprobe/verify/conflict_findings.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/parse/earley.hpp"
#include "gramprobe/verify/cell_witness.hpp"
#include "gramprobe/verify/chain_notes.hpp"
#include "gramprobe/verify/witness_text.hpp"

namespace gramprobe {
namespace {

/// Of a cell with hundreds of alternatives, the first few say it all.
constexpr std::size_t kMostChoicesShown = 8;

class ConflictWriter {
 public:
  ConflictWriter(const Language& language, const ConflictGroup& group, const CellWitness& witness)
      : language_(language),
        grammar_(language.grammar()),
        group_(group),
        witness_(witness),
        symbol_(witness.cell.nonterminal),
        token_(token_phrase(grammar_, witness.cell.token)) {}

  [[nodiscard]] Diagnostic write() const {
    Diagnostic finding{.code = "ll1-conflict", .message = headline(), .subject = subject()};
    for (const ChoiceWitness& choice : witness_.choices) {
      finding.labels.push_back({grammar_.info(choice.production).span, label(choice)});
    }
    if (const std::size_t hidden = group_.example.productions.size() - witness_.choices.size(); hidden > 0) {
      finding.notes.push_back({fmt::format("{} also clash here", counted(hidden, "more alternative"))});
    }
    finding.notes.push_back(sentences());
    add_chains(finding);
    return finding;
  }

 private:
  /// True for the ε that stands for skipping a `?` or leaving a `*`.
  [[nodiscard]] bool is_way_out(Production production) const {
    const Construct construct = grammar_.info(symbol_).construct;
    return (construct == Construct::Optional || construct == Construct::Loop) &&
           production == grammar_.alternatives(symbol_).back() && grammar_.rhs(production).empty();
  }

  [[nodiscard]] bool is_loop() const { return grammar_.info(symbol_).construct == Construct::Loop; }

  [[nodiscard]] std::string headline() const {
    const std::string& rule = rule_name(grammar_, symbol_);
    const std::string name = shown_name(grammar_, symbol_);
    const std::string tokens = token_choice(grammar_, group_.tokens, 6);
    if (is_way_out(witness_.choices.back().production)) {
      return is_loop()
                 ? fmt::format("`{}` cannot tell whether `{}` goes on or ends on {}", rule, name, tokens)
                 : fmt::format("`{}` cannot tell whether `{}` is there on {}", rule, name, tokens);
    }
    if (name == rule || grammar_.info(symbol_).construct == Construct::State) {
      return fmt::format("`{}` cannot choose an alternative on {}", rule, tokens);
    }
    return fmt::format("`{}` cannot choose an alternative of `{}` on {}", rule, name, tokens);
  }

  [[nodiscard]] std::string subject() const {
    std::vector<std::string> alternatives;
    for (const ChoiceWitness& choice : witness_.choices) {
      alternatives.push_back(shown_alternative(grammar_, choice.production));
    }
    std::ranges::sort(alternatives);
    return fmt::format("{}: {}", rule_name(grammar_, symbol_), joined(alternatives, " | "));
  }

  [[nodiscard]] std::string label(const ChoiceWitness& choice) const {
    if (!choice.opening.empty()) {
      return fmt::format("{} with {}",
                         grammar_.rhs(choice.production).front().is_terminal() ? "starts" : "can start",
                         token_);
    }
    std::string_view how = grammar_.rhs(choice.production).empty() ? "matches nothing" : "can match nothing";
    if (is_way_out(choice.production)) {
      how = is_loop() ? "can end" : "can be left out";
    }
    return fmt::format("{}, and {} can come next", how, token_);
  }

  [[nodiscard]] std::string title(const ChoiceWitness& choice) const {
    if (is_way_out(choice.production)) {
      return is_loop() ? "(end it)" : "(leave it out)";
    }
    return abridged(shown_alternative(grammar_, choice.production), 40);
  }

  [[nodiscard]] Note sentences() const {
    if (!witness_.has_sentences) {
      return {fmt::format("the shortest inputs that show this pass the limit of {}",
                          counted(TreeSize::kBuildLimit, "node"))};
    }
    Sentence seen(witness_.prefix().begin(), witness_.prefix().end());
    const bool is_at_end = witness_.cell.token == kEndOfInput;
    if (!is_at_end) {
      seen.push_back(witness_.cell.token);
    }
    Note note{fmt::format("{} right for {} `{}`", witness_.choices.size() == 2 ? "both are" : "each is",
                          is_at_end ? "the input" : "some input that begins",
                          abridged(shown_tokens(grammar_, seen, witness_.prefix_length), 200))};
    for (const ChoiceWitness& choice : witness_.choices) {
      add_sentence_rows(language_, title(choice), choice.tokens, witness_.prefix_length, note);
    }
    return note;
  }

  void add_chains(Diagnostic& finding) const {
    bool needs_follow = false;
    for (const ChoiceWitness& choice : witness_.choices) {
      needs_follow = needs_follow || choice.opening.empty();
      Note note = opening_note(grammar_, fmt::format("`{}` can start with {} because", title(choice), token_),
                               choice.opening);
      if (!note.rows.empty()) {
        finding.notes.push_back(std::move(note));
      }
    }
    if (needs_follow) {
      finding.notes.push_back(follow_note(grammar_, symbol_, witness_.cell.token, witness_.follow_chain,
                                          witness_.follower_opening));
    }
  }

  const Language& language_;
  const Grammar& grammar_;
  const ConflictGroup& group_;
  const CellWitness& witness_;
  Nonterminal symbol_;
  std::string token_;
};

void confirm(const Grammar& grammar, const EarleyParser& parser, const ChoiceWitness& choice) {
  constexpr std::uint64_t kSteps = 1'000'000;
  Budget budget(kSteps);
  if (!choice.derivation.empty() &&
      parser.parse(grammar.lhs(choice.derivation.front()), choice.tokens, Want::Verdict, budget).verdict ==
          Verdict::Rejected) {
    throw std::logic_error("the Earley parser rejects the witness of a conflict");
  }
}

}  // namespace

Diagnostics conflict_findings(const Language& language, const Sets& sets,
                              std::span<const ConflictGroup> groups) {
  std::vector<Cell> examples;
  for (const ConflictGroup& group : groups) {
    Cell& cell = examples.emplace_back(group.example);
    cell.productions = cell.productions.first(std::min(cell.productions.size(), kMostChoicesShown));
  }
  const std::vector<CellWitness> witnesses = witness_cells(sets, examples);
  const EarleyParser parser(sets);
  Diagnostics findings;
  for (std::size_t index = 0; index < groups.size(); ++index) {
    for (const ChoiceWitness& choice : witnesses[index].choices) {
      confirm(language.grammar(), parser, choice);
    }
    findings.push_back(ConflictWriter(language, groups[index], witnesses[index]).write());
  }
  return findings;
}

}  // namespace gramprobe
