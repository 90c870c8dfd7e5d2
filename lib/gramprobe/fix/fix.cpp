#include "gramprobe/fix/fix.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/conflicts/conflicts.hpp"
#include "gramprobe/conflicts/explain.hpp"
#include "gramprobe/transform/rewrite.hpp"
#include "gramprobe/transform/splice.hpp"

namespace gramprobe {
namespace {

using Names = std::set<std::string>;

/// Each step is an identity of languages, so comparing only guards against faults and may be short.
constexpr double kShareForComparing = 0.25;
/// More often than not, so many useless rules mean that the first rule is not the one to start from.
constexpr std::size_t kManyUselessRules = 8;

Names rule_names(const Language& language) {
  Names names;
  for (const Rule* rule : rules_in_file(language)) {
    names.insert(rule->name);
  }
  return names;
}

Names start_names(const Grammar& grammar) {
  Names names;
  for (const Nonterminal start : grammar.starts()) {
    names.insert(grammar.name(grammar.info(start).rule));
  }
  return names;
}

/// No token is new, and none has gone whose text the scanner would now read as something else.
bool has_same_tokens(const Language& before, const Language& after) {
  const auto is_in = [](const Grammar& other, const TerminalInfo& token) {
    const std::optional<Symbol> found = other.find(token.name);
    return token.kind == TerminalInfo::Kind::End || token.kind == TerminalInfo::Kind::Characters ||
           (found && found->is_terminal() && other.info(found->terminal()).text == token.text);
  };
  const auto is_known = [&](const TerminalInfo& token) { return is_in(before.grammar(), token); };
  const auto is_kept_or_harmless = [&](const TerminalInfo& token) {
    return is_in(after.grammar(), token) || after.lexicon().scan(token.text).error_offset.has_value();
  };
  const auto& old_tokens = before.grammar().parts().terminals;
  const auto& new_tokens = after.grammar().parts().terminals;
  return std::all_of(new_tokens.begin(), new_tokens.end(), is_known) &&
         std::all_of(old_tokens.begin(), old_tokens.end(), is_kept_or_harmless);
}

std::vector<FixStep> steps_of(const Workbench& bench) {
  std::vector<FixStep> steps;
  std::set<std::string> told;
  for (const RewriteStep& step : bench.steps) {
    const bool is_removal =
        step.kind == RewriteStep::Kind::RemoveUseless || step.kind == RewriteStep::Kind::RemoveUnused;
    const bool shows = !bench.rules[step.rule].is_removed || is_removal ||
                       step.kind == RewriteStep::Kind::RemoveLeftRecursion;
    if (shows && told.insert(step.description).second) {
      steps.push_back({name_of(step.kind), bench.original->name(step.rule), step.description, step.warning});
    }
  }
  return steps;
}

/// The places are lines of the new text, which the file of that name does not have.
void move_to_output(Diagnostics& findings, const SourcePtr& source) {
  const SourcePtr output = make_source(source->path() + " (fixed)", std::string(source->text()));
  for (Diagnostic& finding : findings) {
    for (Label& label : finding.labels) {
      if (label.span.source() == source) {
        label.span = Span(output, label.span.begin(), label.span.end());
      }
    }
  }
}

class Fixer {
 public:
  Fixer(const Language& language, const FixOptions& options)
      : language_(language), options_(options), fix_{.result = language} {}

  Fix run() && {
    const Grammar& grammar = language_.grammar();
    const ShortestYields yields(grammar);
    for (const Nonterminal start : grammar.starts()) {
      if (!yields.of(start).exists()) {
        fix_.warnings.push_back(
            diagnose(Code::NotFixed, grammar.info(start).span,
                     fmt::format("{} derives no sentence, so there is no language to keep",
                                 ticked(grammar.name(start))),
                     "give it an alternative that ends the recursion"));
        return std::move(fix_);
      }
    }
    if (language_.traits().is_read_only ? !rewrite_as_w3c() : !rewrite(true) && !rewrite(false)) {
      fix_.warnings = {refusal()};
    }
    find_remaining_conflicts();
    return std::move(fix_);
  }

 private:
  /// Bison's declarations can forbid sentences in ways that no rewrite here follows.
  [[nodiscard]] Diagnostic refusal() const {
    if (is_different_ && language_.grammar().precedence_style() == PrecedenceStyle::Yacc) {
      return diagnose(Code::NotFixed, {},
                      "the rewritten rules would not forbid what the precedence declarations forbid, so "
                      "nothing was changed",
                      "give each level of operators its own rule, or take `%nonassoc` out and fix again");
    }
    return diagnose(Code::NotFixed, {},
                    "the rewritten rules did not read back as the same language, so nothing was changed",
                    "`gramprobe convert` writes the grammar in a form that leaves nothing to guess");
  }

  /// Fixes the converted grammar, and compares the result with the file's own. False if they differ.
  bool rewrite_as_w3c() {
    if (!options_.write_w3c) {
      return false;
    }
    FixOptions options = options_;
    options.load = {.notation = std::string(name_of(Notation::W3c))};
    if (const Names starts = start_names(language_.grammar()); starts.size() > 1) {
      options.load.starts.assign(starts.begin(), starts.end());
    }
    const std::optional<Language> converted =
        read_back(options_.write_w3c(language_.syntax()), options.load, " (as W3C EBNF)");
    if (!converted) {
      return false;
    }
    Fix inner = Fixer(*converted, options).run();
    if (inner.has_changed() && !adopt_if_equal(inner.result)) {
      return false;
    }
    fix_.steps = std::move(inner.steps);
    fix_.warnings = std::move(inner.warnings);
    if (fix_.has_changed()) {
      fix_.warnings.push_back(
          diagnose(Code::RewrittenWhole, {}, "the result is written as W3C EBNF, and has no code"));
      fix_.drops_code = true;
    }
    return true;
  }

  /// False if the result cannot be trusted.
  bool rewrite(bool removes_useless) {
    const Rewrite rewrite = rewrite_grammar(language_, {.effort = options_.effort,
                                                        .removes_useless = removes_useless,
                                                        .keeps_unreachable = options_.keeps_unreachable});
    const Workbench& bench = rewrite.bench;
    fix_.warnings = rewrite.obstacles;
    if (!removes_useless) {
      fix_.warnings.push_back(
          diagnose(Code::UselessKept, {},
                   "useless rules were kept, since the file would mean something else without "
                   "them; they may hold its only use of a keyword"));
    }
    if (bench.steps.empty()) {
      return true;
    }
    for (const Respell respell : {Respell::ChangedRules, Respell::AllRules}) {
      const SplicedGrammar spliced = splice_rules(language_, bench, respell);
      if (adopt(spliced, bench)) {
        fix_.steps = steps_of(bench);
        warn_of_lost_code(bench, spliced.lost_code);
        warn_of_precedence(bench);
        warn_of_mass_removal(bench);
        return true;
      }
      if (!language_.traits().is_informal) {
        break;
      }
    }
    return false;
  }

  [[nodiscard]] std::optional<Language> read_back(const std::string& text, const LoadOptions& load,
                                                  const char* suffix = "") const {
    try {
      return read_language(text, language_.source()->path() + suffix, load);
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

  bool adopt(const SplicedGrammar& spliced, const Workbench& bench) {
    Names meant = rule_names(language_);
    for (const Nonterminal symbol : bench.original->nonterminals()) {
      if (bench.rules[symbol].is_removed) {
        meant.erase(bench.original->name(symbol));
      }
    }
    meant.insert(spliced.new_names.begin(), spliced.new_names.end());
    const auto is_as_meant = [&](const std::optional<Language>& read) {
      return read && rule_names(*read) == meant &&
             start_names(read->grammar()) == start_names(language_.grammar()) &&
             has_same_tokens(language_, *read);
    };
    LoadOptions load{.lexer_paths = options_.load.lexer_paths,
                     .lexing = options_.load.lexing,
                     .files = options_.load.files};
    std::optional<Language> read = read_back(spliced.text, load);
    if (!is_as_meant(read) && !options_.load.starts.empty()) {
      const Names starts = start_names(language_.grammar());
      read = read_back(
          fmt::format("%start {}\n{}", joined(std::vector(starts.begin(), starts.end()), " "), spliced.text),
          load);
      if (!is_as_meant(read)) {
        load.starts = options_.load.starts;
        read = read_back(spliced.text, load);
      }
    }
    if (is_as_meant(read) && adopt_if_equal(*read)) {
      return true;
    }
    if (read && read->syntax().notation == language_.syntax().notation) {
      return false;
    }
    load = options_.load;
    load.notation = name_of(language_.syntax().notation);
    read = read_back(spliced.text, load);
    return is_as_meant(read) && adopt_as_w3c(*read);
  }

  bool adopt_as_w3c(const Language& rewritten) {
    const std::optional<Language> converted =
        options_.write_w3c ? read_back(options_.write_w3c(rewritten.syntax()), {}) : std::nullopt;
    if (!converted || !adopt_if_equal(*converted)) {
      return false;
    }
    fix_.warnings.push_back(
        diagnose(Code::RewrittenWhole, {},
                 "the result is written as W3C EBNF, since the notation of the file would not "
                 "be detected"));
    fix_.drops_code = true;
    return true;
  }

  bool adopt_if_equal(const Language& candidate) {
    const CompareOptions options{.effort = options_.effort.bounded(kShareForComparing),
                                 .stops_at_first = true};
    Comparison comparison = compare_languages(language_, candidate, options);
    if (comparison.verdict == LanguageVerdict::Different) {
      is_different_ = true;
      return false;
    }
    fix_.comparison = std::move(comparison);
    fix_.result = candidate;
    return true;
  }

  void warn_of_lost_code(const Workbench& bench, const std::vector<Nonterminal>& rules) {
    if (!rules.empty()) {
      fix_.drops_code = true;
      fix_.warnings.push_back(diagnose(
          Code::CodeDropped, bench.original->info(rules.front()).span,
          fmt::format("the rewritten alternatives of {} have lost their actions and other annotations",
                      bench.shown(rules)),
          "they refer to symbols that have moved, so they have to be written anew"));
    }
  }

  void warn_of_mass_removal(const Workbench& bench) {
    const auto count = static_cast<std::size_t>(std::ranges::count_if(bench.rules, &WorkRule::was_useless));
    if (count >= kManyUselessRules && options_.load.starts.empty()) {
      const Nonterminal start = bench.original->starts().front();
      fix_.warnings.push_back(
          diagnose(Code::UnreachableRule, bench.original->info(start).span,
                   fmt::format("{} were removed, since no sentence of {} needs them", counted(count, "rule"),
                               bench.shown(start)),
                   "if the grammar has other entry points, name each of them with `--start`, or pass "
                   "`--keep-unreachable`"));
    }
  }

  void warn_of_precedence(const Workbench& bench) {
    if (language_.grammar().precedence_style() != PrecedenceStyle::Yacc) {
      return;
    }
    std::vector<Nonterminal> settled;
    for (const RewriteStep& step : bench.steps) {
      const auto has_precedence = [&](Production each) {
        return bench.original->info(each).precedence.has_value();
      };
      if (step.kind != RewriteStep::Kind::RemoveUseless &&
          std::ranges::any_of(bench.original->alternatives(step.rule), has_precedence)) {
        settled.push_back(step.rule);
      }
    }
    if (!settled.empty()) {
      fix_.warnings.push_back(diagnose(
          Code::PrecedenceDropped, bench.original->info(settled.front()).span,
          fmt::format("precedence declarations no longer settle the rewritten alternatives of {} as they did",
                      bench.shown(settled)),
          "check how these rules now group their operators"));
    }
  }

  void find_remaining_conflicts() {
    const Language& result = fix_.result;
    const Sets sets(result.grammar());
    const LlTable table(sets);
    fix_.is_ll1 = find_conflicts(result, table).empty();
    if (fix_.is_ll1) {
      std::erase_if(fix_.warnings, [](const Diagnostic& warning) { return warning.code == Code::NotFixed; });
      return;
    }
    fix_.conflicts = explain(result, sets, table, {.effort = options_.effort.bounded()}).findings;
    if (fix_.has_changed()) {
      move_to_output(fix_.conflicts, result.source());
    }
  }

  const Language& language_;
  const FixOptions& options_;

  bool is_different_ = false;  ///< A comparison has found a difference.
  Fix fix_;
};

}  // namespace

Fix fix_grammar(const Language& language, const FixOptions& options) {
  return Fixer(language, options).run();
}

std::string in_style_of(std::string_view original, std::string_view text) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  const bool has_returns = original.find("\r\n") != std::string_view::npos;
  std::string bytes(original.starts_with(kByteOrderMark) ? kByteOrderMark : "");
  for (const char byte : text) {
    if (byte == '\n' && has_returns) {
      bytes += '\r';
    }
    bytes += byte;
  }
  return bytes;
}

}  // namespace gramprobe
