/* `select`, and the `show` commands for modules and views. */
#include "modules/show.h"
#include "shell/commands.h"
#include "shell/query.h"
#include "shell/result.h"

/* The module that the words name, or without words the current one. */
static Module *named_module(Command *command)
{
    Interpreter *interpreter = command->interpreter;
    Module *module = command->words.count == 0
                         ? query_current_module(interpreter, command->arena)
                         : query_module(interpreter, command->arena, &command->words);
    if (module != NULL && output_json(command->output) != NULL) {
        json_string(output_json(command->output), "module", module->name->text);
    }
    if (module != NULL) {
        interpreter->current_module = module->name;
    }
    return module;
}

void command_select(Command *command)
{
    if (command->words.count == 0) {
        command_report_expected(command, "the name of a module", NULL);
    } else {
        named_module(command);
    }
}

void command_show_part(Command *command)
{
    Module *module = named_module(command);
    if (module != NULL) {
        Text text = {.arena = command->arena};
        command->interpreter->active_module = module;
        PrintOptions options = result_print_options(command->interpreter, module->signature);
        show_module(&text, module, (ShowPart)command->option, &options);
        output_write(command->output, text.bytes, text.length);
    }
}

void command_show_view(Command *command)
{
    Interpreter *interpreter = command->interpreter;
    Token name = {.name = interpreter->current_view};
    if (command->words.count > 0) {
        name = command->words.items[0];
        command_take(command, name.name->text);
    }
    if (name.name == NULL) {
        command_report_expected(command, "the name of a view", NULL);
        return;
    }
    const View *view = command_expect_end(command)
                           ? database_require_view(interpreter->database, name.name, name.span)
                           : NULL;
    if (view != NULL) {
        Text text = {.arena = command->arena};
        interpreter->current_view = name.name;
        show_view(&text, view, interpreter->print_options);
        output_write(command->output, text.bytes, text.length);
    }
}

static void show_list(Command *command, void (*show)(Text *, Database *))
{
    if (command_expect_end(command)) {
        Text text = {.arena = command->arena};
        show(&text, command->interpreter->database);
        output_write(command->output, text.bytes, text.length);
    }
}

void command_show_modules(Command *command)
{
    show_list(command, show_module_list);
}

void command_show_views(Command *command)
{
    show_list(command, show_view_list);
}
