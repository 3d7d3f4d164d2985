# Generated C: the lexer, the grammar and the embedded library.
