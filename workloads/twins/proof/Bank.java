/**
 * Threads and locks: four tellers post batches of payments to shared accounts and to one journal, and audit each
 * other's. An account has its own lock, and keeps its latest batch. The answer does not depend on the order.
 */
final class Bank extends Twin {
    private static final int TELLERS = 4;
    private static final int ACCOUNTS = 8192;
    private static final int BATCHES = 48;
    private static final int PAYMENTS = 8;
    private static final int BATCHES_A_REPORT = 8;

    private static final class Payment {
        long amount;
        Payment next;
    }

    private static final class Account {
        long balance;
        Payment latest;
    }

    private static final class Teller extends Thread {
        private final Account[] accounts;
        private final Account journal;
        private final long seed;
        private final int batches;

        Teller(Account[] accounts, Account journal, long seed, int batches) {
            super("teller");
            this.accounts = accounts;
            this.journal = journal;
            this.seed = seed;
            this.batches = batches;
        }

        @Override
        public void run() {
            serve(accounts, journal, seed, batches);
        }
    }

    private static long total(Payment payments) {
        long sum = 0;
        for (Payment payment = payments; payment != null; payment = payment.next) {
            sum += payment.amount;
        }
        return sum;
    }

    private static Payment prepend(long amount, Payment rest) {
        Payment payment = new Payment();
        payment.amount = amount;
        payment.next = rest;
        return payment;
    }

    /** A new list of the payments that are large enough to be posted. */
    private static Payment approve(Payment requests) {
        Payment approved = null;
        for (Payment request = requests; request != null; request = request.next) {
            long amount = request.amount;
            if (amount >= 700) {
                approved = prepend(amount, approved);
            }
        }
        return approved;
    }

    private static void post(Account account, Payment batch) {
        synchronized (account) {
            account.balance += total(batch);
            account.latest = batch;
        }
    }

    /** Reads a batch that some other teller may have made. */
    private static void audit(Account account) {
        synchronized (account) {
            if (total(account.latest) > account.balance) {
                throw new IllegalStateException("a batch is missing from its account's balance");
            }
        }
    }

    private static void serve(Account[] accounts, Account journal, long seed, int batches) {
        long random = seed;
        for (int batch = 0; batch < batches; batch++) {
            Payment requests = null;
            for (int i = 0; i < PAYMENTS; i++) {
                random = next(random);
                requests = prepend(below(random, 1000), requests);
            }
            Payment approved = approve(requests);
            random = next(random);
            post(accounts[below(random, ACCOUNTS)], approved);
            random = next(random);
            audit(accounts[below(random, ACCOUNTS)]);
            if (batch % BATCHES_A_REPORT == 0) {
                post(journal, requests);
            }
        }
    }

    @Override
    long run(int rounds) throws InterruptedException {
        Account[] accounts = new Account[ACCOUNTS];
        for (int i = 0; i < ACCOUNTS; i++) {
            accounts[i] = new Account();
        }
        Account journal = new Account();
        Teller[] tellers = new Teller[TELLERS];
        for (int i = 0; i < TELLERS; i++) {
            tellers[i] = new Teller(accounts, journal, i + 1, rounds * BATCHES);
            tellers[i].start();
        }
        for (Teller teller : tellers) {
            teller.join();
        }
        long sum = journal.balance;
        for (int i = 0; i < ACCOUNTS; i++) {
            sum = sum * 31 + accounts[i].balance;
        }
        return sum;
    }
}
