#include <algorithm>

#include "command.hpp"
#include "gramprobe/analysis/ll/prefix_automaton.hpp"
#include "gramprobe/grammar/files.hpp"
#include "gramprobe/lint/lint.hpp"
#include "gramprobe/parse/antlr/antlr_parser.hpp"
#include "gramprobe/parse/antlr/profile.hpp"
#include "gramprobe/read/common/decode.hpp"
#include "gramprobe/report/parse_report.hpp"
#include "usage_help.hpp"

namespace gramprobe::cli {
namespace {

struct NamedInput {
  std::string name;
  Input input;
};

class ParseCommand : public Command {
 public:
  [[nodiscard]] CommandInfo info() const override {
    return {.name = "parse",
            .summary = "Say whether an input is valid, and show its tree",
            .formats = {"text", "json", "dot"}};
  }

  void declare(Options& options) override {
    options.argument("GRAMMAR", path_, Presence::Required, "The grammar file");
    options.arguments("FILE", files_, Presence::Optional,
                      "Files to parse; standard input if there is no other");
    options.texts("--tokens NAMES", token_lists_, "Parse these token names, such as 'id + id'");
    options.texts("--text TEXT", texts_, "Parse this text");
    options.choice("--engine", engine_, {"auto", "predictive", "backtrack", "cyk", "earley", "lr", "all"},
                   "auto is predictive for an LL(1) grammar, else earley");
    options.choice("--show", show_, {"auto", "tree", "leftmost", "rightmost", "none"},
                   "The tree or a derivation; auto is the tree of a single short input");
    options.number("--k N", k_, {1, kLookaheadLimit}, "Parse predictively, with N tokens of lookahead");
    options.texts("--prefer PRODUCTION", preferences_,
                  "Parse predictively, and take this at a conflict: a number, or 'RULE -> ALTERNATIVE'");
    options.flag("--trace", traces_, "Show each move of the predictive or backtracking parser");
    options.flag("--all-derivations", lists_derivations_, "List every derivation, by backtracking");
    options.flag("--ignore-precedence", ignores_precedence_,
                 "Allow the trees that precedence declarations rule out");
    options.flag("--coverage", shows_coverage_, "Show the productions that no input uses");
    options.flag("--profile", profiles_, "Show how often and how far each of ANTLR's decisions looks ahead");
    options.flag("--recover", recovers_, "Go on after an error, and report them all");
    options.flag("--repair", repairs_, "Find the fewest token edits that make the input valid");
  }

  void refuse_clashes(const SharedOptions& shared) const override {
    if (steers_predictive() && engine_ != "auto" && engine_ != "predictive" && engine_ != "all") {
      throw InputError(Code::Usage, {}, "--k and --prefer need the predictive engine");
    }
    if ((shows_coverage_ || traces_) && shared.format == "dot") {
      throw InputError(Code::Usage, {},
                       "--format dot draws only trees, and cannot show --coverage or --trace");
    }
    if (profiles_ && shared.format == "dot") {
      throw InputError(Code::Usage, {}, "--format dot draws only trees, and cannot show --profile");
    }
    if (traces_ && (engine_ == "cyk" || engine_ == "earley" || engine_ == "lr")) {
      throw InputError(Code::Usage, {}, "--trace needs the predictive or the backtrack engine");
    }
    if (lists_derivations_ && (steers_predictive() || (engine_ != "auto" && engine_ != "backtrack"))) {
      throw InputError(Code::Usage, {}, "--all-derivations needs the backtrack engine");
    }
  }

  ExitCode run(const Invocation& invocation) override {
    if (steers_predictive() && engine_ == "auto") {
      engine_ = "predictive";
    }
    const Language language = invocation.load_briefly(path_);
    if (profiles_ && language.grammar().precedence_style() != PrecedenceStyle::Antlr) {
      throw InputError(Code::Usage, {}, "--profile needs an ANTLR grammar");
    }
    const std::vector<NamedInput> inputs = read_inputs(language);
    const Sets sets(language.grammar());
    invocation.tell(lint_empty_starts(sets.grammar(), sets.yields()));
    const InputParser parser(language, sets, invocation.effort(), ignores_precedence_,
                             {k_.value_or(1), read_preferences(language.grammar(), preferences_)});
    const Show show = what_to_show(inputs);
    const auto report = make_report(invocation, language.grammar(), show);
    const bool draws = invocation.format() == "dot";
    Coverage coverage(sets);
    AntlrParser antlr(language.grammar());
    std::optional<Profiler> profiler;
    if (profiles_) {
      profiler.emplace(antlr.rewrite(), invocation.effort());
    }
    bool has_finding = false;
    bool has_given_up = false;
    for (const auto& [name, input] : inputs) {
      TraceTable trace(language.grammar(), input.tokens());
      ParseOutcome outcome = parser.parse(input, request(needs_tree(invocation, show), trace));
      if (!ignores_precedence_ && !traces_ && !steers_predictive()) {
        antlr.choose_tree(input.tokens(), invocation.effort(), outcome);
      }
      if (profiler) {
        profiler->add(name, input, outcome.result.verdict);
      }
      const InputErrors errors = study_errors(
          language, sets, input, {recovers_, repairs_, ignores_precedence_, invocation.effort()}, outcome);
      report->add({name, input, outcome, trace, errors});
      if (draws) {
        invocation.tell(outcome.findings);
      }
      coverage.add(outcome.result.derivation);
      has_finding = has_finding || outcome.result.verdict == Verdict::Rejected || outcome.engines_disagree;
      has_given_up = has_given_up || outcome.result.verdict == Verdict::GaveUp;
    }
    if (shows_coverage_) {
      report->add(coverage);
    }
    if (profiler) {
      report->add(profiler->profile());
    }
    report->finish();
    if (has_finding) {
      return ExitCode::Finding;
    }
    return has_given_up ? ExitCode::GaveUp : ExitCode::Holds;
  }

 private:
  [[nodiscard]] bool steers_predictive() const { return k_ || !preferences_.empty(); }

  [[nodiscard]] bool needs_tree(const Invocation& invocation, Show show) const {
    return show != Show::Nothing || invocation.format() == "dot" || shows_coverage_ || lists_derivations_ ||
           (invocation.wants_json() && show_ != "none");
  }

  static std::unique_ptr<ParseReport> make_report(const Invocation& invocation, const Grammar& grammar,
                                                  Show show) {
    if (invocation.format() == "dot") {
      return make_parse_dot(invocation.out(), grammar);
    }
    return invocation.wants_json() ? make_parse_json(invocation.out(), grammar)
                                   : make_parse_text(invocation.out(), grammar, show, invocation.palette());
  }

  /// All are read before any is parsed, so that a missing file leaves no half of a report.
  [[nodiscard]] std::vector<NamedInput> read_inputs(const Language& language) const {
    std::vector<NamedInput> inputs;
    for (const std::string& names : token_lists_) {
      inputs.push_back({names, Input::from_token_names(language.grammar(), make_source("--tokens", names))});
    }
    for (const std::string& text : texts_) {
      inputs.push_back({text, Input::from_text(language, make_source("--text", text))});
    }
    for (const std::string& file :
         files_.empty() && inputs.empty() ? std::vector<std::string>{"-"} : files_) {
      require_file(file, "if that is the input itself, put --text or --tokens before it");
      inputs.push_back(
          {file, Input::from_text(language, decode_input(read_file(file, Input::kSizeLimit), file))});
    }
    return inputs;
  }

  [[nodiscard]] Show what_to_show(const std::vector<NamedInput>& inputs) const {
    constexpr std::size_t kShortInput = 200;
    if (show_ == "leftmost" || show_ == "rightmost") {
      return show_ == "leftmost" ? Show::Leftmost : Show::Rightmost;
    }
    const bool is_short = !shows_coverage_ && !profiles_ && inputs.size() == 1 &&
                          inputs.front().input.tokens().size() <= kShortInput;
    return show_ == "tree" || (show_ == "auto" && is_short) ? Show::Tree : Show::Nothing;
  }

  [[nodiscard]] ParseRequest request(bool needs_tree, TraceTable& trace) const {
    ParseRequest request{.runs_all_engines = engine_ == "all",
                         .lists_derivations = lists_derivations_,
                         .want = needs_tree ? Want::TwoTrees : Want::Verdict};
    for (const Engine engine : kEngines) {
      if (name_of(engine) == engine_) {
        request.engine = engine;
      }
    }
    if (traces_) {
      request.tracer = [&trace](const TraceStep& step) { trace.add(step); };
    }
    return request;
  }

  std::string path_;
  std::vector<std::string> files_;
  std::vector<std::string> token_lists_;
  std::vector<std::string> texts_;
  std::string engine_ = "auto";
  std::string show_ = "auto";
  std::optional<std::uint64_t> k_;
  std::vector<std::string> preferences_;
  bool traces_ = false;
  bool ignores_precedence_ = false;
  bool shows_coverage_ = false;
  bool profiles_ = false;
  bool recovers_ = false;
  bool repairs_ = false;
  bool lists_derivations_ = false;
};

}  // namespace

CommandPtr make_parse_command() {
  return std::make_unique<ParseCommand>();
}

}  // namespace gramprobe::cli
