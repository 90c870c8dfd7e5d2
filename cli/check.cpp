#include "gramprobe/check/check.hpp"

#include <algorithm>

#include "command.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/check/baseline.hpp"
#include "gramprobe/grammar/codes.hpp"
#include "gramprobe/read/git/revision.hpp"
#include "gramprobe/report/review/report.hpp"

namespace gramprobe::cli {
namespace {

class CheckCommand : public Command {
 public:
  [[nodiscard]] CommandInfo info() const override {
    return {.name = "check",
            .summary = "Lint, LL(1), ambiguity and cross-check in one run",
            .formats = review_formats()};
  }

  void declare(Options& options) override {
    options.arguments("GRAMMAR", paths_, Presence::Required,
                      "The grammar files; those of gramprobe.toml if none is given");
    options.words(
        "--require LIST", required_,
        "What must hold: ll1, ll2, …, unambiguous, parser or none; the default depends on the notation");
    options.flag("--prove", proves_, "Exit with 3 if something required stays unknown");
    options.flag("--strict", is_strict_, "Treat warnings as errors");
    options.words("--ignore CODE", ignored_names_, "Leave out findings with this code; may be repeated");
    options.flag("--ignore-precedence", ignores_precedence_,
                 "Also report what precedence declarations resolve");
    options.text("--baseline FILE", baseline_path_, "Fail only on findings that are not in this file");
    options.text("--write-baseline FILE", new_baseline_path_,
                 "Accept today's findings, and write them to this file");
    options.text(
        "--against REV", revision_,
        "Compare with this git revision; --require then takes same (the default), superset and trees");
    options.texts("--valid PATH", valid_, "An input, or a folder of them, that must be accepted");
    options.texts("--invalid PATH", invalid_, "An input, or a folder of them, that must be rejected");
  }

  ExitCode run(const Invocation& invocation) override {
    check_usage();
    std::optional<Baseline> baseline = read_baseline();
    read_examples(valid_, true, examples_);
    read_examples(invalid_, false, examples_);

    std::vector<Review> reviews;
    for (const std::string& path : paths_) {
      reviews.push_back(review_of(path, baseline, invocation,
                                  invocation.effort().first_of(paths_.size() - reviews.size())));
      filter(reviews.back(), baseline);
    }
    invocation.show_progress("");
    const ExitCode code = exit_code(reviews);
    if (new_baseline_path_ && code != ExitCode::BadInput) {
      baseline->write();
    }
    report(std::move(reviews), invocation);
    return code;
  }

 private:
  void check_usage() {
    if (baseline_path_ && new_baseline_path_) {
      throw InputError(Code::Usage, {}, "give either --baseline or --write-baseline");
    }
    std::ranges::transform(ignored_names_, std::back_inserter(ignored_), code_named);
    if (!requirements_from(required_, Notation::Textbook).changes.empty() && !revision_) {
      throw InputError(Code::Usage, {}, "same, superset and trees can be required only with --against");
    }
  }

  [[nodiscard]] std::optional<Baseline> read_baseline() const {
    if (new_baseline_path_) {
      return Baseline::read_for_update(*new_baseline_path_);
    }
    return baseline_path_ ? std::optional(Baseline::read(*baseline_path_)) : std::nullopt;
  }

  /// One bad file does not hide what is wrong with the others.
  [[nodiscard]] Review review_of(const std::string& path, const std::optional<Baseline>& baseline,
                                 const Invocation& invocation, const Effort& effort) const {
    try {
      const Language language = load_language(path, invocation.load_options());
      CheckOptions options{.effort = effort,
                           .required = requirements_from(required_, language.syntax().notation),
                           .ignore_precedence = ignores_precedence_,
                           .examples = examples_,
                           .on_progress = [&](std::string_view text) { invocation.show_progress(text); }};
      if (baseline) {
        options.accepted_rules = new_baseline_path_ ? Digests() : baseline->rules_of(path);
      }
      const EarlierVersion earlier =
          revision_ ? load_earlier_version(*revision_, language, invocation.earlier_load_options())
                    : EarlierVersion();
      options.earlier = earlier.language;
      Review review = check_grammar(language, options);
      // The change that adds or repairs a grammar must not fail for that.
      if (!earlier.absence.empty()) {
        review.conclusions.push_back(
            {"sentences", Conclusion::Status::Unknown, "not compared: " + earlier.absence});
      }
      return review;
    } catch (const InputError& error) {
      return {.path = path, .findings = error.diagnostics()};
    }
  }

  void filter(Review& review, std::optional<Baseline>& baseline) const {
    if (!review.language) {
      return;
    }
    if (new_baseline_path_) {
      baseline->accept(review, ignored_);
    }
    if (baseline) {
      baseline->excuse(review);
    }
    review.ignore(ignored_);
    review.fold_examples();
    for (Diagnostic& finding : review.findings) {
      finding.severity =
          is_strict_ && finding.severity == Severity::Warning ? Severity::Error : finding.severity;
    }
  }

  /// Unusable files go to standard error, as for every command. A format for tools lists them as well.
  static void report(std::vector<Review> reviews, const Invocation& invocation) {
    for (Review& review : reviews) {
      invocation.tell(review.language ? Diagnostics() : review.findings);
      if (review.language || invocation.format() != "text") {
        invocation.submit(std::move(review));
      }
    }
  }

  [[nodiscard]] ExitCode exit_code(Reviews reviews) const {
    if (std::ranges::any_of(reviews, [](const Review& review) { return !review.language; })) {
      return ExitCode::BadInput;
    }
    if (std::ranges::any_of(reviews, &Review::has_failed)) {
      return ExitCode::Finding;
    }
    const auto lacks_answer = [&](const Review& review) {
      return (proves_ && review.has_unknown()) ||
             std::ranges::count(review.findings, Code::GaveUp, &Diagnostic::code) > 0;
    };
    return std::ranges::any_of(reviews, lacks_answer) ? ExitCode::GaveUp : ExitCode::Holds;
  }

  std::vector<std::string> paths_;
  std::vector<std::string> required_;
  std::vector<std::string> ignored_names_;
  std::vector<Code> ignored_;
  std::vector<std::string> valid_;
  std::vector<std::string> invalid_;
  std::optional<std::string> revision_;
  std::optional<std::string> baseline_path_;
  std::optional<std::string> new_baseline_path_;
  bool proves_ = false;
  bool is_strict_ = false;
  bool ignores_precedence_ = false;
  std::vector<Example> examples_;
};

}  // namespace

CommandPtr make_check_command() {
  return std::make_unique<CheckCommand>();
}

}  // namespace gramprobe::cli
