#include "gramprobe/read/common/reached.hpp"

#include <utility>

#include "gramprobe/grammar/walk.hpp"

namespace gramprobe {

std::set<std::string> names_reached(const NameUses& uses, std::set<std::string> roots) {
  std::vector waiting(roots.begin(), roots.end());
  std::set<std::string> reached = std::move(roots);
  while (!waiting.empty()) {
    const auto found = uses.find(waiting.back());
    waiting.pop_back();
    if (found == uses.end()) {
      continue;
    }
    for (const std::string& name : found->second) {
      if (reached.insert(name).second) {
        waiting.push_back(name);
      }
    }
  }
  return reached;
}

std::set<std::string> names_reached(const std::vector<Rule>& rules, std::set<std::string> roots) {
  NameUses uses;
  for (const Rule& rule : rules) {
    walk_rule(rule, [&](const Expression& part) {
      if (part.kind == Expression::Kind::Name) {
        uses[rule.name].push_back(part.text);
      }
    });
  }
  return names_reached(uses, std::move(roots));
}

}  // namespace gramprobe
