#include "command.hpp"

namespace gramprobe::cli {

// Each is defined in the file of its name.
CommandPtr make_check_command();
CommandPtr make_convert_command();
CommandPtr make_crosscheck_command();
CommandPtr make_diff_command();
CommandPtr make_explain_command();
CommandPtr make_fix_command();
CommandPtr make_graph_command();
CommandPtr make_init_command();
CommandPtr make_parse_command();
CommandPtr make_fuzz_command();
CommandPtr make_reduce_command();
CommandPtr make_generate_command();
CommandPtr make_ambiguity_command();
CommandPtr make_sets_command();
CommandPtr make_table_command();

std::vector<CommandPtr> all_commands() {
  std::vector<CommandPtr> commands;
  commands.push_back(make_init_command());
  commands.push_back(make_check_command());
  commands.push_back(make_explain_command());
  commands.push_back(make_sets_command());
  commands.push_back(make_table_command());
  commands.push_back(make_parse_command());
  commands.push_back(make_crosscheck_command());
  commands.push_back(make_generate_command());
  commands.push_back(make_ambiguity_command());
  commands.push_back(make_diff_command());
  commands.push_back(make_fix_command());
  commands.push_back(make_convert_command());
  commands.push_back(make_fuzz_command());
  commands.push_back(make_reduce_command());
  commands.push_back(make_graph_command());
  return commands;
}

}  // namespace gramprobe::cli
