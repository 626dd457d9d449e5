import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Random;

/** Four tellers move money between accounts of an in-memory database, log each transfer, and read statements. */
final class H2Driver {
    private static final String URL = "jdbc:h2:mem:bank;DB_CLOSE_DELAY=-1;DB_CLOSE_ON_EXIT=FALSE;LOCK_TIMEOUT=1000000";
    private static final int OPENING_BALANCE = 1000;
    private static final int ROWS_A_COMMIT = 1000;
    /** A teller's newest transfers replace its oldest, so that the database stops growing. */
    private static final int HISTORY = 50;

    private H2Driver() {}

    private static void create(Connection connection, int accounts) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("create table account(id int primary key, name varchar(40), balance bigint)");
            statement.execute("create table history(id int primary key, payer int, payee int, note varchar(60))");
        }
        connection.setAutoCommit(false);
        try (PreparedStatement insert = connection.prepareStatement("insert into account values(?, ?, ?)")) {
            for (int id = 0; id < accounts; id++) {
                update(insert, id, "customer-" + id, OPENING_BALANCE);
                if (id % ROWS_A_COMMIT == 0) {
                    connection.commit();
                }
            }
        }
        connection.commit();
    }

    private static void update(PreparedStatement statement, Object... values) throws SQLException {
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i]);
        }
        Suite.insist(statement.executeUpdate() == 1, "a statement did not change exactly one row");
    }

    /** Each teller changes only its own accounts, so that none can deadlock, but reads everyone's. */
    private static int ownAccount(Random random, int teller, int accounts) {
        return random.nextInt(accounts / Suite.THREADS) * Suite.THREADS + teller;
    }

    private static long serve(int teller, int accounts, int transfers) throws SQLException {
        Random random = new Random(teller);
        long letters = 0;
        try (Connection connection = DriverManager.getConnection(URL);
                PreparedStatement pay = connection.prepareStatement(
                        "update account set balance = balance + ? where id = ?");
                PreparedStatement log = connection.prepareStatement("merge into history values(?, ?, ?, ?)");
                PreparedStatement neighbours = connection.prepareStatement(
                        "select name, balance from account where id between ? and ? order by balance")) {
            connection.setAutoCommit(false);
            for (int i = 0; i < transfers; i++) {
                int payer = ownAccount(random, teller, accounts);
                int payee = ownAccount(random, teller, accounts);
                update(pay, -5, payer);
                update(pay, 5, payee);
                update(log, teller * HISTORY + i % HISTORY, payer, payee, "from " + payer + " to " + payee);
                connection.commit();
                neighbours.setInt(1, payer);
                neighbours.setInt(2, payer + 10);
                try (ResultSet rows = neighbours.executeQuery()) {
                    while (rows.next()) {
                        letters += rows.getString(1).length();
                    }
                }
            }
        }
        return letters;
    }

    public static void main(String[] arguments) throws Exception {
        Suite.Size size = Suite.Size.of(arguments, "H2Driver ACCOUNTS TRANSFERS_PER_THREAD");
        int accounts = size.data();
        try (Connection connection = DriverManager.getConnection(URL)) {
            create(connection, accounts);
        }
        Suite.Work work = transfers -> Suite.inParallel(teller -> serve(teller, accounts, transfers));
        Suite.measure(work, HISTORY, size.work());
    }
}
