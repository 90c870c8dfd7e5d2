#include "options.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "gramprobe/base/number.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe::cli {
namespace {

std::string flag_of(const std::string& name) {
  return name.substr(0, name.find(' '));
}

[[noreturn]] void refuse_value(const std::string& name, const std::string& wanted, const std::string& value) {
  throw InputError(Code::Usage, {}, fmt::format("{} takes {}, not `{}`", flag_of(name), wanted, value));
}

std::uint64_t whole_number(const std::string& name, const std::string& text, Bounds bounds) {
  const auto value = read_number<std::uint64_t>(text);
  if (!value || *value < bounds.least || *value > bounds.most) {
    const std::string range = bounds.most == Bounds().most
                                  ? fmt::format("of at least {}", bounds.least)
                                  : fmt::format("from {} to {}", bounds.least, bounds.most);
    refuse_value(name, "a whole number " + range, text);
  }
  return *value;
}

}  // namespace

bool Option::takes_path() const {
  const std::string& word = is_argument() ? name : value_name;
  return word == "FILE" || word == "DIR" || word == "PATH" || word == "GRAMMAR";
}

Option& Options::add(const std::string& name, const std::string& help,
                     std::function<void(const std::string&)> assign) {
  const std::string flag = flag_of(name);
  all_.push_back({.name = flag,
                  .value_name = name.substr(std::min(name.size(), flag.size() + 1)),
                  .help = help,
                  .assign = std::move(assign),
                  .section = flag.starts_with('-') ? section_ : "Options"});
  return all_.back();
}

void Options::flag(const std::string& name, bool& target, const std::string& help) {
  add(name, help, [&target](const std::string& /*value*/) { target = true; }).kind = Option::Kind::Flag;
}

void Options::text(const std::string& name, std::string& target, const std::string& help) {
  add(name, help, [&target](const std::string& value) { target = value; });
}

void Options::text(const std::string& name, std::optional<std::string>& target, const std::string& help) {
  add(name, help, [&target](const std::string& value) { target = value; });
}

void Options::texts(const std::string& name, std::vector<std::string>& target, const std::string& help) {
  add(name, help, [&target](const std::string& value) { target.push_back(value); }).repeats = true;
}

void Options::words(const std::string& name, std::vector<std::string>& target, const std::string& help) {
  texts(name, target, help);
  all_.back().splits_at_commas = true;
}

void Options::choice(const std::string& name, std::string& target, const std::vector<std::string>& choices,
                     const std::string& help) {
  Option& option = add(name, help, [&target, name, choices](const std::string& value) {
    if (std::ranges::find(choices, value) == choices.end()) {
      refuse_value(name, listed(choices, "or", choices.size()), value);
    }
    target = value;
  });
  option.value_name = joined(choices, "|");
  option.choices = choices;
  option.usual = target;
}

void Options::number(const std::string& name, std::uint64_t& target, Bounds bounds, const std::string& help) {
  Option& option = add(name, help, [&target, name, bounds](const std::string& text) {
    target = whole_number(name, text, bounds);
  });
  option.kind = Option::Kind::Number;
  option.usual = std::to_string(target);
}

void Options::number(const std::string& name, std::optional<std::uint64_t>& target, Bounds bounds,
                     const std::string& help) {
  const auto read = [&target, name, bounds](const std::string& text) {
    target = whole_number(name, text, bounds);
  };
  add(name, help, read).kind = Option::Kind::Number;
}

void Options::amount(const std::string& name, std::optional<double>& target, const std::string& help) {
  const auto read = [&target, name](const std::string& text) {
    target = read_number<double>(text);
    if (!target || !std::isfinite(*target) || *target <= 0) {
      refuse_value(name, "a number above 0", text);
    }
  };
  add(name, help, read).kind = Option::Kind::Number;
}

void Options::argument(const std::string& name, std::string& target, Presence presence,
                       const std::string& help) {
  text(name, target, help);
  all_.back().presence = presence;
}

void Options::arguments(const std::string& name, std::vector<std::string>& target, Presence presence,
                        const std::string& help) {
  texts(name, target, help);
  all_.back().presence = presence;
}

const Option* Options::find(std::string_view name) const {
  const auto found = std::ranges::find(all_, name, &Option::name);
  return found == all_.end() ? nullptr : &*found;
}

void Options::assign(const Given& given) const {
  for (const auto& [name, values] : given) {
    if (name == kCommandWords) {
      *command_line_ = values;
    } else {
      std::ranges::for_each(values, find(name)->assign);
    }
  }
}

}  // namespace gramprobe::cli
