#include "gramprobe/read/flex/memory.hpp"

#include <utility>

namespace gramprobe::flex {

std::string variable_of(const c_code::Node& node) {
  if (node.kind != c_code::Node::Kind::Member) {
    return node.kind == c_code::Node::Kind::Name ? node.text : "";
  }
  const std::string object = variable_of(node.items.front());
  return object.empty() ? "" : object + '.' + node.text;
}

Memory::Scope::~Scope() {
  for (; memory_.hidden_.size() > declared_; memory_.hidden_.pop_back()) {
    Hidden& hidden = memory_.hidden_.back();
    Variables& frame = memory_.state_.frames[hidden.frame];
    const auto variable = frame.find(hidden.name);
    if (hidden.value) {
      variable->second = std::move(*hidden.value);
    } else {
      frame.erase(variable);
    }
  }
}

const Value* Memory::find(const std::string& name) const {
  const Variables& variables = state_.frames.back().contains(name) ? state_.frames.back() : state_.globals;
  const auto found = variables.find(name);
  return found == variables.end() ? nullptr : &found->second;
}

void Memory::declare(const std::string& name) {
  const auto [variable, is_new] = state_.frames.back().try_emplace(name);
  hidden_.push_back({state_.frames.size() - 1, name,
                     is_new ? std::nullopt : std::optional(std::exchange(variable->second, {}))});
}

void Memory::store(const std::string& name, const Value& value) {
  if (const auto local = state_.frames.back().find(name); local != state_.frames.back().end()) {
    local->second = value;
    return;
  }
  // `p->n` and `q->n` may be one.
  const std::size_t dot = name.rfind('.');
  std::erase_if(state_.globals, [&](const auto& known) {
    return known.first == name || (dot != std::string::npos && known.first.ends_with(name.substr(dot)));
  });
  if (!name.empty() && value.kind != Value::Kind::Unknown) {
    state_.globals.emplace(name, value);
  }
}

void Memory::forget_globals() {
  std::erase_if(state_.globals, [&](const auto& known) { return !given_.contains(known.first); });
}

void Memory::forget_members() {
  std::erase_if(state_.globals, [](const auto& known) { return known.first.find('.') != std::string::npos; });
}

}  // namespace gramprobe::flex
