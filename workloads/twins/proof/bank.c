/* The twin of Bank.java. It needs five threads. */
#include "../twin.h"

enum {
    TELLERS = 4,
    ACCOUNTS = 8192,
    BATCHES = 48,
    PAYMENTS = 8,
    BATCHES_A_REPORT = 8,
};

/* Slots and longs are numbered apart. */
enum {
    PAYMENT_NEXT = 0,
    PAYMENT_AMOUNT = 0,
    ACCOUNT_LATEST = 0,
    ACCOUNT_BALANCE = 0,
    TELLER_ACCOUNTS = 0,
    TELLER_JOURNAL = 1,
};

static uint64_t total(ref payments)
{
    uint64_t sum = 0;
    for (ref payment = payments; payment; payment = load_ref(payment, PAYMENT_NEXT))
        sum += long_at(payment, PAYMENT_AMOUNT);
    return sum;
}

static void prepend(uint64_t amount, ref *list)
{
    ref payment = new_object(1, 1);
    set_long(payment, PAYMENT_AMOUNT, amount);
    store_ref(payment, PAYMENT_NEXT, *list);
    *list = payment;
}

static void approve(ref requests, ref *approved)
{
    *approved = NULL;
    for (ref *request = root_push(requests); *request; *request = load_ref(*request, PAYMENT_NEXT)) {
        uint64_t amount = long_at(*request, PAYMENT_AMOUNT);
        if (amount >= 700)
            prepend(amount, approved);
    }
    root_pop(1);
}

static void post(const ref *account, const ref *batch)
{
    object_lock(account, MONITOR_WORD);
    uint64_t balance = long_at(*account, ACCOUNT_BALANCE);
    set_long(*account, ACCOUNT_BALANCE, balance + total(*batch));
    store_ref(*account, ACCOUNT_LATEST, *batch);
    object_unlock(*account, MONITOR_WORD);
}

static void audit(const ref *account)
{
    object_lock(account, MONITOR_WORD);
    if (total(load_ref(*account, ACCOUNT_LATEST)) > long_at(*account, ACCOUNT_BALANCE))
        report_corruption("a batch is missing from its account's balance");
    object_unlock(*account, MONITOR_WORD);
}

static void serve(ref *teller, uint64_t random)
{
    ref *accounts = root_push(load_ref(*teller, TELLER_ACCOUNTS));
    ref *journal = root_push(load_ref(*teller, TELLER_JOURNAL));
    int32_t batches = int_field(*teller);
    ref *requests = root_push(NULL);
    ref *approved = root_push(NULL);
    ref *account = root_push(NULL);
    for (int32_t batch = 0; batch < batches; batch++) {
        *requests = NULL;
        for (int i = 0; i < PAYMENTS; i++)
            prepend(draw(&random, 1000), requests);
        approve(*requests, approved);
        *account = load_ref(*accounts, draw(&random, ACCOUNTS));
        post(account, approved);
        *account = load_ref(*accounts, draw(&random, ACCOUNTS));
        audit(account);
        if (batch % BATCHES_A_REPORT == 0)
            post(journal, requests);
    }
    root_pop(5);
}

uint64_t workload_main(const struct workload *workload)
{
    ref *accounts = root_push(new_ref_array(ACCOUNTS));
    for (int i = 0; i < ACCOUNTS; i++) {
        ref account = new_object(1, 1);
        store_ref(*accounts, i, account);
    }
    ref *journal = root_push(new_object(1, 1));
    struct thread *tellers[TELLERS];
    for (int i = 0; i < TELLERS; i++) {
        ref teller = new_object(2, 0);
        store_ref(teller, TELLER_ACCOUNTS, *accounts);
        store_ref(teller, TELLER_JOURNAL, *journal);
        set_int_field(teller, (int32_t)workload->scale_thousandths * BATCHES);
        tellers[i] = thread_start(serve, teller, i + 1);
    }
    for (int i = 0; i < TELLERS; i++)
        thread_join(tellers[i]);
    uint64_t sum = long_at(*journal, ACCOUNT_BALANCE);
    for (int i = 0; i < ACCOUNTS; i++)
        sum = sum * 31 + long_at(load_ref(*accounts, i), ACCOUNT_BALANCE);
    root_pop(2);
    return sum;
}
