#include "sim/config/collectors/evaluate.h"

#include <inttypes.h>
#include <string.h>

#include "sim/config/keys/dram_devices.h"
#include "sim/config/keys/formula.h"
#include "sim/config/keys/lookup.h"
#include "sim/config/keys/source_keys.h"

/* Each kind of formula may name what the kinds before it come to, so none can depend on itself. */
enum formula_kind {
    CONDITION,
    AMOUNT, /* may name the threads */
    RULE,   /* and least_heap */
};

struct names {
    const struct evaluation *evaluation;
    enum formula_kind kind;
    const struct key *target; /* whose default this is, so that its choices are names; may be null */
    struct key_list *met;     /* gathers the keys that are named; may be null */
    bool only_checks;
};

static const struct key *key_of_setting(const struct collector *collector, const char *name)
{
    return find_key_in(collector->keys, key_name_of_setting(name).text);
}

bool lookup_setting(const struct collector *collector, const struct config *config, const char *name, uint64_t *value)
{
    const struct key *key = key_of_setting(collector, name);
    const char *equals = strchr(name, '=');
    uint64_t choice = 0;
    if (!key || (equals && (key->type != KEY_CHOICE || !find_choice(key->choices, equals + 1, &choice))))
        return false;
    *value = equals ? key_get(key, config) == choice && !key_is_superseded(key, config) : key_get(key, config);
    if (key->type == KEY_DURATION)
        *value = duration_cycles(*value, config->machine.clock_hz);
    return true;
}

static void note_key(struct key_list *met, const struct key *key)
{
    const struct key **end = met->keys;
    while (*end && *end != key)
        end++;
    *end = key;
}

// NOLINTBEGIN(misc-no-recursion): once for each kind of formula

static bool find_name(void *context, const char *name, int64_t *result)
{
    const struct names *names = context;
    const struct evaluation *evaluation = names->evaluation;
    uint64_t value = 0;
    if (strcmp(name, "strands") == 0) {
        value = config_strands(evaluation->config);
    } else if (strcmp(name, "mutators") == 0 && names->kind >= AMOUNT) {
        value = evaluation->mutators;
    } else if (strcmp(name, "threads") == 0 && names->kind >= AMOUNT) {
        value = evaluation->mutators + evaluate_collector_threads(evaluation);
    } else if (strcmp(name, "least_heap") == 0 && names->kind >= RULE) {
        value = evaluate_least_heap(evaluation);
    } else if (lookup_setting(evaluation->collector, evaluation->config, name, &value)) {
        if (names->met)
            note_key(names->met, key_of_setting(evaluation->collector, name));
    } else if (!names->target || !names->target->choices || !find_choice(names->target->choices, name, &value)) {
        return false;
    }
    *result = (int64_t)value;
    return true;
}

static void note_fault(const struct evaluation *evaluation, struct formula formula, struct phrase problem)
{
    if (evaluation->fault && !evaluation->fault->formula.text)
        *evaluation->fault = (struct formula_fault){formula, problem};
}

/* `text` is the whole formula, or a piece of a message. */
static int64_t evaluate_text(struct names names, const struct formula *formula, const char *text)
{
    struct evaluation quiet = *names.evaluation;
    const struct evaluation *own = names.evaluation;
    quiet.fault = NULL;
    if (names.only_checks) /* its config is all zeroes, on which the formulas behind its names may well fail */
        names.evaluation = &quiet;
    struct formula_scope scope = {.find = find_name, .context = &names};
    struct phrase problem;
    int64_t value = 0;
    if (names.only_checks ? formula_check(text, &scope, &problem) : formula_evaluate(text, &scope, &value, &problem))
        return value;
    note_fault(own, *formula, problem);
    return 0;
}

static int64_t evaluate(struct names names, const struct formula *formula)
{
    return formula->text ? evaluate_text(names, formula, formula->text) : 0;
}

bool condition_holds(const struct evaluation *evaluation, const struct formula *condition)
{
    return condition && (!condition->text || evaluate((struct names){.evaluation = evaluation}, condition));
}

uint64_t evaluate_collector_threads(const struct evaluation *evaluation)
{
    bool is_idle = condition_holds(evaluation, collector_trait(evaluation->collector, TRAIT_NEVER_COLLECTS));
    return is_idle ? 0 : evaluation->config->collector.threads;
}

uint64_t evaluate_least_heap(const struct evaluation *evaluation)
{
    int64_t least = (int64_t)find_key("heap.size")->minimum;
    FOR_EACH_DESCRIPTION (description, evaluation->collector) {
        int64_t bytes = evaluate((struct names){.evaluation = evaluation, .kind = AMOUNT}, &description->least_heap);
        least = bytes > least ? bytes : least;
    }
    return (uint64_t)least;
}

// NOLINTEND(misc-no-recursion)

const struct derivation *derivation_of(const struct collector *collector, const struct key *key)
{
    if (key->has_one_default)
        return NULL;
    const struct derivation *own = collector_default(collector, key);
    return own || !key_is_derived(key) ? own : &key->derived;
}

int64_t evaluate_default(const struct evaluation *evaluation, const struct key *key)
{
    const struct derivation *derived = derivation_of(evaluation->collector, key);
    if (derived && derived->is_of_device)
        return (int64_t)dram_default(key, evaluation->config);
    return derived
               ? evaluate((struct names){.evaluation = evaluation, .kind = AMOUNT, .target = key}, &derived->formula)
               : (int64_t)key->default_value;
}

const struct collector_rule *broken_rule(const struct evaluation *evaluation)
{
    FOR_EACH_DESCRIPTION (description, evaluation->collector)
        for (const struct collector_rule *rule = description->rules;
             rule < description->rules + description->rule_count; rule++)
            if (!evaluate((struct names){.evaluation = evaluation, .kind = RULE}, &rule->holds))
                return rule;
    return NULL;
}

/* {FORMULA} becomes a number, and {FORMULA:size} a size. */
static struct phrase fill_in(struct names names, const struct formula *message)
{
    struct phrase filled = {""};
    const char *next = message->text;
    for (const char *open; (open = strchr(next, '{'));) {
        struct phrase inside = {""};
        size_t length = strcspn(open + 1, ":}");
        const char *end = open + 1 + length;
        bool is_size = strncmp(end, ":size}", strlen(":size}")) == 0;
        if (!is_size && *end != '}') {
            note_fault(names.evaluation, *message, (struct phrase){"has a '{' that no '}' or ':size}' ends"});
            break;
        }
        phrase_append(&inside, "%.*s", (int)length, open + 1);
        int64_t value = evaluate_text(names, message, inside.text);
        phrase_append(&filled, "%.*s", (int)(open - next), next);
        if (is_size && value >= 0)
            phrase_append(&filled, "%s", size_text((uint64_t)value).text);
        else
            phrase_append(&filled, "%" PRId64, value);
        next = strchr(end, '}') + 1;
    }
    phrase_append(&filled, "%s", next);
    return filled;
}

struct phrase explain_rule(const struct evaluation *evaluation, const struct collector_rule *rule,
                           struct key_list *keys)
{
    struct names names = {.evaluation = evaluation, .kind = RULE, .met = keys};
    evaluate(names, &rule->holds);
    return fill_in(names, &rule->otherwise);
}

bool report_fault(FILE *messages, const struct formula_fault *fault)
{
    return report_at(messages, fault->formula.place, "'%.200s' %s", fault->formula.text, fault->problem.text);
}

static void check_description(const struct evaluation *evaluation, const struct description *description)
{
    struct names condition = {.evaluation = evaluation, .kind = CONDITION, .only_checks = true};
    struct names amount = {.evaluation = evaluation, .kind = AMOUNT, .only_checks = true};
    struct names rule = {.evaluation = evaluation, .kind = RULE, .only_checks = true};
    for (enum trait trait = 0; trait < TRAIT_COUNT; trait++)
        evaluate(condition, &description->traits[trait]);
    evaluate(amount, &description->least_heap);
    for (size_t i = 0; i < description->reading_count; i++) {
        const struct reading *reading = &description->readings[i];
        evaluate(condition, &reading->when);
        amount.target = reading->key;
        evaluate(amount, reading->is_declaration ? &reading->key->derived.formula : &reading->default_.formula);
    }
    for (size_t i = 0; i < description->rule_count; i++) {
        evaluate(rule, &description->rules[i].holds);
        fill_in(rule, &description->rules[i].otherwise);
    }
}

bool check_formulas(const struct collector *collector, FILE *messages)
{
    static const struct config zeroes;
    struct formula_fault fault = {0};
    struct evaluation evaluation = {collector, &zeroes, 0, &fault};
    FOR_EACH_DESCRIPTION (description, collector)
        check_description(&evaluation, description);
    return !fault.formula.text || report_fault(messages, &fault);
}
