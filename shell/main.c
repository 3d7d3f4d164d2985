/* The `maudlin` program. */
#include "shell/program/program.h"

int main(int count, char **words)
{
    return program_run(count, words, &(ProgramHooks){0});
}
