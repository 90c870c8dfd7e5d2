#include "gramprobe/read/lark/lark.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/reached.hpp"
#include "gramprobe/read/lark/imports.hpp"
#include "gramprobe/read/lark/terminals.hpp"

namespace gramprobe {
namespace lark {
namespace {

// A template can use itself with ever longer arguments.
constexpr std::size_t kMostInstances = 2'000;
constexpr std::size_t kLongestInstanceName = 1'000;

class RuleBuilder {
 public:
  explicit RuleBuilder(const File& file) : file_(file), terminals_(file.definitions) {
    for (const Definition& definition : file.definitions) {
      if (!definition.parameters.empty()) {
        templates_.emplace(definition.name, &definition);
      } else if (!is_terminal_name(definition.name)) {
        waiting_.push_back({&definition, definition.name, {}});
      }
    }
  }

  Syntax run() && {
    Syntax syntax{
        .lexical = {.skips_white_space = false, .lexing = Lexing::Contextual, .first_rule_wins = true}};
    for (; !waiting_.empty(); waiting_.pop_front()) {
      const Instance& instance = waiting_.front();
      std::vector<Expression> bodies;
      for (const Expression& body : instance.definition->bodies) {
        bodies.push_back(filled(body, instance.arguments));
      }
      syntax.rules.push_back(make_rule(instance.name, instance.definition->span, std::move(bodies),
                                       instance.definition->layout));
    }
    for (const Expression& ignored : file_.ignored) {
      terminals_.ignore(ignored);
    }
    std::move(terminals_).add_to(syntax);
    if (std::ranges::count(syntax.rules, "start", &Rule::name) > 0) {
      syntax.starts = {"start"};
    }
    return syntax;
  }

 private:
  using Arguments = std::map<std::string, Expression>;

  struct Instance {
    const Definition* definition;
    std::string name;
    Arguments arguments;
  };

  Expression filled(const Expression& node, const Arguments& arguments) {
    if (node.kind == Expression::Kind::Name) {
      const auto argument = arguments.find(node.text);
      if (!node.items.empty()) {
        return instance_of(argument == arguments.end() ? node.text : argument->second.text, node, arguments);
      }
      if (argument != arguments.end()) {
        return argument->second;
      }
      return is_terminal_name(node.text) ? terminals_.use(node) : node;
    }
    if (node.kind == Expression::Kind::Literal || is_pattern(node)) {
      return terminals_.use(node);
    }
    Expression copy = node;
    for (Expression& item : copy.items) {
      item = filled(item, arguments);
    }
    return copy;
  }

  Expression instance_of(const std::string& name, const Expression& use, const Arguments& outer) {
    const auto found = templates_.find(name);
    if (found == templates_.end() || found->second->parameters.size() != use.items.size()) {
      throw InputError(Code::Syntax, use.span,
                       fmt::format("there is no template {} with {}", ticked(name),
                                   counted(use.items.size(), "parameter")));
    }
    Instance instance{found->second, {}, {}};
    std::vector<std::string> shown;
    for (const Expression& item : use.items) {
      const Expression argument = filled(item, outer);
      if (!argument.items.empty()) {
        throw InputError(Code::Syntax, item.span, "an argument must be a name, a string or a pattern");
      }
      instance.arguments.emplace(found->second->parameters[shown.size()], argument);
      shown.push_back(argument.kind == Expression::Kind::Literal ? argument.spelling : argument.text);
    }
    instance.name = fmt::format("{}{{{}}}", name, joined(shown, ","));
    if (instances_.size() > kMostInstances || instance.name.size() > kLongestInstanceName) {
      throw LimitError(use.span,
                       fmt::format("templates may give {}, with names of {}", counted(kMostInstances, "rule"),
                                   counted(kLongestInstanceName, "byte")));
    }
    Expression reference = make_name(instance.name, use.span);
    if (instances_.insert(instance.name).second) {
      waiting_.push_back(std::move(instance));
    }
    return reference;
  }

  const File& file_;
  Terminals terminals_;
  std::map<std::string, const Definition*> templates_;
  std::set<std::string> instances_;
  std::deque<Instance> waiting_;
};

bool can_match_nothing(const Expression& pattern) {
  switch (pattern.kind) {
    case Expression::Kind::Choice:
      return std::ranges::any_of(pattern.items, can_match_nothing);
    case Expression::Kind::Repeat:
      return pattern.least == 0 || can_match_nothing(pattern.items.front());
    case Expression::Kind::Sequence:
      return std::ranges::all_of(pattern.items, can_match_nothing);
    default:
      return false;
  }
}

/// Lark refuses them only where its lexer needs them: a part of another terminal may match nothing.
void refuse_empty_terminals(const Syntax& syntax, ReadContext& context) {
  const std::vector<std::string>& starts = context.starts.empty() ? syntax.starts : context.starts;
  const std::set<std::string> used = names_reached(syntax.rules, {starts.begin(), starts.end()});
  for (const TokenRule& rule : syntax.lexical.rules) {
    if ((rule.action == TokenRule::Action::Skip || used.contains(rule.name)) &&
        can_match_nothing(rule.pattern)) {
      context.diagnostics.push_back(
          diagnose(Code::Syntax, rule.span, "this terminal can match the empty text, which Lark refuses",
                   "make it take at least one character, and optional where it is used"));
    }
  }
}

}  // namespace
}  // namespace lark

Syntax read_lark(const SourcePtr& source, ReadContext& context) {
  const lark::File file = lark::read_with_imports(source, context);
  Syntax syntax = has_errors(context.diagnostics) ? Syntax() : lark::RuleBuilder(file).run();
  lark::refuse_empty_terminals(syntax, context);
  return syntax;
}

}  // namespace gramprobe
