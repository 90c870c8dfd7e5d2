#include "gramprobe/parse/input_parser.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>

#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lower/marked_grammar.hpp"
#include "gramprobe/parse/javacc/notes.hpp"
#include "gramprobe/parse/lr_notes.hpp"

namespace gramprobe {
namespace {

constexpr std::uint64_t kParseSteps = 1'000'000'000;      ///< At effort 1, like the next two.
constexpr std::uint64_t kBacktrackingSteps = 50'000'000;  ///< It is exponential, so more would buy little.
constexpr std::uint64_t kMostDerivations = 1000;          ///< An input can have exponentially many.
constexpr std::uint64_t kNoteSteps = 50'000'000;          ///< For a parse that only adds a note.

/// Of two start rules that do not accept, the one that got further says more.
void merge_failure(PredictiveResult& best, PredictiveResult other) {
  if (best.verdict == Verdict::GaveUp) {
    return;
  }
  if (other.verdict == Verdict::GaveUp || other.position > best.position) {
    std::swap(best, other);
  }
  best.guesses.insert(best.guesses.end(), other.guesses.begin(), other.guesses.end());
  if (other.position == best.position) {
    std::vector<Terminal> expected;
    std::ranges::set_union(best.expected, other.expected, std::back_inserter(expected));
    best.expected = std::move(expected);
  }
}

}  // namespace

InputParser::InputParser(const Sets& sets, const Effort& effort, bool ignores_precedence, ChoicePolicy policy)
    : grammar_(sets.grammar()),
      effort_(effort),
      table_(sets),
      engines_(sets, table_, std::move(policy),
               {.declarations =
                    ignores_precedence ? LrTable::Declarations::Ignored : LrTable::Declarations::Applied,
                .deadline = effort.deadline}) {
  if (!ignores_precedence &&
      (grammar_.precedence_style() != PrecedenceStyle::None || grammar_.sitter() != nullptr)) {
    precedence_.emplace(sets);
  }
}

InputParser::InputParser(const Language& language, const Sets& sets, const Effort& effort,
                         bool ignores_precedence, ChoicePolicy policy)
    : InputParser(sets, effort, ignores_precedence, std::move(policy)) {
  javacc_ = JavaccParser::of(language);
}

ParseOutcome InputParser::parse(const Input& input, const ParseRequest& request) const {
  if (javacc_ && !request.engine && !request.runs_all_engines && !request.lists_derivations &&
      !request.tracer) {
    return parse_as_javacc(input, request.want);
  }
  ParseOutcome outcome = parse_by_rules(input, request);
  if (javacc_ && outcome.result.verdict == Verdict::Accepted && run_javacc(input.tokens()).surely_rejects()) {
    outcome.findings.push_back(diagnose(Code::LostSentence, {},
                                        "the rules derive this input, but JavaCC's parser rejects it",
                                        "`gramprobe parse` with no other engine shows why"));
  }
  return outcome;
}

/// That of the first start rule that can accept, or else of one that leaves doubt, or gets farthest.
DescentResult InputParser::run_javacc(Tokens tokens) const {
  std::optional<DescentResult> best;
  for (const Nonterminal start : grammar_.starts()) {
    Budget budget = budget_for(Engine::Javacc);
    DescentResult run = javacc_->parse(start, tokens, budget);
    if (run.can_accept) {
      return run;
    }
    if (!best || (best->surely_rejects() && (!run.surely_rejects() || run.position > best->position))) {
      best = std::move(run);
    }
  }
  return *best;
}

// Its tree is replayed in the rules, and each rejection is put to Earley's parser too.
ParseOutcome InputParser::parse_as_javacc(const Input& input, Want want) const {
  const DescentResult run = run_javacc(input.tokens());
  ParseOutcome outcome{.engine = Engine::Javacc};
  if (run.can_accept && !input.scan_error()) {
    const Derivation tree = flat_tree(grammar_, run.tree);
    if (!derives(grammar_, grammar_.lhs(tree.front()), tree, input.tokens())) {
      throw std::logic_error("the tree of JavaCC's parser does not replay");
    }
    outcome.result = {
        {.verdict = Verdict::Accepted, .derivation = want == Want::Verdict ? Derivation() : tree}};
    outcome.findings = assumed_tokens(grammar_, input);
    std::ranges::move(javacc_doubts(run), std::back_inserter(outcome.findings));
    return outcome;
  }
  outcome = parse_by_rules(input, {.engine = Engine::Earley});
  outcome.engine = Engine::Javacc;
  if (outcome.result.verdict == Verdict::Accepted) {
    outcome.findings = {javacc_loss(input, run, outcome.result.derivation)};
    outcome.result = {{.verdict = Verdict::Rejected, .position = run.position}};
  }
  if (outcome.result.verdict == Verdict::Rejected) {
    qualify_javacc_rejection(input, run, outcome);
  }
  return outcome;
}

Diagnostic InputParser::javacc_loss(const Input& input, const DescentResult& run, DerivationView tree) const {
  Budget budget(kNoteSteps, effort_.deadline);
  return javacc_loss_finding(*javacc_, input, run,
                             javacc_->fatal_turn(marked_tree(grammar_, tree), input.tokens(), budget));
}

ParseOutcome InputParser::parse_by_rules(const Input& input, const ParseRequest& request) const {
  ParseOutcome outcome{.engine = engine_for(request)};
  PredictiveResult& result = outcome.result;
  result = run(outcome.engine, input.tokens(), request.want, request.tracer);
  if (input.scan_error()) {
    result = {{.verdict = Verdict::Rejected, .position = input.tokens().size()}};
  }
  if (result.verdict == Verdict::Rejected && input.has_scanner_given_up()) {
    result.verdict = Verdict::GaveUp;
    outcome.findings.push_back(diagnose(Code::GaveUp, {},
                                        "the search for the tokens of this text passed its limit",
                                        "a second `--lexer` file can leave the scanner fewer choices"));
    return outcome;
  }
  explain_guesses(input, result, outcome);
  if (result.verdict == Verdict::Rejected) {
    explain_rejection(input, outcome);
  } else if (result.verdict == Verdict::GaveUp) {
    outcome.findings.push_back(diagnose(
        Code::GaveUp, {}, fmt::format("the {} engine gave up: {}", name_of(outcome.engine), result.reason),
        outcome.engine == Engine::Earley ? "`--effort` raises the budget"
                                         : "`--engine earley` takes any grammar, and long inputs"));
  } else if (request.lists_derivations) {
    outcome.listed = list(grammar_.lhs(result.derivation.front()), input.tokens());
  } else if (outcome.engine == Engine::Lr && result.is_ambiguous) {
    explain_lr_tree(input, outcome);
  }
  if (result.verdict == Verdict::Accepted) {
    std::ranges::move(assumed_tokens(grammar_, input), std::back_inserter(outcome.findings));
  }
  if (request.runs_all_engines && !input.scan_error()) {
    compare_engines(input, outcome);
  }
  return outcome;
}

Engine InputParser::engine_for(const ParseRequest& request) const {
  if (request.engine) {
    return *request.engine;
  }
  if (request.lists_derivations || (request.tracer && !table_.is_deterministic())) {
    return Engine::Backtracking;
  }
  return table_.is_deterministic() ? Engine::Predictive : Engine::Earley;
}

Budget InputParser::budget_for(Engine engine) const {
  return effort_.budget(engine == Engine::Backtracking ? kBacktrackingSteps : kParseSteps);
}

PredictiveResult InputParser::run(Engine engine, Tokens tokens, Want want, const Tracer& tracer) const {
  PredictiveResult failure;
  for (const Nonterminal start : grammar_.starts()) {
    PredictiveResult result = run_from(start, engine, tokens, want, tracer);
    if (result.verdict != Verdict::Accepted) {
      merge_failure(failure, std::move(result));
    } else if (want == Want::Verdict || derives(grammar_, start, result.derivation, tokens)) {
      return result;
    } else {
      throw std::logic_error(fmt::format("the tree from the {} engine does not replay", name_of(engine)));
    }
  }
  return failure;
}

// Earley runs on the surviving trees alone, which keeps it linear. The LR engine has the declarations in its
// table. The others know only the rules, so the declarations have the last word on what they accept.
PredictiveResult InputParser::run_from(Nonterminal start, Engine engine, Tokens tokens, Want want,
                                       const Tracer& tracer) const {
  Budget budget = budget_for(engine);
  if (precedence_ && engine == Engine::Earley) {
    return {precedence_->parse(start, tokens, want, budget)};
  }
  PredictiveResult result = engines_.run(engine, start, tokens, want, budget, tracer);
  if (result.verdict == Verdict::Accepted && engine != Engine::Lr && precedence_ &&
      (precedence_->rules_out_trees() || precedence_->chooses_trees())) {
    return run_from(start, Engine::Earley, tokens, want, {});
  }
  return result;
}

bool InputParser::only_precedence_rejects(Tokens tokens) const {
  Budget budget(kNoteSteps, effort_.deadline);
  return precedence_ && precedence_->can_rule_out_sentences() &&
         std::ranges::any_of(grammar_.starts(), [&](Nonterminal start) {
           return engines_.run(Engine::Earley, start, tokens, Want::Verdict, budget).verdict ==
                  Verdict::Accepted;
         });
}

/// For input that the LR engine rejects. Nothing if no conflict is to blame.
std::optional<Note> InputParser::lr_loss(const Input& input) const {
  if (input.scan_error() || !engines_.lr().guesses()) {
    return std::nullopt;
  }
  ParseResult valid = gave_up();
  try {
    valid = run(Engine::Earley, input.tokens(), Want::TwoTrees);
  } catch (const LimitError&) {
    // The verdict stands, and the note says what is not known.
  }
  if (valid.verdict == Verdict::GaveUp) {
    return Note{"the table has conflicts, and the search for a tree that one of them lost gave up"};
  }
  return valid.verdict == Verdict::Accepted
             ? std::optional(lost_at_conflict_note(engines_.lr(), input, valid))
             : std::nullopt;
}

DerivationList InputParser::list(Nonterminal start, Tokens tokens) const {
  Budget budget = budget_for(Engine::Backtracking);
  DerivationList listed =
      engines_.backtracking().list(start, tokens, effort_.scaled(kMostDerivations), budget);
  std::erase_if(listed.derivations,
                [&](const Derivation& tree) { return precedence_ && !precedence_->keeps(tree); });
  return listed;
}

void InputParser::compare_engines(const Input& input, ParseOutcome& outcome) const {
  std::optional<Verdict> agreed;
  for (const Engine engine : kEngines) {
    const PredictiveResult result = run(engine, input.tokens(), Want::Tree);
    outcome.verdicts.emplace_back(engine, result.verdict);
    if (engine != outcome.engine) {
      explain_guesses(input, result, outcome);
    }
    const bool may_have_guessed = engine == Engine::Lr ? engines_.lr().guesses() : !result.guesses.empty();
    const bool is_sure =
        result.verdict == Verdict::Accepted || (result.verdict == Verdict::Rejected && !may_have_guessed);
    if (is_sure) {
      outcome.engines_disagree =
          outcome.engines_disagree || agreed.value_or(result.verdict) != result.verdict;
      agreed = result.verdict;
    }
  }
  if (outcome.engines_disagree) {
    outcome.findings.push_back(diagnose(Code::EnginesDisagree, {},
                                        "the engines disagree on this input, which is a fault in gramprobe"));
  }
}

// Only three engines know where an input goes wrong, and they work it out only when asked.
void InputParser::explain_rejection(const Input& input, ParseOutcome& outcome) const {
  PredictiveResult& result = outcome.result;
  const bool has_guessed = !result.guesses.empty();
  Sentence tokens(input.tokens().begin(), input.tokens().end());
  if (input.scan_error()) {
    tokens.push_back(kEndOfInput);  // No rule reads this, so the parser fails where the scanner did.
  }
  const bool is_lr = outcome.engine == Engine::Lr;
  const PredictiveResult located =
      run(has_guessed || is_lr ? outcome.engine : Engine::Earley, tokens, Want::Error);
  if (located.verdict == Verdict::Accepted) {
    throw std::logic_error(fmt::format("the {} engine rejects what Earley accepts", name_of(outcome.engine)));
  }
  if (located.verdict == Verdict::GaveUp) {
    outcome.findings.push_back(input.scan_error().value_or(
        diagnose(Code::Rejected, {},
                 fmt::format("the input is invalid; the search for the place gave up: {}", located.reason))));
    return;
  }
  result.position = located.position;
  result.expected = located.expected;
  Diagnostic finding = rejection_finding(grammar_, input, result.position, result.expected);
  if (has_guessed && run(Engine::Earley, tokens, Want::Verdict).verdict == Verdict::Accepted) {
    finding.notes.push_back(
        {"the input is valid: the predictive parser lost it by guessing wrong at a conflict"});
    finding.help = "`--engine earley` parses it, and `gramprobe explain` shows the conflict";
  }
  if (std::optional<Note> loss = is_lr ? lr_loss(input) : std::nullopt) {
    finding.notes.push_back(std::move(*loss));
  } else if (!has_guessed && only_precedence_rejects(tokens)) {
    finding.notes.push_back(
        {"the rules derive this input, but the precedence declarations rule out every tree"});
    finding.help = "`--ignore-precedence` parses it";
  }
  outcome.findings.push_back(std::move(finding));
}

// Only a GLR parser sees a second tree.
void InputParser::explain_lr_tree(const Input& input, ParseOutcome& outcome) const {
  Budget budget = budget_for(Engine::Lr);
  const Nonterminal start = grammar_.lhs(outcome.result.derivation.front());
  if (engines_.lr().parse(start, input.tokens(), Want::Tree, budget).is_unsettled) {
    outcome.findings.push_back(diagnose(Severity::Warning, Code::Ambiguity, {},
                                        "no `%dprec` or `%merge` decides between two trees of this input, so "
                                        "Bison's parser can stop with \"syntax is ambiguous\"",
                                        "`gramprobe ambiguity` shows such choices"));
  }
}

void InputParser::explain_guesses(const Input& input, const PredictiveResult& result,
                                  ParseOutcome& outcome) const {
  for (const Guess& guess : result.guesses) {
    Diagnostic finding = diagnose(
        Code::Guess, input.span_of(guess.position),
        fmt::format("`{}` has a conflict on {}; the predictive parser took `{}`",
                    rule_name(grammar_, grammar_.lhs(guess.taken)), token_phrase(grammar_, guess.token),
                    abridged(shown_production(grammar_, guess.taken))));
    outcome.findings.push_back(std::move(finding));
  }
}

}  // namespace gramprobe
