/* Hardware rules that an experiment can switch off, to show what each is for. */
#ifndef MODELS_ISA_RULES_H
#define MODELS_ISA_RULES_H

/* X(identifier, name, what the rule does) */
#define RULES(X)                                                                                                       \
    X(FORWARDED_LOAD, "forwarded-load", "a load from a Forwarded line traps")                                          \
    X(FORWARDED_STORE, "forwarded-store", "a store to a Forwarded line traps")                                         \
    X(NEW_SPACE_LOAD, "new-space-load", "LDR by an NGC-Clean strand traps on a line that is not NGC-Clean")            \
    X(OLD_SPACE_LOAD, "old-space-load", "LDR by an OGC-Clean strand traps on a line that is not OGC-Clean")            \
    X(COPY_BACK, "copy-back", "LDR by an OGC-Clean strand copies a Dirty object line back through the translator")     \
    X(STORE_DIRTIES, "store-dirties", "STR by an NGC-Dirty strand sets the line NGC-Dirty")                            \
    X(REMEMBERED_LOG, "remembered-log", "STR of a new-space reference into an OID object logs the OID")                \
    X(MARKING_LOG, "marking-log", "STR by an OGC-Dirty strand into a line that is not OGC-Dirty logs the datum")       \
    X(TRANSLATOR_READ, "translator-read", "the translator shades the references of a Dirty line that a cache fetches") \
    X(TRANSLATOR_WRITE, "translator-write",                                                                            \
      "the translator shades the references of a Dirty line that is written back")                                     \
    X(PEER_TRANSFER, "peer-transfer", "a Dirty object line passes through the translator on its way between caches")   \
    X(FLUSH_UNMODIFIED, "flush-unmodified", "the flush also removes Dirty object lines that are not modified")         \
    X(DISCARD_DEAD, "discard-dead", "killing an object drops its lines from every cache")                              \
    X(MODIFIED_BIT, "modified-bit",                                                                                    \
      "a write-back sets Modified in the entry, so that a software relocation starts again")                           \
    X(MARK_ON_OVERFLOW, "mark-on-overflow", "a reference that finds the mark queue full marks its target for a rescan")

enum rule {
    RULE_NONE,
#define X(identifier, name, description) RULE_##identifier,
    RULES(X)
#undef X
};

#endif
