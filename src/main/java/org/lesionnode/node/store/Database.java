package org.lesionnode.node.store;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.sqlite.SQLiteConfig;

/** One SQLite file. Each statement is a transaction, and is on disk when it returns. */
public final class Database implements Closeable {
    interface RowMapper<T> {
        T read(ResultSet row) throws SQLException;
    }

    private final Connection connection;

    public Database(Path file) throws IOException {
        SQLiteConfig settings = new SQLiteConfig();
        settings.setJournalMode(SQLiteConfig.JournalMode.WAL);
        settings.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        settings.setPragma(SQLiteConfig.Pragma.SECURE_DELETE, "true");
        try {
            connection = settings.createConnection("jdbc:sqlite:" + file.toUri());
        } catch (SQLException failure) {
            throw asDiskFailure(failure);
        }
    }

    synchronized void update(String sql, Object... values) {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, values).executeUpdate();
        } catch (SQLException failure) {
            throw new UncheckedIOException(asDiskFailure(failure));
        }
    }

    synchronized <T> List<T> query(RowMapper<T> reader, String sql, Object... values) {
        try (PreparedStatement statement = connection.prepareStatement(sql);
                ResultSet rows = bind(statement, values).executeQuery()) {
            List<T> found = new ArrayList<>();
            while (rows.next()) {
                found.add(reader.read(rows));
            }
            return found;
        } catch (SQLException failure) {
            throw new UncheckedIOException(asDiskFailure(failure));
        }
    }

    synchronized void define(String function, UnaryOperator<String> body) throws IOException {
        try {
            org.sqlite.Function.create(connection, function, new org.sqlite.Function() {
                @Override
                protected void xFunc() throws SQLException {
                    result(body.apply(value_text(0)));
                }
            });
        } catch (SQLException failure) {
            throw asDiskFailure(failure);
        }
    }

    synchronized void runAsTransaction(String script) throws IOException {
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate("BEGIN");
            try {
                statement.executeUpdate(script + "; COMMIT");
            } catch (SQLException failure) {
                statement.executeUpdate("ROLLBACK");
                throw failure;
            }
        } catch (SQLException failure) {
            throw asDiskFailure(failure);
        }
    }

    /** All of its statements take effect, or none. It must not wait for another lock: it holds the database's. */
    public synchronized void transaction(Runnable statements) {
        try {
            if (!connection.getAutoCommit()) {
                statements.run();
                return;
            }
            connection.setAutoCommit(false);
            try {
                statements.run();
                connection.commit();
            } catch (SQLException | RuntimeException | Error failure) {
                connection.rollback();
                throw failure;
            } finally {
                connection.setAutoCommit(true);
            }
        } catch (SQLException failure) {
            throw new UncheckedIOException(asDiskFailure(failure));
        }
    }

    /** Until then the write-ahead log and the main file hold what has been deleted. False while a backup reads them. */
    boolean dropDeleted() {
        return count("PRAGMA wal_checkpoint(TRUNCATE)") == 0;
    }

    long count(String sql, Object... values) {
        return query(row -> row.getLong(1), sql, values).get(0);
    }

    private static PreparedStatement bind(PreparedStatement statement, Object... values) throws SQLException {
        for (int index = 0; index < values.length; index++) {
            Object value = values[index];
            statement.setObject(
                    index + 1, value instanceof Number || value instanceof byte[] ? value : value.toString());
        }
        return statement;
    }

    private static IOException asDiskFailure(SQLException failure) {
        return new IOException("The catalogue cannot be read or written: " + failure.getMessage(), failure);
    }

    @Override
    public synchronized void close() throws IOException {
        try {
            connection.close();
        } catch (SQLException failure) {
            throw asDiskFailure(failure);
        }
    }
}
