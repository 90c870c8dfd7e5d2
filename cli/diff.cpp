#include "gramprobe/diff/diff.hpp"

#include <algorithm>
#include <set>

#include "command.hpp"
#include "gramprobe/base/words.hpp"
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
    options.argument("OLD", old_name_, Presence::Required,
                     "The grammar before: a file, or REV:path from git");
    options.argument("NEW", new_name_, Presence::Required, "The grammar after, in the same way");
    options.words(
        "--require LIST", required_,
        "What must hold: same (the default), superset or none; also ll1, unambiguous, parser, trees");
    options.words("--ignore CODE", ignored_names_, "Leave out findings with this code; may be repeated");
    options.flag("--prove", proves_, "Exit with 3 unless what is required of the sentences is proved");
    options.texts("--old-lexer FILE", old_lexers_, "Token rules for OLD, if they are not those of --lexer");
  }

  ExitCode run(const Invocation& invocation) override {
    const DiffOptions options{.effort = invocation.effort(), .required = diff_requirements(required_)};
    std::ranges::transform(ignored_names_, std::back_inserter(ignored_), code_named);
    if (old_name_.find(':') == std::string::npos) {
      require_file(old_name_, "a grammar from git is written REV:path, as in " + ticked("HEAD:" + new_name_));
    }
    LoadOptions old_options = invocation.load_options();
    old_options.lexer_paths = old_lexers_.empty() ? old_options.lexer_paths : old_lexers_;
    const Language before = load_file_or_revision(old_name_, old_options);
    const Language after = load_file_or_revision(new_name_, invocation.load_options());
    tell_what_reading_noticed(before, after, invocation);

    const GrammarDiff diff = diff_grammars(before, after, options);
    Review review = diff_review(diff);
    review.is_from_git = as_revision_name(new_name_).has_value();
    if (options.required.sound_parser) {
      review.conclusions.push_back(add_parser_verdict(
          judge_parser(after, Sets(after.grammar()), options.effort.bounded()), true, review));
    }
    review.ignore(ignored_);
    review.fold_examples();
    if (invocation.wants_json()) {
      write_diff_json(invocation.out(), diff, review);
    } else {
      write_reviews(invocation.out(), {&review, 1}, invocation.format(), invocation.palette());
    }
    if (review.has_failed()) {
      return ExitCode::Finding;
    }
    return proves_ && review.has_unknown() ? ExitCode::GaveUp : ExitCode::Holds;
  }

 private:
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
  bool proves_ = false;
};

}  // namespace

CommandPtr make_diff_command() {
  return std::make_unique<DiffCommand>();
}

}  // namespace gramprobe::cli
