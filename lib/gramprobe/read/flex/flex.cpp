#include "gramprobe/read/flex/flex.hpp"

#include <algorithm>
#include <utility>

#include "gramprobe/read/common/code.hpp"
#include "gramprobe/read/flex/rule_maker.hpp"
#include "gramprobe/read/flex/tidy_rules.hpp"
#include "gramprobe/read/flex/unfollowed.hpp"
#include "gramprobe/read/scanner/keywords.hpp"

namespace gramprobe {
namespace flex {
namespace {

using ModeChanges = std::vector<TokenRule::ModeChange>;

constexpr std::uint64_t kStepsForAllActions = 30'000'000;  ///< Some seconds; PostgreSQL's take a hundredth.
constexpr std::size_t kMostEndTokens = 4;  ///< That one `<<EOF>>` rule counts out, one at a time.

/// What an action does, if that is always the same.
const Outcome* only_outcome(const ActionReading& reading, Outcome::Kind kind) {
  const bool is_one = reading.cases.size() == 1 && reading.cases.front().outcomes.all.size() == 1;
  return is_one && reading.cases.front().outcomes.all.front().kind == kind
             ? &reading.cases.front().outcomes.all.front()
             : nullptr;
}

class Translator {
 public:
  Translator(const FlexFile& file, Program& program) : file_(file), program_(program) {}

  LexicalSyntax run(const std::vector<Rule>& grammar_rules, bool has_default_rule) && {
    for (const FlexRule& rule : file_.rules) {
      if (rule.is_for_end) {
        add_ending(rule);
      } else {
        add_matching(rule);
      }
    }
    follow_entry();
    follow_outside_code(grammar_rules);
    LexicalSyntax lexical{.rules = std::move(maker_).finish(),
                          .skips_white_space = false,
                          .usual_modes = file_.inclusive_modes};
    if (has_default_rule) {
      skip_unmatched(file_.modes, lexical.rules);
    }
    drop_needless_errors(lexical.rules);
    join_pieces(lexical.rules);
    for (TokenRule& rule : lexical.rules) {
      if (rule.action == TokenRule::Action::Emit && rule.when == TokenRule::When::Match) {
        rule.mode_changes.insert(rule.mode_changes.end(), on_each_call_.begin(), on_each_call_.end());
      }
    }
    if (!on_first_call_.empty()) {
      start_in(on_first_call_.back().mode, lexical);
    }
    return lexical;
  }

 private:
  ActionReading read(const c_code::Words& words, const MatchCase& match, const Variables& given = {}) {
    return read_action(program_, c_code::parse_statements(words), match, budget_, given);
  }

  [[nodiscard]] Variables first_values(const c_code::Words& words) const {
    Variables values;
    for (const auto& [name, number] : program_.private_variables(words)) {
      values.emplace(name, Value::of(number));
    }
    return values;
  }

  void add_matching(const FlexRule& rule) {
    c_code::Words words = program_.words_of_macro("YY_USER_ACTION");
    std::ranges::move(program_.words_of(rule.action), std::back_inserter(words));
    // After `yymore`, which mostly comes with a start condition, `yytext` holds more than this rule's match.
    const bool has_own_text = !program_.mentions("yymore") || std::ranges::count(rule.modes, "") > 0;
    maker_.add_matching(rule, read(words, {rule.modes, has_own_text ? &rule.pattern.expression : nullptr}));
  }

  /// A rule that counts its own calls, to give a last token just once, gets a mode for each count.
  void add_ending(const FlexRule& rule) {
    const c_code::Words words = program_.words_of(rule.action);
    std::optional<std::string> counted_mode;
    Variables values = first_values(words);
    for (std::size_t round = 0;; ++round) {
      const ActionReading reading =
          read(words, {rule.modes, nullptr}, round < kMostEndTokens ? values : Variables());
      const Outcome* token = only_outcome(reading, Outcome::Kind::Token);
      if (token == nullptr || round >= kMostEndTokens || token->variables == values ||
          !token->mode_changes.empty()) {
        for (const CaseReading& each : reading.cases) {
          maker_.add_ending(rule, counted_mode ? std::vector{*counted_mode} : each.match.modes(),
                            each.outcomes);
        }
        return;
      }
      Outcome counting = *token;
      counting.mode_changes = {{.mode = maker_.new_mode()}};
      maker_.add_ending(rule, counted_mode ? std::vector{*counted_mode} : rule.modes, {{counting}});
      counted_mode = counting.mode_changes.front().mode;
      values = token->variables;
    }
  }

  /// Appends what the code always does to `changes`. If that varies, it may do any of it before any token.
  Variables follow_call(const c_code::Words& words, const Span& place, const Variables& given,
                        ModeChanges& changes) {
    const ActionReading reading = read(words, {file_.modes, nullptr}, given);
    const Outcome* outcome = only_outcome(reading, Outcome::Kind::Nothing);
    if (outcome == nullptr) {
      maker_.add_between(place, reading);
      return {};
    }
    changes.insert(changes.end(), outcome->mode_changes.begin(), outcome->mode_changes.end());
    return outcome->variables;
  }

  void follow_entry() {
    follow_call(program_.words_of_macro("YY_USER_INIT"), place_of("YY_USER_INIT"), {}, on_first_call_);
    c_code::Words words;
    for (const Span& code : file_.entry_code) {
      std::ranges::move(program_.words_of(code), std::back_inserter(words));
    }
    if (!words.empty()) {
      const Span& place = file_.entry_code.front();
      follow_call(words, place, follow_call(words, place, first_values(words), on_first_call_),
                  on_each_call_);
    }
  }

  void follow_outside_code(const std::vector<Rule>& grammar_rules) {
    std::vector<std::pair<Span, ActionReading>> readings;
    bool is_steered = false;
    for (const Rule& rule : grammar_rules) {
      for (const Span& code : rule.layout.code) {
        if (steers(program_, code)) {
          readings.emplace_back(code, read(program_.words_of(code), {file_.modes, nullptr}));
          is_steered = true;
        }
      }
    }
    const auto leaves_initial = [](const Outcome& outcome) {
      return !outcome.mode_changes.empty() && !outcome.mode_changes.back().mode.empty();
    };
    for (const std::string& name : program_.steering_from_outside()) {
      readings.emplace_back(place_of(name), read({name, "(", ")", ";"}, {file_.modes, nullptr}));
      for (const CaseReading& each : readings.back().second.cases) {
        is_steered = is_steered || std::ranges::any_of(each.outcomes.all, leaves_initial);
      }
    }
    // A function that only goes back to `INITIAL` starts the scanner afresh.
    for (const auto& [place, reading] : is_steered ? readings : decltype(readings)()) {
      maker_.add_between(place, reading);
    }
  }

  /// The last mention, which for a function is mostly its definition.
  [[nodiscard]] Span place_of(std::string_view name) const {
    const SourcePtr& source = file_.code.back().source();
    const std::size_t begin = source->text().rfind(name);
    return begin == std::string_view::npos ? Span(source, 0, 0) : Span(source, begin, begin + name.size());
  }

  const FlexFile& file_;
  Program& program_;
  Budget budget_{kStepsForAllActions};
  RuleMaker maker_;
  ModeChanges on_first_call_;
  ModeChanges on_each_call_;
};

/// A result that cannot be worked out, in a file with a table such as `{"go", GO}`, comes from that table.
void add_keyword_tables(const FlexFile& file, Program& program, LexicalSyntax& lexical,
                        Assumptions& assumptions) {
  Keywords keywords{.over = {std::string(kUnknownToken)}};
  for (const Span& code : file.code) {
    std::ranges::copy_if(keywords_in(code, program.names(), false), std::back_inserter(keywords.all),
                         [&](const Keyword& each) { return is_open(*each.token, lexical); });
  }
  for (const TokenRule& rule : lexical.rules) {
    const auto written = rule.emits.text == kUnknownToken
                             ? std::ranges::find(file.rules, rule.span, &FlexRule::span)
                             : file.rules.end();
    keywords.ignore_case =
        keywords.ignore_case ||
        (written != file.rules.end() &&
         program.leads_to(program.words_of(written->action),
                          {"strcasecmp", "strncasecmp", "stricmp", "_stricmp", "tolower", "toupper"}));
  }
  if (!keywords.all.empty() && add_keywords(keywords, lexical)) {
    assumptions.push_back({Assumption::About::Text, "the scanner looks words up in its table of keywords",
                           keywords.all.front().span});
  }
}

}  // namespace
}  // namespace flex

LexicalSyntax read_flex(const SourcePtr& source, const TokenNames& names, bool is_addition, Syntax& syntax,
                        Diagnostics& diagnostics) {
  const FlexFile file = read_flex_file(source, diagnostics);
  if (has_errors(diagnostics)) {
    return {};
  }
  flex::Program program(file, names);
  LexicalSyntax lexical =
      flex::Translator(file, program).run(syntax.rules, file.echoes_unmatched && !is_addition);
  flex::add_keyword_tables(file, program, lexical, syntax.assumptions);
  std::ranges::move(assumptions_about_other_code(file, program, syntax.rules),
                    std::back_inserter(syntax.assumptions));
  lexical.program = digest_of_scanner(source, file);
  return lexical;
}

}  // namespace gramprobe
