/// Visiting the nodes of an EBNF tree in source order, each before its items.
#pragma once

#include <vector>

#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

/// `Node` is `Expression`, const or not.
template <class Node, class Visitor>
void walk(Node& expression, const Visitor& visit) {
  visit(expression);
  for (auto& item : expression.items) {
    walk(item, visit);
  }
}

template <class RuleType, class Visitor>
void walk_rule(RuleType& rule, const Visitor& visit) {
  for (auto& alternative : rule.alternatives) {
    walk(alternative.body, visit);
  }
}

template <class Rules, class Visitor>
void walk_rules(Rules& rules, const Visitor& visit) {
  for (auto& rule : rules) {
    walk_rule(rule, visit);
  }
}

}  // namespace gramprobe
