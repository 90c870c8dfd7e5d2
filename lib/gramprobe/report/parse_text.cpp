#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/report/parse_report.hpp"

namespace gramprobe {
namespace {

class ParseText : public ParseReport {
 public:
  ParseText(std::ostream& out, const Grammar& grammar, Show show, Palette palette)
      : out_(out), grammar_(grammar), show_(show), palette_(palette) {}

  void add(const ParsedInput& parsed) override {
    const ParseOutcome& outcome = parsed.outcome;
    write_trace(parsed.trace);
    write_diagnostics(out_, outcome.findings, palette_);
    write_repaired(parsed.errors.repair);
    if (outcome.listed) {
      write_list(parsed.input, *outcome.listed);
    } else if (!outcome.result.derivation.empty()) {
      write_tree(parsed.input, outcome.result.derivation, Constructs::Hidden);
    }
    out_ << fmt::format("{}: {} ({})\n", abridged(parsed.name, 200), shown_verdict(outcome.result.verdict),
                        details(parsed));
  }

  void add(const Coverage& coverage) override {
    out_ << '\n';
    write_diagnostics(out_, coverage.gaps(), palette_);
    const std::size_t total = coverage.total();
    const std::size_t used = total - coverage.missing().size();
    out_ << fmt::format("the accepted inputs use {} of {} ({}%)\n", used, counted(total, "production"),
                        total == 0 ? 100 : 100 * used / total);
  }

  void add(const Profile& profile) override {
    constexpr std::size_t kMostRows = 20;  // About a screen; JSON has them all.
    Rows rows{{"decision", "line", "count", "lookahead", "deepest", "at"}};
    for (const DecisionProfile& each :
         std::span(profile.decisions).first(std::min(kMostRows, profile.decisions.size()))) {
      const LineColumn place = each.deepest_place.start();
      rows.push_back(
          {each.name, std::to_string(each.span.start().line), std::to_string(each.count),
           std::to_string(each.lookahead), std::to_string(each.deepest),
           fmt::format("{}:{}:{}", each.deepest_place.source()->path(), place.line, place.column)});
    }
    out_ << '\n';
    if (!profile.decisions.empty()) {
      write_lines(out_, align(rows));
    }
    if (profile.decisions.size() > kMostRows) {
      out_ << fmt::format("… and {}\n", counted(profile.decisions.size() - kMostRows, "more decision"));
    }
    out_ << fmt::format("the profile covers {}", counted(profile.inputs, "input"));
    if (!profile.left_out.empty()) {
      out_ << fmt::format("; left out, as rejected or given up on: {}", printable(listed(profile.left_out)));
    }
    out_ << '\n';
  }

 private:
  void write_trace(const TraceTable& trace) {
    if (trace.rows().empty()) {
      return;
    }
    Rows rows{{"stack", "input", "action"}};
    rows.insert(rows.end(), trace.rows().begin(), trace.rows().end());
    write_lines(out_, align(rows));
    if (trace.left_out() > 0) {
      out_ << fmt::format("… and {}\n", counted(trace.left_out(), "more step"));
    }
    out_ << '\n';
  }

  void write_list(const Input& input, const DerivationList& list) {
    for (std::size_t index = 0; index < list.derivations.size() && show_ != Show::Nothing; ++index) {
      out_ << palette_.paint(Tone::Strong, fmt::format("derivation {}", index + 1)) << '\n';
      write_tree(input, list.derivations[index], Constructs::Shown);
    }
  }

  void write_tree(const Input& input, const Derivation& derivation, Constructs constructs) {
    if (show_ == Show::Nothing) {
      return;
    }
    Tree tree = tree_of(grammar_, derivation, constructs);
    if (show_ == Show::Tree) {
      add_lexemes(grammar_, input, tree);
      write_lines(out_, draw_tree(tree));
    } else {
      write_derivation(out_, tree, show_ == Show::Leftmost ? Order::Leftmost : Order::Rightmost);
    }
    out_ << '\n';
  }

  /// A long text is left to `--format json`; the edits say all.
  void write_repaired(const std::optional<Repair>& repair) {
    constexpr std::size_t kLongestShown = 20'000;
    if (!repair || !repair->text || repair->text->size() > kLongestShown) {
      return;
    }
    out_ << palette_.paint(Tone::Strong, "repaired:") << '\n';
    const Source text("", *repair->text);
    const std::size_t lines = text.locate(std::max<std::size_t>(text.text().size(), 1) - 1).line;
    for (std::size_t line = 1; line <= lines; ++line) {
      std::string shown(text.line_text(line));
      std::ranges::replace(shown, '\t', ' ');
      out_ << fmt::format("  {}\n", printable(shown));
    }
    out_ << '\n';
  }

  [[nodiscard]] std::string shown_verdict(Verdict verdict) const {
    if (verdict == Verdict::GaveUp) {
      return palette_.paint(Tone::Doubtful, "gave up");
    }
    return palette_.paint(verdict == Verdict::Accepted ? Tone::Good : Tone::Bad, name_of(verdict));
  }

  [[nodiscard]] std::string details(const ParsedInput& parsed) const {
    const ParseOutcome& outcome = parsed.outcome;
    std::vector<std::string> parts;
    if (!parsed.input.scan_error()) {
      parts.push_back(
          counted(parsed.input.tokens().size(), grammar_.is_character_level() ? "character" : "token"));
    }
    if (const std::optional<Recovery>& recovery = parsed.errors.recovery) {
      parts.push_back((recovery->stopped_at ? "at least " : "") + counted(recovery->errors.size(), "error"));
    }
    for (const auto& [engine, verdict] : outcome.verdicts) {
      parts.push_back(fmt::format("{} {}", name_of(engine), shown_verdict(verdict)));
    }
    if (outcome.verdicts.empty()) {
      parts.push_back(fmt::format("{} engine", name_of(outcome.engine)));
    }
    if (outcome.listed) {
      parts.push_back(fmt::format("{}{}", outcome.listed->is_complete ? "" : "stopped after ",
                                  counted(outcome.listed->derivations.size(), "cycle-free derivation")));
    } else if (outcome.result.is_ambiguous) {
      parts.emplace_back("it has more than one tree");
    }
    return joined(parts, ", ");
  }

  std::ostream& out_;
  const Grammar& grammar_;
  Show show_;
  Palette palette_;
};

}  // namespace

void add_lexemes(const Grammar& grammar, const Input& input, Tree& tree) {
  std::size_t position = 0;
  for (TreeNode& node : tree) {
    if (node.kind != TreeNode::Kind::Token) {
      continue;
    }
    const TerminalInfo& token = grammar.info(input.tokens()[position]);
    const std::string_view text = input.span_of(position++).text();
    const bool is_one_character = token.characters.size() == 1;
    if (token.kind != TerminalInfo::Kind::Literal && !is_one_character && text != token.name) {
      node.label += fmt::format("  {}", abridged(text));
    }
  }
}

std::unique_ptr<ParseReport> make_parse_text(std::ostream& out, const Grammar& grammar, Show show,
                                             Palette palette) {
  return std::make_unique<ParseText>(out, grammar, show, palette);
}

}  // namespace gramprobe
