#include "gramprobe/read/coco/coco.hpp"

#include <algorithm>
#include <unordered_set>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/coco/any.hpp"
#include "gramprobe/read/coco/scanner.hpp"
#include "gramprobe/read/common/builders.hpp"

namespace gramprobe {
namespace {

using Kind = Expression::Kind;

/// Coco/R's name for text that is no token. Only `ANY` matches it.
constexpr std::string_view kUnknownToken = "???";

class CocoReader {
 public:
  CocoReader(const SourcePtr& source, Diagnostics& diagnostics) : cursor_(source, diagnostics) {}

  Syntax read() {
    while (!cursor_.at("COMPILER") && !cursor_.raw().at_end()) {
      cursor_.skip_token();
    }
    cursor_.expect("COMPILER");
    const Expression name = cursor_.take_symbol();
    while (!cursor_.at_section() || cursor_.at("END")) {
      cursor_.skip_token();
    }
    scanner_ = read_coco_scanner(cursor_, syntax_);
    for (const TokenDeclaration& token : syntax_.tokens) {
      defined_.insert(token.name);
    }
    cursor_.expect("PRODUCTIONS");
    while (!cursor_.at("END") && !cursor_.raw().at_end()) {
      cursor_.attempt_declaration([&] { read_production(); });
    }
    read_end(name);
    if (has_any_) {
      const std::string unknown(kUnknownToken);
      syntax_.lexical.rules.push_back(
          {.pattern = make_characters(CharSet::any(), {}), .emits = {.text = unknown}});
      narrow_any_tokens(syntax_);
    }
    return std::move(syntax_);
  }

 private:
  void read_end(const Expression& name) {
    cursor_.expect("END");
    if (const Expression repeated = cursor_.take_symbol(); repeated.text != name.text) {
      cursor_.raw().report(repeated.span, "the grammar is called " + ticked(name.text));
    }
    cursor_.expect(".");
    if (!defined_.contains(name.text)) {
      cursor_.raw().report(name.span, "there is no production for " + ticked(name.text),
                           "the name after `COMPILER` is the start symbol");
    }
    syntax_.starts = {name.text};
    syntax_.start_places.emplace(name.text, name.span);
  }

  void read_production() {
    if (!cursor_.at_name()) {
      cursor_.raw().fail_expecting("the name of a production");
    }
    const Expression name = cursor_.take_symbol();
    if (!defined_.insert(name.text).second) {
      cursor_.raw().report(name.span, ticked(name.text) + " is declared twice");
    }
    cursor_.skip_attributes();
    cursor_.skip_action();
    const std::size_t arrow = cursor_.offset();
    cursor_.expect("=");
    layout_ = {.arrow = cursor_.span_from(arrow)};
    std::vector<Expression> bodies;
    do {
      bodies.push_back(read_term());
    } while (cursor_.accept("|"));
    layout_.body_limit = cursor_.offset();
    cursor_.expect(".");
    syntax_.rules.push_back(make_rule(name.text, name.span, std::move(bodies), layout_));
  }

  /// A resolver inside `{ IF(x) a | b }` chooses between `a` and `b`, and has no say in whether the loop goes
  /// on. So such a choice is kept as a decision of its own, in a sequence, where lowering would merge the
  /// two.
  Expression read_choice() {
    Expression choice = cursor_.take_choice([&] { return read_term(); });
    if (choice.kind != Kind::Choice || std::ranges::none_of(choice.items, &Expression::is_guarded)) {
      return choice;
    }
    Expression wrapper{.span = choice.span};
    wrapper.items.push_back(std::move(choice));
    return wrapper;
  }

  Expression read_term() {
    const std::size_t begin = cursor_.offset();
    const bool has_resolver = cursor_.accept("IF");
    if (has_resolver) {
      cursor_.skip_condition();
      if (syntax_.assumptions.empty()) {
        syntax_.assumptions.push_back({Assumption::About::Rules,
                                       "each resolver picks the alternative that the input needs",
                                       cursor_.span_from(begin)});
      }
    }
    std::vector<Expression> factors;
    std::optional<Span> span;
    for (std::size_t start = cursor_.offset();; start = cursor_.offset()) {
      if (cursor_.skip_action() || cursor_.accept("SYNC") || cursor_.accept("WEAK")) {
        layout_.code.push_back(cursor_.span_from(start));
        continue;
      }
      std::optional<Expression> factor = read_factor();
      if (!factor) {
        break;
      }
      factors.push_back(std::move(*factor));
      span = cursor_.span_from(span ? span->begin() : start);
    }
    if (!has_resolver && factors.size() == 1) {
      return std::move(factors.front());
    }
    const bool is_guarded = has_resolver || (!factors.empty() && factors.front().is_guarded);
    return {.span = span.value_or(cursor_.span_from(begin)),
            .items = std::move(factors),
            .is_guarded = is_guarded};
  }

  std::optional<Expression> read_factor() {
    const std::size_t begin = cursor_.offset();
    if (cursor_.accept("ANY")) {
      has_any_ = true;
      return Expression{.kind = Kind::AnyToken, .span = cursor_.span_from(begin)};
    }
    if (cursor_.accept("EOF")) {
      return make_end_of_input(cursor_.span_from(begin));
    }
    if (!cursor_.at_name() && !cursor_.at_string()) {
      return cursor_.take_bracketed([&] { return read_choice(); });
    }
    Expression symbol = cursor_.take_symbol();
    if (const std::size_t attributes = cursor_.offset(); cursor_.skip_attributes()) {
      layout_.code.push_back(cursor_.span_from(attributes));
    }
    if (symbol.kind == Kind::Literal && scanner_.ignores_case) {
      const auto named = scanner_.names_of_literals.find(scanner_.key_of(symbol.text));
      if (named != scanner_.names_of_literals.end()) {
        return make_name(named->second, symbol.span);
      }
      symbol.ignores_case = true;
    }
    return symbol;
  }

  CocoCursor cursor_;
  Syntax syntax_;
  CocoScanner scanner_;
  RuleLayout layout_;  ///< Of the production that is being read.
  std::unordered_set<std::string> defined_;
  bool has_any_ = false;
};

}  // namespace

Syntax read_coco(const SourcePtr& source, ReadContext& context) {
  return CocoReader(source, context.diagnostics).read();
}

}  // namespace gramprobe
