/* The commands that the table in command_table.c leads to, by file. */
#ifndef SHELL_COMMANDS_H
#define SHELL_COMMANDS_H

#include "shell/command.h"
#include "shell/folder.h"

/* Runs any command. */
void command_run(Interpreter *interpreter, Arena *arena, const CommandSyntax *syntax);

/* The words that can follow `phrase` ("set show") in some command. */
StringVector command_next_words(Arena *arena, const char *phrase);

/* command_rewrite.c */
void command_parse(Command *command);
void command_reduce(Command *command);
void command_define(Command *command);
void command_write(Command *command);
void command_rewrite(Command *command);
void command_frewrite(Command *command);
void command_erewrite(Command *command);
void command_continue(Command *command);

/* command_search.c */
enum { PATH_WHOLE, PATH_LABELS, PATH_STATES };
void command_search(Command *command);
void command_continue_search(Command *command, uint64_t limit);
void command_show_path(Command *command);
void command_show_search_graph(Command *command);

/* command_match.c */
void command_match(Command *command);
void command_continue_match(Command *command, uint64_t limit);

/* command_show.c */
void command_select(Command *command);
void command_show_part(Command *command);
void command_show_view(Command *command);
void command_show_modules(Command *command);
void command_show_views(Command *command);

/* command_set.c */
void command_set_flag(Command *command);
void command_set_print(Command *command);
void command_set_nothing(Command *command);
void command_set_import(Command *command);
void command_set_object_include(Command *command);
void command_print_conceal(Command *command);
void command_clear_memo(Command *command);

/* command_files.c */
void command_load(Command *command);
void command_sload(Command *command);
void command_in(Command *command);
void command_eof(Command *command);
void command_quit(Command *command);
void command_cd(Command *command);
void command_pushd(Command *command);
void command_popd(Command *command);
void command_pwd(Command *command);
void command_ls(Command *command);

/* command_help.c */
void command_help(Command *command);

#endif
