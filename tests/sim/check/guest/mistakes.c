/*
 * Programs that are correct with the argument 0, and make one mistake with 1. Most play a collector's part by probes.
 * Each first prints the name of the object that its mistake is about.
 */
#include "tests/support/guest/scenario.h"

#define IS_WRONG (scenario_argument(workload) != 0)

static void print(const char *text, uint64_t bytes)
{
    register uint64_t number __asm__("g1") = HOST_CALL_WRITE;
    register uint64_t descriptor __asm__("o0") = 1;
    register const char *start __asm__("o1") = text;
    register uint64_t length __asm__("o2") = bytes;
    __asm__ volatile("ta %4"
                     : "+r"(descriptor)
                     : "r"(number), "r"(start), "r"(length), "i"(HOST_CALL_TRAP)
                     : "memory", "cc");
}

static ref announce(ref object)
{
    uint64_t number = (uint64_t)object;
    uint64_t radix = 16;
    if (is_oid(number)) {
        number = reference_oid(number);
        radix = 10;
    }
    char digits[20];
    char *first = digits + sizeof digits;
    do
        *--first = "0123456789abcdef"[number % radix];
    while (number /= radix);
    print(radix == 10 ? "OID " : "0x", radix == 10 ? 4 : 2);
    print(first, (uint64_t)(digits + sizeof digits - first));
    return object;
}

static const uint64_t leaf_bytes = UINT64_C(2) * WORD_BYTES;

static ref leaf(void)
{
    return tagged(0, 1, 7);
}

static void free_leaf(ref object)
{
    compiler_barrier();
    probe(PROBE_FREE, (uint64_t)object, leaf_bytes);
}

static void evacuate(ref object, ref copy)
{
    probe(PROBE_EVACUATE, (uint64_t)object, header_make(0, 1));
    raw_store((uint64_t)object, 0, (uint64_t)copy);
}

/* Inline, so that the scenario is the function in the message. */
ALWAYS_INLINE uint64_t collect_nothing(void)
{
    compiler_barrier();
    probe(PROBE_COLLECTION_BEGIN, 0, COLLECTION_OLD);
    probe(PROBE_COLLECTION_END, 0, COLLECTION_OLD);
    return 0;
}

SCENARIO(loads_after_free)
{
    ref neighbour = leaf();
    ref object = announce(leaf());
    free_leaf(IS_WRONG ? object : neighbour);
    return load_word(object, 0);
}

SCENARIO(stores_after_free)
{
    ref object = announce(leaf());
    ref neighbour = leaf();
    free_leaf(IS_WRONG ? object : neighbour);
    store_u8(object, 0, 1);
    return 0;
}

SCENARIO(swaps_after_free)
{
    ref object = announce(leaf());
    if (IS_WRONG)
        free_leaf(object);
    return cas_word(object, 0, 7, 8);
}

SCENARIO(uses_the_old_copy)
{
    ref object = announce(leaf());
    ref copy = leaf();
    evacuate(object, copy);
    return load_word(IS_WRONG ? object : copy, 0);
}

SCENARIO(reads_past_the_end)
{
    return load_word(announce(leaf()), IS_WRONG);
}

SCENARIO(allocates_twice)
{
    ref object = announce(leaf());
    if (!IS_WRONG)
        free_leaf(object);
    probe(PROBE_ALLOCATE, (uint64_t)object, header_make(0, 1));
    return 0;
}

SCENARIO(overlaps_by_one_slot)
{
    ref object = announce((ref)((uint64_t)leaf() + leaf_bytes + WORD_BYTES));
    probe(PROBE_ALLOCATE, (uint64_t)object, header_make(1 + IS_WRONG, 0));
    return 0;
}

SCENARIO(allocates_past_the_heap)
{
    ref object = announce((ref)(ADDRESS_LIMIT - leaf_bytes));
    probe(PROBE_ALLOCATE, (uint64_t)object, header_make(0, 1 + IS_WRONG));
    return 0;
}

SCENARIO(frees_past_the_heap)
{
    ref object = announce((ref)(ADDRESS_LIMIT - leaf_bytes));
    probe(PROBE_FREE, (uint64_t)object, IS_WRONG ? leaf_bytes + WORD_BYTES : leaf_bytes);
    return 0;
}

SCENARIO(evacuates_nothing)
{
    ref object = leaf();
    probe(PROBE_EVACUATE, (uint64_t)announce((ref)((uint64_t)object + (IS_WRONG ? WORD_BYTES : 0))), 0);
    return 0;
}

SCENARIO(frees_a_root)
{
    root_push(NULL);
    ref object = *root_push(announce(leaf()));
    root_pop(!IS_WRONG);
    compiler_barrier();
    probe(PROBE_FREE, (uint64_t)object, leaf_bytes);
    return 0;
}

/* A walk has passed since the allocation, and the path leads from the statics through a cycle. */
SCENARIO(frees_a_child)
{
    ref parent = allocate(3, 0);
    ref child = announce(leaf());
    store_ref(statics(), 0, parent);
    store_ref(parent, 0, parent);
    store_ref(parent, 2, child);
    collect_nothing();
    if (!IS_WRONG)
        store_ref(statics(), 0, NULL);
    probe(PROBE_FREE, (uint64_t)child, leaf_bytes);
    return 0;
}

SCENARIO(frees_the_new_copy)
{
    ref *root = root_push(leaf());
    ref copy = announce(leaf());
    evacuate(*root, copy);
    if (!IS_WRONG)
        *root = NULL;
    compiler_barrier();
    probe(PROBE_FREE, (uint64_t)copy, leaf_bytes);
    return 0;
}

/* Saying the same twice is allowed. */
SCENARIO(relocates_to_two_places)
{
    ref object = announce(leaf());
    ref copy = leaf();
    ref other = leaf();
    probe(PROBE_RELOCATED, (uint64_t)object, (uint64_t)copy);
    probe(PROBE_RELOCATED, (uint64_t)object, (uint64_t)(IS_WRONG ? other : copy));
    return 0;
}

/* The range also has garbage, and an object that has been relocated and is still named. */
SCENARIO(releases_what_has_not_moved)
{
    ref moved = *root_push(leaf());
    leaf();
    ref object = *root_push(announce(leaf()));
    probe(PROBE_RELOCATED, (uint64_t)moved, (uint64_t)leaf());
    if (!IS_WRONG)
        probe(PROBE_RELOCATED, (uint64_t)object, (uint64_t)leaf());
    compiler_barrier();
    probe(PROBE_RELEASE, (uint64_t)moved, 3 * leaf_bytes);
    return collect_nothing();
}

SCENARIO(frees_addresses_before_remap)
{
    ref object = announce(leaf());
    ref *root = root_push(object);
    ref copy = leaf();
    probe(PROBE_RELOCATED, (uint64_t)object, (uint64_t)copy);
    probe(PROBE_RELEASE, (uint64_t)object, leaf_bytes);
    if (!IS_WRONG)
        *root = copy;
    compiler_barrier();
    probe(PROBE_FREE, (uint64_t)object, leaf_bytes);
    return 0;
}

SCENARIO(leaves_a_dangling_slot)
{
    ref object = announce(leaf());
    free_leaf(object);
    store_ref(statics(), 5, IS_WRONG ? object : NULL);
    return collect_nothing();
}

SCENARIO(forwards_without_evacuating)
{
    ref object = *root_push(announce(leaf()));
    ref copy = leaf();
    if (!IS_WRONG)
        evacuate(object, copy);
    raw_store((uint64_t)object, 0, (uint64_t)copy);
    return collect_nothing();
}

SCENARIO(pops_too_often)
{
    announce((ref)root_push(NULL));
    root_pop(1 + IS_WRONG);
    return collect_nothing();
}

ALWAYS_INLINE void sweep_leaf(uint64_t object)
{
    uint64_t offset = object % (UINT64_C(64) * WORD_BYTES);
    compiler_barrier();
    probe(PROBE_KEEP_WORDS, object - offset, ~(UINT64_C(3) << offset / WORD_BYTES));
}

SCENARIO(sweeps_a_root)
{
    uint64_t object = (uint64_t)*root_push(announce(leaf()));
    uint64_t dead = (uint64_t)leaf();
    sweep_leaf(IS_WRONG ? object : dead);
    return load_word((ref)object, 0);
}

SCENARIO(loads_after_sweep)
{
    uint64_t object = (uint64_t)announce(leaf());
    uint64_t dead = (uint64_t)leaf();
    sweep_leaf(IS_WRONG ? object : dead);
    return load_word((ref)object, 0);
}

ALWAYS_INLINE void slide_in_place(ref object, bool is_allocated_again, ref *root, ref new_value)
{
    compiler_barrier();
    probe(PROBE_SLIDE_BEGIN, (uint64_t)object, leaf_bytes);
    if (is_allocated_again)
        probe(PROBE_ALLOCATE, (uint64_t)object, header_make(0, 1));
    *root = new_value;
    compiler_barrier();
    probe(PROBE_SLIDE_END, 0, 0);
}

SCENARIO(slides_over_a_root)
{
    ref *root = root_push(announce(leaf()));
    slide_in_place(*root, !IS_WRONG, root, *root);
    return 0;
}

/* The root comes to name another object, of the same size; or none; or a bigger one. */
SCENARIO(slides_to_another_object)
{
    ref others[] = {leaf(), NULL, tagged(0, 2, 7)};
    ref *root = root_push(leaf());
    slide_in_place(*root, false, root, others[scenario_argument(workload)]);
    return 0;
}

/* The leaf's one scalar is its indirection word, and it has a slot to read and write. */
static ref indirect_leaf(void)
{
    probe(PROBE_INDIRECTION, 0, 0);
    ref object = allocate(1, WORD_BYTES);
    store_word(object, 0, (uint64_t)object);
    return object;
}

static void forward_by_indirection(ref object, ref copy)
{
    probe(PROBE_EVACUATE, (uint64_t)object, header_make(1, 1));
    raw_store((uint64_t)object, INDIRECTION_OFFSET, (uint64_t)copy);
}

/* A read may be overtaken by the copying, but may not ignore what the word said. */
SCENARIO(reads_past_the_indirection)
{
    ref object = announce(indirect_leaf());
    ref copy = indirect_leaf();
    load_word(object, 0);
    forward_by_indirection(object, copy);
    if (IS_WRONG)
        load_word(object, 0);
    return (uint64_t)load_ref(object, 0);
}

SCENARIO(reads_without_the_indirection)
{
    ref object = announce(indirect_leaf());
    ref copy = indirect_leaf();
    load_word(IS_WRONG ? copy : object, 0);
    forward_by_indirection(object, copy);
    return (uint64_t)load_ref(object, 0);
}

SCENARIO(writes_to_an_overtaken_copy)
{
    ref object = announce(indirect_leaf());
    ref copy = indirect_leaf();
    load_word(object, 0);
    forward_by_indirection(object, copy);
    store_ref(IS_WRONG ? object : copy, 0, NULL);
    return 0;
}

static void use_in_thread(ref *shared, uint64_t is_wrong)
{
    ref object = *shared;
    *shared = NULL;
    if (is_wrong)
        free_leaf(object);
    store_word(object, 0, 8);
}

SCENARIO(errs_in_a_second_thread)
{
    thread_join(thread_start(use_in_thread, announce(leaf()), IS_WRONG));
    return 0;
}

/* The rest are a program's mistakes under a real collector. */

SCENARIO(forgets_a_young_root)
{
    ref object = announce(leaf());
    ref *root = root_push(IS_WRONG ? NULL : object);
    collect_garbage();
    return load_word(IS_WRONG ? object : *root, 0);
}

static ref drop_after_collecting(ref object, bool is_dropped)
{
    ref *root = root_push(object);
    collect_garbage();
    object = announce(*root);
    root_pop(is_dropped);
    collect_garbage();
    return object;
}

SCENARIO(forgets_an_old_root)
{
    return load_word(drop_after_collecting(leaf(), IS_WRONG), 0);
}

SCENARIO(forgets_a_large_root)
{
    return load_word(drop_after_collecting(allocate(0, 4096), IS_WRONG), 0);
}
