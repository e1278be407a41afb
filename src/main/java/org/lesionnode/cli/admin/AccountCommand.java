package org.lesionnode.cli.admin;

import java.io.BufferedReader;
import java.io.Console;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import org.apache.commons.lang3.EnumUtils;
import org.jspecify.annotations.Nullable;
import org.lesionnode.cli.config.ConfigurationOption;
import org.lesionnode.node.web.AccountFile;
import org.lesionnode.node.web.User;
import org.lesionnode.volume.UnusableInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "account",
        description =
                "Keeps the named accounts of the status page, in the file that http.accounts names. A running node follows at once.")
public final class AccountCommand {
    @Spec
    CommandSpec spec = CommandSpec.create();

    static final class FileOptions {
        @Option(names = "--file", paramLabel = "FILE", description = "The file of accounts. Default: http.accounts.")
        private @Nullable Path file;

        @Mixin
        private final ConfigurationOption configuration = new ConfigurationOption();

        AccountFile accounts() {
            return new AccountFile(configuration
                    .load()
                    .with("http.accounts", file)
                    .optional("http.accounts", Path::of)
                    .orElseThrow(() ->
                            new UnusableInputException("Set http.accounts to the file of accounts, or pass --file")));
        }
    }

    @Command(description = "Adds an account, or replaces it. The password is asked for, or read from standard input.")
    void add(
            @Parameters(paramLabel = "NAME", description = "The name to sign in with.") String name,
            @Option(
                            names = "--role",
                            required = true,
                            paramLabel = "reader|administrator",
                            description = "A reader views and corrects; an administrator may do everything.")
                    String role,
            @Option(
                            names = "--full-name",
                            paramLabel = "TEXT",
                            description = "As reports name the reader. Default: NAME.")
                    @Nullable
                    String fullName,
            @Mixin FileOptions options)
            throws IOException {
        User.Role known = EnumUtils.getEnumIgnoreCase(User.Role.class, role);
        if (known == null) {
            throw new UnusableInputException("--role is reader or administrator");
        }
        AccountFile accounts = options.accounts();
        accounts.put(
                new User(name, known, Objects.requireNonNullElse(fullName, name).strip()), password());
        spec.commandLine().getOut().println(name + " is in " + accounts.file() + ".");
    }

    @Command(description = "Removes an account.")
    void remove(@Parameters(paramLabel = "NAME") String name, @Mixin FileOptions options) throws IOException {
        options.accounts().remove(name);
    }

    @Command(description = "Lists the accounts.")
    void list(@Mixin FileOptions options) {
        for (User user : options.accounts().users()) {
            spec.commandLine()
                    .getOut()
                    .println(String.join(
                            "\t", user.name(), user.role().name().toLowerCase(Locale.ROOT), user.fullName()));
        }
    }

    /** Never a flag, which other users of the machine could see. */
    @SuppressWarnings("SystemConsoleNull") // It can be null on Java 17.
    private static String password() throws IOException {
        Console console = System.console();
        if (console == null) {
            return Objects.toString(
                    new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).readLine(), "");
        }
        char[] first = console.readPassword("Password: ");
        if (first == null || !Arrays.equals(first, console.readPassword("Again: "))) {
            throw new UnusableInputException("The two passwords differ");
        }
        return new String(first);
    }
}
