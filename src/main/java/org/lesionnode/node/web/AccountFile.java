package org.lesionnode.node.web;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.lang3.EnumUtils;
import org.lesionnode.Internal;
import org.lesionnode.node.files.DurableFiles;
import org.lesionnode.volume.UnusableInputException;

/** Named accounts, a line each: {@code NAME:ROLE:HASH:FULL NAME}. It is read at every request, so a change holds at once. */
@Internal
public record AccountFile(Path file) {
    private static final Pattern NAME = Pattern.compile("[\\w.@-]{1,64}");
    private static final int SHORTEST_PASSWORD = 12;

    record Account(User user, String hash) {}

    public List<User> users() {
        return read().values().stream().map(Account::user).toList();
    }

    /** Adds the account, or replaces the one of that name. */
    public void put(User user, String password) throws IOException {
        if (!NAME.matcher(user.name()).matches()) {
            throw new UnusableInputException("An account's name has up to 64 letters, digits and the signs . _ @ -");
        }
        if (!user.fullName().matches("[^\\p{Cc}\\p{Zl}\\p{Zp}]{1,64}")) {
            throw new UnusableInputException("A full name is one line of up to 64 characters");
        }
        if (password.length() < SHORTEST_PASSWORD) {
            throw new UnusableInputException("A password needs " + SHORTEST_PASSWORD + " characters or more");
        }
        Map<String, Account> accounts = Files.exists(file) ? read() : new LinkedHashMap<>();
        accounts.put(user.name(), new Account(user, PasswordHash.of(password)));
        write(accounts);
    }

    public void remove(String name) throws IOException {
        Map<String, Account> accounts = read();
        if (accounts.remove(name) == null) {
            throw new UnusableInputException(file + " has no account " + name);
        }
        write(accounts);
    }

    Map<String, Account> read() {
        List<String> lines;
        try {
            lines = Files.readString(file)
                    .replace("\uFEFF", "")
                    .lines()
                    .map(String::strip)
                    .toList();
        } catch (IOException failure) {
            throw new UnusableInputException(
                    "Cannot read the accounts in " + file
                            + " as UTF-8 text: create the file with `lesion-node account add`, or change http.accounts",
                    failure);
        }
        Map<String, Account> accounts = new LinkedHashMap<>();
        for (int at = 0; at < lines.size(); at++) {
            if (!lines.get(at).isEmpty() && !lines.get(at).startsWith("#")) {
                Account account = accountOf(lines.get(at), at + 1);
                if (accounts.put(account.user.name(), account) != null) {
                    throw new UnusableInputException(
                            file + " line " + (at + 1) + ": an earlier line has the same name");
                }
            }
        }
        return accounts;
    }

    private Account accountOf(String line, int number) {
        String[] parts = line.split("\\s*:\\s*", 4);
        User.Role role = parts.length < 4 ? null : EnumUtils.getEnumIgnoreCase(User.Role.class, parts[1]);
        if (role == null
                || !NAME.matcher(parts[0]).matches()
                || !PasswordHash.FORM.matcher(parts[2]).matches()
                || parts[3].isEmpty()) {
            throw new UnusableInputException(file + " line " + number
                    + " is not NAME:reader|administrator:HASH:FULL NAME. Remove it, and use `lesion-node account add`");
        }
        return new Account(new User(parts[0], role, parts[3]), parts[2]);
    }

    /** A file that exists keeps its owner and its permissions, so that the node can still read it after root has changed it. */
    private void write(Map<String, Account> accounts) throws IOException {
        Path fresh = Files.createTempFile(
                Files.createDirectories(file.toAbsolutePath().getParent()), ".accounts", null);
        try {
            if (Files.exists(file)) {
                Files.copy(file, fresh, StandardCopyOption.COPY_ATTRIBUTES, StandardCopyOption.REPLACE_EXISTING);
            }
            Files.write(
                    fresh,
                    accounts.values().stream()
                            .map(each -> String.join(
                                    ":",
                                    each.user.name(),
                                    each.user.role().name().toLowerCase(Locale.ROOT),
                                    each.hash,
                                    each.user.fullName()))
                            .toList());
            DurableFiles.move(fresh, file);
        } finally {
            Files.deleteIfExists(fresh);
        }
    }
}
