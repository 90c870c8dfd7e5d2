#include "gramprobe/lr_conflicts/wording.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/findings/witness_text.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lr_conflicts/precedence_gap.hpp"

namespace gramprobe::lr_conflicts {
namespace {

constexpr std::size_t kWidestInput = 300;  ///< Three lines of a terminal.
constexpr std::size_t kMostListed = 4;     ///< Tokens or alternatives; the JSON has them all.

/// Bison's `$@3` changes when an earlier action comes or goes, and is nowhere in the file.
std::string written_symbols(const Grammar& grammar, Symbols symbols) {
  std::vector<std::string> names;
  for (const Symbol symbol : symbols) {
    const bool is_code = symbol.is_nonterminal() && is_action(grammar, symbol.nonterminal());
    names.push_back(is_code ? "{…}" : shown_name(grammar, symbol));
  }
  return names.empty() ? "ε" : joined(names, " ");
}

std::string written_production(const Grammar& grammar, Production production) {
  if (grammar.precedence_style() != PrecedenceStyle::Yacc) {
    return fmt::format("{} -> {}", qualified_name(grammar, grammar.lhs(production)),
                       shown_alternative(grammar, production));
  }
  if (!is_action(grammar, grammar.lhs(production))) {
    return fmt::format("{} -> {}", rule_name(grammar, grammar.lhs(production)),
                       written_symbols(grammar, grammar.rhs(production)));
  }
  const Item use = grammar.uses(grammar.lhs(production)).front();
  return fmt::format("{} -> {} • {}", rule_name(grammar, grammar.owner_of(use)),
                     written_symbols(grammar, grammar.before(use)),
                     written_symbols(grammar, grammar.after(use)));
}

class ConflictWriter {
 public:
  ConflictWriter(const Language& language, const LrTable& table, const LrConflictGroup& group)
      : language_(language),
        grammar_(table.automaton().grammar()),
        table_(table),
        group_(group),
        clash_(group.shown_clash()),
        evidence_(group.evidence),
        is_bison_(grammar_.precedence_style() == PrecedenceStyle::Yacc) {}

  [[nodiscard]] Diagnostic write(Severity severity) const {
    Diagnostic finding{.code = Code::LrConflict,
                       .severity = severity,
                       .message = headline(),
                       .labels = labels(),
                       .subject = subject()};
    if (!evidence_.lost && !evidence_.ambiguous && evidence_.example) {
      finding.notes.push_back({fmt::format("the choice comes up in {}", marked(*evidence_.example))});
    }
    finding.notes.push_back({outcome()});
    finding.notes.push_back({fmt::format("cause: {}", cause())});
    if (count_of(group_.clashes) > 1) {
      finding.notes.push_back({extent()});
    }
    if (!group_.cure.empty()) {
      finding.help = fmt::format("{}, and the {} gone (checked)", group_.cure,
                                 count_of(group_.clashes) > 1 ? "conflicts are" : "conflict is");
    }
    return finding;
  }

 private:
  [[nodiscard]] bool runs_action(Production production) const {
    return is_action(grammar_, grammar_.lhs(production));
  }

  [[nodiscard]] bool has_error_token(Tokens tokens) const {
    return std::ranges::any_of(
        tokens, [&](Terminal token) { return grammar_.info(token).kind == TerminalInfo::Kind::Error; });
  }

  [[nodiscard]] std::optional<std::string> text_of(Tokens tokens) const {
    return has_error_token(tokens) ? std::nullopt : witness_text(language_, tokens);
  }

  [[nodiscard]] std::string plain(Tokens tokens) const {
    return ticked(abridged(text_of(tokens).value_or(shown_tokens(grammar_, tokens)), kWidestInput));
  }

  /// With `•` at the conflict. The text before it is found by spelling those tokens alone.
  [[nodiscard]] std::string marked(const ambiguity::MarkedSentence& input) const {
    const std::optional<std::string> text = text_of(input.tokens);
    if (!text) {
      return ticked(abridged(shown_tokens(grammar_, input.tokens, input.position), kWidestInput));
    }
    const std::optional<std::string> front = text_of(Tokens(input.tokens).first(input.position));
    if (!front || !text->starts_with(*front)) {
      return ticked(abridged(*text, kWidestInput));
    }
    const std::string rest = text->substr(front->size());
    return ticked(abridged(fmt::format("{}{}•{}{}", *front, front->empty() ? "" : " ",
                                       rest.empty() || rest.starts_with(' ') ? "" : " ", rest),
                           kWidestInput));
  }

  [[nodiscard]] std::string verb(LrAction action) const {
    if (!action) {
      return clash_.shifted ? "shift" : "accept";
    }
    return runs_action(*action)
               ? "run the action"
               : fmt::format("reduce to {}", ticked(shown_name(grammar_, grammar_.lhs(*action))));
  }

  /// The longest run of symbols that one side has read.
  [[nodiscard]] std::string place() const {
    Symbols read = grammar_.rhs(clash_.reduction);
    if (read.empty() && runs_action(clash_.reduction)) {
      read = grammar_.before(grammar_.uses(grammar_.lhs(clash_.reduction)).front());
    }
    const std::array entry{table_.automaton().entry(clash_.states.front())};
    if (read.empty() && entry.front() == kEndOfInput) {
      return "at the start";
    }
    return fmt::format("after {}", ticked(abridged(written_symbols(grammar_, read.empty() ? entry : read))));
  }

  [[nodiscard]] std::string headline() const {
    const std::string first = verb(clash_.rival);
    const std::string second = verb(clash_.reduction);
    std::string choice = fmt::format("{}, or {}", first, second);
    if (first == second) {
      choice = runs_action(clash_.reduction) ? "run one action, or the other"
                                             : fmt::format("{} by one alternative, or by another", first);
    }
    return fmt::format("{}, {} cannot choose on {}: {}", place(),
                       is_bison_ ? generator_name(grammar_) : "an LALR(1) parser",
                       token_choice(grammar_, group_.tokens, kMostListed), choice);
  }

  [[nodiscard]] Label reduction_label(Production production, std::string_view also) const {
    const std::string token = token_phrase(grammar_, clash_.token);
    const bool is_empty = grammar_.rhs(production).empty();
    return {grammar_.info(production).span,
            runs_action(production)
                ? fmt::format("must {}run before {} is read", also, token)
                : fmt::format("can {}{} before {}", also, is_empty ? "match nothing" : "end", token)};
  }

  [[nodiscard]] std::vector<Label> labels() const {
    std::vector<Label> labels{reduction_label(clash_.reduction, "")};
    if (clash_.rival) {
      labels.push_back(reduction_label(*clash_.rival, "also "));
    } else if (clash_.shifted) {
      labels.push_back(
          {grammar_.span_at(*clash_.shifted),
           fmt::format("{} {}", grammar_.position_of(*clash_.shifted) == 0 ? "begins with" : "goes on with",
                       token_phrase(grammar_, clash_.token))});
    }
    return labels;
  }

  [[nodiscard]] std::string default_choice() const {
    const std::string_view who = is_bison_ ? generator_name(grammar_) : "a generator like Bison";
    const std::optional<LrAction> taken = table_.choice(clash_.states.front(), clash_.token);
    if (!taken) {
      return fmt::format("{} reports an error here, for `%nonassoc`", who);
    }
    if (!*taken) {
      return fmt::format("{} {}", who, clash_.rival ? "takes neither, and shifts" : "shifts");
    }
    return fmt::format("{} takes the earlier, {}", who, listed_alternatives(grammar_, std::array{**taken}));
  }

  [[nodiscard]] std::string outcome() const {
    if (grammar_.lr().is_glr && clash_.token != kEndOfInput && clash_.token == table_.automaton().end()) {
      return fmt::format(
          "the GLR parser follows both, but Bison's fails if one accepts while the other shifts {}",
          token_phrase(grammar_, clash_.token));
    }
    if (grammar_.lr().is_glr) {
      return "the GLR parser follows both, so the choice loses no input";
    }
    if (evidence_.lost) {
      const Sentence& tokens = evidence_.lost->tokens;
      return fmt::format(
          "{}, so its parser rejects the {}", default_choice(),
          tokens.empty() ? "empty input, which is valid" : fmt::format("valid input {}", plain(tokens)));
    }
    if (!evidence_.example) {
      return fmt::format("{}; no input that needs the other choice was found, which `--effort N` may change",
                         default_choice());
    }
    if (has_error_token(evidence_.example->tokens)) {
      return fmt::format("{}; the only inputs found to need the other choice go through `error`",
                         default_choice());
    }
    return fmt::format("{}; no input was found to be lost by that, among {} of up to {}", default_choice(),
                       counted(evidence_.tried, "sentence"), counted(evidence_.longest, "token"));
  }

  [[nodiscard]] std::string cause() const {
    std::string proof = "no input with two trees was found, nor a number of tokens that would decide";
    if (evidence_.ambiguous) {
      proof = fmt::format("{} has two trees", marked(*evidence_.ambiguous));
    } else if (group_.deciding_tokens) {
      proof = fmt::format("{} tokens of lookahead would decide", *group_.deciding_tokens);
    }
    switch (group_.cause) {
      case LrCause::MergedStates:
        return "LALR(1) merges states that the input before tells apart; the rules need only one token here";
      case LrCause::MidRuleAction:
        return fmt::format("an action in the middle of a rule{}",
                           evidence_.ambiguous || group_.deciding_tokens ? fmt::format("; {}", proof) : "");
      case LrCause::Precedence:
        return fmt::format("{}, and precedence does not apply: {}", proof, precedence_gap(grammar_, clash_));
      case LrCause::Ambiguity:
        return fmt::format("an ambiguity; {}", proof);
      case LrCause::Lookahead:
        return fmt::format("one token is too few; {}", proof);
      case LrCause::Unknown:
        break;
    }
    return fmt::format("not known; {}", proof);
  }

  [[nodiscard]] std::string extent() const {
    std::vector<Production> others = reductions_of(group_.clashes);
    std::erase_if(others, [&](Production each) { return each == clash_.reduction || each == clash_.rival; });
    return fmt::format(
        "this stands for {}{}", counted_conflicts(group_.shift_reduce, group_.reduce_reduce),
        others.empty() ? "" : fmt::format(", also after {}", listed_alternatives(grammar_, others)));
  }

  /// Sorted by name, so that it outlasts any reordering of the file.
  [[nodiscard]] std::string subject() const {
    std::vector<std::string> reduced;
    for (const Production production : reductions_of(group_.clashes)) {
      reduced.push_back(written_production(grammar_, production));
    }
    std::vector<std::string> tokens = token_names(grammar_, group_.tokens);
    sort_distinct(reduced);
    sort_distinct(tokens);
    return fmt::format("{}: {} on {}", clash_.rival ? "reduce/reduce" : "shift/reduce",
                       joined(reduced, " / "), joined(tokens, " "));
  }

  const Language& language_;
  const Grammar& grammar_;
  const LrTable& table_;
  const LrConflictGroup& group_;
  const Clash& clash_;
  const ambiguity::MoveEvidence& evidence_;
  bool is_bison_;
};

}  // namespace

Diagnostic describe_conflicts(const Language& language, const LrTable& table, const LrConflictGroup& group,
                              Severity severity) {
  return ConflictWriter(language, table, group).write(severity);
}

std::string listed_alternatives(const Grammar& grammar, std::span<const Production> productions) {
  std::vector<std::string> names;
  for (const Production production : productions) {
    names.push_back(ticked(abridged(written_production(grammar, production))));
  }
  return listed(names, "and", kMostListed);
}

std::string counted_conflicts(std::size_t shift_reduce, std::size_t reduce_reduce) {
  if (shift_reduce > 0 && reduce_reduce > 0) {
    return fmt::format("{} shift/reduce and {} reduce/reduce conflicts", shift_reduce, reduce_reduce);
  }
  if (reduce_reduce > 0) {
    return counted(reduce_reduce, "reduce/reduce conflict");
  }
  return shift_reduce > 0 ? counted(shift_reduce, "shift/reduce conflict") : "no conflicts";
}

}  // namespace gramprobe::lr_conflicts

namespace gramprobe {

std::string_view name_of(LrCause cause) {
  constexpr std::array kNames{"merged-states", "mid-rule-action", "precedence",
                              "ambiguity",     "lookahead",       "unknown"};
  return kNames[static_cast<std::size_t>(cause)];
}

}  // namespace gramprobe
