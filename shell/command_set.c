/* The `set` commands, apart from those of tracing. */
#include "modules/database.h"
#include "parser/printer.h"
#include "shell/commands.h"

void command_set_flag(Command *command)
{
    command_take_switch(command,
                        (bool *)((char *)&command->interpreter->settings + command->option));
}

void command_set_print(Command *command)
{
    PrintOptions *options = command->interpreter->print_options;
    unsigned flag = (unsigned)command->option;
    bool on = false;
    if (command_take_switch(command, &on)) {
        options->flags = on ? options->flags | flag : options->flags & ~flag;
    }
}

/* For a setting of Maude's that has nothing to govern here. */
void command_set_nothing(Command *command)
{
    bool on = false;
    command_take_switch(command, &on);
}

/* Reads `MODULE on` or `MODULE off`. Returns NULL after a mistake. */
static const Name *take_automatic_import(Command *command, bool *on)
{
    if (command->words.count < 2) {
        command_report_expected(command, "a module, and then 'on' or 'off'", NULL);
        return NULL;
    }
    const Name *name = command->words.items[0].name;
    command_take(command, name->text);
    return command_take_switch(command, on) ? name : NULL;
}

void command_set_import(Command *command)
{
    bool on = false;
    const Name *name = take_automatic_import(command, &on);
    if (name != NULL) {
        database_set_automatic(command->interpreter->database, name, (ImportMode)command->option,
                               on);
    }
}

void command_set_object_include(Command *command)
{
    bool on = false;
    const Name *name = take_automatic_import(command, &on);
    if (name != NULL) {
        database_set_object_include(command->interpreter->database, name, on);
    }
}

void command_print_conceal(Command *command)
{
    NameVector *concealed = &command->interpreter->concealed;
    do {
        const Name *name = command_take_operator_name(command);
        if (name == NULL) {
            return;
        }
        size_t kept = 0;
        for (size_t i = 0; i < concealed->count; i++) {
            if (concealed->items[i] != name) {
                concealed->items[kept++] = concealed->items[i];
            }
        }
        concealed->count = kept;
        if (command->option != 0) {
            VECTOR_PUSH(command->interpreter->arena, concealed, name);
        }
    } while (command->words.count > 0);
}

void command_clear_memo(Command *command)
{
    Database *database = command->interpreter->database;
    ModuleVector modules = database_live_modules(database, command->arena);
    for (size_t i = 0; i < modules.count; i++) {
        if (modules.items[i]->engine != NULL) {
            engine_clear_memo(modules.items[i]->engine);
        }
    }
}
