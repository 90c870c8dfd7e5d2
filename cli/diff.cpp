#include "gramprobe/diff/diff.hpp"

#include <algorithm>
#include <set>

#include "command.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/check/baseline.hpp"
#include "gramprobe/check/parser.hpp"
#include "gramprobe/findings/scanner_warnings.hpp"
#include "gramprobe/read/git/revision.hpp"
#include "gramprobe/report/diff_report.hpp"
#include "gramprobe/report/review/report.hpp"
#include "usage_help.hpp"

namespace gramprobe::cli {
namespace {

class DiffCommand : public Command {
 public:
  [[nodiscard]] CommandInfo info() const override {
    return {.name = "diff",
            .summary = "Show what a change did to the language",
            .formats = review_formats(),
            .example = "gramprobe diff HEAD:grammar.y grammar.y"};
  }

  void declare(Options& options) override {
    options.argument(
        "OLD", old_name_, Presence::Required,
        "The grammar before: a file, or REV:path from git. With gramprobe.toml, REV alone will do");
    options.argument("NEW", new_name_, Presence::Required, "The grammar after, in the same way");
    options.words(
        "--require LIST", required_,
        "What must hold: same (the default), superset or none; also ll1, unambiguous, parser, trees");
    options.words("--ignore CODE", ignored_names_, "Leave out findings with this code; may be repeated");
    options.flag("--prove", proves_, "Exit with 3 unless what is required of the sentences is proved");
    options.texts("--old-lexer FILE", old_lexers_, "Token rules for OLD, if they are not those of --lexer");
    options.text("--baseline FILE", baseline_path_, "Fail only on findings that are not in this file");
  }

  ExitCode run(const Invocation& invocation) override {
    const DiffOptions options{.effort = invocation.effort(), .required = diff_requirements(required_)};
    std::ranges::transform(ignored_names_, std::back_inserter(ignored_), code_named);
    if (old_name_.find(':') == std::string::npos) {
      require_file(old_name_, "a grammar from git is written REV:path, as in " + ticked("HEAD:" + new_name_));
    }
    LoadOptions old_options = invocation.earlier_load_options();
    old_options.lexer_paths = old_lexers_.empty() ? old_options.lexer_paths : old_lexers_;
    const std::optional<RevisionName> old_parts = as_revision_name(old_name_);
    if (!old_parts || !old_parts->path.empty()) {
      const Language before = load_file_or_revision(old_name_, old_options);
      return compare(before, load_file_or_revision(new_name_, invocation.load_options()), options,
                     invocation);
    }
    // `REV:` is NEW as it was then, under whichever name.
    const Language after = load_language(new_name_, invocation.load_options());
    const EarlierVersion earlier = load_earlier_version(old_parts->revision, after, old_options);
    if (earlier.language) {
      return compare(*earlier.language, after, options, invocation);
    }
    if (invocation.wants_json()) {
      throw InputError(Code::Io, {}, new_name_ + " was not compared: " + earlier.absence);
    }
    invocation.submit(
        {.path = new_name_,
         .language = after,
         .conclusions = {{"sentences", Conclusion::Status::Unknown, "not compared: " + earlier.absence}}});
    return proves_ ? ExitCode::GaveUp : ExitCode::Holds;
  }

 private:
  [[nodiscard]] ExitCode compare(const Language& before, const Language& after, const DiffOptions& options,
                                 const Invocation& invocation) const {
    const std::optional<Baseline> baseline =
        baseline_path_ ? std::optional(Baseline::read(*baseline_path_)) : std::nullopt;
    tell_what_reading_noticed(before, after, invocation);

    const GrammarDiff diff = diff_grammars(before, after, options);
    Review review = diff_review(diff);
    review.is_from_git = as_revision_name(new_name_).has_value();
    if (options.required.sound_parser) {
      review.conclusions.push_back(add_parser_verdict(
          judge_parser(after, Sets(after.grammar()), options.effort.bounded()), true, review));
    }
    if (baseline) {
      baseline->excuse(review);
      // Most of what a baseline accepts is not looked for here.
      std::erase_if(review.findings, [](const Diagnostic& each) { return each.code == Code::StaleBaseline; });
    }
    review.ignore(ignored_);
    review.fold_examples();
    if (invocation.wants_json()) {
      write_diff_json(invocation.out(), diff, review);
    } else {
      invocation.submit(review);
    }
    if (review.has_failed()) {
      return ExitCode::Finding;
    }
    return proves_ && review.has_unknown() ? ExitCode::GaveUp : ExitCode::Holds;
  }

  /// What is true of both files is said once, and nothing of it fails the command.
  void tell_what_reading_noticed(const Language& before, const Language& after,
                                 const Invocation& invocation) const {
    Diagnostics noticed = after.diagnostics();
    std::set<std::string> messages;
    for (const Diagnostic& diagnostic : noticed) {
      messages.insert(diagnostic.message);
    }
    std::ranges::copy_if(
        before.diagnostics(), std::back_inserter(noticed),
        [&](const Diagnostic& diagnostic) { return !messages.contains(diagnostic.message); });
    std::erase_if(noticed,
                  [&](const Diagnostic& each) { return std::ranges::count(ignored_, each.code) > 0; });
    invocation.tell_noticed(with_scanner_summed_up(std::move(noticed)));
  }

  std::string old_name_;
  std::string new_name_;
  std::vector<std::string> required_;
  std::vector<std::string> ignored_names_;
  std::vector<Code> ignored_;
  std::vector<std::string> old_lexers_;
  std::optional<std::string> baseline_path_;
  bool proves_ = false;
};

}  // namespace

CommandPtr make_diff_command() {
  return std::make_unique<DiffCommand>();
}

}  // namespace gramprobe::cli
