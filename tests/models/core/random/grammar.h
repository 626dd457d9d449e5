/*
 * The grammar of random instruction sequences. Its text is assembly, in which
 *
 *     ;               ends a line
 *     {a|b|c}         is one of the choices
 *     <rule>          is one of the rule's choices, which are also divided by |
 *     <low..high>     is a number; <low..high*step> is such a number times `step`
 *     <x=...>         is any form in angle brackets, kept as the one-letter variable x for the rest of the choice
 *     <x>             repeats that
 *     <label>         is a new label, <bits> a random 64-bit number, and <line> the current line's number
 *
 * Some registers are set aside: %g5 records the path taken, %g6 is a temporary, %g7 points to the data, and %sp and %fp
 * to the stack.
 */
#ifndef TESTS_MODELS_CORE_RANDOM_GRAMMAR_H
#define TESTS_MODELS_CORE_RANDOM_GRAMMAR_H

/* Returns the rule's choices, or NULL if there is no such rule. */
const char *grammar_rule(const char *name);

#endif
