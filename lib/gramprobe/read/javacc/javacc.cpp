#include "gramprobe/read/javacc/javacc.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/read/common/code.hpp"
#include "gramprobe/read/common/guesses.hpp"
#include "gramprobe/read/common/unfollowed.hpp"
#include "gramprobe/read/javacc/file.hpp"
#include "gramprobe/read/javacc/scanner.hpp"

namespace gramprobe::javacc {
namespace {

using About = Assumption::About;
using Effect = ParserCode::Effect;

bool has_word(const Span& code, std::string_view word) {
  return has_part(code.text(), word) && std::ranges::count(code_tokens(code), word) > 0;
}

std::set<std::string_view> names_of(const std::vector<Rule>& rules) {
  std::set<std::string_view> names;
  for (const Rule& rule : rules) {
    names.insert(rule.span.text());
  }
  return names;
}

std::vector<Span> classes_of(const WrittenFile& file) {
  std::vector<Span> classes{file.parser_class, file.scanner_members};
  std::erase(classes, Span());
  return classes;
}

class Resolver {
 public:
  Resolver(const SourcePtr& source, ReadContext& context)
      : context_(context),
        words_(source, context.diagnostics),
        tokens_(words_, options_),
        file_(parse_file(words_, options_, tokens_)),
        rule_names_(names_of(file_.rules)),
        java_(classes_of(file_), rule_names_) {}

  Syntax run() && {
    if (has_errors(context_.diagnostics)) {
      return {};  // What was skipped would make up more errors.
    }
    tokens_.declare(rule_names_, syntax_);
    for (ParserCode& rule : file_.descent.code) {
      rule.effect = effect_of(rule.alternative, true);
    }
    for (Rule& rule : file_.rules) {
      for (Alternative& alternative : rule.alternatives) {
        resolve(alternative.body, true);
      }
    }
    resolve_lookaheads();
    add_scanner();
    note_code();
    choose_start();
    syntax_.rules = std::move(file_.rules);
    syntax_.end_token = TokenDeclaration{.name = "EOF"};
    syntax_.descent = std::make_shared<Descent>(std::move(file_.descent));
    return std::move(syntax_);
  }

 private:
  /// A `return` after the last symbol of a rule changes nothing.
  Effect effect_of(const Span& block, bool is_last) {
    Effect effect = !is_last && has_word(block, "return") ? Effect::Unknown : Effect::None;
    for (Deed& deed : java_.deeds_of(block)) {
      if (deed.kind != Deed::Kind::Throws) {
        effect = Effect::Unknown;
      } else if (deed.is_certain && effect != Effect::Unknown) {
        return Effect::Throws;
      } else if (effect == Effect::None) {
        effect = Effect::MayThrow;
      }
      if (deed.kind == Deed::Kind::SwitchesState) {
        switches_.emplace_back(block, std::move(deed));
      }
    }
    return effect;
  }

  /// Gives tokens their names, and drops the actions that steer nothing. False if nothing is left.
  bool resolve(Expression& node, bool is_last) {
    if (is_lone_choice(node)) {
      const bool is_action = node.span.text().starts_with('{');
      const Effect effect = is_action ? effect_of_action(node.span, is_last) : Effect::None;
      return !is_action || effect != Effect::None;
    }
    if (node.kind == Expression::Kind::Sequence) {
      resolve_sequence(node, is_last);
      return node.kind != Expression::Kind::Sequence || !node.items.empty();
    }
    for (Expression& item : node.items) {
      resolve(item, is_last && (node.kind == Expression::Kind::Choice || node.most == 1));
    }
    const bool is_call = node.kind == Expression::Kind::Name && node.span.text().ends_with(')');
    if (is_call && !rule_names_.contains(node.text)) {
      words_.raw().report(node.span, "there is no production " + ticked(node.text));
    }
    tokens_.resolve(node, syntax_);
    return true;
  }

  /// The declarations of a rule stand before each of its alternatives, and are studied once.
  Effect effect_of_action(const Span& block, bool is_last) {
    const auto [known, is_new] = effects_.try_emplace(block.begin());
    if (is_new && (known->second = effect_of(block, is_last)) != Effect::None) {
      file_.descent.code.push_back({block, known->second});
    }
    return known->second;
  }

  void resolve_sequence(Expression& sequence, bool is_last) {
    std::vector<Expression> kept;
    for (auto item = sequence.items.rbegin(); item != sequence.items.rend(); ++item) {
      if (resolve(*item, is_last)) {
        is_last = is_last && is_lone_choice(*item);
        kept.push_back(std::move(*item));
      }
    }
    sequence.items.assign(std::make_move_iterator(kept.rbegin()), std::make_move_iterator(kept.rend()));
    if (sequence.items.size() == 1 && sequence.items[0].span == sequence.span &&
        sequence.items[0].kind != Expression::Kind::Choice) {
      sequence = Expression(std::move(sequence.items[0]));
    }
  }

  void resolve_lookaheads() {
    const auto token_named = [&](std::string_view label) -> std::optional<std::string> {
      const TokenDefinition* const token = tokens_.labelled(label);
      if (token != nullptr && token->action == TokenRule::Action::Emit && !token->name.empty()) {
        return token->name;
      }
      return label == "EOF" ? std::optional<std::string>("") : std::nullopt;
    };
    std::vector<Span> unfollowed;
    for (std::size_t index = 0; index < file_.conditions.size(); ++index) {
      Lookahead& lookahead = file_.descent.lookaheads[index];
      if (lookahead.expansion) {
        resolve(*lookahead.expansion, true);
      }
      if (const Span& block = file_.conditions[index]) {
        lookahead.condition = read_condition(block, token_named);
        unfollowed.insert(unfollowed.end(), is_followed(*lookahead.condition) ? 0 : 1, block);
      }
    }
    assume(About::Rules, unfollowed, "the code of this semantic lookahead is not run",
           "each semantic lookahead picks the alternative that the input needs");
  }

  /// With a warning, so that each command says it.
  void assume(About about, const std::vector<Span>& places, const std::string& fact,
              const std::string& clause) {
    if (places.empty()) {
      return;
    }
    const Span first = std::ranges::min(places, {}, &Span::begin);
    std::vector<Span> evidence = classes_of(file_);
    evidence.insert(evidence.end(), places.begin(), places.end());
    syntax_.assumptions.push_back({about, clause, first, digest_of_code(evidence)});
    const std::string others = places.size() > 1 ? fmt::format(" (and {} more)", places.size() - 1) : "";
    Diagnostic warning = diagnose(Code::Predicate, first, fact + others);
    warning.notes.push_back({"verdicts and labels assume that " + clause});
    warning.subject = clause;
    context_.diagnostics.push_back(std::move(warning));
  }

  void add_scanner() {
    if (file_.parser_class) {  // Its `main` or a constructor may choose the first state.
      const SourcePtr& source = file_.parser_class.source();
      for (Deed& deed : java_.deeds_within(file_.parser_class)) {
        if (deed.kind == Deed::Kind::SwitchesState && !deed.operand.empty()) {
          const auto offset = [&](const char* at) {
            return static_cast<std::size_t>(at - source->text().data());
          };
          const std::string_view last = deed.operand.back();
          const Span place(source, offset(deed.operand.front().data()), offset(last.data()) + last.size());
          switches_.emplace_back(place, std::move(deed));
        }
      }
    }
    BuiltScanner scanner = build_scanner(tokens_, options_, java_, switches_);
    syntax_.lexical = std::move(scanner.lexical);
    assume(About::Text, scanner.unfollowed, "this code steers the scanner, and is not run",
           "the code that steers the scanner makes the tokens that the input needs");
    if (options_.is_users) {
      syntax_.assumptions.push_back(
          {About::Run, "the token manager, which is not in the file, gives each token"});
    }
  }

  void note_code() {
    std::map<Effect, std::vector<Span>> places;
    for (const ParserCode& code : file_.descent.code) {
      places[code.effect].push_back(code.alternative);
    }
    assume(About::Rules, places[Effect::Unknown],
           "this code may read tokens or leave its rule early, and is not run",
           "the parser's code reads no token and leaves no rule early");
    assume(About::Run, places[Effect::MayThrow], "this code may throw an exception, and is not run",
           "no action turns an input down");
    std::erase_if(file_.handlers, [](const Span& block) { return has_word(block, "throw"); });
    assume(About::Run, file_.handlers, "this `catch` may recover from an error, which is not followed",
           "input is invalid even if a `catch` recovers from its error");
  }

  /// Any production can be called. One that reads `<EOF>` and that no other calls is surely meant to be.
  void choose_start() {
    std::set<std::string_view> called;
    const auto add_calls = [&](const Expression& node) { called.insert(node.text); };
    walk_rules(std::as_const(file_.rules), [&](const Expression& node) {
      if (node.kind == Expression::Kind::Name) {
        add_calls(node);
      }
    });
    for (const Lookahead& lookahead : file_.descent.lookaheads) {
      if (lookahead.expansion) {
        walk(*lookahead.expansion, add_calls);
      }
    }
    const auto start = std::ranges::find_if(file_.rules, [&](const Rule& rule) {
      bool has_end = false;
      walk_rule(rule, [&](const Expression& node) { has_end |= node.kind == Expression::Kind::EndOfInput; });
      return has_end && !called.contains(rule.name);
    });
    if (start == file_.rules.end()) {
      return;
    }
    syntax_.starts = {start->name};
    if (start != file_.rules.begin() && context_.starts.empty()) {
      Guesses(context_.diagnostics)
          .tell("start", start->span,
                fmt::format("{} was taken as the start, since it reads `<EOF>`", ticked(start->name)),
                "to choose another, pass `--start`");
    }
  }

  ReadContext& context_;
  Words words_;
  ScannerOptions options_;
  TokenTable tokens_;
  WrittenFile file_;
  std::set<std::string_view> rule_names_;
  JavaCode java_;
  Syntax syntax_;
  std::map<std::size_t, Effect> effects_;  ///< Of actions, by offset.
  std::vector<std::pair<Span, Deed>> switches_;
};

}  // namespace
}  // namespace gramprobe::javacc

namespace gramprobe {

Syntax read_javacc(const SourcePtr& source, ReadContext& context) {
  return javacc::Resolver(source, context).run();
}

}  // namespace gramprobe
